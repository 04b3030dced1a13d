//! The Hurwitz form. docs/soundness/hurwitz.md has the proofs.
//!
//! **Theorem H4.** In each block that has a row, the samples and the curves give the true factor of each kind on a
//! drawn pencil. The claimed factors of that kind have the same ratio between the pencil's two ends, so their quotient
//! by the true one does not depend on the block. So it is a constant.

mod curve;
mod pencil;

pub use pencil::Pencil;

use crate::arithmetic::{Field, Poly};
use crate::budget::Budget;
use crate::ceiling::{self, Bounds};
use crate::challenge::Challenge;
use crate::factors::Lifts;
use crate::floor::{Floor, Points};
use crate::form::{Rows, WellFormed};
use crate::limits::Meter;
use crate::packed_form::{self, Valid};
use crate::statements::closure;
use crate::verdict::{define_brackets, define_format, tuple};
use crate::{Rejection, Rule, Verdict, factors, form, problem};
use chowcert_formats::hurwitz::{Claim, Kind, Sweep, Witness};
use chowcert_formats::slice::Sample;
use chowcert_formats::{Certificate, Int, PackedForm, Polynomial, Problem, System, Term};
use curve::Curve;
use rug::Integer;

/// The label in the seed of a claim whose forms are packed.
const PACKED: &str = "packed hurwitz";

