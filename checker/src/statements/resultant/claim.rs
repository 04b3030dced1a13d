//! An expansion or a program: whether it is well formed, its weight and its value.

use super::{Fault, Round};
use crate::arithmetic::Lanes;
use crate::limits::Meter;
use crate::packed::{Bounds, Point, scan};
use crate::problem::{is_in_lowest_terms, validate_polynomial};
use crate::{Rejection, Rule};
use chowcert_formats::closure::total_degree;
use chowcert_formats::resultant::{Claim, Operation, PackedFraction, Program};
use chowcert_formats::{Equation, Int, Packed, Polynomial};
use rug::Integer;
use serde::Serialize;
use std::collections::BTreeSet;

/// The degree of a well-formed polynomial, and the bit length of its 1-norm.
pub(super) fn size(f: &Polynomial) -> (u32, u32) {
    let height = f.terms.iter().map(|term| term.coefficient.significant_bits()).max().unwrap_or(0);
    (total_degree(f), height.saturating_add(Integer::from(f.terms.len()).significant_bits()))
}

/// What the rounds are drawn for.
pub trait Claimed: Serialize {
    /// Its label in the seed.
    const LABEL: &'static str;

    /// Tests that it is well formed. Returns a bound on the weights of its numerators and denominators together.
    fn weight(&self, parameters: usize, meter: &Meter) -> Result<Integer, Rejection>;
}

impl Claimed for Claim {
    const LABEL: &'static str = "resultant";

    fn weight(&self, parameters: usize, meter: &Meter) -> Result<Integer, Rejection> {
        ensure!(self.expansion.is_some() || self.program.is_some(), Fault::NoClaim);
        let mut weight = Integer::new();
        if let Some(expansion @ Equation { numerator, denominator }) = &self.expansion {
            validate_polynomial(numerator, parameters, Rule::Claim, meter)?;
            ensure!(is_in_lowest_terms(expansion, meter)?, Fault::Unreduced);
            let (degree, height) = size(numerator);
            weight += Integer::from(degree) + height + denominator.significant_bits();
        }
        if let Some(program) = &self.program {
            weight += program_weight(program, parameters, meter)?;
        }
        Ok(weight)
    }
}

/// A packed fraction times an integer.
pub type Multiple<'a> = (&'a PackedFraction, &'a Int);

impl Claimed for Multiple<'_> {
    const LABEL: &'static str = "packed resultant";

    fn weight(&self, parameters: usize, meter: &Meter) -> Result<Integer, Rejection> {
        let (PackedFraction { numerator, denominator }, multiplier) = self;
        let bounds = Bounds { variables: parameters, degree: i32::MAX as usize };
        let (measure, _) = scan::<Lanes>(numerator, bounds, &[], meter)?;
        let degree = meter.degree(measure.degree as u64)?;
        meter.work(&[8, denominator.as_limbs().len(), measure.content.as_limbs().len()])?;
        ensure!(denominator.is_positive() && measure.content.gcd(denominator) == 1, Fault::Unreduced);
        let norm_bits = Integer::from(measure.height) + Integer::from(numerator.terms()).significant_bits();
        Ok(norm_bits + degree + multiplier.significant_bits() + denominator.significant_bits())
    }
}

/// **Lemma R5.** Each register has a weight w and an order k: its degree plus log2 of its 1-norm is at most 2w, and the
/// k-th power of the product of the distinct denominators clears its fractions.
pub(crate) fn program_weight(program: &Program, parameters: usize, meter: &Meter) -> Result<Integer, Rejection> {
    meter.memory(&[16, parameters + program.constants.len() + program.steps.len()])?;
    let (mut registers, mut denominators) = (vec![(1u64, 0u64); parameters], BTreeSet::new());
    for (numerator, denominator) in &program.constants {
        ensure!(denominator.is_positive(), Fault::Denominator);
        registers.push((numerator.significant_bits().into(), u64::from(denominator.0 != 1)));
        denominators.insert(denominator);
    }
    let read = |registers: &[(u64, u64)], index: u32| registers.get(index as usize).copied().ok_or(Fault::Register);
    for &(operation, a, b) in &program.steps {
        let (a, b) = (read(&registers, a)?, read(&registers, b)?);
        registers.push(match operation {
            Operation::Multiply => (a.0.saturating_add(b.0), a.1.saturating_add(b.1)),
            Operation::Add | Operation::Subtract => (a.0.max(b.0).saturating_add(1), a.1.max(b.1)),
        });
    }
    let (weight, order) = read(&registers, program.result)?;
    let bits: Integer = denominators.iter().map(|denominator| Integer::from(denominator.significant_bits())).sum();
    Ok((bits * order + weight) * 2)
}

/// A polynomial in the parameters at the drawn point.
pub(super) fn evaluate(f: &Polynomial, round: &Round, meter: &Meter) -> Result<u64, Rejection> {
    let mut sum = 0;
    for term in &f.terms {
        round.word.accumulate(&mut sum, round.term(&term.coefficient, &term.exponents, meter)?, 1);
    }
    Ok(round.word.reduce(sum))
}

/// A well-formed packed polynomial at the points of all rounds.
pub(super) fn evaluate_packed(f: &Packed, rounds: &[&Round], meter: &Meter) -> Result<Vec<u64>, Rejection> {
    let variables = rounds[0].point.len();
    let degree = scan::<Lanes>(f, Bounds { variables, degree: i32::MAX as usize }, &[], meter)?.0.degree;
    meter.memory(&[rounds.len(), variables, degree + 1, 48])?;
    let rings: Vec<Lanes> = rounds.iter().map(|round| Lanes { prime: round.word, count: 1, meter }).collect();
    let mut points = Vec::new();
    for (ring, round) in rings.iter().zip(rounds) {
        let coordinates: Vec<Vec<u64>> = round.point.iter().map(|&x| vec![x]).collect();
        points.push(Point::new(ring, vec![1], &coordinates, degree)?);
    }
    let (_, sums) = scan(f, Bounds { variables, degree }, &points, meter)?;
    Ok(sums.iter().zip(rounds).map(|(sum, round)| round.word.reduce(sum[0])).collect())
}

/// A well-formed program at the drawn point. Its weight covers the chance that the prime divides a denominator.
pub(super) fn run(program: &Program, round: &Round, meter: &Meter) -> Result<u64, Rejection> {
    let (word, mut registers) = (round.word, round.point.clone());
    for (numerator, denominator) in &program.constants {
        let inverse = word.power(word.residue(denominator, meter)?, round.prime - 2, meter)?;
        registers.push(word.multiply(word.residue(numerator, meter)?, inverse));
    }
    meter.work(&[8, program.steps.len()])?;
    for &(operation, a, b) in &program.steps {
        let (a, b) = (registers[a as usize], registers[b as usize]);
        registers.push(match operation {
            Operation::Add => (a + b) % round.prime,
            Operation::Subtract => (a + round.prime - b) % round.prime,
            Operation::Multiply => word.multiply(a, b),
        });
    }
    Ok(registers[program.result as usize])
}
