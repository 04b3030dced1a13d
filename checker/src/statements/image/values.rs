//! The values of integer polynomials in an algebra: at the points of a sample, or at the linear forms of a slice.

use crate::Rejection;
use crate::arithmetic::{Element, Field, Poly, Quotient, Ring};
use chowcert_formats::Polynomial;
use rug::Integer;

pub(super) trait Algebra {
    type Value: Clone;
    fn unit(&mut self) -> Result<Self::Value, Rejection>;
    fn times(&mut self, f: &Self::Value, g: &Self::Value) -> Result<Self::Value, Rejection>;
    fn combination(&mut self, terms: &[(&Integer, Self::Value)]) -> Result<Self::Value, Rejection>;
    /// Asks whether this many values may be held, and pays for looking at a term's exponents.
    fn reserve(&self, values: usize, exponents: usize) -> Result<(), Rejection>;
}

impl Algebra for Ring {
    type Value = Element;

    fn unit(&mut self) -> Result<Element, Rejection> {
        self.one()
    }

    fn times(&mut self, f: &Element, g: &Element) -> Result<Element, Rejection> {
        self.add_product(g, f)?;
        self.take()
    }

    fn combination(&mut self, terms: &[(&Integer, Element)]) -> Result<Element, Rejection> {
        terms.iter().try_for_each(|(scalar, f)| self.add(scalar, f))?;
        self.take()
    }

    /// A ring counts its own elements.
    fn reserve(&self, _: usize, exponents: usize) -> Result<(), Rejection> {
        self.field().meter().work(&[4, exponents])
    }
}

impl Algebra for (&Field, &Quotient<'_>) {
    type Value = Poly;

    fn unit(&mut self) -> Result<Poly, Rejection> {
        self.1.reduce(vec![1.into()])
    }

    fn times(&mut self, f: &Poly, g: &Poly) -> Result<Poly, Rejection> {
        self.1.multiply(f, g)
    }

    fn combination(&mut self, terms: &[(&Integer, Poly)]) -> Result<Poly, Rejection> {
        let scalars: Vec<Integer> = terms.iter().map(|term| self.0.reduce(term.0)).collect::<Result<_, _>>()?;
        self.0.combine(scalars.iter().zip(terms.iter().map(|term| &term.1)))
    }

    fn reserve(&self, values: usize, exponents: usize) -> Result<(), Rejection> {
        self.0.meter().work(&[4, exponents + 8 * self.1.modulus().len()])?;
        self.0.admit_table(values, self.1.modulus().len())
    }
}

/// Values of some variables, with the powers that have been asked for.
pub(super) struct Values<A: Algebra> {
    powers: Vec<Vec<A::Value>>,
    stored: usize,
}

impl<A: Algebra> Values<A> {
    pub fn new(values: impl IntoIterator<Item = A::Value>) -> Self {
        let powers: Vec<Vec<A::Value>> = values.into_iter().map(|value| vec![value]).collect();
        Values { stored: powers.len(), powers }
    }

    fn power(&mut self, algebra: &mut A, variable: usize, exponent: usize) -> Result<&A::Value, Rejection> {
        let powers = &mut self.powers[variable];
        while powers.len() < exponent {
            self.stored += 1;
            algebra.reserve(self.stored, 0)?;
            powers.push(algebra.times(&powers[powers.len() - 1], &powers[0])?);
        }
        Ok(&powers[exponent - 1])
    }

    /// The value of a polynomial in the first variables. A term reuses the product of the powers with which the one
    /// before it begins too.
    pub fn of(&mut self, algebra: &mut A, f: &Polynomial) -> Result<A::Value, Rejection> {
        let one = algebra.unit()?;
        let mut previous: &[u32] = &[];
        let mut products: Vec<(usize, A::Value)> = Vec::new();
        let mut terms = Vec::new();
        for term in &f.terms {
            algebra.reserve(self.stored + terms.len() + term.exponents.len(), term.exponents.len())?;
            let shared = previous.iter().zip(&term.exponents).take_while(|(a, b)| a == b).count();
            products.retain(|&(variable, _)| variable < shared);
            for (variable, &exponent) in term.exponents.iter().enumerate().skip(shared).filter(|power| *power.1 > 0) {
                let power = self.power(algebra, variable, exponent as usize)?;
                let product = match products.last() {
                    Some((_, earlier)) => algebra.times(earlier, power)?,
                    None => power.clone(),
                };
                products.push((variable, product));
            }
            terms.push((&term.coefficient.0, products.last().map_or(&one, |last| &last.1).clone()));
            previous = &term.exponents;
        }
        algebra.combination(&terms)
    }

    /// The values of several polynomials.
    pub fn of_all(&mut self, algebra: &mut A, polynomials: &[Polynomial]) -> Result<Vec<A::Value>, Rejection> {
        algebra.reserve(self.stored + polynomials.len(), 0)?;
        polynomials.iter().map(|f| self.of(algebra, f)).collect()
    }
}