faults! {
    /// Why a claim of a Hurwitz form is refused. Blocks count from 1.
    pub enum Fault {
        Rule::Claim => {
            Cut: "the cut does not fit the blocks",
            CutSize: "the cut is not of the size of the dimension",
            NoFactors: "the form has no factors",
        }
        Rule::Ceiling => {
            Longer { longest: u64 }: "a ceiling is above {longest}",
        }
        Rule::Points => {
            Points { found: usize }: "a slice has {found} points",
        }
        Rule::Statement("Hurwitz form (swept curve)") => {
            Sweeps { needed: usize }: "the claim needs {needed} sweeps",
            Sections { needed: usize }: "a sweep needs {needed} sections",
            CurveDegree { degree: usize }: "a curve does not have degree {degree}",
            WholeFibre: "a curve contains a whole fibre",
            OffCurve: "a curve does not pass through the points of a slice",
        }
        Rule::Statement("Hurwitz form (special slices)") => {
            Ratio { kind: &'static str, block: usize }: "the {kind} factors are wrong in block {block}",
        }
    }
}

pub(crate) fn check(
    certificate: &Certificate,
    claim: &Claim,
    witness: &Witness,
    lifts: Lifts<'_>,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let problem = &certificate.problem;
    let system = &closure::system(certificate, meter)?;
    ensure!(!claim.factors.is_empty(), Fault::NoFactors);
    verify(problem, system, claim, witness, lifts, meter)?;
    Ok(verdict(problem, system, claim))
}

/// A claim whose forms are packed. It has a label of its own.
pub(crate) fn check_packed(
    certificate: &Certificate,
    claim: &Claim<PackedForm>,
    witness: &Witness,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let problem = &certificate.problem;
    let system = &closure::system(certificate, meter)?;
    ensure!(!claim.factors.is_empty(), Fault::NoFactors);
    let valid = validate_packed(system, claim, meter)?;
    let draw = || Challenge::new(problem, system, claim, PACKED, witness.prime_bits);
    conclude(problem, system, &valid, (witness, None), draw, meter)?;
    Ok(verdict(problem, system, &valid))
}

/// Verifies a claim on the system that [`closure::system`] gave. Without factors, its dimension is only an upper bound.
pub(crate) fn verify(
    problem: &Problem,
    system: &System,
    claim: &Claim,
    witness: &Witness,
    lifts: Lifts<'_>,
    meter: &Meter,
) -> Result<(), Rejection> {
    validate_cut(system, claim, meter)?;
    for factor in &claim.factors {
        form::validate(&factor.form, &system.sizes, &claim.cut, meter)?;
    }
    let draw = || challenge_at(problem, system, claim, witness.prime_bits);
    conclude(problem, system, claim, (witness, lifts), draw, meter)
}

/// The proof of a claim whose cut and forms are well formed. `draw` hashes the claim as the certificate has it.
fn conclude(
    problem: &Problem,
    system: &System,
    claim: &Claim<impl WellFormed>,
    (witness, lifts): (&Witness, Lifts<'_>),
    draw: impl FnOnce() -> Result<Challenge, Rejection>,
    meter: &Meter,
) -> Result<(), Rejection> {
    Challenge::admit(witness.prime_bits, required_bits(system, claim), meter)?;
    let bounds = ceiling::bounds(system, claim.dimension, &witness.ceilings, meter)?;
    let longest = claim.longest as u64;
    ensure!(bounds.values().all(|&bound| bound <= longest), Fault::Longer { longest });

    let challenge = &draw()?;
    let field = &Field::new(challenge.prime(), meter);
    let slices = Slices { problem, system, challenge, field, bounds };
    let blocks: Vec<usize> = (0..claim.cut.len()).filter(|&block| claim.cut[block] > 0).collect();
    ensure!(witness.sweeps.len() == blocks.len(), Fault::Sweeps { needed: blocks.len() });
    let entries: usize = system.sizes.iter().zip(&claim.cut).map(|(size, rows)| size * (rows + 4)).sum();
    field.admit_table(2 * claim.cut.len(), entries)?;
    for (block, sweep) in blocks.into_iter().zip(&witness.sweeps) {
        field.admit_draw(claim.cut.len() * entries)?;
        let pencil = Pencil::new(system, challenge, &claim.cut, block);
        for (kind, special) in Kind::ALL.into_iter().zip(slices.special(&pencil, sweep, claim.points)?) {
            let value = |row: &[Integer]| {
                let of_kind = claim.factors.iter().filter(|factor| factor.kind == kind);
                form::evaluate_product(of_kind.map(|factor| (&factor.form, 1)), field, &pencil.with_row(row))
            };
            let agrees = value(&pencil.start)? == field.product(&value(&pencil.direction)?, &special[0])?;
            ensure!(agrees, Fault::Ratio { kind: kind.name(), block: block + 1 });
        }
    }

    let forms: Vec<_> = claim.factors.iter().map(|factor| (&factor.form, factor.irreducibility)).collect();
    factors::check(&forms, &system.sizes, &claim.cut, &witness.lines, lifts, meter)
}

/// What the checks of all pencils share.
struct Slices<'a> {
    problem: &'a Problem,
    system: &'a System,
    challenge: &'a Challenge,
    field: &'a Field,
    bounds: Bounds,
}

impl Slices<'_> {
    /// Verifies by Rule 2 that a sample is the whole slice by these rows, and reads something from it. The rows join
    /// the equations, so the chart and the separator are those of the cut with no forms.
    fn read<T>(
        &self,
        rows: &Rows,
        sample: &Sample,
        reading: impl FnOnce(&Points<'_>) -> Result<T, Rejection>,
    ) -> Result<T, Rejection> {
        let meter = self.field.meter();
        let cut: Vec<usize> = rows.iter().map(Vec::len).collect();
        let variables = self.system.variables();
        meter.memory(&[cut.iter().sum(), variables, 64 + 4 * variables])?;
        let terms: usize = self.system.equations.iter().map(|f| f.terms.len()).sum();
        meter.work(&[terms + cut.iter().sum::<usize>() * variables, 16 + variables])?;
        let mut system = self.system.clone();
        for (rows, block) in rows.iter().zip(self.system.ranges()) {
            let term = |(coefficient, variable): (&Integer, usize)| Term {
                coefficient: Int(coefficient.clone()),
                exponents: (0..variables).map(|v| u32::from(v == variable)).collect(),
            };
            let linear = |row: &Vec<Integer>| Polynomial::new(row.iter().zip(block.clone()).map(term).collect());
            system.equations.extend(rows.iter().map(linear));
        }
        let floor = Floor::new(&system, self.challenge, meter)?;
        let length = self.bounds.get(&cut).copied().unwrap_or(0);
        let points = floor.verify(&vec![0; cut.len()], length as usize, sample)?;
        closure::check_sample(self.problem, &points)?;
        reading(&points)
    }

    /// **Lemma H3.** The monic polynomials in s whose simple roots are the special slices of each kind.
    fn special(&self, pencil: &Pencil, sweep: &Sweep, count: usize) -> Result<[Poly; 3], Rejection> {
        let field = self.field;
        let curves = [Curve::new(field, &sweep.curves[0], count)?, Curve::new(field, &sweep.curves[1], count)?];
        let s = pencil.parameter(self.challenge, &sweep.curves);
        self.read(&pencil.at(field, &s)?, &sweep.fibre, |points| {
            for (curve, function) in curves.iter().zip(&pencil.functions) {
                let values = curve::radical(field, &points.characteristic_polynomial(function)?)?;
                let found = values.len() - 1;
                ensure!(found == count, Fault::Points { found });
                ensure!(curve.fibre(&s)? == values, Fault::OffCurve);
            }
            Ok(())
        })?;
        let incidence = self.incidence(pencil, &sweep.sections)?;
        let [collisions, singular] = curve::collisions(&curves)?;
        let collisions = curve::without(field, collisions, &incidence)?;
        let singular = curve::without(field, singular, &incidence)?;
        Ok([curve::without(field, collisions, &singular)?, singular, incidence])
    }

    /// **Lemma H2.** A curve inside one slice meets both sections of a block in which it is not constant, at the same s.
    fn incidence(&self, pencil: &Pencil, samples: &[[Sample; 2]]) -> Result<Poly, Rejection> {
        let field = self.field;
        let first = self.system.ranges()[pencil.block].start;
        ensure!(samples.len() == pencil.sections.len(), Fault::Sections { needed: pencil.sections.len() });
        let mut product = vec![Integer::from(1)];
        for (rows, samples) in pencil.sections.iter().zip(samples) {
            let parameters = |index: usize| {
                let cut: Vec<usize> = rows[index].iter().map(Vec::len).collect();
                self.read(&rows[index], &samples[index], |points| {
                    let nodes = 0..=self.bounds.get(&cut).copied().unwrap_or(0);
                    let norms = nodes.map(|s| points.norm(first, &pencil.row(field, &s.into())?));
                    field.interpolate(norms.collect::<Result<_, _>>()?)
                })
            };
            product = field.multiply(&product, &field.gcd(&parameters(0)?, &parameters(1)?)?)?;
        }
        curve::radical(field, &product)
    }
}

/// Tests all of a claim but its forms.
fn validate_cut<F>(system: &System, claim: &Claim<F>, meter: &Meter) -> Result<(), Rejection> {
    let sizes = &system.sizes;
    let cut = &claim.cut;
    let fits = cut.len() == sizes.len() && cut.iter().zip(sizes).all(|(rows, size)| rows < size);
    ensure!(fits, Fault::Cut);
    ensure!(cut.iter().sum::<usize>() == claim.dimension, Fault::CutSize);
    meter.degree(claim.longest.max(claim.points) as u64)?;
    meter.work(&[claim.factors.len(), 1000, sizes.len()])
}

fn validate_packed<'a>(
    system: &System,
    claim: &'a Claim<PackedForm>,
    meter: &Meter,
) -> Result<Claim<Valid<'a>>, Rejection> {
    validate_cut(system, claim, meter)?;
    claim.try_map(|form| packed_form::validate(form, &system.sizes, &claim.cut, meter))
}

