//! Resultants, by the Poisson formula at hash-drawn parameters. docs/soundness/resultant.md has Lemmas R1 to R6.

mod claim;
mod derived;
mod poisson;
mod rounds;
mod verdict;

pub(crate) use claim::program_weight;
pub use claim::{Claimed, Multiple};
pub use rounds::{Round, rounds};
pub(crate) use verdict::parameters;

use crate::limits::Meter;
use crate::verdict::quote_packed;
use crate::{Rejection, Rule, Verdict};
use chowcert_formats::closure::Derivation;
use chowcert_formats::resultant::{Claim, Eliminand, Evidence, PackedFraction, Witness};
use chowcert_formats::slice::Sample;
use chowcert_formats::{Certificate, Equation, Int, Problem};
use poisson::Hint;

const POISSON: Rule = Rule::Statement("Poisson formula");

faults! {
    /// Why a claim of a resultant is refused.
    pub enum Fault {
        Rule::Problem => {
            Equations { dimension: usize, needed: usize, noun: &'static str, found: usize }:
                "a resultant in dimension {dimension} needs {needed} {noun}, not {found}",
        }
        Rule::Limit => {
            Faces { limit: u64 }: "the table of faces is past the limit of {limit} entries",
            Heavy: "the degrees and heights are too large for word-size primes",
        }
        Rule::Claim => {
            NoClaim: "nothing is claimed",
            Unreduced: "the expansion is not in lowest terms",
            Denominator: "a constant's denominator is not positive",
            Register: "the program reads a register before it is written",
        }
        POISSON => {
            NoSample: "a face has no sample",
            SpareSample: "there are more samples than faces",
            Staircase { roots: u64 }: "a face has {roots} roots, but its derivation leaves more standard monomials",
            NotIsolated: "the roots on a face are not shown to be isolated",
        }
        Rule::Statement("value of the resultant") => {
            Expansion: "the expansion differs from the resultant at the drawn point",
            Program: "the program differs from the resultant at the drawn point",
        }
    }
}

fn eliminand(problem: &Problem, meter: &Meter) -> Result<Eliminand, Rejection> {
    let dimension: usize = problem.blocks.iter().map(|block| block.len() - usize::from(!problem.affine)).sum();
    let needed = dimension + 1;
    let found = problem.equations.len();
    let noun = if needed == 1 { "equation" } else { "equations" };
    ensure!(found == needed, Fault::Equations { dimension, needed, noun, found });
    let eliminand = Eliminand::new(problem).ok_or(Fault::Faces { limit: Eliminand::MAX_TABLE as u64 })?;
    meter.work(&[eliminand.faces.len(), problem.blocks.len(), needed])?;
    Ok(eliminand)
}

pub(crate) fn check(
    certificate: &Certificate,
    claim: &Claim,
    witness: &Witness,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    check_written(&certificate.problem, claim, &Proof::of_samples(witness), meter)
}

pub(crate) fn check_evidence(
    certificate: &Certificate,
    claim: &Claim,
    evidence: &Evidence,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    check_written(&certificate.problem, claim, &Proof::of_evidence(evidence), meter)
}

fn check_written(problem: &Problem, claim: &Claim, proof: &Proof, meter: &Meter) -> Result<Verdict, Rejection> {
    let eliminand = eliminand(problem, meter)?;
    for truth in truths(problem, &eliminand, claim, proof, meter)? {
        if let Some(Equation { numerator, denominator }) = &claim.expansion {
            let value = claim::evaluate(numerator, &truth.round, meter)?;
            let agrees = truth.equals(value, truth.round.word.residue(denominator, meter)?);
            ensure!(agrees, Fault::Expansion);
        }
        if let Some(program) = &claim.program {
            let agrees = truth.equals(claim::run(program, &truth.round, meter)?, 1);
            ensure!(agrees, Fault::Program);
        }
    }
    verdict::verdict(problem, &eliminand, claim, meter)
}

pub(crate) fn check_packed(
    problem: &Problem,
    claim: &PackedFraction,
    evidence: &Evidence,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let eliminand = verify_multiple(problem, (claim, &Int::new(1)), evidence, meter)?;
    let numerator = quote_packed(&claim.numerator, &verdict::parameters(problem))?;
    Ok(verdict::stating(problem, &eliminand, &[verdict::over(numerator, false, &claim.denominator)]))
}

/// Verifies that the resultant of a well-formed problem is a packed fraction times an integer.
pub(crate) fn verify_multiple(
    problem: &Problem,
    claim: Multiple<'_>,
    evidence: &Evidence,
    meter: &Meter,
) -> Result<Eliminand, Rejection> {
    let (PackedFraction { numerator, denominator }, multiplier) = claim;
    let eliminand = eliminand(problem, meter)?;
    let truths = truths(problem, &eliminand, &claim, &Proof::of_evidence(evidence), meter)?;
    let rounds: Vec<&Round> = truths.iter().map(|truth| &truth.round).collect();
    for (truth, value) in truths.iter().zip(claim::evaluate_packed(numerator, &rounds, meter)?) {
        let word = truth.round.word;
        let agrees =
            truth.equals(word.multiply(value, word.residue(multiplier, meter)?), word.residue(denominator, meter)?);
        ensure!(agrees, Fault::Expansion);
    }
    Ok(eliminand)
}

/// Either kind of witness. There are samples or derivations, and not both.
struct Proof<'a> {
    nonce: u64,
    deformed: bool,
    samples: &'a [Sample],
    derivations: &'a [Derivation],
}

impl<'a> Proof<'a> {
    fn of_samples(witness: &'a Witness) -> Self {
        Proof { nonce: witness.nonce, deformed: witness.deformed, samples: &witness.samples, derivations: &[] }
    }

    fn of_evidence(evidence: &'a Evidence) -> Self {
        match evidence {
            Evidence::Samples(witness) => Proof::of_samples(witness),
            Evidence::Derivations { nonce, derivations } => {
                Proof { nonce: *nonce, deformed: false, samples: &[], derivations }
            }
        }
    }
}

/// The resultant at the point of a round: that of the numerators, over what the denominators contribute.
struct Truth {
    round: Round,
    numerators: u64,
    scale: u64,
}

impl Truth {
    fn equals(&self, numerator: u64, denominator: u64) -> bool {
        let word = self.round.word;
        word.multiply(numerator, self.scale) == word.multiply(self.numerators, denominator)
    }
}

/// Draws the rounds of a claim, and finds the resultant in each.
fn truths(
    problem: &Problem,
    eliminand: &Eliminand,
    claim: &impl Claimed,
    proof: &Proof,
    meter: &Meter,
) -> Result<Vec<Truth>, Rejection> {
    let samples = &mut proof.samples.iter();
    let mut truths = Vec::new();
    for round in rounds(problem, eliminand, claim, (proof.nonce, proof.deformed), meter)? {
        // The samples are roots of the numerators, and the resultant is homogeneous in each equation.
        let word = round.word;
        let derivations = &mut proof.derivations.iter();
        let hints = &mut samples.map(Hint::Sample).chain(derivations.map(Hint::Derivation));
        let numerators = poisson::resultant(eliminand, &round, hints, meter)?;
        ensure!(derivations.len() == 0, Fault::SpareSample);
        let mut scale = 1;
        for (f, &degree) in problem.equations.iter().zip(&eliminand.whole().degrees) {
            scale = word.multiply(scale, word.power(word.residue(&f.denominator, meter)?, degree, meter)?);
        }
        truths.push(Truth { round, numerators, scale });
    }
    ensure!(samples.len() == 0, Fault::SpareSample);
    Ok(truths)
}
