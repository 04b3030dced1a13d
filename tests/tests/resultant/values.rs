use crate::*;
use chowcert::Error;
use chowcert::internals::Rng;
use chowcert::resultant::internals::bracket_value;
use chowcert_formats::Bracket;
use rug::ops::Pow;

#[test]
fn pure_powers_have_resultant_one() {
    for text in [
        "variables x; x^3",
        "variables x y; x^2; y^3",
        "variables x y z; x^3; y; z^5",
        "variables x y z w; x^2; y^2; z^3; w",
    ] {
        assert_eq!(value(text), 1, "{text}");
    }
    assert_eq!(value("variables x y z; y^3; x; z^5"), -1);
}

#[test]
fn a_vanishing_macaulay_denominator_is_no_obstacle() {
    assert_eq!(value("variables x y z; y^2 + x*z; z^2 + 2*x*y; x^2 + 3*y*z"), 343);
}

#[test]
fn common_roots_give_zero() {
    for text in [
        "variables x y z; x*z + y^2; y*z - x^2; x*y + x*z",
        "variables x y z; x*y; x*z; x^3 + y^3 + z^3",
        "variables x y z; x; 0; z",
        "variables x y | u v; x*u; x*v; x*u + x*v",
        "variables x y | u v; x*v; y*v; v",
        "variables x y; parameters a b; (x - a*y)*(x + y); (x - a*y)*b",
    ] {
        assert_eq!(expansion(text), "0", "{text}");
    }
}

#[test]
fn degenerate_multidegrees_give_powers_or_one() {
    let square = "variables x y | u v; parameters a b; a*x + y; x + b*y; x*u^2 + 5*y*v^2";
    assert_eq!(expansion(square), "a^2*b^2 - 2*a*b + 1");
    assert_eq!(value("variables x y | u v; x; x; x"), 1);
    assert_eq!(value("variables x y z; x^2 + y*z; 7; z^3 - y^3"), 7_u32.pow(6));
    assert_eq!(value("variables x y; 2; 3"), 1);
    assert_eq!(expansion(CONTRACTED_CURVE).trim_start_matches('-'), "3*a^2");
}

#[test]
fn equations_are_not_rescaled() {
    assert_eq!(value("variables x y; 2*x^2 + 2*y^2; 6*x - 12*y"), 2 * 36 * 5);
    assert_eq!(value("variables x y; x^2/3 + y^2/3; x/2 - y"), Rational::from((5, 12)));
    let huge = Rational::from(10).pow(300_u32);
    assert_eq!(value(&format!("variables x y; x - {huge}*y; x^2 + y^2")), huge.square() + 1);
}

#[test]
fn parameters_may_occur_in_any_way() {
    assert_eq!(expansion("variables x y; parameters a unused b; x - a^3*b*y; x^2 + (a + 1)*y^2"), "a^6*b^2 + a + 1");
    assert_eq!(expansion("variables x y; parameters a; x + a*y; y"), "1");
    assert_eq!(expansion("affine variables x; parameters p q; x^3 + p*x + q; 3*x^2 + p"), "4*p^3 + 27*q^2");
}

#[test]
fn generic_resultants_have_the_known_numbers_of_terms() {
    let terms = |text: String| claim(&text, Encoding::Expanded).expansion.unwrap().numerator.terms.len();
    assert_eq!(terms(generic(&[2], &[&[4], &[4]])), 219);
    assert_eq!(terms(generic(&[5], &[&[1][..]; 5])), 120);
    assert_eq!(terms(generic(&[2, 2], &[&[1, 1][..]; 3])), 66);
}

/// The paper prints this quadratic in z, and three factors that belong to the roots of its Example 1.
#[test]
fn example_5_of_the_multilinear_paper() {
    let line = "(-z) + y2 + y1 - x1 - x1*y2 + x1*y1";
    let text =
        EXAMPLE_4.replace("a0 + a1*y2 + a2*y1 + a3*x1 + a4*x1*y2 + a5*x1*y1", line).replace("a0 a1 a2 a3 a4 a5", "z");
    assert!(
        ["18*z^2 - 72*z - 222", "-18*z^2 + 72*z + 222"].contains(&expansion(&text).as_str()),
        "{}",
        expansion(&text)
    );

    let a = random_point(6, 5);
    let of = |weights: [i32; 6]| weights.iter().zip(&a).map(|(&w, a)| Rational::from(w * a)).sum::<Rational>();
    // At the roots x1 = r/3, y1 = -1, y2 = 2 - r with r^2 = 3, the first equation is rational + r irrational / 3.
    let (rational, irrational) = (of([1, 2, -1, 0, -1, 0]), of([0, -3, 0, 1, 2, -1]));
    let product: Rational = (rational.square() - irrational.square() / 3) * of([0, 0, 0, 0, 9, -9]);
    assert_eq!(value_at(EXAMPLE_4, &a).abs(), product.abs());
}

/// A block and the coefficients of a linear form on it.
type Factor = (usize, Vec<Rational>);