fn required_bits(system: &System, claim: &Claim<impl WellFormed>) -> u32 {
    let blocks = claim.cut.len();
    let mut budget = Budget::default();
    let degree = Integer::from(claim.longest.max(1)).square() * 4u32 * blocks;
    budget.add((Budget::determinant_weight(system, claim.longest) * degree.square() * blocks) << 25);
    budget.add(Integer::from(blocks) << 32);
    claim.factors.iter().for_each(|factor| budget.add(Budget::form_weight(&factor.form, &claim.cut) * blocks));
    budget.bits()
}

/// The challenge of a well-formed claim with the shortest prime allowed, and that prime's bit length.
pub fn challenge(problem: &Problem, system: &System, claim: &Claim) -> Result<(Challenge, u32), Rejection> {
    let bits = required_bits(system, claim);
    Ok((challenge_at(problem, system, claim, bits)?, bits))
}

/// The same for a claim whose forms are packed.
pub fn packed_challenge(
    problem: &Problem,
    system: &System,
    claim: &Claim<PackedForm>,
    meter: &Meter,
) -> Result<(Challenge, u32), Rejection> {
    let bits = required_bits(system, &validate_packed(system, claim, meter)?);
    Ok((Challenge::new(problem, system, claim, PACKED, bits)?, bits))
}

/// The challenge of a claim with a prime of the given length.
pub fn challenge_at(problem: &Problem, system: &System, claim: &Claim, bits: u32) -> Result<Challenge, Rejection> {
    Challenge::new(problem, system, claim, "hurwitz", bits)
}

fn verdict(problem: &Problem, system: &System, claim: &Claim<impl WellFormed>) -> Verdict {
    let blocks = claim.cut.len();
    let Claim { dimension, points, .. } = claim;
    let alpha: Vec<usize> = system.sizes.iter().zip(&claim.cut).map(|(size, rows)| size - 1 - rows).collect();
    let names: Vec<String> = (1..=claim.factors.len()).map(|number| format!("H{number}")).collect();
    let theorem = format!(
        "{} has dimension {dimension}. Let X be the reduced union of its components of that dimension.\n\
         A generic subspace of {} {} meets X in {points} point{}. The hypersurfaces along which a subspace meets X in \
         fewer points, or in infinitely many, are those of the square-free form {}.",
        problem::subject(problem),
        if blocks > 1 { "format" } else { "dimension" },
        tuple(&alpha),
        if *points == 1 { "" } else { "s" },
        names.join(" * ")
    );
    let mut verdict = Verdict::new(theorem);
    for (factor, name) in claim.factors.iter().zip(names) {
        let meaning = match factor.kind {
            Kind::Tangent => "is tangent to X at a smooth point, and misses the singular locus",
            Kind::Singular => "meets the singular locus of X",
            Kind::Incidence => "meets a component of X that a generic subspace misses",
        };
        factors::describe(&mut verdict, &name, &factor.form, factor.irreducibility, blocks);
        verdict.theorem += &format!(" Its kind is {}: a generic subspace on it {meaning}.", factor.kind.name());
    }
    if blocks > 1 {
        define_format(&mut verdict);
    }
    define_brackets(&mut verdict, problem, &claim.cut);
    verdict
}
