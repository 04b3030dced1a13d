//! Restricting the equations to a slice, in affine coordinates on it.

use super::monomials::{Monomial, Monomials};
use crate::arith::Rng;
use crate::tape::linear::{Lu, unit};
use crate::tape::{Node, Product, Recorder, ZeroPivot};
use chowcert_formats::{Polynomial, System, Term};
use std::ops::Range;

/// The recorded linear forms that fix a slice and a chart on it.
#[derive(Clone, Debug)]
pub struct Slice {
    /// For each block, the forms that vanish.
    pub forms: Vec<Vec<Vec<Node>>>,
    /// For each block, the form that is 1.
    pub chart: Vec<Vec<Node>>,
}

impl Slice {
    /// A slice whose entries are the tape's next inputs: all forms, and then the chart.
    pub fn random(recorder: &mut Recorder, sizes: &[usize], cut: &[usize], rng: &mut Rng) -> Self {
        let rows = |(&size, &rows): (&usize, &usize)| (0..rows).map(|_| recorder.random_inputs(size, rng)).collect();
        let forms = sizes.iter().zip(cut).map(rows).collect();
        Slice { forms, chart: sizes.iter().map(|&size| recorder.random_inputs(size, rng)).collect() }
    }
}

/// A homogeneous coordinate as an affine function of its block's coordinates on the slice.
#[derive(Clone, Debug)]
pub struct Coordinate {
    pub constant: Node,
    /// The positions of the block's coordinates among those of the slice.
    pub variables: Range<usize>,
    pub slopes: Vec<Node>,
}

/// Every homogeneous coordinate on the slice. The slice's own coordinates are random, so that the pivots here and in the
/// Groebner basis are non-zero also when the forms are special.
pub fn parametrise(recorder: &mut Recorder, slice: &Slice, rng: &mut Rng) -> Result<Vec<Coordinate>, ZeroPivot> {
    let (mut coordinates, mut start) = (Vec::new(), 0);
    for (forms, chart) in slice.forms.iter().zip(&slice.chart) {
        let (size, bound) = (chart.len(), forms.len() + 1);
        let frame: Vec<Vec<Node>> = (0..size).map(|_| recorder.random_constants(size, rng)).collect();
        let conditions =
            |vector: &Vec<Node>| [chart].into_iter().chain(forms).map(|form| recorder.dot(form, vector)).collect();
        let images: Vec<Vec<Node>> = frame.iter().map(conditions).collect();
        let lu = Lu::new(recorder, &images[..bound])?;
        let origin = lu.solve(recorder, &unit(bound, 0));
        let corrections: Vec<Vec<Node>> = images[bound..].iter().map(|image| lu.solve(recorder, image)).collect();
        for x in 0..size {
            let along =
                |weights: &[Node]| weights.iter().zip(&frame).map(|(&w, vector)| (w, vector[x])).collect::<Vec<_>>();
            let slope =
                |(vector, weights): (&Vec<Node>, &Vec<Node>)| recorder.sum([(vector[x], Node::ONE)], along(weights));
            let slopes = frame[bound..].iter().zip(&corrections).map(slope).collect();
            let variables = start..start + size - bound;
            coordinates.push(Coordinate { constant: recorder.sum(along(&origin), []), variables, slopes });
        }
        start += size - bound;
    }
    Ok(coordinates)
}

/// A recorded polynomial in the slice's coordinates, leading term first.
pub type Restricted = Vec<(Monomial, Node)>;

/// Substitutes the coordinates into equations.
pub struct Substitution<'a> {
    pub system: &'a System,
    pub coordinates: &'a [Coordinate],
    pub table: &'a mut Monomials,
}

impl Substitution<'_> {
    pub fn equation(&mut self, recorder: &mut Recorder, index: usize) -> Restricted {
        let Polynomial { terms } = &self.system.equations[index];
        let one = self.table.one();
        let units: Vec<Monomial> = (0..self.table.variables()).map(|variable| self.table.variable(variable)).collect();
        let mut restricted = self.horner(recorder, terms, 0, (one, &units));
        restricted.sort_by(|a, b| self.table.compare(b.0, a.0));
        restricted
    }

    /// The terms agree before `variable`, and are taken without that common factor.
    fn horner(
        &mut self,
        recorder: &mut Recorder,
        terms: &[Term],
        variable: usize,
        (one, units): (Monomial, &[Monomial]),
    ) -> Restricted {
        let Some(variable) = (variable..self.coordinates.len()).find(|&v| terms[0].exponents[v] > 0) else {
            return vec![(one, recorder.constant(&terms[0].coefficient.0))];
        };
        let coordinate = &self.coordinates[variable];
        let mut groups = terms.chunk_by(|a, b| a.exponents[variable] == b.exponents[variable]).peekable();
        let mut sum: Restricted = Vec::new();
        for exponent in (0..=terms[0].exponents[variable]).rev() {
            let group = groups.next_if(|group| group[0].exponents[variable] == exponent);
            let addend = group.map_or(Vec::new(), |group| self.horner(recorder, group, variable + 1, (one, units)));
            if sum.is_empty() {
                sum = addend;
                continue;
            }
            let mut products: Vec<(Monomial, Product)> = addend.into_iter().map(|(m, c)| (m, (c, Node::ONE))).collect();
            for &(monomial, coefficient) in &sum {
                products.push((monomial, (coefficient, coordinate.constant)));
                for (&unit, &slope) in units[coordinate.variables.clone()].iter().zip(&coordinate.slopes) {
                    products.push((self.table.shifted(monomial, unit, one), (coefficient, slope)));
                }
            }
            products.sort_unstable_by_key(|&(monomial, _)| monomial);
            let total = |same: &[(Monomial, Product)]| (same[0].0, recorder.sum(same.iter().map(|term| term.1), []));
            sum = products.chunk_by(|a, b| a.0 == b.0).map(total).filter(|term| !term.1.is_zero()).collect();
        }
        sum
    }
}
