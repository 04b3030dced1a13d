//! Packed polynomials. One pass over the terms tests that they are well formed and evaluates them, chunk by chunk.

use crate::arithmetic::Horner;
use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::Packed;
use chowcert_formats::packed::{Chunk, PackedTerm, Power};
use rug::Integer;
use std::cmp::Reverse;

/// The sums of so many chunks are held at once.
const CHUNKS_AT_ONCE: usize = 64;

faults! {
    /// Why a packed polynomial is not well formed.
    pub enum Fault {
        Rule::Claim => {
            EmptyChunk: "a chunk has no terms",
            ZeroCoefficient: "a polynomial has a zero coefficient",
            Monomial: "a term has an invalid power",
            Order: "a polynomial's terms are out of order",
            Degree { highest: usize }: "a term's degree is above {highest}",
        }
    }
}

/// What a pass finds out about a well-formed polynomial.
#[derive(Clone, Debug, Default)]
pub(crate) struct Measure {
    pub degree: usize,
    /// The bit length of the largest coefficient.
    pub height: u32,
    /// The greatest common divisor of the coefficients, with the sign of the first.
    pub content: Integer,
    first: Vec<Power>,
    last: Option<Vec<Power>>,
}

/// Whether one monomial is lexicographically greater than another.
fn precedes(first: &[Power], second: &[Power]) -> bool {
    let key = |&(variable, exponent): &Power| (Reverse(variable), exponent);
    first.iter().map(key).gt(second.iter().map(key))
}

impl Measure {
    fn take_content(&mut self, other: &Integer, meter: &Meter) -> Result<(), Rejection> {
        if self.content.is_zero() {
            self.content.clone_from(other);
        } else if *self.content.as_abs() != 1 {
            meter.work(&[8, self.content.as_limbs().len(), other.as_limbs().len()])?;
            self.content = Integer::from(self.content.gcd_ref(other)) * self.content.cmp0() as i32;
        }
        Ok(())
    }

    fn take_term(&mut self, term: PackedTerm<'_>, bounds: Bounds, meter: &Meter) -> Result<(), Rejection> {
        let PackedTerm { coefficient, powers, shared } = term;
        ensure!(!coefficient.is_zero(), Fault::ZeroCoefficient);
        let fits = powers.last().is_none_or(|&(variable, _)| (variable as usize) < bounds.variables);
        let rises = powers.is_sorted_by(|a, b| a.0 < b.0);
        ensure!(fits && rises && powers.iter().all(|power| power.1 > 0), Fault::Monomial);
        let degree: u64 = powers.iter().map(|power| u64::from(power.1)).sum();
        ensure!(degree <= bounds.degree as u64, Fault::Degree { highest: bounds.degree });
        match &mut self.last {
            Some(last) => {
                ensure!(precedes(&last[shared..], &powers[shared..]), Fault::Order);
                last.truncate(shared);
                last.extend(&powers[shared..]);
            }
            None => {
                self.first = powers.to_vec();
                self.last = Some(powers.to_vec());
            }
        }
        self.degree = self.degree.max(degree as usize);
        self.height = self.height.max(coefficient.significant_bits());
        self.take_content(coefficient, meter)
    }

    fn append(&mut self, next: Measure, meter: &Meter) -> Result<(), Rejection> {
        ensure!(next.last.is_some(), Fault::EmptyChunk);
        ensure!(self.last.as_ref().is_none_or(|last| precedes(last, &next.first)), Fault::Order);
        self.last = next.last;
        self.degree = self.degree.max(next.degree);
        self.height = self.height.max(next.height);
        self.take_content(&next.content, meter)
    }
}

/// What a polynomial may not exceed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub variables: usize,
    pub degree: usize,
}

/// A point, with the powers of its coordinates.
pub(crate) struct Point<'a, R: Horner> {
    ring: &'a R,
    one: R::Value,
    powers: Vec<Vec<R::Value>>,
}

