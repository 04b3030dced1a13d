//! Slices of a variety by linear subspaces: their lengths, their points, and the witnesses for both.

mod algebra;
mod ceiling;
mod count;
pub(crate) mod groebner;
mod ideal;
pub(crate) mod monomials;
pub(crate) mod pairs;
mod restrict;
mod sample;
mod solver;
pub(crate) mod staircase;
mod survey;

pub use algebra::Algebra;
pub use ceiling::ceiling;
pub use ideal::Ideal;
pub use restrict::Slice;
pub use solver::Generic;
pub use survey::{Survey, complement, cuts, in_parallel};
