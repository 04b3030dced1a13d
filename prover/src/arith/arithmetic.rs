//! Field operations that are either carried out or recorded, so that an algorithm on them is written once.

use super::Field;
use super::dot::dot;
use super::matrix::Lu;
use rug::Integer;

/// A division by zero: a matrix is singular, or a point or a prime is not generic for a tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ZeroPivot;

pub trait Arithmetic: Sized {
    type Value: Copy + PartialEq;
    /// A sum of products that is not yet reduced.
    type Sum: Clone + Default;
    const ZERO: Self::Value;
    const ONE: Self::Value;

    fn integer(&mut self, value: &Integer) -> Self::Value;
    fn accumulate(sum: &mut Self::Sum, a: Self::Value, b: Self::Value);
    fn settle(&mut self, sum: Self::Sum) -> Self::Value;
    fn product(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn negated(&mut self, a: Self::Value) -> Self::Value;
    fn inverse(&mut self, a: Self::Value) -> Option<Self::Value>;
    /// A value less a sum of products.
    fn less(&mut self, value: Self::Value, pairs: impl IntoIterator<Item = (Self::Value, Self::Value)>) -> Self::Value;

    /// A value less the dot product of two lists, as far as both reach.
    fn less_dot(&mut self, value: Self::Value, a: &[Self::Value], b: &[Self::Value]) -> Self::Value {
        self.less(value, a.iter().copied().zip(b.iter().copied()))
    }

    fn sum_of_products(&mut self, pairs: impl IntoIterator<Item = (Self::Value, Self::Value)>) -> Self::Value {
        let mut sum = Self::Sum::default();
        pairs.into_iter().for_each(|(a, b)| Self::accumulate(&mut sum, a, b));
        self.settle(sum)
    }

    fn power(&mut self, base: Self::Value, exponent: u32) -> Self::Value {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            let square = self.product(power, power);
            if exponent >> bit & 1 == 1 { self.product(square, base) } else { square }
        })
    }

    /// The product of the values of `f` at the roots of a monic polynomial. Both begin with their constant terms.
    fn resultant(&mut self, mut monic: Vec<Self::Value>, mut f: Vec<Self::Value>) -> Self::Value {
        let mut product = Self::ONE;
        while monic.len() > 1 {
            crate::budget::checkpoint();
            let Some(degree) = f.iter().rposition(|&c| c != Self::ZERO) else { return Self::ZERO };
            let power = self.power(f[degree], monic.len() as u32 - 1);
            let signed = if degree * (monic.len() - 1) % 2 == 1 { self.negated(power) } else { power };
            product = self.product(product, signed);
            if degree == 0 {
                break;
            }
            let inverse = self.inverse(f[degree]).expect("it is not zero");
            let divisor: Vec<_> = f[..degree].iter().map(|&c| self.product(c, inverse)).chain([Self::ONE]).collect();
            // From the top down, each coefficient becomes one of the quotient, and then one of the remainder.
            for k in (0..monic.len()).rev() {
                let later = degree.max(k + 1)..monic.len().min(k + degree + 1);
                monic[k] = self.less(monic[k], later.map(|j| (monic[j], divisor[k + degree - j])));
            }
            monic.truncate(degree);
            f = std::mem::replace(&mut monic, divisor);
        }
        product
    }

    fn determinant(&mut self, rows: Vec<Vec<Self::Value>>) -> Self::Value {
        Lu::new(self, &rows).map_or(Self::ZERO, |lu| lu.determinant(self))
    }
}

impl Arithmetic for Field {
    type Value = u64;
    type Sum = u128;
    const ZERO: u64 = 0;
    const ONE: u64 = 1;

    fn integer(&mut self, value: &Integer) -> u64 {
        self.of_integer(value)
    }

    #[inline]
    fn accumulate(sum: &mut u128, a: u64, b: u64) {
        *sum = sum.wrapping_add(u128::from(a).wrapping_mul(u128::from(b)));
    }

    #[inline]
    fn settle(&mut self, sum: u128) -> u64 {
        self.reduce(sum)
    }

    #[inline]
    fn product(&mut self, a: u64, b: u64) -> u64 {
        self.mul(a, b)
    }

    #[inline]
    fn negated(&mut self, a: u64) -> u64 {
        self.neg(a)
    }

    fn inverse(&mut self, a: u64) -> Option<u64> {
        (a != 0).then(|| self.inv(a))
    }

    #[inline]
    fn less(&mut self, value: u64, pairs: impl IntoIterator<Item = (u64, u64)>) -> u64 {
        let sum = self.sum_of_products(pairs);
        self.sub(value, sum)
    }

    #[inline]
    fn less_dot(&mut self, value: u64, a: &[u64], b: &[u64]) -> u64 {
        self.sub(value, dot(*self, a, b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Rng, univariate};

    #[test]
    fn a_resultant_is_the_product_of_the_values_at_the_roots() {
        let mut rng = Rng::new(1);
        // In a small field, remainders often lose several degrees, and values are often 0.
        let mut field = Field::new(7);
        for (roots, length) in (0..6).flat_map(|roots| (0..8).map(move |length| (roots, length))).cycle().take(400) {
            let roots: Vec<u64> = (0..roots).map(|_| rng.below(7)).collect();
            let f: Vec<u64> = (0..length).map(|_| rng.below(7)).collect();
            let monic =
                roots.iter().fold(vec![1], |monic, &root| univariate::mul(field, &monic, &[field.neg(root), 1]));
            let wanted =
                roots.iter().fold(1, |product, &root| field.mul(product, univariate::evaluate(field, &f, root)));
            assert_eq!(field.resultant(monic, f), wanted);
        }
    }
}
