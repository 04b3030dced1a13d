//! Recorded linear algebra.

use super::{Node, Product, Recorder, ZeroPivot};

/// A square matrix that keeps its non-zero entries by row and by column.
#[derive(Clone, Debug)]
pub struct Matrix {
    rows: Vec<Vec<(usize, Node)>>,
    columns: Vec<Vec<(usize, Node)>>,
}

fn products<'a>(line: &'a [(usize, Node)], vector: &'a [Node]) -> impl Iterator<Item = Product> + 'a {
    line.iter().map(|&(index, entry)| (entry, vector[index]))
}

/// The standard basis vector.
pub fn unit(size: usize, index: usize) -> Vec<Node> {
    (0..size).map(|i| if i == index { Node::ONE } else { Node::ZERO }).collect()
}

impl Matrix {
    pub fn from_columns(dense: impl Iterator<Item = Vec<Node>>) -> Self {
        let sparse = |column: Vec<Node>| column.into_iter().enumerate().filter(|(_, entry)| !entry.is_zero()).collect();
        Matrix::from_sparse(dense.map(sparse).collect())
    }

    /// From the rows and values of each column's non-zero entries.
    pub fn from_sparse(columns: Vec<Vec<(usize, Node)>>) -> Self {
        let mut rows = vec![Vec::new(); columns.len()];
        for (j, column) in columns.iter().enumerate() {
            column.iter().for_each(|&(i, entry)| rows[i].push((j, entry)));
        }
        Matrix { rows, columns }
    }

    /// `scalar` times the identity plus a linear combination of matrices.
    pub fn combination(recorder: &mut Recorder, size: usize, scalar: Node, terms: &[(Node, &Matrix)]) -> Self {
        let mut entries: Vec<Vec<Product>> = vec![Vec::new(); size];
        Matrix::from_columns((0..size).map(|j| {
            entries[j].push((scalar, Node::ONE));
            for &(factor, matrix) in terms {
                matrix.columns[j].iter().for_each(|&(i, entry)| entries[i].push((factor, entry)));
            }
            entries.iter_mut().map(|products| recorder.sum(products.drain(..), [])).collect()
        }))
    }

    pub fn column(&self, index: usize) -> Vec<Node> {
        let mut dense = vec![Node::ZERO; self.rows.len()];
        self.columns[index].iter().for_each(|&(i, entry)| dense[i] = entry);
        dense
    }

    /// The matrix times a column vector.
    pub fn apply(&self, recorder: &mut Recorder, vector: &[Node]) -> Vec<Node> {
        self.rows.iter().map(|row| recorder.sum(products(row, vector), [])).collect()
    }

    /// A row vector times the matrix.
    pub fn apply_transposed(&self, recorder: &mut Recorder, vector: &[Node]) -> Vec<Node> {
        self.columns.iter().map(|column| recorder.sum(products(column, vector), [])).collect()
    }
}

/// A factorisation of a square matrix, with generic pivots.
pub struct Lu {
    /// The multipliers of each row below the diagonal; the upper factor, scaled to 1 on the diagonal, above it.
    rows: Vec<Vec<Node>>,
    /// The original position of each row.
    order: Vec<usize>,
    inverse_pivots: Vec<Node>,
}

impl Lu {
    /// Fails if the matrix with these columns is singular.
    pub fn new(recorder: &mut Recorder, columns: &[Vec<Node>]) -> Result<Self, ZeroPivot> {
        let size = columns.len();
        let mut lu = Lu { rows: vec![Vec::new(); size], order: (0..size).collect(), inverse_pivots: Vec::new() };
        for (j, column) in columns.iter().enumerate() {
            let entries = lu.forward(recorder, column);
            let pivot = (j..size).find(|&i| !entries[i].is_zero()).ok_or(ZeroPivot)?;
            lu.inverse_pivots.push(recorder.inv(entries[pivot])?);
            lu.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
            lu.rows.swap(j, pivot);
            lu.order.swap(j, pivot);
        }
        Ok(lu)
    }

    /// Eliminates with the pivots so far.
    fn forward(&self, recorder: &mut Recorder, column: &[Node]) -> Vec<Node> {
        let mut done: Vec<Node> = Vec::with_capacity(column.len());
        for (i, row) in self.rows.iter().enumerate() {
            let entry =
                recorder.sum([(column[self.order[i]], Node::ONE)], row.iter().copied().zip(done.iter().copied()));
            done.push(self.inverse_pivots.get(i).map_or(entry, |&inverse| recorder.mul(entry, inverse)));
        }
        done
    }

    /// The combination of the columns that gives `target`.
    pub fn solve(&self, recorder: &mut Recorder, target: &[Node]) -> Vec<Node> {
        let mut solution = self.forward(recorder, target);
        for (i, row) in self.rows.iter().enumerate().rev() {
            let later = row.iter().copied().zip(solution.iter().copied()).skip(i + 1);
            solution[i] = recorder.sum([(solution[i], Node::ONE)], later);
        }
        solution
    }

    /// The determinant is plus or minus the product of these.
    pub fn pivots(&self) -> impl Iterator<Item = Node> {
        self.rows.iter().enumerate().map(|(i, row)| row[i])
    }
}
