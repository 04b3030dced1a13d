//! Supports and multidegrees.

use crate::{Error, Options};
use chowcert_formats::{Certificate, Problem};

/// Computes the dimension, the support and the multidegrees. The certificate has passed the checker.
pub fn support(_problem: &Problem, _options: &Options) -> Result<Certificate, Error> {
    Err(Error::unlucky("not written yet"))
}
