//! Prime fields of at most 50 bits.

use rug::{Integer, Rational};

/// The integers modulo an odd prime below 2^50. Elements are plain residues in `0..p`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field {
    p: u64,
    reciprocal: f64,
    /// 2^64 modulo p.
    word: u64,
    /// 2^64 over p, rounded down.
    words: u64,
}

impl Field {
    /// The bit length of the primes that [`Rng::field`](super::Rng::field) draws.
    pub const BITS: u32 = 50;
    /// Those primes are 1 modulo 2 to this power.
    pub const TWO_ADICITY: u32 = 26;

    pub fn new(p: u64) -> Self {
        assert!(p > 2 && p < 1 << Self::BITS, "the modulus must be an odd prime of at most 50 bits");
        Field { p, reciprocal: 1.0 / p as f64, word: ((1u128 << 64) % u128::from(p)) as u64, words: u64::MAX / p }
    }

    /// The field of an odd number from 3 to 2^50, if that is prime. Below 2^61, no composite number passes the strong
    /// test to the first nine primes.
    pub fn of_prime(p: u64) -> Option<Self> {
        const BASES: [u64; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];
        if BASES.iter().any(|&base| p.is_multiple_of(base)) {
            return BASES.contains(&p).then(|| Field::new(p));
        }
        let field = Field::new(p);
        let twos = (p - 1).trailing_zeros();
        let passes = |&base: &u64| {
            let first = field.pow(base, (p - 1) >> twos);
            let mut squares = std::iter::successors(Some(first), |&x| Some(field.mul(x, x))).take(twos as usize);
            first == 1 || squares.any(|x| x == p - 1)
        };
        BASES.iter().all(passes).then_some(field)
    }

    #[inline]
    pub fn p(self) -> u64 {
        self.p
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.p))
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The quotient is below 2^50, so a double estimates it to within 1.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        let quotient = (a as i64 as f64 * b as i64 as f64 * self.reciprocal) as i64 as u64;
        let rest = a.wrapping_mul(b).wrapping_sub(quotient.wrapping_mul(self.p));
        let rest = rest.min(rest.wrapping_add(self.p));
        rest.min(rest.wrapping_sub(self.p))
    }

    /// Reduces a sum of products.
    #[inline]
    pub fn reduce(self, wide: u128) -> u64 {
        self.add(self.mul(self.of_word((wide >> 64) as u64), self.word), self.of_word(wide as u64))
    }

    /// The sum of the products of pairs, of which there must be fewer than 2^28.
    #[inline]
    pub fn dot<'a>(self, a: impl IntoIterator<Item = &'a u64>, b: impl IntoIterator<Item = &'a u64>) -> u64 {
        self.reduce(a.into_iter().zip(b).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum())
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// `1, base, ..., base^(count - 1)`.
    pub fn powers(self, base: u64, count: usize) -> Vec<u64> {
        std::iter::successors(Some(1), |&power| Some(self.mul(power, base))).take(count).collect()
    }

    /// The inverse, or 0 for 0.
    pub fn inv(self, a: u64) -> u64 {
        let (mut r, mut next_r, mut s, mut next_s) = (self.p, a, 0i64, 1i64);
        while next_r != 0 {
            let quotient = r / next_r;
            (r, next_r) = (next_r, r - quotient * next_r);
            (s, next_s) = (next_s, s - quotient as i64 * next_s);
        }
        self.of_i64(s)
    }

    pub fn div(self, a: u64, b: u64) -> u64 {
        self.mul(a, self.inv(b))
    }

    /// Inverts non-zero residues, at the price of one inverse.
    pub fn invert_all(self, values: &mut [u64]) {
        let mut before = Vec::with_capacity(values.len());
        let mut product = 1;
        for &value in values.iter() {
            before.push(product);
            product = self.mul(product, value);
        }
        let mut inverse = self.inv(product);
        for (value, before) in values.iter_mut().zip(before).rev() {
            (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
        }
    }

    #[inline]
    pub fn of_word(self, value: u64) -> u64 {
        let quotient = ((u128::from(value) * u128::from(self.words)) >> 64) as u64;
        self.add(value - quotient * self.p, 0)
    }

    #[inline]
    pub fn of_i64(self, value: i64) -> u64 {
        let magnitude = self.of_word(value.unsigned_abs());
        if value < 0 { self.neg(magnitude) } else { magnitude }
    }

    pub fn of_integer(self, value: &Integer) -> u64 {
        let magnitude = match value.as_limbs() {
            long if long.len() > 8 => Integer::from(value % self.p).abs().to_u64_wrapping(),
            short => short.iter().rev().fold(0, |high, &limb| self.add(self.mul(high, self.word), self.of_word(limb))),
        };
        if value.is_negative() { self.neg(magnitude) } else { magnitude }
    }

    /// None if p divides the denominator.
    pub fn of_rational(self, value: &Rational) -> Option<u64> {
        let (numerator, denominator) = (self.of_integer(value.numer()), self.of_integer(value.denom()));
        (denominator != 0).then(|| if denominator == 1 { numerator } else { self.div(numerator, denominator) })
    }

    /// A primitive root of unity whose order is the given power of two, which must divide p - 1.
    pub fn root_of_unity(self, order: u64) -> u64 {
        assert!(order.is_power_of_two() && (self.p - 1).is_multiple_of(order));
        let non_square =
            (2..self.p).find(|&a| self.pow(a, self.p / 2) != 1).expect("half of all residues are non-squares");
        self.pow(non_square, (self.p - 1) / order)
    }
}

#[cfg(test)]
mod tests {
    use crate::arith::Rng;
    use rug::Integer;

    #[test]
    fn primes_are_told_from_strong_pseudoprimes() {
        let pseudoprimes = [3_215_031_751, 2_152_302_898_747, 3_474_749_660_383, 341_550_071_728_321];
        for n in (3..3000).chain((1 << 49) + 1..(1 << 49) + 3000).filter(|n| n % 2 == 1).chain(pseudoprimes) {
            let is_prime = Integer::from(n).is_probably_prime(30) != rug::integer::IsPrime::No;
            assert_eq!(super::Field::of_prime(n).is_some(), is_prime, "{n}");
        }
    }

    #[test]
    fn agrees_with_wide_arithmetic() {
        let mut rng = Rng::new(1);
        for _ in 0..20 {
            let field = rng.field();
            let p = field.p();
            for a in rng.residues(field, 40).into_iter().chain([1, p - 1]) {
                for b in [0, 1, p - 1, field.inv(a), rng.residue(field)] {
                    assert_eq!(u128::from(field.mul(a, b)), u128::from(a) * u128::from(b) % u128::from(p));
                }
                assert_eq!(field.mul(a, field.inv(a)), 1);
                assert_eq!(field.of_integer(&(Integer::from(a) - (Integer::from(p) << 200))), a);
            }
            assert_eq!(field.pow(field.root_of_unity(1024), 512), p - 1);
        }
    }
}
