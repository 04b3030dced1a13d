//! Chow forms.

use crate::{Error, Options};
use chowcert_formats::{Certificate, Form, Problem};

/// What is known of a Chow form before the heavy work.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// The dimension of the variety, -1 if it is empty.
    pub dimension: i32,
    /// The degree of the cycle's form in each block's brackets.
    pub degrees: Vec<usize>,
    /// An upper bound on the number of terms in all factors together.
    pub terms: u64,
}

/// Computes the factored Chow form. The certificate has passed the checker.
pub fn chow(_problem: &Problem, _options: &Options) -> Result<Certificate, Error> {
    Err(Error::unlucky("not written yet"))
}

/// Finds the dimension, the degree and the size of the answer. Nothing is certified.
pub fn estimate_chow(_problem: &Problem, _options: &Options) -> Result<Estimate, Error> {
    Err(Error::unlucky("not written yet"))
}

/// Certifies that `claimed`, in any bracket monomials and at any scale, is the Chow form of the variety or of its cycle.
pub fn certify_chow(_problem: &Problem, _claimed: &Form, _options: &Options) -> Result<Certificate, Error> {
    Err(Error::unlucky("not written yet"))
}
