//! The isolated roots of an affine system.

use crate::Int;
use crate::slice::Ceiling;
use serde::{Deserialize, Serialize};

/// The points of the parts are the isolated affine roots, and each has a box of its own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claim {
    /// The linear form in the variables whose value at each root is t.
    pub separator: Vec<Int>,
    /// In strictly increasing order of multiplicity.
    pub parts: Vec<Part>,
    /// The unit of all boxes is 10^-digits.
    pub digits: u32,
    /// Whether the affine solution set also has components of positive dimension.
    pub larger_components: bool,
    /// The number of distinct roots at infinity, or `None` if there are infinitely many.
    pub at_infinity: Option<usize>,
}

/// The roots of one multiplicity, as a rational univariate representation. Coefficients run from the constant term up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    /// At least 1.
    pub multiplicity: u32,
    /// The polynomial w(t), of degree at least 1. Each of its roots gives one point.
    pub polynomial: Vec<Int>,
    /// One for each variable.
    pub coordinates: Vec<Coordinate>,
    /// As many as the degree of w.
    pub roots: Vec<Root>,
}

/// The function `numerator(t) / (denominator * w'(t))`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coordinate {
    /// As many coefficients as the degree of w.
    pub numerator: Vec<Int>,
    /// Positive.
    pub denominator: Int,
}

/// The box of one root: the real and imaginary part of each variable lie within one unit of the centre's.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Root {
    /// Whether all coordinates are real. If so the centre is real, and if not the box holds no real point.
    pub real: bool,
    /// One number for each variable, in units.
    pub centre: Vec<Gaussian>,
}

/// A Gaussian integer.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Gaussian {
    /// The real part.
    pub re: Int,
    /// The imaginary part.
    pub im: Int,
}

/// What proves a [`Claim`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Witness {
    /// The bit length of the hash-drawn prime q.
    pub prime_bits: u32,
    /// The value of t at each root, through all parts in order.
    pub approximations: Vec<Approximation>,
    /// Why no root is missing.
    pub count: Count,
}

/// The number `value / 2^precision`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Approximation {
    /// Also the number of binary places with which the checker evaluates the representation there.
    pub precision: u32,
    /// The numerator.
    pub value: Gaussian,
}

/// The argument for completeness, the multiplicities, the larger components and the roots at infinity.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Count {
    /// The system is square, every equation involves every block, and there are as many non-singular roots as the
    /// multihomogeneous Bezout number.
    Bezout,
    /// A ceiling with no forms bounds the length of the whole scheme by the number of roots.
    Ceiling(Ceiling),
    /// Groebner bases modulo q, of the affine system and of the strata at infinity.
    Groebner,
}
