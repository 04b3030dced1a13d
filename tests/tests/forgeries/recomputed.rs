//! False claims in higher codimension, for which the prover recomputes the best witness that it can.

use crate::workshop::{accepted, chow_parts, problem, refused, support_parts};
use chowcert::Options;
use chowcert::internals::{chow_witness, support_witness};
use chowcert_formats::chow::{self, Irreducibility};
use chowcert_formats::support::{self, Multidegree};
use chowcert_formats::{Certificate, Statement};
use chowcheck::Rule;

const CUBIC: &str = "variables x y z w; x*z - y^2; x*w - y*z; y*w - z^2";
/// Two of the three quadrics also contain the line x = y = 0.
const CUBIC_AND_LINE: &str = "variables x y z w; x*z - y^2; x*w - y*z";
/// The graph of the standard quadratic transformation of the plane.
const CREMONA: &str = "variables x y z | u v w; x*u - y*v; y*v - z*w";

fn chow_claim(text: &str, alpha: Option<&[usize]>) -> chow::Claim {
    let mut options = Options::default();
    options.alpha = alpha.map(<[usize]>::to_vec);
    chow_parts(&mut chowcert::chow(&problem(text), &options).unwrap()).0.clone()
}

fn chow_for(text: &str, claim: chow::Claim, bits: Option<u32>) -> Certificate {
    let problem = problem(text);
    let witness = chow_witness(&problem, &claim, bits);
    Certificate { problem, closure: None, statement: Statement::Chow(claim, witness) }
}

fn forged_chow(text: &str, change: impl FnOnce(&mut chow::Claim)) -> Certificate {
    let mut claim = chow_claim(text, None);
    change(&mut claim);
    chow_for(text, claim, None)
}

fn forged_support(text: &str, change: impl FnOnce(&mut support::Claim)) -> Certificate {
    let mut certificate = chowcert::support(&problem(text), &Options::default()).unwrap();
    let (claim, witness) = support_parts(&mut certificate);
    change(claim);
    *witness = support_witness(&problem(text), claim, None);
    certificate
}

#[test]
fn recomputed_witnesses_prove_true_claims() {
    accepted(&forged_chow(CUBIC_AND_LINE, |_| {}));
    accepted(&forged_support(CREMONA, |_| {}));
}

#[test]
fn each_coefficient_changed() {
    for term in 0..6 {
        let forged = forged_chow(CUBIC, |claim| claim.factors[0].form.terms[term].coefficient.0 *= 3);
        refused(&forged, Rule::Norm, "block 1");
    }
}

#[test]
fn a_component_dropped_or_added() {
    refused(&chow_for(CUBIC_AND_LINE, chow_claim(CUBIC, None), None), Rule::Ceiling, "is 4, but the degree is 3");
    refused(&chow_for(CUBIC, chow_claim(CUBIC_AND_LINE, None), None), Rule::Ceiling, "is 3, but the degree is 4");
}

#[test]
fn a_wrong_multiplicity() {
    refused(&forged_chow(CUBIC, |claim| claim.factors[0].multiplicity = 2), Rule::Ceiling, "the degree is 6");
    let exchange = |claim: &mut chow::Claim| claim.factors.iter_mut().for_each(|f| f.multiplicity = 3 - f.multiplicity);
    refused(&forged_chow("variables x y z w; x^2*y; z", exchange), Rule::Norm, "block 1");
}

/// The line is a component of lower dimension, and so its form passes every test at its own points.
#[test]
fn a_wrong_dimension() {
    let line = chow_claim("variables x y z w; y; z", None);
    refused(&chow_for("variables x y z w; x*y; x*z", line, None), Rule::Ceiling, "infinite");
    refused(&chow_for(CUBIC, chow_claim("variables x y z w; x*z - y^2", None), None), Rule::Ceiling, "is 0, but");
}

#[test]
fn a_false_empty() {
    let empty = chow::Claim { dimension: -1, cut: vec![0], factors: vec![] };
    refused(&chow_for("variables x y z w; x; y; z^2", empty, None), Rule::Ceiling, "do not show that V is empty");
}

#[test]
fn a_repeated_factor() {
    let repeat = |claim: &mut chow::Claim| {
        claim.factors[0].multiplicity = 1;
        claim.factors.push(claim.factors[0].clone());
    };
    refused(&forged_chow("variables x y z w; x*z - y^2; w^2", repeat), Rule::Factors, "not square-free");
}

#[test]
fn conjugate_lines_marked_absolutely_irreducible() {
    let absolute = |claim: &mut chow::Claim| claim.factors[0].irreducibility = Irreducibility::Absolute;
    refused(&forged_chow("variables x y z w; x^2 + y^2; z", absolute), Rule::Factors, "irreducible");
}

#[test]
fn too_small_a_prime() {
    refused(&chow_for(CUBIC, chow_claim(CUBIC, None), Some(64)), Rule::Prime, "q has 64 bits");
}

#[test]
fn a_form_that_lacks_one_blocks_factor() {
    // Two fibres in P^2 x P^1: a point times P^1, and a line times a point.
    let fibres = "variables x y z | u v; x; y*u";
    for dropped in 0..2 {
        let mut claim = chow_claim(fibres, Some(&[1, 0]));
        claim.factors.remove(dropped);
        refused(&chow_for(fibres, claim, None), Rule::Ceiling, "is 1, but the degree is 0");
    }
}

#[test]
fn false_supports() {
    refused(&forged_support(CREMONA, |claim| drop(claim.support.remove(1))), Rule::Ceiling, "the multidegree is 0");
    refused(&forged_support(CREMONA, |claim| claim.support[1].degree = 3), Rule::Ceiling, "is 2, but");
    refused(&forged_support(CREMONA, |claim| claim.support[1].degree = 1), Rule::Ceiling, "is 2, but");
    refused(&forged_support(CREMONA, |claim| claim.support[1].points = 1), Rule::Points, "has 2 distinct");
    let invent =
        |claim: &mut support::Claim| claim.support.push(Multidegree { alpha: vec![2, 0], degree: 1, points: 1 });
    refused(&forged_support("variables x y z | u v w; x; u", invent), Rule::Ceiling, "is 0, but");
}

#[test]
fn each_cut_missing() {
    for missing in 0..3 {
        let mut forged = forged_support(CREMONA, |_| {});
        support_parts(&mut forged).1.ceilings.remove(missing);
        refused(&forged, Rule::Ceiling, "no ceiling bounds");
    }
}
