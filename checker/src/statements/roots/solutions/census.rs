//! Some points are a whole locus, with their multiplicities.
//!
//! **Lemma Z10.** Let m distinct points lie on a locus, and let a derivation leave m standard monomials. Then they are
//! all its points, and simple. If it is a Groebner basis, the norm of a drawn form gives the points and their
//! multiplicities whatever their number.

use super::super::representation::Points;
use super::basis::Basis;
use super::{Setting, length};
use crate::arithmetic::staircase::standard;
use crate::arithmetic::{Field, Poly};
use crate::problem::admit_homogenised;
use crate::{Rejection, Rule};
use chowcert_formats::roots::Part;
use chowcert_formats::solutions::{Census, Locus, linear};
use chowcert_formats::{Int, System};
use rug::Integer;
use std::ops::Range;

faults! {
    /// Why some points are not shown to be a whole locus.
    pub enum Fault {
        Rule::Statement("roots (inequations)") => {
            Excluded: "an inequation vanishes at a point, or the point lies on the larger components",
        }
        Rule::Statement("roots (census)") => {
            Repeated: "the values of t at the points are not distinct",
            Infinite: "the derivation leaves infinitely many standard monomials",
            Length { claimed: u128, found: usize }:
                "the derivation leaves {found} standard monomials, but the multiplicities add up to {claimed}",
            Norm: "the points or their multiplicities are not the claimed ones",
        }
    }
}

/// Verifies that the points of well-formed parts lie on a locus. Its variables are homogenised in these blocks.
pub(super) fn points<'a>(
    field: &'a Field,
    blocks: &[Range<usize>],
    locus: &Locus,
    separator: &[Int],
    parts: &[Part],
) -> Result<Vec<Points<'a>>, Rejection> {
    super::basis::pay_for_generators(locus, field)?;
    let sizes = blocks.iter().map(|block| block.len() + 1).collect();
    let system = System { sizes, equations: locus.equations.iter().map(|f| f.homogenised(blocks)).collect() };
    let mut verified = Vec::new();
    for part in parts {
        let mut points = Points::verify(&system, separator, part, field)?;
        for g in &locus.inequations {
            admit_homogenised(g, blocks, field.meter())?;
            let terms = g.homogenised(blocks).terms.into_iter();
            let value = points.evaluate(terms.map(|term| (term.coefficient.0, term.exponents)))?;
            ensure!(!points.ring.norm(&value)?.is_zero(), Fault::Excluded);
        }
        verified.push(points);
    }
    Ok(verified)
}

/// Verifies that points without boxes are distinct, and that w' vanishes at none.
pub(super) fn check_distinct(field: &Field, points: &[Points]) -> Result<(), Rejection> {
    let mut product: Poly = vec![1.into()];
    for part in points {
        product = field.multiply(&product, part.ring.modulus())?;
    }
    ensure!(field.distinct_roots(&product)? == product.len() - 1, Fault::Repeated);
    Ok(())
}

/// Verifies that distinct points on a locus are all of it. Each call needs a number of its own.
pub(super) fn check(
    setting: &Setting,
    number: usize,
    locus: &Locus,
    parts: &[Part],
    points: &[Points],
    census: &Census,
) -> Result<(), Rejection> {
    let Setting { challenge, field, .. } = setting;
    let form = field.draw(challenge, "norm", &[number], locus.variables + 1)?;
    let mut basis = Basis::follow(field, locus, census.adjoined.then_some(&form[..]), &census.derivation)?;
    ensure!(basis.is_finite()?, Fault::Infinite);
    let width = basis.ring.variables();
    let monomials = standard(&basis.leads, width, width, |_| true, field.meter())?;
    let claimed = length(parts);
    ensure!(monomials.len() as u128 == claimed, Fault::Length { claimed, found: monomials.len() });
    if parts.iter().all(|part| part.multiplicity == 1) {
        return Ok(());
    }
    basis.confirm(setting, number)?;
    let factor = match census.adjoined {
        true => linear(width, &Integer::ZERO, width - 1, &[1.into()]),
        false => linear(width, &form[0], locus.inequations.len(), &form[1..]),
    };
    let factor = basis.ring.element(&factor)?;
    let rows = monomials.iter().map(|monomial| basis.product(&factor, monomial)).collect::<Result<Vec<_>, _>>()?;
    let mut derived = basis.ring.determinant(&monomials, &rows)?;
    let mut expected = Integer::from(1);
    for (points, part) in points.iter().zip(parts) {
        let [above, below] = points.norm_of_form(&form)?;
        expected = field.product(&expected, &field.power(&above, part.multiplicity as usize)?)?;
        derived = field.product(&derived, &field.power(&below, part.multiplicity as usize)?)?;
    }
    ensure!(derived == expected, Fault::Norm);
    Ok(())
}
