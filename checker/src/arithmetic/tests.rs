use super::{Choice, Divisors, Element, Field, Poly, Quotient, Ring, WordPrime};
use crate::limits::Meter;
use crate::{Limits, Rejection, Rule};
use chowcert_formats::{Int, Polynomial, Term};
use rug::Integer;

/// Primes of one digit, of whole digits, of unrolled lengths and of a longer one.
fn fields() -> Vec<Field> {
    let below = |bits: u32| (Integer::from(1) << bits).prev_prime();
    [7, 52, 56, 61, 168, 255, 521].map(|bits| Field::new(below(bits), &Meter::new(Limits::NONE))).into()
}

fn residues(field: &Field, seed: usize, count: usize) -> Vec<Integer> {
    (0..count).map(|i| field.power(&(seed + 3 * i + 2).into(), 1000 + i).unwrap()).collect()
}

fn with_roots(field: &Field, roots: &[Integer]) -> Poly {
    let times = |f: Poly, root: &Integer| field.multiply(&f, &[field.reduce(-root)?, 1.into()]);
    roots.iter().try_fold(vec![1.into()], times).unwrap()
}

#[test]
fn products_in_a_quotient_agree_with_values_at_the_roots() -> Result<(), Rejection> {
    for (field, length) in fields().iter().flat_map(|field| [1, 2, 7, 8, 17, 40].map(|length| (field, length))) {
        let roots = residues(field, 1, length);
        let ring = Quotient::new(field, with_roots(field, &roots))?;
        let f = field.polynomial(residues(field, 2, length))?;
        let g = field.polynomial(residues(field, 3, length))?;
        let product = ring.multiply(&f, &g)?;
        let fifth = ring.power(&f, &5.into())?;
        assert!(product.len() <= length);
        let mut norm = Integer::from(1);
        for root in &roots {
            let value = field.value(&f, root)?;
            assert_eq!(field.value(&product, root)?, field.product(&value, &field.value(&g, root)?)?);
            assert_eq!(field.value(&fifth, root)?, field.power(&value, 5)?);
            norm = field.product(&norm, &value)?;
        }
        assert_eq!(ring.norm(&f)?, norm);
        for f in [f.clone(), field.polynomial(f.iter().take(2).cloned())?, field.multiply(&f, &g)?, Poly::new()] {
            let values: Vec<Integer> = roots.iter().map(|root| field.value(&f, root)).collect::<Result<_, _>>()?;
            assert_eq!(ring.norm(&f)?, field.reduce(values.iter().product::<Integer>())?);
            assert_eq!(ring.characteristic_polynomial(&ring.reduce(f)?)?, with_roots(field, &values));
        }
        assert_eq!(field.interpolate((0..length).map(|at| field.value(&f, &at.into()).unwrap()).collect())?, f);
    }
    Ok(())
}

#[test]
fn repeated_roots_count_once() {
    for field in &fields() {
        assert_eq!(field.distinct_roots(&with_roots(field, &[1, 1, 1, 5, 7, 7].map(Integer::from))), Ok(3));
    }
}

