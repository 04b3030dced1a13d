//! Polynomials in one variable over a prime field.

use super::Field;
use super::field::words;
use crate::Rejection;
use rug::Integer;
use rug::integer::Order;

/// Residues in 0..q from the constant term up, of which the last is not zero. Zero has none.
pub type Poly = Vec<Integer>;

/// Below this length, schoolbook multiplication and division are the fastest.
pub(super) const SHORT: usize = 8;

/// A product of long polynomials takes as long as this many multiplications for each of its coefficients.
const KRONECKER: usize = 28;

impl Field {
    /// Like [`polynomial`](Self::polynomial), for an operation that has paid already.
    fn trimmed(&self, coefficients: impl IntoIterator<Item = Integer>) -> Poly {
        let mut f: Poly = coefficients.into_iter().map(|c| self.residue(c)).collect();
        f.truncate(f.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
        f
    }

    /// The polynomial with these coefficients of any length, reduced and without leading zeros.
    pub fn polynomial(&self, coefficients: impl IntoIterator<Item = Integer>) -> Result<Poly, Rejection> {
        let residues: Result<Poly, Rejection> = coefficients.into_iter().map(|c| self.reduce(c)).collect();
        Ok(self.trimmed(residues?))
    }

    /// A linear combination of polynomials, or of vectors without their trailing zeros.
    pub fn combine<'a>(&self, terms: impl IntoIterator<Item = (&'a Integer, &'a Poly)>) -> Result<Poly, Rejection> {
        let mut sum = Vec::new();
        for (scalar, f) in terms {
            if scalar.is_zero() || f.is_empty() {
                self.meter().work(&[2])?;
                continue;
            }
            self.pay_by(f.len(), scalar)?;
            sum.resize(sum.len().max(f.len()), Integer::new());
            sum.iter_mut().zip(f).filter(|(_, c)| !c.is_zero()).for_each(|(total, c)| *total += scalar * c);
        }
        self.pay(1, 1 + sum.len())?;
        Ok(self.trimmed(sum))
    }

    /// f + g.
    pub fn add(&self, f: &Poly, g: &Poly) -> Result<Poly, Rejection> {
        self.combine([(Integer::ONE, f), (Integer::ONE, g)])
    }

    /// f - g.
    pub fn subtract(&self, f: &Poly, g: &Poly) -> Result<Poly, Rejection> {
        self.combine([(Integer::ONE, f), (Integer::NEG_ONE, g)])
    }

    /// The monic multiple, and 0 for 0.
    pub fn monic(&self, f: &Poly) -> Result<Poly, Rejection> {
        let Some(lead) = f.last() else { return Ok(Poly::new()) };
        self.combine([(&self.inverse(lead)?, f)])
    }

    /// The derivative.
    pub fn derivative(&self, f: &[Integer]) -> Result<Poly, Rejection> {
        self.polynomial(f.iter().enumerate().skip(1).map(|(degree, c)| Integer::from(c * degree)))
    }

    /// The value at a residue.
    pub fn value(&self, f: &[Integer], at: &Integer) -> Result<Integer, Rejection> {
        self.pay(2, 1 + f.len())?;
        let mut sum = Integer::new();
        for c in f.iter().rev() {
            sum = sum * at + c;
            // At a short point the sum grows slowly, and is seldom reduced.
            if words(&sum) >= 2 * self.words() {
                sum = self.residue(sum);
            }
        }
        Ok(self.residue(sum))
    }

    /// The product. Long factors are multiplied as integers, with room between their coefficients (Kronecker).
    pub fn multiply(&self, f: &[Integer], g: &[Integer]) -> Result<Poly, Rejection> {
        let shorter = f.len().min(g.len());
        self.pay(1 + f.len() + g.len(), (shorter / 2 + 1).min(KRONECKER))?;
        if shorter < SHORT {
            let mut product = vec![Integer::new(); (f.len() + g.len()).saturating_sub(1)];
            for (shift, a) in f.iter().enumerate() {
                product[shift..].iter_mut().zip(g).for_each(|(total, b)| *total += a * b);
            }
            return Ok(self.trimmed(product));
        }
        let room = (2 * self.prime().significant_bits() + f.len().ilog2() + 1).div_ceil(64) as usize;
        self.meter().memory(&[8, room, f.len() + g.len()])?;
        let pack = |f: &[Integer]| {
            let mut words = vec![0u64; room * f.len()];
            words.chunks_mut(room).zip(f).for_each(|(slot, c)| c.write_digits(slot, Order::Lsf));
            Integer::from_digits(&words, Order::Lsf)
        };
        let words: Vec<u64> = (pack(f) * pack(g)).to_digits(Order::Lsf);
        Ok(self.trimmed(words.chunks(room).map(|slot| Integer::from_digits(slot, Order::Lsf))))
    }

