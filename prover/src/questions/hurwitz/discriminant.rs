//! The parts of the Hurwitz form of a complete intersection in one projective space, without following pencils.
//!
//! The [resultant of the Jacobian](super::jacobian) has each tangent factor once, and each singular factor at least twice.
//! Those are the factors of the Chow form of the singular locus, and dividing by them leaves the tangent part.

use super::jacobian::Jacobian;
use super::parts::{Part, Parts};
use crate::Error;
use crate::arith::polynomial::{combination, derivative, monomial, product};
use crate::arith::{Field, Rng, binomial, in_parallel, univariate};
use crate::geometry::forms::{BlackBox, Explicit, Shape, lines};
use crate::geometry::slice::Survey;
use crate::questions::chow::{admit_plainly, branches, largest_component};
use chowcert_formats::closure::total_degree;
use chowcert_formats::hurwitz::Kind;
use chowcert_formats::{Form, Polynomial, System};
use std::collections::BTreeMap;

/// The singular locus is written out if the Jacobian matrix has at most this many maximal minors.
const MOST_MINORS: f64 = 200.0;
/// If one of its branches has a longer slice, pencils find the singular factors sooner.
const LONGEST_SINGULAR_SLICE: usize = 100;

/// The singular factors, and the product of the tangent ones unless that is constant.
pub struct Discriminant<'a> {
    pub singular: Vec<Form>,
    pub tangent: Option<Part<'a>>,
}

/// The resultant over powers of some of its factors.
struct Quotient<'a> {
    resultant: Jacobian<'a>,
    divisors: Vec<(Form, u32)>,
    shape: Shape,
}

impl BlackBox for Quotient<'_> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        let mut values = self.resultant.values(field, points)?;
        for (form, exponent) in &self.divisors {
            let divisors = Explicit::like(form, &self.shape).values(field, points)?;
            for (value, divisor) in values.iter_mut().zip(divisors) {
                *value = field.div(*value, field.pow(divisor, u64::from(*exponent)));
            }
        }
        Ok(values)
    }
}

/// The equations and the maximal minors of their Jacobian matrix, which are expanded along one row after the other.
fn singular_locus(system: &System) -> System {
    let variables = system.variables();
    let mut minors = BTreeMap::from([(Vec::new(), monomial(variables, &[]))]);
    for f in &system.equations {
        let mut larger: BTreeMap<Vec<usize>, Polynomial> = BTreeMap::new();
        for column in 0..variables {
            let slope = derivative(f, column);
            for (columns, minor) in &minors {
                let Err(place) = columns.binary_search(&column) else { continue };
                let sum = larger.entry([&columns[..place], &[column], &columns[place..]].concat()).or_default();
                let sign = if place.is_multiple_of(2) { 1 } else { -1 };
                *sum = combination([(1.into(), &*sum), (sign.into(), &product(minor, &slope))]);
            }
        }
        larger.retain(|_, minor| !minor.terms.is_empty());
        minors = larger;
    }
    let equations = minors.into_values().chain(system.equations.iter().cloned());
    System { sizes: system.sizes.clone(), equations: equations.collect() }
}

/// The factors of the Chow form of the singular locus, if that is quick to solve.
fn from_singular_locus(system: &System, rows: usize, rng: &mut Rng) -> Result<Option<Vec<Form>>, Error> {
    if binomial(system.variables(), system.equations.len()) > MOST_MINORS {
        return Ok(None);
    }
    let Some(found) = branches::split(&singular_locus(system), rows - 1, rng)? else { return Ok(None) };
    let length =
        |branch: &System, rng: &mut Rng| Ok(Survey::down_to(branch.clone(), rows - 1, rng)?.length(&[rows - 1]));
    if in_parallel(&found, rng, length)?.into_iter().any(|length| length > LONGEST_SINGULAR_SLICE) {
        return Ok(None);
    }
    Ok(Some(branches::distinct(&found, &[rows], rng)?.into_iter().map(|(form, _)| form).collect()))
}

fn singular_factors(survey: &Survey, rows: usize, rng: &mut Rng) -> Result<Vec<Form>, Error> {
    if let Some(forms) = from_singular_locus(&survey.system, rows, rng)? {
        return Ok(forms);
    }
    let parts = Parts::record(survey, &[rows], rng)?.parts;
    parts
        .iter()
        .find(|part| part.kind == Kind::Singular)
        .map_or(Ok(Vec::new()), |part| super::factors::written_forms(part, rng))
}

impl<'a> Discriminant<'a> {
    /// None unless the variety is a reduced complete intersection in one block.
    pub fn new(survey: &'a Survey, cut: &[usize], rng: &mut Rng) -> Result<Option<Self>, Error> {
        let system = &survey.system;
        let &[rows] = cut else { return Ok(None) };
        let points = survey.length(cut);
        let degree = points * system.equations.iter().map(|f| total_degree(f) as usize - 1).sum::<usize>();
        // By the formula of Riemann and Hurwitz, a component of degree d has at least 2d - 2 tangent members in a pencil.
        admit_plainly(survey, cut, &[2 * points], rng, |rng| Ok(vec![2 * largest_component(survey, cut, rng)? - 2]))?;
        let shape = |degree: usize| Shape::new(&system.sizes, cut, &[degree]);
        let Some(resultant) = Jacobian::new(survey, &shape(degree), rng)? else { return Ok(None) };
        let field = rng.field();
        let on_line = lines::restriction(&resultant, &lines::random_line(resultant.shape(), field, rng))?;
        if on_line.len() != degree + 1 {
            return Ok(None);
        }
        let parts = univariate::square_free_parts(field, &on_line);
        let simple = parts.iter().find(|part| part.1 == 1).map_or(0, |part| part.0.len() - 1);
        let longest_orbit = |_: &mut Rng| {
            let tangent = parts.iter().filter(|part| part.1 == 1);
            Ok(vec![tangent.flat_map(|part| univariate::degree_pattern(field, &part.0)).max().unwrap_or(0)])
        };
        admit_plainly(survey, cut, &[simple], rng, longest_orbit)?;
        let singular = if simple == degree { Vec::new() } else { singular_factors(survey, rows, rng)? };
        let mut divisors = Vec::new();
        if simple < degree {
            let written: Vec<Explicit> = singular.iter().map(|form| Explicit::like(form, resultant.shape())).collect();
            match lines::exponents(&resultant, &written, rng)? {
                Some((exponents, rest)) if rest == simple => divisors.extend(singular.iter().cloned().zip(exponents)),
                _ => return Ok(None),
            }
        }
        let cost = resultant.cost();
        let form = Box::new(Quotient { resultant, divisors, shape: shape(simple) });
        Ok(Some(Discriminant { singular, tangent: (simple > 0).then_some(Part { kind: Kind::Tangent, form, cost }) }))
    }
}
