//! Readers of problem files. No verdict on a certificate depends on them.
//!
//! ```
//! let problem = chowcert_readers::read_problem("conic.txt", b"variables x y z\nx*z = y^2")?;
//! assert_eq!(problem.blocks, [["x", "y", "z"]]);
//! # Ok::<(), chowcert_readers::ReadError>(())
//! ```
#![forbid(unsafe_code)]

mod decode;
mod error;
mod expansion;
mod expression;
mod foreign;
mod form;
mod names;
mod native;
mod ring;
mod scanner;

use chowcert_formats::{Form, Problem};
#[doc(hidden)]
pub use decode::decode;
pub use error::ReadError;
use scanner::{Dialect, Scanner};

/// How a file is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The most steps spent on expanding products and powers (`--max-expansion`). A step writes about 8 bytes.
    pub max_expansion: u64,
    /// Whether the ring of another system's file is affine. Those files do not say. With `None` it is affine if some
    /// equation is not homogeneous.
    pub affine: Option<bool>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        ReadOptions { max_expansion: 40_000_000, affine: None }
    }
}

/// Reads a problem with the default options. `name` is what an error calls the file.
pub fn read_problem(name: &str, bytes: &[u8]) -> Result<Problem, ReadError> {
    read_problem_with(name, bytes, ReadOptions::default())
}

/// Reads a problem. `name` is what an error calls the file.
pub fn read_problem_with(name: &str, bytes: &[u8], options: ReadOptions) -> Result<Problem, ReadError> {
    let text = decode::decode(bytes);
    let mut budget = expansion::Budget::new(options.max_expansion, text.len());
    let problem = match foreign::dialect(&text) {
        Dialect::Native => native::read(Scanner::new(&text, Dialect::Native), &mut budget),
        dialect => foreign::read(Scanner::new(&text, dialect), options.affine, &mut budget),
    };
    problem.map_err(|fault| fault.locate(name, &text))
}

/// Reads a polynomial in brackets on blocks of these sizes, scaled to integer coefficients. Its monomials need not be
/// standard. The flag tells whether the brackets have a letter other than `p`.
#[doc(hidden)]
pub fn read_form(name: &str, bytes: &[u8], sizes: &[usize], options: ReadOptions) -> Result<(Form, bool), ReadError> {
    let text = decode::decode(bytes);
    let mut budget = expansion::Budget::new(options.max_expansion, text.len());
    form::read(Scanner::new(&text, Dialect::Native), sizes, &mut budget).map_err(|fault| fault.locate(name, &text))
}
