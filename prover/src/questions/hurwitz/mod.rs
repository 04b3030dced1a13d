//! Hurwitz forms: the subspaces of complementary dimension that meet a variety in a special way.

mod curve;
mod discriminant;
mod factors;
mod format;
mod jacobian;
mod parts;
mod pencil;
mod recorded;
mod shaped;
mod union;
mod witness;

#[doc(hidden)]
pub use witness::Sweeper;

use super::{retry, self_checked};
use crate::arith::Rng;
use crate::blackbox::Size;
use crate::budget;
use crate::geometry::closure::Variety;
use crate::geometry::forms::lines::lifts;
use crate::geometry::forms::{self, Layout};
use crate::geometry::slice::Survey;
use crate::{Error, Estimate, Options};
use chowcert_formats::chow::{FactorLines, Irreducibility};
use chowcert_formats::hurwitz::{Claim, Witness};
use chowcert_formats::irreducibility::WithLifts;
use chowcert_formats::refusal::{Details, Reason};
use chowcert_formats::{Certificate, PackedForm, Problem, Statement};
use chowcheck::internals::Challenge;
use chowcheck::internals::hurwitz::{challenge, packed_challenge};
use union::{Outline, Union};

/// The outline of the form of a union, or the reason why there is no form.
fn outline<'a>(survey: &Survey, union: &'a Union, cut: &[usize], rng: &mut Rng) -> Result<Outline<'a>, Error> {
    budget::stage("following pencils of slices");
    let outline = union.outline(rng)?;
    if outline.is_empty() {
        return format::refuse(survey, cut, union.points(rng)?, rng);
    }
    Ok(outline)
}

fn claim(
    survey: &Survey,
    union: &Union,
    cut: Vec<usize>,
    rng: &mut Rng,
) -> Result<(Claim<PackedForm>, FactorLines), Error> {
    let outline = outline(survey, union, &cut, rng)?;
    witness::admit(&union.surveys(), &cut)?;
    let found = outline.factors(cut.len(), rng)?;
    let (factors, lines) = factors::proved(found, &survey.system.sizes, &cut, rng)?;
    Ok((Claim { factors, ..without_factors(survey, union, cut, rng)? }, lines))
}

fn without_factors<F>(survey: &Survey, union: &Union, cut: Vec<usize>, rng: &mut Rng) -> Result<Claim<F>, Error> {
    let longest = survey.lengths().map(|(_, length)| length).max().unwrap_or(0);
    Ok(Claim { dimension: cut.iter().sum(), cut, points: union.points(rng)?, longest, factors: Vec::new() })
}

/// The witness for a claim on a cut, given the checker's challenge and the length of its prime.
fn prove(
    survey: &Survey,
    union: &Union,
    cut: &[usize],
    (challenge, prime_bits): (Challenge, u32),
    lines: FactorLines,
    rng: &mut Rng,
) -> Result<Witness, Error> {
    budget::stage("writing the certificate");
    let sweeper = Sweeper { survey, challenge: &challenge };
    let mut other = rng.fork();
    let (ceilings, sweeps) =
        rayon::join(|| survey.ceilings(&mut other), || sweeper.sweeps_of_union(&union.surveys(), cut, rng));
    Ok(Witness { prime_bits, ceilings: ceilings?, sweeps: sweeps?, lines })
}

/// Why the format that the options ask for has no hypersurface, and what proves that.
pub(super) fn absence(
    problem: &Problem,
    survey: &Survey,
    options: &Options,
    rng: &mut Rng,
) -> Result<(Reason, Details), Error> {
    let cut = match format::choose(survey, options, rng) {
        Err(Error::DoesNotExist(_)) => return Ok((Reason::Finite, Details::None)),
        outcome => outcome?,
    };
    let union = Union::new(survey, &cut, rng)?;
    if !union.outline(rng)?.is_empty() {
        return Err(super::refusal::exists());
    }
    let claim = without_factors(survey, &union, cut, rng)?;
    let draw = challenge(problem, &survey.system, &claim)?;
    let witness = prove(survey, &union, &claim.cut, draw, FactorLines::default(), rng)?;
    Ok((Reason::NoHurwitzForm(claim), Details::Pencils(witness)))
}

