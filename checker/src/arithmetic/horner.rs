//! The rings in which long polynomials are evaluated by Horner's rule.

use super::field::words;
use super::{Field, WordPrime};
use crate::Rejection;
use crate::limits::Meter;
use rug::{Assign, Integer};

/// What Horner's rule needs of a ring. A `Sum` is a value whose reduction is put off.
pub(crate) trait Horner {
    type Value: Clone;
    type Sum: Clone;
    /// Asks whether this many values may be stored. A sum counts as two.
    fn reserve(&self, values: usize) -> Result<(), Rejection>;
    fn zero(&self) -> Self::Sum;
    fn times(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value, Rejection>;
    fn set(&self, sum: &mut Self::Sum, coefficient: &Integer) -> Result<(), Rejection>;
    /// Adds `factor` times `from` to `into`, and leaves zero in `from`.
    fn carry(&self, into: &mut Self::Sum, factor: &Self::Value, from: &mut Self::Sum) -> Result<(), Rejection>;
}

impl Horner for Field {
    type Value = Integer;
    type Sum = Integer;

    fn reserve(&self, values: usize) -> Result<(), Rejection> {
        self.admit_table(1, values)
    }

    fn zero(&self) -> Integer {
        Integer::new()
    }

    fn times(&self, a: &Integer, b: &Integer) -> Result<Integer, Rejection> {
        self.product(a, b)
    }

    fn set(&self, sum: &mut Integer, coefficient: &Integer) -> Result<(), Rejection> {
        self.meter().work(&[words(coefficient)])?;
        sum.assign(coefficient);
        Ok(())
    }

    fn carry(&self, into: &mut Integer, factor: &Integer, from: &mut Integer) -> Result<(), Rejection> {
        self.pay_by(1, from)?;
        if words(from) > 4 * self.words() {
            *from %= self.prime();
        }
        *into += factor * &*from;
        from.assign(0);
        Ok(())
    }
}

/// Functions on `count` points modulo a word-size prime. Each is the list of its values, or one value if it is known to be
/// constant. So on a line that moves few variables, most of Horner's rule is done once and not at every point.
pub(crate) struct Lanes<'a> {
    pub prime: WordPrime,
    pub count: usize,
    pub meter: &'a Meter,
}

impl Lanes<'_> {
    fn pay(&self, values: usize) -> Result<(), Rejection> {
        self.meter.work(&[4, 3 + values])
    }

    /// The function of degree at most 1 on the points 0, 1, 2 and so on that has these values at 0 and 1.
    pub(crate) fn linear(&self, at_0: &Integer, at_1: &Integer) -> Result<Vec<u64>, Rejection> {
        self.pay(self.count)?;
        let prime = self.prime;
        let start = prime.residue(at_0, self.meter)?;
        let slope = prime.residue(&Integer::from(at_1 - at_0), self.meter)?;
        let count = if slope == 0 { 1 } else { self.count as u64 };
        Ok((0..count).map(|s| (start + prime.multiply(s, slope)) % prime.get()).collect())
    }
}

impl Horner for Lanes<'_> {
    type Value = Vec<u64>;
    type Sum = Vec<u128>;

    fn reserve(&self, values: usize) -> Result<(), Rejection> {
        self.meter.memory(&[values, 40 + 8 * self.count])
    }

    fn zero(&self) -> Vec<u128> {
        vec![0]
    }

    fn times(&self, a: &Vec<u64>, b: &Vec<u64>) -> Result<Vec<u64>, Rejection> {
        let count = a.len().max(b.len());
        self.pay(count)?;
        let pairs = a.iter().cycle().zip(b.iter().cycle()).take(count);
        Ok(pairs.map(|(&a, &b)| self.prime.multiply(a, b)).collect())
    }

    fn set(&self, sum: &mut Vec<u128>, coefficient: &Integer) -> Result<(), Rejection> {
        sum.clear();
        sum.push(self.prime.residue(coefficient, self.meter)?.into());
        Ok(())
    }

    fn carry(&self, into: &mut Vec<u128>, factor: &Vec<u64>, from: &mut Vec<u128>) -> Result<(), Rejection> {
        let prime = self.prime;
        let count = into.len().max(factor.len()).max(from.len());
        self.pay(count)?;
        into.resize(count, into[0]);
        let pairs = into.iter_mut().zip(factor.iter().cycle());
        if let [constant] = from[..] {
            let constant = prime.reduce(constant);
            pairs.for_each(|(into, &factor)| prime.accumulate(into, factor, constant));
        } else {
            pairs.zip(&*from).for_each(|((into, &factor), &from)| prime.accumulate(into, factor, prime.reduce(from)));
        }
        from.clear();
        from.push(0);
        Ok(())
    }
}
