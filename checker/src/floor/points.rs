//! The algebra of a sample.

use super::Fault;
use crate::Rejection;
use crate::arithmetic::{Field, Poly, Quotient};
use crate::challenge::Draw;
use chowcert_formats::Int;
use chowcert_formats::slice::Sample;
use rug::Integer;
use std::collections::{HashMap, VecDeque};

/// A verified sample. An element of its algebra is a vector without its trailing zeros.
pub struct Points<'a> {
    field: &'a Field,
    draw: Draw,
    length: usize,
    algebra: Algebra<'a>,
}

enum Algebra<'a> {
    /// The ring, and each coordinate in it.
    Univariate(Quotient<'a>, Vec<Poly>),
    /// The product of each coordinate and each basis vector.
    Matrices(Vec<Vec<Poly>>),
}

fn read_vector(field: &Field, residues: &[Int], length: usize) -> Result<Poly, Rejection> {
    ensure!(residues.len() == length, Fault::Length { found: residues.len(), length });
    ensure!(residues.iter().all(|c| field.contains(c)), Fault::Entry);
    field.polynomial(residues.iter().map(|c| c.0.clone()))
}

fn read_vectors(field: &Field, list: &[Vec<Int>], count: usize, length: usize) -> Result<Vec<Poly>, Rejection> {
    ensure!(list.len() == count, Fault::Vectors { found: list.len(), count });
    list.iter().map(|residues| read_vector(field, residues, length)).collect()
}

impl<'a> Points<'a> {
    /// Tests the shape of a sample, and nothing else.
    pub(super) fn read(field: &'a Field, draw: Draw, length: usize, sample: &Sample) -> Result<Self, Rejection> {
        let variables = draw.separator.len();
        let algebra = match sample {
            Sample::Univariate { modulus, coordinates } => {
                let mut monic = read_vector(field, modulus, length)?;
                monic.resize(length, Integer::new());
                monic.push(1.into());
                Algebra::Univariate(Quotient::new(field, monic)?, read_vectors(field, coordinates, variables, length)?)
            }
            Sample::Matrices { coordinates } => {
                ensure!(coordinates.len() == variables, Fault::Matrices { variables });
                let matrices = coordinates.iter().map(|matrix| read_vectors(field, matrix, length, length));
                Algebra::Matrices(matrices.collect::<Result<_, _>>()?)
            }
        };
        Ok(Points { field, draw, length, algebra })
    }

    /// The field F_q.
    pub fn field(&self) -> &Field {
        self.field
    }

    /// The slice on which the points lie.
    pub fn draw(&self) -> &Draw {
        &self.draw
    }

    /// The dimension of the algebra.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The element 1, which is 0 in an empty sample.
    pub fn one(&self) -> Poly {
        if self.length > 0 { vec![1.into()] } else { Poly::new() }
    }

    /// The product of a coordinate and an element.
    pub fn times(&self, variable: usize, element: &Poly) -> Result<Poly, Rejection> {
        match &self.algebra {
            Algebra::Univariate(ring, coordinates) => ring.multiply(&coordinates[variable], element),
            Algebra::Matrices(matrices) => self.field.combine(element.iter().zip(&matrices[variable])),
        }
    }

    /// Demands that the coordinates generate a commutative algebra of the sample's length. Commuting matrices with a
    /// cyclic vector do, and that vector identifies the algebra with the space that they act on.
    pub(super) fn verify_generated(&self, cut: &[usize], coordinates: &[Poly]) -> Result<(), Rejection> {
        match &self.algebra {
            Algebra::Univariate(ring, _) => {
                let separator = self.field.combine(self.draw.separator.iter().zip(coordinates))?;
                ensure!(separator == ring.generator()?, Fault::Separator { cut: cut.to_vec() });
            }
            Algebra::Matrices(matrices) => {
                ensure!(self.commute(matrices)?, Fault::NotCommuting);
                ensure!(self.span_of_one(matrices.len())? == self.length, Fault::NotCyclic);
            }
        }
        Ok(())
    }

