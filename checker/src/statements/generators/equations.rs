//! The set-theoretic equations that a Chow form gives.
//!
//! **Lemma G3.** A form that is nilpotent on a sample vanishes on the top-dimensional components.
//!
//! **Lemma G4.** If independent forms and the cone from a drawn centre are dependent at drawn points, then every cone
//! lies in their span. The cones have no common zero outside the top-dimensional components.

use super::check_empty;
use crate::arithmetic::{Field, Poly};
use crate::budget::{Budget, height};
use crate::challenge::Challenge;
use crate::floor::{Floor, Points};
use crate::limits::Meter;
use crate::statements::{chow, closure};
use crate::verdict::quote_polynomials;
use crate::{Rejection, Rule, Verdict, form, notation};
use chowcert_formats::generators::{Equations, EquationsWitness};
use chowcert_formats::{Certificate, Problem, System};
use rug::Integer;
use std::collections::BTreeMap;

faults! {
    /// Why some forms are not shown to cut out the variety.
    pub enum Fault {
        Rule::Problem => {
            Blocks: "a Chow form gives equations in one projective space only",
        }
        Rule::Claim => {
            Degree { degree: usize }: "an equation is not a form of degree {degree}",
            Order: "the equations' first monomials do not decrease",
        }
        Rule::Floor => {
            NoSample: "the claim needs a sample",
        }
        Rule::Statement("equations") => {
            NotNilpotent: "an equation does not vanish on the variety",
            Incomplete: "the equations do not span all cones over the variety",
        }
    }
}

/// The equations by monomial: the number of each equation in which it occurs, with its coefficient there.
type Columns<'a> = BTreeMap<&'a [u32], Vec<(usize, Integer)>>;

pub(super) fn check(
    certificate: &Certificate,
    claim: &Equations,
    witness: &EquationsWitness,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let problem = &certificate.problem;
    let equations = &claim.equations;
    ensure!(problem.blocks.len() == 1, Fault::Blocks);
    let system = &closure::system(certificate, meter)?;
    let mut verdict = chow::verify(problem, system, &claim.variety, &witness.variety, None, meter)?;
    closure::validate(equations, system.variables(), meter)?;
    let Ok(dimension) = usize::try_from(claim.variety.dimension) else {
        return check_empty(equations).map(|()| verdict);
    };
    let degree = claim.degree();
    let mut terms = equations.iter().flat_map(|f| &f.terms);
    let homogeneous = terms.all(|term| term.degree(&(0..system.variables())) as usize == degree);
    ensure!(homogeneous, Fault::Degree { degree });
    let independent = equations.is_sorted_by(|f, g| f.terms[0].exponents > g.terms[0].exponents);
    ensure!(independent, Fault::Order);

    Challenge::admit(witness.prime_bits, required_bits(system, claim), meter)?;
    let challenge = &challenge(problem, system, claim, witness.prime_bits)?;
    let sample = witness.sample.as_ref().ok_or(Fault::NoSample)?;
    let floor = Floor::new(system, challenge, meter)?;
    let points = floor.verify(&[dimension], length(claim), sample)?;
    let field = points.field();
    field.admit_table(1, equations.iter().map(|f| f.terms.len()).sum())?;
    let mut columns = Columns::new();
    for (number, f) in equations.iter().enumerate() {
        for term in &f.terms {
            meter.work(&[16, 16 + system.variables()])?;
            columns.entry(&term.exponents).or_default().push((number, field.reduce(&term.coefficient.0)?));
        }
    }
    ensure!(vanish(claim, &columns, &points, challenge)?, Fault::NotNilpotent);
    let complete = span_cones(claim, &columns, system.variables(), field, challenge)?;
    ensure!(complete, Fault::Incomplete);
    let listed = quote_polynomials(equations, &notation::names(problem, problem.affine));
    verdict.say(format_args!("The union of the components of dimension {dimension} is the set of zeros of {listed}."));
    if problem.affine {
        verdict.say("Here @1 is the homogenising coordinate.");
    }
    Ok(verdict)
}

