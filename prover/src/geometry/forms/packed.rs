//! Polynomials in the entries of a small matrix, with packed monomials and coefficients modulo a few primes.

use crate::arith::Field;

/// The number of primes that are straightened together.
pub const PRIMES: usize = 4;

/// A coefficient modulo each of the primes. Sums are reduced late: a reduced residue is below 2^49 in absolute value and
/// has a random sign, which leaves room for far more terms than any sum has.
pub type Residues = [i64; PRIMES];

pub const ZERO: Residues = [0; PRIMES];

#[inline]
pub fn negated(a: Residues) -> Residues {
    a.map(i64::wrapping_neg)
}

#[inline]
pub fn added(a: Residues, b: Residues) -> Residues {
    std::array::from_fn(|i| a[i].wrapping_add(b[i]))
}

/// Arithmetic modulo up to [`PRIMES`] primes at once. Spare places hold 0.
pub struct Ring {
    /// Each prime and its reciprocal.
    primes: Vec<(i64, f64)>,
    binomials: Vec<Vec<Residues>>,
}

/// The nearest integer to a double below 2^51.
#[inline]
fn nearest(x: f64) -> i64 {
    const ROUNDER: f64 = (3u64 << 51) as f64;
    (x + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

impl Ring {
    /// With the binomial coefficients of up to `degree` things.
    pub fn new(fields: &[Field], degree: u8) -> Self {
        let primes = fields.iter().map(|field| (field.p() as i64, 1.0 / field.p() as f64)).collect();
        let one: Residues = std::array::from_fn(|i| i64::from(i < fields.len()));
        let mut ring = Ring { primes, binomials: vec![vec![one]] };
        for above in 0..usize::from(degree) {
            let add = |pair: &[Residues]| ring.reduced(std::array::from_fn(|i| pair[0][i] + pair[1][i]));
            let inner = ring.binomials[above].windows(2).map(add);
            ring.binomials.push([one].into_iter().chain(inner).chain([one]).collect());
        }
        ring
    }

    /// Multiples of the primes become 0 exactly.
    #[inline]
    pub fn reduced(&self, mut a: Residues) -> Residues {
        for (a, &(p, reciprocal)) in a.iter_mut().zip(&self.primes) {
            *a = a.wrapping_sub(nearest(*a as f64 * reciprocal).wrapping_mul(p));
        }
        a
    }

    /// A reduced coefficient times a binomial coefficient.
    #[inline]
    pub fn times_binomial(&self, mut a: Residues, n: u8, k: u8) -> Residues {
        for ((a, b), &(p, reciprocal)) in
            a.iter_mut().zip(self.binomials[usize::from(n)][usize::from(k)]).zip(&self.primes)
        {
            *a = a.wrapping_mul(b).wrapping_sub(nearest(*a as f64 * b as f64 * reciprocal).wrapping_mul(p));
        }
        a
    }
}

/// Where one exponent lies in a monomial.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    pub word: u8,
    pub shift: u8,
    pub mask: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Key<WORDS> {
    pub const ONE: Self = Key([0; WORDS]);

    /// Its high bits depend on all exponents.
    #[inline]
    fn digest(&self) -> u64 {
        self.0
            .iter()
            .fold(0u64, |sum, &word| (sum.rotate_left(23) ^ word ^ word >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> u8 {
        (self.0[usize::from(slot.word) % WORDS] >> slot.shift) as u8 & slot.mask
    }

    /// Times a power, which may be negative, of one entry.
    #[inline]
    pub fn raised(mut self, slot: Slot, by: i64) -> Self {
        let word = &mut self.0[usize::from(slot.word) % WORDS];
        *word = word.wrapping_add_signed(by << slot.shift);
        self
    }

    /// Times a power, which may be negative, of a monomial.
    #[inline]
    pub fn times(self, other: Self, power: i64) -> Self {
        Key(std::array::from_fn(|i| self.0[i].wrapping_add(other.0[i].wrapping_mul(power as u64))))
    }
}

pub type Term<const WORDS: usize> = (Key<WORDS>, Residues);

/// A sum of terms, in which each monomial keeps its place.
///
/// Straightening does little but add to these, and most are short-lived and small. A table that holds only the places is
/// much faster there than a map that holds the monomials again.
pub struct Sum<const WORDS: usize> {
    /// Not reduced.
    pub terms: Vec<Term<WORDS>>,
    /// A monomial's place is in the first cell from its digest on that holds no other. At least half of the cells are free.
    places: Vec<u32>,
}

const FREE: u32 = u32::MAX;

impl<const WORDS: usize> Sum<WORDS> {
    pub fn with_capacity(capacity: usize) -> Self {
        Sum { terms: Vec::with_capacity(capacity), places: vec![FREE; (2 * capacity + 2).next_power_of_two()] }
    }

    /// The sum of terms with distinct monomials.
    pub fn of(terms: Vec<Term<WORDS>>) -> Self {
        let mut sum = Sum { terms, places: Vec::new() };
        sum.grow();
        sum
    }

    #[inline(always)]
    fn first_cell(&self, key: &Key<WORDS>) -> usize {
        (key.digest() >> (u64::BITS - self.places.len().ilog2())) as usize
    }

    #[inline(never)]
    fn grow(&mut self) {
        self.places = vec![FREE; (4 * self.terms.len()).next_power_of_two().max(32)];
        for (place, (key, _)) in (0..).zip(&self.terms) {
            let mut cell = self.first_cell(key);
            while self.places[cell] != FREE {
                cell = (cell + 1) & (self.places.len() - 1);
            }
            self.places[cell] = place;
        }
    }

    #[inline(always)]
    pub fn add(&mut self, key: Key<WORDS>, value: Residues) {
        let mut cell = self.first_cell(&key);
        while let Some((known, sum)) = self.terms.get_mut(self.places[cell] as usize) {
            if *known == key {
                *sum = added(*sum, value);
                return;
            }
            cell = (cell + 1) & (self.places.len() - 1);
        }
        self.places[cell] = self.terms.len() as u32;
        self.terms.push((key, value));
        if 2 * self.terms.len() > self.places.len() {
            self.grow();
        }
    }

    /// Adds or subtracts a polynomial times a sum of monomials, each marked if it is negative.
    pub fn add_product(&mut self, terms: &[Term<WORDS>], factor: &[(Key<WORDS>, bool)], subtract: bool) {
        for &(key, value) in terms {
            let signed = [negated(value), value];
            factor
                .iter()
                .for_each(|&(monomial, mark)| self.add(key.times(monomial, 1), signed[usize::from(mark == subtract)]));
        }
    }

    /// The non-zero terms, reduced.
    pub fn into_terms(mut self, ring: &Ring) -> Vec<Term<WORDS>> {
        self.terms.retain_mut(|term| {
            term.1 = ring.reduced(term.1);
            term.1 != ZERO
        });
        self.terms
    }
}
