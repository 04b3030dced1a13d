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
mod names;
mod native;
mod ring;
mod scanner;

use chowcert_formats::Problem;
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
    let _ = native::recognises;
    native::read(Scanner::new(&text, Dialect::Native), &mut budget).map_err(|fault| fault.locate(name, &text))
}
