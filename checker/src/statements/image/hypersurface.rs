//! The factors of a hypersurface's equation. One pass over their terms tests their product, and one more for each line
//! shows that they are irreducible.

use super::Fault;
use crate::Rejection;
use crate::arithmetic::{Field, Lanes, Poly, WordPrime};
use crate::factors::{OnLines, Space};
use crate::form::Rows;
use crate::limits::Meter;
use crate::packed::{Bounds, Point, scan};
use chowcert_formats::Packed;
use chowcert_formats::chow::Irreducibility;
use chowcert_formats::irreducibility::Proof;
use rug::Integer;

/// A well-formed factor.
struct Factor<'a> {
    terms: &'a Packed,
    /// With its exact degree.
    bounds: Bounds,
    height: u32,
}

impl OnLines for Factor<'_> {
    fn degree(&self) -> usize {
        self.bounds.degree
    }

    fn norm_bits(&self) -> usize {
        self.height as usize + self.terms.terms().ilog2() as usize + 1
    }

    fn restrict(&self, prime: WordPrime, [start, next]: [&Rows; 2], meter: &Meter) -> Result<Poly, Rejection> {
        let lanes = Lanes { prime, count: self.bounds.degree + 1, meter };
        meter.memory(&[self.bounds.variables, 8, lanes.count])?;
        let along = start[0][0].iter().zip(&next[0][0]).map(|(at_0, at_1)| lanes.linear(at_0, at_1));
        let coordinates: Vec<Vec<u64>> = along.collect::<Result<_, _>>()?;
        let line = Point::new(&lanes, vec![1], &coordinates, self.bounds.degree)?;
        let (_, sums) = scan(self.terms, self.bounds, &[line], meter)?;
        prime.field(meter).interpolate(sums.concat().into_iter().map(|sum| prime.reduce(sum).into()).collect())
    }
}

/// What is proved of a factor.
pub(super) struct Facts {
    pub degree: usize,
    pub is_irreducible: bool,
}

/// Demands that the product F of the factors has F(a) : F(a + b) = g(0) : g(1), where the residues begin with a and b.
fn check_product<'a>(
    factors: &'a [Packed],
    variables: usize,
    g: &Poly,
    residues: &[Integer],
    field: &Field,
) -> Result<Vec<Factor<'a>>, Rejection> {
    ensure!(!factors.is_empty(), Fault::NoFactor);
    let bounds = Bounds { variables, degree: g.len() - 1 };
    let (base, direction) = residues.split_at(variables);
    let next: Vec<Integer> = base.iter().zip(direction).map(|(a, b)| field.reduce(a + b)).collect::<Result<_, _>>()?;
    let point = |coordinates: &[Integer]| Point::new(field, 1.into(), coordinates, bounds.degree);
    let points = [point(base)?, point(&next)?];
    let mut sides = [field.value(g, Integer::ONE)?, g[0].clone()];
    let mut measured = Vec::new();
    for (terms, number) in factors.iter().zip(1..) {
        let (measure, values) = scan(terms, bounds, &points, field.meter())?;
        ensure!(measure.degree > 0 && measure.content == 1, Fault::Factor { number });
        for (side, value) in sides.iter_mut().zip(values) {
            *side = field.product(side, &field.reduce(value)?)?;
        }
        measured.push(Factor { terms, bounds: Bounds { variables, degree: measure.degree }, height: measure.height });
    }
    let claimed: usize = measured.iter().map(Factor::degree).sum();
    ensure!(claimed == bounds.degree, Fault::Points { section: bounds.degree as u32, claimed });
    ensure!(sides[0] == sides[1], Fault::Product);
    Ok(measured)
}

/// Verifies the factors against the polynomial g of a drawn line's points, and their proofs by Lemma 8.
pub(super) fn check(
    factors: &[Packed],
    proofs: &[Option<Proof>],
    variables: usize,
    g: &Poly,
    residues: &[Integer],
    field: &Field,
) -> Result<Vec<Facts>, Rejection> {
    let factors = check_product(factors, variables, g, residues, field)?;
    ensure!(proofs.len() == factors.len(), Fault::Proofs);
    let space = Space { sizes: &[variables], cut: &[1], meter: field.meter() };
    let mut facts = Vec::new();
    for ((factor, proof), number) in factors.iter().zip(proofs).zip(1..) {
        if let Some(Proof { lines, lift, .. }) = proof {
            space.check_irreducible(factor, Irreducibility::Rational, lines, lift.as_ref(), number)?;
        }
        facts.push(Facts { degree: factor.degree(), is_irreducible: proof.is_some() });
    }
    Ok(facts)
}
