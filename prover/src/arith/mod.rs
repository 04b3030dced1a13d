//! The prover's arithmetic: word-size prime fields, polynomials and matrices over them, and the way back to Q.

pub mod crt;
pub mod dot;
pub mod factor;
mod field;
pub mod matrix;
mod random;
pub mod simd;
pub mod univariate;

pub use field::Field;
pub use random::Rng;
