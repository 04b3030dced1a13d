//! Each box holds exactly one point of the representation, and that point is real as claimed.
//!
//! **Lemma Z2.** A polynomial w of degree D has a root within D |w(z) / w'(z)| of any z. If the image of that disc lies
//! in a box, for D disjoint boxes, then each box holds exactly one of the D points. Conjugation permutes the points, so
//! the point in a box with a real centre is real.

use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::Int;
use chowcert_formats::roots::{Approximation, Claim, Part, Root};
use rug::{Assign, Complete, Integer};

faults! {
    /// Why the boxes are not shown to isolate the roots. They count from 1.
    pub enum Fault {
        Rule::Statement("roots (boxes)") => {
            Count: "the roots and their approximations differ in number",
            Overlap { number: usize }: "box {number} meets another",
            Empty { number: usize }: "box {number} is not shown to hold a root",
        }
        Rule::Statement("roots (real roots)") => {
            Reality { number: usize, kind: &'static str }:
                "box {number} does not show that its root is {kind}",
        }
    }
}

/// Enclosures are measured in this fraction of the unit of a box.
pub const GRAIN: u32 = 64;

/// A closed disc in the complex plane, in some unit.
#[derive(Clone, Debug, Default)]
pub struct Ball {
    /// The real part of the centre.
    pub re: Integer,
    /// The imaginary part of the centre.
    pub im: Integer,
    /// The radius.
    pub radius: Integer,
}

impl Ball {
    fn norm(&self) -> Integer {
        self.re.square_ref().complete() + self.im.square_ref()
    }

    /// At least the absolute value of the centre.
    pub(super) fn size(&self) -> Integer {
        self.re.abs_ref().complete() + &*self.im.as_abs()
    }

    pub(super) fn words(&self) -> usize {
        [&self.re, &self.im, &self.radius].map(|part| part.as_limbs().len()).into_iter().sum()
    }

    /// Holds every quotient of a point of this ball by one of `by`, times `up / down`. `None` if `by` may hold 0.
    pub(super) fn quotient(
        &self,
        by: &Ball,
        up: &Integer,
        down: &Integer,
        meter: &Meter,
    ) -> Result<Option<Ball>, Rejection> {
        let (words, over, under) = (self.words() + by.words() + 8, up.as_limbs().len(), down.as_limbs().len());
        meter.work(&[8, words + over.saturating_sub(under), words + under])?;
        let (norm, modulus) = (by.norm(), by.norm().sqrt());
        let least = (&modulus - &by.radius).complete();
        let (error, divisor) = (self.size() * &by.radius + &self.radius * &modulus, norm * down);
        Ok(least.is_positive().then(|| Ball {
            re: ((&self.re * &by.re).complete() + &self.im * &by.im) * up / &divisor,
            im: ((&self.im * &by.re).complete() - &self.re * &by.im) * up / &divisor,
            radius: error * up / (modulus * least * down) + 3,
        }))
    }
}

/// The powers of a ball, in units of 2^-precision.
struct Powers {
    precision: u32,
    powers: Vec<Ball>,
    /// Bounds the error of their combination with coefficients in \[-1, 1\] that are known to one unit.
    error: Integer,
}

impl Powers {
    fn new(z: &Ball, precision: u32, part: &Part, meter: &Meter) -> Result<Self, Rejection> {
        let (count, words) = (part.polynomial.len(), precision as usize / 64 + 1);
        let z_words = (z.words() / 2).max(words);
        meter.work(&[8, z_words, z_words])?;
        let reach: Integer = z.norm().sqrt() + 1 + &z.radius;
        let growth = reach.significant_bits().saturating_sub(precision) as usize + 1;
        let longest = words + count.saturating_mul(growth) / 64;
        meter.memory(&[24, count, longest + 4])?;
        meter.work(&[2 * part.coordinates.len() + 10, count, longest + 4, z_words + 4])?;
        let next = |power: &Ball| {
            Some(Ball {
                re: ((&power.re * &z.re).complete() - &power.im * &z.im) >> precision,
                im: ((&power.re * &z.im).complete() + &power.im * &z.re) >> precision,
                radius: ((power.size() * &z.radius + &power.radius * &reach) >> precision) + 3,
            })
        };
        let one = Ball { re: Integer::from(1) << precision, ..Ball::default() };
        let powers: Vec<Ball> = std::iter::successors(Some(one), next).take(count).collect();
        let error = powers.iter().map(|power| (power.size() >> precision) + &power.radius + 3).sum();
        Ok(Powers { precision, powers, error })
    }

    /// A ball that holds the values of a polynomial divided by 2^height, and that height.
    fn evaluate(&self, f: &[Int]) -> (Ball, u32) {
        let height = f.iter().map(|c| c.significant_bits()).max().unwrap_or(0);
        let [mut re, mut im, mut leading] = [const { Integer::new() }; 3];
        for (c, power) in f.iter().zip(&self.powers) {
            leading.assign(&c.0 << (self.precision as isize - height as isize));
            re += &leading * &power.re;
            im += &leading * &power.im;
        }
        (Ball { re: re >> self.precision, im: im >> self.precision, radius: self.error.clone() }, height)
    }
}

/// Encloses the points of one well-formed part.
pub struct Enclosures<'a> {
    part: &'a Part,
    derivative: Vec<Int>,
    /// The number of grains in 1.
    grains: Integer,
}

