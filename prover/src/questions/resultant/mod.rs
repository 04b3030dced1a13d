//! Resultants of n + 1 multihomogeneous equations on a product of projective spaces of dimension n.

mod equations;
mod expand;
mod matrices;
mod poisson;
mod program;
mod remarks;
mod value;
mod witness;

pub use matrices::{Matrix, matrices};
pub(crate) use program::Unscaled;
pub use remarks::remarks;

use super::{retry, self_checked};
use crate::arith::Rng;
use crate::budget::{self, Cost};
use crate::{Error, Options};
use chowcert_formats::discriminant::scaled;
use chowcert_formats::resultant::{Claim, Evidence, PackedFraction, Witness};
use chowcert_formats::{Certificate, Int, Problem, Statement};
use chowcheck::{Rejection, Rule};
use equations::Equations;
use poisson::Poisson;
use rug::Integer;

/// What the tests need. It may change in any release.
#[doc(hidden)]
pub mod internals {
    pub use super::value::{bracket_value, packed_value, product_value, sum_value};
    use super::*;
    pub use crate::program::number::read_number;
    pub use crate::program::{read_program, run_program};

    /// A certificate for any well-formed claim, true or not. It has not been checked.
    pub fn unchecked(problem: &Problem, claim: Claim, deformed: bool) -> Result<Certificate, Error> {
        let equations = equations(problem)?;
        let witness = witness::witness(problem, &Poisson::with(&equations, deformed, &mut Rng::new(0))?, &claim, 0)?;
        Ok(certificate(problem, claim, witness))
    }

    /// The best evidence that the resultant is a well-formed packed fraction times an integer.
    pub fn packed_evidence(problem: &Problem, fraction: &PackedFraction, multiplier: &Int) -> Result<Evidence, Error> {
        let equations = equations(problem)?;
        let poisson = Poisson::new(&equations, &mut Rng::new(0))?;
        Ok(Evidence::Samples(witness::witness(problem, &poisson, &(fraction, multiplier), 0)?))
    }
}

/// How a resultant is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// A number, or an expanded polynomial in the parameters.
    Expanded,
    /// A division-free straight-line program, which reaches much larger resultants.
    Program,
    /// Both of those.
    Both,
}

/// Computes the resultant of a problem's equations, with a certificate that has passed the checker. Past
/// [`Options::pack_past`] an expansion without a program is a [`Statement::PackedResultant`].
///
/// ```
/// use chowcert::formats::Statement;
/// use chowcert::resultant::{Encoding, resultant};
///
/// let problem = chowcert::read_problem("example", b"variables x y\nx^2 + y^2\nx - 2*y")?;
/// let certificate = resultant(&problem, Encoding::Expanded, &Default::default())?;
/// let Statement::Resultant(claim, _) = certificate.statement else { unreachable!() };
/// assert_eq!(claim.expansion.unwrap().numerator.terms[0].coefficient.0, 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn resultant(problem: &Problem, encoding: Encoding, options: &Options) -> Result<Certificate, Error> {
    retry(problem, options, |rng| {
        let statement = match prove(problem, encoding, &Divisor::one(), options, rng)? {
            (Proved::Written(claim), Evidence::Samples(witness)) => Statement::Resultant(claim.into(), witness.into()),
            (Proved::Written(claim), evidence) => Statement::Resultant2(claim.into(), evidence.into()),
            (Proved::Packed(fraction), evidence) => Statement::PackedResultant(fraction.into(), evidence.into()),
        };
        self_checked(Certificate { problem: problem.clone(), closure: None, statement })
    })
}

/// The resultant is wanted over this number.
pub(crate) struct Divisor {
    pub value: Integer,
    /// Whether the equations and the quotient are known to have integer coefficients. Then fewer primes will do.
    pub is_exact: bool,
}

impl Divisor {
    fn one() -> Divisor {
        Divisor { value: Integer::from(1), is_exact: false }
    }
}

pub(crate) enum Proved {
    /// The resultant.
    Written(Claim),
    /// The resultant over the divisor.
    Packed(PackedFraction),
}

