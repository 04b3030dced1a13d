//! The factors of a form over Q as forms themselves, and the quotient by those that are written out.

use crate::Error;
use crate::arith::{Field, Rng};
use crate::blackbox::BlackBox as _;
use crate::blackbox::factor::{Factor, divide_values};
use crate::geometry::forms::{BlackBox, Explicit, Shape};
use crate::tape::Tape;
use chowcert_formats::Form;

/// A factor of a form in the entries of its matrices, which is a form again.
pub struct FactorForm<'a> {
    factor: Factor<'a>,
    shape: Shape,
}

impl<'a> FactorForm<'a> {
    /// Reads the degree in each block from the effect of doubling a row.
    pub fn new(factor: Factor<'a>, whole: &Shape, rng: &mut Rng) -> Result<Self, Error> {
        let field = rng.field();
        let point = rng.residues(field, whole.entries());
        let mut shape = whole.clone();
        for (index, block) in whole.active() {
            let mut doubled = point.clone();
            doubled[whole.row(index, 0)].iter_mut().for_each(|entry| *entry = field.add(*entry, *entry));
            let values = factor.values(field, &[&point[..], &doubled].concat())?;
            let degree = field.powers(2, block.degree + 1).iter().position(|&x| field.mul(x, values[0]) == values[1]);
            shape.0[index].degree = degree.ok_or_else(|| Error::unlucky("a factor is not homogeneous"))?;
        }
        Ok(FactorForm { factor, shape })
    }

    /// About the number of values of the whole form that writing this one out takes.
    pub fn price(&self) -> f64 {
        self.factor.price_of(self.shape.standard_monomials())
    }
}

impl BlackBox for FactorForm<'_> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        self.factor.values(field, points)
    }
}

/// A form over some of its factors.
pub struct Cofactor<'a> {
    form: &'a dyn BlackBox,
    factors: Vec<Explicit<'a>>,
    shape: Shape,
}

impl<'a> Cofactor<'a> {
    pub fn new(form: &'a dyn BlackBox, factors: &'a [Form]) -> Self {
        let factors: Vec<Explicit> = factors.iter().map(|factor| Explicit::like(factor, form.shape())).collect();
        let mut shape = form.shape().clone();
        for factor in &factors {
            shape.0.iter_mut().zip(&factor.shape.0).for_each(|(block, part)| block.degree -= part.degree);
        }
        Cofactor { form, factors, shape }
    }
}

impl BlackBox for Cofactor<'_> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn values(&self, field: Field, points: &[u64]) -> Result<Vec<u64>, Error> {
        let mut values = self.form.values(field, points)?;
        for factor in &self.factors {
            divide_values(field, &mut values, factor.values(field, points)?, 1)?;
        }
        Ok(values)
    }

    fn tape(&self, field: Field) -> Result<Option<(&Tape, Vec<u64>)>, Error> {
        if self.factors.is_empty() { self.form.tape(field) } else { Ok(None) }
    }
}
