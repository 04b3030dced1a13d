//! The primes below 2^52 that the prover chooses.

use super::Field;
use crate::challenge::is_strong_probable_prime;
use crate::limits::Meter;
use crate::{Rejection, Rule};
use rug::Integer;

/// No composite below 3 * 10^18 passes the strong test to all of these bases (Jiang and Deng).
const BASES: [u64; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];

/// A verified prime below 2^52.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WordPrime(u64);

impl WordPrime {
    pub(crate) fn new(p: u64, rule: Rule, meter: &Meter) -> Result<Self, Rejection> {
        meter.work(&[10_000])?;
        ensure!((2..1 << 52).contains(&p), rule, "the modulus {p} is out of range");
        let passes = |&base: &u64| p % 2 == 1 && is_strong_probable_prime(&p.into(), base.into());
        ensure!(BASES.contains(&p) || BASES.iter().all(passes), rule, "the modulus {p} is not prime");
        Ok(WordPrime(p))
    }

    pub(crate) fn get(self) -> u64 {
        self.0
    }

    pub(crate) fn field(self) -> Field {
        Field::new(self.0)
    }

    /// Whether a row has the given length and holds residues.
    pub(crate) fn is_row(self, row: &[u64], length: usize) -> bool {
        row.len() == length && row.iter().all(|&entry| entry < self.0)
    }

    pub(crate) fn residue(self, value: &Integer) -> u64 {
        let remainder = value.to_i64().unwrap_or_else(|| Integer::from(value % self.0).to_i64_wrapping());
        remainder.rem_euclid(self.0 as i64) as u64
    }

    pub(crate) fn reduce(self, sum: u128) -> u64 {
        (if sum < u128::from(self.0) { sum } else { sum % u128::from(self.0) }) as u64
    }

    pub(crate) fn multiply(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// Adds a product of residues to a sum, which is reduced only when it nears overflow.
    #[inline]
    pub(crate) fn accumulate(self, sum: &mut u128, a: u64, b: u64) {
        *sum += u128::from(a) * u128::from(b);
        if *sum >> 127 != 0 {
            *sum %= u128::from(self.0);
        }
    }
}
