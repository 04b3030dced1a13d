//! A polynomial that knows its variables, and so can be printed, exported and evaluated.

use crate::Error;
use crate::arith::Terms;
use crate::export::{self, Entry, Sum, Syntax};
use crate::resultant::internals::{packed_value, sum_value};
use chowcert_formats::{Bracket, Form, Packed, Polynomial};
use rug::{Integer, Rational};
use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

/// A polynomial over Q in named variables or in brackets. It prints as the command prints it, and is cheap to clone.
#[derive(Clone, Debug)]
pub struct Expression {
    numerator: Arc<Numerator>,
    denominator: Integer,
    variables: Arc<[String]>,
}

#[derive(Debug)]
enum Numerator {
    Polynomial(Polynomial),
    Packed(Packed),
    Form { form: Form, letter: &'static str, sizes: Vec<usize> },
}

impl Expression {
    fn new(numerator: Numerator, variables: &[String]) -> Self {
        Expression { numerator: Arc::new(numerator), denominator: Integer::from(1), variables: variables.into() }
    }

    pub(super) fn of_polynomial(polynomial: Polynomial, variables: &[String]) -> Self {
        Expression::new(Numerator::Polynomial(polynomial), variables)
    }

    /// Its chunks must be verified and in memory, so that reading them cannot fail.
    pub(super) fn of_packed(packed: Packed, variables: &[String]) -> Self {
        Expression::new(Numerator::Packed(packed), variables)
    }

    pub(super) fn of_form(form: Form, letter: &'static str, sizes: &[usize]) -> Self {
        let variables = export::bracket_names(Syntax::Plain, letter, &form.brackets, sizes.len());
        Expression::new(Numerator::Form { form, letter, sizes: sizes.to_vec() }, &variables)
    }

    pub(super) fn over(self, denominator: &Integer) -> Self {
        Expression { denominator: denominator.clone(), ..self }
    }

    pub(super) fn form(&self) -> Option<&Form> {
        if let Numerator::Form { form, .. } = &*self.numerator { Some(form) } else { None }
    }

    /// The names of its variables. Those of a form are the brackets that occur in it.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// For a form in brackets, the bracket that each variable is.
    pub fn brackets(&self) -> Option<&[Bracket]> {
        self.form().map(|form| &form.brackets[..])
    }

    /// The positive number by which all terms are divided.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// The number of terms.
    pub fn terms(&self) -> u64 {
        match &*self.numerator {
            Numerator::Polynomial(polynomial) => polynomial.count() as u64,
            Numerator::Packed(packed) => packed.terms(),
            Numerator::Form { form, .. } => form.count() as u64,
        }
    }

    /// Shows each term of the numerator: its coefficient, and pairs of a variable's index and a positive exponent.
    pub fn for_each_term(&self, mut visit: impl FnMut(&Integer, &[(u32, u32)])) {
        match &*self.numerator {
            Numerator::Polynomial(polynomial) => {
                for index in 0..polynomial.count() {
                    let (coefficient, powers) = polynomial.term(index);
                    let powers: Vec<_> = powers.map(|(variable, exponent)| (variable as u32, exponent)).collect();
                    visit(coefficient, &powers);
                }
            }
            Numerator::Packed(packed) => {
                packed.for_each(|term| visit(term.coefficient, term.powers)).expect("the chunks are verified");
            }
            Numerator::Form { form, .. } => form.terms.iter().for_each(|term| visit(&term.coefficient, &term.powers)),
        }
    }

    /// Its exact value, given one for each of its [`variables`](Self::variables).
    pub fn evaluate(&self, point: &[Rational]) -> Result<Rational, Error> {
        check_point(&self.variables, point)?;
        let numerator = match &*self.numerator {
            Numerator::Polynomial(polynomial) => sum_value(polynomial, point),
            Numerator::Packed(packed) => packed_value(packed, point),
            Numerator::Form { form, .. } => sum_value(form, point),
        };
        Ok(numerator? / &self.denominator)
    }

    /// The polynomial alone, as a system writes it.
    pub fn text(&self, syntax: Syntax) -> String {
        let names = match &*self.numerator {
            Numerator::Form { form, letter, sizes } => {
                export::bracket_names(syntax, letter, &form.brackets, sizes.len())
            }
            _ => export::variable_names(syntax, &self.variables),
        };
        let mut bytes = Vec::new();
        self.numerator.write(&mut bytes, syntax, &names).expect("the chunks are verified");
        let numerator = String::from_utf8(bytes).expect("names and digits are UTF-8");
        let denominator = &self.denominator;
        match syntax {
            _ if *denominator == 1 => numerator,
            Syntax::Latex => format!("\\frac{{{numerator}}}{{{denominator}}}"),
            _ if self.numerator.is_constant() => format!("{numerator}/{denominator}"),
            _ => format!("({numerator})/{denominator}"),
        }
    }

    /// Writes a script for a system. It declares the ring of these expressions, which must be one, and a list of them.
    pub fn export(list: &[Expression], syntax: Syntax, name: &str, out: &mut dyn Write) -> io::Result<()> {
        if !list.iter().all(|member| member.has_ring_of(&list[0])) {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "the expressions are not in one ring"));
        }
        if let Some(Numerator::Form { letter, sizes, .. }) = list.first().map(|first| &*first.numerator) {
            let entries: Vec<_> = list.iter().filter_map(Expression::form).map(|form| Entry::new(form, "")).collect();
            return export::write_forms(out, syntax, name, letter, sizes, &entries);
        }
        let variables = list.first().map_or(&[][..], Expression::variables);
        let entries: Vec<_> = list.iter().map(Expression::entry).collect();
        export::write_polynomials(out, syntax, name, variables, &entries)
    }

    fn entry(&self) -> Entry<'_, Numerator> {
        Entry { denominator: Some(&self.denominator), ..Entry::new(&*self.numerator, "") }
    }

    fn has_ring_of(&self, other: &Expression) -> bool {
        match (&*self.numerator, &*other.numerator) {
            (Numerator::Form { letter, sizes, .. }, Numerator::Form { letter: theirs, sizes: their_sizes, .. }) => {
                letter == theirs && sizes == their_sizes
            }
            (Numerator::Form { .. }, _) | (_, Numerator::Form { .. }) => false,
            _ => self.variables == other.variables,
        }
    }
}

pub(super) fn check_point(variables: &[String], point: &[Rational]) -> Result<(), Error> {
    if point.len() == variables.len() {
        return Ok(());
    }
    let names = variables.join(" ");
    Err(Error::Usage(format!("{} values are given, for the {} variables {names}", point.len(), variables.len())))
}

impl Numerator {
    fn sum(&self) -> &dyn Sum {
        match self {
            Numerator::Polynomial(polynomial) => polynomial,
            Numerator::Packed(packed) => packed,
            Numerator::Form { form, .. } => form,
        }
    }
}

impl Sum for Numerator {
    fn is_constant(&self) -> bool {
        self.sum().is_constant()
    }

    fn write(&self, out: &mut dyn Write, syntax: Syntax, names: &[String]) -> io::Result<()> {
        self.sum().write(out, syntax, names)
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text(Syntax::Plain))
    }
}
