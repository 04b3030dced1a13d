//! The expanded resultant, by interpolation from its values.

use super::equations::Equations;
use super::poisson::Poisson;
use crate::Error;
use crate::arith::{Field, Rng, binomial};
use crate::blackbox::{self, BlackBox};
use crate::budget::{self, Cost};
use crate::modular::crt::Crt;
use crate::modular::{Primes, lift};
use crate::tape::{Recorder, Tape, ZeroPivot};
use chowcert_formats::packed::Packer;
use chowcert_formats::resultant::PackedFraction;
use chowcert_formats::{DecodeError, Int, Packed, Polynomial, Term};
use rayon::prelude::*;
use rug::Integer;
use rustc_hash::FxHashSet;

/// A number is taken to be right once it falls short of the modulus by this many bits.
const SLACK: u32 = 24;
/// Past this many products a tape outweighs what it saves.
const LONGEST_TAPE: u64 = 30_000_000;
/// The number of products of the equations' terms is seldom above that of the resultant's terms by more than this factor.
const PRODUCTS_FOR_A_TERM: f64 = 2e5;
const INSTEAD: &str = "--slp FILE --no-expand asks for a program instead";

/// Bounds on the resultant's total degree in the parameters, and on its number of terms. A term of it is a product of terms
/// of the equations, as many from each as its degree in that equation.
fn bounds(equations: &Equations) -> (usize, f64) {
    let mut degree = 0usize;
    let mut products = 1.0;
    for (coefficients, &count) in equations.coefficients.iter().zip(&equations.eliminand.whole().degrees) {
        let terms = coefficients.iter().flat_map(|coefficient| &coefficient.terms);
        let monomials: FxHashSet<&[u32]> = terms.map(|term| &term.exponents[..]).collect();
        let own = monomials.iter().map(|monomial| monomial.iter().map(|&e| e as usize).sum()).max().unwrap_or(0usize);
        degree = degree.saturating_add(own.saturating_mul(count as usize));
        products *= binomial(count as usize + monomials.len().max(1) - 1, count as usize);
    }
    (degree, products.min(binomial(degree.saturating_add(equations.parameters), equations.parameters)))
}

/// Adds the way out to a refusal for size.
fn with_advice(error: Error) -> Error {
    match error {
        Error::Limit(cause) => Error::Limit(format!("{cause}, and {INSTEAD}")),
        other => other,
    }
}

/// Refuses a resultant that is plainly too large to expand, before any value is known.
pub(super) fn admit(equations: &Equations) -> Result<(), Error> {
    let (degree, terms) = bounds(equations);
    let limit = chowcheck::Limits::default().degree;
    if degree as u64 > limit {
        return Err(Error::Limit(format!(
            "the resultant may have degree {degree}, past the limit of {limit}; {INSTEAD}"
        )));
    }
    let what = || format!("the resultant has up to {terms:.3e} terms");
    budget::admit(Cost::Terms(terms / PRODUCTS_FOR_A_TERM), what).map_err(with_advice)
}

/// The resultant of the numerators over a divisor, as a function of the parameters.
struct Resultant<'a> {
    poisson: &'a Poisson<'a>,
    divisor: &'a Integer,
    degree: usize,
    tape: Option<Tape>,
    /// Draws the flag for values that no tape gives.
    rng: Rng,
}

impl BlackBox for Resultant<'_> {
    fn variables(&self) -> usize {
        self.poisson.equations.parameters
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        if let Some(tape) = &self.tape {
            return Ok(tape.run(field, &[], points)?);
        }
        let inverse = field.inv(field.of_integer(self.divisor));
        let value = |point: &[u64]| Ok(field.mul(value(self.poisson, field, point, &self.rng)?, inverse));
        points.par_chunks(self.variables()).map(value).collect()
    }

    fn tape(&self, _: Field) -> Result<Option<(&Tape, Vec<u64>)>, Error> {
        Ok(self.tape.as_ref().map(|tape| (tape, Vec::new())))
    }
}

fn value(poisson: &Poisson, mut field: Field, point: &[u64], rng: &Rng) -> Result<u64, Error> {
    budget::checkpoint();
    Ok(poisson.resultant(&mut field, point, &mut rng.clone()).ok_or(ZeroPivot)?)
}

