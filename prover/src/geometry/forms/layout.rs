//! The variables of the chart [I | A], and the size of a form in them.

use super::essential::Essential;
use super::monomials::{Variable, count};
use super::ordinary::OnChart;
use super::straighten::Straightener;
use super::torus::Torus;
use super::{BlackBox, Block, Shape};
use crate::Error;
use crate::arith::{Field, Rng, binomial};
use crate::blackbox::discovery::terms_if_few;

/// With fewer standard monomials than this, or than the values that it takes, looking for gradings costs more than it can save.
const WORTH_A_TORUS: f64 = 500.0;
/// With fewer possible monomials than this, all are interpolated without asking how many the form has.
const WORTH_A_COUNT: f64 = 30_000.0;
/// Discovering a term costs about as much as interpolating this many monomials through an expansion.
const DISCOVERY_COST: f64 = 100.0;
/// The most products that counting the terms may take.
const COUNTING_PRODUCTS: usize = 1 << 32;

/// What is known of a form's monomials before it is interpolated.
pub struct Layout {
    /// An upper bound on the number of its terms, or an estimate if it is sparse.
    pub terms: f64,
    pub(super) torus: Torus,
    /// About the number of monomials that it can have on the chart.
    pub(super) on_chart: f64,
    /// Whether it has so few of the possible monomials that they are best discovered.
    pub(super) is_sparse: bool,
    /// The entries of each A, row after row, in the blocks on which the form depends.
    pub(super) variables: Vec<Variable>,
    /// Classes are weights under the form's torus, as residues in this field.
    pub(super) field: Field,
    /// The class of every monomial of the form.
    pub(super) class: u64,
    /// If some columns are left out, all of the above is about the others.
    pub(super) essential: Option<Essential>,
}

impl Layout {
    pub fn new(form: &dyn BlackBox, rng: &mut Rng) -> Result<Self, Error> {
        let Some(essential) = Essential::find(form, rng)? else { return Self::of_all_columns(form, rng) };
        let layout = Self::of_all_columns(&essential.restrict(form), rng)?;
        Ok(Layout { essential: Some(essential), ..layout })
    }

    fn of_all_columns(form: &dyn BlackBox, rng: &mut Rng) -> Result<Self, Error> {
        let shape: &Shape = form.shape();
        shape.active().try_for_each(|(_, block)| Straightener::admit(block))?;
        let standard = shape.standard_monomials();
        let probes = shape.active().map(|(_, block)| block.columns).sum::<usize>().pow(2) * shape.total_degree();
        let torus = if standard < WORTH_A_TORUS.max(probes as f64) {
            Torus::trivial(form, rng)
        } else {
            Torus::find(form, rng)?
        };
        let (field, mut class) = (torus.field, torus.total);
        let (mut variables, mut lines) = (Vec::new(), 0);
        for (index, block) in shape.active() {
            let weights = &torus.weights[index];
            for row in 0..block.rows {
                class = field.sub(class, field.mul(weights[row], block.degree as u64));
                variables.extend((block.rows..block.columns).map(|column| Variable {
                    entry: shape.row(index, row).start + column,
                    row: lines + row,
                    column: lines + column,
                    degree: block.degree as u16,
                    class: field.sub(weights[column], weights[row]),
                    by_row: 2 * block.rows <= block.columns,
                }));
            }
            lines += block.columns;
        }
        let graded = variables.iter().any(|variable| variable.class != 0);
        let on_chart = if graded { count(field, &variables, &[class]).map(|counts| counts[0]) } else { None };
        let possible = on_chart.map_or(standard, |count| count.min(standard));
        let counted = count_if_sparse(form, &variables, possible, rng)?;
        let terms = counted.map_or(possible, f64::ceil);
        let ungraded: f64 = shape.active().map(|(_, block)| chart_monomials(block)).product();
        let on_chart = on_chart.unwrap_or(ungraded);
        Ok(Layout { terms, torus, on_chart, is_sparse: counted.is_some(), variables, field, class, essential: None })
    }
}

/// About the number of monomials in one block's A. Each of its fewer lines has a bounded degree, and the bounds on the other
/// lines remove a share.
pub(super) fn chart_monomials(block: Block) -> f64 {
    let free = block.columns - block.rows;
    let (lines, length) = (block.rows.min(free), block.rows.max(free));
    binomial(block.degree + length, length).powi(lines as i32)
        * if lines > 1 { 0.7f64.powi(lines as i32 - 1) } else { 1.0 }
}

/// About the number of terms on the chart, if that is a small share of the `possible` ones.
fn count_if_sparse(
    form: &dyn BlackBox,
    variables: &[Variable],
    possible: f64,
    rng: &mut Rng,
) -> Result<Option<f64>, Error> {
    if possible < WORTH_A_COUNT {
        return Ok(None);
    }
    let products = form.tape(rng.field())?.map_or(1 << 20, |(tape, _)| tape.products().max(1));
    // A table shows the number of terms up to about five a cell.
    let wanted = (possible / DISCOVERY_COST / 5.0) as usize;
    let size = 1 << wanted.min(COUNTING_PRODUCTS / products).clamp(64, 1 << 15).ilog2();
    let terms = terms_if_few(&OnChart { form, variables }, size, rng)?;
    Ok(terms.filter(|terms| terms * DISCOVERY_COST < possible))
}
