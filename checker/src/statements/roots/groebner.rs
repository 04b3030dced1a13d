//! Buchberger's algorithm modulo the drawn prime q, in affine space.
//!
//! **Lemma Z4.** If the basis has sugar degree at most d, then its leading monomials and its normal forms are those over
//! Q, unless one of two minors of the Macaulay matrices in degrees d and 3d vanishes at the draw.

use crate::Rejection;
use crate::arithmetic::Field;
use crate::challenge::Challenge;
use crate::limits::Meter;
use rug::Integer;
use std::collections::BTreeMap;

/// Minus the degree, and then the exponents from the last variable to the first. The greater monomial in the graded
/// reverse lexicographic order is the smaller vector, and products are sums.
pub(super) type Monomial = Vec<i64>;

/// A polynomial, leading term first. Its coefficients need not be reduced.
pub(super) type Sum = BTreeMap<Monomial, Integer>;

pub(super) fn monomial(exponents: impl DoubleEndedIterator<Item = i64>) -> Monomial {
    let mut monomial: Monomial = std::iter::once(0).chain(exponents.rev()).collect();
    monomial[0] = -monomial.iter().sum::<i64>();
    monomial
}

pub(super) fn degree(monomial: &Monomial) -> u64 {
    monomial[0].unsigned_abs()
}

pub(super) fn product(a: &Monomial, b: &Monomial) -> Monomial {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

pub(super) fn divides(a: &Monomial, b: &Monomial) -> bool {
    a[1..].iter().zip(&b[1..]).all(|(a, b)| a <= b)
}

/// A monic member of the ideal.
struct Entry {
    lead: Monomial,
    tail: Vec<(Monomial, Integer)>,
    /// It is a sum of multiples of the generators whose degrees exceed its own by at most this.
    excess: u64,
}

/// A polynomial on its way to its remainder.
#[derive(Default)]
struct Dividend {
    terms: Sum,
    sugar: u64,
}

pub(super) struct Basis<'a> {
    field: &'a Field,
    meter: &'a Meter,
    entries: Vec<Entry>,
    /// The S-pairs that are not yet known to reduce to zero, by the degree of their least common multiple.
    pairs: BTreeMap<u64, Vec<(Monomial, [usize; 2])>>,
    stored: usize,
    /// The largest sugar degree of an entry.
    pub sugar: u64,
}

impl<'a> Basis<'a> {
    pub fn new(field: &'a Field, meter: &'a Meter) -> Self {
        Basis { field, meter, entries: Vec::new(), pairs: BTreeMap::new(), stored: 0, sugar: 0 }
    }

    /// Adds generators, and completes the basis. Each call needs a label of its own.
    pub fn extend(&mut self, generators: Vec<Sum>, challenge: &Challenge, label: &str) -> Result<(), Rejection> {
        for terms in generators {
            let sugar = terms.keys().next().map_or(0, degree);
            self.sugar = self.sugar.max(sugar);
            self.insert(Dividend { terms, sugar })?;
        }
        // Division is linear, so one drawn combination tells whether all the lowest pairs reduce to zero.
        let mut round = 0;
        while let Some((lowest, pairs)) = self.pairs.pop_first() {
            round += 1;
            self.meter.work(&[pairs.len(), 32, self.field.cost()])?;
            let mut sum = Dividend::default();
            for ((lcm, [i, j]), scalar) in pairs.iter().zip(challenge.residues(label, &[round], pairs.len())) {
                self.subtract(&mut sum, &scalar, lcm, &self.entries[*i])?;
                self.subtract(&mut sum, &-scalar, lcm, &self.entries[*j])?;
            }
            if self.insert(sum)? {
                self.pairs.entry(lowest).or_default().extend(pairs);
            }
        }
        Ok(())
    }

    /// The minimal generators of the ideal of leading monomials.
    pub fn leads(&self) -> Vec<&Monomial> {
        let is_minimal = |&index: &usize| {
            !self.entries[index + 1..].iter().any(|later| divides(&later.lead, &self.entries[index].lead))
        };
        (0..self.entries.len()).filter(is_minimal).map(|index| &self.entries[index].lead).collect()
    }

