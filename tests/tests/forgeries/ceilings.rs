//! Rule 1: derivations that are invalid, or that prove too little.

use crate::workshop::{CURVE, Draft, accepted, ceiling, changed, chow_parts, conic, refused};
use chowcert_formats::Certificate;
use chowcert_formats::slice::{Ceiling, Step};
use chowcheck::Rule;

#[track_caller]
fn invalid(cause: &str, change: impl FnOnce(&mut Ceiling)) {
    refused(&changed(&conic(), |certificate| change(&mut chow_parts(certificate).1.ceilings[0])), Rule::Ceiling, cause);
}

#[test]
fn moduli() {
    for composite in [4, 32001, 341_550_071_728_321] {
        invalid("not prime", |ceiling| ceiling.prime = composite);
    }
    for outside in [0, 1, (1 << 52) + 21, u64::MAX] {
        invalid("out of range", |ceiling| ceiling.prime = outside);
    }
}

#[test]
fn linear_forms() {
    invalid("part of no cut", |ceiling| ceiling.forms.push(vec![]));
    invalid("part of no cut", |ceiling| ceiling.forms[0] = vec![vec![1, 0, 0], vec![0, 1, 0]]);
    invalid("not a row", |ceiling| ceiling.forms[0] = vec![vec![1, 2]]);
    invalid("not a row", |ceiling| ceiling.forms[0] = vec![vec![1, 2, 32003]]);
    let overfull = Ceiling { forms: vec![vec![vec![1, 0], vec![0, 1]], vec![]], ..ceiling(2, &[0]) };
    let surface = Draft::new("variables x y | u v w; u").with_ceilings(&[overfull]).support(2, &[(&[0, 1], 1, 1)]);
    refused(&surface, Rule::Ceiling, "part of no cut");
}

#[test]
fn steps() {
    for step in [Step::Form(0), Step::Equation(1), Step::Pair(0, 1), Step::Pair(1, 0)] {
        invalid("step 1 refers to nothing", |ceiling| ceiling.steps.push(step));
    }
    for step in [Step::Equation(0), Step::Pair(0, 0)] {
        invalid("step 1 leaves no remainder", |ceiling| ceiling.steps.push(step));
    }
    invalid("infinite", |ceiling| ceiling.steps.clear());
}

fn sliced(forms: [&[&[u64]]; 2]) -> Ceiling {
    let forms = forms.map(|rows| rows.iter().map(|row| row.to_vec()).collect()).to_vec();
    Ceiling { prime: 101, forms, steps: vec![Step::Form(0), Step::Equation(0)] }
}

#[test]
fn a_missing_cut() {
    let both = [sliced([&[&[1, 5]], &[]]), sliced([&[], &[&[3, 7]]])];
    let rows: [(&[usize], _, _); 2] = [(&[0, 1], 1, 1), (&[1, 0], 2, 2)];
    accepted(&Draft::new(CURVE).with_ceilings(&both).support(1, &rows));
    refused(
        &Draft::new(CURVE).with_ceilings(&both[..1]).support(1, &rows[..1]),
        Rule::Ceiling,
        "bounds the cut [0, 1]",
    );
    refused(
        &Draft::new(CURVE).with_ceilings(&both[1..]).support(1, &rows[1..]),
        Rule::Ceiling,
        "bounds the cut [1, 0]",
    );
}

#[test]
fn the_least_ceiling_counts() {
    let (weak, strong) = (ceiling(1, &[0]), ceiling(1, &[1]));
    for ceilings in [[weak.clone(), strong.clone()], [strong, weak]] {
        let draft = Draft::new("variables x y; x^3; x^2").sampled_on("x^2").with_ceilings(&ceilings);
        accepted(&draft.support(0, &[(&[1], 2, 1)]));
    }
}

/// Modulo 2 the two equations coincide, and they no longer show that V is one point.
#[test]
fn an_unlucky_prime_gives_a_weaker_bound() {
    let claim = |prime| {
        let draft = Draft::new("variables x y; y*(x + y); y*(x + 3*y)").sampled_on("y");
        draft.with_ceilings(&[Ceiling { prime, ..ceiling(1, &[0, 1]) }]).support(0, &[(&[1], 1, 1)])
    };
    accepted(&claim(3));
    refused(&claim(2), Rule::Ceiling, "no remainder");
}

/// The bound that a derivation gives for a finite scheme, read from the rejection of the claim that it is empty.
#[track_caller]
fn bounds_length_by(text: &str, steps: &[Step], length: usize) {
    let draft = Draft::new(text);
    let ceilings = [Ceiling { steps: steps.to_vec(), ..draft.ceilings[0].clone() }];
    let forged: Certificate = draft.with_ceilings(&ceilings).support(-1, &[]);
    refused(&forged, Rule::Ceiling, &format!("is {length}, but"));
}

#[test]
fn pairs_lower_the_bound_to_the_length() {
    use Step::{Equation, Pair};
    // The leading monomials are x^2 and x*y, and the pair gives y^3.
    let conics = "variables x y z; 2*x^2 + y^2 - 3*z^2; 5*x*y + 7*y^2 - 12*z^2";
    bounds_length_by(conics, &[Equation(0), Equation(1), Pair(0, 1)], 4);
    bounds_length_by(conics, &[Equation(0), Equation(1), Pair(1, 0)], 4);
    bounds_length_by("variables x y z; x^5; x^3*y; x*y^4; y^7", &[0, 1, 2, 3].map(Equation), 17);
    bounds_length_by("variables x y z; x*y; x*z; y*z^2", &[0, 1, 2].map(Equation), 4);
    bounds_length_by("variables x y | u v; x*u; y^2*v^3", &[0, 1].map(Equation), 5);
}

/// The three quadrics are a Groebner basis, so a replay with any error in it would leave a remainder.
#[test]
fn pairs_of_a_groebner_basis_reduce_to_zero() {
    let (x, y, z, w) = ("(x + 2*y + 3*w)", "(y - 5*z)", "(z + 7*w)", "w");
    let cubic = format!("variables x y z w; 3*({x}*{z} - {y}^2); {x}*{w} - {y}*{z}; {z}^2 - {y}*{w}");
    for (first, second) in [(0, 1), (0, 2), (1, 2)] {
        let mut derivation = ceiling(1, &[0, 1, 2]);
        derivation.steps.push(Step::Pair(first, second));
        refused(&Draft::new(&cubic).with_ceilings(&[derivation]).support(-1, &[]), Rule::Ceiling, "step 3 leaves no");
    }
}

/// The last variables' exponents put x^2*v above y^2*u, and y^2 above x*z.
#[test]
fn the_monomial_order_is_that_of_the_format() {
    let steps = [0, 1].map(Step::Equation);
    bounds_length_by("variables x y z; x*z - y^2; x", &steps, 2);
    bounds_length_by("variables x y z; x*z - y^2; x^2", &steps, 4);
    bounds_length_by("variables x y | u v; x^2*v + y^2*u; y", &steps, 1);
}
