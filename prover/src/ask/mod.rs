//! Every question as one function, from what a problem file states to a typed answer with its certificate.
//!
//! ```
//! use chowcert::ask::{self, Rational, Syntax};
//!
//! let file = b"variables x y z\neliminate s t\nx = s^2\ny = s*t\nz = t^2";
//! let conic = chowcert::read_input("conic", file, Default::default())?.input;
//! let chow = ask::chow(&conic, &Default::default())?;
//!
//! let form = &chow.answer.factors[0].polynomial;
//! assert_eq!(form.to_string(), "p[0,1]*p[1,2] - p[0,2]^2");
//! assert_eq!(form.text(Syntax::Macaulay2), "p_(0,1)*p_(1,2) - p_(0,2)^2");
//!
//! // The point x = y = 0 lies on the conic.
//! let rows = [[1, 0, 0], [0, 1, 0]].map(|row| row.map(Rational::from).to_vec());
//! assert_eq!(chow.answer.evaluate(&[rows.to_vec()])?, 0);
//! assert!(chow.certificate.to_bytes().starts_with(b"CHOWCERT"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! These functions use the newest certificate format, whatever [`Options::newest_format`] says.

mod answers;
mod expression;
mod extract;
mod form;
mod program;

pub use crate::export::Syntax;
pub use crate::program::number::read_number;
pub use answers::{Answer, Representation, Roots, Support, Variety};
pub use expression::Expression;
pub use form::{Coordinates, Factor, FactoredForm};
pub use program::Program;
pub use rug::{Integer, Rational};

use crate::resultant::Encoding;
use crate::{Error, Options, ReadOptions, image};
use chowcert_formats::{Certificate, Input, Problem};

/// An answer with its certificate, which has passed the checker.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certified<T> {
    /// What is proved.
    pub answer: T,
    /// The proof. [`Certificate::write_to`] writes its file.
    pub certificate: Certificate,
}

type Outcome<T> = Result<Certified<T>, Error>;

impl<T> Certified<T> {
    /// The same certificate with another view of its answer, as in `map(Answer::Form)`.
    pub fn map<U>(self, view: impl FnOnce(T) -> U) -> Certified<U> {
        Certified { answer: view(self.answer), certificate: self.certificate }
    }
}

/// The Chow form of the top-dimensional cycle, in the format [`Options::alpha`].
pub fn chow(input: &Input, options: &Options) -> Outcome<FactoredForm> {
    typed(of_top_components(input, options, crate::chow)?, extract::form)
}

/// The same, if it is the claimed form: a polynomial in the brackets `p[...]`, or with another letter in the dual ones.
pub fn claimed_chow(input: &Input, claim: &str, options: &Options) -> Outcome<FactoredForm> {
    let sizes = extract::sizes(input.problem());
    let form = crate::read_claimed_form("claim", claim.as_bytes(), &sizes, None, ReadOptions::default())?;
    let certify = |problem: &Problem, options: &Options| crate::certify_chow(problem, &form, options);
    typed(of_top_components(input, options, certify)?, extract::form)
}

/// The Chow form of the cycle, up to a constant, as a program in the entries of the cutting matrices.
pub fn chow_program(input: &Input, options: &Options) -> Outcome<Program> {
    typed(of_top_components(input, options, crate::slp::chow)?, Program::of)
}

/// The Hurwitz form, in the format [`Options::alpha`].
pub fn hurwitz(input: &Input, options: &Options) -> Outcome<FactoredForm> {
    typed(of_top_components(input, options, crate::hurwitz::hurwitz)?, extract::form)
}

/// The dimension and the multidegrees.
pub fn support(input: &Input, options: &Options) -> Outcome<Support> {
    let options = &newest(options);
    let certificate = match input {
        Input::Equations(problem) => crate::support(problem, options)?,
        _ => image::support(input, options)?,
    };
    typed(certificate, extract::support)
}

/// The equations of an image.
pub fn eliminate(input: &Input, options: &Options) -> Outcome<Variety> {
    typed(image::eliminate(input, &newest(options))?, extract::variety)
}

