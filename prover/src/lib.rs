//! Certified elimination theory: Chow and Hurwitz forms, multidegrees, resultants, ideal generators and roots.
//!
//! Each question takes a [`Problem`](formats::Problem) and returns a [`Certificate`](formats::Certificate) that has passed
//! the checker. The answer is the claim inside it. See [`chow`] for an example.
//!
//! Items that this documentation does not list serve the command and the tests, and may change in any release.

mod arith;
mod chow;
mod closure;
mod error;
mod forms;
mod options;
mod slice;
mod support;
mod tape;

#[doc(hidden)]
pub mod export;
pub mod generators;
pub mod hurwitz;
#[doc(hidden)]
pub mod import;
#[doc(hidden)]
pub mod internals;
pub mod polymatroid;
pub mod resultant;
pub mod solve;

pub use chow::{Estimate, certify_chow, chow, estimate_chow};
pub use chowcert_formats as formats;
pub use chowcert_readers::read_problem;
pub use error::Error;
pub use options::{Options, Progress};
pub use support::support;

use rayon::prelude::*;

/// The checker's verdict, without limits and on the prover's threads.
fn verdict(certificate: &formats::Certificate) -> Result<chowcheck::Verdict, chowcheck::Rejection> {
    let on_the_pool = |count, job: &(dyn Fn(usize) + Sync)| (0..count).into_par_iter().with_max_len(1).for_each(job);
    chowcheck::internals::check_in_parallel(certificate, on_the_pool)
}

/// Returns a certificate only if the checker accepts it.
fn self_checked(certificate: formats::Certificate, options: &Options) -> Result<formats::Certificate, Error> {
    options.report("checking the certificate", 0, 0);
    verdict(&certificate)?;
    Ok(certificate)
}
