//! From a polynomial's coefficients modulo primes to integers. A few sums of them tell when the primes are enough.

use super::scale::Scale;
use crate::Error;
use crate::arith::{Field, Rng, in_parallel};
use crate::budget::{self, Cost};
use crate::modular::crt::{Crt, fraction};
use crate::modular::{Primes, Tally, lift};
use rayon::prelude::*;
use rug::Integer;

/// A number counts as lifted when it is this many bits shorter than the modulus.
const SLACK: u32 = 12;
/// The number of sums by which to tell whether the primes are enough.
const DIGESTS: usize = 4;
/// With more residues than this in an image, it keeps all threads busy, and one is computed at a time.
const LARGE_IMAGE: usize = 1 << 21;

/// The coefficients modulo one prime, in some lists, as the black box scales them.
pub type Residues = Vec<Vec<u64>>;

/// A polynomial modulo one prime.
pub struct Image {
    pub field: Field,
    pub coefficients: Residues,
    /// Brings the coefficients to the scale that all images share.
    factor: u64,
    /// Sums of the scaled coefficients with small weights, which are the same for every prime.
    digests: [u64; DIGESTS],
}

fn digests(field: Field, list: usize, coefficients: &[u64]) -> [u64; DIGESTS] {
    let mut state = list as u64;
    let mut sums = [0u128; DIGESTS];
    for &coefficient in coefficients {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        let signed = [coefficient, field.neg(coefficient)];
        for (digest, sum) in sums.iter_mut().enumerate() {
            let bits = state >> (60 - 4 * digest);
            *sum += u128::from(signed[bits as usize & 1] * (1 + (bits >> 1 & 3)));
        }
    }
    sums.map(|sum| field.reduce(sum))
}

impl Image {
    pub fn new(field: Field, coefficients: Residues, scale: &Scale) -> Result<Image, Error> {
        let factor = scale.factor(field)?;
        let parts = coefficients.par_iter().enumerate().map(|(list, own)| digests(field, list, own));
        let sums = parts.reduce(|| [0; DIGESTS], |a, b| std::array::from_fn(|i| field.add(a[i], b[i])));
        Ok(Image { field, coefficients, factor, digests: sums.map(|sum| field.mul(sum, factor)) })
    }
}

/// Images that seem to be enough for integer coefficients.
pub struct Candidate<'a> {
    pub images: &'a [Image],
    pub crt: &'a Crt,
    /// The multiple of the scale that clears all fractions seen so far.
    pub denominator: &'a Integer,
    /// What the coefficients of each image must be multiplied by.
    pub factors: Vec<u64>,
    bound: Integer,
}

impl Candidate<'_> {
    /// Whether a lifted coefficient is short enough to be right. Modulo one prime k 2^26 + 1, a number near a power of 2
    /// looks like a short fraction, so the whole polynomial must still be tested modulo a further prime.
    pub fn is_short(&self, coefficient: &Integer) -> bool {
        coefficient.cmp_abs(&self.bound).is_le()
    }
}

/// What came of lifting all coefficients.
pub enum Lifted<T> {
    Exact(T),
    /// This coefficient is not short.
    Long(Integer),
    /// The polynomial is wrong modulo a further prime.
    Wrong,
}

/// A way to the coefficients of a polynomial modulo any prime, and from those to its exact form.
pub trait Interpolation: Sync {
    type Exact;

    /// The number of residues in an image.
    fn residues(&self) -> usize;

    /// The number of points that an image takes.
    fn points(&self) -> usize;

    fn image(&self, field: Field, tally: &Tally, rng: &mut Rng) -> Result<Residues, Error>;

    fn assemble(&self, candidate: &Candidate, rng: &mut Rng) -> Result<Lifted<Self::Exact>, Error>;
}

fn denominator_of(residue: &Integer, crt: &Crt) -> Option<Integer> {
    fraction(residue, crt.modulus(), SLACK).map(|value| value.into_numer_denom().1)
}

/// The common denominator of the digests, once the primes are enough to show it.
fn stable_denominator(images: &[Image], crt: &Crt, scale: &Scale) -> Option<Integer> {
    (0..DIGESTS).try_fold(Integer::from(1), |common, digest| {
        let residue = crt.lift(images.iter().map(|image| image.digests[digest]));
        let is_short = residue.significant_bits() + SLACK < crt.modulus().significant_bits();
        let own = if is_short { Integer::from(1) } else { denominator_of(&residue, crt)? };
        Some(common.lcm(&own)).filter(|common| scale.allows_denominator(common))
    })
}

/// The exact polynomial, if these images are enough for it.
fn settle<I: Interpolation>(
    interpolation: &I,
    scale: &Scale,
    images: &[Image],
    rng: &mut Rng,
) -> Result<Option<I::Exact>, Error> {
    let crt = &Crt::new(&images.iter().map(|image| image.field).collect::<Vec<_>>());
    let Some(mut denominator) = stable_denominator(images, crt, scale) else { return Ok(None) };
    while scale.allows_denominator(&denominator) {
        let factor = |image: &Image| image.field.mul(image.factor, image.field.of_integer(&denominator));
        let factors = images.iter().map(factor).collect();
        let bound = Integer::from(crt.modulus() >> SLACK);
        let candidate = Candidate { images, crt, denominator: &denominator, factors, bound };
        let further = match interpolation.assemble(&candidate, rng)? {
            Lifted::Exact(exact) => return Ok(Some(exact)),
            Lifted::Long(coefficient) => denominator_of(&coefficient, crt).filter(|further| *further > 1),
            Lifted::Wrong => None,
        };
        let Some(further) = further else { break };
        denominator *= further;
    }
    Ok(None)
}

/// About the number of images that so many coefficients need, on the low side.
pub fn least_images(scale: &Scale, terms: f64) -> usize {
    (scale.least_bits(terms) + 2 * SLACK).div_ceil(Field::BITS) as usize
}

/// Takes images, beyond a `first` that may be known, until they give the exact polynomial.
pub fn reconstruct<I: Interpolation>(
    interpolation: &I,
    scale: &Scale,
    first: Option<Image>,
    rng: &mut Rng,
) -> Result<I::Exact, Error> {
    let mut images: Vec<Image> = first.into_iter().collect();
    let residues = interpolation.residues();
    let least = least_images(scale, residues as f64);
    if images.len() >= least
        && let Some(exact) = settle(interpolation, scale, &images, rng)?
    {
        return Ok(exact);
    }
    let primes = Primes {
        first: least.saturating_sub(images.len()),
        growth: if residues < 256 { 4 } else { 16 },
        together: 1,
        most: scale.most_bits().map_or(Primes::at_least(0).most, |bits| (bits / Field::BITS) as usize),
    };
    let tally = Tally::new("interpolating");
    lift(primes, rng, |fields, rng| {
        let is_new = |field: &Field| images.iter().all(|image| image.field != *field);
        let fields: Vec<Field> = fields.iter().copied().filter(is_new).collect();
        let count = images.len() + fields.len();
        let what = || format!("{residues} coefficients are needed modulo {count} primes");
        budget::admit(Cost::Bytes(8.0 * residues as f64 * count as f64), what)?;
        tally.expect(interpolation.points() * fields.len());
        let image = |&field: &Field, rng: &mut Rng| Image::new(field, interpolation.image(field, &tally, rng)?, scale);
        for together in fields.chunks(if residues > LARGE_IMAGE { 1 } else { usize::MAX }) {
            images.extend(in_parallel(together, rng, image)?);
        }
        settle(interpolation, scale, &images, rng)
    })
}
