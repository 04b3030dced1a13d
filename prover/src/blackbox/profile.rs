//! What a few values show of a polynomial's monomials: the degrees in single variables, and the gradings.

use super::BlackBox;
use super::cell;
use crate::Error;
use crate::arith::fourier::Fourier;
use crate::arith::{Field, Rng, binomial, in_parallel, matrix};
use crate::modular::Orbit;

/// Finding the gradings takes a few values for each pair of variables, which is too much past this many.
const MOST_GRADED_VARIABLES: usize = 200;

/// The degrees that the terms have in some variables: they lie among `low, low + stride, ..., high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Degrees {
    pub low: u16,
    pub high: u16,
    /// 0 if there is only one degree.
    pub stride: u16,
}

impl Degrees {
    pub fn contains(self, degree: u64) -> bool {
        let is_within = (u64::from(self.low)..=self.high.into()).contains(&degree);
        is_within && (self.stride <= 1 || (degree - u64::from(self.low)).is_multiple_of(self.stride.into()))
    }

    /// The number of degrees from the lowest to the highest.
    pub fn width(self) -> usize {
        usize::from(self.high - self.low) + 1
    }
}

/// How the gradings fix an exponent from those of earlier variables, modulo a prime.
#[derive(Clone, Debug)]
pub struct Relation {
    constant: u64,
    slopes: Vec<u64>,
}

/// Constraints that all monomials of a polynomial meet.
#[derive(Clone, Debug)]
pub struct Profile {
    field: Field,
    /// In each variable.
    pub degrees: Vec<Degrees>,
    /// A bound on the total degree.
    pub total_degree: usize,
    /// None for a *free* variable, whose exponent the earlier ones do not fix.
    relations: Vec<Option<Relation>>,
}

