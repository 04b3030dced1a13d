//! Membership in an affine ideal over Q, from a derivation modulo the drawn prime.
//!
//! **Lemma C1.** If g is a sum of multiples of degree at most D of some polynomials at the draw, then it lies in their
//! ideal over Q, unless one minor of their Macaulay matrix in degree D vanishes there.
//!
//! **Lemma C2.** A derivation needs no multiples whose degrees exceed that of the dividend by more than the degrees of
//! its rounds together.

use crate::arithmetic::{Divisors, Element, Ring};
use crate::budget::{Budget, height};
use crate::{Rejection, Rule};
use chowcert_formats::Polynomial;
use chowcert_formats::closure::{Derivation, total_degree};
use chowcert_formats::slice::Step;
use rug::Integer;

faults! {
    /// Why a derivation cannot be replayed.
    pub enum Fault {
        Rule::Statement("derivation") => {
            Missing { index: u32 }: "the index {index} refers to nothing",
            LinearForm: "an affine derivation has no linear forms",
            Degree { degree: u32 }: "a step has degree {degree}, more than its round's",
            NoRemainder: "a step leaves no remainder",
        }
    }
}

fn listed(list: &[Element], index: u32) -> Result<&Element, Rejection> {
    Ok(list.get(index as usize).ok_or(Fault::Missing { index })?)
}

fn select(entries: &[Element], indices: &[u32]) -> Result<Divisors, Rejection> {
    indices.iter().map(|&index| listed(entries, index).cloned()).collect()
}

/// Returns the derivation's basis, whose members lie in the ideal of the generators. Nobody checks that it is a
/// Groebner basis: a remainder of zero proves membership all the same.
pub fn replay(ring: &mut Ring, generators: &[Element], derivation: &Derivation) -> Result<Divisors, Rejection> {
    let mut entries = Vec::new();
    for round in &derivation.rounds {
        let mut divisors = select(&entries, &round.divisors)?;
        let mut new = Vec::new();
        for &step in &round.steps {
            let degree = match step {
                Step::Equation(index) => {
                    let generator = listed(generators, index)?;
                    ring.add(Integer::ONE, generator)?;
                    ring.degree(generator)
                }
                Step::Pair(f, g) => ring.add_pair(Integer::ONE, listed(&entries, f)?, listed(&entries, g)?)?,
                Step::Form(_) => return Err(Fault::LinearForm.into()),
            };
            ensure!(degree <= round.degree, Fault::Degree { degree });
            let remainder = ring.divide(&mut divisors)?;
            ensure!(!remainder.is_zero(), Fault::NoRemainder);
            let entry = ring.monic(remainder)?;
            divisors.push_pivot(entry.clone());
            new.push(entry);
        }
        entries.extend(new);
    }
    select(&entries, &derivation.basis)
}

/// The bit length of q that Lemma C1 needs for one membership for each of these polynomials, and two more. All that
/// occurs in them is one of the polynomials, a power of one up to `power`, or a drawn minor of their Jacobian matrix.
pub(crate) fn bits(variables: usize, polynomials: [&[Polynomial]; 2], power: u32, derivations: &[&Derivation]) -> u32 {
    let all = || polynomials.into_iter().flatten();
    let rounds: Integer = derivations.iter().flat_map(|d| &d.rounds).map(|round| Integer::from(round.degree)).sum();
    let degree = (Integer::from(power) + variables + 2u32) * all().map(total_degree).fold(1, u32::max) + rounds;
    let monomials = (degree.clone() + variables).binomial(variables as u32);
    let mut budget = Budget::default();
    budget.add(monomials * degree * (u64::from(height(all())) + 128) * (all().count() + 2));
    budget.bits()
}
