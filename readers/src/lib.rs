//! Readers of problem files. No verdict on a certificate depends on them.
//!
//! ```
//! let problem = chowcert_readers::read_problem("conic.txt", b"variables x y z\nx*z = y^2")?;
//! assert_eq!(problem.blocks, [["x", "y", "z"]]);
//! # Ok::<(), chowcert_readers::ReadError>(())
//! ```
#![forbid(unsafe_code)]

mod algebra;
mod decode;
mod error;
mod expansion;
mod expression;
mod foreign;
mod form;
mod fraction;
mod matrix;
mod names;
mod native;
mod printed;
mod ring;
mod scanner;
mod value;

use chowcert_formats::{Form, Input, Polynomial, Problem};
pub use decode::decode;
pub use error::ReadError;
use error::{Fault, Read};
use expansion::Budget;
use fraction::Arithmetic;
use scanner::Scanner;

/// How a file is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The most steps spent on expanding products and powers (`--max-expansion`). A step writes about 8 bytes.
    pub max_expansion: u64,
    /// Whether the ring of another system's file is affine. Those files do not say. With `None` it is affine if some
    /// equation is not homogeneous.
    pub affine: Option<bool>,
    /// What [`read_input`] lets a file state. Anything more is refused at its line and column.
    pub accepts: Accepts,
    /// Whether a ring over a finite field is read as if its coefficients were rational (`--over-q`).
    pub over_q: bool,
}

/// What a caller can do with a file. Each kind includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Accepts {
    /// Polynomial equations alone.
    Equations,
    /// Division by polynomials and inequations too.
    Fractions,
    /// Eliminated unknowns too.
    Images,
}

impl Accepts {
    fn check_elimination(self, what: &str, at: usize) -> Read<()> {
        if self == Accepts::Images {
            return Ok(());
        }
        Err(Fault::new(at, format!("{what} is for the commands eliminate, dual, chow, support and hurwitz")))
    }
}

/// A file that has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// What it states.
    pub input: Input,
    /// What its author should know about how it was read, each as `file:line:column: remark`.
    pub remarks: Vec<String>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        ReadOptions { max_expansion: 40_000_000, affine: None, accepts: Accepts::Images, over_q: false }
    }
}

/// Reads a problem with the default options. `name` is what an error calls the file.
pub fn read_problem(name: &str, bytes: &[u8]) -> Result<Problem, ReadError> {
    read_problem_with(name, bytes, ReadOptions::default())
}

/// Reads a problem that has polynomial equations alone. `name` is what an error calls the file.
pub fn read_problem_with(name: &str, bytes: &[u8], options: ReadOptions) -> Result<Problem, ReadError> {
    match read_input(name, bytes, ReadOptions { accepts: Accepts::Equations, ..options })?.input {
        Input::Equations(problem) => Ok(problem),
        _ => unreachable!("only equations are accepted"),
    }
}

/// Reads any problem file: one with eliminated unknowns, fractions or inequations too.
/// `name` is what an error calls the file.
pub fn read_input(name: &str, bytes: &[u8], options: ReadOptions) -> Result<Reading, ReadError> {
    let text = decode::decode(bytes);
    let mut arithmetic = Arithmetic::new(Budget::new(options.max_expansion, text.len()), options.accepts);
    let is_ours = native::recognises(Scanner::new(&text));
    let system = if is_ours { None } else { foreign::system(&text).map_err(|fault| fault.locate(name, &text))? };
    let Some(system) = system else {
        let input = native::read(Scanner::new(&text), &mut arithmetic).map_err(|fault| fault.locate(name, &text))?;
        return Ok(Reading { input, remarks: Vec::new() });
    };
    let text = if system == foreign::System::Msolve { text } else { decode::characters(bytes) };
    let (input, remarks) =
        foreign::read(&text, system, options, &mut arithmetic).map_err(|fault| fault.locate(name, &text))?;
    Ok(Reading { input, remarks: remarks.into_iter().map(|remark| remark.locate(name, &text)).collect() })
}

/// Reads a polynomial in brackets on blocks of these sizes, scaled to integer coefficients. Its monomials need not be
/// standard. The flag tells whether the brackets have a letter other than `p`.
#[doc(hidden)]
pub fn read_form(name: &str, bytes: &[u8], sizes: &[usize], options: ReadOptions) -> Result<(Form, bool), ReadError> {
    let text = decode::decode(bytes);
    let mut arithmetic = Arithmetic::new(Budget::new(options.max_expansion, text.len()), Accepts::Fractions);
    form::read(Scanner::new(&text), sizes, &mut arithmetic).map_err(|fault| fault.locate(name, &text))
}

/// Reads polynomials in these variables, as we or other systems print them, each scaled to integer coefficients.
pub fn read_polynomials(
    name: &str,
    bytes: &[u8],
    variables: &[String],
    options: ReadOptions,
) -> Result<Vec<Polynomial>, ReadError> {
    let text = decode::decode(bytes);
    let mut arithmetic = Arithmetic::new(Budget::new(options.max_expansion, text.len()), Accepts::Fractions);
    printed::read(Scanner::new(&text), variables, &mut arithmetic).map_err(|fault| fault.locate(name, &text))
}
