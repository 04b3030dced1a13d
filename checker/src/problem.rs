//! The conditions under which a problem is well formed.

use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::{Certificate, Equation, Polynomial, Problem, Statement};
use std::collections::BTreeSet;
use std::ops::Range;

/// The format's bound on variables and parameters together. It also bounds the depth of every recursion.
const MOST_NAMES: usize = 2048;

faults! {
    /// Why a problem, or a part of a claim that is made like one, is not well formed.
    pub enum Fault {
        Rule::Problem => {
            Inhomogeneous { number: usize }: "equation {number} is not homogeneous",
            Unreduced { number: usize }: "equation {number} is not in lowest terms",
            Parameters: "only a resultant has parameters",
            Closure: "the statement is not about an affine closure",
            NoVariables: "a block has no variables, or there is no block",
            Name { name: String }: "{name:?} is not a name",
            Twice { name: String }: "the name {name} is declared twice",
            TooManyNames: "there are more than {MOST_NAMES} names",
        }
        *rule => {
            Width { rule: Rule, width: usize }: "a term does not have {width} exponents",
            ZeroCoefficient { rule: Rule }: "a polynomial has a zero coefficient",
            Order { rule: Rule }: "a polynomial's terms are out of order",
        }
        Rule::Claim => {
            Dimension: "the dimension is below -1",
            Emptiness: "the answer must be empty exactly when the variety is",
        }
    }
}

/// Tests all that the documentation of [`Problem`] states, and that the statement is one for such a problem.
pub(crate) fn validate(certificate: &Certificate, meter: &Meter) -> Result<(), Rejection> {
    let Certificate { problem, closure, statement } = certificate;
    let width = validate_names(problem)?;
    let blocks = problem.ranges();
    let is_image = statement.image().is_some();
    for (equation, number) in problem.equations.iter().zip(1..) {
        let f = &equation.numerator;
        validate_polynomial(f, width, Rule::Problem, meter)?;
        ensure!(problem.affine || is_image || is_homogeneous(f, &blocks), Fault::Inhomogeneous { number });
        ensure!(is_in_lowest_terms(equation, meter)?, Fault::Unreduced { number });
        admit_homogenised(f, &blocks, meter)?;
    }
    let is_resultant = statement.is_resultant();
    ensure!(is_resultant || is_image || problem.parameters.is_empty(), Fault::Parameters);
    let has_closure = problem.affine
        && !is_resultant
        && !is_image
        && !matches!(
            statement,
            Statement::Roots(..)
                | Statement::Solutions(..)
                | Statement::SmoothIdeal(..)
                | Statement::GeneratorProgram(..)
        );
    ensure!(has_closure || closure.is_none(), Fault::Closure);
    Ok(())
}

/// Returns the number of names. Verdicts print them, so a name must not be able to pass for other text.
fn validate_names(problem: &Problem) -> Result<usize, Rejection> {
    let filled = !problem.blocks.is_empty() && problem.blocks.iter().all(|block| !block.is_empty());
    ensure!(filled, Fault::NoVariables);
    let mut names = BTreeSet::new();
    for name in problem.blocks.iter().flatten().chain(&problem.parameters) {
        let plain = name.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_' || c == '\'');
        let starts = name.starts_with(|c: char| !c.is_ascii_digit());
        ensure!(plain && starts, Fault::Name { name: name.clone() });
        let is_new = names.insert(name);
        ensure!(is_new, Fault::Twice { name: name.clone() });
        ensure!(names.len() <= MOST_NAMES, Fault::TooManyNames);
    }
    Ok(names.len())
}

/// Tests that a polynomial in `width` variables is in canonical form, and of a degree that [`Meter::degree`] allows.
pub(crate) fn validate_polynomial(f: &Polynomial, width: usize, rule: Rule, meter: &Meter) -> Result<(), Rejection> {
    for term in &f.terms {
        ensure!(term.exponents.len() == width, Fault::Width { rule, width });
        ensure!(!term.coefficient.is_zero(), Fault::ZeroCoefficient { rule });
        meter.degree(term.exponents.iter().map(|&exponent| u64::from(exponent)).sum())?;
    }
    ensure!(f.terms.is_sorted_by(|a, b| a.exponents > b.exponents), Fault::Order { rule });
    Ok(())
}

/// Homogenising can raise the degree of a well-formed polynomial. If that is allowed too, no sum of exponents overflows.
pub(crate) fn admit_homogenised(f: &Polynomial, blocks: &[Range<usize>], meter: &Meter) -> Result<(), Rejection> {
    meter.work(&[4, blocks.len()])?;
    meter.degree(f.degrees(blocks).into_iter().map(u64::from).sum()).map(drop)
}

/// Whether the denominator is positive, and coprime to the content of the numerator.
pub(crate) fn is_in_lowest_terms(fraction: &Equation, meter: &Meter) -> Result<bool, Rejection> {
    let mut common = fraction.denominator.0.clone();
    for term in &fraction.numerator.terms {
        meter.work(&[8, common.as_limbs().len(), term.coefficient.as_limbs().len()])?;
        common.gcd_mut(&term.coefficient);
    }
    Ok(fraction.denominator.is_positive() && common == 1)
}

/// Whether a well-formed polynomial is homogeneous in each block.
pub(crate) fn is_homogeneous(f: &Polynomial, blocks: &[Range<usize>]) -> bool {
    f.terms.windows(2).all(|pair| blocks.iter().all(|block| pair[0].degree(block) == pair[1].degree(block)))
}

/// The product of projective spaces in which a problem lives, as a verdict names it.
pub(crate) fn space(problem: &Problem) -> String {
    let dimensions = problem.blocks.iter().map(|block| block.len() + usize::from(problem.affine) - 1);
    dimensions.map(|n| format!("P^{n}")).collect::<Vec<_>>().join(" x ")
}

/// The subject of a theorem about the variety of a problem.
pub(crate) fn subject(problem: &Problem) -> String {
    let space = space(problem);
    if problem.affine {
        return format!("The closure V in {space} of the affine scheme that the equations define");
    }
    format!("The subscheme V of {space} that the equations define")
}

/// The size of the cuts that bound a variety of this claimed dimension: the empty variety has the cut with no forms.
pub(crate) fn cut_size(dimension: i32, claims_nothing: bool) -> Result<usize, Rejection> {
    ensure!(dimension >= -1, Fault::Dimension);
    ensure!(claims_nothing == (dimension == -1), Fault::Emptiness);
    Ok(dimension.max(0) as usize)
}
