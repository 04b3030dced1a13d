//! Polynomials in several variables with integer coefficients.

use crate::budget;
pub use chowcert_formats::cone::derivative;
use chowcert_formats::{Int, Polynomial, Term};
use rug::Integer;
use rustc_hash::FxHashMap;

/// The product of some distinct variables, out of `variables`.
pub fn monomial(variables: usize, factors: &[usize]) -> Polynomial {
    with_exponents((0..variables).map(|variable| u32::from(factors.contains(&variable))).collect())
}

/// The monomial with these exponents.
pub fn with_exponents(exponents: Vec<u32>) -> Polynomial {
    Polynomial { terms: vec![Term { coefficient: Int::new(1), exponents }] }
}

/// The degree in one variable, and 0 for zero.
pub fn degree_in(f: &Polynomial, variable: usize) -> u32 {
    f.terms.iter().map(|term| term.exponents[variable]).max().unwrap_or(0)
}

/// The sum of the terms of `f`, each with its exponents replaced.
pub fn renamed(f: &Polynomial, exponents: impl Fn(&[u32]) -> Vec<u32>) -> Polynomial {
    let term = |term: &Term| Term { coefficient: term.coefficient.clone(), exponents: exponents(&term.exponents) };
    Polynomial::new(f.terms.iter().map(term).collect())
}

/// Sets the variables at the positions that are not kept to 1.
pub fn dehomogenised(f: &Polynomial, is_kept: impl Fn(usize) -> bool) -> Polynomial {
    renamed(f, |exponents| (0..exponents.len()).filter(|&v| is_kept(v)).map(|v| exponents[v]).collect())
}

/// The same polynomial in a ring that has `variables` in all, of which its own come first.
pub fn widened(f: &Polynomial, variables: usize) -> Polynomial {
    renamed(f, |exponents| (0..variables).map(|v| exponents.get(v).copied().unwrap_or(0)).collect())
}

/// The multiple with coprime coefficients, of which the first is positive.
pub fn primitive(mut f: Polynomial) -> Polynomial {
    let mut content = f.terms.iter().fold(Integer::new(), |content, term| content.gcd(&term.coefficient));
    if f.terms.first().is_some_and(|term| term.coefficient.is_negative()) {
        content = -content;
    }
    f.terms.iter_mut().for_each(|term| term.coefficient.0.div_exact_mut(&content));
    f
}

/// A linear combination.
pub fn combination<'a>(terms: impl IntoIterator<Item = (Integer, &'a Polynomial)>) -> Polynomial {
    let mut sum = Vec::new();
    for (scalar, f) in terms {
        let scaled = |term: &Term| Term {
            coefficient: Int::new(&scalar * &term.coefficient.0),
            exponents: term.exponents.clone(),
        };
        sum.extend(f.terms.iter().map(scaled));
    }
    Polynomial::new(sum)
}

/// The sum of the products of some pairs.
pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Polynomial, &'a Polynomial)>) -> Polynomial {
    let mut sums: FxHashMap<Vec<u32>, Integer> = FxHashMap::default();
    for (f, g) in pairs {
        for left in &f.terms {
            budget::checkpoint();
            for right in &g.terms {
                let exponents = left.exponents.iter().zip(&right.exponents).map(|(a, b)| a + b).collect();
                *sums.entry(exponents).or_default() += &left.coefficient.0 * &right.coefficient.0;
            }
        }
    }
    Polynomial::new(sums.into_iter().map(|(exponents, sum)| Term { coefficient: Int(sum), exponents }).collect())
}

pub fn product(f: &Polynomial, g: &Polynomial) -> Polynomial {
    dot([(f, g)])
}

/// The powers of `f` from the zeroth to the `highest`.
pub fn powers(f: &Polynomial, variables: usize, highest: u32) -> Vec<Polynomial> {
    let mut powers = vec![monomial(variables, &[])];
    for last in 0..highest as usize {
        powers.push(product(&powers[last], f));
    }
    powers
}

/// The coefficient of each power of one variable, from the zeroth up.
pub fn coefficients_in(f: &Polynomial, variable: usize) -> Vec<Polynomial> {
    let mut coefficients = vec![Polynomial::default(); degree_in(f, variable) as usize + 1];
    for term in &f.terms {
        let mut rest = term.clone();
        rest.exponents[variable] = 0;
        coefficients[term.exponents[variable] as usize].terms.push(rest);
    }
    coefficients
}

/// `f` with `numerator / denominator` in the place of a variable, times the denominator to the degree in that variable.
pub fn substituted(f: &Polynomial, variable: usize, numerator: &Polynomial, denominator: &Integer) -> Polynomial {
    let mut sum = Polynomial::default();
    let mut scale = Integer::from(1);
    for coefficient in coefficients_in(f, variable).iter().rev() {
        sum = combination([(Integer::from(1), &product(&sum, numerator)), (scale.clone(), coefficient)]);
        scale *= denominator;
    }
    sum
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// Polynomials in x, y, z and w, separated by semicolons.
    pub fn read(text: &str) -> Vec<Polynomial> {
        let file = format!("affine variables x y z w\n{}", text.replace(';', "\n"));
        let problem = crate::read_problem("test", file.as_bytes()).unwrap();
        problem.equations.into_iter().map(|equation| equation.numerator).collect()
    }

    #[test]
    fn products_derivatives_and_substitutions() {
        let [f, g] = &read("x^2*y - 3*x + z; y - w")[..] else { unreachable!() };
        assert_eq!([product(f, g)], read("(x^2*y - 3*x + z)*(y - w)")[..]);
        assert_eq!(powers(g, 4, 2), read("1; y - w; (y - w)^2"));
        assert_eq!([derivative(f, 0), derivative(f, 3)], read("2*x*y - 3; 0")[..]);
        assert_eq!([substituted(f, 0, g, &2.into())], read("(y - w)^2*y - 6*(y - w) + 4*z")[..]);
        assert_eq!(&primitive(combination([((-6).into(), g)])), g);
    }
}
