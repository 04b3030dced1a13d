//! From residues back to integers and fractions.

use super::Field;
use rug::{Integer, Rational};

/// Chinese remaindering for a growing list of distinct primes.
#[derive(Clone, Debug)]
pub struct Crt {
    /// Each field, the product of the primes before it, and that product's inverse in it.
    stages: Vec<(Field, Integer, u64)>,
    modulus: Integer,
    half: Integer,
}

impl Crt {
    pub fn new(fields: &[Field]) -> Self {
        let mut crt = Crt { stages: Vec::new(), modulus: Integer::from(1), half: Integer::new() };
        fields.iter().for_each(|&field| crt.push(field));
        crt
    }

    pub fn push(&mut self, field: Field) {
        self.stages.push((field, self.modulus.clone(), field.inv(field.of_integer(&self.modulus))));
        self.modulus *= field.p();
        self.half = Integer::from(&self.modulus >> 1);
    }

    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The integer of least absolute value that has these residues, one for each prime.
    pub fn lift(&self, residues: impl IntoIterator<Item = u64>) -> Integer {
        let mut value = Integer::with_capacity(self.modulus.significant_bits() as usize + 64);
        for (stage, residue) in self.stages.iter().zip(residues) {
            Self::absorb(stage, &mut value, residue);
        }
        if value > self.half {
            value -= &self.modulus;
        }
        value
    }

    /// Updates a value that is right modulo all primes but the last, so that it has this residue modulo the last.
    pub fn extend(&self, value: &mut Integer, residue: u64) {
        Self::absorb(self.stages.last().expect("a prime was pushed"), value, residue);
    }

    fn absorb((field, before, inverse): &(Field, Integer, u64), value: &mut Integer, residue: u64) {
        *value += before * field.mul(field.sub(residue, field.of_integer(value)), *inverse);
    }
}

/// The fraction n/d that is congruent to `residue` and has the smallest |n| d, if that product falls short of the modulus
/// by `slack` bits. It shows as the largest quotient of Euclid's algorithm.
pub fn fraction(residue: &Integer, modulus: &Integer, slack: u32) -> Option<Rational> {
    let (mut r, mut next_r) = (modulus.clone(), residue.clone().modulo(modulus));
    if next_r.is_zero() {
        return Some(Rational::new());
    }
    let (mut s, mut next_s, mut quotient) = (Integer::new(), Integer::from(1), Integer::new());
    let (mut best, mut best_bits) = (None, slack);
    while !next_r.is_zero() {
        quotient.clone_from(&next_r);
        r.div_rem_mut(&mut quotient);
        std::mem::swap(&mut r, &mut quotient);
        if quotient.significant_bits() > best_bits {
            best_bits = quotient.significant_bits();
            best = Some((next_r.clone(), next_s.clone()));
        }
        s -= &quotient * &next_s;
        std::mem::swap(&mut r, &mut next_r);
        std::mem::swap(&mut s, &mut next_s);
    }
    best.map(Rational::from)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn recovers_an_unbalanced_fraction() {
        let (mut rng, mut fields) = (Rng::new(2), Vec::new());
        (0..4).for_each(|_| _ = rng.new_field(&mut fields));
        let numerator: Integer = -(Integer::from(1) << 150u32) - 1u32;
        let crt = Crt::new(&fields);
        assert_eq!(crt.lift(fields.iter().map(|field| field.of_integer(&numerator))), numerator);
        let residue = crt.lift(fields.iter().map(|field| field.div(field.of_integer(&numerator), 77)));
        assert_eq!(fraction(&residue, crt.modulus(), 24), Some(Rational::from((numerator, 77))));
        assert_eq!(fraction(&residue, crt.modulus(), 60), None);
    }
}
