//! Printing Chow forms, and certifying claimed ones.

use crate::{CREMONA, CUBIC, CUBIC_AND_LINE, Desk};
use serde_json::json;

/// What Macaulay2's chowForm gives for the twisted cubic, and often for the cubic with its secant line too.
const MACAULAY2_CUBIC: &str = "x_(1,2)^3-x_(0,2)*x_(1,2)*x_(1,3)+x_(0,1)*x_(1,3)^2+x_(0,2)^2*x_(2,3)\
    -2*x_(0,1)*x_(1,2)*x_(2,3)-x_(0,1)*x_(0,3)*x_(2,3)";

#[test]
fn factors_come_with_degrees_and_multiplicities() {
    let desk = Desk::with(&[("points.txt", "variables x y\nx^2*(x^2 + y^2)"), ("empty.txt", "variables x y\nx\ny")]);
    let text = desk.out("chowcert chow points.txt");
    assert!(text.starts_with("# dimension 0 in P^1, degree 4 with multiplicities and 3 without\n"), "{text}");
    assert!(text.contains("degree 1, multiplicity 2, irreducible over C\np[1]\n"), "{text}");
    assert!(text.ends_with("degree 2, multiplicity 1, irreducible over Q\np[0]^2 + p[1]^2\n"), "{text}");
    let empty = desk.json("chowcert chow empty.txt");
    assert_eq!((&empty["dimension"], &empty["factors"]), (&json!(-1), &json!([])));
}

#[test]
fn other_coordinates() {
    let desk = Desk::with(&[("conic.txt", "variables x y z\nx^2 + 2*x*y - y*z"), ("cubic.txt", CUBIC)]);
    desk.write("line.txt", "variables x y z\nx + 2*y");
    let form = |line: &str| desk.json(line)["factors"][0]["form"].as_str().unwrap().to_string();
    // A point is its own spanning matrix, so the dual form of a hypersurface is its equation.
    assert_eq!(form("chowcert chow conic.txt --dual"), "q[0]^2 + 2*q[0]*q[1] - q[1]*q[2]");
    let determinant = "2*u_0_0*u_1_2 - u_0_1*u_1_2 - 2*u_0_2*u_1_0 + u_0_2*u_1_1";
    assert_eq!(form("chowcert chow line.txt --entries"), determinant);
    // The resultant of two binary cubics has 34 terms.
    assert_eq!(form("chowcert chow cubic.txt --entries").matches(['+', '-']).count(), 33);
    desk.fails("chowcert chow cubic.txt --entries --max-terms 200", 4, "--max-terms");
}

#[test]
fn a_dry_run_writes_nothing() {
    let desk = Desk::with(&[("cubic.txt", CUBIC)]);
    let estimate = desk.json("chowcert chow cubic.txt --dry-run");
    assert_eq!((&estimate["dimension"], &estimate["degrees"]), (&json!(1), &json!([3])));
    assert!(estimate["estimated_terms"].as_u64().unwrap() >= 6);
    assert_eq!(desk.out("ls"), "cubic.txt\n");
}

#[test]
fn our_own_answers_are_correct_claims() {
    let desk = Desk::with(&[("union.txt", CUBIC_AND_LINE), ("cremona.txt", CREMONA)]);
    for problem in ["union.txt", "cremona.txt --alpha 1,0"] {
        for flag in ["", "--dual"] {
            let answer = desk.out(&format!("chowcert chow {problem} {flag} | chowcert chow {problem} --claim -"));
            assert!(answer.starts_with("# the claimed form is correct\n"), "{answer}");
        }
    }
}

#[test]
fn a_claim_may_have_any_scale_and_any_brackets() {
    let desk = Desk::with(&[("cubic.txt", CUBIC), ("m2.form", MACAULAY2_CUBIC)]);
    let bezout = "-2/7*(p[0,1]*((p[0,3]+p[1,2])*p[2,3] - p[3,1]^2) + p[2,0]*(p[0,2]*p[2,3] - p[1,3]*p[0,3]) \
        + p[0,3]*(p[0,2]*p[1,3] - (p[0,3]+p[1,2])*p[0,3]))";
    desk.out(&format!("chowcert chow cubic.txt --claim '{bezout}'"));
    desk.out("chowcert chow cubic.txt --claim m2.form");
    desk.fails("chowcert chow cubic.txt --claim m2.form --claim-in primal", 1, "");
    desk.fails("chowcert chow cubic.txt --claim 'p[0,1] - p[0,1]'", 1, "zero");
    desk.fails("chowcert chow cubic.txt --claim 'p[0,1]^3 - p[0,2]'", 1, "not homogeneous");
    desk.fails("chowcert chow cubic.txt --claim 'p[0,1]*p[0,4]'", 2, "--claim:1:8: there is no column 4");
    desk.fails("chowcert chow cubic.txt --claim absent.form", 2, "cannot read absent.form");
}

#[test]
fn a_dropped_component_is_caught() {
    let desk = Desk::with(&[("union.txt", CUBIC_AND_LINE), ("m2.form", MACAULAY2_CUBIC)]);
    desk.fails("chowcert chow union.txt --claim m2.form", 1, "missing");
    assert!(!desk.path("union.chow.cert").exists());
    desk.out(&format!("chowcert chow union.txt --claim '({MACAULAY2_CUBIC})*x_(1,2)'"));
}
