//! The prover's generators and refusals.

use crate::{parts, polynomials, problem};
use chowcert::generators::generators;
use chowcert::internals::Ideal;
use chowcert::internals::Rng;
use chowcert::{Error, Options};
use chowcert_formats::Polynomial;
use chowcert_formats::generators::{Claim, Radical};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn radical(variables: &str, equations: &str) -> Result<Radical, Error> {
    let problem = problem(&format!("affine variables {variables}; {equations}"));
    match parts(&mut generators(&problem, &Options::default())?).0 {
        Claim::Radical(radical) => Ok(radical.clone()),
        Claim::Equations(_) => unreachable!(),
    }
}

fn reduced_basis(variables: usize, generators: &[Polynomial]) -> Vec<Polynomial> {
    Ideal::complete(Rng::new(0).field(), variables, generators).reduced_basis()
}

#[test]
fn the_answers_are_the_simple_generators() {
    let cases = [
        ("x y z", "(y - x^2)^2; z - x*y", (1, 3), "x*y - z; x^2 - y"),
        ("x y z", "(x^2 + y^2 + z^2 - 1)^3", (2, 2), "x^2 + y^2 + z^2 - 1"),
        ("x y z", "x^2; x*y; x*z^5", (2, 1), "x"),
        ("x y z", "x^2 + y^3; x*y; y^2 + x^3*z; x^3; (z - 1)^2", (0, 1), "y; x; z - 1"),
        ("x | y z", "(x + y - 1)^2; z^3", (1, 1), "z; x + y - 1"),
        ("x", "(x^2 - 2)^3*x", (0, 3), "x^3 - 2*x"),
        // The cubic is tangent to the cone all along the curve, and no equation has a repeated factor.
        ("x y z", "y - x^2; z^2 - 2*x*y*z + y^3", (1, 3), "x*y - z; x^2 - y"),
        ("x y", "x^20; y - x", (0, 1), "y; x"),
        ("x y", "0", (2, 1), ""),
        ("x y", "x*y - 1; x^2", (-1, 0), "1"),
    ];
    for (variables, equations, size, expected) in cases {
        let mut found = radical(variables, equations).unwrap();
        let mut expected = polynomials(variables, expected);
        for list in [&mut found.generators, &mut expected] {
            list.sort_by_key(|f| format!("{f:?}"));
        }
        assert_eq!(((found.variety.dimension, found.degree()), found.generators), (size, expected), "{equations}");
    }
}

#[test]
fn many_generators_are_combined_into_few() {
    // These ten parallel lines have five quartics as their simplest generators, which is more than (n - k)(k + 1).
    let lines = (0..5).map(|i| {
        let factors = (0..i).map(|a| format!("(x - {a})")).chain((0..4 - i).map(|b| format!("(y - {b})")));
        factors.collect::<Vec<_>>().join("*")
    });
    let equations = lines.collect::<Vec<_>>().join("; ");
    let found = radical("x y z", &equations).unwrap();
    assert!(found.degree() == 10 && found.generators.len() <= 4);
    assert_eq!(reduced_basis(3, &found.generators), reduced_basis(3, &polynomials("x y z", &equations)));
}

#[test]
fn points_that_share_coordinates_need_one_generator_for_each_variable() {
    let found = radical("x y z w", "(x^2 - x)^2; y^2 - y; z^2 - z; x*y*z; w - x - y").unwrap();
    let expected = polynomials("x y z w", "x^2 - x; y^2 - y; z^2 - z; x*y*z; w - x - y");
    assert_eq!((found.degree(), found.generators.len()), (7, 4));
    assert_eq!(reduced_basis(4, &found.generators), reduced_basis(4, &expected));
}

#[test]
fn refusals_name_their_cause() {
    let cases = [
        ("y^2 - x^2*(x + 1); z", "not smooth"),
        ("(y^2 - x^3)^2; z - x*y", "not smooth"),
        ("x*y; y*z; x*z", "not smooth"),
        ("x^2 + y^2 - z^2", "not smooth"),
        ("x^2*y; y^2 - y", "not equidimensional"),
        ("x*z; y*z", "not equidimensional"),
    ];
    for (equations, cause) in cases {
        let error = radical("x y z", equations).unwrap_err();
        assert!(error.exit_code() == 3 && error.to_string().contains(cause), "{equations}: {error}");
    }
    assert_eq!(generators(&problem("variables x y; x"), &Options::default()).unwrap_err().exit_code(), 2);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_thickened_graph_has_the_ideal_of_the_graph(a in -9i32..9, b in -9i32..9, power in 2u32..4) {
        let (f, g) = (format!("(y - x^2 - ({a})*x)"), format!("(z - x*y - ({b}))"));
        let found = radical("x y z", &format!("{f}^{power} + {g}^{power}; {f}*{g}")).unwrap();
        prop_assert_eq!(reduced_basis(3, &found.generators), reduced_basis(3, &polynomials("x y z", &format!("{f}; {g}"))));
    }
}
