//! Irreducibility by lifted factors, where no degree pattern shows it.

use crate::factors::points;
use chowcert::Options;
use chowcert_formats::chow::Irreducibility::{self, Absolute, NotCertified, Rational};
use chowcert_formats::irreducibility::{Lift, WithLifts};
use chowcert_formats::{Certificate, Int, Statement};
use chowcert_tests::{accepted, changed, problem, refused_for};
use chowcheck::internals::faults::{Factors, Lift as Fault};
use rug::Integer;
use rug::ops::Pow;

const CONICS: &str = "variables x y z; x^2 - 2*z^2; y^2 - 3*z^2";

fn newest() -> Options {
    let mut options = Options::default();
    options.newest_format = true;
    options
}

fn chow(text: &str) -> Certificate {
    chowcert::chow(&problem(text), &newest()).unwrap()
}

fn lifts(certificate: &mut Certificate) -> &mut Vec<Option<Lift>> {
    match &mut certificate.statement {
        Statement::Chow2(_, witness) => &mut witness.lifts,
        Statement::Hurwitz2(_, witness) => &mut witness.lifts,
        _ => panic!("no lifts"),
    }
}

fn with_lift_changed(certificate: &Certificate, change: impl FnOnce(&mut Lift)) -> Certificate {
    changed(certificate, |copy| change(lifts(copy).iter_mut().flatten().next().unwrap()))
}

/// The modulus of the lifts that [`lifted`] makes.
fn modulus() -> Integer {
    Integer::from(7).pow(20u32)
}

/// Points of a line whose form is `text`, with a lift modulo a power of 7 on the line (t, 1).
fn lifted(text: &str, claimed: Irreducibility, factors: &[&[i64]], point: u64, multipliers: &[Integer]) -> Certificate {
    let reduced = |g: &&[i64]| g.iter().map(|&c| Int(Integer::from(c).modulo(&modulus()))).collect();
    let lift = Lift::new(20, factors.iter().map(reduced).collect(), point, multipliers.iter().map(Int::new).collect());
    let mut certificate = points(text, claimed, &[7]);
    let Statement::Chow(claim, witness) = certificate.statement else { unreachable!() };
    certificate.statement = Statement::Chow2(claim.into(), WithLifts::new(witness, vec![Some(lift)]).into());
    certificate
}

#[test]
fn every_factor_is_certified() {
    let swinnerton_dyer =
        "variables a b c d e h; a^2 - 2*h^2; b^2 - 3*h^2; c^2 - 5*h^2; d^2 - 7*h^2; e - a - b - c - d";
    for (text, count) in [
        (CONICS, 1),
        ("variables x y; (x^4 + y^4)*(x^4 + 4*y^4)", 3),
        ("variables x y; x^120 - y^120", 16),
        ("variables x y; x^4 + 10^200*y^4", 1),
        ("variables x y z w; x^2 - 2*z^2; y^2 - 3*z^2", 1),
        ("variables x y z; (x^2 + 2*y^2 - 3*z^2)^2 - 8*x^2*y^2", 1),
        (swinnerton_dyer, 1),
    ] {
        let certificate = chow(text);
        assert_eq!(certificate.statement.chow_claim().unwrap().factors.len(), count, "{text}");
        assert_eq!(certificate.statement.version(), 2, "{text}");
        let decoded = Certificate::from_bytes(&certificate.to_bytes()).unwrap();
        assert_eq!(accepted(&decoded).unproved, [""; 0], "{text}");
    }
}

#[test]
fn the_released_statement_stays_the_default() {
    let Statement::Chow(claim, _) = chowcert::chow(&problem(CONICS), &Options::default()).unwrap().statement else {
        panic!("not the released statement")
    };
    assert_eq!(claim.factors[0].irreducibility, NotCertified);
}