    /// The quotient and the remainder of f by a monic polynomial.
    pub fn divide(&self, f: Poly, monic: &[Integer]) -> Result<(Poly, Poly), Rejection> {
        self.divide_by(f, monic, Integer::ONE)
    }

    /// The same for any divisor that is not zero, given the inverse of its leading coefficient.
    fn divide_by(&self, mut f: Poly, divisor: &[Integer], inverse: &Integer) -> Result<(Poly, Poly), Rejection> {
        let length = f.len().saturating_sub(divisor.len() - 1);
        self.pay(1 + length, divisor.len())?;
        let mut quotient = vec![Integer::new(); length];
        for shift in (0..length).rev() {
            quotient[shift] = self.residue(f.pop().unwrap_or_default() * inverse);
            f[shift..].iter_mut().zip(divisor).for_each(|(total, c)| *total -= &quotient[shift] * c);
        }
        Ok((quotient, self.trimmed(f)))
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, f: &Poly, g: &Poly) -> Result<Poly, Rejection> {
        self.pay(1, f.len() + g.len())?;
        let mut f = f.clone();
        let mut g = g.clone();
        while let Some(lead) = g.last() {
            let (_, remainder) = self.divide_by(f, &g, &self.inverse(lead)?)?;
            f = g;
            g = remainder;
        }
        self.monic(&f)
    }

    /// The number of distinct roots, in the algebraic closure, of a non-zero polynomial of degree below q.
    pub fn distinct_roots(&self, f: &Poly) -> Result<usize, Rejection> {
        Ok(f.len() - self.gcd(f, &self.derivative(f)?)?.len())
    }

    /// The product of the values of f at the roots of a monic polynomial. That is their resultant, and if g leaves the
    /// remainder r by f, then Res(g, f) = (-1)^(deg f deg g) lead(f)^(deg g - deg r) Res(f, r).
    pub fn resultant(&self, monic: &Poly, f: &Poly) -> Result<Integer, Rejection> {
        self.pay(1, monic.len() + f.len())?;
        let mut g = monic.clone();
        let mut f = f.clone();
        let mut product = Integer::from(1);
        while g.len() > 1 {
            let Some(lead) = f.last() else { return Ok(Integer::new()) };
            if g.len().is_multiple_of(2) && f.len().is_multiple_of(2) {
                product = -product;
            }
            let length = g.len();
            let (_, remainder) = self.divide_by(g, &f, &self.inverse(lead)?)?;
            for _ in remainder.len().max(1)..length {
                product = self.product(&product, lead)?;
            }
            g = f;
            f = remainder;
        }
        self.reduce(product)
    }

    /// The sum of `residues[j] / (t - first - j)`, as a numerator and its denominator.
    fn sum_of_fractions(&self, residues: &[Integer], first: usize) -> Result<[Poly; 2], Rejection> {
        if let [only] = residues {
            return Ok([self.polynomial([only.clone()])?, self.polynomial([-Integer::from(first), 1.into()])?]);
        }
        let (left, right) = residues.split_at(residues.len() / 2);
        let [f, below] = self.sum_of_fractions(left, first)?;
        let [g, above] = self.sum_of_fractions(right, first + left.len())?;
        let numerator = self.add(&self.multiply(&f, &above)?, &self.multiply(&g, &below)?)?;
        Ok([numerator, self.multiply(&below, &above)?])
    }

    /// The polynomial of least degree with these residues as its values at 0, 1, 2 and so on. There are at most q. In
    /// Lagrange's formula for the nodes 0 to N, node j has the weight (-1)^(N - j) / (j! (N - j)!).
    pub fn interpolate(&self, values: Vec<Integer>) -> Result<Poly, Rejection> {
        let Some(last) = values.len().checked_sub(1) else { return Ok(Poly::new()) };
        let factorial = (1..=last).try_fold(Integer::from(1), |product, j| self.reduce(product * j))?;
        let mut inverses = vec![self.inverse(&factorial)?; values.len()];
        for j in (1..=last).rev() {
            inverses[j - 1] = self.reduce(&inverses[j] * j)?;
        }
        let weighted = |(j, value): (usize, Integer)| {
            let sign = if (last - j).is_multiple_of(2) { 1 } else { -1 };
            self.reduce(value * &inverses[j] * &inverses[last - j] * sign)
        };
        let residues: Vec<Integer> = values.into_iter().enumerate().map(weighted).collect::<Result<_, _>>()?;
        let [numerator, _] = self.sum_of_fractions(&residues, 0)?;
        Ok(numerator)
    }
}
