//! Eliminated unknowns, fractions, inequations, matrices and derivatives in our own format.

use chowcert_formats::{Image, Input, Polynomial};
use chowcert_readers::{Accepts, ReadOptions, read_input, read_problem};

fn image(text: &str) -> Image {
    match read_input("f", text.as_bytes(), ReadOptions::default()).map(|reading| reading.input) {
        Ok(Input::Image(image)) => image,
        other => panic!("{other:?} for\n{text}"),
    }
}

fn polynomials(text: &str) -> Vec<Polynomial> {
    let problem = read_problem("f", format!("affine variables x y s t\n{text}").as_bytes());
    problem.unwrap_or_else(|error| panic!("{error}")).equations.into_iter().map(|f| f.numerator).collect()
}

#[test]
fn fractions_are_cleared_without_needless_factors() {
    for (text, equations, inequations) in [
        ("x = (1-t^2)/(1+t^2); y = 2t/(1+t^2)", "x(1+t^2) - 1 + t^2; y(1+t^2) - 2t", "t^2 + 1"),
        ("x = 1/(2s(1-t)^3) + 1/(t-1)", "2x s(t-1)^3 + 1 - 2s(t-1)^2", "s; t - 1"),
        ("w := (s+1)^2(t+2); x = 1/w; y = 1/w^2", "x(s+1)^2(t+2) - 1; y(s+1)^4(t+2)^2 - 1", "s + 1; t + 2"),
        ("x = (t^2-1)/(t-1)", "x - t - 1", "t - 1"),
        ("x = 1/(t-1) + 1/(t^2-1)", "x(t^2-1) - t - 2", "t - 1; t + 1"),
        ("x = 1/(1/s + 1/t)", "x(s+t) - s t", "s; t; s + t"),
        ("x = t^-2 + t/t", "x t^2 - 1 - t^2", "t"),
        ("x = 1/(s^2 t + s t)", "x(s^2 t + s t) - 1", "s; t; s + 1"),
        ("x y (s-t)^2 != 0; 2x ≠ 0; s != t; s/y != 1; 3 != 0", "", "x; y; s - t; y - s"),
        ("x = diff(s/(1+t^2), t)", "x(1+t^2)^2 + 2s t", "t^2 + 1"),
        ("det([[1/s, x], [y, 1/t]])", "1 - x y s t", "s; t"),
    ] {
        let image = image(&format!("affine variables x y\neliminate s t\n{text}"));
        let cleared: Vec<_> = image.problem.equations.into_iter().map(|f| f.numerator).collect();
        assert_eq!(image.problem.parameters, ["s", "t"]);
        assert_eq!(cleared, polynomials(equations), "{text}");
        assert_eq!(image.inequations, polynomials(inequations), "{text}");
    }
    assert!(!image("eliminate t\nvariables x y\nx = 1\ny = t").problem.affine);
    assert!(image("affine variables x\n1/x = 2").problem.parameters.is_empty());
}

#[test]
fn functions_are_evaluated() {
    for (text, value) in [
        ("diff(x^3 y + y, x); diff(x^3 y, x, x, y)", "3x^2 y; 6x"),
        ("det([[x, y],\n [s, t]])", "x t - y s"),
        ("M := [[x, y, s], [y, s, t]]\nminors(2, M) = 0", "x s - y^2; x t - y s; y t - s^2"),
        ("A := [[1, 2], [3, 4]]; det(A*A - x*[[1, 0], [0, 1]])", "x^2 - 29x + 4"),
        ("det([[0, 0, x], [0, y, 1], [s, 1, 1]])", "-x y s"),
        ("minors(1, [[x, 0], [y, 1]])", "x; 0; y; 1"),
    ] {
        assert_eq!(polynomials(text), polynomials(value), "{text}");
    }
}

