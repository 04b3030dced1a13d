//! Rule 1: the ceiling. It is deterministic.
//!
//! **Lemma 3.** Let a monomial ideal M consist of leading monomials of the ideal that the equations and any forms of
//! cut k0 generate modulo any prime. If M has dimension at most r - |k0|, then the generic slice of every cut k >= k0
//! of size r is finite over Q, and its length e(k) is at most the multidegree of M for the cut k - k0. If that holds
//! for all cuts of size r, then dim V <= r.

mod derivation;
mod staircase;

use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::System;
use chowcert_formats::slice::Ceiling;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

faults! {
    /// Why some ceilings bound nothing.
    pub enum Fault {
        Rule::Claim => {
            Dimension: "the dimension is larger than that of the space",
        }
        Rule::Ceiling => {
            OwnCut { own: Vec<usize>, size: usize }: "{own:?} is part of no cut of size {size}",
            Row { length: usize }: "a linear form is not a row of {length} residues",
            Missing { number: usize }: "step {number} refers to nothing",
            NoRemainder { number: usize }: "step {number} leaves no remainder",
            Infinite { own: Vec<usize> }: "the ceiling at {own:?} leaves a slice infinite",
            Uncovered { cut: Vec<usize> }: "no ceiling bounds the cut {cut:?}",
        }
    }
}

/// Upper bounds on e(k), by cut. A cut that is not listed has the bound 0.
pub type Bounds = BTreeMap<Vec<usize>, u64>;

/// Proves that dim V <= `size`, and returns the least bound that the ceilings give for each cut of that size.
pub fn bounds(system: &System, size: usize, ceilings: &[Ceiling], meter: &Meter) -> Result<Bounds, Rejection> {
    ensure!(size <= system.ambient_dimension(), Fault::Dimension);
    let total = AtomicUsize::new(0);
    let proved: Vec<(Vec<usize>, Bounds)> = meter.map(ceilings, |ceiling| {
        let own: Vec<usize> = ceiling.forms.iter().map(Vec::len).collect();
        let fits = own.len() == system.sizes.len() && own.iter().zip(&system.sizes).all(|(rows, size)| rows < size);
        ensure!(fits && own.iter().sum::<usize>() <= size, Fault::OwnCut { own, size });
        let leading = derivation::replay(system, ceiling, meter)?;
        let bounds = staircase::multidegrees(system, &leading, &own, size, meter)?;
        let earlier = total.fetch_add(bounds.len(), Ordering::Relaxed);
        meter.memory(&[earlier + bounds.len(), 2, 64 + 8 * own.len()])?;
        Ok((own, bounds))
    })?;
    let owns: Vec<&[usize]> = proved.iter().map(|(own, _)| &own[..]).collect();
    cover(&system.sizes, &mut Vec::new(), size, &owns, meter)?;

    meter.work(&[total.into_inner(), proved.len(), 8 + system.sizes.len()])?;
    let mut least = Bounds::new();
    for cut in proved.iter().flat_map(|(_, bounds)| bounds.keys()) {
        let applying = proved.iter().filter(|(own, _)| own.iter().zip(cut).all(|(own, rows)| own <= rows));
        if let Some(bound @ 1..) = applying.map(|(_, bounds)| bounds.get(cut).copied().unwrap_or(0)).min() {
            least.insert(cut.clone(), bound);
        }
    }
    Ok(least)
}

/// The degree of a monomial ideal in affine space, if its dimension is exactly this one and the degree is below 2^64 - 1.
/// The dimension is at most the number of variables.
pub(crate) fn affine_degree(
    mut generators: Vec<Vec<u32>>,
    variables: usize,
    dimension: usize,
    meter: &Meter,
) -> Result<Option<u64>, Rejection> {
    generators.iter_mut().for_each(|exponents| exponents.push(0));
    let space = System { sizes: vec![variables + 1], equations: Vec::new() };
    match staircase::multidegrees(&space, &generators, &[0], dimension, meter) {
        Ok(degrees) => Ok(degrees.into_values().find(|degree| (1..u64::MAX).contains(degree))),
        Err(rejection) if rejection.rule == Rule::Ceiling => Ok(None),
        Err(limit) => Err(limit),
    }
}

/// Demands that a ceiling bounds each cut that begins with `start` and has `left` more forms. The ceilings' own cuts
/// in `owns` are those that fit under `start`.
fn cover(
    sizes: &[usize],
    start: &mut Vec<usize>,
    left: usize,
    owns: &[&[usize]],
    meter: &Meter,
) -> Result<(), Rejection> {
    meter.work(&[owns.len() + 1, 32 + sizes.len()])?;
    let block = start.len();
    if owns.iter().any(|own| own[block..].iter().all(|&rows| rows == 0)) {
        return Ok(());
    }
    ensure!(block < sizes.len(), Fault::Uncovered { cut: start.clone() });
    let room: usize = sizes[block + 1..].iter().map(|size| size - 1).sum();
    for rows in left.saturating_sub(room)..=left.min(sizes[block] - 1) {
        let fitting: Vec<&[usize]> = owns.iter().copied().filter(|own| own[block] <= rows).collect();
        start.push(rows);
        cover(sizes, start, left - rows, &fitting, meter)?;
        start.pop();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;

    #[test]
    fn a_limit_is_not_taken_for_a_wrong_dimension() {
        let degree = |dimension, limits| affine_degree(vec![vec![2, 1]], 2, dimension, &Meter::new(limits));
        assert_eq!(degree(1, Limits::NONE), Ok(Some(3)));
        assert_eq!(degree(0, Limits::NONE), Ok(None));
        assert_eq!(degree(1, Limits { work: 0, ..Limits::NONE }).unwrap_err().rule, Rule::Limit);
    }
}
