//! The typed answers of `chowcert::ask`.

use chowcert::ask::{self, Answer, Coordinates, Expression, Rational, Syntax};
use chowcert::formats::Input;
use chowcert::formats::hurwitz::Kind;
use chowcert::{Error, Options};

fn input(text: &str) -> Input {
    chowcert::read_input("test", text.as_bytes(), Default::default()).unwrap().input
}

fn numbers(list: &[i32]) -> Vec<Rational> {
    list.iter().map(|&number| number.into()).collect()
}

#[test]
fn an_image_is_printed_evaluated_and_loaded() {
    let cusp = input("affine variables x y\neliminate t\nx = t^2\ny = t^3");
    let image = ask::eliminate(&cusp, &Options::default()).unwrap();
    let equation = &image.answer.polynomials[0];
    assert_eq!((image.answer.dimension, image.answer.degree), (1, 3));
    assert_eq!(equation.to_string(), "x^3 - y^2");
    assert_eq!(equation.text(Syntax::Latex), "x^{3} - y^{2}");
    assert_eq!(equation.evaluate(&numbers(&[4, 7])).unwrap(), 15);
    assert!(matches!(equation.evaluate(&numbers(&[4])), Err(Error::Usage(_))));
    assert!(chowcheck::check(&image.certificate).unwrap().theorem.contains("x^3 - y^2"));

    let mut bytes = image.certificate.to_bytes();
    assert!(matches!(ask::load(&bytes).unwrap().answer, Answer::Variety(found) if found.is_factored));
    bytes.pop();
    assert!(matches!(ask::load(&bytes), Err(Error::WrongClaim(_))));
}

#[test]
fn a_form_of_an_image_has_kinds_and_coordinates() {
    let nodal = input("affine variables x y\neliminate t\nx = t^2 - 1\ny = t^3 - t");
    let options = Options::default();
    let form = ask::hurwitz(&nodal, &options).unwrap().answer;
    let kinds: Vec<_> = form.factors.iter().map(|factor| factor.kind.unwrap()).collect();
    assert_eq!(kinds, [Kind::Tangent, Kind::Singular]);
    assert_eq!(form.polynomials(Coordinates::Dual, &options).unwrap()[1].to_string(), "q[1,2]");
    assert_eq!(form.evaluate(&[vec![numbers(&[0, 2, 3])]]).unwrap(), 0);
    assert!(matches!(form.evaluate(&[vec![numbers(&[0, 2])]]), Err(Error::Usage(_))));
    assert!(matches!(ask::resultant(&nodal, &options), Err(Error::Usage(_))));
}

#[test]
fn an_export_needs_one_ring() {
    let options = Options::default();
    let value = ask::resultant(&input("variables x y\nparameters a\nx/2 - y\nx - a*y"), &options).unwrap().answer;
    let form = ask::chow(&input("variables x y\nx"), &options).unwrap().answer.factors[0].polynomial.clone();
    let mut script = Vec::new();
    Expression::export(std::slice::from_ref(&value), Syntax::Macaulay2, "r", &mut script).unwrap();
    assert_eq!(String::from_utf8(script).unwrap(), "R = QQ[a];\nr = {\n(-a + 2)/2\n};\n");
    assert!(Expression::export(&[value, form], Syntax::Sage, "r", &mut Vec::new()).is_err());
}

#[test]
fn the_example_of_the_manual() -> Result<(), Box<dyn std::error::Error>> {
    let file = b"affine variables x y\neliminate t\nx = t^2\ny = t^3";
    let input = chowcert::read_input("cusp", file, Default::default())?.input;
    let image = ask::eliminate(&input, &chowcert::Options::default())?;

    let equation = &image.answer.polynomials[0];
    assert_eq!(equation.to_string(), "x^3 - y^2");
    assert_eq!(equation.text(Syntax::Latex), "x^{3} - y^{2}");
    assert_eq!(equation.evaluate(&[Rational::from(4), Rational::from(8)])?, 0);
    assert!(chowcheck::check(&image.certificate)?.theorem.contains("x^3 - y^2"));

    let (_, example) = include_str!("../../docs/libraries.md").split_once("```rust\n").unwrap();
    for line in example.lines().take_while(|line| *line != "```").filter(|line| !line.starts_with("use ")) {
        assert!(include_str!("ask.rs").contains(line), "the manual has {line}");
    }
    Ok(())
}
