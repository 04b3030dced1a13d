//! The algebra of functions on a finite scheme, modulo a prime or on a tape.
//!
//! An element is the list of its coordinates on the standard monomials, of which the first is 1.

use crate::arith::{Arithmetic, Field, Rng, univariate};
use crate::budget;
use crate::tape::linear::Matrix;
use crate::tape::{Node, Recorder};
use std::sync::Arc;

/// The product of a variable and a standard monomial.
#[derive(Clone, Copy)]
pub(super) enum Product {
    Standard(usize),
    /// One of the staircase's normal forms.
    Form(usize),
}

/// All that the algebras of one quotient share.
pub(super) struct Staircase {
    /// For each standard monomial after the first: an earlier one, and the variable by which it is larger.
    pub parents: Vec<(usize, usize)>,
    /// By variable and standard monomial.
    pub products: Vec<Vec<Product>>,
    /// For each normal form, where its coefficients begin, and their standard monomials.
    pub forms: Vec<(usize, Vec<u32>)>,
}

pub struct Algebra<A: Arithmetic> {
    staircase: Arc<Staircase>,
    coefficients: Vec<A::Value>,
}

fn add_to<A: Arithmetic>(ring: &mut A, sum: &mut [A::Value], other: &[A::Value]) {
    for (sum, &other) in sum.iter_mut().zip(other).filter(|(_, other)| **other != A::ZERO) {
        *sum = ring.sum_of_products([(*sum, A::ONE), (other, A::ONE)]);
    }
}

impl<A: Arithmetic> Algebra<A> {
    pub(super) fn new(staircase: Arc<Staircase>, coefficients: Vec<A::Value>) -> Self {
        Algebra { staircase, coefficients }
    }

    /// The number of points, with multiplicity.
    pub fn length(&self) -> usize {
        self.staircase.parents.len() + 1
    }

    pub fn variables(&self) -> usize {
        self.staircase.products.len()
    }

    pub fn one(&self) -> Vec<A::Value> {
        self.unit(0)
    }

    fn unit(&self, index: usize) -> Vec<A::Value> {
        let mut unit = vec![A::ZERO; self.length()];
        unit[index] = A::ONE;
        unit
    }

    /// The terms of the product of a variable and one standard monomial. Some may be zero.
    pub fn product(&self, variable: usize, index: usize) -> impl Iterator<Item = (usize, A::Value)> {
        let (standard, start, positions) = match self.staircase.products[variable][index] {
            Product::Standard(position) => (Some((position, A::ONE)), 0, &[][..]),
            Product::Form(form) => (None, self.staircase.forms[form].0, &self.staircase.forms[form].1[..]),
        };
        let terms = positions.iter().zip(&self.coefficients[start..]);
        standard.into_iter().chain(terms.map(|(&position, &value)| (position as usize, value)))
    }

    fn add_product(&self, sums: &mut [A::Sum], variable: usize, element: impl Iterator<Item = A::Value>) {
        budget::checkpoint();
        for (index, factor) in element.enumerate().filter(|(_, factor)| *factor != A::ZERO) {
            match self.staircase.products[variable][index] {
                Product::Standard(position) => A::accumulate(&mut sums[position], A::ONE, factor),
                Product::Form(form) => {
                    let (start, positions) = &self.staircase.forms[form];
                    for (&position, &value) in positions.iter().zip(&self.coefficients[*start..]) {
                        A::accumulate(&mut sums[position as usize], value, factor);
                    }
                }
            }
        }
    }

    /// The product of a variable and an element.
    pub fn times(&self, ring: &mut A, variable: usize, element: &[A::Value]) -> Vec<A::Value> {
        let mut sums = vec![A::Sum::default(); self.length()];
        self.add_product(&mut sums, variable, element.iter().copied());
        sums.into_iter().map(|sum| ring.settle(sum)).collect()
    }

    /// The product of an element's values at the points, with multiplicity. In one variable, Euclid's algorithm gives it.
    pub fn norm(&self, ring: &mut A, element: Vec<A::Value>) -> A::Value {
        if self.variables() != 1 {
            let columns = self.multiples(ring, element);
            return ring.determinant(columns);
        }
        let top = self.times(ring, 0, &self.unit(self.length() - 1));
        let modulus = top.into_iter().map(|c| ring.negated(c)).chain([A::ONE]).collect();
        ring.resultant(modulus, element)
    }

    /// The linear function that multiplies by a variable and then applies `function`, by its values on the basis.
    fn pulled_back(&self, ring: &mut A, variable: usize, function: &[A::Value]) -> Vec<A::Value> {
        budget::checkpoint();
        let value = |index: usize| {
            let mut sum = A::Sum::default();
            self.product(variable, index).for_each(|(k, value)| A::accumulate(&mut sum, value, function[k]));
            ring.settle(sum)
        };
        (0..self.length()).map(value).collect()
    }

