//! The dimension, support and multidegrees of a variety.

use crate::slice::{Ceiling, Sample};
use serde::{Deserialize, Serialize};

/// The variety has this dimension and these multidegrees, and every other multidegree is 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claim {
    /// -1 for the empty variety.
    pub dimension: i32,
    /// In strictly increasing order of `alpha`. None if and only if the variety is empty.
    pub support: Vec<Multidegree>,
}

/// The size of a generic slice of one format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Multidegree {
    /// The dimension of the subspace in each block. Block i is cut by n_i - alpha_i forms.
    pub alpha: Vec<usize>,
    /// The number of points with multiplicity, at least 1.
    pub degree: usize,
    /// The number of distinct points.
    pub points: usize,
}

/// What proves a [`Claim`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Witness {
    /// The bit length of the hash-drawn prime q.
    pub prime_bits: u32,
    /// Between them they bound every cut whose size is the dimension, or the cut with no forms if the variety is empty.
    pub ceilings: Vec<Ceiling>,
    /// One for each row of the support.
    pub samples: Vec<Sample>,
}
