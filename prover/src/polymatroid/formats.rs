//! What a certified support says about the top-dimensional part of a variety.
//!
//! The theorems are those of Dogan, Ergür and Tsigaridas, "On the complexity of Chow and Hurwitz forms", section 4.

use super::{Polymatroid, below, moved};
use chowcert_formats::support::{Claim, Multidegree};
use chowcert_formats::{Int, Polynomial, Term};
use std::collections::BTreeSet;

/// A support in its product of projective spaces.
pub struct Formats<'a> {
    /// The dimension of each block.
    pub n: Vec<usize>,
    /// The certified support.
    pub claim: &'a Claim,
    /// The polymatroid whose bases are the support, if there is one.
    pub polymatroid: Option<Polymatroid>,
}

/// A format whose subspaces that meet the variety form a hypersurface.
#[derive(Debug, PartialEq, Eq)]
pub struct ChowFormat {
    /// The format.
    pub alpha: Vec<usize>,
    /// The degree of the cycle's form in each block's brackets.
    pub degrees: Vec<usize>,
}

/// A format whose subspaces with an unusual slice form a hypersurface.
#[derive(Debug, PartialEq, Eq)]
pub struct HurwitzFormat {
    /// The format.
    pub alpha: Vec<usize>,
    /// A format in the support needs an absolutely irreducible variety. Outside it, a subspace only has to meet some
    /// component, so the criterion holds for every variety.
    pub in_support: bool,
}

/// What the support says about absolute irreducibility.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Irreducible {
    /// The slices of all formats have one point between them, and each component gives at least one.
    Proved,
    /// The support cannot tell.
    Assumed,
    /// The support is no polymatroid (Theorem 4.1), or the variety is several points.
    Refuted,
}

impl<'a> Formats<'a> {
    /// `sizes` has the number of homogeneous coordinates in each block.
    pub fn new(claim: &'a Claim, sizes: &[usize]) -> Self {
        let polymatroid = Polymatroid::from_bases(claim.support.iter().map(|row| row.alpha.clone()).collect());
        Formats { n: sizes.iter().map(|size| size - 1).collect(), claim, polymatroid }
    }

    /// The row of a format, if it is in the support.
    pub fn row(&self, alpha: &[usize]) -> Option<&Multidegree> {
        let support = &self.claim.support;
        support.binary_search_by(|row| row.alpha[..].cmp(alpha)).ok().map(|place| &support[place])
    }

    /// The class of the cycle, as a polynomial in the hyperplane classes of the blocks.
    pub fn class(&self) -> Polynomial {
        let term = |row: &Multidegree| Term {
            coefficient: Int::new(row.degree),
            exponents: row.alpha.iter().map(|&entry| entry as u32).collect(),
        };
        Polynomial::new(self.claim.support.iter().map(term).collect())
    }

    /// The dimension of the projection to a set of blocks: the most forms that a non-empty slice takes there.
    pub fn projection(&self, blocks: &[usize]) -> usize {
        let forms = |row: &Multidegree| blocks.iter().map(|&i| self.n[i] - row.alpha[i]).sum();
        self.claim.support.iter().map(forms).max().unwrap_or(0)
    }

    /// The formats one step below the support (Proposition 4.4).
    pub fn chow(&self) -> Vec<ChowFormat> {
        let format = |alpha: Vec<usize>| {
            let degree = |block| self.row(&moved(&alpha, block, 1)).map_or(0, |row| row.degree);
            ChowFormat { degrees: (0..alpha.len()).map(degree).collect(), alpha }
        };
        below(self.claim.support.iter().map(|row| &row.alpha)).into_iter().map(format).collect()
    }

    /// Whether the top-dimensional part is absolutely irreducible.
    pub fn irreducible(&self) -> Irreducible {
        match self.claim.support.iter().map(|row| row.points).sum::<usize>() {
            1 => Irreducible::Proved,
            _ if self.polymatroid.is_none() || self.claim.dimension == 0 => Irreducible::Refuted,
            _ => Irreducible::Assumed,
        }
    }

    /// The formats one step above a Chow format, without those whose slice is one point (Theorem 4.9). For a variety
    /// that is known to be reducible, none in the support is listed.
    pub fn hurwitz(&self) -> Vec<HurwitzFormat> {
        let mut above = BTreeSet::new();
        for ChowFormat { alpha, .. } in self.chow() {
            above.extend((0..alpha.len()).filter(|&i| alpha[i] < self.n[i]).map(|i| moved(&alpha, i, 1)));
        }
        let reducible = self.irreducible() == Irreducible::Refuted;
        let format = |alpha: Vec<usize>| match self.row(&alpha) {
            Some(row) if row.points == 1 || reducible => None,
            row => Some(HurwitzFormat { in_support: row.is_some(), alpha }),
        };
        above.into_iter().filter_map(format).collect()
    }
}
