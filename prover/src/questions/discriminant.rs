//! The discriminant of one polynomial, from the resultant of its partial derivatives.

use super::resultant::{Divisor, Encoding, Proved, estimate, prove};
use super::{retry, self_checked};
use crate::{Error, Options};
use chowcert_formats::discriminant::{Claim, Discriminand, scaled};
use chowcert_formats::{Certificate, Equation, Problem, Statement};
use rug::Integer;

fn form(problem: &Problem) -> Result<Discriminand, Error> {
    if problem.blocks.len() != 1 {
        let instead =
            "`eliminate` gives a hyperdeterminant or a mixed discriminant from a polynomial and its derivatives";
        return Err(Error::Usage(format!("a discriminant needs the variables in one block; {instead}")));
    }
    if problem.equations.len() != 1 {
        return Err(Error::Usage(format!("a discriminant needs one polynomial, not {}", problem.equations.len())));
    }
    match Discriminand::new(problem) {
        Some(form) if form.degree >= 2 => Ok(form),
        Some(form) => Err(Error::DoesNotExist(format!(
            "the polynomial has degree {} in the variables, and a discriminant needs degree 2 or more",
            form.degree
        ))),
        None => Err(Error::DoesNotExist("the polynomial is zero, so it has no degree and no discriminant".into())),
    }
}

/// Computes the discriminant of a problem's one polynomial, as a number or in the parameters. An affine polynomial is
/// homogenised. The certificate has passed the checker. Past [`Options::pack_past`] it holds a
/// [`Statement::PackedDiscriminant`].
///
/// ```
/// use chowcert::formats::Statement;
///
/// let problem = chowcert::read_problem("example", b"affine variables x\nx^2 + 3*x + 1")?;
/// let Statement::Discriminant(claim, _) = chowcert::discriminant(&problem, &Default::default())?.statement else {
///     unreachable!()
/// };
/// assert_eq!(claim.discriminant.numerator.terms[0].coefficient.0, 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn discriminant(problem: &Problem, options: &Options) -> Result<Certificate, Error> {
    let form = form(problem)?;
    let options = &Options { newest_format: true, ..options.clone() };
    let value = form.divisor().ok_or_else(|| Error::Limit("the discriminant's degree is too large".into()))?;
    let divisor = Divisor { value, is_exact: problem.equations[0].denominator.0 == 1 };
    retry(problem, options, |rng| {
        let statement = match prove(&form.derivatives(), Encoding::Expanded, &divisor, options, rng)? {
            (Proved::Written(multiple), evidence) => {
                let Equation { numerator, denominator } = multiple.expansion.expect("it is expanded");
                let claim = Claim { discriminant: scaled(numerator, Integer::ONE, &(denominator.0 * &divisor.value)) };
                Statement::Discriminant(claim.into(), evidence.into())
            }
            (Proved::Packed(fraction), evidence) => Statement::PackedDiscriminant(fraction.into(), evidence.into()),
        };
        self_checked(Certificate { problem: problem.clone(), closure: None, statement })
    })
}

/// What is known of a discriminant before the heavy work.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DiscriminantEstimate {
    /// Its degree in the polynomial's coefficients.
    pub degree: u64,
    /// What the run would take.
    pub effort: crate::Effort,
}

/// Finds the degree and the size of a discriminant. Nothing is certified.
pub fn estimate_discriminant(problem: &Problem, options: &Options) -> Result<DiscriminantEstimate, Error> {
    let (degree, size) = estimate(&form(problem)?.derivatives(), options)?;
    Ok(DiscriminantEstimate { degree, effort: size.into() })
}
