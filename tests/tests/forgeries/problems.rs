//! Problems that are not well formed.

use crate::workshop::{changed, conic, refused};
use chowcert_formats::{Certificate, Int, Problem};
use chowcheck::Rule;

#[track_caller]
fn malformed(cause: &str, change: impl FnOnce(&mut Problem)) {
    refused(&changed(&conic(), |certificate| change(&mut certificate.problem)), Rule::Problem, cause);
}

#[test]
fn blocks_and_names() {
    malformed("no block", |problem| problem.blocks.clear());
    malformed("no variables", |problem| problem.blocks.push(vec![]));
    for name in ["", "2x", "x - y", "x\ny", "x²", "x\u{1b}[2J"] {
        malformed("not a name", |problem| problem.blocks[0][1] = name.into());
    }
    malformed("twice", |problem| problem.blocks[0][1] = "x".into());
    malformed("twice", |problem| problem.parameters.push("x".into()));
    malformed("more than 2048", |problem| problem.blocks[0] = (0..2049).map(|i| format!("x{i}")).collect());
}

#[test]
fn terms() {
    malformed("3 exponents", |problem| problem.equations[0].numerator.terms[1].exponents.push(0));
    malformed("zero coefficient", |problem| problem.equations[0].numerator.terms[1].coefficient = Int::new(0));
    malformed("out of order", |problem| problem.equations[0].numerator.terms.reverse());
    malformed("out of order", |problem| problem.equations[0].numerator.terms[1].exponents = vec![1, 0, 1]);
}

#[test]
fn an_equation_that_is_not_homogeneous_in_each_block() {
    malformed("not homogeneous", |problem| problem.equations[0].numerator.terms[1].exponents[1] = 3);
    malformed("not homogeneous", |problem| problem.blocks = vec![vec!["x".into()], vec!["y".into(), "z".into()]]);
}

#[test]
fn denominators() {
    for denominator in [0, -1] {
        malformed("lowest terms", |problem| problem.equations[0].denominator = Int::new(denominator));
    }
    malformed("lowest terms", |problem| {
        problem.equations[0].denominator = Int::new(6);
        problem.equations[0].numerator.terms.iter_mut().for_each(|term| term.coefficient.0 *= 2);
    });
}

/// The checker could not count the bits of a much longer one.
#[test]
fn an_integer_that_is_too_long() {
    let long = changed(&conic(), |c| c.problem.equations[0].denominator.0 <<= 1_u32 << 29);
    assert!(Certificate::from_bytes(&long.to_bytes()).is_err_and(|error| error.to_string().contains("more than")));
}

#[test]
fn parameters_outside_a_resultant() {
    malformed("only a resultant", |problem| {
        problem.parameters.push("a".into());
        problem.equations[0].numerator.terms.iter_mut().for_each(|term| term.exponents.push(0));
    });
}

#[test]
fn a_closure_for_a_projective_problem() {
    // The byte after the problem says whether a closure follows, and zeros make its lists empty.
    let (bytes, mut problem) = (conic().to_bytes(), Vec::new());
    chowcert_formats::write_canonical(&mut problem, &conic().problem).unwrap();
    let (before, after) = bytes.split_at(12 + problem.len());
    let with_zeros = |count| Certificate::from_bytes(&[before, &[1], &vec![0; count], &after[1..]].concat()).ok();
    refused(&(0..16).find_map(with_zeros).unwrap(), Rule::Problem, "not about an affine closure");
}
