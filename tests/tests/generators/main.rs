//! Closures of affine varieties, generators of their ideals, and the equations that a Chow form gives.

mod closure;
mod derivations;
mod equations;
mod forgeries;
mod radical;

use chowcert_formats::closure::numerators;
use chowcert_formats::generators::{Claim, Witness};
use chowcert_formats::{Certificate, Polynomial, Problem, Statement};
use chowcheck::Rule;

/// Reads a problem file with semicolons for its line ends.
fn problem(text: &str) -> Problem {
    chowcert::read_problem("test", text.replace(';', "\n").as_bytes()).unwrap()
}

/// Polynomials in these variables, separated by semicolons.
fn polynomials(variables: &str, text: &str) -> Vec<Polynomial> {
    numerators(&problem(&format!("affine variables {variables}; {text}")))
}

fn parts(certificate: &mut Certificate) -> (&mut Claim, &mut Witness) {
    let Statement::Generators(claim, witness) = &mut certificate.statement else { panic!("another statement") };
    (claim, witness)
}

#[track_caller]
fn assert_refused(certificate: &Certificate, rule: Rule, cause: &str) {
    let Err(rejection) = chowcheck::check(certificate) else { panic!("the forgery is accepted") };
    assert_eq!(rejection.rule, rule, "{rejection}");
    assert!(rejection.detail.contains(cause), "{rejection}");
}
