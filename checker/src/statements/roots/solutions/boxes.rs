//! Each box holds exactly one point of the representation, by its values at single points.
//!
//! **Lemma Z7.** Let each approximation z be 2^s D times nearer to a root of w than to any other approximation, with
//! s >= 2. Then v(z) / w'(z) differs from its value at that root by at most 2^(3 - s) times the largest such quotient.

use super::super::boxes::{self, Ball, GRAIN, check_places};
use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::Int;
use chowcert_formats::roots::{Claim, Gaussian, Part};
use chowcert_formats::solutions::Approximation;
use rug::{Assign, Complete, Integer};

faults! {
    /// Why the approximations do not single out the roots of w. They count from 1.
    pub enum Fault {
        Rule::Statement("roots (boxes)") => {
            NoConjugate { number: usize }: "approximation {number} is the conjugate of no earlier one in its part",
            Coarse { number: usize }: "approximation {number} is not shown to be nearer to a root than to the others",
        }
    }
}

fn bits(value: &Integer) -> i64 {
    value.significant_bits().into()
}

/// The number of words in a number of this many bits. If that is negative the number is rounded to one word.
fn words(bits: i64) -> usize {
    (bits.max(0) / 64) as usize + 1
}

/// The greatest integer that is at most `value * 2^shift`.
fn assign_shifted(target: &mut Integer, value: &Integer, shift: i64) {
    if value.is_zero() {
        return target.assign(0);
    }
    target.assign(value << shift.max(-bits(value) - 1) as isize);
}

/// A ball that holds the value of a polynomial at z, in units of 2^unit.
///
/// With z scaled into the unit disc, it divides by the least real polynomial that z solves. The two roundings of a step act
/// like an error of less than 2 units in one coefficient.
fn value(f: &[Int], z: &Approximation, unit: i64, meter: &Meter) -> Result<Ball, Rejection> {
    let Gaussian { re, im } = &z.value;
    let point_words = words(bits(re).max(bits(im)));
    meter.work(&[8, point_words + f.len(), point_words])?;
    let norm = re.square_ref().complete() + im.square_ref();
    let places = norm.significant_bits().div_ceil(2);
    let scale = i64::from(z.exponent) + i64::from(places);
    let shift = |k: usize| k as i64 * scale - unit;
    let sizes = f.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(k, c)| bits(c) + shift(k));
    let longest = words(sizes.max().unwrap_or(0)) + 2 * point_words + 2;
    meter.memory(&[64, longest])?;
    meter.work(&[f.len(), 16 + longest, 4 * point_words.min(64 + 4 * point_words.isqrt())])?;

    let is_real = im.is_zero();
    let trace = if is_real { re.0.clone() } else { (&re.0 << places).complete() * 2u32 };
    let [mut last, mut before, mut next] = [const { Integer::new() }; 3];
    for (k, coefficient) in f.iter().enumerate().rev() {
        next.assign(&trace * &last);
        if !is_real {
            next -= &norm * &before;
        }
        next >>= places as usize * if is_real { 1 } else { 2 };
        assign_shifted(&mut before, coefficient, shift(k));
        next += &before;
        std::mem::swap(&mut before, &mut last);
        std::mem::swap(&mut last, &mut next);
    }
    let radius = Integer::from(2 * f.len() + 2);
    if is_real {
        return Ok(Ball { re: last, im: Integer::new(), radius });
    }
    Ok(Ball { re: last - ((&before * &re.0).complete() >> places), im: (before * &im.0) >> places, radius })
}

/// What the representation gives at one approximation.
#[derive(Clone)]
struct Values {
    /// A root of w lies within 2 to this power.
    distance: i64,
    /// The quotients v(z) / (d w'(z)), in grains.
    coordinates: Vec<Ball>,
}

impl Values {
    /// `None` if w' may vanish at z.
    fn at(
        part: &Part,
        derivative: &[Int],
        grains: &Integer,
        z: &Approximation,
        meter: &Meter,
    ) -> Result<Option<Self>, Rejection> {
        let unit = i64::from(z.unit);
        let w = value(&part.polynomial, z, unit, meter)?;
        let slope = value(derivative, z, unit, meter)?;
        let above = (w.size() + &w.radius) * derivative.len();
        let below = slope.re.abs_ref().complete().max(slope.im.abs_ref().complete()) - &slope.radius;
        let mut coordinates = Vec::new();
        for x in &part.coordinates {
            let excess = x.denominator.significant_bits() - 1;
            let numerator = value(&x.numerator, z, unit + i64::from(excess), meter)?;
            let quotient = numerator.quotient(&slope, &(grains << excess).complete(), &x.denominator, meter)?;
            // Such a ball is kept for every coordinate of every root.
            let words = quotient.as_ref().map_or(0, Ball::words);
            meter.memory(&[8, 12 + words, part.roots.len(), part.coordinates.len()])?;
            coordinates.push(quotient);
        }
        let coordinates = coordinates.into_iter().collect::<Option<_>>().filter(|_| below.is_positive());
        Ok(coordinates.map(|coordinates| Values { distance: bits(&above) - bits(&below) + 1, coordinates }))
    }

