//! The closure of an affine variety, and derivations that prove membership in an affine ideal.

use crate::slice::Step;
use crate::{Polynomial, Problem, System};
use serde::{Deserialize, Serialize};

/// Further equations of the closure, with their proof. None are needed if homogenising the problem's own equations adds
/// no component of top dimension.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Closure {
    /// Non-zero members of the ideal of the problem's equations, in the declared variables.
    pub equations: Vec<Polynomial>,
    /// From the problem's non-zero equations, to a basis by which each of `equations` divides to zero.
    pub derivation: Derivation,
    /// The bit length of the hash-drawn prime q.
    pub prime_bits: u32,
}

/// A list of members of an affine ideal modulo the hash-drawn prime, its *entries*.
///
/// Monomials are ordered by degree, and on a tie the greater has the smaller exponent at the last variable in which they
/// differ. To divide by a list is to cancel every term by the first member whose leading monomial divides it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Derivation {
    /// Each step of each round gives one entry.
    pub rounds: Vec<Round>,
    /// The entries by which a polynomial is divided to show its membership.
    pub basis: Vec<u32>,
}

/// Steps that share their divisors. Each gives a polynomial, which is divided by them, and in which the earlier entries
/// of the round cancel their own leading monomials. The remainder must not be zero. Made monic, it is the next entry.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Round {
    /// A bound on the degree of each step, before its leading terms cancel.
    pub degree: u32,
    /// Entries of earlier rounds.
    pub divisors: Vec<u32>,
    /// Generators of the ideal, as [`Step::Equation`], and pairs of entries of earlier rounds.
    pub steps: Vec<Step>,
}

/// The homogenised equations of a well-formed affine problem, and then these further ones.
#[doc(hidden)]
pub fn system(problem: &Problem, further: &[Polynomial]) -> System {
    let (mut system, blocks) = (problem.system(), problem.ranges());
    system.equations.extend(further.iter().map(|f| f.homogenised(&blocks)));
    system
}

/// The numerators of a problem's non-zero equations.
#[doc(hidden)]
pub fn numerators(problem: &Problem) -> Vec<Polynomial> {
    problem.equations.iter().map(|equation| &equation.numerator).filter(|f| !f.terms.is_empty()).cloned().collect()
}

/// The total degree of a well-formed polynomial, and 0 for zero.
#[doc(hidden)]
pub fn total_degree(f: &Polynomial) -> u32 {
    f.terms.iter().map(|term| term.exponents.iter().sum()).max().unwrap_or(0)
}
