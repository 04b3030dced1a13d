//! Supports.

use crate::budget::Budget;
use crate::challenge::Challenge;
use crate::limits::Meter;
use crate::{Rejection, Rule, Verdict};
use chowcert_formats::support::{Claim, Witness};
use chowcert_formats::{Certificate, Problem, System};

const RULE: Rule = Rule::Statement("support");

pub(crate) fn check(_: &Certificate, _: &Claim, _: &Witness, _: &Meter) -> Result<Verdict, Rejection> {
    Err(Rejection::new(RULE, "this statement cannot be checked yet"))
}

/// The challenge of a well-formed claim with the shortest prime allowed, and that prime's bit length.
pub fn challenge(problem: &Problem, system: &System, claim: &Claim) -> Result<(Challenge, u32), Rejection> {
    let bits = required_bits(system, claim);
    Ok((challenge_at(problem, system, claim, bits)?, bits))
}

/// The challenge of a claim with a prime of the given length.
pub fn challenge_at(problem: &Problem, system: &System, claim: &Claim, bits: u32) -> Result<Challenge, Rejection> {
    Challenge::new(problem, system, claim, "support", bits)
}

fn required_bits(system: &System, claim: &Claim) -> u32 {
    let mut budget = Budget::default();
    budget.add_samples(system, claim.support.len(), claim.support.iter().map(|row| row.degree).max().unwrap_or(0));
    budget.bits()
}
