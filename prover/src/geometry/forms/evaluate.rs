//! The values of a form that is written out.

use super::{BlackBox, Shape};
use crate::arith::{Field, matrix};
use crate::{Error, budget};
use chowcert_formats::packed::Power;
use chowcert_formats::{AnyForm, Bracket, Form};
use rayon::prelude::*;
use rug::Integer;

/// So many points share a pass over the terms.
const POINTS_TOGETHER: usize = 128;

/// A polynomial in brackets as a black box. Its monomials need not be standard, but must have the shape's degrees.
pub struct Explicit<'a, F = Form> {
    pub form: &'a F,
    pub shape: Shape,
}

impl<'a> Explicit<'a> {
    /// A well-formed form on the matrices of another.
    pub fn like(form: &'a Form, other: &Shape) -> Self {
        let mut shape = other.clone();
        shape.0.iter_mut().zip(form.degrees(other.0.len())).for_each(|(block, degree)| block.degree = degree);
        Explicit { form, shape }
    }
}

/// The values of a function at some points, or one value if it is the same at all.
type Values = Vec<u64>;

/// Horner's rule at several points, on terms of which neighbours share their first powers.
struct Horner<'a> {
    field: Field,
    /// By bracket and exponent.
    powers: &'a [Vec<Values>],
    monomial: Vec<Power>,
    /// `sums[j]` collects what will be multiplied by the first j powers of `monomial`.
    sums: Vec<Values>,
}

impl Horner<'_> {
    /// Multiplies by all but the first `kept` powers.
    fn fold(&mut self, kept: usize) {
        let field = self.field;
        for (depth, &(bracket, exponent)) in self.monomial.iter().enumerate().skip(kept).rev() {
            let factor = &self.powers[bracket as usize][exponent as usize];
            let [into, from] = self.sums.get_disjoint_mut([depth, depth + 1]).expect("each power has a sum");
            into.resize(into.len().max(factor.len()).max(from.len()), into[0]);
            for (into, (&factor, &from)) in into.iter_mut().zip(factor.iter().cycle().zip(from.iter().cycle())) {
                *into = field.add(*into, field.mul(factor, from));
            }
            from.clear();
            from.push(0);
        }
        self.monomial.truncate(kept);
    }

    fn add(&mut self, coefficient: &Integer, monomial: &[Power]) {
        let shared = self.monomial.iter().zip(monomial).take_while(|(old, new)| old == new).count();
        self.fold(shared);
        self.monomial.extend(&monomial[shared..]);
        self.sums.resize_with(self.sums.len().max(monomial.len() + 1), || vec![0]);
        let coefficient = self.field.of_integer(coefficient);
        self.sums[monomial.len()].iter_mut().for_each(|sum| *sum = self.field.add(*sum, coefficient));
    }
}

impl<F: AnyForm> Explicit<'_, F> {
    /// The powers of a bracket at some points.
    fn powers(&self, bracket: &Bracket, field: Field, points: &[u64]) -> Vec<Values> {
        let block = self.shape.0[bracket.block];
        let minor = |point: &[u64]| {
            let rows = (0..block.rows).map(|row| &point[self.shape.row(bracket.block, row)]);
            let minor = rows.map(|row| bracket.columns.iter().map(|&column| row[column]).collect()).collect();
            matrix::determinant(field, minor)
        };
        let mut values: Values = points.chunks(self.shape.entries()).map(minor).collect();
        if values.iter().all(|&value| value == values[0]) {
            values.truncate(1);
        }
        let next = |power: &Values| Some(power.iter().zip(&values).map(|(&a, &b)| field.mul(a, b)).collect());
        std::iter::successors(Some(vec![1; values.len()]), next).take(block.degree + 1).collect()
    }

    fn values_together(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        let powers: Vec<_> = self.form.brackets().iter().map(|bracket| self.powers(bracket, field, points)).collect();
        let of_piece = |piece| {
            budget::checkpoint();
            let mut horner = Horner { field, powers: &powers, monomial: Vec::new(), sums: vec![vec![0]] };
            self.form
                .visit(piece, |coefficient, monomial| horner.add(coefficient, monomial))
                .map_err(Error::unlucky)?;
            horner.fold(0);
            Ok(horner.sums.swap_remove(0))
        };
        let by_piece: Vec<Values> =
            (0..self.form.pieces()).into_par_iter().map(of_piece).collect::<Result<_, Error>>()?;
        let mut sums = vec![0; points.len() / self.shape.entries()];
        for values in by_piece {
            sums.iter_mut().zip(values.iter().cycle()).for_each(|(sum, &value)| *sum = field.add(*sum, value));
        }
        Ok(sums)
    }
}

impl<F: AnyForm> BlackBox for Explicit<'_, F> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn takes_any_prime(&self) -> bool {
        true
    }

    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        let together = points.par_chunks(POINTS_TOGETHER * self.shape.entries());
        Ok(together.map(|points| self.values_together(field, points)).collect::<Result<Vec<_>, _>>()?.concat())
    }
}
