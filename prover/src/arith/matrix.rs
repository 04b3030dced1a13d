//! Small dense matrices over a prime field, as lists of rows.

use super::Field;

/// Brings the rows to reduced echelon form, with the zero rows last. Returns the pivot columns, and the determinant of
/// the original matrix on those columns if its rows are independent.
pub fn echelon(field: Field, rows: &mut [Vec<u64>]) -> (Vec<usize>, u64) {
    let (mut pivots, mut minor) = (Vec::new(), 1);
    for column in 0..rows.first().map_or(0, Vec::len) {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else { continue };
        rows.swap(rank, found);
        let mut pivot = std::mem::take(&mut rows[rank]);
        minor = field.mul(minor, if found == rank { pivot[column] } else { field.neg(pivot[column]) });
        let inverse = field.inv(pivot[column]);
        pivot[column..].iter_mut().for_each(|entry| *entry = field.mul(*entry, inverse));
        for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|&entry| entry != 0)) {
            let factor = row[column];
            for (entry, &above) in row[column..].iter_mut().zip(&pivot[column..]) {
                *entry = field.sub(*entry, field.mul(factor, above));
            }
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    (pivots, minor)
}

/// The determinant of a square matrix.
pub fn determinant(field: Field, mut rows: Vec<Vec<u64>>) -> u64 {
    let (pivots, minor) = echelon(field, &mut rows);
    if pivots.len() == rows.len() { minor } else { 0 }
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
    (0..length).filter(|column| !pivots.contains(column)).map(vector).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn determinant_and_kernel() {
        let field = Field::new(101);
        assert_eq!(determinant(field, vec![vec![0, 2, 1], vec![3, 4, 0], vec![1, 0, 5]]), 101 - 34);
        assert_eq!(determinant(field, vec![vec![1, 2], vec![2, 4]]), 0);
        assert_eq!(kernel(field, vec![vec![1, 2, 3], vec![2, 4, 7]], 3), [[99, 1, 0]]);
    }
}