impl<'a, R: Horner> Point<'a, R> {
    /// A point at which polynomials of at most this degree can be evaluated.
    pub(crate) fn new(ring: &'a R, one: R::Value, coordinates: &[R::Value], degree: usize) -> Result<Self, Rejection> {
        ring.reserve((coordinates.len() + 2 * CHUNKS_AT_ONCE).saturating_mul(degree + 2))?;
        let mut powers = vec![vec![one.clone()]; coordinates.len()];
        for (powers, coordinate) in powers.iter_mut().zip(coordinates) {
            for exponent in 0..degree {
                powers.push(ring.times(&powers[exponent], coordinate)?);
            }
        }
        Ok(Point { ring, one, powers })
    }

    /// `sums[j]` collects what will be multiplied by the first j powers of a monomial. Multiplies by all but the first
    /// `kept` of them.
    fn fold(&self, sums: &mut [R::Sum], monomial: &[Power], kept: usize) -> Result<(), Rejection> {
        for (depth, &(variable, exponent)) in monomial.iter().enumerate().skip(kept).rev() {
            let (into, from) = sums.split_at_mut(depth + 1);
            self.ring.carry(&mut into[depth], &self.powers[variable as usize][exponent as usize], &mut from[0])?;
        }
        Ok(())
    }

    /// Adds a term, once the sums are folded to the powers that it shares with the one before.
    fn add(&self, sums: &mut [R::Sum], term: PackedTerm<'_>) -> Result<(), Rejection> {
        let depth = term.powers.len();
        if term.shared < depth {
            return self.ring.set(&mut sums[depth], term.coefficient);
        }
        let (into, spare) = sums.split_at_mut(depth + 1);
        self.ring.set(&mut spare[0], term.coefficient)?;
        self.ring.carry(&mut into[depth], &self.one, &mut spare[0])
    }
}

fn scan_chunk<R: Horner>(
    chunk: &Chunk,
    bounds: Bounds,
    points: &[Point<'_, R>],
    meter: &Meter,
) -> Result<(Measure, Vec<R::Sum>), Rejection> {
    let depth = bounds.variables.min(bounds.degree);
    meter.memory(&[8, chunk.length()])?;
    meter.work(&[8, chunk.length() + (chunk.terms() + 1) * (4 + depth / 4)])?;
    let mut sums: Vec<Vec<R::Sum>> = points.iter().map(|point| vec![point.ring.zero(); depth + 2]).collect();
    let mut measure = Measure::default();
    let mut reader = chunk.read()?;
    while let Some(term) = reader.next_term()? {
        for (point, sums) in points.iter().zip(&mut sums) {
            point.fold(sums, measure.last.as_deref().unwrap_or(&[]), term.shared)?;
        }
        measure.take_term(term, bounds, meter)?;
        for (point, sums) in points.iter().zip(&mut sums) {
            point.add(sums, term)?;
        }
    }
    for (point, sums) in points.iter().zip(&mut sums) {
        point.fold(sums, measure.last.as_deref().unwrap_or(&[]), 0)?;
    }
    Ok((measure, sums.into_iter().map(|mut sums| sums.swap_remove(0)).collect()))
}

/// Tests that a polynomial is in canonical form and within the bounds, which the points must have too. Returns its
/// measure, and its value at each point.
pub(crate) fn scan<R>(
    f: &Packed,
    bounds: Bounds,
    points: &[Point<'_, R>],
    meter: &Meter,
) -> Result<(Measure, Vec<R::Sum>), Rejection>
where
    R: Horner<Value: Sync, Sum: Send + Sync> + Sync,
{
    let mut measure = Measure::default();
    let mut totals: Vec<R::Sum> = points.iter().map(|point| point.ring.zero()).collect();
    for chunks in f.chunks.chunks(CHUNKS_AT_ONCE) {
        for (own, sums) in meter.map(chunks, |chunk| scan_chunk(chunk, bounds, points, meter))? {
            measure.append(own, meter)?;
            for ((point, total), mut sum) in points.iter().zip(&mut totals).zip(sums) {
                point.ring.carry(total, &point.one, &mut sum)?;
            }
        }
    }
    Ok((measure, totals))
}
