//! The one loop that takes more primes until an answer over Q shows.

use crate::arith::{Field, Rng};
use crate::{Error, budget};

/// How many primes to take.
#[derive(Clone, Copy, Debug)]
pub struct Primes {
    /// In the first round. It should err on the low side.
    pub first: usize,
    /// Each further round adds one prime, and one more for every so many that there are. A small number suits cheap images,
    /// and a large one a cheap test.
    pub growth: usize,
    /// Each further round has a multiple of so many, to keep threads busy where one image cannot.
    pub together: usize,
    /// With more than these, the images must be wrong.
    pub most: usize,
}

impl Primes {
    /// For numbers of at least about `bits` bits, with no known bound.
    pub fn at_least(bits: u32) -> Primes {
        Primes { first: (bits / Field::BITS) as usize + 1, growth: 3, together: 2, most: 400_000 }
    }
}

/// Calls `round` with ever more primes, all distinct, until it has the answer. It is given only the new ones, and keeps
/// what it needs of their images.
pub fn lift<T>(
    primes: Primes,
    rng: &mut Rng,
    mut round: impl FnMut(&[Field], &mut Rng) -> Result<Option<T>, Error>,
) -> Result<T, Error> {
    let mut fields = Vec::new();
    let mut count = primes.first.max(1);
    while fields.len() < primes.most {
        budget::checkpoint();
        let new: Vec<Field> = (0..count).map(|_| rng.new_field(&mut fields)).collect();
        if let Some(answer) = round(&new, rng)? {
            return Ok(answer);
        }
        count = (1 + fields.len() / primes.growth).next_multiple_of(primes.together);
    }
    Err(Error::unlucky("the coefficients did not settle"))
}
