//! Plain arithmetic over prime fields. Nothing here is metered: callers pay first, in units of [`Field::cost`].

mod field;
mod matrix;
mod quotient;
#[cfg(test)]
mod tests;
mod word;

pub use field::{Field, Poly};
pub use quotient::Quotient;
pub(crate) use word::WordPrime;