impl<'a> Enclosures<'a> {
    /// For boxes with the unit 10^-digits.
    pub fn new(part: &'a Part, digits: u32) -> Self {
        let derivative = part.polynomial.iter().enumerate().skip(1).map(|(k, c)| Int::new(&c.0 * k)).collect();
        Enclosures { part, derivative, grains: Integer::u_pow_u(10, digits).complete() * GRAIN }
    }

    /// Balls, in grains, that hold the coordinates of one point of the part. `None` if the approximation is too coarse.
    pub fn near(&self, approximation: &Approximation, meter: &Meter) -> Result<Option<Vec<Ball>>, Rejection> {
        let (part, precision, value) = (self.part, approximation.precision, &approximation.value);
        let mut disc = Ball { re: value.re.0.clone(), im: value.im.0.clone(), radius: Integer::new() };
        let powers = Powers::new(&disc, precision, part, meter)?;
        let ((w, high), (slope, low)) = (powers.evaluate(&part.polynomial), powers.evaluate(&self.derivative));
        let up = Integer::from(self.derivative.len()) << precision << high;
        let Some(step) = w.quotient(&slope, &up, &(Integer::from(1) << low), meter)? else { return Ok(None) };
        disc.radius = step.size() + step.radius;

        let powers = Powers::new(&disc, precision, part, meter)?;
        let (slope, low) = powers.evaluate(&self.derivative);
        let mut balls = Vec::new();
        for coordinate in &part.coordinates {
            let (value, high) = powers.evaluate(&coordinate.numerator);
            let (up, down) = ((&self.grains << high).complete(), (&*coordinate.denominator << low).complete());
            balls.push(value.quotient(&slope, &up, &down, meter)?);
        }
        Ok(balls.into_iter().collect())
    }
}

/// Whether two boxes have no point in common.
pub fn are_disjoint(a: &Root, b: &Root) -> bool {
    let apart = |x: &Int, y: &Int| (&x.0 - &y.0).complete().abs() > 2;
    a.centre.iter().zip(&b.centre).any(|(x, y)| apart(&x.re, &y.re) || apart(&x.im, &y.im))
}

/// Whether the place of a box shows that its root is real, or is not, as it is marked.
pub fn shows_reality(root: &Root) -> bool {
    match root.real {
        true => root.centre.iter().all(|x| x.im.is_zero()),
        false => root.centre.iter().any(|x| *x.im.as_abs() > 1),
    }
}

/// Verifies that the boxes of a well-formed claim are disjoint, show which roots are real, and number `count`.
pub(super) fn check_places(claim: &Claim, count: usize, meter: &Meter) -> Result<(), Rejection> {
    let roots: Vec<&Root> = claim.parts.iter().flat_map(|part| &part.roots).collect();
    ensure!(count == roots.len(), Fault::Count);
    for (index, root) in roots.iter().enumerate() {
        let words = root.centre.iter().map(|x| 8 + x.re.as_limbs().len() + x.im.as_limbs().len()).sum();
        meter.work(&[roots.len(), words])?;
        ensure!(roots[..index].iter().all(|other| are_disjoint(root, other)), Fault::Overlap { number: index + 1 });
        let kind = if root.real { "real" } else { "not real" };
        ensure!(shows_reality(root), Fault::Reality { number: index + 1, kind });
    }
    Ok(())
}

/// The claim must be well formed.
pub(super) fn check(claim: &Claim, approximations: &[Approximation], meter: &Meter) -> Result<(), Rejection> {
    check_places(claim, approximations.len(), meter)?;
    let mut approximations = approximations.iter().zip(1..);
    for part in &claim.parts {
        meter.work(&[claim.digits as usize / 16, claim.digits as usize / 16])?;
        let enclosures = Enclosures::new(part, claim.digits);
        let own: Vec<_> = part.roots.iter().zip(&mut approximations).collect();
        meter.map(&own, |&(root, (approximation, number))| {
            let within = |x: &Integer, centre: &Int, radius| (&centre.0 * GRAIN - x).complete().abs() + radius <= GRAIN;
            let holds = enclosures.near(approximation, meter)?.is_some_and(|balls| {
                let mut sides = balls.iter().zip(&root.centre);
                sides.all(|(x, c)| within(&x.re, &c.re, x.radius.clone()) && within(&x.im, &c.im, x.radius.clone()))
            });
            ensure!(holds, Fault::Empty { number });
            Ok(())
        })?;
    }
    Ok(())
}
