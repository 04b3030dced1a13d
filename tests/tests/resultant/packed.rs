//! Packed resultants and discriminants are the written ones, and obey the same rules.

use chowcert::Options;
use chowcert::ask::Answer;
use chowcert::resultant::internals::packed_evidence;
use chowcert::resultant::{Encoding, resultant};
use chowcert_formats::discriminant::Discriminand;
use chowcert_formats::packed::Packer;
use chowcert_formats::resultant::{Evidence, PackedFraction};
use chowcert_formats::{Certificate, Int, Packed, Statement};
use chowcert_tests::{accepted, changed, packing, polynomials, problem, refused_for, rejection};
use chowcheck::internals::resultant::Fault;
use chowcheck::internals::{discriminant, faults};

const RESULTANT: &str = "variables x y; parameters p q; x^2/2 + p*y^2; x + q*y";
const CUBIC: &str = "affine variables x; parameters p q; x^3 + p*x + q";

/// The resultant of several equations, or the discriminant of one.
fn proved(text: &str, options: &Options) -> Certificate {
    let problem = &problem(text);
    let outcome = match problem.equations.len() {
        1 => chowcert::discriminant(problem, options),
        _ => resultant(problem, Encoding::Expanded, options),
    };
    Certificate::from_bytes(&outcome.unwrap().to_bytes()).unwrap()
}

fn parts(certificate: &mut Certificate) -> (&mut PackedFraction, &mut Evidence) {
    match &mut certificate.statement {
        Statement::PackedResultant(claim, evidence) | Statement::PackedDiscriminant(claim, evidence) => {
            (claim, evidence)
        }
        _ => panic!("it is not packed"),
    }
}

fn packed(text: &str) -> Packed {
    Packed::from(&polynomials("p q", text).pop().unwrap_or_default())
}

/// A well-formed claim, with the samples that its hash asks for.
fn claiming(text: &str, numerator: &str, denominator: i32) -> Certificate {
    changed(&proved(text, &packing()), |certificate| {
        let (equations, multiplier) = match Discriminand::new(&certificate.problem) {
            Some(form) => (form.derivatives(), Int(form.divisor().unwrap())),
            None => (certificate.problem.clone(), Int::new(1)),
        };
        let (claim, evidence) = parts(certificate);
        claim.numerator = packed(numerator);
        claim.denominator = Int::new(denominator);
        *evidence = packed_evidence(&equations, claim, &multiplier).unwrap();
    })
}

#[test]
fn a_packed_value_is_the_written_one() {
    let cases = [
        RESULTANT,
        CUBIC,
        "variables x y; x^2 + y^2; x - 2*y",
        "affine variables x; parameters p; x^2/2 + p/3",
        "affine variables x; parameters p; x^3/3 + p*x^2/2 + 1",
        "variables x y z; parameters a; x^3 + y^3 + z^3 + a*x*y*z",
        "variables x y z; parameters a; x^5 + a*y^5; y^5 - z^5; x^5 + z^5",
    ];
    for text in cases {
        let mut packed = proved(text, &packing());
        assert!(parts(&mut packed).0.numerator.terms() > 0);
        let [packed, written] = [packed, proved(text, &Options::default())].map(|certificate| {
            let Some(Answer::Value(value)) = Answer::of(&certificate) else { panic!("there is no value") };
            (value.to_string(), accepted(&certificate).theorem.replace(['(', ')'], ""))
        });
        assert_eq!(packed, written, "{text}");
    }
}

#[test]
fn a_wrong_value_is_refused_with_its_own_samples() {
    accepted(&claiming(RESULTANT, "2*p + q^2", 2));
    accepted(&claiming(CUBIC, "-4*p^3 - 27*q^2", 1));
    let wrong = [
        (RESULTANT, "2*p + q^2", 1),
        (RESULTANT, "2*p + q^2 + 1", 2),
        (RESULTANT, "0", 1),
        (CUBIC, "4*p^3 + 27*q^2", 1),
        (CUBIC, "12*p^3 + 81*q^2", 1),
        (CUBIC, "-4*p^3 - 27*q^2", 3),
    ];
    for (text, numerator, denominator) in wrong {
        refused_for(&claiming(text, numerator, denominator), Fault::Expansion);
    }
}

#[test]
fn the_fraction_is_well_formed_and_in_lowest_terms() {
    let honest = proved(RESULTANT, &packing());
    let with = |numerator: Packed, denominator: i32| {
        changed(&honest, |c| *parts(c).0 = PackedFraction { numerator, denominator: Int::new(denominator) })
    };
    for (numerator, denominator) in [("4*p + 2*q^2", 4), ("-2*p - q^2", -2), ("p", 0), ("0", 2)] {
        refused_for(&with(packed(numerator), denominator), Fault::Unreduced);
    }
    let power = |power| {
        let mut packer = Packer::default();
        packer.push(&1.into(), &[power]);
        with(packer.finish(), 1)
    };
    refused_for(&power((2, 1)), faults::Packed::Monomial);
    refused_for(&power((0, 10_001)), faults::Limit::Degree { degree: 10_001, limit: 10_000 });
}

#[test]
fn a_resultant_does_not_pass_for_a_discriminant() {
    let mut honest = proved(RESULTANT, &packing());
    let (claim, evidence) = parts(&mut honest);
    let statement = Statement::PackedDiscriminant(claim.clone().into(), evidence.clone().into());
    refused_for(&Certificate { statement, ..honest }, discriminant::Fault::Shape);
    let other = problem("affine variables x; parameters p q; x^3 + p*x + 2*q");
    rejection(&changed(&proved(CUBIC, &packing()), |c| c.problem = other));
}
