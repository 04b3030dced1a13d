//! Certified elimination theory.

mod error;
mod options;

#[doc(hidden)]
pub mod arith;

pub use error::Error;
pub use options::{Options, Progress};
