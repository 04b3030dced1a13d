//! Discriminants: their sign and scale, and forgeries.

use crate::properties::config;
use crate::reread;
use chowcert::{Error, Options};
use chowcert_formats::{Certificate, Equation, Statement};
use chowcert_tests::{accepted, changed, problem, refused, refused_for};
use chowcheck::Rule;
use chowcheck::internals::discriminant::Fault;
use proptest::prelude::*;
use rug::Integer;
use rug::ops::Pow;

fn certificate(text: &str) -> Certificate {
    reread(chowcert::discriminant(&problem(text), &Options::default()).unwrap())
}

fn value(certificate: &mut Certificate) -> &mut Equation {
    let Statement::Discriminant(claim, _) = &mut certificate.statement else { panic!("not a discriminant") };
    &mut claim.discriminant
}

#[test]
fn classical_formulas() {
    let cases = [
        ("affine variables x", "a b c", "a*x^2 + b*x + c", "b^2 - 4*a*c"),
        ("variables x y", "a b c", "a*x^2 + b*x*y + c*y^2", "b^2 - 4*a*c"),
        ("affine variables x", "p q", "x^3 + p*x + q", "-4*p^3 - 27*q^2"),
        ("affine variables x", "p q", "x^4 + p*x + q", "256*q^3 - 27*p^4"),
        ("affine variables x", "p q", "x^5 + p*x + q", "256*p^5 + 3125*q^4"),
        ("affine variables x", "p", "x^2/2 + p/3", "-2*p/3"),
        ("affine variables x", "p", "(x - p)^2*(x + 1)", "0"),
        ("variables x y z", "a b c", "a*x^2 + b*y^2 + c*z^2", "4*a*b*c"),
        ("variables x y z", "a", "x^2 + a*y^2", "0"),
        ("variables x y z", "a", "x^3 + y^3 + z^3 + a*x*y*z", "(a^3 + 27)^3"),
        ("affine variables x y", "a b", "y^2 - x^3 - a*x - b", "16*(4*a^3 + 27*b^2)"),
    ];
    for (variables, parameters, f, wanted) in cases {
        let mut found = certificate(&format!("{variables}; parameters {parameters}; {f}"));
        let wanted = problem(&format!("affine variables {parameters}; {wanted}")).equations.remove(0);
        assert_eq!(*value(&mut found), wanted, "{f}");
    }
}

#[test]
fn what_has_no_discriminant() {
    let refusal = |text| chowcert::discriminant(&problem(text), &Options::default()).unwrap_err();
    assert!(matches!(refusal("affine variables x; 2*x + 1"), Error::DoesNotExist(_)));
    assert!(matches!(refusal("affine variables x; 0"), Error::DoesNotExist(_)));
    assert!(matches!(refusal("affine variables x; x^2; x^3"), Error::Usage(_)));
    assert!(matches!(refusal("affine variables x | y; x^2*y^2 + 1"), Error::Usage(_)));
}

#[test]
fn forgeries() {
    let honest = certificate("affine variables x; parameters p q; x^3 + p*x + q");
    assert!(accepted(&honest).theorem.contains("divided by -3^1"));
    for factor in [-1, 3] {
        let scale = |c: &mut Certificate| value(c).numerator.terms.iter_mut().for_each(|t| t.coefficient.0 *= factor);
        assert!(chowcheck::check(&changed(&honest, scale)).is_err());
    }
    refused_for(&changed(&honest, |c| value(c).denominator.0 = 0.into()), Fault::Unreduced);
    refused(&changed(&honest, |c| value(c).numerator.terms.reverse()), Rule::Claim, "out of order");
    let about = |text| changed(&honest, |c| c.problem = problem(text));
    refused_for(&about("affine variables x; parameters p q; p*x + q"), Fault::Degree);
    refused_for(&about("affine variables x; parameters p q; x^3 + p*x + q; x"), Fault::Shape);
    refused_for(&about("affine variables x | y; parameters p q; x^3 + p*y + q"), Fault::Shape);
    let many: Vec<String> = (0..29).map(|index| format!("x{index}")).collect();
    let cubic = problem(&format!("variables {}; parameters p q; x0^3", many.join(" ")));
    refused_for(&changed(&honest, |c| c.problem = cubic), Fault::Divisor);
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn it_is_the_product_of_the_squared_differences(roots in prop::collection::vec(-9..10i32, 2..8), lead in 1..5i32) {
        let factors: Vec<String> = roots.iter().map(|root| format!("(x - ({root}))")).collect();
        let mut found = certificate(&format!("affine variables x; -{lead}*{}", factors.join("*")));
        let mut wanted = Integer::from(lead).pow(2 * roots.len() as u32 - 2);
        for (index, a) in roots.iter().enumerate() {
            roots[..index].iter().for_each(|b| wanted *= (a - b) * (a - b));
        }
        let Equation { numerator, denominator } = value(&mut found);
        prop_assert_eq!(&denominator.0, &1);
        prop_assert_eq!(numerator.terms.first().map_or(Integer::new(), |term| term.coefficient.0.clone()), wanted);
    }
}
