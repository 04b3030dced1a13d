//! Certified elimination theory: Chow and Hurwitz forms, multidegrees, resultants, ideal generators and roots.
//!
//! Start with [`ask`]: it has every question as one function, with a typed answer that can be printed, exported and
//! evaluated. The functions beneath it, such as [`chow`], take a [`Problem`](formats::Problem) and return the bare
//! [`Certificate`](formats::Certificate). Every certificate has passed the checker.
//!
//! Items that this documentation does not list serve the tests, and may change in any release.

mod arith;
mod blackbox;
mod budget;
mod effort;
mod error;
mod geometry;
mod groebner;
mod modular;
mod options;
mod program;
mod questions;
mod tape;

pub mod ask;
pub mod export;
mod import;
#[doc(hidden)]
pub mod internals;
pub mod polymatroid;
pub mod work;

pub use chowcert_formats as formats;
pub use chowcert_readers::{ReadError, ReadOptions, read_input, read_polynomials, read_problem};
pub use effort::Effort;
pub use error::Error;
pub use import::read_claimed_form;
pub use modular::work as do_jobs;
pub use options::{Interrupt, Options, Progress};
pub use questions::chow::{Estimate, certify_chow, chow, estimate_chow};
pub use questions::discriminant::{DiscriminantEstimate, discriminant, estimate_discriminant};
pub use questions::support::support;
pub use questions::{generators, hurwitz, image, refusal, resultant, slp, solve};
