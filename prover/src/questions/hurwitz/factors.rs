//! From the black box of one part to its exact factors.

use super::parts::Part;
use super::recorded::Recorded;
use super::shaped::{Cofactor, FactorForm};
use crate::Error;
use crate::arith::{Rng, in_parallel};
use crate::blackbox::factor;
use crate::budget::{self, Cost};
use crate::geometry::forms::{BlackBox, Explicit, InEntries, Layout, Shape, lines, reconstruct_packed};
use crate::geometry::structure::Frame;
use chowcert_formats::chow::{FactorLines, Irreducibility, Line};
use chowcert_formats::hurwitz::{Factor, Kind};
use chowcert_formats::{AnyForm, Form, PackedForm};

/// A term of a written form costs about this many products of a tape, when the form is restricted to a line.
const PRODUCTS_A_TERM: f64 = 300.0;
/// The values of a longer product have so large a common divisor that they hide its scale.
const MOST_FACTORS_WRITTEN_OUT: usize = 6;

/// The exact form of a black box, of which a value takes `cost` products, if it is within the user's limit.
fn exact(form: &dyn BlackBox, cost: f64, rng: &mut Rng) -> Result<PackedForm, Error> {
    let layout = Layout::new(form, rng)?;
    let terms = layout.terms;
    let size = || format!("the form has an estimated {terms:.3e} terms, at {cost:.3e} products each");
    budget::admit(Cost::Terms(terms), size)?;
    budget::admit(Cost::Products(terms * cost), size)?;
    reconstruct_packed(form, &layout, rng)
}

fn written(form: &dyn BlackBox, cost: f64, rng: &mut Rng) -> Result<Form, Error> {
    exact(form, cost, rng)?.unpack().map_err(Error::unlucky)
}

/// All factors but the largest, which costs less as a quotient.
fn smaller_factors<'a>(form: &'a InEntries, rng: &mut Rng) -> Result<Vec<FactorForm<'a>>, Error> {
    // With the same random choices, factors of one shape ask for the same planes.
    let probes = rng.fork();
    let shaped = |factor| FactorForm::new(factor, form.0.shape(), &mut probes.clone());
    let mut factors = factor::factors(form, rng)?.into_iter().map(shaped).collect::<Result<Vec<_>, _>>()?;
    factors.sort_by(|a, b| a.shape().standard_monomials().total_cmp(&b.shape().standard_monomials()));
    factors.pop();
    Ok(factors)
}

/// Writes out the factors that the budget admits, if a value of their product takes `cost` products. The others stay
/// multiplied together.
fn written_out(factors: &[FactorForm], cost: f64, rng: &mut Rng) -> Result<Vec<Form>, Error> {
    let choices = rng.fork();
    let is_admitted = |factor: &&FactorForm| budget::admit(Cost::Products(factor.price() * cost), String::new).is_ok();
    factors.iter().filter(is_admitted).map(|factor| written(factor, 0.0, &mut choices.clone())).collect()
}

/// The exact factors of a part, all but the largest.
fn small_factors(part: &Part, rng: &mut Rng) -> Result<Vec<Form>, Error> {
    budget::stage("factoring the form");
    let form = InEntries(&*part.form);
    let factors = smaller_factors(&form, rng)?;
    if (1..MOST_FACTORS_WRITTEN_OUT).contains(&factors.len()) {
        // A short product is written out first, since its values then cost far less.
        let values: f64 = factors.iter().map(FactorForm::price).sum();
        let terms = Layout::new(form.0, rng)?.terms;
        let cost = 2e3 + 2.0 * terms;
        if terms * part.cost + values * cost < values * part.cost / 2.0 {
            let product = Recorded::new(&written(form.0, part.cost, rng)?, form.0.shape(), rng)?;
            return written_out(&smaller_factors(&InEntries(&product), rng)?, cost, rng);
        }
    }
    written_out(&factors, part.cost, rng)
}

/// A factor in the space of the whole variety.
pub struct Found {
    pub kind: Kind,
    pub form: PackedForm,
    /// How irreducible it is, and the lines that prove that, if they are known already.
    proof: Option<(Irreducibility, Vec<Line>)>,
}

impl Found {
    pub fn new(kind: Kind, form: &Form) -> Found {
        Found { kind, form: form.into(), proof: None }
    }
}

fn proof(form: &dyn BlackBox, rng: &mut Rng) -> Result<(Irreducibility, Vec<Line>), Error> {
    lines::best_witness(form, lines::rational_witness(form, rng)?, true, rng)
}

/// All factors of a part but the largest.
fn all_but_largest(part: &Part, rng: &mut Rng) -> Result<Vec<Form>, Error> {
    let irreducible = lines::rational_witness(&*part.form, rng)?.is_some();
    if irreducible { Ok(Vec::new()) } else { small_factors(part, rng) }
}

/// The factors of a part, written out.
pub fn written_forms(part: &Part, rng: &mut Rng) -> Result<Vec<Form>, Error> {
    let mut forms = all_but_largest(part, rng)?;
    forms.push(written(&Cofactor::new(&*part.form, &forms), part.cost, rng)?);
    Ok(forms)
}

/// The factors of a part that lies in a frame.
pub fn forms(part: &Part, frame: &Frame, rng: &mut Rng) -> Result<Vec<Found>, Error> {
    let small = all_but_largest(part, rng)?;
    let whole = &Cofactor::new(&*part.form, &small);
    let exact = exact(whole, part.cost, rng)?;
    let largest = if frame.is_whole {
        let on_a_line = part.cost * whole.shape().total_degree() as f64;
        let is_cheaper = on_a_line < PRODUCTS_A_TERM * exact.terms.terms() as f64;
        Found { kind: part.kind, form: exact, proof: is_cheaper.then(|| proof(whole, rng)).transpose()? }
    } else {
        Found::new(part.kind, &frame.extend(exact.unpack().map_err(Error::unlucky)?))
    };
    Ok(small.iter().map(|factor| Found::new(part.kind, &frame.extend(factor.clone()))).chain([largest]).collect())
}

/// The factors of a claim on the matrices of a cut, with the lines that prove each as irreducible as it says.
pub fn proved(
    found: Vec<Found>,
    sizes: &[usize],
    cut: &[usize],
    rng: &mut Rng,
) -> Result<(Vec<Factor<PackedForm>>, FactorLines), Error> {
    let proofs = in_parallel(&found, rng, |Found { form, proof: known, .. }, rng| {
        let written = Explicit { form, shape: Shape::new(sizes, cut, &form.block_degrees(cut.len())) };
        known.clone().map_or_else(|| proof(&written, rng), Ok)
    })?;
    let evident = matches!(&proofs[..], [(only, _)] if *only != Irreducibility::NotCertified);
    let square_free = (!evident).then(|| lines::random_line(&Shape::new(sizes, cut, cut), rng.field(), rng));
    let factor = |(Found { kind, form, .. }, (irreducibility, lines))| (Factor { form, kind, irreducibility }, lines);
    let (factors, patterns) = found.into_iter().zip(proofs).map(factor).unzip();
    Ok((factors, FactorLines { square_free, patterns }))
}
