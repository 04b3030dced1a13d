//! Resultants, as expanded polynomials and as straight-line programs.

use crate::closure::Derivation;
use crate::program::Code;
use crate::slice::Sample;
use crate::{Equation, Int, Packed, Polynomial, Problem, System};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Each part that is present equals the resultant of the problem's equations. At least one is present.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claim {
    /// A fraction in lowest terms, whose terms have one exponent for each parameter and none for the variables.
    pub expansion: Option<Equation>,
    /// A program whose inputs are the parameters.
    pub program: Option<Program>,
}

/// A polynomial in the parameters over an integer, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PackedFraction {
    /// Its variables are the numbers of the parameters.
    pub numerator: Packed,
    /// Positive.
    pub denominator: Int,
}

/// A division-free straight-line program over Q.
///
/// Its registers are the parameters, then the constants, then the results of the steps, counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Program {
    /// Each is a numerator and a positive denominator.
    pub constants: Vec<(Int, Int)>,
    /// Each is an operation on two earlier registers. Their number is the program's length.
    pub steps: Vec<(Operation, u32, u32)>,
    /// The register that holds the result.
    pub result: u32,
}

/// What one step of a [`Program`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Operation {
    /// The sum.
    Add,
    /// The first operand less the second.
    Subtract,
    /// The product.
    Multiply,
}

/// What proves a [`Claim`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Witness {
    /// Enters the hash, so that the prover can leave a draw at which the Poisson formula does not apply.
    pub nonce: u64,
    /// Whether the resultant is extrapolated from deformed equations.
    pub deformed: bool,
    /// The roots on each face whose norm the Poisson formula takes: by round, then by deformation, then by face.
    pub samples: Vec<Sample>,
}

/// What proves a [`Claim`] in format version 2.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Evidence {
    /// The witness of version 1.
    Samples(Witness),
    /// For roots so fat that a sample would need whole matrices. The equations are not deformed.
    Derivations {
        /// As in a [`Witness`].
        nonce: u64,
        /// A Groebner basis of the roots on each face whose norm the Poisson formula takes. They serve every round.
        derivations: Vec<Derivation>,
    },
}

impl Program {
    /// The text of the program's file, given the names of the parameters.
    pub fn display<'a>(&'a self, parameters: &'a [String]) -> impl fmt::Display {
        Code::from(self).display(parameters)
    }
}

/// The n + 1 equations of a resultant, with the Bezout numbers that their multidegrees determine.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Eliminand {
    /// The homogeneous numerators. Zero equations keep their places.
    pub system: System,
    /// One for each equation. That of a zero equation is 1 in every block.
    pub multidegrees: Vec<Vec<u32>>,
    /// In lexicographic order of their dimensions, so that the whole space is last.
    pub faces: Vec<Face>,
}

/// A product of linear subspaces. One of dimension k carries the resultant of equations 0 to k.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Face {
    /// The dimension in each block.
    pub dimensions: Vec<usize>,
    /// Each block of positive dimension, with the position of the face that is one smaller there.
    pub facets: Vec<(usize, usize)>,
    /// The degree of the face's resultant in each of its equations, or `u64::MAX` if that is less.
    pub degrees: Vec<u64>,
}

impl Face {
    /// The dimension, which is also the position of the face's last equation.
    pub fn dimension(&self) -> usize {
        self.degrees.len() - 1
    }

    /// The Bezout number of all equations but the last.
    pub fn roots(&self) -> u64 {
        self.degrees[self.dimension()]
    }

    /// The degree of the face's resultant in all coefficients together.
    pub fn total_degree(&self) -> u64 {
        self.degrees.iter().fold(0, |sum, &degree| sum.saturating_add(degree))
    }
}

impl Eliminand {
    /// The most faces times blocks times equations.
    pub const MAX_TABLE: usize = 1 << 24;

    /// The problem must be well formed and have n + 1 equations. None if there are too many faces.
    pub fn new(problem: &Problem) -> Option<Self> {
        let mut system = problem.system();
        let entries = problem.blocks.len().checked_mul(problem.equations.len())?;
        let table = system.sizes.iter().try_fold(entries, |table, &size| table.checked_mul(size));
        table.filter(|&table| table <= Self::MAX_TABLE)?;
        for (position, equation) in problem.equations.iter().enumerate() {
            if equation.numerator.terms.is_empty() {
                system.equations.insert(position, Polynomial::default());
            }
        }
        let blocks = system.ranges();
        let multidegree = |f: &Polynomial| if f.terms.is_empty() { vec![1; blocks.len()] } else { f.degrees(&blocks) };
        let multidegrees: Vec<Vec<u32>> = system.equations.iter().map(multidegree).collect();
        let faces = faces(&system.sizes, &multidegrees);
        Some(Eliminand { system, multidegrees, faces })
    }

    /// The face that is the whole space.
    pub fn whole(&self) -> &Face {
        &self.faces[self.faces.len() - 1]
    }

    /// The number of monomials of an equation's multidegree, or `u64::MAX` if that is less.
    pub fn coefficients(&self, equation: usize) -> u64 {
        let blocks = self.system.sizes.iter().zip(&self.multidegrees[equation]);
        let factors = blocks.flat_map(|(&size, &degree)| (1..size as u64).map(move |k| (u64::from(degree) + k, k)));
        let mut count: u64 = 1;
        for (above, below) in factors {
            let Some(product) = count.checked_mul(above) else { return u64::MAX };
            count = product / below;
        }
        count
    }
}

fn faces(sizes: &[usize], multidegrees: &[Vec<u32>]) -> Vec<Face> {
    let mut strides = vec![1; sizes.len() + 1];
    for block in (0..sizes.len()).rev() {
        strides[block] = strides[block + 1] * sizes[block];
    }
    let mut faces: Vec<Face> = Vec::new();
    for position in 0..strides[0] {
        let dimensions: Vec<usize> = (0..sizes.len()).map(|j| position / strides[j + 1] % sizes[j]).collect();
        let facets: Vec<_> =
            (0..sizes.len()).filter(|&j| dimensions[j] > 0).map(|j| (j, position - strides[j + 1])).collect();
        let last: usize = dimensions.iter().sum();
        // A Bezout number is expanded along one of its equations: the last, or for the last the one before it.
        let expand = |along: usize, of: usize| {
            let term =
                |&(j, facet): &(usize, usize)| faces[facet].degrees[of].saturating_mul(multidegrees[along][j].into());
            facets.iter().map(term).fold(0, u64::saturating_add)
        };
        let mut degrees: Vec<u64> = (0..last).map(|equation| expand(last, equation)).collect();
        degrees.push(if last == 0 { 1 } else { expand(last - 1, last - 1) });
        faces.push(Face { dimensions, facets, degrees });
    }
    faces
}

/// The exponents of all monomials of one multidegree, in decreasing lexicographic order.
#[doc(hidden)]
pub fn monomials(sizes: &[usize], multidegree: &[u32]) -> Vec<Vec<u32>> {
    let mut prefixes = vec![(Vec::new(), 0)];
    for (&size, &degree) in sizes.iter().zip(multidegree) {
        for variable in 0..size {
            let extend = |(prefix, left): (Vec<u32>, u32)| {
                let left = if variable == 0 { degree } else { left };
                let least = if variable + 1 == size { left } else { 0 };
                (least..=left).rev().map(move |exponent| ([&prefix[..], &[exponent]].concat(), left - exponent))
            };
            prefixes = prefixes.into_iter().flat_map(extend).collect();
        }
    }
    prefixes.into_iter().map(|(exponents, _)| exponents).collect()
}