/// The same, if they are the claimed ones: polynomials in the declared variables, written as in a problem file.
pub fn claimed_image(input: &Input, claim: &str, options: &Options) -> Outcome<Variety> {
    let variables = input.problem().blocks.concat();
    let claimed = chowcert_readers::read_polynomials("claim", claim.as_bytes(), &variables, ReadOptions::default())?;
    typed(image::certify(input, &claimed, &newest(options))?, extract::variety)
}

/// The dual variety, in the coordinates `u0`, `u1`, ... of a hyperplane.
pub fn dual(input: &Input, options: &Options) -> Outcome<Variety> {
    typed(image::dual(input, &newest(options))?, extract::variety)
}

/// Generators of the radical ideal of a smooth affine variety.
pub fn generators(input: &Input, options: &Options) -> Outcome<Variety> {
    typed(crate::generators::generators(plain(input)?, &newest(options))?, extract::variety)
}

/// Set-theoretic equations of the top-dimensional part, from its Chow form. An affine variety gains a first coordinate.
pub fn equations(input: &Input, options: &Options) -> Outcome<Variety> {
    typed(crate::generators::equations(plain(input)?, &newest(options))?, extract::variety)
}

/// The resultant: a number, or a polynomial in the parameters.
pub fn resultant(input: &Input, options: &Options) -> Outcome<Expression> {
    typed(crate::resultant::resultant(plain(input)?, Encoding::Expanded, &newest(options))?, extract::value)
}

/// The resultant as a program in the parameters.
pub fn resultant_program(input: &Input, options: &Options) -> Outcome<Program> {
    typed(crate::resultant::resultant(plain(input)?, Encoding::Program, &newest(options))?, Program::of)
}

/// The discriminant of one polynomial: a number, or a polynomial in the parameters.
pub fn discriminant(input: &Input, options: &Options) -> Outcome<Expression> {
    typed(crate::discriminant(plain(input)?, &newest(options))?, extract::value)
}

/// The isolated roots of an affine system, in boxes of at least so many decimal places.
pub fn solve(input: &Input, digits: u32, options: &Options) -> Outcome<Roots> {
    let options = &newest(options);
    let certificate = match input {
        Input::Image(image) => crate::solve::solve_with_inequations(image, digits, options)?,
        _ => crate::solve::solve(input.problem(), digits, options)?,
    };
    typed(certificate, extract::roots)
}

/// Verifies a certificate from any source under the checker's default limits, and gives its answer.
pub fn load(bytes: &[u8]) -> Outcome<Answer> {
    let refusal = |rejection: chowcheck::Rejection| match rejection.rule {
        chowcheck::Rule::Limit => Error::Limit(rejection.to_string()),
        _ => Error::WrongClaim(rejection.to_string()),
    };
    let certificate = chowcheck::decode(bytes, chowcheck::Limits::default()).map_err(refusal)?;
    chowcheck::check(&certificate).map_err(refusal)?;
    typed(certificate, extract::any)
}

fn newest(options: &Options) -> Options {
    Options { newest_format: true, ..options.clone() }
}

fn plain(input: &Input) -> Result<&Problem, Error> {
    match input {
        Input::Equations(problem) => Ok(problem),
        _ => Err(Error::Usage("this question takes no eliminated unknowns, fractions or inequations".into())),
    }
}

/// Asks about the components of top dimension. For an image, equations of those are found first.
fn of_top_components(
    input: &Input,
    options: &Options,
    question: impl FnOnce(&Problem, &Options) -> Result<Certificate, Error> + Send,
) -> Result<Certificate, Error> {
    let options = &newest(options);
    crate::budget::within(options, || {
        if let Input::Equations(problem) = input {
            return question(problem, options);
        }
        let equations = image::Equations::new(input, options)?;
        equations.certify(question(equations.problem(), options)?, options)
    })
}

fn typed<T>(certificate: Certificate, extract: fn(&Certificate) -> Option<T>) -> Outcome<T> {
    match extract(&certificate) {
        Some(answer) => Ok(Certified { answer, certificate }),
        None => Err(Error::Usage("the certificate is valid, but holds no answer: chowcheck prints its theorem".into())),
    }
}
