//! Chow forms.

pub(crate) mod branches;
mod claimed;
mod expansion;
mod factors;
mod format;
mod plain;
mod poisson;
mod projection;
mod size;

pub(crate) use factors::{order, packed_order};
pub(crate) use format::{absence, choose_cut, cut_of_format, listed};
pub(crate) use poisson::{Cycle, degrees, without_row};
pub(crate) use size::{admit_plainly, largest_component};

use super::{retry, self_checked};
use crate::arith::{Rng, in_parallel};
use crate::blackbox::Size;
use crate::budget;
use crate::geometry::closure::Variety;
use crate::geometry::forms::lines::lifts;
use crate::geometry::slice::Survey;
use crate::{Effort, Error, Options};
use chowcert_formats::chow::{Claim, FactorLines, Irreducibility, Witness};
use chowcert_formats::irreducibility::WithLifts;
use chowcert_formats::slice::Sample;
use chowcert_formats::{AnyForm, Certificate, Form, PackedForm, Problem, Statement};
use chowcheck::Rejection;
use chowcheck::internals::Challenge;
use chowcheck::internals::chow::{challenge, packed_challenge};

/// What is known of a Chow form before the heavy work.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// The dimension of the variety, -1 if it is empty.
    pub dimension: i32,
    /// The degree of the cycle's form in each block's brackets.
    pub degrees: Vec<usize>,
    /// An upper bound on the number of terms in all factors together.
    pub terms: u64,
    /// What the run would take.
    pub effort: Effort,
}

impl Estimate {
    pub(crate) fn new(dimension: i32, degrees: Vec<usize>, size: Size) -> Self {
        Estimate { dimension, degrees, terms: size.terms as u64, effort: size.into() }
    }
}

/// The cuts whose samples the checker demands for a claim.
pub(crate) fn sampled_cuts(claim: &Claim<impl AnyForm>) -> Vec<Vec<usize>> {
    let blocks = claim.cut.len();
    let degrees: Vec<Vec<usize>> = claim.factors.iter().map(|factor| factor.form.block_degrees(blocks)).collect();
    let depends_on = |&block: &usize| degrees.iter().any(|own| own[block] > 0);
    (0..blocks).filter(depends_on).filter_map(|block| without_row(&claim.cut, block)).collect()
}

/// The samples that the checker demands for a claim.
pub(crate) fn samples(
    survey: &Survey,
    claim: &Claim<impl AnyForm>,
    challenge: &Challenge,
    rng: &mut Rng,
) -> Result<Vec<Sample>, Error> {
    in_parallel(&sampled_cuts(claim), rng, |cut, rng| survey.sample(cut, challenge, rng))
}

/// The claim of a variety in the format that the options ask for, and the lines for its factor checks.
fn claim(survey: &Survey, options: &Options, rng: &mut Rng) -> Result<(Claim<PackedForm>, FactorLines), Error> {
    let mut claim = Claim { dimension: -1, cut: vec![0; survey.system.sizes.len()], factors: Vec::new() };
    let Some(dimension) = survey.dimension else { return Ok((claim, FactorLines::default())) };
    let lines;
    (claim.dimension, claim.cut) = (dimension as i32, choose_cut(survey, dimension, options.alpha.as_deref())?);
    (claim.factors, lines) = factors::factors(survey, &claim.cut, rng)?;
    Ok((claim, lines))
}

