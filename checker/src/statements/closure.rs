//! The system on which a statement about a variety is checked.

use crate::floor::Points;
use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::{Certificate, Problem, System};

const RULE: Rule = Rule::Statement("closure");

/// The equations of the projective variety, or of the closure of the affine one. They are well formed.
pub fn system(certificate: &Certificate, _meter: &Meter) -> Result<System, Rejection> {
    ensure!(!certificate.problem.affine, RULE, "the closure of an affine variety cannot be checked yet");
    Ok(certificate.problem.system())
}

/// Called on each verified sample: for an affine problem the homogenising coordinates must be invertible on it.
pub fn check_sample(problem: &Problem, _points: &Points<'_>) -> Result<(), Rejection> {
    ensure!(!problem.affine, RULE, "the closure of an affine variety cannot be checked yet");
    Ok(())
}
