//! Interpolating a form on the chart [I | A].
//!
//! Some entries of one row are *open*: the black box returns the form as a polynomial in them. Each coefficient of that is
//! a polynomial in the other, *closed*, entries, and all of those are interpolated from the same points.

use super::monomials::{Variable, enumerate};
use super::ordinary::origin;
use super::weights::{ByWeight, Factors, Place};
use super::{BlackBox, Block, Expansion, Explicit, Layout, Shape, assemble};
use crate::Error;
use crate::arith::{Field, Rng, binomial};
use crate::blackbox::coefficients::{Candidate, Interpolation, Lifted, Residues};
use crate::blackbox::plan::Plan;
use crate::blackbox::{Monomials, Support};
use crate::modular::{Orbit, Source, Tally, evaluate};
use crate::tape::Tape;
use chowcert_formats::PackedForm;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// An expansion of so many products is always worth recording.
const SHORT_EXPANSION: f64 = 4e6;
/// The same if the row is all there is, when there must be points for all lanes.
const SHORT_EXPANSION_OF_ALL: f64 = 3e5;
/// A longer expansion takes too much memory.
const LONGEST_EXPANSION: f64 = 1e8;
/// The values of so many heads at one point fill a line of the cache.
const HEADS_AT_A_TIME: usize = 8;

pub struct Chart<'a> {
    form: &'a dyn BlackBox,
    pub variables: &'a [Variable],
    /// The positions of the open variables among all.
    open: Range<usize>,
    closed: Vec<Variable>,
    /// The monomials in the open variables.
    heads: Support,
    /// For each head, which of the plan's supports holds the monomials that complete it.
    tails: Vec<usize>,
    plan: Plan<Support>,
    /// The order of an image's coefficients.
    pub by_weight: ByWeight,
    expansion: Box<dyn Expansion + 'a>,
}

/// The expansion in no entries.
struct Unexpanded<'a>(&'a dyn BlackBox);

impl Expansion for Unexpanded<'_> {
    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        self.0.values(field, points)
    }

    fn tape(&self, field: Field) -> Result<Option<(&Tape, Vec<u64>)>, Error> {
        self.0.tape(field)
    }
}

/// About the products that expanding in so many entries of a row takes, with the slices.
pub fn expansion_products(block: Block, open: usize) -> f64 {
    (block.rows + 2) as f64 * (block.degree as f64).powi(3) + binomial(block.degree + 2 * open, 2 * open)
}

/// How many entries of a block's row to open.
fn open_entries(block: Block, all_variables: usize) -> usize {
    let free = block.columns - block.rows;
    let short = if free == all_variables { SHORT_EXPANSION_OF_ALL } else { SHORT_EXPANSION };
    let newton = |open: usize| binomial(block.degree + 2 * open, 2 * open);
    let for_a_value = |open: usize| expansion_products(block, open) / binomial(block.degree + open, open);
    let is_worth_it = |open: usize| {
        let pays = open < all_variables && 2.0 * for_a_value(open) < for_a_value(open - 1);
        open < 2 || newton(open) <= short || (pays && newton(open) <= LONGEST_EXPANSION)
    };
    (1..=free).take_while(|&open| is_worth_it(open)).count()
}

/// The block with the most heads, its number, and how many entries of its row to open.
pub fn widest_block(shape: &Shape, all_variables: usize) -> (usize, Block, usize) {
    let choices = shape.active().map(|(index, block)| (index, block, open_entries(block, all_variables)));
    let widest = choices.max_by_key(|&(_, block, open)| binomial(block.degree + open, open) as u64);
    widest.expect("the form is not constant")
}

/// A choice of open variables.
pub struct Opening {
    /// Their positions among all.
    open: Range<usize>,
    pub closed: Vec<Variable>,
    heads: Support,
    /// The distinct classes of the monomials that complete a head, and for each head the number of its own.
    pub classes: Vec<u64>,
    tails: Vec<usize>,
}

impl Opening {
    /// The last `count` entries of row 0 of a block.
    pub fn new(shape: &Shape, layout: &Layout, block: usize, count: usize) -> Opening {
        let Layout { variables, field, .. } = layout;
        let heads = Support::simplex(count, shape.0[block].degree);
        let end = variables.partition_point(|variable| variable.entry < shape.row(block, 0).end);
        let open = end - count..end;
        let closed = [&variables[..open.start], &variables[open.end..]].concat();
        let mut classes = Vec::new();
        let mut numbers = FxHashMap::default();
        let tail = |head: &[u16]| {
            let steps = head.iter().zip(&variables[open.clone()]).map(|(&e, own)| field.mul(e.into(), own.class));
            let class = steps.fold(layout.class, |class, step| field.sub(class, step));
            *numbers.entry(class).or_insert_with(|| {
                classes.push(class);
                classes.len() - 1
            })
        };
        let tails = heads.iter().map(tail).collect();
        Opening { open, closed, heads, classes, tails }
    }
}

