//! From the black box of one part to its exact factors.

use super::parts::Part;
use super::recorded::Recorded;
use super::shaped::{Cofactor, FactorForm};
use crate::Error;
use crate::arith::{Rng, in_parallel};
use crate::blackbox::{BlackBox as _, factor};
use crate::budget::{self, Cost};
use crate::geometry::forms::{BlackBox, Explicit, InEntries, Layout, Shape, lines, reconstruct_packed};
use crate::geometry::structure::Frame;
use chowcert_formats::chow::{FactorLines, Irreducibility, Line};
use chowcert_formats::hurwitz::{Factor, Kind};
use chowcert_formats::{AnyForm, Form, PackedForm};

/// A term of a written form costs about this many products of a tape, when the form is restricted to a line.
const PRODUCTS_A_TERM: f64 = 300.0;
/// The values of a longer product have so large a common divisor that they hide its scale.
const MOST_FACTORS_WRITTEN_OUT: usize = 7;
/// About the planes on which a product is evaluated for even its smallest factor.
const LEAST_PLANES: f64 = 50.0;

/// The exact form of a black box, of which a value takes `cost` products, if it is within the user's limit.
fn exact(form: &dyn BlackBox, layout: &Layout, cost: f64, rng: &mut Rng) -> Result<PackedForm, Error> {
    let terms = layout.terms;
    let size = || format!("the form has an estimated {terms:.3e} terms, at {cost:.3e} products each");
    budget::admit(Cost::Terms(terms), size)?;
    budget::admit(Cost::Products(terms * cost), size)?;
    reconstruct_packed(form, layout, rng)
}

fn written(form: &dyn BlackBox, cost: f64, rng: &mut Rng) -> Result<Form, Error> {
    exact(form, &Layout::new(form, rng)?, cost, rng)?.unpack().map_err(Error::unlucky)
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

/// Writes out the factors but the largest that the budget admits, if a value of their product takes `cost` products. The
/// others stay multiplied together.
fn small_factors(product: &dyn BlackBox, cost: f64, rng: &mut Rng) -> Result<Vec<Form>, Error> {
    budget::stage("factoring the form");
    let product = InEntries(product);
    let factors = smaller_factors(&product, rng)?;
    let choices = rng.fork();
    let is_admitted = |factor: &&FactorForm| budget::admit(Cost::Products(factor.price() * cost), String::new).is_ok();
    factors.iter().filter(is_admitted).map(|factor| written(factor, 0.0, &mut choices.clone())).collect()
}

/// A part of several factors written out, if that takes fewer values than splitting it, and makes them far cheaper.
fn short_product(part: &Part, rng: &mut Rng) -> Result<Option<Form>, Error> {
    let layout = Layout::new(&*part.form, rng)?;
    let values_to_split = LEAST_PLANES * (InEntries(&*part.form).degree() as f64).powi(2) / 2.0;
    if layout.terms > values_to_split || 2.0 * written_cost(layout.terms) > part.cost {
        return Ok(None);
    }
    exact(&*part.form, &layout, part.cost, rng)?.unpack().map(Some).map_err(Error::unlucky)
}

/// The products in one value of a form that is written out.
fn written_cost(terms: f64) -> f64 {
    2e3 + 2.0 * terms
}

/// The factors of a part.
struct Split {
    small: Vec<Form>,
    largest: PackedForm,
}

fn split(part: &Part, rng: &mut Rng) -> Result<Split, Error> {
    let (witness, most_factors) = lines::patterns(&*part.form, rng)?;
    let may_be_short = witness.is_none() && most_factors <= MOST_FACTORS_WRITTEN_OUT;
    let product = if may_be_short { short_product(part, rng)? } else { None };
    let shape = part.form.shape();
    let explicit = product.as_ref().map(|product| Explicit::like(product, shape));
    let cost = product.as_ref().map_or(part.cost, |product| written_cost(product.terms.len() as f64));
    let small = match &product {
        _ if witness.is_some() => Vec::new(),
        Some(product) => small_factors(&Recorded::new(product, shape, rng)?, cost, rng)?,
        None => small_factors(&*part.form, cost, rng)?,
    };
    let rest = Cofactor::new(explicit.as_ref().map_or(&*part.form, |product| product), &small);
    let largest = exact(&rest, &Layout::new(&rest, rng)?, cost, rng)?;
    Ok(Split { small, largest })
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

/// The factors of a part, written out.
pub fn written_forms(part: &Part, rng: &mut Rng) -> Result<Vec<Form>, Error> {
    let Split { mut small, largest } = split(part, rng)?;
    small.push(largest.unpack().map_err(Error::unlucky)?);
    Ok(small)
}

/// The factors of a part that lies in a frame.
pub fn forms(part: &Part, frame: &Frame, rng: &mut Rng) -> Result<Vec<Found>, Error> {
    let Split { small, largest: exact } = split(part, rng)?;
    let whole = &Cofactor::new(&*part.form, &small);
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
