//! The combinatorics of a support: polymatroids, and the formats that have a Chow or a Hurwitz hypersurface.
//!
//! ```
//! use chowcert::polymatroid::Polymatroid;
//!
//! // The support of the graph of a birational map of the plane, in P^2 x P^2.
//! let support = Polymatroid::from_bases(vec![vec![2, 0], vec![1, 1], vec![0, 2]]).unwrap();
//! let chow_formats = support.truncation().unwrap();
//! assert_eq!(chow_formats.bases(), [[0, 1], [1, 0]]);
//! // The rank function of the dual gives the dimensions of the projections.
//! assert_eq!(support.dual(&[2, 2]).unwrap().rank(&[0]), 2);
//! ```

mod formats;
mod picture;

pub use formats::{ChowFormat, Formats, HurwitzFormat, Irreducible};
pub use picture::picture;

use std::collections::BTreeSet;

/// A discrete polymatroid on the blocks 0, 1, ..., given by its bases.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polymatroid {
    bases: Vec<Vec<usize>>,
}

impl Polymatroid {
    /// The polymatroid with these bases, or `None` if there is none: they must be of one length and one sum, and
    /// satisfy the exchange axiom.
    pub fn from_bases(mut bases: Vec<Vec<usize>>) -> Option<Polymatroid> {
        bases.sort();
        bases.dedup();
        let shape = |basis: &Vec<usize>| (basis.len(), basis.iter().sum::<usize>());
        let (blocks, rank) = shape(bases.first()?);
        if bases.iter().any(|basis| shape(basis) != (blocks, rank)) {
            return None;
        }
        let exchanges = |a: &Vec<usize>| {
            (0..blocks).filter(|&i| a[i] > 0).all(|i| {
                let is_basis = |&j: &usize| bases.binary_search(&moved(&moved(a, i, -1), j, 1)).is_ok();
                let targets: Vec<usize> = (0..blocks).filter(is_basis).collect();
                bases.iter().all(|b| a[i] <= b[i] || targets.iter().any(|&j| a[j] < b[j]))
            })
        };
        bases.iter().all(exchanges).then_some(Polymatroid { bases })
    }

    /// The bases, in increasing order.
    pub fn bases(&self) -> &[Vec<usize>] {
        &self.bases
    }

    /// The rank of a set of blocks: the largest sum that a basis has on it.
    pub fn rank(&self, blocks: &[usize]) -> usize {
        let sum = |basis: &Vec<usize>| (0..basis.len()).filter(|i| blocks.contains(i)).map(|i| basis[i]).sum();
        self.bases.iter().map(sum).max().unwrap_or(0)
    }

    /// The dual with respect to `n`, whose bases are `n` minus a basis. It is `None` unless `n` bounds every basis.
    pub fn dual(&self, n: &[usize]) -> Option<Polymatroid> {
        let complement = |basis: &Vec<usize>| n.iter().zip(basis).map(|(n, entry)| n.checked_sub(*entry)).collect();
        let bases = self.bases.iter().rev().map(complement).collect::<Option<_>>()?;
        (n.len() == self.bases[0].len()).then_some(Polymatroid { bases })
    }

    /// The truncation, whose bases lie one step below a basis. It is `None` if the rank is 0.
    pub fn truncation(&self) -> Option<Polymatroid> {
        let bases = below(&self.bases);
        (!bases.is_empty()).then_some(Polymatroid { bases })
    }

    /// The elongation within `n`, whose bases lie one step above a basis. It is `None` unless `n` bounds every basis
    /// and is not one itself.
    pub fn elongation(&self, n: &[usize]) -> Option<Polymatroid> {
        self.dual(n)?.truncation()?.dual(n)
    }
}

fn moved(format: &[usize], block: usize, step: isize) -> Vec<usize> {
    let mut format = format.to_vec();
    format[block] = format[block].saturating_add_signed(step);
    format
}

/// The formats one step below one of these, in increasing order.
fn below<'a>(formats: impl IntoIterator<Item = &'a Vec<usize>>) -> Vec<Vec<usize>> {
    let lower = |format: &'a Vec<usize>| (0..format.len()).filter(|&i| format[i] > 0).map(|i| moved(format, i, -1));
    Vec::from_iter(formats.into_iter().flat_map(lower).collect::<BTreeSet<_>>())
}
