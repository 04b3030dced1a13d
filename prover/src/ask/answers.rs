//! The answers that are not forms.

use super::{Expression, FactoredForm, Program};
use crate::polymatroid::Formats;
use chowcert_formats::{Certificate, Int, Polynomial, Term, roots, support};

/// The answer to any question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Answer {
    /// A Chow form or a Hurwitz form.
    Form(FactoredForm),
    /// Multidegrees.
    Support(Support),
    /// An image, a dual, generators or equations.
    Variety(Variety),
    /// A resultant or a discriminant.
    Value(Expression),
    /// A Chow form or a resultant that is not expanded.
    Program(Program),
    /// Isolated roots.
    Roots(Roots),
}

impl Answer {
    /// The answer in a certificate that has passed the checker, and whose bytes are in memory. A refusal has none.
    pub fn of(certificate: &Certificate) -> Option<Answer> {
        super::extract::any(certificate)
    }
}

/// A variety, by its equations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variety {
    /// -1 if it is empty.
    pub dimension: i32,
    /// The degree of the reduced variety. With several blocks, the sum of its multidegrees.
    pub degree: u64,
    /// The coordinates, in their order.
    pub variables: Vec<String>,
    /// Whether the polynomials are the factors of one equation. Otherwise each is an equation.
    pub is_factored: bool,
    /// None for the whole space.
    pub polynomials: Vec<Expression>,
}

/// The dimension and the multidegrees of a variety.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Support {
    /// The number of homogeneous coordinates in each block.
    pub sizes: Vec<usize>,
    /// The dimension, and the multidegrees that are not 0.
    pub claim: support::Claim,
}

impl Support {
    /// What follows from it: the formats of its forms, its polymatroid and its [picture](crate::polymatroid::picture).
    pub fn formats(&self) -> Formats<'_> {
        Formats::new(&self.claim, &self.sizes)
    }

    /// Its class in the Chow ring, in the hyperplane classes `H1`, `H2`, ...
    pub fn class(&self) -> Expression {
        let hyperplanes: Vec<_> = (1..=self.sizes.len()).map(|block| format!("H{block}")).collect();
        Expression::of_polynomial(self.formats().class(), &hyperplanes)
    }
}

/// The isolated roots of an affine system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Roots {
    /// The coordinates, in their order.
    pub variables: Vec<String>,
    /// The roots by multiplicity, with their boxes, and what else the system has.
    pub claim: roots::Claim,
}

/// The roots of one multiplicity, exactly. Each root t of the polynomial w gives the point `numerators(t) / w'(t)`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Representation {
    /// That of each of these roots.
    pub multiplicity: u32,
    /// The polynomial w.
    pub polynomial: Expression,
    /// One for each coordinate.
    pub numerators: Vec<Expression>,
}

impl Roots {
    /// The rational univariate representation of each part, in a variable `t`, or `tt` if that name is taken.
    pub fn representations(&self) -> Vec<Representation> {
        let parameter = [unused_name(&self.variables, "t", 't')];
        let univariate = |coefficients: &[Int]| {
            let term = |(c, power): (&Int, u32)| Term { coefficient: c.clone(), exponents: vec![power] };
            Expression::of_polynomial(Polynomial::new(coefficients.iter().zip(0..).map(term).collect()), &parameter)
        };
        let representation = |part: &roots::Part| Representation {
            multiplicity: part.multiplicity,
            polynomial: univariate(&part.polynomial),
            numerators: part.coordinates.iter().map(|x| univariate(&x.numerator).over(&x.denominator)).collect(),
        };
        self.claim.parts.iter().map(representation).collect()
    }
}

/// Appends a character to a name until no variable has it.
pub(super) fn unused_name(variables: &[String], start: &str, suffix: char) -> String {
    let mut name = start.to_string();
    while variables.contains(&name) {
        name.push(suffix);
    }
    name
}
