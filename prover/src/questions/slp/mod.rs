//! Chow forms and generators as division-free straight-line programs, whose length is polynomial where the number of terms
//! is not.

mod anchors;
mod brackets;
mod choice;
mod fibre;
mod ideal;
mod jacobian;
mod lifting;
mod points;
mod reduced;

pub use crate::program::run_program as evaluate;
pub use ideal::{generator_text, generators};

use super::chow::{choose_cut, degrees, without_row};
use super::{retry, self_checked};
use crate::arith::{Rng, in_parallel};
use crate::geometry::closure::Variety;
use crate::geometry::slice::Survey;
use crate::program::{Builder, Node, ONE};
use crate::{Error, Options, budget};
use choice::Expansion;
use chowcert_formats::program::{Claim, Witness};
use chowcert_formats::{Certificate, Problem, Statement, chow, closure};

/// What the tests need. It may change in any release.
#[doc(hidden)]
pub mod internals {
    pub use super::ideal::generator_programs;
    use super::*;
    pub use crate::program::{read_programs, run_programs};
    use chowcert_formats::resultant::Program;

    /// The best certificate for a well-formed claim without an expansion or a closure, true or not. It has not been
    /// checked.
    pub fn unchecked(problem: &Problem, claim: Claim) -> Result<Certificate, Error> {
        let rng = &mut Rng::new(0);
        let witness = witness(problem, &Survey::new(problem.system(), rng)?, &claim, rng)?;
        let statement = Statement::ChowProgram(claim.into(), witness.into());
        Ok(Certificate { problem: problem.clone(), closure: None, statement })
    }

    /// The programs by the expansion, by lifting and, if it applies, by the resultant, each with its estimated length.
    pub fn constructions(problem: &Problem, options: &Options) -> Result<Vec<(Program, f64)>, Error> {
        let rng = &mut Rng::new(options.seed);
        let (form, _) = parts(expanded(problem, options)?.statement);
        let survey = Variety::new(problem, rng)?.survey;
        let sizes = &survey.system.sizes;
        let lifting = lifting::Lifting::new(&survey, &form.cut);
        let families = lifting.families(rng)?;
        let stages = lifting.stages(&families, rng)?;
        let mut programs = vec![
            (brackets::build(sizes, &form), brackets::estimate(sizes, &form)),
            (lifting.build(&stages, rng)?, lifting.estimate(&stages)),
        ];
        programs.extend(choice::as_resultant(&survey.system, &form.cut).map(|way| (way.build(), way.steps)));
        Ok(programs)
    }
}

/// The inputs of a program for a form, by block, row and column.
struct Entries(Vec<Vec<Vec<Node>>>);

impl Entries {
    fn new(sizes: &[usize], cut: &[usize]) -> Self {
        let mut inputs = (0..).map(Node::Parameter);
        let block =
            |(&size, &rows): (&usize, &usize)| (0..rows).map(|_| inputs.by_ref().take(size).collect()).collect();
        Entries(sizes.iter().zip(cut).map(block).collect())
    }

    fn count(&self) -> usize {
        self.0.iter().flatten().map(Vec::len).sum()
    }

    fn row(&self, block: usize, index: usize) -> Vec<Node> {
        self.0[block][index].clone()
    }
}

/// The certificate of the expanded form, in the statement that a program's claim can hold.
fn expanded(problem: &Problem, options: &Options) -> Result<Certificate, Error> {
    crate::chow(problem, &Options { newest_format: false, ..options.clone() })
}

fn parts(statement: Statement) -> (chow::Claim, chow::Witness) {
    let Statement::Chow(claim, witness) = statement else { unreachable!("format version 1 has one such statement") };
    (claim, witness)
}

/// The expanded form, if it has few terms and is within the limits.
fn expansion_up_to(terms: f64, problem: &Problem, options: &Options) -> Result<Option<chow::Claim>, Error> {
    let outcome = crate::estimate_chow(problem, options)
        .and_then(|estimate| (estimate.terms as f64 <= terms).then(|| expanded(problem, options)).transpose());
    match outcome {
        Err(Error::Limit(_)) => Ok(None),
        outcome => Ok(outcome?.map(|certificate| parts(certificate.statement).0)),
    }
}

