//! From the values of a form modulo primes to its exact standard bracket monomials.
//!
//! [`Layout`] finds the monomials that the form can have on the chart [I | A] of each Grassmannian. [`reconstruct`] fixes
//! the scale, interpolates one image for each prime, straightens the images weight by weight, and lifts them.

mod assemble;
mod band;
mod chart;
mod essential;
mod evaluate;
mod layout;
pub mod lines;
mod monomials;
mod ordinary;
mod packed;
mod size;
mod sorter;
mod straighten;
mod tableaux;
mod torus;
mod weights;

pub use essential::{Columns, Essential};
pub use evaluate::Explicit;
pub use layout::Layout;
pub use ordinary::InEntries;
pub use size::estimate;

use crate::arith::{Field, Rng};
use crate::blackbox::coefficients::{self, Image};
use crate::blackbox::discover;
use crate::blackbox::scale::Scale;
use crate::tape::Tape;
use crate::{Error, budget};
use chart::Chart;
use chowcert_formats::{Form, PackedForm};
use ordinary::OnChart;
use std::ops::Range;

/// One block's matrix of linear forms, and a form's degree in its brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub rows: usize,
    pub columns: usize,
    pub degree: usize,
}

/// The matrices on which a form depends. A *point* lists their entries, block after block and row after row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape(pub Vec<Block>);

impl Shape {
    pub fn new(sizes: &[usize], cut: &[usize], degrees: &[usize]) -> Self {
        let blocks = sizes.iter().zip(cut).zip(degrees);
        Shape(blocks.map(|((&columns, &rows), &degree)| Block { rows, columns, degree }).collect())
    }

    /// The length of a point.
    pub fn entries(&self) -> usize {
        self.0.iter().map(|block| block.rows * block.columns).sum()
    }

    /// The place of one row in a point.
    pub fn row(&self, block: usize, row: usize) -> Range<usize> {
        let before: usize = self.0[..block].iter().map(|block| block.rows * block.columns).sum();
        let start = before + row * self.0[block].columns;
        start..start + self.0[block].columns
    }

    pub fn total_degree(&self) -> usize {
        self.0.iter().map(|block| block.degree).sum()
    }

    /// The blocks on which the form depends, with their numbers.
    pub fn active(&self) -> impl Iterator<Item = (usize, Block)> + Clone {
        self.0.iter().copied().enumerate().filter(|(_, block)| block.degree > 0)
    }

    /// The number of standard monomials, by Weyl's formula.
    pub fn standard_monomials(&self) -> f64 {
        let cells = |block: &Block| {
            let Block { rows, columns, degree } = *block;
            (1..=rows).flat_map(move |i| (0..columns - rows).map(move |j| (degree + i + j) as f64 / (i + j) as f64))
        };
        self.0.iter().flat_map(cells).product::<f64>().round()
    }
}

/// A form as a polynomial in the last entries of one row.
pub trait Expansion: Send + Sync {
    /// For each point, the coefficients in the order of [`Support::simplex`](crate::blackbox::Support::simplex). Those
    /// entries of the points are 0.
    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error>;

    /// A tape that gives them wherever it does not divide by zero, and its shared first inputs.
    fn tape(&self, field: Field) -> Result<Option<(&Tape, Vec<u64>)>, Error>;
}

/// A form with rational coefficients that can be evaluated modulo the primes of [`Rng::field`].
pub trait BlackBox: Sync {
    fn shape(&self) -> &Shape;

    /// The values at some points, times a non-zero factor that depends on the field alone. The subspaces of the points are
    /// generic, but their matrices need not be: most have the form [I | A].
    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error>;

    /// If the values are just a tape's one output: the tape and its shared first inputs. Such work can go to a cluster.
    fn tape(&self, _field: Field) -> Result<Option<(&Tape, Vec<u64>)>, Error> {
        Ok(None)
    }

    /// Whether the primes of [`Rng::any_field`] will do as well.
    fn takes_any_prime(&self) -> bool {
        false
    }

    /// Whether there is an [`expansion`](BlackBox::expansion).
    fn has_expansion(&self) -> bool {
        false
    }

    /// A faster way to many values, if there is one: the form as a polynomial in the last `open` entries of row 0 of a block,
    /// with the same factor.
    fn expansion(&self, _block: usize, _open: usize, _rng: &mut Rng) -> Result<Option<Box<dyn Expansion + '_>>, Error> {
        Ok(None)
    }
}

/// The exact form behind a black box of positive degree. It is not certified.
pub fn reconstruct_packed(form: &dyn BlackBox, layout: &Layout, rng: &mut Rng) -> Result<PackedForm, Error> {
    let Some(essential) = &layout.essential else { return interpolate(form, layout, rng) };
    let restricted = interpolate(&essential.restrict(form), layout, rng)?;
    Ok(PackedForm::from(&essential.extend(restricted.unpack().map_err(Error::unlucky)?)))
}

/// The same, with its terms written out.
pub fn reconstruct(form: &dyn BlackBox, layout: &Layout, rng: &mut Rng) -> Result<Form, Error> {
    reconstruct_packed(form, layout, rng)?.unpack().map_err(Error::unlucky)
}

fn interpolate(form: &dyn BlackBox, layout: &Layout, rng: &mut Rng) -> Result<PackedForm, Error> {
    let in_entries = InEntries(form);
    if layout.is_sparse {
        let found = discover(&OnChart { form, variables: &layout.variables }, rng)?;
        let found = found.ok_or_else(|| Error::unlucky("a form vanishes at random points"))?;
        let scale = Scale::find(&in_entries, rng)?;
        let chart = Chart::with_monomials(form, layout, &found.monomials, rng);
        let first = Image::new(found.field, chart.by_weight.arrange(&[found.coefficients]), &scale)?;
        return coefficients::reconstruct(&chart, &scale, Some(first), rng);
    }
    budget::stage("planning the interpolation");
    let mut other = rng.fork();
    let (scale, chart) = rayon::join(|| Scale::find(&in_entries, &mut other), || Chart::new(form, layout, rng));
    coefficients::reconstruct(&chart?, &scale?, None, rng)
}
