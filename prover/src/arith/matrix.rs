//! Gaussian elimination, plain or recorded. Plain matrices are lists of rows.

use super::{Arithmetic, Field, ZeroPivot};

/// A factorisation that grows by one column at a time. In Crout's order, every entry is one sum of products.
pub struct Lu<V> {
    /// The multipliers of each row below the diagonal; the upper factor, scaled to 1 on the diagonal, above it.
    rows: Vec<Vec<V>>,
    /// The original position of each row.
    order: Vec<usize>,
    inverse_pivots: Vec<V>,
    is_odd: bool,
}

impl<V: Copy + PartialEq> Lu<V> {
    /// With no columns yet.
    pub fn empty(height: usize) -> Self {
        Lu { rows: vec![Vec::new(); height], order: (0..height).collect(), inverse_pivots: Vec::new(), is_odd: false }
    }

    /// Fails if the square matrix with these columns is singular.
    pub fn new<A: Arithmetic<Value = V>>(ring: &mut A, columns: &[Vec<V>]) -> Result<Self, ZeroPivot> {
        let mut lu = Lu::empty(columns.len());
        for column in columns {
            if lu.push(ring, column).is_some() {
                return Err(ZeroPivot);
            }
        }
        Ok(lu)
    }

    pub fn rank(&self) -> usize {
        self.inverse_pivots.len()
    }

    /// Adds a column if it is independent of those so far. Otherwise returns the combination of them that gives it.
    pub fn push<A: Arithmetic<Value = V>>(&mut self, ring: &mut A, column: &[V]) -> Option<Vec<V>> {
        crate::budget::checkpoint();
        let rank = self.rank();
        let entries = self.forward(ring, column);
        let pivot = (rank..entries.len()).find_map(|i| ring.inverse(entries[i]).map(|inverse| (i, inverse)));
        let Some((pivot, inverse)) = pivot else { return Some(self.backward(ring, entries)) };
        self.inverse_pivots.push(inverse);
        self.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        self.rows.swap(rank, pivot);
        self.order.swap(rank, pivot);
        self.is_odd ^= pivot != rank;
        None
    }

    /// The combination of the columns that gives `target`, which must lie in their span.
    pub fn solve<A: Arithmetic<Value = V>>(&self, ring: &mut A, target: &[V]) -> Vec<V> {
        let entries = self.forward(ring, target);
        self.backward(ring, entries)
    }

    /// The determinant is plus or minus the product of these.
    pub fn pivots(&self) -> impl Iterator<Item = V> {
        self.rows.iter().take(self.rank()).enumerate().map(|(i, row)| row[i])
    }

    /// The determinant, which is 0 while there are fewer columns than rows.
    pub fn determinant<A: Arithmetic<Value = V>>(&self, ring: &mut A) -> V {
        if self.rank() < self.rows.len() {
            return A::ZERO;
        }
        let product = self.pivots().fold(A::ONE, |product, pivot| ring.product(product, pivot));
        if self.is_odd { ring.negated(product) } else { product }
    }

    /// Eliminates with the pivots so far. Zeros cost nothing, so sparse matrices stay cheap.
    fn forward<A: Arithmetic<Value = V>>(&self, ring: &mut A, column: &[V]) -> Vec<V> {
        let mut entries = Vec::with_capacity(column.len());
        let mut known: Vec<(usize, V)> = Vec::with_capacity(self.rank());
        for (i, row) in self.rows.iter().enumerate() {
            let start = column[self.order[i]];
            let mut entry = match known.len() == i.min(self.rank()) {
                true => ring.less_dot(start, &entries[..known.len()], row),
                false => ring.less(start, known.iter().map(|&(j, value)| (row[j], value))),
            };
            if i < self.rank() && entry != A::ZERO {
                entry = ring.product(entry, self.inverse_pivots[i]);
                known.push((i, entry));
            }
            entries.push(entry);
        }
        entries
    }

    fn backward<A: Arithmetic<Value = V>>(&self, ring: &mut A, mut entries: Vec<V>) -> Vec<V> {
        entries.truncate(self.rank());
        let mut known: Vec<(usize, V)> = Vec::with_capacity(self.rank());
        for (i, entry) in entries.iter_mut().enumerate().rev() {
            *entry = ring.less(*entry, known.iter().map(|&(j, value)| (self.rows[i][j], value)));
            if *entry != A::ZERO {
                known.push((i, *entry));
            }
        }
        entries
    }
}

/// Brings the rows to reduced echelon form, with the zero rows last. Returns the pivot columns, and the determinant of
/// the original matrix on those columns.
pub fn echelon(mut field: Field, rows: &mut [Vec<u64>]) -> (Vec<usize>, u64) {
    let mut lu = Lu::empty(rows.len());
    let mut pivots = Vec::new();
    for j in 0..rows.first().map_or(0, Vec::len) {
        let column: Vec<u64> = rows.iter_mut().map(|row| std::mem::take(&mut row[j])).collect();
        match lu.push(&mut field, &column) {
            Some(combination) => rows.iter_mut().zip(combination).for_each(|(row, entry)| row[j] = entry),
            None => {
                rows[pivots.len()][j] = 1;
                pivots.push(j);
            }
        }
    }
    (pivots, lu.determinant(&mut field))
}

/// The determinant of a square matrix.
pub fn determinant(mut field: Field, rows: Vec<Vec<u64>>) -> u64 {
    field.determinant(rows)
}

/// A basis of the vectors of the given length that every row annihilates.
pub fn kernel(field: Field, mut rows: Vec<Vec<u64>>, length: usize) -> Vec<Vec<u64>> {
    let (pivots, _) = echelon(field, &mut rows);
    let vector = |free: usize| {
        let mut vector = vec![0; length];
        vector[free] = 1;
        for (row, &pivot) in rows.iter().zip(&pivots) {
            vector[pivot] = field.neg(row[free]);
        }
        vector
    };
    (0..length).filter(|column| pivots.binary_search(column).is_err()).map(vector).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn determinant_and_kernel() {
        let field = Field::new(101);
        assert_eq!(determinant(field, vec![vec![0, 2, 1], vec![3, 4, 0], vec![1, 0, 5]]), 101 - 34);
        assert_eq!(determinant(field, vec![vec![1, 2], vec![2, 4]]), 0);
        assert_eq!(kernel(field, vec![vec![1, 2, 3], vec![2, 4, 7]], 3), [[99, 1, 0]]);
    }

    #[test]
    fn the_kernel_has_every_solution_of_a_random_system() {
        let mut rng = Rng::new(1);
        let field = Field::new(3);
        for height in (0..7).cycle().take(60) {
            let rows: Vec<Vec<u64>> = (0..height).map(|_| (0..5).map(|_| rng.below(3)).collect()).collect();
            let solves = |vector: &Vec<u64>| rows.iter().all(|row| field.dot(row, vector) == 0);
            let vectors = (0..243).map(|n| (0..5).map(|i| n / 3u64.pow(i) % 3).collect());
            let basis = kernel(field, rows.clone(), 5);
            assert!(basis.iter().all(solves));
            assert_eq!(vectors.filter(solves).count(), 3usize.pow(basis.len() as u32));
        }
    }
}
