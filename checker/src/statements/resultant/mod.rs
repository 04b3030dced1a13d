//! Resultants, by the Poisson formula at hash-drawn parameters. docs/soundness/resultant.md has Lemmas R1 to R5.

mod claim;
mod poisson;
mod rounds;

pub use rounds::{Round, rounds};

use crate::limits::Meter;
use crate::{Rejection, Rule, Verdict};
use chowcert_formats::resultant::{Claim, Eliminand, Witness};
use chowcert_formats::{Certificate, Problem};

const POISSON: Rule = Rule::Statement("Poisson formula");
const VALUE: Rule = Rule::Statement("value of the resultant");

fn eliminand(problem: &Problem, meter: &Meter) -> Result<Eliminand, Rejection> {
    let dimension: usize = problem.blocks.iter().map(|block| block.len() - usize::from(!problem.affine)).sum();
    let (needed, found) = (dimension + 1, problem.equations.len());
    let noun = if needed == 1 { "equation" } else { "equations" };
    ensure!(found == needed, Rule::Problem, "a resultant in dimension {dimension} needs {needed} {noun}, not {found}");
    let eliminand = Eliminand::new(problem).ok_or_else(|| {
        Rejection::new(Rule::Limit, format!("the table of faces is past the limit of {} entries", Eliminand::MAX_TABLE))
    })?;
    meter.work(&[eliminand.faces.len(), problem.blocks.len(), needed])?;
    Ok(eliminand)
}

pub(crate) fn check(
    certificate: &Certificate,
    claim: &Claim,
    witness: &Witness,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let problem = &certificate.problem;
    // The verdict hashes the program's text, in which each short step may name two long parameters.
    let longest = problem.parameters.iter().map(String::len).max().unwrap_or(0);
    meter.work(&[claim.program.as_ref().map_or(0, |program| program.steps.len()), 2, 32 + longest])?;
    let (eliminand, samples) = (eliminand(problem, meter)?, &mut witness.samples.iter());
    for round in rounds(problem, &eliminand, claim, witness, meter)? {
        // The samples are roots of the numerators, and the resultant is homogeneous in each equation.
        let (word, numerators) = (round.word, poisson::resultant(&eliminand, &round, samples, meter)?);
        let denominators = problem.equations.iter().zip(&eliminand.whole().degrees);
        let scale = denominators
            .fold(1, |scale, (f, &degree)| word.multiply(scale, round.power(word.residue(&f.denominator), degree)));
        if let Some(expansion) = &claim.expansion {
            let value = word.multiply(claim::evaluate(&expansion.numerator, &round, meter)?, scale);
            let agrees = value == word.multiply(numerators, word.residue(&expansion.denominator));
            ensure!(agrees, VALUE, "the expansion differs from the resultant at the drawn point");
        }
        if let Some(program) = &claim.program {
            let agrees = word.multiply(claim::run(program, &round, meter)?, scale) == numerators;
            ensure!(agrees, VALUE, "the program differs from the resultant at the drawn point");
        }
    }
    ensure!(samples.next().is_none(), POISSON, "there are more samples than faces");
    Ok(Verdict { theorem: claim::theorem(problem, &eliminand, claim), unproved: Vec::new() })
}
