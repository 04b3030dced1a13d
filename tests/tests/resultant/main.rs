//! Resultants: their values, their programs and matrices, and forged certificates.

mod fat;
mod forgeries;
mod matrices;
mod packed;
mod programs;
mod values;

use chowcert::Options;
use chowcert::export::polynomial_text;
use chowcert::resultant::internals::sum_value;
use chowcert::resultant::{Encoding, resultant};
use chowcert_formats::Statement;
use chowcert_formats::resultant::{Claim, monomials};
use chowcert_tests::problem;
use rug::Rational;

/// The certified claim about a problem whose lines are separated by semicolons.
fn claim(text: &str, encoding: Encoding) -> Claim {
    let certificate = resultant(&problem(text), encoding, &Options::default()).unwrap();
    let Statement::Resultant(claim, _) = certificate.statement else { panic!("not a resultant") };
    *claim
}

fn value_at(text: &str, point: &[Rational]) -> Rational {
    let expansion = claim(text, Encoding::Expanded).expansion.unwrap();
    sum_value(&expansion.numerator, point).unwrap() / &expansion.denominator.0
}

fn value(text: &str) -> Rational {
    value_at(text, &[])
}

/// The expansion, which must have integer coefficients.
fn expansion(text: &str) -> String {
    let expansion = claim(text, Encoding::Expanded).expansion.unwrap();
    assert_eq!(expansion.denominator.0, 1);
    polynomial_text(&expansion.numerator, &problem(text).parameters)
}

/// The declaration of variables x0_0, x0_1, ... | x1_0, ...
fn variables(sizes: &[usize]) -> String {
    let block = |(j, &size): (usize, &usize)| (0..size).map(|t| format!("x{j}_{t}")).collect::<Vec<_>>().join(" ");
    format!("variables {}", sizes.iter().enumerate().map(block).collect::<Vec<_>>().join(" | "))
}

/// A term in those variables.
fn term(sizes: &[usize], coefficient: impl std::fmt::Display, exponents: &[u32]) -> String {
    let names = sizes.iter().enumerate().flat_map(|(j, &size)| (0..size).map(move |t| format!("x{j}_{t}")));
    names.zip(exponents).fold(format!("({coefficient})"), |term, (name, power)| format!("{term}*{name}^{power}"))
}

/// Dense equations whose coefficients are numbered through.
fn dense(sizes: &[usize], multidegrees: &[&[u32]], mut coefficient: impl FnMut(usize) -> String) -> String {
    let mut numbers = 0..;
    let mut equation = |multidegree: &&[u32]| {
        let terms = monomials(sizes, multidegree).into_iter().zip(&mut numbers);
        terms.map(|(monomial, k)| term(sizes, coefficient(k), &monomial)).collect::<Vec<_>>().join(" + ")
    };
    multidegrees.iter().map(&mut equation).collect::<Vec<_>>().join("; ")
}

/// The problem with a parameter for every coefficient.
fn generic(sizes: &[usize], multidegrees: &[&[u32]]) -> String {
    let mut names = Vec::new();
    let equations = dense(sizes, multidegrees, |k| {
        names.push(format!("c{k}"));
        format!("c{k}")
    });
    format!("{}; parameters {}; {equations}", variables(sizes), names.join(" "))
}

fn numeric(sizes: &[usize], multidegrees: &[&[u32]], point: &[Rational]) -> String {
    format!("{}; {}", variables(sizes), dense(sizes, multidegrees, |k| point[k].to_string()))
}

/// Fractions that are not 0.
fn random_point(count: usize, seed: u64) -> Vec<Rational> {
    let mut rng = chowcert::internals::Rng::new(seed);
    (0..count).map(|_| Rational::from((2 * rng.signed(20) + 1, 1 + rng.below(2)))).collect()
}

/// Example 4 of Emiris, Mantzaflaris and Tsigaridas's paper on multilinear systems.
const EXAMPLE_4: &str = "affine variables x1 | y1 y2; parameters a0 a1 a2 a3 a4 a5; \
    a0 + a1*y2 + a2*y1 + a3*x1 + a4*x1*y2 + a5*x1*y1; 1 + y2 + y1 + x1 + 2*x1*y2 + 2*x1*y1; \
    1 + y2 + 2*y1 + 2*x1 + x1*y2 + x1*y1; 2 + y2 + 2*y1 + x1 + 2*x1*y2 + 2*x1*y1";

/// The first two equations share the curve v = 0, which the third misses.
const CONTRACTED_CURVE: &str = "variables x y | u v; parameters a b; x*v; 3*y*v; a*u + b*v";
