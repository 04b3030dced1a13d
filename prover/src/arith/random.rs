//! Seeded random choices that are the same on every machine.

use super::Field;
use crate::Error;
use chowcert_formats::{Problem, write_canonical};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

/// A stream of random choices. Parallel work takes a [`fork`](Rng::fork) for each job, drawn in a fixed order.
#[derive(Clone, Debug)]
pub struct Rng(ChaCha8Rng);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Rng(ChaCha8Rng::seed_from_u64(seed))
    }

    /// The stream depends on the equations, so that no equations are built to fail at its primes.
    pub fn for_problem(problem: &Problem, seed: u64) -> Self {
        Rng::for_value(&(&problem.equations, seed))
    }

    /// The stream that a value's digest seeds.
    pub fn for_value(value: &impl serde::Serialize) -> Self {
        let mut hash = Sha256::new();
        write_canonical(&mut hash, value).expect("hashing cannot fail");
        Rng(ChaCha8Rng::from_seed(hash.finalize().into()))
    }

    pub fn fork(&mut self) -> Self {
        Rng(ChaCha8Rng::from_rng(&mut self.0))
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Nearly uniform in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// An integer of absolute value at most `bound`.
    pub fn signed(&mut self, bound: u64) -> i64 {
        self.below(2 * bound + 1) as i64 - bound as i64
    }

    /// A non-zero residue.
    pub fn residue(&mut self, field: Field) -> u64 {
        1 + self.below(field.p() - 1)
    }

    pub fn residues(&mut self, field: Field, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.residue(field)).collect()
    }

    /// A 50-bit prime field with roots of unity for Fourier transforms. There are about 500,000, so a long run of draws
    /// repeats one: see [`new_field`](Rng::new_field).
    pub fn field(&mut self) -> Field {
        self.field_with_roots(Field::BITS, Field::TWO_ADICITY)
    }

    /// Any 50-bit prime field. Those of [`field`](Rng::field) are no use for degree patterns: x^2 + 1 splits in them all.
    pub fn any_field(&mut self) -> Field {
        self.small_field(Field::BITS)
    }

    /// Any prime field of so many bits, from 3 to 50.
    pub fn small_field(&mut self, bits: u32) -> Field {
        self.field_with_roots(bits, 1)
    }

    fn field_with_roots(&mut self, bits: u32, two_adicity: u32) -> Field {
        let half = 1 << (bits - two_adicity - 1);
        loop {
            let p = (half + self.below(half)) << two_adicity | 1;
            if let Some(field) = Field::of_prime(p) {
                return field;
            }
        }
    }

    /// A field that is not in `used`, to which it is added.
    pub fn new_field(&mut self, used: &mut Vec<Field>) -> Field {
        loop {
            let field = self.field();
            if !used.contains(&field) {
                used.push(field);
                return field;
            }
        }
    }
}

/// Runs a job for each item in parallel, with random choices that do not depend on the schedule.
pub fn in_parallel<T: Sync, U: Send>(
    items: &[T],
    rng: &mut Rng,
    job: impl Fn(&T, &mut Rng) -> Result<U, Error> + Sync,
) -> Result<Vec<U>, Error> {
    let streams: Vec<Rng> = items.iter().map(|_| rng.fork()).collect();
    let outcomes: Vec<_> =
        items.par_iter().zip(streams).with_max_len(1).map(|(item, mut rng)| job(item, &mut rng)).collect();
    outcomes.into_iter().collect()
}
