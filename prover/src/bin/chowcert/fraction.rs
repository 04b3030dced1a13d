//! A resultant or a discriminant, packed or not, as the commands print it.

use crate::json::Json;
use chowcert::export::{Entry, Sum, Syntax, write_polynomials};
use chowcert_formats::{Equation, Int, Statement};
use std::io::{self, Write};

/// A polynomial in the parameters over a positive integer.
pub struct Fraction<'a> {
    numerator: &'a dyn Sum,
    pub terms: u64,
    denominator: &'a Int,
}

impl<'a> Fraction<'a> {
    /// The expanded value that a statement gives, if it gives one.
    pub fn of(statement: &'a Statement) -> Option<Self> {
        let Equation { numerator, denominator } = match statement {
            Statement::PackedResultant(claim, _) | Statement::PackedDiscriminant(claim, _) => {
                let numerator = &claim.numerator;
                return Some(Fraction { numerator, terms: numerator.terms(), denominator: &claim.denominator });
            }
            Statement::Resultant(claim, _) | Statement::Resultant2(claim, _) => claim.expansion.as_ref()?,
            Statement::Discriminant(claim, _) => &claim.discriminant,
            _ => return None,
        };
        Some(Fraction { numerator, terms: numerator.terms.len() as u64, denominator })
    }

    pub fn json(&self, parameters: &[String]) -> Json<'a> {
        Json::fraction(self.numerator, self.terms, self.denominator, parameters)
    }

    /// Writes it as a list of one member, called `label`.
    pub fn write(&self, out: &mut dyn Write, syntax: Syntax, label: &str, parameters: &[String]) -> io::Result<()> {
        let entry = Entry { denominator: Some(&self.denominator.0), ..Entry::new(self.numerator, "") };
        write_polynomials(out, syntax, label, parameters, &[entry])
    }
}
