//! Answers that can be worked out by hand, mostly in coordinates that are bad for the chart [I | A].

use crate::{chow, printed, problem};
use chowcert::{Error, Options};
use chowcert_formats::chow::Irreducibility;

fn assert_factors(n: usize, equations: &[&str], expected: &[(&str, u32)]) {
    let expected: Vec<(String, u32)> =
        expected.iter().map(|&(form, multiplicity)| (form.into(), multiplicity)).collect();
    assert_eq!(printed(&chow(n, equations)), expected);
}

#[test]
fn the_twisted_cubic() {
    let form = "p[0,1]*p[1,2]*p[2,3] + 2*p[0,1]*p[0,3]*p[2,3] - p[0,1]*p[1,3]^2 - p[0,2]^2*p[2,3] + p[0,2]*p[0,3]*p[1,3] - p[0,3]^3";
    let terms = |form: &str| {
        let mut terms: Vec<String> = form.replace(" - ", " + -").split(" + ").map(String::from).collect();
        terms.sort();
        terms
    };
    assert_eq!(terms(&printed(&chow(3, &["x0*x2 - x1^2", "x0*x3 - x1*x2", "x1*x3 - x2^2"]))[0].0), terms(form));
}

#[test]
fn extreme_dimensions() {
    assert_factors(2, &["0"], &[("p[0,1,2]", 1)]);
    assert_factors(2, &["x0 - 2*x2", "3*x1 + x2"], &[("6*p[0] - p[1] + 3*p[2]", 1)]);
    assert_eq!(chow(2, &["x0", "x1^2", "x2^3"]).dimension, -1);
    assert_eq!(chow(2, &["7"]).dimension, -1);
}

#[test]
fn a_monomial_ideal_gives_its_coordinate_subspaces() {
    let expected = [("p[0,2]", 6), ("p[0,3]", 3), ("p[1,2]", 4), ("p[1,3]", 2)];
    assert_factors(3, &["x0^2*x1^3", "x2*x3^2"], &expected);
}

#[test]
fn bad_points_at_the_base_point_of_the_chart() {
    // An isolated point, an embedded point, and the point where two planes meet, each at (1 : 0 : ...).
    assert_factors(
        3,
        &["x0*x1", "x0*x2", "x0*x3", "x1*(x1*x3 - x2^2)", "x2*(x1*x3 - x2^2)", "x3*(x1*x3 - x2^2)"],
        &[("p[1,2]*p[2,3] - p[1,3]^2", 1)],
    );
    assert_factors(2, &["x1^2", "x1*x2"], &[("p[0,2]", 1)]);
    assert_factors(4, &["x1*x3", "x1*x4", "x2*x3", "x2*x4"], &[("p[0,1,2]", 1), ("p[0,3,4]", 1)]);
}

#[test]
fn a_cone_has_the_form_of_its_base() {
    assert_factors(3, &["x1*x3 - x2^2"], &[("p[0,1,2]*p[0,2,3] - p[0,1,3]^2", 1)]);
}

#[test]
fn coordinates_that_do_not_matter_in_a_large_space() {
    let hyperplanes: Vec<String> = (0..10).map(|i| format!("x{i}")).collect();
    assert_eq!(printed(&chow(20, &hyperplanes)), [("p[10,11,12,13,14,15,16,17,18,19,20]".into(), 1)]);
    let form = "p[0,2,3,4,6,8]*p[2,3,4,6,8,9] - p[0,2,4,6,8,9]^2";
    assert_factors(9, &["x1", "x5", "x7", "x0*x9 - x3^2"], &[(form, 1)]);
}

#[test]
fn factors_are_irreducible_over_the_rationals() {
    let irreducibility =
        |n, equations: &[&str]| chow(n, equations).factors.iter().map(|f| f.irreducibility).collect::<Vec<_>>();
    assert_factors(1, &["x0^2*(x0^2 + x1^2)"], &[("p[0]^2 + p[1]^2", 1), ("p[1]", 2)]);
    assert_eq!(irreducibility(1, &["x0^2*(x0^2 + x1^2)"]), [Irreducibility::Absolute, Irreducibility::Rational]);
    assert_eq!(irreducibility(3, &["x0^2 - 2*x1^2", "x2"]), [Irreducibility::Rational]);
    assert_eq!(irreducibility(2, &["x0^3 + x1^3 + x2^3"]), [Irreducibility::Absolute]);
    assert_eq!(irreducibility(1, &["(x0^4 + x1^4)*(x0^4 + 4*x1^4)"])[2], Irreducibility::NotCertified);
}

#[test]
fn long_coefficients() {
    let big = "7".repeat(400);
    assert_factors(2, &[&format!("x0 - {big}*x1")], &[(&format!("{big}*p[0,2] + p[1,2]"), 1)]);
}

#[test]
fn coefficients_near_powers_of_two() {
    for bits in 26..64 {
        let near = (1u64 << bits) - 1;
        assert_factors(2, &[&format!("{near}*x0*x2 - x1^2")], &[(&format!("{near}*p[0,1]*p[1,2] - p[0,2]^2"), 1)]);
    }
}

#[test]
fn a_form_past_the_limit_is_refused_with_its_estimate() {
    let (problem, mut options) =
        (problem(3, &["(x0 + x1 + x2 + x3)^4 + x0^4", "x1^4 + 2*x2^4 + x0*x3^3"]), Options::default());
    let estimate = chowcert::estimate_chow(&problem, &options).unwrap();
    assert_eq!((estimate.dimension, &estimate.degrees[..], estimate.terms), (1, &[16][..], 8721));
    options.max_terms = 8000;
    let Err(Error::Limit(message)) = chowcert::chow(&problem, &options) else { panic!("no limit") };
    assert!(message.contains("--max-terms 8721"), "{message}");
}
