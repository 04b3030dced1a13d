//! What a certificate of a resultant says.

use crate::limits::Meter;
use crate::notation;
use crate::problem::space;
use crate::verdict::{SHORT, coordinates, quote_polynomial, quote_program, tuple};
use crate::{Rejection, Verdict};
use chowcert_formats::resultant::{Claim, Eliminand};
use chowcert_formats::{Equation, Int, Polynomial, Problem, Term};

pub(super) fn verdict(
    problem: &Problem,
    eliminand: &Eliminand,
    claim: &Claim,
    meter: &Meter,
) -> Result<Verdict, Rejection> {
    let mut parts: Vec<String> = claim.expansion.iter().map(|f| quote_fraction(f, problem)).collect();
    if let Some(program) = &claim.program {
        parts.push(format!("computed by {}", quote_program(program.into(), &problem.parameters, meter)?));
    }
    Ok(stating(problem, eliminand, &parts))
}

/// The verdict that the resultant is each of these.
pub(crate) fn stating(problem: &Problem, eliminand: &Eliminand, parts: &[String]) -> Verdict {
    let multidegrees: Vec<String> = eliminand.multidegrees.iter().map(|degree| tuple(degree)).collect();
    let equations = if problem.affine { "homogenised equations" } else { "equations" };
    let mut verdict = Verdict::new(format!(
        "The resultant of the {equations}, of degrees {} on {}, is {}.",
        multidegrees.join(", "),
        space(problem),
        parts.join(". It is ")
    ));
    if eliminand.whole().total_degree() == 0 {
        verdict.say(
            "It is 1 only because all Bezout numbers are 0. In these degrees it does not depend on the coefficients, \
             and says nothing about common roots.",
        );
    }
    if problem.affine {
        verdict.say(
            "Here each equation is homogenised to its own degree by a new first coordinate in each block, column 0, \
             which is 1 in affine space. So a common root at infinity also makes a resultant 0.",
        );
    }
    define_sign(&mut verdict, problem, eliminand);
    verdict
}

fn define_sign(verdict: &mut Verdict, problem: &Problem, eliminand: &Eliminand) {
    if problem.blocks.len() > 1 {
        verdict.say(
            "The sign is that of the Poisson formula: the product of the last equation over the roots of the others, \
             scaled so that each block's last coordinate is 1, times the resultant of the others where a block's last \
             coordinate is 0, to the last equation's degree in that block, for each block.",
        );
        return;
    }
    let coordinates = coordinates(problem, 0);
    verdict.say(format_args!(
        "The sign is that for which powers of the homogeneous coordinates {coordinates}, in this order, have resultant 1."
    ));
    if let (true, [f, g]) = (problem.affine, &eliminand.multidegrees[..]) {
        let relation = if f[0] % 2 == 1 && g[0] % 2 == 1 { "the negative of" } else { "equal to" };
        verdict.say(format_args!(
            "In one affine variable that is Sylvester's sign times (-1)^({}*{}), so this resultant is {relation} \
             Sylvester's determinant.",
            f[0], g[0]
        ));
    }
}

/// The names of the parameters, as a verdict prints them.
pub(crate) fn parameters(problem: &Problem) -> Vec<String> {
    problem.parameters.iter().map(|name| notation::legible(name)).collect()
}

fn quote_fraction(Equation { numerator, denominator }: &Equation, problem: &Problem) -> String {
    let names = parameters(problem);
    let is_one_term =
        numerator.terms.len() == 1 && notation::short_polynomial(numerator, &names, &mut { SHORT }).is_some();
    over(quote_polynomial(numerator, &names), is_one_term, denominator)
}

/// A quoted numerator over a positive denominator.
pub(crate) fn over(numerator: String, is_one_term: bool, denominator: &Int) -> String {
    if denominator.0 == 1 {
        return numerator;
    }
    let constant = Polynomial { terms: vec![Term { coefficient: denominator.clone(), exponents: Vec::new() }] };
    let denominator = notation::short_polynomial(&constant, &[], &mut { SHORT })
        .unwrap_or_else(|| format!("({})", crate::verdict::by_digest("the denominator", denominator)));
    if is_one_term { format!("{numerator}/{denominator}") } else { format!("({numerator})/{denominator}") }
}