    fn commute(&self, matrices: &[Vec<Poly>]) -> Result<bool, Rejection> {
        self.field.meter().work(&[matrices.len(), matrices.len()])?;
        for (v, w) in (0..matrices.len()).flat_map(|v| (0..v).map(move |w| (v, w))) {
            for (by_v, by_w) in matrices[v].iter().zip(&matrices[w]) {
                if self.times(w, by_v)? != self.times(v, by_w)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The dimension of the smallest subspace that has the first vector and that the coordinates preserve.
    fn span_of_one(&self, variables: usize) -> Result<usize, Rejection> {
        // An echelon basis, indexed by the vectors' lengths.
        let mut basis: HashMap<usize, Poly> = HashMap::new();
        // It spans so many first unit vectors. Clearing those entries keeps the vectors of a staircase sparse.
        let mut spanned = 0;
        let mut pending = VecDeque::from([self.one()]);
        while basis.len() < self.length {
            let Some(mut vector) = pending.pop_front() else { break };
            while let Some(known) = basis.get(&vector.len()).filter(|_| vector.len() > spanned) {
                let scalar = Integer::from(-&vector[vector.len() - 1]);
                vector = self.field.combine([(Integer::ONE, &vector), (&scalar, known)])?;
            }
            if vector.len() > spanned {
                vector[..spanned].fill(Integer::new());
                basis.insert(vector.len(), self.field.monic(&vector)?);
                for variable in 0..variables {
                    pending.push_back(self.times(variable, &vector)?);
                }
            }
            while basis.contains_key(&(spanned + 1)) {
                spanned += 1;
            }
        }
        Ok(basis.len())
    }

    /// The matrix of multiplication by a linear form, whose coefficients begin at variable 0.
    fn matrix(&self, matrices: &[Vec<Poly>], form: &[Integer]) -> Result<Vec<Vec<Integer>>, Rejection> {
        self.field.admit_table(2 * self.length, self.length)?;
        let row = |j: usize| self.field.combine(form.iter().zip(matrices.iter().map(|matrix| &matrix[j])));
        let mut rows: Vec<Poly> = (0..self.length).map(row).collect::<Result<_, _>>()?;
        rows.iter_mut().for_each(|row| row.resize(self.length, Integer::new()));
        Ok(rows)
    }

    /// The determinant of multiplication by a linear form, whose coefficients begin at the variable `first`.
    pub fn norm(&self, first: usize, coefficients: &[Integer]) -> Result<Integer, Rejection> {
        match &self.algebra {
            Algebra::Univariate(ring, coordinates) => {
                ring.norm(&self.field.combine(coefficients.iter().zip(&coordinates[first..]))?)
            }
            Algebra::Matrices(matrices) => {
                self.field.meter().work(&[4, first])?;
                let form = [&vec![Integer::new(); first], coefficients].concat();
                self.field.determinant(self.matrix(matrices, &form)?)
            }
        }
    }

    /// The characteristic polynomial of a linear form in all variables.
    pub fn characteristic_polynomial(&self, form: &[Integer]) -> Result<Poly, Rejection> {
        match &self.algebra {
            Algebra::Univariate(ring, _) if form == self.draw.separator => Ok(ring.modulus().clone()),
            Algebra::Univariate(ring, coordinates) => {
                ring.characteristic_polynomial(&self.field.combine(form.iter().zip(coordinates))?)
            }
            Algebra::Matrices(matrices) => self.field.characteristic_polynomial(self.matrix(matrices, form)?),
        }
    }

    /// The number of distinct points, by Lemma 6.
    pub fn distinct(&self) -> Result<usize, Rejection> {
        self.field.distinct_roots(&self.characteristic_polynomial(&self.draw.separator)?)
    }
}
