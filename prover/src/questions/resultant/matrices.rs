//! Square matrices, linear in the coefficients, whose determinant is the resultant up to sign.
//!
//! Each is the one map left in a Weyman complex: a Koszul differential between spaces of forms, or of their duals.

use super::equations::{Equations, position};
use crate::budget::{self, Cost};
use crate::{Error, Options};
use chowcert_formats::discriminant::scaled;
use chowcert_formats::resultant::monomials;
use chowcert_formats::{Equation, Int, Polynomial, Problem};
use rug::Integer;
use rustc_hash::FxHashMap;

/// One non-zero place of a row: plus or minus a coefficient of an equation.
pub(super) struct Entry {
    pub column: usize,
    pub negated: bool,
    pub equation: usize,
    pub monomial: usize,
}

/// The subsets of `0..count` of one size, in lexicographic order.
fn subsets(count: usize, size: usize) -> Vec<Vec<usize>> {
    (0..size).fold(vec![Vec::new()], |shorter, length| {
        let extend = |subset: Vec<usize>| {
            let next = subset.last().map_or(0, |last| last + 1)..count + length + 1 - size;
            next.map(move |member| [&subset[..], &[member]].concat())
        };
        shorter.into_iter().flat_map(extend).collect()
    })
}

/// The differential from the sets of `level + 1` equations to those of `level`, in the complex twisted by `twist`.
/// A row is a set of equations with a monomial. In a block of negative degree that monomial stands for its dual.
fn differential(equations: &Equations, twist: &[i64], level: usize) -> Vec<Vec<Entry>> {
    let (system, multidegrees) = (&equations.eliminand.system, &equations.eliminand.multidegrees);
    let degree = |set: &[usize], j: usize| twist[j] - set.iter().map(|&i| i64::from(multidegrees[i][j])).sum::<i64>();
    let basis = |set: &[usize]| {
        let of_block = |(j, &size): (usize, &usize)| match degree(set, j) {
            degree @ 0.. => u32::try_from(degree).ok(),
            degree => u32::try_from(-degree - size as i64).ok(),
        };
        let multidegree: Option<Vec<u32>> = system.sizes.iter().enumerate().map(of_block).collect();
        multidegree.map_or(Vec::new(), |multidegree| monomials(&system.sizes, &multidegree))
    };
    let (mut targets, mut columns) = (FxHashMap::default(), 0);
    for set in subsets(multidegrees.len(), level) {
        let (start, basis) = (columns, basis(&set));
        columns += basis.len();
        targets.insert(set, (start, basis));
    }
    let mut rows = Vec::new();
    for set in subsets(multidegrees.len(), level + 1) {
        let dual: Vec<bool> = (0..twist.len()).flat_map(|j| vec![degree(&set, j) < 0; system.sizes[j]]).collect();
        for source in basis(&set) {
            let mut row = Vec::new();
            for (place, &equation) in set.iter().enumerate() {
                let (start, basis) = &targets[&[&set[..place], &set[place + 1..]].concat()];
                for (monomial, exponents) in equations.monomials[equation].iter().enumerate() {
                    let act = |v: usize| {
                        if dual[v] { source[v].checked_sub(exponents[v]) } else { Some(source[v] + exponents[v]) }
                    };
                    if let Some(image) = (0..dual.len()).map(act).collect::<Option<Vec<u32>>>() {
                        row.push(Entry {
                            column: start + position(basis, &image),
                            negated: place % 2 == 1,
                            equation,
                            monomial,
                        });
                    }
                }
            }
            rows.push(row);
        }
    }
    rows
}

/// The matrix of a multilinear system in which the first `duals` blocks of `order` are dual.
fn multilinear(equations: &Equations, order: &[usize], duals: usize) -> Vec<Vec<Entry>> {
    let sizes = &equations.eliminand.system.sizes;
    let before = |place: usize| order[..place].iter().map(|&block| sizes[block] - 1).sum::<usize>();
    let mut twist = vec![0; sizes.len()];
    for (place, &block) in order.iter().enumerate() {
        twist[block] = before(place) as i64 + if place < duals { -1 } else { 1 };
    }
    differential(equations, &twist, before(duals))
}

fn is_multilinear(equations: &Equations) -> bool {
    equations.eliminand.multidegrees.iter().flatten().all(|&degree| degree == 1)
}

/// Whether [`sylvester`] applies: to two binary forms, and to a multilinear system.
pub(super) fn has_sylvester(equations: &Equations) -> bool {
    equations.eliminand.system.sizes == [2] || is_multilinear(equations)
}

pub(super) fn sylvester(equations: &Equations) -> Vec<Vec<Entry>> {
    let sizes = &equations.eliminand.system.sizes;
    if *sizes == [2] {
        return differential(equations, &[equations.eliminand.whole().total_degree() as i64 - 1], 0);
    }
    multilinear(equations, &(0..sizes.len()).collect::<Vec<_>>(), 0)
}

/// A Sylvester or Koszul matrix of a multilinear system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Matrix {
    /// How many blocks act by contraction: none in the Sylvester matrix.
    pub duals: usize,
    /// The entries are fractions of polynomials in the parameters.
    pub rows: Vec<Vec<Equation>>,
}

/// The Sylvester matrix and the Koszul matrices for one order of the blocks, which are counted from 0. Nothing is certified.
pub fn matrices(problem: &Problem, order: &[usize], options: &Options) -> Result<Vec<Matrix>, Error> {
    let equations = budget::within(options, || super::equations(problem))?;
    let blocks = problem.blocks.len();
    if order.len() != blocks || (0..blocks).any(|block| !order.contains(&block)) {
        return Err(Error::Usage(format!("the order must name each of the blocks 1 to {blocks} once")));
    }
    if !is_multilinear(&equations) {
        return Err(Error::DoesNotExist(
            "the Sylvester and Koszul matrices need a multilinear system, of degree 1 in every block".into(),
        ));
    }
    let size = equations.eliminand.whole().total_degree() as f64;
    let entries = size * size * (blocks / 2 + 1) as f64;
    let what = || format!("the matrices have {entries:.3e} entries");
    budget::within(options, || budget::admit(Cost::Terms(entries), what))?;
    let written = |row: Vec<Entry>| {
        let mut dense = vec![Equation { numerator: Polynomial::default(), denominator: Int::new(1) }; size as usize];
        for Entry { column, negated, equation, monomial } in row {
            let mut entry = equations.coefficients[equation][monomial].clone();
            if negated {
                entry.terms.iter_mut().for_each(|term| term.coefficient = Int::new(-&term.coefficient.0));
            }
            dense[column] = scaled(entry, Integer::ONE, &equations.denominators[equation]);
        }
        dense
    };
    let matrix =
        |duals| Matrix { duals, rows: multilinear(&equations, order, duals).into_iter().map(written).collect() };
    Ok((0..=blocks / 2).map(matrix).collect())
}
