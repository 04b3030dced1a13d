//! Polynomials that describe a variety: generators of its ideal, or equations for it as a set.

mod choice;
mod cones;
mod defects;
mod equations;
mod locus;
mod memberships;
mod points;
mod radical;
mod smoothness;
mod witness;

pub(crate) use locus::bad_points;

use super::{retry, self_checked};
use crate::budget;
use crate::{Error, Options};
use chowcert_formats::closure::numerators;
use chowcert_formats::generators::{Claim, Witness};
use chowcert_formats::{Certificate, Problem, Statement};

/// Computes generators of the radical ideal of a smooth equidimensional affine variety V of dimension k in A^n. There are
/// at most (n - k)(k + 1), of degree at most deg V. The certificate has passed the checker.
///
/// With [`Options::newest_format`] its statement is a [`Statement::SmoothIdeal`]. That needs no slice of V, and so costs far
/// less if V has high degree or codimension.
///
/// ```
/// use chowcert::formats::{Statement, generators::Claim};
///
/// let problem = chowcert::read_problem("double circle", b"affine variables x y\n(x^2 + y^2 - 1)^2")?;
/// let certificate = chowcert::generators::generators(&problem, &Default::default())?;
/// let Statement::Generators(claim, _) = certificate.statement else { unreachable!() };
/// let Claim::Radical(radical) = *claim else { unreachable!() };
/// assert_eq!((radical.degree(), radical.generators.len(), radical.generators[0].terms.len()), (2, 1, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn generators(problem: &Problem, options: &Options) -> Result<Certificate, Error> {
    if !problem.affine {
        return Err(Error::Usage(
            "generators needs an affine variety: declare `affine variables`, or run `equations` for a projective one"
                .into(),
        ));
    }
    if !problem.parameters.is_empty() {
        return Err(Error::Usage("only a resultant or a discriminant can have parameters".into()));
    }
    retry(problem, options, |rng| {
        let claim = radical::radical(problem.blocks.concat().len(), &numerators(problem), options, rng)?;
        budget::stage("writing the certificate");
        self_checked(match options.newest_format {
            true => witness::by_basis(problem, claim, |jacobian, rng| jacobian.smoothness(rng).1, rng),
            false => witness::by_slice(problem, claim.generators, options, rng)?,
        })
    })
}

/// Computes the equations that the Chow form of a variety in one projective space gives: a basis of the span of all cones
/// over its top-dimensional part, which they cut out as a set. The certificate has passed the checker.
///
/// ```
/// use chowcert::formats::{Statement, generators::Claim};
///
/// let problem = chowcert::read_problem("double point", b"variables x y z\nx^2\ny")?;
/// let certificate = chowcert::generators::equations(&problem, &Default::default())?;
/// let Statement::Generators(claim, _) = certificate.statement else { unreachable!() };
/// let Claim::Equations(found) = *claim else { unreachable!() };
/// let monomials: Vec<_> = found.equations.iter().map(|f| &f.terms[0].exponents[..]).collect();
/// assert_eq!(monomials, [[1, 0, 0], [0, 1, 0]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn equations(problem: &Problem, options: &Options) -> Result<Certificate, Error> {
    if problem.blocks.len() > 1 {
        return Err(Error::Usage(
            "equations needs one block of variables: a Chow form in several does not determine the variety".into(),
        ));
    }
    let chow = crate::chow(problem, &Options { newest_format: false, ..options.clone() })?;
    retry(problem, options, |rng| {
        let equations = equations::span(&chow, rng)?;
        self_checked(equations::certificate(&chow, equations, rng)?)
    })
}

fn statement(claim: Claim, witness: Witness) -> Statement {
    Statement::Generators(claim.into(), witness.into())
}

/// The best certificates for answers that may be false, with which tests forge. They may change in any release.
#[doc(hidden)]
pub mod internals {
    use super::smoothness::Jacobian;
    use super::{equations, witness};
    use crate::arith::Rng;
    use crate::{Error, Options};
    use chowcert_formats::generators::{SmoothIdeal, Smoothness};
    use chowcert_formats::{Certificate, Polynomial, Problem};

    pub fn with_generators(problem: &Problem, generators: Vec<Polynomial>) -> Result<Certificate, Error> {
        witness::by_slice(problem, generators, &Options::default(), &mut Rng::new(0))
    }

    /// Smoothness is shown by the criterion of `like`, whose own derivation does not matter.
    pub fn with_smooth_ideal(problem: &Problem, claim: SmoothIdeal, like: &Smoothness) -> Certificate {
        let criterion = |jacobian: &Jacobian, rng: &mut Rng| match like {
            Smoothness::Minors(_) => Smoothness::Minors(jacobian.minors(rng).1),
            Smoothness::Independent(_) => Smoothness::Independent(jacobian.independent().1),
            Smoothness::Split(_) => Smoothness::Split(jacobian.split(u64::MAX).expect("there is no limit").1),
        };
        witness::by_basis(problem, claim, criterion, &mut Rng::new(0))
    }

    pub fn with_equations(problem: &Problem, equations: Vec<Polynomial>) -> Result<Certificate, Error> {
        equations::certificate(&crate::chow(problem, &Options::default())?, equations, &mut Rng::new(0))
    }
}
