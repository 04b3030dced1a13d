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
use crate::floor::{Floor, Points};
use crate::form::Rows;
use crate::limits::Meter;
use crate::statements::closure;
use crate::verdict::tuple;
use crate::{Rejection, Rule, Verdict, factors, form, problem};
use chowcert_formats::hurwitz::{Claim, Kind, Sweep, Witness};
use chowcert_formats::slice::Sample;
use chowcert_formats::{Certificate, Int, Polynomial, Problem, System, Term};
use curve::Curve;
use rug::Integer;

const CURVE: Rule = Rule::Statement("Hurwitz form (swept curve)");
const RATIO: Rule = Rule::Statement("Hurwitz form (special slices)");

pub(crate) fn check(
    certificate: &Certificate,
    claim: &Claim,
    witness: &Witness,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let (problem, system) = (&certificate.problem, &closure::system(certificate, meter)?);
    validate(system, claim, meter)?;
    Challenge::admit(witness.prime_bits, required_bits(system, claim), meter)?;
    let bounds = ceiling::bounds(system, claim.dimension, &witness.ceilings, meter)?;
    let longest = claim.longest as u64;
    ensure!(bounds.values().all(|&bound| bound <= longest), Rule::Ceiling, "a ceiling is above {longest}");

    let challenge = &challenge_at(problem, system, claim, witness.prime_bits)?;
    let slices = Slices { problem, system, challenge, field: Field::new(challenge.prime()), bounds, meter };
    let blocks: Vec<usize> = (0..claim.cut.len()).filter(|&block| claim.cut[block] > 0).collect();
    ensure!(witness.sweeps.len() == blocks.len(), CURVE, "the claim needs {} sweeps", blocks.len());
    let entries = system.sizes.iter().zip(&claim.cut).map(|(size, rows)| size * (rows + 4)).sum();
    meter.memory(&[2, claim.cut.len(), entries, slices.field.bytes()])?;
    for (block, sweep) in blocks.into_iter().zip(&witness.sweeps) {
        meter.work(&[claim.cut.len(), entries, 16, slices.field.cost()])?;
        let pencil = Pencil::new(system, challenge, &claim.cut, block);
        for (kind, special) in Kind::ALL.into_iter().zip(slices.special(&pencil, sweep, claim.points)?) {
            let value = |row: &[Integer]| {
                let (mut of_kind, rows) = (claim.factors.iter().filter(|f| f.kind == kind), pencil.with_row(row));
                of_kind.try_fold(Integer::from(1), |product, factor| {
                    Ok(slices.field.reduce(product * form::evaluate(&factor.form, &slices.field, &rows, meter)?))
                })
            };
            let agrees = value(&pencil.start)? == slices.field.reduce(value(&pencil.direction)? * &special[0]);
            ensure!(agrees, RATIO, "the {} factors are wrong in block {}", kind.name(), block + 1);
        }
    }

    let forms: Vec<_> = claim.factors.iter().map(|factor| (&factor.form, factor.irreducibility)).collect();
    factors::check(&forms, &system.sizes, &claim.cut, &witness.lines, meter)?;
    Ok(verdict(problem, system, claim))
}

