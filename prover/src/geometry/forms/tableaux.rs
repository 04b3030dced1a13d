//! The number of standard monomials of one weight, which is a coefficient of a Schur polynomial of rectangular shape.

use super::Shape;
use super::torus::Torus;
use crate::arith::Field;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The count is given up past this many operations.
const MOST_OPERATIONS: usize = 20_000_000;

/// A number for each weight.
type Counts = FxHashMap<u64, f64>;

/// Tableaux inside a rectangle, by the lengths of their rows and their weights.
type Tableaux = BTreeMap<Vec<usize>, Counts>;

struct Counter {
    field: Field,
    operations: usize,
}

impl Counter {
    /// Lets the tableaux gain any number of one new entry. The lowest row grows first, so that no column gets it twice.
    fn with_entry(&mut self, mut tableaux: Tableaux, rows: usize, degree: usize, weight: u64) -> Option<Tableaux> {
        for row in (0..rows).rev() {
            let mut grown = Tableaux::new();
            while let Some((lengths, counts)) = tableaux.pop_first() {
                if lengths[row] < if row == 0 { degree } else { lengths[row - 1] } {
                    self.operations += counts.len() + rows;
                    let mut longer = lengths.clone();
                    longer[row] += 1;
                    let sums = tableaux.entry(longer).or_default();
                    counts
                        .iter()
                        .for_each(|(&own, count)| *sums.entry(self.field.add(own, weight)).or_default() += count);
                }
                if self.operations > MOST_OPERATIONS {
                    return None;
                }
                grown.insert(lengths, counts);
            }
            tableaux = grown;
        }
        Some(tableaux)
    }

    /// The tableaux whose entries have these weights, each times the numbers of `start`.
    fn tableaux(&mut self, start: Counts, rows: usize, degree: usize, weights: &[u64]) -> Option<Tableaux> {
        let empty = Tableaux::from([(vec![0; rows], start)]);
        weights.iter().try_fold(empty, |tableaux, &weight| self.with_entry(tableaux, rows, degree, weight))
    }
}

/// The standard monomials that have the weight of a form, if they are cheap to count. In the last block, a tableau is split
/// into that of the first half of the columns and that of the others, which has the complementary shape when it is turned.
pub fn count(shape: &Shape, torus: &Torus) -> Option<f64> {
    let field = torus.field;
    let mut counter = Counter { field, operations: 0 };
    let one = || Counts::from_iter([(0, 1.0)]);
    let mut blocks: Vec<_> = shape.active().collect();
    let (index, last) = blocks.pop()?;
    let mut earlier = one();
    for (index, block) in blocks {
        let mut tableaux = counter.tableaux(earlier, block.rows, block.degree, &torus.weights[index])?;
        earlier = tableaux.remove(&vec![block.degree; block.rows])?;
    }
    let (front, back) = torus.weights[index].split_at(last.columns / 2);
    let front = counter.tableaux(earlier, last.rows, last.degree, front)?;
    let back = counter.tableaux(one(), last.rows, last.degree, back)?;
    let mut total = 0.0;
    for (lengths, counts) in front {
        let complement: Vec<usize> = lengths.iter().rev().map(|length| last.degree - length).collect();
        let Some(others) = back.get(&complement) else { continue };
        total += counts
            .iter()
            .filter_map(|(&own, count)| Some(count * others.get(&field.sub(torus.total, own))?))
            .sum::<f64>();
    }
    Some(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_all_standard_monomials_or_those_of_one_weight() {
        let field = Field::new(101);
        let shape = Shape::new(&[5, 3], &[2, 1], &[3, 2]);
        let trivial = Torus { field, weights: vec![vec![0; 5], vec![0; 3]], total: 0 };
        assert_eq!(count(&shape, &trivial), Some(shape.standard_monomials()));
        // Eight standard monomials have the weight of the twisted cubic's Chow form, which uses six.
        let cubic = Torus { field, weights: vec![vec![0, 1, 2, 3]], total: 9 };
        assert_eq!(count(&Shape::new(&[4], &[2], &[3]), &cubic), Some(8.0));
    }
}
