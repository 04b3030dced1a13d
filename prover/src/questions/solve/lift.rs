//! From images modulo many primes to the representation over Q.
//!
//! The leading coefficient of w is nearly the common denominator of all other numbers. Once it is known they are lifted
//! as integers, which takes half as many primes as fractions would.

use super::image::PartImage;
use crate::arith::{Field, Rng, in_parallel};
use crate::modular::crt::{Crt, fraction};
use crate::modular::{self, Primes};
use crate::{Error, budget};
use chowcert_formats::Int;
use chowcert_formats::roots::{Coordinate, Part};
use rayon::prelude::*;
use rug::{Complete, Integer};

/// A reconstruction is believed when the modulus has this many bits to spare.
const SLACK: u32 = 40;

/// The images so far. Each lists the polynomials of all parts, w before the numerators.
#[derive(Default)]
struct Images {
    fields: Vec<Field>,
    polynomials: Vec<Vec<Vec<u64>>>,
}

impl Images {
    /// One polynomial times `scale`, as integers over their least common denominator, if there are enough primes.
    fn lift(&self, crt: &Crt, index: usize, length: usize, scale: &Integer) -> Option<Coordinate> {
        let is_small = |value: &Integer| value.significant_bits() + SLACK < crt.modulus().significant_bits();
        let mut numerator: Vec<Int> = Vec::new();
        let mut denominator = Integer::from(1);
        while numerator.len() < length {
            budget::checkpoint();
            let factors = crt.residues(&(scale * &denominator).complete());
            let coefficient = |k: usize| {
                let residues = self.polynomials.iter().map(|image| image[index].get(k).copied().unwrap_or(0));
                let scaled = self.fields.iter().zip(residues).zip(&factors);
                crt.lift(scaled.map(|((field, residue), &factor)| field.mul(residue, factor)))
            };
            let next = coefficient(numerator.len());
            if is_small(&next) {
                let end = length.min(2 * numerator.len() + 32);
                let values: Vec<Integer> = (numerator.len()..end).into_par_iter().map(coefficient).collect();
                numerator.extend(values.into_iter().take_while(is_small).map(Int));
                continue;
            }
            let (top, bottom) = fraction(&next, crt.modulus(), SLACK)?.into_numer_denom();
            numerator.iter_mut().for_each(|c| c.0 *= &bottom);
            numerator.push(Int(top));
            denominator *= bottom;
        }
        Some(Coordinate { numerator, denominator: Int(denominator) })
    }

    /// Lifts as many further polynomials as the primes allow, and says whether that was all. A part has `stride`.
    fn lift_more(&self, shape: &[(u32, usize)], stride: usize, lifted: &mut Vec<Coordinate>) -> bool {
        let crt = Crt::new(&self.fields);
        while let Some(&(_, degree)) = shape.get(lifted.len() / stride) {
            let index = lifted.len();
            let next = match index % stride {
                0 => self.lift(&crt, index, degree + 1, Integer::ONE),
                place => self.lift(&crt, index, degree, &lifted[index - place].denominator),
            };
            let Some(next) = next else { return false };
            lifted.push(next);
        }
        true
    }
}

fn shape(image: &[PartImage]) -> Vec<(u32, usize)> {
    image.iter().map(|part| (part.multiplicity, part.polynomial.len() - 1)).collect()
}

/// Lifts a representation, without boxes. `first` shows its shape, and a prime that gives another is passed over.
pub(super) fn lift(
    first: &[PartImage],
    image: impl Fn(Field, &mut Rng) -> Option<Vec<PartImage>> + Sync,
    rng: &mut Rng,
) -> Result<Vec<Part>, Error> {
    let stride = first.first().map_or(1, |part| part.numerators.len() + 1);
    let wanted = shape(first);
    let coefficients = wanted.iter().map(|(_, degree)| (degree * stride) as u64).sum::<u64>();
    let mut images = Images::default();
    let mut lifted: Vec<Coordinate> = Vec::new();
    modular::lift(Primes { first: 2, growth: 10, ..Primes::at_least(0) }, rng, |new, rng| {
        let known = images.fields.len();
        super::admit(known as u64 * coefficients)?;
        budget::progress("lifting the representation", known as u64, 0);
        let found = in_parallel(new, rng, |&field, rng| Ok(image(field, rng).filter(|image| shape(image) == wanted)))?;
        for (&field, image) in new.iter().zip(found) {
            let Some(image) = image else { continue };
            images.fields.push(field);
            let flat = image.into_iter().flat_map(|part| [part.polynomial].into_iter().chain(part.numerators));
            images.polynomials.push(flat.collect());
        }
        if images.fields.len() == known {
            return Err(Error::unlucky("the images modulo different primes disagree"));
        }
        Ok(images.lift_more(&wanted, stride, &mut lifted).then_some(()))
    })?;
    let mut lifted = lifted.into_iter();
    let part = |&(multiplicity, _): &(u32, usize)| {
        let polynomial = lifted.next().expect("every polynomial is lifted").numerator;
        Part { multiplicity, polynomial, coordinates: lifted.by_ref().take(stride - 1).collect(), roots: Vec::new() }
    };
    Ok(wanted.iter().map(part).collect())
}
