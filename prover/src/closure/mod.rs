//! The projective variety that a problem defines.
//!
//! The homogenised equations of an affine problem may vanish on more than its closure. Only components of top dimension
//! matter, so members of the affine ideal are added until none of those lies at infinity.

pub(crate) mod polynomials;

use crate::arith::{Field, Rng};
use crate::slice::{Generic, Ideal, Survey, in_parallel};
use crate::{Error, Options};
use chowcert_formats::closure::{self, Closure, numerators, total_degree};
use chowcert_formats::{Polynomial, Problem, System};
use polynomials::{dehomogenised, lift, monomial};
use std::sync::Arc;

pub(crate) struct Variety {
    /// Of the system on which the checker will work.
    pub survey: Survey,
    pub closure: Option<Closure>,
}

impl Variety {
    pub fn new(problem: &Problem, options: &Options, rng: &mut Rng) -> Result<Self, Error> {
        if !problem.parameters.is_empty() {
            return Err(Error::Usage("only a resultant can have parameters".into()));
        }
        options.report("finding the dimension", 0, 0);
        let mut attempt = Attempt::new(problem, Vec::new(), options, rng)?;
        while let Some(block) = attempt.at_infinity {
            options.report("removing components at infinity", 0, 0);
            attempt = attempt.saturated(block, problem, options, rng)?;
        }
        let Attempt { further, survey, .. } = attempt;
        let closure = (!further.is_empty()).then(|| prove(problem, further, rng)).transpose()?;
        Ok(Variety { survey, closure })
    }
}

/// The problem's system with some further equations.
struct Attempt {
    further: Vec<Polynomial>,
    survey: Survey,
    /// The first block in which a component of top dimension lies at infinity.
    at_infinity: Option<usize>,
}

impl Attempt {
    fn new(problem: &Problem, further: Vec<Polynomial>, options: &Options, rng: &mut Rng) -> Result<Self, Error> {
        let survey = Survey::new(closure::system(problem, &further), options.max_terms, rng)?;
        let at_infinity = if problem.affine { block_at_infinity(&survey, rng)? } else { None };
        Ok(Attempt { further, survey, at_infinity })
    }

    /// Divides by the homogenising coordinate of one block, by a Groebner basis in which that coordinate is 1. The basis
    /// goes no further, and no more of it is taken, than is needed to clear the block.
    fn saturated(self, block: usize, problem: &Problem, options: &Options, rng: &mut Rng) -> Result<Self, Error> {
        let system = &self.survey.system;
        let starts: Vec<usize> = system.ranges().iter().map(|range| range.start).collect();
        let chart: Vec<Polynomial> =
            system.equations.iter().map(|f| dehomogenised(f, |v| v != starts[block])).collect();
        let fallen = |ideal: &mut Ideal| -> Vec<Polynomial> {
            let is_declared = |v: usize| !starts.contains(&(v + usize::from(v >= starts[block])));
            ideal.fallen().iter().map(|f| dehomogenised(f, is_declared)).collect()
        };
        let start = |field: Field| Ideal::new(field, system.variables() - 1, &chart);
        let (mut ideal, mut stages, mut last) = (start(rng.field()), 0, None);
        while ideal.advance_past_fall() {
            stages += 1;
            let mut found = lift(fallen(&mut ideal), rng, |field| {
                let mut ideal = start(field);
                (0..stages).for_each(|_| _ = ideal.advance_past_fall());
                Ok(fallen(&mut ideal))
            })?;
            found.retain(|f| !self.further.contains(f));
            found.sort_by_key(total_degree);
            let mut further = self.further.clone();
            for of_one_degree in found.chunk_by(|f, g| total_degree(f) == total_degree(g)) {
                further.extend_from_slice(of_one_degree);
                let attempt = Attempt::new(problem, further.clone(), options, rng)?;
                if attempt.at_infinity != Some(block) {
                    return Ok(attempt);
                }
                last = Some(attempt);
            }
        }
        // Dividing by the other blocks' coordinates as well can leave new, smaller components.
        last.ok_or_else(|| Error::unlucky("a component at infinity could not be removed"))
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
fn prove(problem: &Problem, equations: Vec<Polynomial>, rng: &mut Rng) -> Result<Closure, Error> {
    let mut ideal = Ideal::new(rng.field(), problem.blocks.iter().map(Vec::len).sum(), &numerators(problem));
    while !equations.iter().rev().all(|f| ideal.contains(f)) {
        if !ideal.advance() {
            return Err(Error::unlucky("a lifted equation does not lie in the ideal"));
        }
    }
    let mut closure = Closure { equations, derivation: ideal.derivation(), prime_bits: 0 };
    closure.prime_bits = chowcheck::internals::closure::required_bits(problem, &closure);
    Ok(closure)
}
