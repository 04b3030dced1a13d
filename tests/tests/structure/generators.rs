//! Generators of varieties of high degree or codimension.

use crate::each;
use chowcert::{Error, Options};
use chowcert_formats::Statement;
use chowcert_formats::generators::SmoothIdeal;
use chowcert_tests::{polynomials, problem};

fn ideal(variables: &str, equations: &str) -> Result<SmoothIdeal, Error> {
    let mut options = Options::default();
    options.newest_format = true;
    let certificate =
        chowcert::generators::generators(&problem(&format!("affine variables {variables}; {equations}")), &options)?;
    let Statement::SmoothIdeal(claim, _) = certificate.statement else { unreachable!() };
    Ok(*claim)
}

/// The dimension, the degree, and the numbers of generators and of their terms.
fn outline(variables: &str, equations: &str) -> (i32, u64, usize, usize) {
    let SmoothIdeal { dimension, degree, generators } = ideal(variables, equations).unwrap();
    (dimension, degree, generators.len(), generators.iter().map(|g| g.terms.len()).sum())
}

const MATRIX: &str = "[[x0, x1, x2], [x3, x4, x5], [x6, x7, x8]]";

fn orthogonal(size: usize) -> String {
    let product = |i: usize, j: usize| each(0..size, " + ", |k| format!("x{}*x{}", size * i + k, size * j + k));
    each(0..size, ";", |i| each(0..i + 1, ";", |j| format!("{} - {}", product(i, j), u8::from(i == j))))
}

#[test]
fn graphs_are_their_own_answer() {
    assert_eq!(ideal("x y", "y - x^500").unwrap().generators, polynomials("x y", "x^500 - y"));
    assert_eq!(outline("x0..x19", &each(0..10, ";", |i| format!("x{i} - x{}^2", i + 10))), (10, 1024, 10, 20));
    assert_eq!(outline("x0..x12", &each(0..12, ";", |i| format!("x{} - x{i}^3", i + 1))), (1, 531_441, 12, 24));
    assert_eq!(outline("s t x y z", "x - s^5; y - t^7; z - s*t"), (2, 35, 3, 6));
    assert_eq!(outline("x y z w", "y - x^30; z - x^47; w - x^61 - x"), (1, 61, 3, 7));
}

#[test]
fn a_thickened_graph_needs_no_chow_form() {
    let thick = "(y - x^3)^2 + (z - x^4)^2; (y - x^3)*(z - x^4); u - v^5*x";
    let (dimension, degree, ..) = outline("x y z u v", "y - x^3; z - x^4; u - v^5*x");
    let found = ideal("x y z u v", thick).unwrap();
    assert_eq!((found.dimension, found.degree), (dimension, degree));
}

#[test]
fn groups_of_matrices() {
    assert_eq!(outline("x0..x8", &orthogonal(3)), (3, 16, 6, 21));
    assert_eq!(outline("x0..x8", &format!("det({MATRIX}) - 1")), (8, 3, 1, 7));
    let (dimension, degree, ..) = outline("x0..x8", &format!("{}; det({MATRIX}) - 1", orthogonal(3)));
    assert_eq!((dimension, degree), (3, 8));
}

#[test]
fn redundant_equations_are_dropped() {
    let units = each(1..7, ";", |i| format!("g{i}*h{i} - {}", i + 1));
    let minors = each(2..7, ";", |j| each(1..j, ";", |i| format!("g{i}*h{j} - g{j}*h{i}")));
    assert_eq!(outline("g1..g6 h1..h6", &format!("{units}; {minors}")), (1, 64, 11, 22));
}

#[test]
fn products_of_smooth_varieties() {
    let circles = each(0..8, ";", |i| format!("(x{i}^2 + y{i}^2 - 1)^{}", 1 + i % 3));
    assert_eq!(outline("x0..x7 y0..y7", &circles), (8, 256, 8, 24));
    assert_eq!(outline("x0..x29", &each(0..30, ";", |i| format!("x{i}^3 - x{i}^2"))), (0, 1 << 30, 30, 60));
}

#[test]
fn multiple_points() {
    assert_eq!(ideal("x", "x^199 + x^99").unwrap().generators, polynomials("x", "x^101 + x"));
    assert_eq!(outline("x y", "x^7 - y^7; x^6*y^6"), (0, 1, 2, 2));
    assert_eq!(outline("x y", "x^2 + y^2 - 2; x*y - 1"), (0, 2, 2, 4));
}

#[test]
fn unit_vectors_have_quadratic_generators() {
    let products = each(1..13, ";", |j| each(0..j, ";", |i| format!("x{i}*x{j}")));
    let found = ideal("x0..x12", &format!("{products}; {} - 1", each(0..13, " + ", |i| format!("x{i}")))).unwrap();
    assert_eq!((found.dimension, found.degree, found.generators.len()), (0, 13, 13));
    assert!(found.generators.iter().all(|g| chowcert_formats::closure::total_degree(g) <= 2));
}

#[test]
fn defects_show_without_a_chow_form() {
    let cusps = each(0..9, ";", |i| format!("x{i}^2 - y{i}^3"));
    let cases = [
        ("a b c d e f", "a*b*c; d*e - f^3; a*d - e^2*b", "not smooth"),
        ("x0..x8", &format!("minors(2, {MATRIX})"), "not smooth"),
        ("x0..x8 y0..y8", &cusps, "not smooth"),
        ("x y z", "(x - 1)^40 - (y - 2)^3; z - x*y", "not smooth"),
        ("x0..x8", &format!("M := {MATRIX}; minors(1, M*M - M)"), "not equidimensional"),
        ("x y z", "x*(z^20 - y); x*(x - 1)", "not equidimensional"),
    ];
    for (variables, equations, cause) in cases {
        let error = ideal(variables, equations).unwrap_err();
        assert!(error.exit_code() == 3 && error.to_string().contains(cause), "{equations}: {error}");
    }
}
