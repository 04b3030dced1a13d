//! Laws of Chow forms, on random curves and surfaces with small and often vanishing coefficients.

use crate::{chow, printed};
use chowcert_formats::chow::Claim;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rug::Integer;
use rug::ops::Pow;
use std::collections::BTreeMap;

type Matrix = Vec<Vec<i64>>;

/// A form of degree 1 or 2 with a pure power of variable `lead`, and without the earlier variables' pure powers.
fn form(n: usize, lead: usize) -> impl Strategy<Value = String> {
    (1..=2usize, vec((lead + 1..=n, 0..=n, -3..=3i64), 0..6)).prop_map(move |(degree, terms)| {
        let term = |&(i, j, c): &(usize, usize, i64)| {
            if degree == 1 { format!(" + ({c})*x{i}") } else { format!(" + ({c})*x{i}*x{}", j.max(lead)) }
        };
        format!("x{lead}^{degree}{}", terms.iter().map(term).collect::<String>())
    })
}

/// A complete intersection of codimension 2: the leading monomials of its equations are coprime.
fn variety(n: usize) -> impl Strategy<Value = Vec<String>> {
    (form(n, 0), form(n, 1)).prop_map(|(f, g)| vec![f, g])
}

fn determinant(rows: &[Vec<i64>], columns: &[usize]) -> Integer {
    let Some((first, others)) = rows.split_first() else { return 1.into() };
    let term = |i: usize| {
        determinant(others, &[&columns[..i], &columns[i + 1..]].concat()) * first[columns[i]] * (-1i64).pow(i as u32)
    };
    (0..columns.len()).map(term).sum()
}

/// The cycle's form at a matrix.
fn value(claim: &Claim, rows: &Matrix) -> Integer {
    let factor = |factor: &chowcert_formats::chow::Factor| {
        let minors: Vec<Integer> =
            factor.form.brackets.iter().map(|bracket| determinant(rows, &bracket.columns)).collect();
        let term = |term: &chowcert_formats::FormTerm| -> Integer {
            term.powers.iter().map(|&(b, e)| minors[b as usize].clone().pow(e)).product::<Integer>()
                * &*term.coefficient
        };
        factor.form.terms.iter().map(term).sum::<Integer>().pow(factor.multiplicity)
    };
    claim.factors.iter().map(factor).product()
}

fn substituted(equation: &str, change: &Matrix) -> String {
    let image =
        |row: &Vec<i64>| row.iter().enumerate().map(|(j, c)| format!("({c})*y{j}")).collect::<Vec<_>>().join(" + ");
    let in_y = change
        .iter()
        .enumerate()
        .fold(equation.to_string(), |f, (i, row)| f.replace(&format!("x{i}"), &format!("({})", image(row))));
    in_y.replace('y', "x")
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_form_of_a_union_is_the_product((n, first, second) in (2..=4usize).prop_flat_map(|n| (Just(n), variety(n), variety(n)))) {
        let mut expected: BTreeMap<String, u32> = printed(&chow(n, &first)).into_iter().collect();
        let others = printed(&chow(n, &second));
        prop_assume!(others.iter().all(|(form, _)| !expected.contains_key(form)));
        expected.extend(others);
        let union: Vec<String> = first.iter().flat_map(|f| second.iter().map(move |g| format!("({f})*({g})"))).collect();
        prop_assert_eq!(printed(&chow(n, &union)), expected.into_iter().collect::<Vec<_>>());
    }

    #[test]
    fn a_change_of_coordinates_acts_on_the_rows(
        (n, equations, change, points) in (2..=4usize).prop_flat_map(|n| {
            (Just(n), variety(n), vec(vec(-2..=2i64, n + 1), n + 1), vec(vec(vec(-99..=99i64, n + 1), n - 1), 2))
        })
    ) {
        prop_assume!(determinant(&change, &(0..=n).collect::<Vec<_>>()) != 0);
        let before = chow(n, &equations);
        let after = chow(n, &equations.iter().map(|f| substituted(f, &change)).collect::<Vec<_>>());
        let times_change = |row: &Vec<i64>| (0..=n).map(|j| (0..=n).map(|i| row[i] * change[i][j]).sum()).collect();
        let moved: Vec<Matrix> = points.iter().map(|rows| rows.iter().map(times_change).collect()).collect();
        prop_assume!(value(&before, &points[0]) != 0);
        prop_assert!(value(&after, &moved[0]) != 0);
        prop_assert_eq!(value(&before, &points[0]) * value(&after, &moved[1]), value(&before, &points[1]) * value(&after, &moved[0]));
    }

    #[test]
    fn other_generators_give_the_same_form((n, equations, c) in (2..=4usize).prop_flat_map(|n| (Just(n), variety(n), -5..=5i64))) {
        let degree = |f: &String| if f.as_bytes()[3] == b'1' { 1 } else { 2 };
        let (low, high) = (equations.iter().min_by_key(|f| degree(f)).unwrap(), equations.iter().max_by_key(|f| degree(f)).unwrap());
        let mixed = format!("3*({high}) + ({c})*({low})*(x0 - x{n})^{}", degree(high) - degree(low));
        // Multiples of one generator by every variable do not generate the same ideal, but they have the same saturation.
        let mut others: Vec<String> = (0..=n).map(|i| format!("x{i}*({mixed})")).collect();
        others.extend(["0".into(), format!("({low})/7"), format!("x1*({high})")]);
        let expected = printed(&chow(n, &equations));
        prop_assert_eq!(&printed(&chow(n, &[mixed, low.clone()])), &expected);
        prop_assert_eq!(&printed(&chow(n, &others)), &expected);
    }
}