/// Computes the factored Chow form. The certificate has passed the checker.
///
/// With [`Options::newest_format`] every factor is proved irreducible over Q, which can take a [`Statement::Chow2`].
/// [`Statement::chow_claim`] reads either. Past [`Options::pack_past`] it is a [`Statement::PackedChow`].
///
/// ```
/// use chowcert::formats::Statement;
///
/// let problem = chowcert::read_problem("conic", b"variables x y z\nx*z - y^2")?;
/// let Statement::Chow(claim, _) = chowcert::chow(&problem, &Default::default())?.statement else { unreachable!() };
/// assert_eq!(claim.factors[0].form.display(1).to_string(), "p[0,1]*p[1,2] - p[0,2]^2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn chow(problem: &Problem, options: &Options) -> Result<Certificate, Error> {
    retry(problem, options, |rng| {
        let Variety { survey, closure } = Variety::new(problem, rng)?;
        let (claim, lines) = claim(&survey, options, rng)?;
        let is_long = options.packs(claim.factors.iter().map(|factor| factor.form.terms.terms()).sum());
        let needs_lifts = claim.factors.iter().any(|factor| factor.irreducibility == Irreducibility::NotCertified);
        let statement = if is_long && !needs_lifts {
            let draw = || packed_challenge(problem, &survey.system, &claim, &super::parallel_meter());
            let witness = witness(&survey, &claim, lines, draw, rng)?;
            Statement::PackedChow(claim.into(), witness.into())
        } else {
            let written = claim.try_map(PackedForm::unpack).map_err(Error::unlucky)?;
            drop(claim);
            written_statement(problem, &survey, written, lines, options, rng)?
        };
        self_checked(Certificate { problem: problem.clone(), closure, statement })
    })
}

fn written_statement(
    problem: &Problem,
    survey: &Survey,
    mut claim: Claim,
    mut lines: FactorLines,
    options: &Options,
    rng: &mut Rng,
) -> Result<Statement, Error> {
    let factors = claim.factors.iter_mut().map(|factor| (&factor.form, &mut factor.irreducibility));
    let lifts = lifts(factors, &mut lines, &survey.system.sizes, &claim.cut, options, rng)?;
    let witness = witness(survey, &claim, lines, || challenge(problem, &survey.system, &claim), rng)?;
    Ok(match lifts {
        Some(lifts) => Statement::Chow2(claim.into(), WithLifts::new(witness, lifts).into()),
        None => Statement::Chow(claim, witness),
    })
}

/// `draw` gives the checker's challenge, and the length of its prime.
fn witness(
    survey: &Survey,
    claim: &Claim<impl AnyForm>,
    lines: FactorLines,
    draw: impl FnOnce() -> Result<(Challenge, u32), Rejection> + Send,
    rng: &mut Rng,
) -> Result<Witness, Error> {
    budget::stage("writing the certificate");
    let mut other = rng.fork();
    let (ceilings, floors) = rayon::join(
        || survey.ceilings(&mut other),
        || {
            let (challenge, bits) = draw()?;
            Ok::<_, Error>((samples(survey, claim, &challenge, rng)?, bits))
        },
    );
    let (samples, prime_bits) = floors?;
    Ok(Witness { prime_bits, ceilings: ceilings?, samples, lines })
}

/// Finds the dimension, the degree and the size of the answer. Nothing is certified.
pub fn estimate_chow(problem: &Problem, options: &Options) -> Result<Estimate, Error> {
    retry(problem, options, |rng| {
        let survey = Variety::new(problem, rng)?.survey;
        let Some(dimension) = survey.dimension else {
            return Ok(Estimate::new(-1, vec![0; problem.blocks.len()], Size::default()));
        };
        let cut = choose_cut(&survey, dimension, options.alpha.as_deref())?;
        let size = match branches::in_plain_sight(&survey, &cut, rng)? {
            Some(found) => branches::size(&found, &cut, rng)?,
            None => factors::with_components(&survey, &cut, rng, factors::size)?,
        };
        Ok(Estimate::new(dimension as i32, degrees(&survey, &cut), size))
    })
}

/// Certifies that `claimed`, in any bracket monomials and at any scale, is the Chow form of the variety or of its cycle.
/// The certificate states the same form factored and in standard monomials.
pub fn certify_chow(problem: &Problem, claimed: &Form, options: &Options) -> Result<Certificate, Error> {
    let certificate = chow(problem, &Options { pack_past: u64::MAX, ..options.clone() })?;
    let truth = certificate.statement.chow_claim().expect("the form is written out");
    claimed::compare(claimed, &problem.system().sizes, truth)?;
    Ok(certificate)
}