/// The answer will hold so many `copies` of the program.
fn claim(
    problem: &Problem,
    survey: &Survey,
    known: Option<&chow::Claim>,
    copies: usize,
    options: &Options,
    rng: &mut Rng,
) -> Result<Claim, Error> {
    let Some(dimension) = survey.dimension else {
        let zeros = vec![0; survey.system.sizes.len()];
        let program = Builder::new(0).finish(ONE);
        return Ok(Claim { dimension: -1, cut: zeros.clone(), degrees: zeros, program, expansion: None });
    };
    let cut = choose_cut(survey, dimension, options.alpha.as_deref())?;
    let on_demand = |terms: f64| expansion_up_to(terms, problem, options);
    let program =
        choice::shortest(survey, &cut, known.map_or(Expansion::OnDemand(&on_demand), Expansion::Known), copies, rng)?;
    Ok(Claim { dimension: dimension as i32, degrees: degrees(survey, &cut), cut, program, expansion: None })
}

fn witness(problem: &Problem, survey: &Survey, claim: &Claim, rng: &mut Rng) -> Result<Witness, Error> {
    budget::stage("writing the certificate");
    let (challenge, prime_bits) = chowcheck::internals::program::challenge(problem, &survey.system, claim)?;
    let active = (0..claim.cut.len()).filter(|&block| claim.degrees[block] > 0);
    let cuts: Vec<Vec<usize>> = active.filter_map(|block| without_row(&claim.cut, block)).collect();
    let samples = in_parallel(&cuts, rng, |cut, rng| survey.sample(cut, &challenge, rng))?;
    Ok(Witness { prime_bits, ceilings: survey.ceilings(rng)?, samples, expansion: None })
}

/// Computes a program for the Chow form of the cycle, up to a constant. The certificate has passed the checker, and its
/// statement is a [`Statement::ChowProgram`], of format version 2.
///
/// ```
/// use chowcert::formats::Statement;
///
/// let problem = chowcert::read_problem("conic", b"variables x y z\nx*z - y^2")?;
/// let certificate = chowcert::slp::chow(&problem, &Default::default())?;
/// let Statement::ChowProgram(claim, _) = certificate.statement else { unreachable!() };
/// // The lines x = y and y = z meet on the conic.
/// let rows = [1, -1, 0, 0, 1, -1].map(Into::into);
/// assert_eq!(chowcert::slp::evaluate(&claim.program, &rows)?, 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn chow(problem: &Problem, options: &Options) -> Result<Certificate, Error> {
    retry(problem, options, |rng| {
        let Variety { survey, closure } = Variety::new(problem, rng)?;
        let claim = claim(problem, &survey, None, 1, options, rng)?;
        let witness = witness(problem, &survey, &claim, rng)?;
        let statement = Statement::ChowProgram(claim.into(), witness.into());
        self_checked(Certificate { problem: problem.clone(), closure, statement })
    })
}

/// The same, with the factored and expanded form in the claim as well.
pub fn chow_with_expansion(problem: &Problem, options: &Options) -> Result<Certificate, Error> {
    budget::within(options, || {
        let Certificate { closure, statement, .. } = expanded(problem, options)?;
        let (form, proof) = parts(statement);
        let system = closure::system(problem, closure.as_ref().map_or(&[], |closure| &closure.equations));
        retry(problem, options, |rng| {
            let survey = Survey::new(system.clone(), rng)?;
            let claim =
                Claim { expansion: Some(form.clone()), ..claim(problem, &survey, Some(&form), 1, options, rng)? };
            let witness = Witness { expansion: Some(proof.clone()), ..witness(problem, &survey, &claim, rng)? };
            let statement = Statement::ChowProgram(claim.into(), witness.into());
            self_checked(Certificate { problem: problem.clone(), closure: closure.clone(), statement })
        })
    })
}
