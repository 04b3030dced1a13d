//! Plane models of the curve that the moving points sweep out.
//!
//! **Lemma H1.** Let P(s, T) and P'(s, T) be the models under two generic functions T. Away from the poles of T, points
//! collide exactly where both have a double root in T. The curve is singular over such an s exactly when P and its
//! derivative by s have a common root there.

use super::CURVE;
use crate::Rejection;
use crate::arithmetic::{Field, Poly};
use crate::limits::Meter;
use chowcert_formats::hurwitz::PlaneCurve;
use rug::Integer;

/// A polynomial in T whose coefficients are coprime polynomials in s.
pub struct Curve<'a> {
    field: &'a Field,
    coefficients: Vec<Poly>,
    /// The degree in s, plus 1.
    width: usize,
}

/// The monic polynomial with the same roots, all simple.
pub fn radical(field: &Field, f: &Poly) -> Poly {
    without(field, field.monic(f), &field.derivative(f))
}

/// A monic polynomial over its greatest common divisor with another. Zero, which only a bad draw gives, counts as 1.
pub fn without(field: &Field, f: Poly, other: &Poly) -> Poly {
    if f.is_empty() {
        return vec![1.into()];
    }
    let common = field.gcd(&f, other);
    field.divide(f, &common).0
}

/// A polynomial in s and T, at one value of s.
fn at(field: &Field, coefficients: &[Poly], s: &Integer) -> Poly {
    let value = |f: &Poly| f.iter().rev().fold(Integer::new(), |sum, c| field.reduce(sum * s + c));
    field.polynomial(coefficients.iter().map(value))
}

impl<'a> Curve<'a> {
    /// Reads a curve that must have this degree in T.
    pub fn new(field: &'a Field, curve: &PlaneCurve, degree: usize, meter: &Meter) -> Result<Self, Rejection> {
        ensure!(curve.len() == degree + 1, CURVE, "a curve does not have degree {degree}");
        let width = meter.degree(curve.iter().map(Vec::len).max().unwrap_or(0) as u64)?;
        meter.work(&[8, curve.len(), 16 + width, width + curve.len(), field.cost()])?;
        let coefficients: Vec<Poly> = curve.iter().map(|f| field.polynomial(f.iter().map(|c| c.0.clone()))).collect();
        let content = coefficients.iter().fold(Vec::new(), |content, f| field.gcd(&content, f));
        ensure!(content.len() == 1, CURVE, "a curve contains a whole fibre");
        Ok(Curve { field, width: coefficients.iter().map(Vec::len).max().unwrap_or(0), coefficients })
    }

    /// The monic polynomial whose roots are the points over s.
    pub fn fibre(&self, s: &Integer) -> Poly {
        self.field.monic(&at(self.field, &self.coefficients, s))
    }

    /// The coefficient of the highest power of T, which vanishes at the poles.
    fn lead(&self) -> &[Poly] {
        &self.coefficients[self.coefficients.len() - 1..]
    }

    /// The resultant in T with a polynomial of no higher degrees, from its values at 0, 1, 2 and so on.
    fn resultant(&self, other: &[Poly], meter: &Meter) -> Result<Poly, Rejection> {
        let (field, length) = (self.field, self.coefficients.len());
        let nodes = (length - 1).saturating_mul(2 * (self.width - 1)) + 1;
        meter.work(&[8, nodes, nodes.saturating_add(length * (32 + length + self.width)), field.cost()])?;
        meter.memory(&[4, nodes, field.bytes()])?;
        let value = |s: Integer| {
            let lead = at(field, self.lead(), &s).pop().unwrap_or_default();
            let product = field.resultant(&self.fibre(&s), &at(field, other, &s));
            field.reduce(product * field.power(&lead, other.len().saturating_sub(1)))
        };
        Ok(field.interpolate((0..nodes).map(Integer::from).map(value).collect()))
    }

    /// Vanishes where two points have the same T, and at the poles.
    fn discriminant(&self, meter: &Meter) -> Result<Poly, Rejection> {
        let term = |(power, f): (usize, &Poly)| self.field.combine([(&power.into(), f)]);
        self.resultant(&self.coefficients.iter().enumerate().skip(1).map(term).collect::<Vec<_>>(), meter)
    }
}

/// The square-free polynomials whose roots are the values of s at which points collide, and at which they do so in a
/// singular point.
pub fn collisions([first, second]: &[Curve; 2], meter: &Meter) -> Result<[Poly; 2], Rejection> {
    let field = first.field;
    let common = field.gcd(&first.discriminant(meter)?, &second.discriminant(meter)?);
    let collisions = without(field, radical(field, &common), &first.lead()[0]);
    let slopes: Vec<Poly> = first.coefficients.iter().map(|f| field.derivative(f)).collect();
    let singular = field.gcd(&collisions, &first.resultant(&slopes, meter)?);
    Ok([collisions, singular])
}
