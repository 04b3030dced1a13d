//! Answers as text: plain, or for another system with the ring declared. Long ones are written a piece at a time.

mod coordinates;
mod listing;
mod names;
mod packed;
mod sum;

use crate::arith::Terms;
pub use chowcert_formats::program::entry_names;
pub use coordinates::{dual_form, entry_polynomial};
pub use listing::{Entry, write_forms, write_note, write_numbers, write_polynomials};
pub use names::{bracket_names, variable_names};
pub use sum::{Sum, polynomial_text};

/// The language in which an answer is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Syntax {
    /// As the command prints by default.
    #[value(skip)]
    Plain,
    #[value(alias = "m2")]
    Macaulay2,
    Singular,
    #[value(alias = "sagemath")]
    Sage,
    #[value(alias = "tex")]
    Latex,
}

impl Syntax {
    /// What starts a comment that runs to the end of the line.
    pub fn comment(self) -> &'static str {
        match self {
            Syntax::Plain | Syntax::Sage => "#",
            Syntax::Macaulay2 => "--",
            Syntax::Singular => "//",
            Syntax::Latex => "%",
        }
    }
}
