//! The word-size primes and the points that the hash draws, and how many of them a claim needs.
//!
//! **Lemma R4.** The resultant on a face, as a polynomial in all that is drawn, has weight at most its total degree
//! times `equation_weight`. So a false claim passes one round with probability below the total weight over 2^48.

use super::{Claimed, Fault, POISSON, claim};
use crate::Rejection;
use crate::arithmetic::WordPrime;
use crate::challenge::{Challenge, digest};
use crate::limits::Meter;
use chowcert_formats::resultant::Eliminand;
use chowcert_formats::{Problem, System};
use rug::Integer;

const PRIME_BITS: u32 = 50;
const SECURITY_BITS: u32 = 128;
/// A round must be worth this many bits, which bounds the number of rounds.
const LEAST_GAIN: u32 = 4;

/// One independent test of the claim.
pub struct Round {
    /// Draws the chart and the separator of the samples, which have two coordinates after the variables.
    pub challenge: Challenge,
    /// The prime p.
    pub prime: u64,
    /// The values of the parameters.
    pub point: Vec<u64>,
    /// For each variable x_t, the c_u of the flag's form x_t + sum c_u x_u, over the earlier variables of its block.
    pub flag: Vec<Vec<u64>>,
    /// The dense equations G of the deformation F + sG. Empty if there is none.
    pub direction: Vec<Vec<u64>>,
    pub(super) word: WordPrime,
}

impl Round {
    /// A coefficient times powers of the parameters.
    pub(super) fn term(&self, coefficient: &Integer, exponents: &[u32], meter: &Meter) -> Result<u64, Rejection> {
        meter.work(&[exponents.len()])?;
        let mut product = self.word.residue(coefficient, meter)?;
        for (&x, &exponent) in self.point.iter().zip(exponents).filter(|&(_, &exponent)| exponent > 0) {
            product = self.word.multiply(product, self.word.power(x, exponent.into(), meter)?);
        }
        Ok(product)
    }
}

/// What one degree in the coefficients adds to the weight of a face's resultant.
fn equation_weight(eliminand: &Eliminand) -> Integer {
    let weight = |f| {
        let (degree, height) = claim::size(f);
        (Integer::from(degree) + eliminand.system.sizes.len()) * 5 * eliminand.system.variables() + height + 34
    };
    eliminand.system.equations.iter().map(weight).max().unwrap_or_default()
}

/// The weight of all that must not vanish in a round: the faces' resultants, the claim less the truth, and the last
/// coefficient of the samples' chart.
fn weight(
    problem: &Problem,
    eliminand: &Eliminand,
    claim: &impl Claimed,
    deformations: usize,
    meter: &Meter,
) -> Result<Integer, Rejection> {
    let degrees: Integer = eliminand.faces.iter().map(|face| Integer::from(face.total_degree())).sum();
    let denominators = problem.equations.iter().zip(&eliminand.whole().degrees);
    let scale: Integer =
        denominators.map(|(f, &degree)| Integer::from(degree) * f.denominator.significant_bits()).sum();
    let faces = degrees * equation_weight(eliminand) * (deformations + 2);
    Ok(faces + scale * 2 + 3 + claim.weight(problem.parameters.len(), meter)?)
}

/// Draws the rounds for a well-formed problem, given a witness's nonce and its choice to deform.
pub fn rounds<C: Claimed>(
    problem: &Problem,
    eliminand: &Eliminand,
    claim: &C,
    (nonce, deformed): (u64, bool),
    meter: &Meter,
) -> Result<Vec<Round>, Rejection> {
    let deformations = if deformed { meter.degree(eliminand.whole().total_degree())? + 1 } else { 1 };
    let gain =
        (PRIME_BITS - 2).saturating_sub(weight(problem, eliminand, claim, deformations, meter)?.significant_bits());
    ensure!(gain >= LEAST_GAIN, Fault::Heavy);
    let variables = eliminand.system.variables();
    let seed = digest(&(claim, nonce, deformed));
    let dense = (0..problem.equations.len()).filter(|_| deformed).map(|i| eliminand.coefficients(i) as usize);
    let dense: Vec<usize> = dense.collect();
    let drawn = dense.iter().fold(variables * variables, |sum, &count| sum.saturating_add(count));
    let count = SECURITY_BITS.div_ceil(gain) as usize;
    meter.memory(&[drawn, 8 * count + 12 * variables + 200])?;
    meter.work(&[drawn, 1000, count])?;
    let samples = System { sizes: vec![variables + 2], equations: Vec::new() };
    let draw = |round: usize| {
        let challenge = Challenge::new(problem, &samples, &(seed, round), C::LABEL, PRIME_BITS)?;
        let word = WordPrime::new(challenge.prime().to_u64_wrapping(), POISSON, meter)?;
        let residues = |label: &str, (index, count): (usize, usize)| {
            challenge.residues(label, &[index], count).iter().map(Integer::to_u64_wrapping).collect()
        };
        let earlier = eliminand.system.sizes.iter().flat_map(|&size| 0..size);
        Ok(Round {
            prime: word.get(),
            point: residues("parameters", (0, problem.parameters.len())),
            flag: earlier.enumerate().map(|row| residues("flag", row)).collect(),
            direction: dense.iter().copied().enumerate().map(|row| residues("direction", row)).collect(),
            word,
            challenge,
        })
    };
    (0..count).map(draw).collect()
}