/// Computes the Hurwitz form, with each factor labelled. The certificate has passed the checker.
///
/// With [`Options::newest_format`] the factors are proved irreducible over Q, which can take a [`Statement::Hurwitz2`].
/// [`Statement::hurwitz_claim`] reads either. Past [`Options::pack_past`] it is a [`Statement::PackedHurwitz`].
///
/// ```
/// use chowcert::formats::{Statement, hurwitz::Kind};
///
/// let problem = chowcert::read_problem("conic", b"variables x y z\nx*z - y^2")?;
/// let certificate = chowcert::hurwitz::hurwitz(&problem, &Default::default())?;
/// let Statement::Hurwitz(claim, _) = certificate.statement else { unreachable!() };
/// assert_eq!(claim.factors[0].form.display(1).to_string(), "4*p[0]*p[2] - p[1]^2");
/// assert_eq!(claim.factors[0].kind, Kind::Tangent);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn hurwitz(problem: &Problem, options: &Options) -> Result<Certificate, Error> {
    retry(problem, options, |rng| {
        let Variety { survey, closure } = Variety::new(problem, rng)?;
        let cut = format::choose(&survey, options, rng)?;
        let union = Union::new(&survey, &cut, rng)?;
        let (packed, mut lines) = claim(&survey, &union, cut, rng)?;
        let is_long = options.packs(packed.factors.iter().map(|factor| factor.form.terms.terms()).sum());
        if is_long && packed.factors.iter().all(|factor| factor.irreducibility != Irreducibility::NotCertified) {
            let draw = packed_challenge(problem, &survey.system, &packed, &super::parallel_meter())?;
            let witness = prove(&survey, &union, &packed.cut, draw, lines, rng)?;
            let statement = Statement::PackedHurwitz(packed.into(), witness.into());
            return self_checked(Certificate { problem: problem.clone(), closure, statement });
        }
        let mut claim = packed.try_map(PackedForm::unpack).map_err(Error::unlucky)?;
        let factors = claim.factors.iter_mut().map(|factor| (&factor.form, &mut factor.irreducibility));
        let lifts = lifts(factors, &mut lines, &survey.system.sizes, &claim.cut, options, rng)?;
        let witness = prove(&survey, &union, &claim.cut, challenge(problem, &survey.system, &claim)?, lines, rng)?;
        let statement = match lifts {
            Some(lifts) => Statement::Hurwitz2(claim.into(), WithLifts::new(witness, lifts).into()),
            None => Statement::Hurwitz(claim.into(), witness.into()),
        };
        self_checked(Certificate { problem: problem.clone(), closure, statement })
    })
}

/// Finds the dimension, the form's degree and the size of the answer. Nothing is certified.
pub fn estimate(problem: &Problem, options: &Options) -> Result<Estimate, Error> {
    retry(problem, options, |rng| {
        let survey = Variety::new(problem, rng)?.survey;
        let cut = format::choose(&survey, options, rng)?;
        let union = Union::new(&survey, &cut, rng)?;
        let outline = outline(&survey, &union, &cut, rng)?;
        let mut degrees = vec![0; cut.len()];
        let mut sizes = Vec::new();
        for form in &outline.singular {
            degrees.iter_mut().zip(form.degrees(cut.len())).for_each(|(sum, degree)| *sum += degree);
            sizes.push(Size::written(form.terms.len() as f64));
        }
        for (part, _) in &outline.parts {
            degrees.iter_mut().zip(&part.form.shape().0).for_each(|(sum, block)| *sum += block.degree);
            let layout = Layout::new(&*part.form, rng)?;
            sizes.push(forms::estimate(&*part.form, &layout, rng)?);
        }
        Ok(Estimate::new(survey.signed_dimension(), degrees, sizes.into_iter().sum()))
    })
}