/// The two conics cross in four conjugate points.
#[test]
fn a_hurwitz_factor_is_certified() {
    let conics = problem("variables x y z; (x^2 + y^2 - 5*z^2)*(x^2 - y^2 + z^2)");
    let certificate = chowcert::hurwitz::hurwitz(&conics, &newest()).unwrap();
    assert_eq!(accepted(&certificate).unproved, [""; 0]);
    refused_for(&changed(&certificate, |copy| lifts(copy).fill(None)), Factors::Reducible { number: 3 });
    refused_for(&with_lift_changed(&certificate, |lift| lift.factors[0][0].0 ^= 1), Fault::Product);
}

#[test]
fn a_reducible_form_has_no_lift() {
    let split: &[&[i64]] = &[&[-1], &[1]];
    let forged = |factors, point, multipliers: &[Integer]| lifted("a^2 - b^2", Rational, factors, point, multipliers);
    refused_for(&forged(split, 3, &[1.into(), 2.into()]), Fault::Dependent);
    refused_for(&forged(split, 3, &[1.into(), modulus()]), Fault::Long);
    // At 0 the bound would vanish, and the long multiplier would pass.
    refused_for(&forged(split, 0, &[1.into(), modulus()]), Fault::Zero);
    refused_for(&forged(&[&[-1, 0]], 3, &[1.into()]), Fault::Count { needed: 2 });
    refused_for(&forged(&[&[-1, 0]], 3, &[1.into(), 2.into()]), Fault::Count { needed: 2 });
    refused_for(&forged(split, 3, &[1.into()]), Fault::Count { needed: 2 });
    refused_for(&forged(&[&[-1, 0], &[]], 3, &[1.into(), 2.into()]), Fault::Factor);
}

/// The bound on the value of a factor is 2^2 * 3 * 2 = 24, and the value itself is 6.
#[test]
fn the_bound_on_a_relation_is_sharp() {
    let with = |multiplier: Integer| lifted("a^2 + b^2", Rational, &[&[1, 0]], 3, &[multiplier]);
    let largest = (modulus() - 1u32) / 30u32;
    let usable = if largest.is_divisible_u(7) { largest.clone() - 1u32 } else { largest.clone() };
    accepted(&with(usable.clone()));
    accepted(&with(-usable));
    refused_for(&with(largest + 1u32), Fault::Long);
}

#[test]
fn a_lift_says_nothing_over_c() {
    refused_for(&lifted("a^2 + b^2", Absolute, &[&[1, 0]], 3, &[1.into()]), Factors::Splits { number: 1 });
}

#[test]
fn a_damaged_lift() {
    let honest = chow(CONICS);
    refused_for(&with_lift_changed(&honest, |lift| lift.exponent = 0), Fault::Zero);
    refused_for(&with_lift_changed(&honest, |lift| lift.exponent += 1), Fault::Product);
    refused_for(&with_lift_changed(&honest, |lift| lift.factors[1].resize(400_000, Int::new(0))), Fault::Degrees);
    refused_for(&with_lift_changed(&honest, |lift| lift.factors[1][0].0 *= -1), Fault::Factor);
    refused_for(&with_lift_changed(&honest, |lift| lift.multipliers[0].0 <<= 2000), Fault::Long);
    refused_for(
        &with_lift_changed(&honest, |lift| lift.multipliers[0] = lift.multipliers[1].clone()),
        Fault::Dependent,
    );
    refused_for(&changed(&honest, |copy| lifts(copy).push(None)), Factors::Lifts);
    refused_for(&changed(&honest, |copy| lifts(copy).clear()), Factors::Lifts);
    let without_line = changed(&honest, |copy| {
        let Statement::Chow2(_, all) = &mut copy.statement else { unreachable!() };
        all.witness.lines.patterns[0].clear();
    });
    refused_for(&without_line, Fault::NoLine);
    let endless = with_lift_changed(&honest, |lift| lift.exponent = u32::MAX);
    assert_eq!(chowcert_tests::rejection(&endless).rule, chowcheck::Rule::Limit);
}