    /// The class of a polynomial, given by the exponents and the coefficients of its terms.
    pub fn element<'a>(&self, ring: &mut A, terms: impl IntoIterator<Item = (&'a [u32], A::Value)>) -> Vec<A::Value> {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| b.0.cmp(a.0));
        self.horner(ring, &terms, 0)
    }

    /// The terms agree before this variable, and are taken without that common factor.
    fn horner(&self, ring: &mut A, terms: &[(&[u32], A::Value)], variable: usize) -> Vec<A::Value> {
        let mut sum = vec![A::ZERO; self.length()];
        let Some(variable) = (variable..self.variables()).find(|&v| terms.first().is_some_and(|term| term.0[v] > 0))
        else {
            sum[0] = ring.sum_of_products(terms.iter().map(|term| (term.1, A::ONE)));
            return sum;
        };
        let mut groups = terms.chunk_by(|a, b| a.0[variable] == b.0[variable]).peekable();
        for exponent in (0..=terms[0].0[variable]).rev() {
            if let Some(group) = groups.next_if(|group| group[0].0[variable] == exponent) {
                let value = self.horner(ring, group, variable + 1);
                add_to(ring, &mut sum, &value);
            }
            if exponent > 0 {
                sum = self.times(ring, variable, &sum);
            }
        }
        sum
    }

    /// The products of an element and the basis: the columns of its multiplication matrix.
    pub fn multiples(&self, ring: &mut A, element: Vec<A::Value>) -> Vec<Vec<A::Value>> {
        let mut columns = vec![element];
        for &(parent, variable) in &self.staircase.parents {
            columns.push(self.times(ring, variable, &columns[parent]));
        }
        columns
    }

    /// The trace of each basis element: the sum of its values at the points, with multiplicity.
    pub fn traces(&self, ring: &mut A) -> Vec<A::Value> {
        self.traces_by(ring, |ring, variable, function| self.pulled_back(ring, variable, function))
    }

    /// The same, with the caller's way to pull a linear function back along the multiplication by a variable.
    pub fn traces_by(&self, ring: &mut A, pull: impl Fn(&mut A, usize, &[A::Value]) -> Vec<A::Value>) -> Vec<A::Value> {
        // The trace sums "multiply by b, and read coordinate b" over the basis. Horner's rule does so up the tree.
        let mut sums: Vec<Option<Vec<A::Value>>> = vec![None; self.length()];
        for &(parent, variable) in self.staircase.parents.iter().rev() {
            let child = sums.pop().flatten().unwrap_or_else(|| self.unit(sums.len()));
            let pulled = pull(ring, variable, &child);
            add_to(ring, sums[parent].get_or_insert_with(|| self.unit(parent)), &pulled);
        }
        sums.pop().flatten().unwrap_or_else(|| self.one())
    }
}

impl Algebra<Field> {
    /// The order of the recurrence that a linear function obeys at the powers of a random linear form.
    pub fn recurrence_order(&self, mut field: Field, function: &[u64], rng: &mut Rng) -> usize {
        let form = rng.residues(field, self.variables());
        let mut power = self.one();
        let mut sequence = Vec::new();
        for _ in 0..2 * self.length() {
            sequence.push(field.dot(function, &power));
            let mut sums = vec![0; self.length()];
            for (variable, &weight) in form.iter().enumerate() {
                self.add_product(&mut sums, variable, power.iter().map(|&entry| field.mul(entry, weight)));
            }
            power = sums.into_iter().map(|sum| field.settle(sum)).collect();
        }
        univariate::minimal_polynomial(field, &sequence).len() - 1
    }
}

impl Algebra<Recorder> {
    /// Multiplication by a variable.
    pub fn matrix(&self, variable: usize) -> Matrix {
        let column = |index: usize| self.product(variable, index).filter(|(_, entry)| !entry.is_zero()).collect();
        Matrix::from_sparse((0..self.length()).map(column).collect())
    }

    /// Multiplication by an element.
    pub fn multiplication(&self, recorder: &mut Recorder, element: Vec<Node>) -> Matrix {
        Matrix::from_columns(self.multiples(recorder, element).into_iter())
    }

    /// The elementary symmetric functions, up to number `count`, of the values of an element at the points. `traces` says
    /// how each point is counted.
    pub fn symmetric_functions(
        &self,
        recorder: &mut Recorder,
        traces: &[Node],
        element: &Matrix,
        count: usize,
    ) -> Vec<Node> {
        let mut power = self.one();
        let mut signed_sums = Vec::new();
        let mut elementary = vec![Node::ONE];
        for j in 1..=count {
            power = element.apply(recorder, &power);
            let products = traces.iter().copied().zip(power.iter().copied());
            signed_sums.push(if j % 2 == 1 { recorder.sum(products, []) } else { recorder.sum([], products) });
            let newton = recorder.sum(signed_sums.iter().copied().zip(elementary.iter().rev().copied()), []);
            let divisor = recorder.constant((1, j));
            elementary.push(recorder.mul(newton, divisor));
        }
        elementary
    }
}
