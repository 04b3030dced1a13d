//! The set-theoretic equations that a Chow form gives.
//!
//! **Lemma G3.** A form that is nilpotent on a sample vanishes on the top-dimensional components.
//!
//! **Lemma G4.** If independent forms and the cone from a drawn centre are dependent at drawn points, then every cone
//! lies in their span. The cones have no common zero outside the top-dimensional components.

use super::{check_empty, listed};
use crate::arithmetic::{Field, Poly};
use crate::budget::{Budget, height};
use crate::challenge::Challenge;
use crate::floor::{Floor, Points};
use crate::limits::Meter;
use crate::statements::{chow, closure};
use crate::{Rejection, Rule, Verdict, form};
use chowcert_formats::generators::{Equations, EquationsWitness};
use chowcert_formats::{Certificate, Problem, System};
use rug::Integer;
use std::collections::BTreeMap;

const RULE: Rule = Rule::Statement("equations");

/// The equations by monomial: the number of each equation in which it occurs, with its coefficient there.
type Columns<'a> = BTreeMap<&'a [u32], Vec<(usize, Integer)>>;

pub(super) fn check(
    certificate: &Certificate,
    claim: &Equations,
    witness: &EquationsWitness,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let (problem, equations) = (&certificate.problem, &claim.equations);
    ensure!(problem.blocks.len() == 1, Rule::Problem, "a Chow form gives equations in one projective space only");
    let system = &closure::system(certificate, meter)?;
    let mut verdict = chow::verify(problem, system, &claim.variety, &witness.variety, meter)?;
    closure::validate(equations, system.variables(), meter)?;
    let Ok(dimension) = usize::try_from(claim.variety.dimension) else {
        return check_empty(equations).map(|()| verdict);
    };
    let degree = claim.degree();
    let mut terms = equations.iter().flat_map(|f| &f.terms);
    let homogeneous = terms.all(|term| term.degree(&(0..system.variables())) as usize == degree);
    ensure!(homogeneous, Rule::Claim, "an equation is not a form of degree {degree}");
    let independent = equations.is_sorted_by(|f, g| f.terms[0].exponents > g.terms[0].exponents);
    ensure!(independent, Rule::Claim, "the equations' first monomials do not decrease");

    Challenge::admit(witness.prime_bits, required_bits(system, claim), meter)?;
    let challenge = &challenge(problem, system, claim, witness.prime_bits)?;
    let sample = witness.sample.as_ref().ok_or_else(|| Rejection::new(Rule::Floor, "the claim needs a sample"))?;
    let floor = Floor::new(system, challenge, meter)?;
    let points = floor.verify(&[dimension], length(claim), sample)?;
    let (field, mut columns) = (points.field(), Columns::new());
    for (number, f) in equations.iter().enumerate() {
        for term in &f.terms {
            meter.work(&[16 + term.coefficient.as_limbs().len(), field.cost() + system.variables()])?;
            columns.entry(&term.exponents).or_default().push((number, field.reduce(&term.coefficient.0)));
        }
    }
    ensure!(vanish(claim, &columns, &points, challenge, meter)?, RULE, "an equation does not vanish on the variety");
    let complete = span_cones(claim, &columns, system.variables(), field, challenge, meter)?;
    ensure!(complete, RULE, "the equations do not span all cones over the variety");
    verdict.theorem += &format!(
        "\nThe union of the components of dimension {dimension} is the set of zeros of {}.",
        listed(equations)
    );
    Ok(verdict)
}

