//! The discriminant of one polynomial. By its definition, a claim about it is one about a resultant.

use super::resultant;
use crate::limits::Meter;
use crate::problem::is_in_lowest_terms;
use crate::verdict::{quote_packed, quote_polynomial};
use crate::{Rejection, Rule, Verdict};
use chowcert_formats::discriminant::{Claim, Discriminand, scaled};
use chowcert_formats::resultant::{Evidence, PackedFraction};
use chowcert_formats::{Certificate, Equation, Int, Polynomial, Problem, Statement};
use rug::Integer;

faults! {
    /// Why a claim of a discriminant is refused before its resultant is looked at.
    pub enum Fault {
        Rule::Problem => {
            Shape: "a discriminant needs one block, and one polynomial that is not zero",
            Degree: "a discriminant needs a polynomial of degree at least 2",
        }
        Rule::Limit => {
            Divisor: "the resultant of the derivatives is too large a multiple of the discriminant",
        }
        Rule::Claim => {
            Unreduced: "the discriminant is not in lowest terms",
        }
    }
}

/// Pays for copies of a polynomial, each multiplied by a number of so many words and put in lowest terms.
fn pay_for_copies(copies: usize, f: &Polynomial, words: usize, meter: &Meter) -> Result<(), Rejection> {
    let own: usize = f.terms.iter().map(|term| term.coefficient.as_limbs().len()).sum();
    let width = f.terms.first().map_or(0, |term| term.exponents.len());
    meter.memory(&[copies, 8 * own + f.terms.len().saturating_mul(64 + 4 * width + 8 * words)])?;
    meter.work(&[copies, 8, own + f.terms.len().saturating_mul(words + width), 1 + words])
}

/// The form of a problem, and the resultant of its derivatives over its discriminant.
fn discriminand(problem: &Problem, meter: &Meter) -> Result<(Discriminand, Integer), Rejection> {
    let form = Discriminand::new(problem).ok_or(Fault::Shape)?;
    ensure!(form.degree >= 2, Fault::Degree);
    let given = &problem.equations[0];
    pay_for_copies(form.size, &given.numerator, given.denominator.as_limbs().len(), meter)?;
    meter.work(&[form.exponent().to_usize().unwrap_or(usize::MAX), 256])?;
    let divisor = form.divisor().ok_or(Fault::Divisor)?;
    Ok((form, divisor))
}

pub(crate) fn check(problem: &Problem, claim: &Claim, witness: &Evidence, meter: &Meter) -> Result<Verdict, Rejection> {
    let (form, divisor) = discriminand(problem, meter)?;
    let Equation { numerator, denominator } = &claim.discriminant;
    let is_reduced = is_in_lowest_terms(&claim.discriminant, meter)?;
    ensure!(is_reduced, Fault::Unreduced);
    pay_for_copies(1, numerator, divisor.as_limbs().len() + denominator.as_limbs().len(), meter)?;
    let expansion = Some(scaled(numerator.clone(), &divisor, denominator));
    let multiple = chowcert_formats::resultant::Claim { expansion, program: None };
    let statement = Statement::Resultant2(Box::new(multiple), Box::new(witness.clone()));
    crate::verify(&Certificate { problem: form.derivatives(), closure: None, statement }, meter)?;
    Ok(verdict(problem, &form, quote_polynomial(numerator, &resultant::parameters(problem)), denominator))
}

/// The derivatives of a well-formed problem are one too.
pub(crate) fn check_packed(
    problem: &Problem,
    claim: &PackedFraction,
    evidence: &Evidence,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let (form, divisor) = discriminand(problem, meter)?;
    resultant::verify_multiple(&form.derivatives(), (claim, &Int(divisor)), evidence, meter)?;
    Ok(verdict(problem, &form, quote_packed(&claim.numerator, &resultant::parameters(problem))?, &claim.denominator))
}

/// `value` quotes the numerator.
fn verdict(problem: &Problem, form: &Discriminand, mut value: String, denominator: &Int) -> Verdict {
    if **denominator != 1 {
        let constant = chowcert_formats::Term { coefficient: denominator.clone(), exponents: Vec::new() };
        value += &format!(", divided by {}", quote_polynomial(&Polynomial { terms: vec![constant] }, &[]));
    }
    let degree = form.degree;
    let polynomial =
        if problem.affine { "polynomial, homogenised to its degree in the variables" } else { "polynomial" };
    let sign = if form.size == 2 && degree % 4 >= 2 { "-" } else { "" };
    Verdict::new(format!(
        "The discriminant of the {polynomial}, as a form of degree {degree} in {} variables, is {value}.\n\
         The discriminant is the resultant of the form's partial derivatives, divided by {sign}{degree}^{}. That \
         resultant is 1 for the powers of the variables.",
        form.size,
        form.exponent()
    ))
}
