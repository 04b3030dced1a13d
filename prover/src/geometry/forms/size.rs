//! What reconstructing a form would take.

use super::chart::{Opening, expansion_products, widest_block};
use super::layout::chart_monomials;
use super::monomials::count;
use super::ordinary::{InEntries, OnChart};
use super::packed::PRIMES;
use super::{BlackBox, Layout, Shape, tableaux};
use crate::Error;
use crate::arith::{Rng, binomial};
use crate::blackbox::coefficients::least_images;
use crate::blackbox::scale::Scale;
use crate::blackbox::{self, Size};

/// What a product of a long tape costs.
const SECONDS_A_PRODUCT: f64 = 3.5e-10;
/// What a value costs in transforms and peeling.
const SECONDS_A_VALUE: f64 = 2e-8;
/// What a monomial of the chart costs in straightening, for each pair of rows and each few primes.
const SECONDS_A_MONOMIAL: f64 = 8e-7;
/// What a term costs in sorting, printing and hashing, and in the check for each degree.
const SECONDS_A_TERM: (f64, f64) = (1.5e-6, 5e-8);
/// With more terms than this the length of the coefficients is guessed, since even a few values take long.
const ASTRONOMICAL: f64 = 1e10;

/// Estimates what [`reconstruct`](super::reconstruct) and the check would take.
pub fn estimate(form: &dyn BlackBox, layout: &Layout, rng: &mut Rng) -> Result<Size, Error> {
    match &layout.essential {
        Some(essential) => of_all_columns(&essential.restrict(form), layout, rng),
        None => of_all_columns(form, layout, rng),
    }
}

fn is_graded(layout: &Layout) -> bool {
    layout.terms <= ASTRONOMICAL && layout.variables.iter().any(|variable| variable.class != 0)
}

/// A guess at the number of terms that is nearer than the layout's bound.
fn likely_terms(shape: &Shape, layout: &Layout) -> f64 {
    // A grading keeps about the same share of the standard monomials as of those on the chart.
    let ungraded: f64 = shape.active().map(|(_, block)| chart_monomials(block)).product();
    let share = (shape.standard_monomials() * layout.on_chart / ungraded).ceil();
    let counted = is_graded(layout).then(|| tableaux::count(shape, &layout.torus)).flatten();
    layout.terms.min(counted.unwrap_or(share))
}

/// The most monomials that complete one head. Under a grading that is far above the mean, and it decides the points.
fn largest_tail(shape: &Shape, layout: &Layout, block: usize, open: usize) -> Option<f64> {
    let opening = is_graded(layout).then(|| Opening::new(shape, layout, block, open))?;
    count(layout.field, &opening.closed, &opening.classes)?.into_iter().reduce(f64::max)
}

fn of_all_columns(form: &dyn BlackBox, layout: &Layout, rng: &mut Rng) -> Result<Size, Error> {
    let Layout { terms, on_chart, .. } = *layout;
    if layout.is_sparse {
        return blackbox::estimate(&OnChart { form, variables: &layout.variables }, rng);
    }
    let images = match terms > ASTRONOMICAL {
        true => 4.0,
        false => least_images(&Scale::find(&InEntries(form), rng)?, terms) as f64 + 0.5,
    };
    let shape = form.shape();
    let likely_terms = likely_terms(shape, layout);
    let (index, block, open) = widest_block(shape, layout.variables.len());
    let open = if form.has_expansion() { open } else { 0 };
    let heads = binomial(block.degree + open, open);
    let points = largest_tail(shape, layout, index, open).map_or(2.0 * on_chart / heads, |tails| 1.4 * tails).max(16.0);
    let evaluating = match form.tape(rng.field())? {
        Some((tape, _)) if form.has_expansion() => {
            (tape.products() as f64 + expansion_products(block, open)) * SECONDS_A_PRODUCT
        }
        _ => blackbox::seconds_a_value(&InEntries(form), rng)?,
    };
    let for_a_point = evaluating + heads * SECONDS_A_VALUE;
    let pairs: f64 = shape.active().map(|(_, own)| binomial(own.rows.min(own.columns - own.rows).max(2), 2)).sum();
    let straightening = on_chart * pairs * (images / PRIMES as f64).ceil() * SECONDS_A_MONOMIAL;
    let for_a_term = SECONDS_A_TERM.0 + SECONDS_A_TERM.1 * shape.total_degree() as f64;
    let seconds = images * points * for_a_point + straightening + likely_terms * for_a_term;
    let packed_bytes = likely_terms * (8.0 + 5.0 * images);
    Ok(Size {
        terms,
        seconds: seconds / rayon::current_num_threads() as f64,
        bytes: 8.0 * (on_chart * (images + 2.0) + points * heads) + packed_bytes,
        packed_bytes,
        job_bytes: 8.0 * images * points * heads,
    })
}
