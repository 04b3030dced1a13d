use crate::*;
use chowcert::Error;
use chowcert::resultant::internals::bracket_value;
use chowcert::resultant::{Matrix, matrices};
use chowcert_formats::{Bracket, Equation};

fn determinant(matrix: &Matrix, point: &[Rational]) -> Rational {
    let entry = |entry: &Equation| sum_value(&entry.numerator, point).unwrap() / &entry.denominator.0;
    let rows: Vec<Vec<Rational>> = matrix.rows.iter().map(|row| row.iter().map(entry).collect()).collect();
    assert!(rows.iter().all(|row| row.len() == rows.len()));
    bracket_value(&Bracket { block: 0, columns: (0..rows.len()).collect() }, &rows)
}

fn orders(blocks: usize) -> Vec<Vec<usize>> {
    let insert = |order: Vec<usize>| (0..blocks).map(move |at| [&order[..at], &[blocks - 1], &order[at..]].concat());
    if blocks == 0 { vec![Vec::new()] } else { orders(blocks - 1).into_iter().flat_map(insert).collect() }
}

#[test]
fn example_4_of_the_multilinear_paper() {
    let point = random_point(6, 4);
    let expected = value_at(EXAMPLE_4, &point).abs();
    assert_ne!(expected, 0);
    for order in orders(2) {
        let found = matrices(&problem(EXAMPLE_4), &order, &Options::default()).unwrap();
        assert_eq!(
            found.iter().map(|matrix| (matrix.duals, matrix.rows.len())).collect::<Vec<_>>(),
            [(0, 12), (1, 12)]
        );
        found.iter().for_each(|matrix| assert_eq!(determinant(matrix, &point).abs(), expected));
    }
}

#[test]
fn every_matrix_has_the_resultant_as_its_determinant() {
    for (seed, sizes) in (0..).zip([&[4][..], &[2, 2], &[2, 4], &[3, 3], &[2, 2, 2], &[2, 3, 2], &[2, 1, 2, 2]]) {
        let ones = vec![1; sizes.len()];
        let multidegrees = vec![&ones[..]; sizes.iter().sum::<usize>() - sizes.len() + 1];
        let text = numeric(sizes, &multidegrees, &random_point(100, seed));
        let expected = value(&text).abs();
        assert_ne!(expected, 0);
        for order in orders(sizes.len()).into_iter().step_by(if sizes.len() == 4 { 5 } else { 1 }) {
            let found = matrices(&problem(&text), &order, &Options::default()).unwrap();
            assert_eq!(found.len(), sizes.len() / 2 + 1);
            found.iter().for_each(|matrix| assert_eq!(determinant(matrix, &[]).abs(), expected, "{sizes:?} {order:?}"));
        }
    }
}

#[test]
fn other_degrees_and_false_orders_are_refused() {
    let refusal = |text: &str, order: &[usize]| matrices(&problem(text), order, &Options::default()).err();
    assert!(matches!(refusal("variables x y; x^2; y", &[0]), Some(Error::DoesNotExist(_))));
    assert!(matches!(refusal(EXAMPLE_4, &[1, 1]), Some(Error::Usage(_))));
}