fn record(poisson: &Poisson, divisor: &Integer, rng: &mut Rng) -> Result<Option<Tape>, ZeroPivot> {
    let products: u64 = poisson.solved().map(|(face, _)| face.roots().pow(3) * face.dimension() as u64).sum();
    if products.saturating_mul(poisson.deformations().count() as u64) > LONGEST_TAPE {
        return Ok(None);
    }
    let mut recorder = Recorder::new(rng.field());
    let point = recorder.random_inputs(poisson.equations.parameters, rng);
    let value = poisson.resultant(&mut recorder, &point, rng).ok_or(ZeroPivot)?;
    let inverse = recorder.constant((1, divisor));
    let quotient = recorder.mul(value, inverse);
    Ok(Some(recorder.tape(&[quotient])))
}

/// The resultant of equations whose coefficients are constant.
fn number(poisson: &Poisson, rng: &mut Rng) -> Result<Integer, Error> {
    let parameters = poisson.equations.parameters;
    let mut fields = Vec::new();
    let mut residues = Vec::new();
    lift(Primes { first: 2, growth: 8, ..Primes::at_least(0) }, rng, |new, rng| {
        budget::progress("taking primes", fields.len() as u64, 0);
        let flag = rng.fork();
        let images = new.par_iter().map(|&field| value(poisson, field, &vec![0; parameters], &flag));
        residues.extend(images.collect::<Result<Vec<u64>, Error>>()?);
        fields.extend(new);
        let crt = Crt::new(&fields);
        let number = crt.lift(residues.iter().copied());
        let is_short = number.significant_bits() + SLACK < crt.modulus().significant_bits();
        Ok(is_short.then_some(number))
    })
}

/// The resultant of the numerators, over an integer that divides it.
pub(super) fn expand(poisson: &Poisson, divisor: &Integer, rng: &mut Rng) -> Result<Packed, Error> {
    let (degree, _) = bounds(poisson.equations);
    if degree == 0 {
        let term = Term { coefficient: Int(number(poisson, rng)? / divisor), exponents: Vec::new() };
        return Ok(Packed::from(&Polynomial::new(vec![term])));
    }
    let resultant = Resultant { poisson, divisor, degree, tape: record(poisson, divisor, rng)?, rng: rng.fork() };
    blackbox::interpolate_exactly(&resultant, rng).map_err(with_advice)
}

/// A packed polynomial over an integer that is not 0, in lowest terms.
pub(super) fn fraction(mut numerator: Packed, denominator: Integer) -> Result<PackedFraction, Error> {
    let mut common = denominator.clone().abs();
    if common != 1 {
        numerator.for_each(|term| common.gcd_mut(term.coefficient)).map_err(Error::unlucky)?;
    }
    common *= denominator.cmp0() as i32;
    let divided = |chunk| {
        let mut packer = Packer::default();
        let whole = Packed { chunks: vec![chunk] };
        whole.for_each(|term| packer.push(&term.coefficient.div_exact_ref(&common).into(), term.powers))?;
        Ok(packer.finish().chunks)
    };
    if common != 1 {
        let chunks: Result<Vec<_>, DecodeError> = numerator.chunks.into_par_iter().map(divided).collect();
        numerator = Packed { chunks: chunks.map_err(Error::unlucky)?.concat() };
    }
    Ok(PackedFraction { numerator, denominator: Int(denominator / common) })
}

/// What [`expand`] would take.
pub(super) fn estimate(poisson: &Poisson, rng: &mut Rng) -> Result<blackbox::Size, Error> {
    let (degree, _) = bounds(poisson.equations);
    if degree == 0 {
        return Ok(blackbox::Size { terms: 1.0, ..Default::default() });
    }
    let divisor = Integer::ONE;
    let resultant = Resultant { poisson, divisor, degree, tape: record(poisson, divisor, rng)?, rng: rng.fork() };
    let mut size = blackbox::estimate(&resultant, rng)?;
    if !budget::with_options(|options| options.packs(size.terms as u64)) {
        size.bytes += blackbox::Size::written(size.terms).bytes;
    }
    Ok(size)
}
