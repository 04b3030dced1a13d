use crate::*;
use chowcert::slp::internals::{generator_programs, read_programs, run_programs};
use chowcert::slp::{generator_text, generators};
use chowcert_formats::program::Programs;
use chowcert_formats::resultant::Operation;
use chowcert_formats::specialised::{self, reduced};
use chowcert_tests::{accepted, changed, refused_for, rejection};
use chowcheck::internals::program::ideal::{Fault, programs};
use chowcheck::internals::{Meter, faults};
use chowcheck::{Limits, Rule};
use rug::Rational;
use sha2::{Digest, Sha256};

/// Two surfaces that touch along the twisted cubic.
const DOUBLED: &str = "affine variables x y z; y - x^2; (z - x*y)^2";
const CIRCLE: &str = "affine variables x y; (x^2 + y^2 - 25)^2";

fn proved(text: &str) -> Certificate {
    generators(&problem(text), &options(&[])).unwrap()
}

fn halves(certificate: &mut Certificate) -> (&mut specialised::Claim, &mut specialised::Witness) {
    let Statement::GeneratorProgram(claim, witness) = &mut certificate.statement else { panic!("not generators") };
    (claim, witness)
}

fn values(code: &Programs, point: &[i32]) -> Vec<Rational> {
    run_programs(code, &Vec::from_iter(point.iter().map(|&x| Rational::from(x)))).unwrap()
}

/// The derivatives of results of degree at most 3 in one variable, from five values.
fn slopes(code: &Programs, point: [i32; 3], variable: usize) -> Vec<Rational> {
    let at = |shift: i32| {
        let mut moved = point;
        moved[variable] += shift;
        values(code, &moved)
    };
    let [a, b, c, d] = [-2, -1, 1, 2].map(at);
    (0..a.len()).map(|i| (a[i].clone() - &d[i] + (c[i].clone() - &b[i]) * 8) / 12).collect()
}

#[test]
fn cones_cut_out_the_reduced_curve_transversally() {
    let code = generator_programs(&proved(DOUBLED)).unwrap();
    assert_eq!(code.results.len(), 4);
    for t in [-2, 0, 3] {
        let point = [t, t * t, t * t * t];
        assert!(values(&code, &point).iter().all(|value| *value == 0));
        assert!(values(&code, &[t, t * t, t * t * t + 1]).iter().all(|value| *value != 0));
        let [by_y, by_z] = [1, 2].map(|variable| slopes(&code, point, variable));
        assert_ne!(by_y[0].clone() * &by_z[1], by_y[1].clone() * &by_z[0]);
    }
}

#[test]
fn other_dimensions_have_their_expanded_generators() {
    for (text, point, expected) in [
        (CIRCLE, &[3, 5][..], &[9][..]),
        ("affine variables x | y; x^2; y - 2", &[3, 7], &[3, 5]),
        ("affine variables x y; x; x - 1", &[1, 2], &[1]),
        ("affine variables x y; 0", &[1, 2], &[]),
    ] {
        assert_eq!(values(&generator_programs(&proved(text)).unwrap(), point), expected, "{text}");
    }
}

#[test]
fn the_verdict_names_the_text() {
    for text in [DOUBLED, CIRCLE, "affine variables x y; 0"] {
        let certificate = proved(text);
        let file = generator_text(&certificate).unwrap();
        assert_eq!(read_programs("test", &file).unwrap().1, generator_programs(&certificate).unwrap());
        assert!(accepted(&certificate).theorem.contains(&format!("{:x}", Sha256::digest(&file))));
    }
}

#[test]
fn a_singular_variety_is_refused() {
    let error = generators(&problem("affine variables x y z; x*y; z"), &options(&[])).unwrap_err();
    assert_eq!(error.exit_code(), 3, "{error}");
}

#[test]
fn the_program_of_the_unreduced_cycle_or_of_another_curve_is_rejected() {
    // The homogenised generators of a plane conic add nothing at infinity, so the forgeries need no closure.
    let doubled = "affine variables x y z; y - x^2; z^2";
    let certificate = proved(doubled);
    let with_form_of = |text: &str| {
        changed(&certificate, |forgery| {
            let reduced = reduced(&problem(doubled), &halves(forgery).0.ideal);
            let claim = Claim { degrees: vec![2], ..claim(text, &[]) };
            let mut inner = chowcert::slp::internals::unchecked(&reduced, claim).unwrap();
            halves(forgery).0.chow = Some(parts(&mut inner).0.clone());
            halves(forgery).1.chow = Some((None, parts(&mut inner).1.clone()));
        })
    };
    accepted(&with_form_of("affine variables x y z; y - x^2; z"));
    for text in [doubled, "affine variables x y z; y - x^2; z - 1"] {
        refused_for(&with_form_of(text), chowcheck::internals::program::Fault::Identity { block: 1 });
    }
}

#[test]
fn every_part_is_checked() {
    let curve = proved(DOUBLED);
    let with = |change: fn(&mut specialised::Claim, &mut specialised::Witness)| {
        changed(&curve, |forgery| {
            let (claim, witness) = halves(forgery);
            change(claim, witness);
        })
    };
    refused_for(&with(|claim, _| claim.chow = None), Fault::Cones);
    refused_for(&with(|_, witness| witness.chow = None), Fault::Witness);
    rejection(&with(|claim, _| drop(claim.ideal.generators.pop())));
    let longer = with(|claim, _| claim.chow.as_mut().unwrap().program.steps.push((Operation::Add, 0, 0)));
    assert_eq!(rejection(&longer).rule, Rule::Floor);

    let mut expanded = chowcert::slp::chow_with_expansion(&problem(CUBIC), &options(&[])).unwrap();
    let (form, proof) = parts(&mut expanded);
    let claimed = changed(&curve, |c| halves(c).0.chow.as_mut().unwrap().expansion = form.expansion.take());
    refused_for(&claimed, Fault::Expansion);
    let witnessed = changed(&curve, |c| halves(c).1.chow.as_mut().unwrap().1.expansion = proof.expansion.take());
    refused_for(&witnessed, Fault::Expansion);
    refused_for(&changed(&proved(CIRCLE), |c| halves(c).0.chow = Some(form.clone())), Fault::Cones);
}

#[test]
fn a_program_is_paid_for_before_it_is_built() {
    let refusal = |mut certificate: Certificate, limits: Limits| {
        let problem = certificate.problem.clone();
        programs(&problem, halves(&mut certificate).0, &Meter::new(limits)).unwrap_err()
    };
    let high = changed(&proved(CIRCLE), |c| halves(c).0.ideal.generators[0].terms[0].exponents[0] = 1 << 31);
    assert_eq!(refusal(high, Limits::NONE).fault(), Some(&Fault::Registers));

    let curve = proved(DOUBLED);
    let mut small = Limits::default();
    small.memory = 1 << 20;
    let steps = vec![(Operation::Add, 0, 0); 100_000];
    let long = changed(&curve, |c| halves(c).0.chow.as_mut().unwrap().program.steps.extend(steps));
    assert!(matches!(refusal(long, small).fault(), Some(faults::Limit::Memory { .. })));

    let wide = changed(&curve, |c| {
        c.problem.blocks[0].extend((0..300).map(|index| format!("u{index}")));
        c.problem.equations.clear();
        halves(c).0.chow.as_mut().unwrap().degrees[0] = usize::MAX;
    });
    assert!(matches!(refusal(wide, Limits::default()).fault(), Some(faults::Limit::Work { .. })));
}
