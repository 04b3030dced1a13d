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
#[doc(hidden)]
pub mod internals;
pub mod polymatroid;
pub mod resultant;
#[doc(hidden)]
pub mod slice;
pub mod solve;
#[doc(hidden)]
pub mod tape;

pub use chow::{Estimate, certify_chow, chow, estimate_chow};
pub use chowcert_formats as formats;
pub use chowcert_readers::read_problem;
pub use error::Error;
pub use options::{Options, Progress};
pub use support::support;

use rayon::prelude::*;

/// Returns a certificate only if the checker accepts it.
fn self_checked(certificate: formats::Certificate, options: &Options) -> Result<formats::Certificate, Error> {
    options.report("checking the certificate", 0, 0);
    let on_the_pool = |count, job: &(dyn Fn(usize) + Sync)| (0..count).into_par_iter().with_max_len(1).for_each(job);
    chowcheck::internals::check_in_parallel(&certificate, on_the_pool)?;
    Ok(certificate)
}