impl<'a> Chart<'a> {
    /// For all monomials that the layout allows.
    pub fn new(form: &'a dyn BlackBox, layout: &'a Layout, rng: &mut Rng) -> Result<Self, Error> {
        let Layout { variables, field, .. } = layout;
        let (index, _, open) = widest_block(form.shape(), variables.len());
        let expansion = if open > 0 { form.expansion(index, open, rng)? } else { None };
        let open = if expansion.is_some() { open } else { 0 };
        let expansion = expansion.unwrap_or_else(|| Box::new(Unexpanded(form)));
        let Opening { open, closed, heads, classes, tails } = Opening::new(form.shape(), layout, index, open);
        let plan = Plan::new(enumerate(*field, &closed, &classes), rng);
        let factors = Factors {
            open: &variables[open.clone()],
            heads: &heads,
            closed: &closed,
            tails: plan.supports(),
            list_of_head: &tails,
        };
        let by_weight = factors.by_weight(rng);
        Ok(Chart { form, variables, open, closed, heads, tails, plan, by_weight, expansion })
    }

    /// For monomials that have been discovered.
    pub fn with_monomials(form: &'a dyn BlackBox, layout: &'a Layout, known: &impl Monomials, rng: &mut Rng) -> Self {
        let mut support = Support::new(known.variables());
        known.map(<[u16]>::to_vec).iter().for_each(|monomial| support.push(monomial));
        let variables = &layout.variables[..];
        let heads = Support::simplex(0, 0);
        let plan = Plan::new(vec![support], rng);
        let factors =
            Factors { open: &[], heads: &heads, closed: variables, tails: plan.supports(), list_of_head: &[0] };
        let by_weight = factors.by_weight(rng);
        let expansion = Box::new(Unexpanded(form));
        Chart {
            form,
            variables,
            open: 0..0,
            closed: variables.to_vec(),
            heads,
            tails: vec![0],
            plan,
            by_weight,
            expansion,
        }
    }

    pub fn shape(&self) -> &Shape {
        self.form.shape()
    }

    /// Appends the exponents of all variables in a head times one of its tails.
    pub fn push_monomial(&self, (head, tail): Place, exponents: &mut Vec<u16>) {
        let tails = &self.plan.supports()[self.tails[head as usize]];
        let (before, after) = tails.get(tail as usize).split_at(self.open.start);
        [before, self.heads.get(head as usize), after].into_iter().for_each(|part| exponents.extend(part));
    }

    /// Whether a lifted form is a multiple of the black box modulo a further prime.
    fn agrees(&self, exact: &PackedForm, field: Field, rng: &mut Rng) -> Result<bool, Error> {
        let points = rng.residues(field, 2 * self.shape().entries());
        let written = Explicit { form: exact, shape: self.shape().clone() }.values(field, &points)?;
        let wanted = self.form.values(field, &points)?;
        Ok(field.mul(written[0], wanted[1]) == field.mul(written[1], wanted[0]))
    }
}

impl Interpolation for Chart<'_> {
    type Exact = PackedForm;

    fn residues(&self) -> usize {
        self.by_weight.shares.iter().map(Vec::len).sum()
    }

    fn points(&self) -> usize {
        self.plan.points()
    }

    fn image(&self, field: Field, tally: &Tally, rng: &mut Rng) -> Result<Residues, Error> {
        let grid = self.plan.grid(field, rng);
        let origin = origin(self.shape(), field);
        let embedded = |orbit: &Orbit| orbit.embedded(&origin, self.closed.iter().map(|variable| variable.entry));
        let orbits: Vec<Orbit> = grid.orbits().iter().map(embedded).collect();
        let heads = self.heads.len();
        let expand = |field, points: &[u64]| self.expansion.values(field, points);
        let source = Source { outputs: heads, values: &expand, tape: self.expansion.tape(field)? };
        let values = evaluate(&source, &orbits, tally)?;
        let interpolate = |first: usize| {
            let own = first..heads.min(first + HEADS_AT_A_TIME);
            let mut columns: Vec<Vec<u64>> = own.clone().map(|_| Vec::with_capacity(self.points())).collect();
            for at_a_point in values.chunks(heads) {
                columns.iter_mut().zip(&at_a_point[first..]).for_each(|(column, &value)| column.push(value));
            }
            own.zip(columns).map(|(head, column)| grid.coefficients(self.tails[head], column))
        };
        let by_head: Vec<Vec<u64>> =
            (0..heads).into_par_iter().step_by(HEADS_AT_A_TIME).flat_map_iter(interpolate).collect();
        drop(values);
        Ok(self.by_weight.arrange(&by_head))
    }

    fn assemble(&self, candidate: &Candidate, rng: &mut Rng) -> Result<Lifted<PackedForm>, Error> {
        let field = rng.new_field(&mut candidate.images.iter().map(|image| image.field).collect());
        Ok(match assemble::lift(self, candidate)? {
            Lifted::Exact(exact) if !self.agrees(&exact, field, rng)? => Lifted::Wrong,
            lifted => lifted,
        })
    }
}