/// Whether a drawn combination of the equations is nilpotent on the sample.
fn vanish(
    claim: &Equations,
    columns: &Columns<'_>,
    points: &Points<'_>,
    challenge: &Challenge,
    meter: &Meter,
) -> Result<bool, Rejection> {
    let (field, scalars) = (points.field(), challenge.residues("combination", &[], claim.equations.len()));
    let weigh = |column: &Vec<(usize, Integer)>| column.iter().map(|(j, c)| c * &scalars[*j]).sum::<Integer>();
    let combination: Vec<Integer> = columns.values().map(|column| field.reduce(weigh(column))).collect();
    let mut power: Poly = vec![1.into()];
    for _ in 0..length(claim) {
        let mut next = Poly::new();
        for (exponents, coefficient) in columns.keys().zip(&combination) {
            meter.work(&[4, length(claim) + exponents.len(), field.cost()])?;
            let mut word = exponents.iter().enumerate().flat_map(|(variable, &e)| (0..e).map(move |_| variable));
            let product = word.try_fold(power.clone(), |product, variable| points.times(variable, &product))?;
            next = field.combine([(Integer::ONE, &next), (coefficient, &product)]);
        }
        if next.is_empty() {
            return Ok(true);
        }
        power = next;
    }
    Ok(false)
}

/// Whether the equations and the cone from a drawn centre are dependent at as many drawn points.
fn span_cones(
    claim: &Equations,
    columns: &Columns<'_>,
    variables: usize,
    field: &Field,
    challenge: &Challenge,
    meter: &Meter,
) -> Result<bool, Rejection> {
    let (size, dimension, degree) = (claim.equations.len() + 1, claim.variety.dimension as usize, claim.degree());
    let terms: usize = columns.values().map(|column| column.len() + 16 * variables).sum();
    meter.work(&[size, size * size + terms + 32 * variables * (dimension + 2), field.cost()])?;
    meter.memory(&[size + dimension + 2, size + variables, field.bytes()])?;
    let centre: Vec<_> = (0..dimension + 2).map(|row| challenge.residues("centre", &[row], variables)).collect();
    let values = |index: usize| {
        let x = challenge.residues("point", &[index], variables);
        let at = |row: &[Integer]| field.reduce(row.iter().zip(&x).map(|(a, b)| a * b).sum::<Integer>());
        // These forms cut the span of the centre and x. Their brackets are the cone's times first^dimension.
        let first = at(&centre[0]);
        let through = |row: &Vec<Integer>| {
            let value = at(row);
            row.iter().zip(&centre[0]).map(|(a, b)| field.reduce(Integer::from(a * &first) - b * &value)).collect()
        };
        let rows = [centre[1..].iter().map(through).collect()];
        let (scale, mut row) = (field.power(&first, dimension * degree), vec![Integer::new(); size]);
        for (exponents, column) in columns {
            let powers = x.iter().zip(*exponents).map(|(x, &e)| field.power(x, e as usize));
            let monomial = powers.fold(scale.clone(), |product, power| field.reduce(product * power));
            column.iter().for_each(|(j, coefficient)| row[*j] += coefficient * &monomial);
        }
        row[size - 1] = claim.variety.factors.iter().try_fold(Integer::from(1), |product, factor| {
            Ok::<_, Rejection>(field.reduce(product * form::evaluate(&factor.form, field, &rows, meter)?))
        })?;
        Ok(row.into_iter().map(|entry| field.reduce(entry)).collect())
    };
    Ok(field.determinant((0..size).map(values).collect::<Result<_, Rejection>>()?).is_zero())
}

/// The degree of the cycle.
fn length(claim: &Equations) -> usize {
    claim.variety.factors.iter().map(|factor| factor.form.degrees(1)[0] * factor.multiplicity as usize).sum()
}

/// The bit length of q that a well-formed claim about a variety that is not empty needs.
pub fn required_bits(system: &System, claim: &Equations) -> u32 {
    let (mut budget, cut, degree) = (Budget::default(), &claim.variety.cut, claim.degree());
    let height = Integer::from(height(claim.equations.iter())) + 65u32;
    budget.add(Budget::determinant_weight(system, length(claim) * degree) * 3u32 + height.clone() * length(claim));
    let form: Integer = claim.variety.factors.iter().map(|factor| Budget::form_weight(&factor.form, cut)).sum();
    budget.add((form + height + Integer::from(degree) * cut[0] * 16u32) * (claim.equations.len() + 1));
    budget.bits()
}

/// The draw of a claim.
pub fn challenge(problem: &Problem, system: &System, claim: &Equations, bits: u32) -> Result<Challenge, Rejection> {
    Challenge::new(problem, system, claim, "equations", bits)
}