#[test]
fn a_large_determinant_in_few_variables_is_quick() {
    // A permuted Vandermonde matrix on x, 1, ..., 23.
    let row = |node: String| format!("[{}]", (0..24).map(|e| format!("{node}^{e}")).collect::<Vec<_>>().join(","));
    let rows: Vec<String> = (0..23).map(|i| i.to_string()).chain(["x".into()]).map(row).collect();
    let factors = (0..23).flat_map(|i| (0..i).map(move |j| format!("({i}-{j})*")).chain([format!("(x-{i})*")]));
    let product = factors.collect::<String>() + "1";
    assert_eq!(polynomials(&format!("det([{}])", rows.join(","))), polynomials(&product));
    let cycle = |i: usize| (0..12).map(|j| if j == (i + 1) % 12 { "x" } else { "0" }).collect::<Vec<_>>().join(",");
    let rows: Vec<String> = (0..12).map(|i| format!("[{}]", cycle(i))).collect();
    assert_eq!(polynomials(&format!("det([{}])", rows.join(","))), polynomials("-x^12"));
}

#[test]
fn the_new_words_may_still_be_variables() {
    let equations = |text: &str| read_problem("f", text.as_bytes()).unwrap().equations;
    let clean = equations("affine variables a b c x\na*x\nb*(x + c)\nc*(x + a)");
    assert_eq!(
        equations("affine variables eliminate det diff x\neliminate x\ndet(x + diff)\ndiff(x + eliminate)"),
        clean
    );
    assert_eq!(equations("variables d e t\ndet (d + e)"), equations("variables d e t\nd*e*t*(d + e)"));
    assert_eq!(equations("variables x\neliminate := x\neliminate"), equations("variables x\nx"));
    assert_eq!(equations("variables det x\ndet([[det, 0], [0, x]])"), equations("variables det x\ndet*x"));
}

#[test]
fn bad_input_is_refused_at_its_place() {
    for (accepts, text, place, cause) in [
        (Accepts::Images, "eliminate t\nx = 1/(t - t)", "3:6", "identically 0"),
        (Accepts::Images, "eliminate t\nx = 1/(t/t - 1)", "3:6", "identically 0"),
        (Accepts::Images, "eliminate t y", "2:1", "`y` is both kept and eliminated"),
        (Accepts::Images, "eliminate t t", "2:1", "declared twice"),
        (Accepts::Images, "eliminate\nx", "2:1", "at least one name"),
        (Accepts::Images, "x\neliminate t", "3:1", "before the equations"),
        (Accepts::Images, "parameters a\neliminate t", "3:1", "no `parameters`"),
        (Accepts::Images, "parameters a\nx/a", "3:1", "`parameters`"),
        (Accepts::Images, "x != x", "2:3", "never holds"),
        (Accepts::Images, "x != 1", "2:1", "not homogeneous"),
        (Accepts::Images, "1/xy", "2:4", "in the denominator"),
        (Accepts::Images, "det([[x, y]])", "2:1", "no determinant"),
        (Accepts::Images, "det([[x, y], [x]])", "2:5", "2 and 1 entries"),
        (Accepts::Images, "minors(3, [[x, y], [y, x]])", "2:1", "no minors of size 3"),
        (Accepts::Images, "minors(1, [[x, y]]) != 0", "2:1", "list of equations"),
        (Accepts::Images, "[[x, y]]", "2:1", "not a polynomial"),
        (Accepts::Images, "diff(x, x*y)", "2:9", "expected a variable"),
        (Accepts::Fractions, "eliminate t\nx = t", "2:1", "eliminate, dual, chow, support and hurwitz"),
        (Accepts::Equations, "x\nx^2/y\ny != 0", "3:4", "solve, eliminate"),
        (Accepts::Equations, "y != 0\nx^2/y", "2:3", "solve, eliminate"),
    ] {
        let mut options = ReadOptions::default();
        options.accepts = accepts;
        let error = read_input("f", format!("variables x y\n{text}").as_bytes(), options).expect_err(text);
        let message = error.to_string();
        assert!(message.starts_with(&format!("f:{place}:")) && message.contains(cause), "{message} for {text}");
        assert_eq!(error.exit_code(), 2);
    }
}
