//! Primes below 2^52, whose residues are machine words.

use super::Field;
use super::field::words;
use crate::limits::Meter;
use crate::{Rejection, Rule};
use rug::Integer;

/// No composite below 3 * 10^18 passes the strong test to all of these bases (Jiang and Deng).
const BASES: [u64; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];

faults! {
    /// Why a modulus is refused, under the rule that uses it.
    pub enum Fault {
        *rule => {
            OutOfRange { rule: Rule, p: u64 }: "the modulus {p} is out of range",
            Composite { rule: Rule, p: u64 }: "the modulus {p} is not prime",
        }
    }
}

/// Whether the odd number n passes the strong test to this base. A composite does so for under a quarter of the bases.
pub(crate) fn is_strong_probable_prime(n: &Integer, base: Integer) -> bool {
    let minus_one = Integer::from(n - 1);
    let twos = minus_one.find_one(0).unwrap_or(0);
    let Ok(power) = base.pow_mod(&Integer::from(&minus_one >> twos), n) else { return false };
    let squares = |first| std::iter::successors(Some(first), |x: &Integer| Some(x.clone().square() % n));
    power == 1 || squares(power).take(twos as usize).any(|x| x == minus_one)
}

/// A verified prime below 2^52. The operations that take no meter are single steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WordPrime {
    p: u64,
    /// The whole part of log2(p).
    shift: u32,
    /// Just below 2^(64 + shift) / p.
    reciprocal: u64,
}

impl WordPrime {
    pub(crate) fn new(p: u64, rule: Rule, meter: &Meter) -> Result<Self, Rejection> {
        meter.work(&[10_000])?;
        ensure!((2..1 << 52).contains(&p), Fault::OutOfRange { rule, p });
        let passes = |&base: &u64| p % 2 == 1 && is_strong_probable_prime(&p.into(), base.into());
        ensure!(BASES.contains(&p) || BASES.iter().all(passes), Fault::Composite { rule, p });
        let shift = p.ilog2();
        let reciprocal = (((1u128 << (64 + shift)) - 1) / u128::from(p)) as u64;
        Ok(WordPrime { p, shift, reciprocal })
    }

    pub(crate) fn get(self) -> u64 {
        self.p
    }

    pub(crate) fn field(self, meter: &Meter) -> Field {
        Field::new(self.p, meter)
    }

    /// Whether a row has the given length and holds residues.
    pub(crate) fn is_row(self, row: &[u64], length: usize) -> bool {
        row.len() == length && row.iter().all(|&entry| entry < self.p)
    }

    /// The residue of an integer of any length.
    #[inline]
    pub(crate) fn residue(self, value: &Integer, meter: &Meter) -> Result<u64, Rejection> {
        meter.work(&[4, 1 + words(value)])?;
        let mut remainder = 0u128;
        for limb in value.as_limbs().iter().rev() {
            remainder = (remainder << (8 * size_of_val(limb)) | u128::from(*limb)) % u128::from(self.p);
        }
        let remainder = remainder as u64;
        Ok(if value.is_negative() && remainder > 0 { self.p - remainder } else { remainder })
    }

    /// A power of a residue.
    pub(crate) fn power(self, base: u64, exponent: u64, meter: &Meter) -> Result<u64, Rejection> {
        let Some(top) = exponent.checked_ilog2() else { return Ok(1) };
        meter.work(&[8, 1 + top as usize])?;
        Ok((0..top).rev().fold(base, |power, bit| {
            let square = self.multiply(power, power);
            if exponent >> bit & 1 == 1 { self.multiply(square, base) } else { square }
        }))
    }

    /// The residue of a sum. For all but the longest, a product gives a quotient that is at most 2 too small (Barrett).
    #[inline]
    pub(crate) fn reduce(self, sum: u128) -> u64 {
        let high = sum >> (self.shift & 63);
        if high >> 63 != 0 {
            return (sum % u128::from(self.p)) as u64;
        }
        let quotient = ((u128::from(high as u64) * u128::from(self.reciprocal)) >> 64) as u64;
        let lowered = |rest: u64| rest.min(rest.wrapping_sub(self.p));
        lowered(lowered((sum as u64).wrapping_sub(quotient.wrapping_mul(self.p))))
    }

    #[inline]
    pub(crate) fn multiply(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// Adds a product of residues to a sum, which is reduced only when it nears overflow.
    #[inline]
    pub(crate) fn accumulate(self, sum: &mut u128, a: u64, b: u64) {
        *sum += u128::from(a) * u128::from(b);
        if *sum >> 127 != 0 {
            *sum %= u128::from(self.p);
        }
    }
}
