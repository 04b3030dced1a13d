//! Witnesses for the length of a generic slice: ceilings (Rule 1) and samples (Rule 2).
//!
//! A *cut* lists how many linear forms are taken in each block.

use crate::Int;
use serde::{Deserialize, Serialize};

/// A derivation modulo a prime, whose leading monomials bound the slices of every cut that contains its own.
///
/// Each step gives a polynomial. That polynomial is divided by the entries so far, every term of it, always by the
/// earliest entry whose leading monomial divides the term. The remainder must not be zero. Made monic, it is the next
/// entry.
///
/// Of two monomials of one multidegree, the greater has the smaller sum of exponents at the last variables of the
/// blocks. On a tie it has the smaller exponent at the last variable in which they differ.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ceiling {
    /// A prime below 2^52.
    pub prime: u64,
    /// The linear forms of each block, as rows of residues. Their numbers are the ceiling's own cut, which may be smaller
    /// than the dimension: with no forms at all, one derivation bounds every cut.
    pub forms: Vec<Vec<Vec<u64>>>,
    /// The steps, one for each entry.
    pub steps: Vec<Step>,
}

/// The source of one entry of a derivation. Indices count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Step {
    /// One of the linear forms, counted through all blocks.
    Form(u32),
    /// An equation of the [`System`](crate::System).
    Equation(u32),
    /// The S-polynomial of two earlier entries.
    Pair(u32, u32),
}

/// The points of a hash-drawn slice, in the hash-drawn chart, as an algebra over F_q. Residues lie in 0..q.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sample {
    /// F_q\[t\]/(g), where t is the hash-drawn separating form.
    Univariate {
        /// The coefficients of the monic g below its leading one, from the constant term up.
        modulus: Vec<Int>,
        /// Each homogeneous coordinate as a polynomial in t, with as many coefficients as `modulus`.
        coordinates: Vec<Vec<Int>>,
    },
    /// Commuting matrices for which the first basis vector is cyclic.
    Matrices {
        /// `coordinates[v][j]` is the product of coordinate v and basis vector j.
        coordinates: Vec<Vec<Vec<Int>>>,
    },
}
