//! Forgeries that break only one part of a check, or one use of a check that several statements share.

use crate::workshop::{Draft, PLANE, changed, chow_parts, conic, factor, form, problem, refused, some_line};
use chowcert::Options;
use chowcert_formats::chow::Irreducibility::{Absolute, Rational};
use chowcert_formats::closure::{Closure, Derivation};
use chowcert_formats::{Certificate, Int, Statement, resultant};
use chowcheck::{Limits, Rule};

fn square_roots() -> Certificate {
    chowcert::solve::solve(&problem("affine variables x; x^2 - 2"), 16, &Options::default()).unwrap()
}

#[test]
fn an_integer_that_is_not_in_its_shortest_form() {
    let bytes = changed(&conic(), |c| c.problem.equations[0].denominator = Int::new(0x56_3412)).to_bytes();
    let at = bytes.windows(5).position(|window| window == [4, 0, 0x12, 0x34, 0x56]).unwrap();
    for integer in [&[3, 0, 1, 0][..], &[2, 1, 0], &[1, 0], &[2, 2, 1]] {
        let padded = [&bytes[..at], integer, &bytes[at + 5..]].concat();
        assert!(chowcheck::decode(&padded, Limits::default()).unwrap_err().detail.contains("shortest form"));
    }
}

#[test]
fn a_closure_for_roots_or_a_resultant() {
    let closure = Some(Closure { equations: vec![], derivation: Derivation::default(), prime_bits: 200 });
    let mut forged = Certificate { closure, ..square_roots() };
    refused(&forged, Rule::Problem, "not about an affine closure");
    let claim = resultant::Claim { expansion: None, program: None };
    let witness = resultant::Witness { nonce: 0, deformed: false, samples: vec![] };
    forged.statement = Statement::Resultant(claim.into(), witness.into());
    refused(&forged, Rule::Problem, "not about an affine closure");
}

/// The homogenised equations of the affine twisted cubic also vanish on a line at infinity.
#[test]
fn a_chow_form_with_a_factor_from_infinity() {
    let homogenised = problem("variables w x y z; w*y - x^2; w*z - x*y");
    let mut forged = chowcert::chow(&homogenised, &Options::default()).unwrap();
    let affine = problem("affine variables x y z; y - x^2; z - x*y");
    let (claim, witness) = chow_parts(&mut forged);
    *witness = chowcert::internals::chow_witness(&affine, claim, None);
    refused(&Certificate { problem: affine, ..forged }, Rule::Statement("closure"), "at infinity");
}

/// The patterns 2 + 2 and 1 + 3 leave no room for a factor over Q, but neither restriction is irreducible.
#[test]
fn absolute_irreducibility_from_two_reducible_lines() {
    let with_lines = |irreducibility, seeds: &[u64]| {
        let factors = vec![factor(form(PLANE, "a^4 + b^4 + c^4"), 1, irreducibility)];
        let mut certificate = Draft::new("variables x y z; x^4 + y^4 + z^4").chow(&[2], factors);
        let lines = seeds.iter().map(|&seed| some_line(&[3], &[2], 101, seed)).collect();
        chow_parts(&mut certificate).1.lines.patterns = vec![lines];
        certificate
    };
    let suffice = |seeds: &[u64]| chowcheck::check(&with_lines(Rational, seeds)).is_ok();
    let mut pairs = (0..200).map(|seed| [seed, seed + 1]);
    let [first, second] = pairs.find(|pair| suffice(pair) && !suffice(&pair[..1]) && !suffice(&pair[1..])).unwrap();
    for seeds in [[first, second], [second, first]] {
        refused(&with_lines(Absolute, &seeds), Rule::Factors, "over C");
    }
}

#[test]
fn a_representation_with_more_roots_than_boxes() {
    let mut forged = square_roots();
    let Statement::Roots(claim, _) = &mut forged.statement else { panic!("solve proves roots") };
    claim.parts[0].polynomial.push(Int::new(1));
    refused(&forged, Rule::Claim, "the degree of w");
}
