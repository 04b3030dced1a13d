//! From the black box of one part to its exact factors.

use super::parts::Part;
use super::split::{Cofactor, Line};
use crate::arith::Rng;
use crate::forms::{BlackBox, Explicit, Layout, Shape, lines, reconstruct};
use crate::{Error, Options};
use chowcert_formats::hurwitz::Factor;
use chowcert_formats::{Form, chow};

/// The products that weigh as much as one term of an answer.
const PRODUCTS_FOR_A_TERM: f64 = 2e4;
/// The share of the user's limit that splitting off one factor may take. Factors that cost more stay multiplied together.
const SHARE_FOR_SPLITTING: f64 = 0.02;

/// A factor, with the lines that prove it as irreducible as it says.
pub type Proved = (Factor, Vec<chow::Line>);

pub fn explicit<'a>(form: &'a Form, like: &Shape) -> Explicit<'a> {
    let mut shape = like.clone();
    shape.0.iter_mut().zip(form.degrees(like.0.len())).for_each(|(block, degree)| block.degree = degree);
    Explicit { form, shape }
}

/// The exact factors of a reducible part that are worth splitting off. The largest is left, as a quotient costs less.
fn small_factors(part: &Part, options: &Options, rng: &mut Rng) -> Result<Vec<Form>, Error> {
    options.report("factoring the form", 0, 0);
    let line = Line::new(part, rng);
    let work = |terms: f64| terms * line.plane_points() as f64 * part.cost / PRODUCTS_FOR_A_TERM;
    let affordable = |terms: f64| work(terms) <= SHARE_FOR_SPLITTING * options.max_terms as f64;
    if !affordable(part.shape().entries() as f64) {
        return Ok(Vec::new());
    }
    let mut factors = line.factors(options.max_terms, rng)?;
    factors.sort_by(|a, b| a.shape().standard_monomials().total_cmp(&b.shape().standard_monomials()));
    factors.pop();
    factors.retain(|factor| affordable(factor.shape().standard_monomials()));
    factors.iter().map(|factor| reconstruct(factor, &Layout::new(factor, rng)?, options, rng)).collect()
}

/// The factors of a part, smallest first.
pub fn factors(part: &Part, options: &Options, rng: &mut Rng) -> Result<Vec<Proved>, Error> {
    let irreducible = lines::rational_witness(part, rng)?.is_some();
    let mut forms = if irreducible { Vec::new() } else { small_factors(part, options, rng)? };
    let rest = Cofactor::new(part, forms.iter().map(|form| explicit(form, part.shape())).collect());
    let layout = Layout::new(&rest, rng)?;
    let (terms, weight) = (layout.terms, (part.cost / PRODUCTS_FOR_A_TERM).max(1.0));
    Error::within(terms * weight, options.max_terms, || {
        format!("the form has an estimated {terms:.3e} terms, at {:.3e} products each", part.cost)
    })?;
    let last = reconstruct(&rest, &layout, options, rng)?;
    forms.push(last);
    let key = |form: &Form| {
        let terms: Vec<_> = form.terms.iter().map(|term| (term.powers.clone(), term.coefficient.clone())).collect();
        (form.degrees(part.shape().0.len()), terms.len(), form.brackets.clone(), terms)
    };
    forms.sort_by_cached_key(key);
    let prove = |form: Form| {
        let written = explicit(&form, part.shape());
        let rational = lines::rational_witness(&written, rng)?;
        let (irreducibility, lines) = lines::best_witness(&written, rational, true, rng)?;
        Ok((Factor { form, kind: part.kind, irreducibility }, lines))
    };
    forms.into_iter().map(prove).collect()
}
