//! Square matrices of residues.

use super::{Field, Poly};
use rug::Integer;

impl Field {
    /// Subtracts a multiple of a row from another.
    fn subtract_row(&self, row: &mut [Integer], scalar: &Integer, other: &[Integer]) {
        for (entry, c) in row.iter_mut().zip(other) {
            *entry = self.reduce(std::mem::take(entry) - scalar * c);
        }
    }

    /// The determinant, by Gaussian elimination.
    pub fn determinant(&self, mut rows: Vec<Vec<Integer>>) -> Integer {
        let mut product = Integer::from(1);
        while let Some(column) = rows.len().checked_sub(1) {
            let Some(found) = rows.iter().rposition(|row| !row[column].is_zero()) else { return Integer::new() };
            let pivot = rows.swap_remove(found);
            product = self.reduce(product * &pivot[column] * if found == column { 1 } else { -1 });
            let inverse = if rows.is_empty() { Integer::new() } else { self.inverse(&pivot[column]) };
            for row in &mut rows {
                let scalar = self.reduce(&row[column] * &inverse);
                self.subtract_row(&mut row[..column], &scalar, &pivot);
            }
        }
        product
    }

    /// det(t - A), from a Hessenberg matrix that is similar to A.
    pub fn characteristic_polynomial(&self, mut a: Vec<Vec<Integer>>) -> Poly {
        let size = a.len();
        for k in 1..size {
            let Some(found) = (k..size).find(|&i| !a[i][k - 1].is_zero()) else { continue };
            a.swap(k, found);
            a.iter_mut().for_each(|row| row.swap(k, found));
            let inverse = self.inverse(&a[k][k - 1]);
            for i in k + 1..size {
                let scalar = self.reduce(&a[i][k - 1] * &inverse);
                let (above, below) = a.split_at_mut(i);
                self.subtract_row(&mut below[0], &scalar, &above[k]);
                a.iter_mut().for_each(|row| row[k] = self.reduce(&row[k] + &scalar * &row[i]));
            }
        }
        // Each leading principal minor of t - A, expanded along its last column.
        let mut minors: Vec<Poly> = vec![vec![1.into()]];
        for k in 0..size {
            let (mut scalars, mut subdiagonal) = (vec![Integer::new(); k + 1], Integer::from(1));
            for i in (0..=k).rev() {
                scalars[i] = self.reduce(&subdiagonal * &a[i][k]);
                subdiagonal = self.reduce(subdiagonal * &a[i][i.saturating_sub(1)]);
            }
            let shifted = [&[Integer::new()], &minors[k][..]].concat();
            minors.push(self.subtract(&shifted, &self.combine(scalars.iter().zip(&minors))));
        }
        minors.swap_remove(size)
    }
}