/// Whether a drawn combination of the equations is nilpotent on the sample.
fn vanish(
    claim: &Equations,
    columns: &Columns<'_>,
    points: &Points<'_>,
    challenge: &Challenge,
) -> Result<bool, Rejection> {
    let field = points.field();
    let scalars = field.draw(challenge, "combination", &[], claim.equations.len())?;
    let mut combination = Vec::new();
    for column in columns.values() {
        combination.push(field.reduce(column.iter().map(|(j, c)| c * &scalars[*j]).sum::<Integer>())?);
    }
    let mut power = points.one();
    for _ in 0..length(claim) {
        let mut next = Poly::new();
        for (exponents, coefficient) in columns.keys().zip(&combination) {
            field.meter().work(&[exponents.len()])?;
            let mut word = exponents.iter().enumerate().flat_map(|(variable, &e)| (0..e).map(move |_| variable));
            let product = word.try_fold(power.clone(), |product, variable| points.times(variable, &product))?;
            next = field.combine([(Integer::ONE, &next), (coefficient, &product)])?;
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
) -> Result<bool, Rejection> {
    let size = claim.equations.len() + 1;
    let dimension = claim.variety.dimension as usize;
    field.admit_table(size + dimension + 2, size + variables)?;
    let centre = (0..dimension + 2).map(|row| field.draw(challenge, "centre", &[row], variables));
    let centre: Vec<Vec<Integer>> = centre.collect::<Result<_, _>>()?;
    let mut matrix = Vec::new();
    for index in 0..size {
        let x = field.draw(challenge, "point", &[index], variables)?;
        // The brackets of the joining forms are the cone's times the value of the first form, to the dimension.
        let scale = field.power(&field.dot(&centre[0], &x)?, dimension * claim.degree())?;
        let mut row = values(columns, size - 1, &x, &scale, field)?;
        let factors = claim.variety.factors.iter().map(|factor| (&factor.form, 1));
        row.push(form::evaluate_product(factors, field, &[join(&centre, &x, field)?])?);
        matrix.push(row);
    }
    Ok(field.determinant(matrix)?.is_zero())
}

/// Forms that cut the span of a point and the subspace that `centre` cuts.
fn join(centre: &[Vec<Integer>], x: &[Integer], field: &Field) -> Result<Vec<Vec<Integer>>, Rejection> {
    let first = field.dot(&centre[0], x)?;
    let through = |row: &Vec<Integer>| {
        let value = field.dot(row, x)?;
        row.iter().zip(&centre[0]).map(|(a, b)| field.reduce(Integer::from(a * &first) - b * &value)).collect()
    };
    centre[1..].iter().map(through).collect()
}

/// The values of the `count` equations at a point, times a scalar.
fn values(
    columns: &Columns<'_>,
    count: usize,
    x: &[Integer],
    scale: &Integer,
    field: &Field,
) -> Result<Vec<Integer>, Rejection> {
    let mut sums = vec![Integer::new(); count];
    for (exponents, column) in columns {
        let mut monomial = scale.clone();
        for (x, &exponent) in x.iter().zip(*exponents) {
            monomial = field.product(&monomial, &field.power(x, exponent as usize)?)?;
        }
        for (j, coefficient) in column {
            sums[*j] = field.reduce(&sums[*j] + coefficient * &monomial)?;
        }
    }
    Ok(sums)
}

/// The degree of the cycle.
fn length(claim: &Equations) -> usize {
    claim.variety.factors.iter().map(|factor| factor.form.degrees(1)[0] * factor.multiplicity as usize).sum()
}

/// The bit length of q that a well-formed claim about a variety that is not empty needs.
pub fn required_bits(system: &System, claim: &Equations) -> u32 {
    let cut = &claim.variety.cut;
    let degree = claim.degree();
    let mut budget = Budget::default();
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
