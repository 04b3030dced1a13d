//! Problems as the user states them, and the multihomogeneous systems that they define.

use crate::Int;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// A coefficient times a monomial.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Term {
    /// Not zero.
    pub coefficient: Int,
    /// One exponent for each variable, block after block, and then one for each parameter.
    pub exponents: Vec<u32>,
}

/// A polynomial with integer coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Polynomial {
    /// In strictly decreasing lexicographic order of the exponents. Zero has no terms.
    pub terms: Vec<Term>,
}

/// The equation `numerator / denominator = 0`. Only a resultant depends on the denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Equation {
    /// The left side, cleared of fractions.
    pub numerator: Polynomial,
    /// Positive, and coprime to the content of the numerator.
    pub denominator: Int,
}

/// A problem file in canonical form.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Problem {
    /// The names of the declared variables in each block.
    pub blocks: Vec<Vec<String>>,
    /// Whether each block gains a homogenising coordinate, which is not named in `blocks`, as its column 0.
    pub affine: bool,
    /// The names of symbolic coefficients.
    pub parameters: Vec<String>,
    /// The equations, in the order of the file.
    pub equations: Vec<Equation>,
}

/// Non-zero multihomogeneous equations on a product of projective spaces.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct System {
    /// The number of homogeneous coordinates in each block, n_i + 1.
    pub sizes: Vec<usize>,
    /// Exponents run over all homogeneous coordinates, and then over the problem's parameters if it has any.
    pub equations: Vec<Polynomial>,
}

/// The positions that consecutive blocks of the given sizes take.
fn ranges(sizes: impl Iterator<Item = usize>) -> Vec<Range<usize>> {
    let mut end = 0;
    let range = |size: usize| {
        end += size;
        end - size..end
    };
    sizes.map(range).collect()
}

impl Term {
    /// The degree in the variables at the given positions.
    pub fn degree(&self, block: &Range<usize>) -> u32 {
        self.exponents[block.clone()].iter().sum()
    }
}

impl Polynomial {
    /// Sorts the terms, adds those with the same monomial and drops zeros.
    pub fn new(mut terms: Vec<Term>) -> Self {
        terms.sort_by(|a, b| b.exponents.cmp(&a.exponents));
        terms.dedup_by(|next, kept| {
            let same = next.exponents == kept.exponents;
            if same {
                kept.coefficient.0 += &next.coefficient.0;
            }
            same
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Polynomial { terms }
    }

    /// The largest degree of a term in each block.
    pub fn degrees(&self, blocks: &[Range<usize>]) -> Vec<u32> {
        blocks.iter().map(|block| self.terms.iter().map(|term| term.degree(block)).max().unwrap_or(0)).collect()
    }

    /// Puts a new first variable in each block, with the least powers that make the polynomial multihomogeneous.
    pub fn homogenised(&self, blocks: &[Range<usize>]) -> Polynomial {
        let degrees = self.degrees(blocks);
        let homogenise = |term: &Term| {
            let mut exponents = Vec::with_capacity(term.exponents.len() + blocks.len());
            for (block, degree) in blocks.iter().zip(&degrees) {
                exponents.push(degree - term.degree(block));
                exponents.extend(&term.exponents[block.clone()]);
            }
            exponents.extend(&term.exponents[blocks.last().map_or(0, |block| block.end)..]);
            Term { coefficient: term.coefficient.clone(), exponents }
        };
        Polynomial::new(self.terms.iter().map(homogenise).collect())
    }
}

impl Problem {
    /// The positions of each block's declared variables among a term's exponents.
    pub fn ranges(&self) -> Vec<Range<usize>> {
        ranges(self.blocks.iter().map(Vec::len))
    }

    /// The numerators of the non-zero equations, homogenised if the problem is affine. The problem must be well formed.
    pub fn system(&self) -> System {
        let blocks = self.ranges();
        let equations = self.equations.iter().map(|equation| &equation.numerator).filter(|f| !f.terms.is_empty());
        System {
            sizes: blocks.iter().map(|block| block.len() + usize::from(self.affine)).collect(),
            equations: equations.map(|f| if self.affine { f.homogenised(&blocks) } else { f.clone() }).collect(),
        }
    }
}

impl System {
    /// The positions of each block's coordinates among a term's exponents.
    pub fn ranges(&self) -> Vec<Range<usize>> {
        ranges(self.sizes.iter().copied())
    }

    /// The number of homogeneous coordinates in all blocks together.
    pub fn variables(&self) -> usize {
        self.sizes.iter().sum()
    }

    /// The dimension of the product of projective spaces.
    pub fn ambient_dimension(&self) -> usize {
        self.variables() - self.sizes.len()
    }
}