/// What the checks of all pencils share.
struct Slices<'a> {
    problem: &'a Problem,
    system: &'a System,
    challenge: &'a Challenge,
    field: Field,
    bounds: Bounds,
    meter: &'a Meter,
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
        let (cut, variables): (Vec<usize>, _) = (rows.iter().map(Vec::len).collect(), self.system.variables());
        self.meter.memory(&[cut.iter().sum(), variables, 64 + 4 * variables])?;
        let terms: usize = self.system.equations.iter().map(|f| f.terms.len()).sum();
        self.meter.work(&[terms + cut.iter().sum::<usize>() * variables, 16 + variables])?;
        let mut system = self.system.clone();
        for (rows, block) in rows.iter().zip(self.system.ranges()) {
            let term = |(coefficient, variable): (&Integer, usize)| Term {
                coefficient: Int(coefficient.clone()),
                exponents: (0..variables).map(|v| u32::from(v == variable)).collect(),
            };
            let linear = |row: &Vec<Integer>| Polynomial::new(row.iter().zip(block.clone()).map(term).collect());
            system.equations.extend(rows.iter().map(linear));
        }
        let (floor, length) = (Floor::new(&system, self.challenge, self.meter)?, self.bounds.get(&cut));
        let points = floor.verify(&vec![0; cut.len()], length.map_or(0, |&length| length as usize), sample)?;
        closure::check_sample(self.problem, &points)?;
        reading(&points)
    }

    /// **Lemma H3.** The monic polynomials in s whose simple roots are the special slices of each kind.
    fn special(&self, pencil: &Pencil, sweep: &Sweep, count: usize) -> Result<[Poly; 3], Rejection> {
        let (field, meter) = (&self.field, self.meter);
        let [first, second] = sweep.curves.each_ref().map(|curve| Curve::new(field, curve, count, meter));
        let curves = [first?, second?];
        let s = pencil.parameter(self.challenge, &sweep.curves);
        self.read(&pencil.at(field, &s), &sweep.fibre, |points| {
            for (curve, function) in curves.iter().zip(&pencil.functions) {
                let values = curve::radical(field, &points.characteristic_polynomial(function)?);
                ensure!(values.len() - 1 == count, Rule::Points, "a slice has {} points", values.len() - 1);
                ensure!(curve.fibre(&s) == values, CURVE, "a curve does not pass through the points of a slice");
            }
            Ok(())
        })?;
        let incidence = self.incidence(pencil, &sweep.sections)?;
        let [collisions, singular] = curve::collisions(&curves, meter)?.map(|f| curve::without(field, f, &incidence));
        Ok([curve::without(field, collisions, &singular), singular, incidence])
    }

    /// **Lemma H2.** A curve inside one slice meets both sections of a block in which it is not constant, at the same s.
    fn incidence(&self, pencil: &Pencil, samples: &[[Sample; 2]]) -> Result<Poly, Rejection> {
        let (field, first) = (&self.field, self.system.ranges()[pencil.block].start);
        ensure!(samples.len() == pencil.sections.len(), CURVE, "a sweep needs {} sections", pencil.sections.len());
        let mut product = vec![Integer::from(1)];
        for (rows, samples) in pencil.sections.iter().zip(samples) {
            let parameters = |index: usize| {
                let cut: Vec<usize> = rows[index].iter().map(Vec::len).collect();
                self.read(&rows[index], &samples[index], |points| {
                    let nodes = 0..=self.bounds.get(&cut).copied().unwrap_or(0);
                    let norms = nodes.map(|s| points.norm(first, &pencil.row(field, &s.into())));
                    Ok(field.interpolate(norms.collect::<Result<_, _>>()?))
                })
            };
            product = field.multiply(&product, &field.gcd(&parameters(0)?, &parameters(1)?));
            self.meter.work(&[8, 16 + product.len(), product.len(), field.cost()])?;
        }
        Ok(curve::radical(field, &product))
    }
}

fn validate(system: &System, claim: &Claim, meter: &Meter) -> Result<(), Rejection> {
    let (sizes, cut) = (&system.sizes, &claim.cut);
    let fits = cut.len() == sizes.len() && cut.iter().zip(sizes).all(|(rows, size)| rows < size);
    ensure!(fits, Rule::Claim, "the cut does not fit the blocks");
    ensure!(cut.iter().sum::<usize>() == claim.dimension, Rule::Claim, "the cut is not of the size of the dimension");
    ensure!(!claim.factors.is_empty(), Rule::Claim, "the form has no factors");
    meter.degree(claim.longest.max(claim.points) as u64)?;
    claim.factors.iter().try_for_each(|factor| {
        meter.work(&[1000, sizes.len()])?;
        form::validate(&factor.form, sizes, cut, meter).map(drop)
    })
}

fn required_bits(system: &System, claim: &Claim) -> u32 {
    let (mut budget, blocks) = (Budget::default(), claim.cut.len());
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

/// The challenge of a claim with a prime of the given length.
pub fn challenge_at(problem: &Problem, system: &System, claim: &Claim, bits: u32) -> Result<Challenge, Rejection> {
    Challenge::new(problem, system, claim, "hurwitz", bits)
}

fn verdict(problem: &Problem, system: &System, claim: &Claim) -> Verdict {
    let (blocks, Claim { dimension, points, .. }) = (claim.cut.len(), claim);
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
    let mut verdict = Verdict { theorem, unproved: Vec::new() };
    for (factor, name) in claim.factors.iter().zip(names) {
        let meaning = match factor.kind {
            Kind::Tangent => "is tangent to X at a smooth point, and misses the singular locus",
            Kind::Singular => "meets the singular locus of X",
            Kind::Incidence => "meets a component of X that a generic subspace misses",
        };
        factors::describe(&mut verdict, &name, &factor.form, factor.irreducibility, blocks);
        verdict.theorem += &format!(" Its kind is {}: a generic subspace on it {meaning}.", factor.kind.name());
    }
    verdict
}