/// The product of the last equation's values at the roots of products of linear forms, where each block's last
/// coordinate is 1.
fn norm(
    sizes: &[usize],
    products: &[Vec<Factor>],
    chosen: &mut Vec<Vec<Vec<Rational>>>,
    last: &dyn Fn(&[Rational]) -> Rational,
) -> Rational {
    let Some((factors, rest)) = products.split_first() else {
        let kernel = |(rows, &size): (&Vec<Vec<Rational>>, &usize)| {
            let minor =
                |t: usize| bracket_value(&Bracket { block: 0, columns: (0..size).filter(|&u| u != t).collect() }, rows);
            (0..size).map(|t| minor(t) / minor(size - 1) * if (size - t) % 2 == 1 { 1 } else { -1 }).collect::<Vec<_>>()
        };
        return last(&chosen.iter().zip(sizes).flat_map(kernel).collect::<Vec<_>>());
    };
    let mut product = Rational::from(1);
    for (block, form) in factors {
        if chosen[*block].len() + 1 < sizes[*block] {
            chosen[*block].push(form.clone());
            product *= norm(sizes, rest, chosen, last);
            chosen[*block].pop();
        }
    }
    product
}

#[test]
fn the_poisson_formula_holds_with_its_sign() {
    let mut rng = Rng::new(11);
    for sizes in [&[2][..], &[3], &[4], &[2, 2], &[2, 3], &[3, 2], &[2, 2, 2]].repeat(3) {
        let dimension = sizes.iter().sum::<usize>() - sizes.len();
        let mut multidegree = || sizes.iter().map(|_| [0, 1, 1, 2, 1][rng.below(5) as usize]).collect::<Vec<u32>>();
        let multidegrees: Vec<Vec<u32>> = (0..=dimension).map(|_| multidegree()).collect();
        let mut numbers =
            |count: usize| (0..count).map(|_| Rational::from(2 * rng.signed(500) + 1)).collect::<Vec<_>>();
        let mut factors = |degree: &Vec<u32>| {
            let blocks = (0..sizes.len()).flat_map(|j| std::iter::repeat_n(j, degree[j] as usize));
            blocks.map(|j| (j, numbers(sizes[j]))).collect::<Vec<Factor>>()
        };
        let products: Vec<Vec<Factor>> = multidegrees[..dimension].iter().map(&mut factors).collect();
        let on = |sizes: &[usize]| {
            let linear = |(j, form): &Factor| {
                (0..sizes[*j]).map(|t| format!("({})*x{j}_{t}", form[t])).collect::<Vec<_>>().join(" + ")
            };
            let product = |factors: &Vec<Factor>| {
                factors.iter().fold("1".to_string(), |text, f| format!("{text}*({})", linear(f)))
            };
            products.iter().fold(variables(sizes), |text, factors| format!("{text}; {}", product(factors)))
        };
        let last = monomials(sizes, &multidegrees[dimension]);
        let coefficients = numbers(last.len());
        let at = |root: &[Rational]| {
            let monomial = |m: &Vec<u32>| root.iter().zip(m).map(|(x, &e)| x.clone().pow(e)).product::<Rational>();
            last.iter().zip(&coefficients).map(|(m, c)| monomial(m) * c).sum::<Rational>()
        };
        let mut expected = norm(sizes, &products, &mut vec![Vec::new(); sizes.len()], &at);
        for (block, &degree) in multidegrees[dimension].iter().enumerate() {
            let facet: Vec<usize> = (0..sizes.len()).map(|j| sizes[j] - usize::from(j == block)).collect();
            expected *= value(&on(&facet)).pow(degree);
        }
        let text =
            format!("{}; {}", on(sizes), dense(sizes, &[&multidegrees[dimension]], |k| coefficients[k].to_string()));
        assert_eq!(value(&text), expected, "{text}");
    }
}

#[test]
fn refusals_name_their_cause() {
    let refusal = |text: &str, encoding| resultant(&problem(text), encoding, &Options::default()).unwrap_err();
    let wrong_count = refusal("variables x y | u v w; x*u; y*v", Encoding::Expanded);
    assert!(matches!(wrong_count, Error::Usage(text) if text.contains("needs 4 equations")));
    let cubics = generic(&[3], &[&[3][..]; 3]);
    assert!(matches!(refusal(&cubics, Encoding::Expanded), Error::Limit(text) if text.contains("--no-expand")));
    let quintics = generic(&[4], &[&[5][..]; 4]);
    assert!(matches!(refusal(&quintics, Encoding::Program), Error::Limit(text) if text.contains("steps")));
    assert!(matches!(refusal("variables x y z; x^900; y^900; z", Encoding::Expanded), Error::Limit(_)));
}

#[test]
fn the_same_seed_gives_the_same_bytes() {
    let run = || resultant(&problem(EXAMPLE_4), Encoding::Both, &Options::default()).unwrap().to_bytes();
    assert_eq!(run(), run());
}

#[test]
fn two_long_binary_forms_are_proved_by_a_derivation() {
    let mut options = Options::default();
    options.newest_format = true;
    let text = "variables x y; x^60 - 2*y^60; (x - y)^3*(x + 2*y)";
    let certificate = resultant(&problem(text), Encoding::Expanded, &options).unwrap();
    let Statement::Resultant2(claim, _) = certificate.statement else { panic!("it has samples") };
    // The values of the first form at the roots 1, 1, 1 and -2 of the second.
    assert_eq!(claim.expansion.unwrap().numerator.terms[0].coefficient.0, -((1i64 << 60) - 2));
}