    /// The normal form, with its coefficients reduced.
    pub fn reduce(&self, terms: Sum) -> Result<Vec<(Monomial, Integer)>, Rejection> {
        self.divide(&mut Dividend { terms, sugar: 0 })
    }

    /// Subtracts the tail of the multiple of an entry that begins with `scalar` times `head`.
    fn subtract(&self, from: &mut Dividend, scalar: &Integer, head: &Monomial, entry: &Entry) -> Result<(), Rejection> {
        self.meter.work(&[1 + entry.tail.len(), self.field.cost() + 16 * head.len()])?;
        self.meter.memory(&[self.stored + from.terms.len(), self.field.bytes() + 8 * head.len()])?;
        from.sugar = from.sugar.max(degree(head) + entry.excess);
        let mut shifted = head.clone();
        for (monomial, coefficient) in &entry.tail {
            (0..head.len()).for_each(|i| shifted[i] = monomial[i] + head[i] - entry.lead[i]);
            match from.terms.get_mut(&shifted) {
                Some(sum) => *sum -= scalar * coefficient,
                None => _ = from.terms.insert(shifted.clone(), -Integer::from(scalar * coefficient)),
            }
        }
        Ok(())
    }

    fn divide(&self, dividend: &mut Dividend) -> Result<Vec<(Monomial, Integer)>, Rejection> {
        let mut remainder = Vec::new();
        while let Some((head, coefficient)) = dividend.terms.pop_first() {
            self.meter.work(&[self.entries.len() + 16 + coefficient.as_limbs().len(), head.len() + 4])?;
            let coefficient = self.field.reduce(coefficient);
            match self.entries.iter().rfind(|entry| divides(&entry.lead, &head)) {
                _ if coefficient.is_zero() => {}
                Some(entry) => self.subtract(dividend, &coefficient, &head, entry)?,
                None => remainder.push((head, coefficient)),
            }
        }
        Ok(remainder)
    }

    /// Makes the remainder an entry, unless it is zero. Returns whether it did.
    fn insert(&mut self, mut dividend: Dividend) -> Result<bool, Rejection> {
        let mut remainder = self.divide(&mut dividend)?.into_iter();
        let Some((lead, coefficient)) = remainder.next() else { return Ok(false) };
        // The pairs whose least common multiples are minimal generate all syzygies of the leading monomials (Schreyer),
        // and a pair of coprime monomials reduces to zero.
        let lcm = |entry: &Entry| monomial(entry.lead[1..].iter().zip(&lead[1..]).rev().map(|(a, b)| *a.max(b)));
        let mut candidates: Vec<(Monomial, usize)> = self.entries.iter().map(lcm).zip(0..).collect();
        candidates.sort_unstable();
        let mut minimal: Vec<Monomial> = Vec::new();
        for (lcm, earlier) in candidates.into_iter().rev() {
            self.meter.work(&[minimal.len() + 64, lcm.len()])?;
            if minimal.iter().any(|other| divides(other, &lcm)) {
                continue;
            }
            if lcm != product(&self.entries[earlier].lead, &lead) {
                self.meter.degree(degree(&lcm))?;
                self.pairs.entry(degree(&lcm)).or_default().push((lcm.clone(), [earlier, self.entries.len()]));
            }
            minimal.push(lcm);
        }
        let inverse = self.field.inverse(&coefficient);
        let tail: Vec<_> = remainder.map(|(monomial, c)| (monomial, self.field.reduce(c * &inverse))).collect();
        self.stored += 1 + tail.len() + minimal.len();
        self.meter.memory(&[self.stored, self.field.bytes() + 8 * lead.len()])?;
        self.sugar = self.sugar.max(dividend.sugar);
        self.entries.push(Entry { excess: dividend.sugar - degree(&lead), lead, tail });
        Ok(true)
    }
}
