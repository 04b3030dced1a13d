//! The projective variety that a problem defines.
//!
//! The homogenised equations of an affine problem may vanish on more than its closure. Only components of top dimension
//! matter, so members of the affine ideal are added until none of those lies at infinity.

pub(crate) mod polynomials;
mod saturation;

use crate::Error;
use crate::arith::polynomial::monomial;
use crate::arith::{Rng, in_parallel};
use crate::budget;
use crate::geometry::slice::{Generic, Survey};
use crate::groebner::Ideal;
use chowcert_formats::closure::{self, Closure, numerators};
use chowcert_formats::{Polynomial, Problem, System};
use std::sync::Arc;

pub(crate) struct Variety {
    /// Of the system on which the checker will work.
    pub survey: Survey,
    pub closure: Option<Closure>,
}

impl Variety {
    pub fn new(problem: &Problem, rng: &mut Rng) -> Result<Self, Error> {
        if !problem.parameters.is_empty() {
            return Err(Error::Usage("only a resultant or a discriminant can have parameters".into()));
        }
        budget::stage("finding the dimension");
        let mut further = Vec::new();
        loop {
            let survey = Survey::new(closure::system(problem, &further), rng)?;
            let Some(block) = (if problem.affine { block_at_infinity(&survey, rng)? } else { None }) else {
                let closure = (!further.is_empty()).then(|| prove(problem, further, rng)).transpose()?;
                return Ok(Variety { survey, closure });
            };
            budget::stage("removing components at infinity");
            let whole = if further.is_empty() { saturation::whole_basis(problem, rng)? } else { None };
            match whole.filter(|whole| !whole.is_empty()) {
                Some(whole) => further = whole,
                None => further.extend(saturation::clear(problem, &survey, block, rng)?),
            }
        }
    }
}

/// The first block whose hyperplane at infinity meets a generic slice of complementary dimension.
fn block_at_infinity(survey: &Survey, rng: &mut Rng) -> Result<Option<usize>, Error> {
    let cuts: Vec<&[usize]> = survey.lengths().map(|(cut, _)| cut).collect();
    for (block, range) in survey.system.ranges().into_iter().enumerate() {
        let mut section = System::clone(&survey.system);
        section.equations.push(monomial(section.variables(), &[range.start]));
        let section = Arc::new(section);
        let is_empty =
            |cut: &&[usize], rng: &mut Rng| Ok(matches!(Generic::learn(&section, cut, None, rng)?, Generic::Empty));
        if in_parallel(&cuts, rng, is_empty)?.contains(&false) {
            return Ok(Some(block));
        }
    }
    Ok(None)
}

/// Derives the further equations from the problem's own.
pub(crate) fn prove(problem: &Problem, equations: Vec<Polynomial>, rng: &mut Rng) -> Result<Closure, Error> {
    let mut ideal = Ideal::new(rng.field(), problem.blocks.iter().map(Vec::len).sum(), &numerators(problem));
    if ideal.reaches(&equations, u64::MAX) != Some(true) {
        return Err(Error::unlucky("a lifted equation does not lie in the ideal"));
    }
    let mut closure = Closure { equations, derivation: ideal.derivation(), prime_bits: 0 };
    closure.prime_bits = chowcheck::internals::closure::required_bits(problem, &closure);
    Ok(closure)
}
