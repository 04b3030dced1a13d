//! The algebra F_q\[t\]/(g).

use super::field::SHORT;
use super::{Field, Poly};
use rug::Integer;

/// Polynomials modulo a monic one. Its elements have lower degree than the modulus.
#[derive(Clone, Debug)]
pub struct Quotient<'a> {
    field: &'a Field,
    modulus: Poly,
    /// The quotient of t^(2m) by the modulus of degree m, which turns a division into two products (Barrett).
    reciprocal: Poly,
}

impl<'a> Quotient<'a> {
    /// The algebra of a monic polynomial.
    pub fn new(field: &'a Field, modulus: Poly) -> Self {
        let mut power = vec![Integer::new(); 2 * (modulus.len() - 1)];
        power.push(1.into());
        Quotient { field, reciprocal: field.divide(power, &modulus).0, modulus }
    }

    /// The monic polynomial.
    pub fn modulus(&self) -> &Poly {
        &self.modulus
    }

    /// The steps of work in one multiplication.
    pub fn cost(&self) -> usize {
        self.modulus.len() * (3 * self.modulus.len()).min(200) * self.field.cost()
    }

    /// The class of any polynomial.
    pub fn reduce(&self, f: Poly) -> Poly {
        self.field.divide(f, &self.modulus).1
    }

    /// The class of t.
    pub fn generator(&self) -> Poly {
        self.reduce(vec![0.into(), 1.into()])
    }

    /// The product of two elements.
    pub fn multiply(&self, f: &Poly, g: &Poly) -> Poly {
        let (field, degree) = (self.field, self.modulus.len() - 1);
        let product = field.multiply(f, g);
        if product.len() < degree + 2 * SHORT {
            return self.reduce(product);
        }
        let quotient = field.multiply(&product[degree..], &self.reciprocal);
        field.subtract(&product, &field.multiply(&quotient[degree..], &self.modulus))
    }

    /// A power of an element.
    pub fn power(&self, base: &Poly, exponent: &Integer) -> Poly {
        (0..exponent.significant_bits()).rev().fold(self.reduce(vec![1.into()]), |power, bit| {
            let square = self.multiply(&power, &power);
            if exponent.get_bit(bit) { self.multiply(&square, base) } else { square }
        })
    }
}