    fn conjugate(mut self) -> Self {
        self.coordinates.iter_mut().for_each(|ball| ball.im *= -1);
        self
    }
}

/// For each point, an exponent of 2 that its distance to every other reaches. `None` if it is another, too.
fn gaps(points: &[Approximation], meter: &Meter) -> Result<Vec<Option<i64>>, Rejection> {
    let finest = points.iter().map(|z| i64::from(z.exponent)).min().unwrap_or(0);
    let length = |z: &Approximation| bits(&z.value.re).max(bits(&z.value.im)) + i64::from(z.exponent) - finest;
    let longest = words(points.iter().map(length).max().unwrap_or(0));
    meter.memory(&[16, points.len(), 2 + longest])?;
    meter.work(&[points.len(), points.len(), 16 + longest])?;
    let aligned = |z: &Approximation| {
        [&z.value.re, &z.value.im].map(|part| (&part.0 << (i64::from(z.exponent) - finest) as usize).complete())
    };
    let aligned: Vec<[Integer; 2]> = points.iter().map(aligned).collect();
    let mut least = vec![u32::MAX; points.len()];
    let mut difference = Integer::new();
    for (j, k) in (0..points.len()).flat_map(|j| (0..j).map(move |k| (j, k))) {
        let mut length = 0;
        for (a, b) in aligned[j].iter().zip(&aligned[k]) {
            difference.assign(a - b);
            length = length.max(difference.significant_bits());
        }
        least[j] = least[j].min(length);
        least[k] = least[k].min(length);
    }
    Ok(least.into_iter().map(|length| (length > 0).then(|| i64::from(length) - 1 + finest)).collect())
}

/// The approximations of one part with their values, where each that is left out is the conjugate of the one before.
fn evaluate(
    part: &Part,
    given: &[Option<Approximation>],
    first: usize,
    digits: u32,
    meter: &Meter,
) -> Result<(Vec<Approximation>, Vec<Values>), Rejection> {
    meter.work(&[digits as usize / 16, digits as usize / 16])?;
    let grains = Integer::u_pow_u(10, digits).complete() * GRAIN;
    let derivative: Vec<Int> = part.polynomial.iter().enumerate().skip(1).map(|(k, c)| Int::new(&c.0 * k)).collect();
    let at = |z: &Approximation| Values::at(part, &derivative, &grains, z, meter);
    let found = meter.map(given, |z| z.as_ref().map(at).transpose())?;
    let mut points: Vec<Approximation> = Vec::new();
    let mut values: Vec<Values> = Vec::new();
    for (index, (z, found)) in given.iter().zip(found).enumerate() {
        let number = first + index;
        if let Some(z) = z {
            points.push(z.clone());
            values.push(found.flatten().ok_or(Fault::Coarse { number })?);
            continue;
        }
        ensure!(index > 0 && given[index - 1].is_some(), Fault::NoConjugate { number });
        points.push(points[index - 1].clone());
        points[index].value.im.0 *= -1;
        values.push(values[index - 1].clone().conjugate());
    }
    Ok((points, values))
}

/// `first` is the number of the part's first box.
fn check_part(
    part: &Part,
    given: &[Option<Approximation>],
    first: usize,
    digits: u32,
    meter: &Meter,
) -> Result<(), Rejection> {
    let (points, values) = evaluate(part, given, first, digits, meter)?;
    let size = |ball: &Ball| ball.size() + &ball.radius;
    let largest = |variable: usize| values.iter().map(|at| size(&at.coordinates[variable])).max().unwrap_or_default();
    let largest: Vec<Integer> = (0..part.coordinates.len()).map(largest).collect();
    meter.work(&[4, values.len(), largest.iter().map(|bound| 16 + words(bits(bound))).sum()])?;
    let degree_bits = bits(&values.len().into());
    for (((at, gap), root), number) in values.iter().zip(gaps(&points, meter)?).zip(&part.roots).zip(first..) {
        // The only root of a linear w has no neighbours, and its coordinates are constants.
        let slack = if values.len() == 1 { Some(i64::MAX) } else { gap.map(|gap| gap - at.distance - degree_bits) };
        let slack = slack.filter(|&slack| slack >= 2).ok_or(Fault::Coarse { number })?;
        let mut drift = Integer::new();
        for ((ball, centre), largest) in at.coordinates.iter().zip(&root.centre).zip(&largest) {
            assign_shifted(&mut drift, largest, 3 - slack);
            let radius = (&drift + &ball.radius).complete() + 1u32;
            let is_within = |x: &Integer, centre: &Int| (&centre.0 * GRAIN - x).complete().abs() + &radius <= GRAIN;
            ensure!(is_within(&ball.re, &centre.re) && is_within(&ball.im, &centre.im), boxes::Fault::Empty { number });
        }
    }
    Ok(())
}

/// The claim must be well formed.
pub(super) fn check(claim: &Claim, approximations: &[Option<Approximation>], meter: &Meter) -> Result<(), Rejection> {
    check_places(claim, approximations.len(), meter)?;
    let mut done = 0;
    for part in &claim.parts {
        check_part(part, &approximations[done..][..part.roots.len()], done + 1, claim.digits, meter)?;
        done += part.roots.len();
    }
    Ok(())
}
