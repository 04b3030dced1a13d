//! Slices of a variety by linear subspaces: their lengths, their points, and the witnesses for both.

mod algebra;
mod ceiling;
mod count;
mod groebner;
mod ideal;
mod monomials;
mod pairs;
mod restrict;
mod sample;
mod solver;
mod staircase;
mod survey;

pub use algebra::Algebra;
pub use ceiling::ceiling;
pub use ideal::Ideal;
pub use restrict::Slice;
pub use solver::{Generic, Solver};
pub use survey::{Survey, complement, cuts, in_parallel};
