//! Chow and Hurwitz forms as answers.

use super::Expression;
use crate::resultant::internals::{bracket_value, product_value};
use crate::{Error, Options, export};
use chowcert_formats::chow::Irreducibility;
use chowcert_formats::hurwitz::Kind;
use rug::Rational;

/// A Chow form or a Hurwitz form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FactoredForm {
    /// The dimension of the variety, and -1 if it is empty.
    pub dimension: i32,
    /// The number of homogeneous coordinates in each block.
    pub sizes: Vec<usize>,
    /// The number of linear forms that cut the subspace in each block.
    pub cut: Vec<usize>,
    /// The factors over Q. The empty variety has none.
    pub factors: Vec<Factor>,
}

/// One factor of a form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factor {
    /// In the brackets `p[...]`.
    pub polynomial: Expression,
    /// Its exponent in the form of the cycle, and 1 in a Hurwitz form.
    pub multiplicity: u32,
    /// Its degree in the brackets of each block.
    pub degrees: Vec<usize>,
    /// How much of its irreducibility is proved.
    pub irreducibility: Irreducibility,
    /// In a Hurwitz form, what its subspaces do.
    pub kind: Option<Kind>,
}

/// The variables in which a form is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// `p[...]`, the minors of the linear forms that cut the subspace.
    Primal,
    /// `q[...]`, the minors of points that span it.
    Dual,
    /// `u_i_j`, the coefficients of the linear forms.
    Entries,
}

impl FactoredForm {
    /// The factors in any coordinates, each up to its sign. [`Options::max_terms`] bounds an expansion in the entries.
    pub fn polynomials(&self, coordinates: Coordinates, options: &Options) -> Result<Vec<Expression>, Error> {
        let FactoredForm { sizes, cut, .. } = self;
        let convert = |factor: &Factor| {
            let form = factor.polynomial.form().ok_or_else(not_in_brackets)?;
            Ok(match coordinates {
                Coordinates::Primal => factor.polynomial.clone(),
                Coordinates::Dual => Expression::of_form(export::dual_form(form, sizes), "q", sizes),
                Coordinates::Entries => {
                    let polynomial = export::entry_polynomial(form, sizes, cut, options.max_terms)?;
                    Expression::of_polynomial(polynomial, &export::entry_names(sizes, cut))
                }
            })
        };
        self.factors.iter().map(convert).collect()
    }

    /// The exact value of the product, with multiplicities, at the subspaces that one matrix for each block cuts out.
    pub fn evaluate(&self, matrices: &[Vec<Vec<Rational>>]) -> Result<Rational, Error> {
        let values = self.evaluate_factors(matrices)?;
        product_value(values.iter().zip(self.factors.iter().map(|factor| factor.multiplicity)))
    }

    /// The same for each factor alone, without its multiplicity.
    pub fn evaluate_factors(&self, matrices: &[Vec<Vec<Rational>>]) -> Result<Vec<Rational>, Error> {
        self.check_shape(matrices)?;
        let value = |factor: &Factor| {
            let brackets = factor.polynomial.brackets().ok_or_else(not_in_brackets)?;
            let minors: Vec<_> =
                brackets.iter().map(|bracket| bracket_value(bracket, &matrices[bracket.block])).collect();
            factor.polynomial.evaluate(&minors)
        };
        self.factors.iter().map(value).collect()
    }

    fn check_shape(&self, matrices: &[Vec<Vec<Rational>>]) -> Result<(), Error> {
        let has_rows = matrices.iter().map(Vec::len).eq(self.cut.iter().copied());
        let has_columns =
            matrices.iter().zip(&self.sizes).all(|(rows, &size)| rows.iter().all(|row| row.len() == size));
        if has_rows && has_columns {
            return Ok(());
        }
        let shapes: Vec<_> = self.cut.iter().zip(&self.sizes).map(|(rows, size)| format!("{rows} x {size}")).collect();
        Err(Error::Usage(format!("this form needs one matrix for each block, of shape {}", shapes.join(" and "))))
    }
}

fn not_in_brackets() -> Error {
    Error::Usage("a factor of the form is not in brackets".into())
}
