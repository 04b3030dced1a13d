use super::{Field, Poly, Quotient, WordPrime};
use crate::limits::Meter;
use crate::{Limits, Rule};
use rug::Integer;

fn fields() -> [Field; 3] {
    [Field::new(101), Field::new((1u64 << 61) - 1), Field::new((Integer::from(1) << 255) - 19)]
}

fn residues(field: &Field, seed: usize, count: usize) -> Vec<Integer> {
    (0..count).map(|i| field.power(&(seed + 3 * i + 2).into(), 1000 + i)).collect()
}

fn value(field: &Field, f: &Poly, at: &Integer) -> Integer {
    f.iter().rev().fold(Integer::new(), |sum, c| field.reduce(sum * at + c))
}

fn with_roots(field: &Field, roots: &[Integer]) -> Poly {
    roots.iter().fold(vec![1.into()], |f, root| field.multiply(&f, &[field.reduce(-root), 1.into()]))
}

#[test]
fn products_in_a_quotient_agree_with_values_at_the_roots() {
    for (field, length) in fields().iter().flat_map(|field| [1, 2, 7, 8, 17, 40].map(|length| (field, length))) {
        let roots = residues(field, 1, length);
        let ring = Quotient::new(field, with_roots(field, &roots));
        let [f, g] = [2, 3].map(|seed| field.polynomial(residues(field, seed, length)));
        let (product, fifth) = (ring.multiply(&f, &g), ring.power(&f, &5.into()));
        assert!(product.len() <= length);
        for root in &roots {
            assert_eq!(value(field, &product, root), field.reduce(value(field, &f, root) * value(field, &g, root)));
            assert_eq!(value(field, &fifth, root), field.power(&value(field, &f, root), 5));
        }
        let norm = roots.iter().fold(Integer::from(1), |norm, root| field.reduce(norm * value(field, &f, root)));
        assert_eq!(field.resultant(ring.modulus(), &f), norm);
        assert_eq!(field.interpolate((0..length).map(|at| value(field, &f, &at.into())).collect()), f);
    }
}

#[test]
fn repeated_roots_count_once() {
    for field in &fields() {
        assert_eq!(field.distinct_roots(&with_roots(field, &[1, 1, 1, 5, 7, 7].map(Integer::from))), 3);
    }
}

#[test]
fn the_characteristic_polynomial_is_a_determinant() {
    for (field, size) in fields().iter().flat_map(|field| (0..7).map(move |size| (field, size))) {
        for gap in [2, 3, 100] {
            let mut matrix: Vec<Vec<Integer>> = (0..size).map(|row| residues(field, 50 * row, size)).collect();
            matrix.iter_mut().flatten().step_by(gap).for_each(|entry| *entry = Integer::new());
            let at = |t: usize| {
                let entry = |i: usize, j: usize| field.reduce(Integer::from(t * usize::from(i == j)) - &matrix[i][j]);
                field.determinant((0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect())
            };
            assert_eq!(field.interpolate((0..=size).map(at).collect()), field.characteristic_polynomial(matrix));
        }
    }
}

#[test]
fn word_primes_are_tested() {
    let meter = Meter::new(Limits::NONE);
    let accepted = |p: u64| WordPrime::new(p, Rule::Ceiling, &meter).is_ok();
    for n in 0..2000 {
        assert_eq!(accepted(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
    }
    // A strong pseudoprime to the first eight prime bases, and the primes on either side of 2^52.
    assert_eq!([341_550_071_728_321, (1 << 52) - 47, (1 << 52) + 21].map(accepted), [false, true, false]);
}

#[test]
fn long_sums_do_not_overflow() {
    let prime = WordPrime::new((1 << 52) - 47, Rule::Ceiling, &Meter::new(Limits::NONE)).unwrap();
    let (mut sum, minus_one) = ((1 << 127) - 1, prime.get() - 1);
    let expected = (prime.reduce(sum) + 1) % prime.get();
    prime.accumulate(&mut sum, minus_one, minus_one);
    assert_eq!(sum, u128::from(expected));
}
