//! Irreducibility over Q from the factors modulo a prime power. docs/soundness/irreducibility.md has the proof.
//!
//! **Lemma L1.** Let g be a factor over Z of a polynomial f of degree D. At an integer x >= 1, the value of f g' / g is an
//! integer of size at most B = D^2 x^(D-1) |f|. Modulo P it is the sum of the values c_i for the lifted factors of g.
//!
//! **Lemma L2.** Let k c_i = n_i P + u_i, with B |k| and the |u_i| adding up to less than P. Then the n_i of the factors of
//! g add up to k times one integer that does not depend on k. Enough independent such k leave no room for g.

use crate::arithmetic::{Field, Poly, WordPrime};
use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::irreducibility::Lift;
use rug::Integer;
use rug::ops::Pow;

faults! {
    /// Why lifted factors prove nothing.
    pub enum Fault {
        Rule::Factors => {
            NoLine: "a lift has no line",
            Count { needed: usize }: "a lift needs {needed} factors and as many multipliers",
            Zero: "a lift's exponent or point is 0",
            Factor: "a lifted factor is constant or not reduced",
            Degrees: "the degrees of the lifted factors do not add up to that of the restriction",
            Product: "the lifted factors do not multiply to the restriction",
            Long: "a multiplier gives no relation",
            Dependent: "the relations of a lift are not independent",
        }
    }
}

/// Proves that a primitive `f` is irreducible. Modulo the prime it keeps its degree, is square-free and has `count`
/// irreducible factors.
pub(crate) fn check(
    f: &[Integer],
    prime: WordPrime,
    count: usize,
    lift: &Lift,
    meter: &Meter,
) -> Result<(), Rejection> {
    ensure!(lift.factors.len() == count && lift.multipliers.len() == count, Fault::Count { needed: count });
    ensure!(lift.exponent > 0 && lift.point > 0, Fault::Zero);
    let degree = f.len() - 1;
    ensure!(lift.factors.iter().map(Vec::len).sum::<usize>() == degree, Fault::Degrees);
    let exponent = lift.exponent as usize;
    meter.memory(&[64, f.len(), exponent])?;
    meter.work(&[exponent + degree, exponent + degree])?;
    // Only sums and products are taken modulo P, so it need not be prime.
    let ring = Field::new(Integer::from(prime.get()).pow(lift.exponent), meter);
    let factors = monic_factors(&ring, lift)?;
    let lead = ring.reduce(&f[degree])?;
    let product = factors.iter().try_fold(vec![lead.clone()], |product, g| ring.multiply(&product, g))?;
    ensure!(product == ring.polynomial(f.iter().cloned())?, Fault::Product);

    let point = Integer::from(lift.point);
    let values = logarithmic_derivatives(&ring, &lead, &factors, &ring.reduce(&point)?)?;
    let norm = f.iter().fold(Integer::new(), |sum, c| sum + &*c.as_abs());
    let bound = norm * degree * degree * point.pow(degree as u32 - 1);
    let field = prime.field(meter);
    field.admit_table(count, count)?;
    let relations = meter.map(&lift.multipliers, |k| relation(&ring, &field, &values, &bound, k))?;
    let determinant = field.determinant(relations)?;
    ensure!(!determinant.is_zero(), Fault::Dependent);
    Ok(())
}

fn monic_factors(ring: &Field, lift: &Lift) -> Result<Vec<Poly>, Rejection> {
    let mut factors = Vec::new();
    for lower in &lift.factors {
        ensure!(!lower.is_empty() && lower.iter().all(|c| ring.contains(c)), Fault::Factor);
        factors.push(lower.iter().map(|c| c.0.clone()).chain([1.into()]).collect());
    }
    Ok(factors)
}

/// The value c_i of f g_i' / g_i at a point, for each factor.
fn logarithmic_derivatives(
    ring: &Field,
    lead: &Integer,
    factors: &[Poly],
    point: &Integer,
) -> Result<Vec<Integer>, Rejection> {
    let mut values = Vec::new();
    let mut results = Vec::new();
    let mut before = lead.clone();
    for g in factors {
        let value = ring.value(g, point)?;
        results.push(ring.product(&before, &ring.value(&ring.derivative(g)?, point)?)?);
        before = ring.product(&before, &value)?;
        values.push(value);
    }
    let mut after = Integer::from(1);
    for (result, value) in results.iter_mut().zip(&values).rev() {
        *result = ring.product(result, &after)?;
        after = ring.product(&after, value)?;
    }
    Ok(results)
}

/// The row (k, n_2, ..., n_r) of Lemma L2, modulo the prime.
fn relation(
    ring: &Field,
    field: &Field,
    values: &[Integer],
    bound: &Integer,
    multiplier: &Integer,
) -> Result<Vec<Integer>, Rejection> {
    field.meter().work(&[1 + bound.as_limbs().len(), 1 + multiplier.as_limbs().len()])?;
    let mut size = Integer::from(bound * multiplier).abs();
    let mut row = Vec::new();
    for value in values {
        let (quotient, remainder) = ring.nearest_multiple(multiplier, value)?;
        size += remainder.abs();
        row.push(field.reduce(quotient)?);
    }
    ensure!(size < *ring.prime(), Fault::Long);
    row[0] = field.reduce(multiplier)?;
    Ok(row)
}
