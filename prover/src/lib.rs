//! Certified elimination theory.

mod chow;
mod closure;
mod error;
mod options;
mod support;

#[doc(hidden)]
pub mod arith;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod forms;
pub mod generators;
pub mod hurwitz;
#[doc(hidden)]
pub mod import;
pub mod polymatroid;
pub mod resultant;
#[doc(hidden)]
pub mod slice;
pub mod solve;
#[doc(hidden)]
pub mod tape;

pub use chow::{Estimate, certify_chow, chow, estimate_chow};
pub use error::Error;
pub use options::{Options, Progress};
pub use support::support;