/// The sums of the terms at one random point, by their degree in a set of variables. There are at least `count`.
fn sums_by_degree(
    f: &dyn BlackBox,
    field: Field,
    set: &[usize],
    count: usize,
    rng: &mut Rng,
) -> Result<Vec<u64>, Error> {
    let origin = rng.residues(field, f.variables());
    let mut steps = vec![0; origin.len()];
    set.iter().for_each(|&variable| steps[variable] = 1);
    let size = count.next_power_of_two();
    let mut values = f.values(field, &Orbit { prime: field.p(), origin, steps, size }.points(0..size))?;
    Fourier::new(field, size).coefficients_reversed(&mut values);
    Ok((0..size as u64).map(|degree| values[cell(degree, size)]).collect())
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The degrees of the terms in each of some sets of variables, none above `most`. None if the polynomial is zero.
pub fn degrees_in(
    f: &dyn BlackBox,
    sets: &[Vec<usize>],
    most: usize,
    rng: &mut Rng,
) -> Result<Option<Vec<Degrees>>, Error> {
    let field = rng.field();
    let found = in_parallel(sets, rng, |set, rng| {
        let sums = sums_by_degree(f, field, set, most + 1, rng)?;
        let present: Vec<usize> = (0..sums.len()).filter(|&degree| sums[degree] != 0).collect();
        let (Some(&low), Some(&high)) = (present.first(), present.last()) else { return Ok(None) };
        if high > most {
            return Err(Error::unlucky("the values are not those of a polynomial of the expected degree"));
        }
        let stride = present.iter().fold(0, |stride, degree| gcd(stride, degree - low));
        Ok(Some(Degrees { low: low as u16, high: high as u16, stride: stride as u16 }))
    })?;
    Ok(found.into_iter().collect())
}

/// For each of n sets of variables, with the degrees that the terms can have in it: the mean degree of the terms, each
/// weighed by its value at a random point. That is one row, and there are n + 1. The means obey every linear relation that
/// the degrees of all terms obey, and no other.
pub fn mean_degrees(
    f: &dyn BlackBox,
    field: Field,
    sets: &[(Vec<usize>, Degrees)],
    rng: &mut Rng,
) -> Result<Vec<Vec<u64>>, Error> {
    let weights: Vec<Vec<u64>> = sets.iter().map(|(_, degrees)| derivative_weights(field, *degrees)).collect();
    in_parallel(&vec![(); sets.len() + 1], rng, |(), rng| {
        let origin = rng.residues(field, f.variables());
        let mut points = origin.clone();
        for ((set, _), weights) in sets.iter().zip(&weights) {
            for factor in 2..=weights.len() as u64 {
                let start = points.len();
                points.extend(&origin);
                set.iter().for_each(|&variable| points[start + variable] = field.mul(origin[variable], factor));
            }
        }
        let values = f.values(field, &points)?;
        let inverse = field.inv(values[0]);
        let mut rest = &values[1..];
        let mut means = Vec::new();
        for weights in &weights {
            let scaled = rest.split_off(..weights.len() - 1).expect("there is a value for each point");
            means.push(field.add(weights[0], field.mul(field.dot(&weights[1..], scaled), inverse)));
        }
        Ok(means)
    })
}

/// The weights by which the values at 1, 2, 3 and so on give the derivative at 1, for a polynomial with these degrees.
/// It is t^low times one of degree n, whose derivative is the sum of (-1)^(k-1) C(n,k) (g(1 + k) - g(1)) / k.
fn derivative_weights(field: Field, degrees: Degrees) -> Vec<u64> {
    let n = u64::from(degrees.high - degrees.low);
    let mut weights = vec![u64::from(degrees.low)];
    let mut signed_binomial = field.neg(1);
    for k in 1..=n {
        let inverse = field.inv(k);
        signed_binomial = field.mul(field.neg(signed_binomial), field.mul(n + 1 - k, inverse));
        let weight = field.mul(signed_binomial, inverse);
        weights[0] = field.sub(weights[0], weight);
        weights.push(field.div(weight, field.pow(1 + k, degrees.low.into())));
    }
    weights
}

/// Takes the last of some points away from the others, and returns it.
pub fn centre(field: Field, points: &mut Vec<Vec<u64>>) -> Vec<u64> {
    let base = points.pop().expect("there is a point");
    for point in points {
        point.iter_mut().zip(&base).for_each(|(x, &own)| *x = field.sub(*x, own));
    }
    base
}

/// The relations that some points share, with the earliest possible free variables.
fn relations(field: Field, mut points: Vec<Vec<u64>>) -> Vec<Option<Relation>> {
    let base = centre(field, &mut points);
    let (free, _) = matrix::echelon(field, &mut points);
    let relation = |variable: usize| {
        let mut slopes = vec![0u64; variable];
        for (row, &pivot) in points.iter().zip(&free).filter(|&(_, &pivot)| pivot < variable) {
            slopes[pivot] = row[variable];
        }
        Relation { constant: field.sub(base[variable], field.dot(&slopes, &base)), slopes }
    };
    (0..base.len()).map(|variable| (!free.contains(&variable)).then(|| relation(variable))).collect()
}

impl Profile {
    /// None if the polynomial is zero. It must have a variable.
    pub fn find(f: &dyn BlackBox, rng: &mut Rng) -> Result<Option<Profile>, Error> {
        let total_degree = f.degree();
        if total_degree > usize::from(u16::MAX) {
            return Err(Error::Limit(format!("a polynomial of degree {total_degree} cannot be expanded")));
        }
        let singles: Vec<Vec<usize>> = (0..f.variables()).map(|variable| vec![variable]).collect();
        let Some(degrees) = degrees_in(f, &singles, total_degree, rng)? else { return Ok(None) };
        let field = rng.field();
        let relations = match f.variables() {
            2..=MOST_GRADED_VARIABLES => {
                let sets: Vec<_> = singles.into_iter().zip(degrees.iter().copied()).collect();
                relations(field, mean_degrees(f, field, &sets, rng)?)
            }
            count => vec![None; count],
        };
        Ok(Some(Profile { field, degrees, total_degree, relations }))
    }

    pub fn is_free(&self, variable: usize) -> bool {
        self.relations[variable].is_none()
    }

    /// The exponent of a variable that is not free, from those before it. It is very large if no monomial begins so.
    #[inline]
    pub fn fixed_exponent(&self, variable: usize, earlier: &[u16]) -> Option<u64> {
        let Relation { constant, slopes } = self.relations[variable].as_ref()?;
        let products = slopes.iter().zip(earlier).map(|(&slope, &exponent)| u128::from(slope) * u128::from(exponent));
        Some(self.field.reduce(products.sum::<u128>() + u128::from(*constant)))
    }

    /// A crude upper bound on the number of terms.
    pub fn most_terms(&self) -> f64 {
        let free = || (0..self.degrees.len()).filter(|&variable| self.is_free(variable));
        let in_a_box: f64 = free().map(|variable| self.degrees[variable].width() as f64).product();
        in_a_box.min(binomial(self.total_degree + free().count(), free().count()))
    }

    /// The highest power of two that divides all differences of exponents.
    pub fn even_stride(&self) -> usize {
        let stride = self.degrees.iter().fold(0, |stride, degrees| gcd(stride, degrees.stride.into()));
        if stride == 0 { 1 } else { 1 << stride.trailing_zeros() }
    }
}