#[test]
fn the_characteristic_polynomial_is_a_determinant() {
    for (field, size) in fields().iter().flat_map(|field| (0..7).map(move |size| (field, size))) {
        for gap in [2, 3, 100] {
            let mut matrix: Vec<Vec<Integer>> = (0..size).map(|row| residues(field, 50 * row, size)).collect();
            matrix.iter_mut().flatten().step_by(gap).for_each(|entry| *entry = Integer::new());
            let at = |t: usize| {
                let entry = |i: usize, j: usize| field.residue(Integer::from(t * usize::from(i == j)) - &matrix[i][j]);
                field.determinant((0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()).unwrap()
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
fn sums_of_every_length_are_reduced() {
    for p in [2, 3, 257, 65_537, (1 << 31) - 1, (1 << 51) + 21, (1 << 52) - 47] {
        let prime = WordPrime::new(p, Rule::Ceiling, &Meter::new(Limits::NONE)).unwrap();
        let p = u128::from(p);
        for (shift, step) in (0..128).flat_map(|shift| (0..50).map(move |step| (shift, step))) {
            let sum = (u128::MAX - step * (u128::MAX / 101)) >> shift;
            for sum in [sum, sum - sum % p, (sum - sum % p).saturating_sub(1)] {
                assert_eq!(u128::from(prime.reduce(sum)), sum % p);
            }
        }
    }
}

#[test]
fn long_sums_of_words_do_not_overflow() {
    let prime = WordPrime::new((1 << 52) - 47, Rule::Ceiling, &Meter::new(Limits::NONE)).unwrap();
    let minus_one = prime.get() - 1;
    let mut sum = (1 << 127) - 1;
    let expected = (prime.reduce(sum) + 1) % prime.get();
    prime.accumulate(&mut sum, minus_one, minus_one);
    assert_eq!(sum, u128::from(expected));
}

fn term(coefficient: impl Into<Integer>, exponents: [u32; 2]) -> Term {
    Term { coefficient: Int(coefficient.into()), exponents: exponents.into() }
}

fn element<const N: usize>(ring: &mut Ring, terms: [(i32, [u32; 2]); N]) -> Element {
    ring.element(&Polynomial { terms: terms.map(|(c, exponents)| term(c, exponents)).into() }).unwrap()
}

#[test]
fn long_sums_of_digits_do_not_overflow() -> Result<(), Rejection> {
    for field in &fields() {
        let ring = &mut Ring::new(field, 2);
        let minus_x = element(ring, [(-1, [1, 0])]);
        for _ in 0..70_000 {
            ring.add(Integer::NEG_ONE, &minus_x)?;
        }
        let sum = ring.take()?;
        assert_eq!(ring.terms(&sum)?, [term(field.reduce(70_000)?, [1, 0])]);
    }
    Ok(())
}

/// The remainder by x - a and y - b is the value at (a, b).
#[test]
fn a_remainder_by_a_point_is_the_value_there() -> Result<(), Rejection> {
    for field in &fields() {
        let ring = &mut Ring::new(field, 2);
        let [a, b, c] = <[Integer; 3]>::try_from(residues(field, 5, 3)).unwrap();
        let mut divisors = Divisors::default();
        for (exponents, value) in [([1, 0], &a), ([0, 1], &b)] {
            let terms = vec![term(-(c.clone() * value), [0, 0]), term(&c, exponents)];
            let multiple = ring.element(&Polynomial { terms })?;
            divisors.push(ring.monic(multiple)?);
        }
        let f = element(ring, [(3, [40, 2]), (-5, [0, 7])]);
        ring.add_product(&f, &f)?;
        let remainder = ring.divide(&mut divisors)?;
        let value = field.power(&a, 40)? * field.power(&b, 2)? * 3 - field.power(&b, 7)? * 5;
        assert_eq!(ring.terms(&remainder)?, [term(field.power(&value, 2)?, [0, 0])]);
    }
    Ok(())
}

#[test]
fn the_choice_of_divisor_decides_the_remainder() -> Result<(), Rejection> {
    let ring = &mut Ring::new(&fields()[0], 2);
    let square = element(ring, [(1, [2, 0])]);
    for (choice, expected) in [(Choice::First, 4), (Choice::Last, 9)] {
        let mut divisors = Divisors::new(choice);
        divisors.push(element(ring, [(1, [1, 0]), (-2, [0, 0])]));
        ring.remainder(&square, &mut divisors)?;
        divisors.push(element(ring, [(1, [1, 0]), (-3, [0, 0])]));
        let remainder = ring.remainder(&square, &mut divisors)?;
        assert_eq!(ring.terms(&remainder)?, [term(expected, [0, 0])]);
    }
    let mut pivots = Divisors::default();
    pivots.push_pivot(element(ring, [(1, [1, 0]), (-2, [0, 0])]));
    let f = element(ring, [(1, [2, 0]), (1, [1, 0])]);
    let remainder = ring.remainder(&f, &mut pivots)?;
    assert_eq!(ring.terms(&remainder)?, [term(1, [2, 0]), term(2, [0, 0])]);
    Ok(())
}

#[test]
fn no_degree_reaches_2_to_the_31() {
    let ring = &mut Ring::new(&fields()[0], 2);
    let half = element(ring, [(1, [1 << 30, 0])]);
    assert_eq!(ring.add_product(&half, &half).unwrap_err().rule, Rule::Limit);
}

#[test]
fn every_operation_pays_for_long_operands() {
    let meter = || Meter::new(Limits { work: 100_000, ..Limits::NONE });
    let field = || Field::new((1u64 << 61) - 1, &meter());
    let tall = Integer::from(1) << 10_000_000;
    let long = vec![Integer::from(1); 5000];
    let square = vec![long[..100].to_vec(); 100];
    let outcomes = [
        field().reduce(&tall).map(drop),
        field().shorten(&tall).map(drop),
        field().inverse(&tall).map(drop),
        field().power(&tall, 2).map(drop),
        field().dot(std::slice::from_ref(&tall), &long).map(drop),
        field().polynomial([tall.clone()]).map(drop),
        field().combine([(&tall, &vec![1.into()])]).map(drop),
        field().value(&long, &2.into()).map(drop),
        field().multiply(&long, &long).map(drop),
        field().divide(long.clone(), &long[..100]).map(drop),
        field().interpolate(long[..100].to_vec()).map(drop),
        field().determinant(square.clone()).map(drop),
        field().characteristic_polynomial(square).map(drop),
        Ring::new(&field(), 1).add_term(&tall, &[0]),
        WordPrime::new(101, Rule::Ceiling, &meter()).unwrap().residue(&tall, &meter()).map(drop),
    ];
    for (index, outcome) in outcomes.into_iter().enumerate() {
        assert_eq!(outcome.map_err(|rejection| rejection.rule), Err(Rule::Limit), "operation {index}");
    }
}

#[test]
fn a_long_product_asks_for_its_memory() {
    let field = Field::new(Integer::from(3) << 10_000, &Meter::new(Limits { memory: 1 << 20, ..Limits::NONE }));
    let zeros = vec![Integer::new(); 1000];
    assert_eq!(field.multiply(&zeros, &zeros).unwrap_err().rule, Rule::Limit);
}
