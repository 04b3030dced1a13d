//! Restricting the equations to a slice, in affine coordinates on it.

use crate::arith::{Arithmetic, Rng, matrix};
use crate::geometry::structure::occurring;
use crate::groebner::monomials::{Monomial, Monomials};
use crate::tape::linear::{Lu, unit};
use crate::tape::{Node, Product, Recorder, ZeroPivot};
use chowcert_formats::{System, Term};
use rustc_hash::FxHashMap;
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

/// A basis of the linear equations in one block, as recorded rows.
fn linear_equations(recorder: &mut Recorder, system: &System, block: &Range<usize>) -> Vec<Vec<Node>> {
    let mut rows = Vec::new();
    for f in system
        .equations
        .iter()
        .filter(|f| f.terms[0].degree(block) == 1 && f.terms[0].exponents.iter().sum::<u32>() == 1)
    {
        let mut row = vec![Node::ZERO; block.len()];
        for (term, variable) in f.terms.iter().zip(occurring(f)) {
            row[variable - block.start] = recorder.constant(&term.coefficient.0);
        }
        rows.push(row);
    }
    let column = |j: usize| rows.iter().map(|row| recorder.value(row[j])).collect();
    let mut transposed: Vec<Vec<u64>> = (0..block.len()).map(column).collect();
    let (independent, _) = matrix::echelon(recorder.field(), &mut transposed);
    independent.into_iter().map(|index| rows[index].clone()).collect()
}

/// Every homogeneous coordinate on the part of the slice where the linear equations hold, or none if they are too many to
/// hold anywhere. The slice's own coordinates are random, so that the pivots here and in the Groebner basis are non-zero
/// also when the forms are special.
pub fn parametrise(
    recorder: &mut Recorder,
    system: &System,
    slice: &Slice,
    rng: &mut Rng,
) -> Result<Option<Vec<Coordinate>>, ZeroPivot> {
    let (mut coordinates, mut start) = (Vec::new(), 0);
    for ((forms, chart), block) in slice.forms.iter().zip(&slice.chart).zip(system.ranges()) {
        let mut forms = forms.clone();
        forms.extend(linear_equations(recorder, system, &block));
        let (size, bound) = (chart.len(), forms.len() + 1);
        if bound > size {
            return Ok(None);
        }
        let frame: Vec<Vec<Node>> = (0..size).map(|_| recorder.random_constants(size, rng)).collect();
        let conditions =
            |vector: &Vec<Node>| [chart].into_iter().chain(&forms).map(|form| recorder.dot(form, vector)).collect();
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
    Ok(Some(coordinates))
}

/// A recorded polynomial in the slice's coordinates, leading term first.
pub type Restricted = Vec<(Monomial, Node)>;

/// Products that are still to be summed by monomial.
type Products = Vec<(Monomial, Product)>;

/// Substitutes the coordinates into equations.
pub struct Substitution<'a> {
    system: &'a System,
    coordinates: &'a [Coordinate],
    one: Monomial,
    /// The slice's own coordinates.
    units: Vec<Monomial>,
    /// The monomials met so far, each as a variable times an earlier one. The first is 1.
    monomials: Vec<Restricted>,
    multiples: FxHashMap<(usize, usize), usize>,
}

fn summed(recorder: &mut Recorder, mut products: Products) -> Restricted {
    products.sort_unstable_by_key(|&(monomial, _)| monomial);
    let total = |same: &[(Monomial, Product)]| (same[0].0, recorder.sum(same.iter().map(|term| term.1), []));
    products.chunk_by(|a, b| a.0 == b.0).map(total).filter(|term| !term.1.is_zero()).collect()
}

impl<'a> Substitution<'a> {
    pub fn new(system: &'a System, coordinates: &'a [Coordinate], table: &mut Monomials) -> Self {
        let (one, units) = (table.one(), (0..table.variables()).map(|variable| table.variable(variable)).collect());
        let monomials = vec![vec![(one, Node::ONE)]];
        Substitution { system, coordinates, one, units, monomials, multiples: FxHashMap::default() }
    }

    pub fn equation(&mut self, recorder: &mut Recorder, table: &mut Monomials, index: usize) -> Restricted {
        let products = self.horner(recorder, table, &self.system.equations[index].terms, 0);
        let mut restricted = summed(recorder, products);
        restricted.sort_unstable_by(|a, b| table.compare(b.0, a.0));
        restricted
    }

    fn times_coordinate(&self, table: &mut Monomials, polynomial: &Restricted, variable: usize) -> Products {
        let Coordinate { constant, variables, slopes } = &self.coordinates[variable];
        let mut products = Vec::with_capacity(polynomial.len() * (slopes.len() + 2));
        for &(monomial, coefficient) in polynomial {
            products.push((monomial, (coefficient, *constant)));
            for (&unit, &slope) in self.units[variables.clone()].iter().zip(slopes) {
                products.push((table.shifted(monomial, unit, self.one), (coefficient, slope)));
            }
        }
        products
    }

    /// One term, without the variables before `first`.
    fn term(&mut self, recorder: &mut Recorder, table: &mut Monomials, term: &Term, first: usize) -> Products {
        let mut known = 0;
        for variable in (first..self.coordinates.len()).rev() {
            for _ in 0..term.exponents[variable] {
                let (smaller, fresh) = (known, self.monomials.len());
                known = *self.multiples.entry((smaller, variable)).or_insert(fresh);
                if known == fresh {
                    let products = self.times_coordinate(table, &self.monomials[smaller], variable);
                    self.monomials.push(summed(recorder, products));
                }
            }
        }
        let coefficient = recorder.integer(&term.coefficient);
        self.monomials[known].iter().map(|&(monomial, node)| (monomial, (node, coefficient))).collect()
    }

    /// The terms agree before variable `first`, and are taken without that common factor.
    fn horner(&mut self, recorder: &mut Recorder, table: &mut Monomials, terms: &[Term], first: usize) -> Products {
        let variable = (first..self.coordinates.len()).find(|&variable| terms[0].exponents[variable] > 0);
        let Some(variable) = variable.filter(|_| terms.len() > 1) else {
            return self.term(recorder, table, &terms[0], first);
        };
        let mut groups = terms.chunk_by(|a, b| a.exponents[variable] == b.exponents[variable]).peekable();
        let mut products = Products::new();
        for exponent in (0..=terms[0].exponents[variable]).rev() {
            products = self.times_coordinate(table, &summed(recorder, products), variable);
            if let Some(group) = groups.next_if(|group| group[0].exponents[variable] == exponent) {
                products.extend(self.horner(recorder, table, group, variable + 1));
            }
        }
        products
    }
}