/// A claim and its witness, which have not been checked.
pub(crate) fn prove(
    problem: &Problem,
    encoding: Encoding,
    divisor: &Divisor,
    options: &Options,
    rng: &mut Rng,
) -> Result<(Proved, Evidence), Error> {
    let equations = equations(problem)?;
    admit_roots(&equations)?;
    // The shortest program for a number is that number.
    let expands = encoding != Encoding::Program || equations.parameters == 0;
    if expands {
        expand::admit(&equations)?;
    } else {
        program::admit(&equations)?;
    }
    budget::stage("solving the faces");
    let poisson = Poisson::new(&equations, rng)?;
    let known = if divisor.is_exact { &divisor.value } else { Integer::ONE };
    let mut other = rng.fork();
    let (quotient, derivations) = rayon::join(
        || expands.then(|| expand::expand(&poisson, known, rng)).transpose(),
        || if options.newest_format { witness::derivations(&poisson, &mut other) } else { Ok(None) },
    );
    let derivations = derivations?;
    let expansion = match quotient? {
        Some(quotient) if encoding == Encoding::Expanded && options.packs(quotient.terms()) => {
            let fraction = expand::fraction(quotient, equations.scale() * &divisor.value / known)?;
            let evidence =
                witness::evidence(problem, &poisson, &(&fraction, &Int::new(&divisor.value)), derivations, rng)?;
            return Ok((Proved::Packed(fraction), evidence));
        }
        Some(quotient) => {
            let written = quotient.to_polynomial(equations.parameters).map_err(Error::unlucky)?;
            Some(scaled(written, known, Integer::ONE).numerator)
        }
        None => None,
    };
    let program = (encoding != Encoding::Expanded).then(|| {
        budget::stage("writing the program");
        program::shortest(&poisson, expansion.as_ref(), rng)
    });
    let expansion = expansion.filter(|_| encoding != Encoding::Program);
    let expansion = expansion.map(|f| scaled(f, Integer::ONE, &equations.scale()));
    let claim = Claim { expansion, program: program.transpose()? };
    let evidence = witness::evidence(problem, &poisson, &claim, derivations, rng)?;
    Ok((Proved::Written(claim), evidence))
}

/// The sizes of a resultant as a polynomial in the coefficients of dense equations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Degrees {
    /// Its degree in the coefficients of each equation.
    pub by_equation: Vec<u64>,
    /// The number of all those coefficients.
    pub coefficients: u64,
}

/// The degrees that the equations' multidegrees give their resultant.
pub fn degrees(problem: &Problem) -> Result<Degrees, Error> {
    let eliminand = equations(problem)?.eliminand;
    let coefficients = (0..problem.equations.len()).map(|equation| eliminand.coefficients(equation)).sum();
    Ok(Degrees { by_equation: eliminand.whole().degrees.clone(), coefficients })
}

/// What expanding a resultant would take. Nothing is certified.
pub fn effort(problem: &Problem, options: &Options) -> Result<crate::Effort, Error> {
    Ok(estimate(problem, options)?.1.into())
}

/// The degree of a resultant in the equations' coefficients, and the size of its expansion.
pub(crate) fn estimate(problem: &Problem, options: &Options) -> Result<(u64, crate::blackbox::Size), Error> {
    retry(problem, options, |rng| {
        let equations = equations(problem)?;
        admit_roots(&equations)?;
        let size = expand::estimate(&Poisson::new(&equations, rng)?, rng)?;
        Ok((equations.eliminand.whole().total_degree(), size))
    })
}

fn certificate(problem: &Problem, claim: Claim, witness: Witness) -> Certificate {
    Certificate {
        problem: problem.clone(),
        closure: None,
        statement: Statement::Resultant(claim.into(), witness.into()),
    }
}

fn refusal(rejection: Rejection) -> Error {
    match rejection.rule {
        Rule::Limit => Error::Limit(format!("past a limit of the checker: {}", rejection.detail)),
        _ => Error::unlucky(rejection),
    }
}

fn equations(problem: &Problem) -> Result<Equations, Error> {
    // The checker tests that the problem is well formed before it looks at the claim.
    let witness = Witness { nonce: 0, deformed: false, samples: Vec::new() };
    let verdict = chowcheck::check(&certificate(problem, Claim { expansion: None, program: None }, witness));
    match verdict {
        Err(Rejection { rule: Rule::Problem, detail, .. }) => return Err(Error::Usage(detail)),
        Err(rejection) if rejection.rule == Rule::Limit => return Err(refusal(rejection)),
        _ => {}
    }
    Equations::new(problem)
}

/// Fails if the multiplication tables of the roots, or the number that clears the fractions, would be too large.
fn admit_roots(equations: &Equations) -> Result<(), Error> {
    let eliminand = &equations.eliminand;
    let cubes: f64 = eliminand.faces.iter().map(|face| (face.roots() as f64).powi(3)).sum();
    let most = eliminand.faces.iter().map(|face| face.roots()).max().unwrap_or(0);
    let products = cubes * eliminand.system.variables() as f64;
    budget::admit(Cost::Products(products), || format!("the multiplication tables of {most} roots are needed"))?;
    let (degree, limit) = (eliminand.whole().total_degree(), 1 << 24);
    if degree > limit {
        return Err(Error::Limit(format!(
            "the resultant has degree {degree} in the coefficients, past the limit of {limit}"
        )));
    }
    Ok(())
}
