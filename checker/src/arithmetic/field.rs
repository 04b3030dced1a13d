//! A prime field and the polynomials in one variable over it.

use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;

/// Residues from the constant term up, of which the last is not zero. Zero has none.
pub type Poly = Vec<Integer>;

/// Below this length, schoolbook multiplication and division are the fastest.
pub(super) const SHORT: usize = 8;

/// The integers modulo a prime. Results lie in 0..q, and so must the coefficients of a [`Poly`].
#[derive(Clone, Debug)]
pub struct Field {
    prime: Integer,
}

impl Field {
    /// The field with this many elements.
    pub fn new(prime: impl Into<Integer>) -> Self {
        Field { prime: prime.into() }
    }

    /// The number of elements.
    pub fn prime(&self) -> &Integer {
        &self.prime
    }

    /// The steps of work in one multiplication.
    pub fn cost(&self) -> usize {
        32 + self.prime.as_limbs().len().pow(2)
    }

    /// The bytes that one element takes.
    pub fn bytes(&self) -> usize {
        48 + 16 * self.prime.as_limbs().len()
    }

    /// Whether an integer lies in 0..q.
    pub fn contains(&self, value: &Integer) -> bool {
        !value.is_negative() && *value < self.prime
    }

    /// The residue of an integer.
    pub fn reduce(&self, value: impl Into<Integer>) -> Integer {
        let value = value.into();
        if self.contains(&value) { value } else { value.rem_euc(&self.prime) }
    }

    /// The inverse, and 0 for 0.
    pub fn inverse(&self, value: &Integer) -> Integer {
        value.clone().invert(&self.prime).unwrap_or_default()
    }

    /// A power of a residue.
    pub fn power(&self, base: &Integer, exponent: usize) -> Integer {
        base.clone().pow_mod(&exponent.into(), &self.prime).expect("the exponent is not negative")
    }

    /// The polynomial with these coefficients, reduced and without leading zeros.
    pub fn polynomial(&self, coefficients: impl IntoIterator<Item = Integer>) -> Poly {
        let mut f: Poly = coefficients.into_iter().map(|c| self.reduce(c)).collect();
        f.truncate(f.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
        f
    }

    /// A linear combination of polynomials, or of vectors without their trailing zeros.
    pub fn combine<'a>(&self, terms: impl IntoIterator<Item = (&'a Integer, &'a Poly)>) -> Poly {
        let mut sum = Vec::new();
        for (scalar, f) in terms.into_iter().filter(|(scalar, _)| !scalar.is_zero()) {
            sum.resize(sum.len().max(f.len()), Integer::new());
            sum.iter_mut().zip(f).for_each(|(total, c)| *total += scalar * c);
        }
        self.polynomial(sum)
    }

    /// f - g.
    pub fn subtract(&self, f: &Poly, g: &Poly) -> Poly {
        self.combine([(Integer::ONE, f), (Integer::NEG_ONE, g)])
    }

    /// The monic multiple, and 0 for 0.
    pub fn monic(&self, f: &Poly) -> Poly {
        f.last().map_or_else(Vec::new, |lead| self.combine([(&self.inverse(lead), f)]))
    }

    /// The derivative.
    pub fn derivative(&self, f: &[Integer]) -> Poly {
        self.polynomial(f.iter().enumerate().skip(1).map(|(degree, c)| Integer::from(c * degree)))
    }

    /// The product. Long factors are multiplied as integers, with room between their coefficients (Kronecker).
    pub fn multiply(&self, f: &[Integer], g: &[Integer]) -> Poly {
        if f.len().min(g.len()) < SHORT {
            let mut product = vec![Integer::new(); (f.len() + g.len()).saturating_sub(1)];
            for (shift, a) in f.iter().enumerate() {
                product[shift..].iter_mut().zip(g).for_each(|(total, b)| *total += a * b);
            }
            return self.polynomial(product);
        }
        let room = (2 * self.prime.significant_bits() + f.len().ilog2() + 1).div_ceil(64) as usize;
        let pack = |f: &[Integer]| {
            let mut words = vec![0u64; room * f.len()];
            words.chunks_mut(room).zip(f).for_each(|(slot, c)| c.write_digits(slot, Order::Lsf));
            Integer::from_digits(&words, Order::Lsf)
        };
        let words: Vec<u64> = (pack(f) * pack(g)).to_digits(Order::Lsf);
        self.polynomial(words.chunks(room).map(|slot| Integer::from_digits(slot, Order::Lsf)))
    }

    /// The quotient and the remainder of f by a monic polynomial.
    pub fn divide(&self, mut f: Poly, monic: &[Integer]) -> (Poly, Poly) {
        let degree = monic.len() - 1;
        let mut quotient = vec![Integer::new(); f.len().saturating_sub(degree)];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = self.reduce(f.pop().unwrap_or_default());
            f[shift..].iter_mut().zip(monic).for_each(|(total, c)| *total -= &quotient[shift] * c);
        }
        (quotient, self.polynomial(f))
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, f: &Poly, g: &Poly) -> Poly {
        let (mut f, mut g) = (self.monic(f), self.monic(g));
        while !g.is_empty() {
            let remainder = self.monic(&self.divide(f, &g).1);
            (f, g) = (g, remainder);
        }
        f
    }

    /// The number of distinct roots, in the algebraic closure, of a non-zero polynomial of degree below q.
    pub fn distinct_roots(&self, f: &Poly) -> usize {
        f.len() - self.gcd(f, &self.derivative(f)).len()
    }

    /// The product of the values of f at the roots of a monic polynomial.
    pub fn resultant(&self, monic: &Poly, f: &Poly) -> Integer {
        let (mut g, mut f, mut product) = (monic.clone(), f.clone(), Integer::from(1));
        while g.len() > 1 {
            let Some(lead) = f.last() else { return Integer::new() };
            let sign = if g.len() % 2 == 0 && f.len() % 2 == 0 { -1 } else { 1 };
            product = self.reduce(product * sign * self.power(lead, g.len() - 1));
            let next = self.monic(&f);
            f = self.divide(g, &next).1;
            g = next;
        }
        product
    }

    /// The polynomial of least degree with these values at 0, 1, 2 and so on. There are at most q of them.
    pub fn interpolate(&self, mut values: Vec<Integer>) -> Poly {
        for order in 1..values.len() {
            let scale = self.inverse(&order.into());
            for node in (order..values.len()).rev() {
                values[node] = self.reduce(Integer::from(&values[node] - &values[node - 1]) * &scale);
            }
        }
        // The values are now the coefficients in Newton's basis, which Horner's rule expands in place.
        for node in (0..values.len()).rev() {
            for degree in node + 1..values.len() {
                values[degree - 1] = self.reduce(&values[degree - 1] - Integer::from(&values[degree] * node));
            }
        }
        self.polynomial(values)
    }
}
