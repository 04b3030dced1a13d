//! `eliminate`, `dual` and `discriminant`, and the other commands on images.

use crate::{CUBIC, Desk};
use serde_json::json;

const CIRCLE: &str = "affine variables x y\neliminate t\nx = (1 - t^2)/(1 + t^2)\ny = 2*t/(1 + t^2)\n";
const CURVE: &str = "variables x0 x1 x2 x3\neliminate t\nx0 = 1\nx1 = t\nx2 = t^2\nx3 = t^3\n";
const DEPRESSED: &str = "affine variables x\nparameters p q\nx^3 + p*x + q\n";
const SEPTIC: &str = "variables a0 a1 a2 a3 a4 a5 a6 a7\neliminate x\n\
    f := a0 + a1*x + a2*x^2 + a3*x^3 + a4*x^4 + a5*x^5 + a6*x^6 + a7*x^7\nf\ndiff(f, x)\n";

#[test]
fn a_hypersurface_is_printed_claimed_and_evaluated() {
    let desk = Desk::with(&[("circle.txt", CIRCLE)]);
    let factor = json!({"terms": 3, "irreducible_over": "Q", "form": "x^2 + y^2 - 1"});
    let wanted = json!({"dimension": 1, "degree": 2, "variables": ["x", "y"], "factors": [factor]});
    assert_eq!(desk.json("chowcert eliminate circle.txt"), wanted);
    assert_eq!(desk.out("chowcert eval circle.eliminate.cert x=1/2 y=2"), "13/4\n");
    assert!(desk.out("chowcert eliminate circle.txt --to singular").contains("list imageFactors = list(\n"));
    let again = desk.out("chowcert eliminate circle.txt > answer && chowcert eliminate circle.txt --claim answer");
    assert!(again.starts_with("# the claim is correct\n"));
    desk.out("chowcert eliminate circle.txt --claim '2 - 2*x^2 - 2*y^2'");
    desk.fails("chowcert eliminate circle.txt --claim 'x^2 + y^2 - 2'", 1, "the claim is wrong");
    desk.fails("chowcert eliminate circle.txt --claim 'x^2 + t'", 2, "`t`");
    desk.fails("chowcert eliminate circle.txt --claim absent.txt", 2, "absent.txt");
    desk.fails("chowcert eval circle.eliminate.cert x=1", 2, "y");
}

#[test]
fn a_long_answer_comes_in_groups_that_other_systems_can_parse() {
    let desk = Desk::with(&[("septic.txt", SEPTIC)]);
    let plain = desk.out("chowcert eliminate septic.txt");
    let terms = |text: &str| text.split(['+', '-', ',']).filter(|term| term.contains("*a")).count();
    assert!(plain.contains("1103 terms") && terms(&plain) == 1103);
    let grouped = desk.out("chowcert eliminate septic.txt --to sage");
    assert!(grouped.contains("sum([") && terms(&grouped) == 1103);
    assert_eq!(grouped.lines().filter(|line| line.contains("*a")).count(), 5);
    desk.fails("chowcert eliminate septic.txt --max-terms 20", 4, "--max-terms");
}

#[test]
fn equations_are_called_generators_only_if_that_is_proved() {
    let quartic = "variables a b c d\neliminate t\na = 1\nb = t\nc = t^3\nd = t^4\n";
    let desk = Desk::with(&[("curve.txt", CURVE), ("quartic.txt", quartic)]);
    assert!(desk.out("chowcert eliminate curve.txt").contains("; generators of its ideal"));
    let too_few = desk.out("chowcert eliminate quartic.txt --claim 'a*d - b*c, b*d^2 - c^3, a^2*c - b^3'");
    assert!(too_few.contains("not proved to generate its whole ideal"), "{too_few}");
}

#[test]
fn dry_runs_certify_nothing() {
    let desk = Desk::with(&[("circle.txt", CIRCLE), ("curve.txt", CURVE), ("cubic.txt", DEPRESSED)]);
    for (line, degree) in
        [("eliminate circle", 2), ("eliminate curve", 3), ("dual curve", 4), ("discriminant cubic", 4)]
    {
        let found = desk.json(&format!("chowcert {line}.txt --dry-run"));
        assert_eq!((&found["degree"], &found["certified"]), (&json!(degree), &json!(false)), "{line}");
    }
    assert!(!desk.out("ls").contains(".cert"));
}

#[test]
fn a_parametrised_curve_answers_like_its_equations() {
    let desk = Desk::with(&[("curve.txt", CURVE), ("cubic.txt", CUBIC)]);
    for command in ["chow", "support", "hurwitz", "eliminate", "dual"] {
        let ask = |file: &str| desk.out(&format!("chowcert {command} {file}.txt"));
        assert_eq!(ask("curve"), ask("cubic"), "{command}");
    }
    let value = |file: &str| desk.out(&format!("chowcert eval {file}.chow.cert --rows '1 0 0 1; 0 1 2 0'"));
    assert_eq!(value("curve"), value("cubic"));
    assert_eq!(desk.out("chowcert eval curve.dual.cert u0=1 u1=0 u2=0 u3=1"), "27\n");
    desk.fails("chowcert eval curve.eliminate.cert", 2, "no hypersurface");
    desk.fails("chowcert resultant curve.txt", 2, "curve.txt:2:1");
}

#[test]
fn discriminants() {
    let desk = Desk::with(&[("cubic.txt", DEPRESSED), ("half.txt", "affine variables x\nx^2/2 + 1/3\n")]);
    assert_eq!(desk.json("chowcert discriminant cubic.txt")["discriminant"], "-4*p^3 - 27*q^2");
    assert_eq!(desk.out("chowcert eval cubic.discriminant.cert p=-3 q=2"), "0\n");
    assert_eq!(desk.json("chowcert discriminant half.txt")["discriminant"], "-2/3");
    desk.fails("printf 'affine variables x\\nx + 1' | chowcert discriminant -", 3, "degree 1");
    desk.fails("printf 'affine variables x\\n1/x' | chowcert discriminant -", 2, "<stdin>:2:");
    desk.fails("chowcert eliminate cubic.txt", 2, "parameters");
}

#[test]
fn folders_keep_their_certificates_up_to_date() {
    let asked = format!("# chowcert: chow\n# chowcert: support\n# chowcert: dual\n# chowcert: eliminate\n{CURVE}");
    let discriminant = format!("# chowcert: discriminant\n{DEPRESSED}");
    let desk = Desk::with(&[("f/circle.txt", CIRCLE), ("f/curve.txt", &asked), ("f/cubic.txt", &discriminant)]);
    assert!(desk.run("chowcert prove-all f").err.contains("6 proved, 0 up to date"));
    assert!(desk.path("f/circle.eliminate.cert").exists());
    assert!(desk.run("chowcert prove-all f").err.contains("0 proved, 6 up to date"));
    desk.write("f/circle.txt", &format!("{CIRCLE}x != 1\n"));
    assert!(desk.run("chowcert prove-all f").err.contains("1 proved, 5 up to date"));
}
