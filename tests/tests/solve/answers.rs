//! The prover's answers.

use crate::{Solved, problem};
use chowcert::internals::Rng;
use chowcert::{Error, Options};
use chowcert_formats::roots::{Count, Root};
use rug::ops::Pow;
use rug::{Integer, Rational};

impl Solved {
    /// Each multiplicity, with its numbers of roots and of real roots.
    fn shape(&self) -> Vec<(u32, usize, usize)> {
        let real = |roots: &[Root]| roots.iter().filter(|root| root.real).count();
        self.claim.parts.iter().map(|part| (part.multiplicity, part.roots.len(), real(&part.roots))).collect()
    }

    fn scale(&self) -> Integer {
        Integer::from(10).pow(self.claim.digits)
    }

    fn real_roots(&self) -> Vec<Vec<f64>> {
        let roots = self.claim.parts.iter().flat_map(|part| &part.roots).filter(|root| root.real);
        roots
            .map(|root| root.centre.iter().map(|x| Rational::from((&x.re.0, self.scale())).to_f64()).collect())
            .collect()
    }

    #[track_caller]
    fn assert_real_roots(&self, expected: &[&[f64]]) {
        let found = self.real_roots();
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(expected) {
            assert!(found.iter().zip(*expected).all(|(x, y)| (x - y).abs() < 1e-12), "{found:?} is not {expected:?}");
        }
    }
}

/// Example 1 of the paper on multilinear systems.
const EXAMPLE_1: [&str; 3] = [
    "1 + y2 + y1 + x1 + 2*x1*y2 + 2*x1*y1",
    "1 + y2 + 2*y1 + 2*x1 + x1*y2 + x1*y1",
    "2 + y2 + 2*y1 + x1 + 2*x1*y2 + 2*x1*y1",
];

#[test]
fn example_1_has_two_affine_roots_and_one_at_infinity() {
    let (solved, r) = (Solved::new("x1 | y1 y2", &EXAMPLE_1), 3f64.sqrt());
    solved.assert_real_roots(&[&[-r / 3.0, -1.0, 2.0 + r], &[r / 3.0, -1.0, 2.0 - r]]);
    assert_eq!((solved.shape(), solved.claim.at_infinity), (vec![(1, 2, 2)], Some(1)));
}

/// Example 5 takes z = y2 + y1 - x1 - x1 y2 + x1 y1 as its primitive element, with the polynomial 18 z^2 - 72 z - 222.
#[test]
fn example_5_has_the_primitive_element_of_the_paper() {
    let equations = [&EXAMPLE_1[..], &["z = y2 + y1 - x1 - x1*y2 + x1*y1"]].concat();
    let (solved, r) = (Solved::new("x1 | y1 y2 | z", &equations), 3f64.sqrt());
    assert_eq!(solved.claim.separator.iter().map(|c| c.to_i32().unwrap()).collect::<Vec<_>>(), [0, 0, 0, 1]);
    let w: Vec<i32> = solved.claim.parts[0].polynomial.iter().map(|c| 6 * c.to_i32().unwrap()).collect();
    assert_eq!(w, [-222, -72, 18]);
    solved.assert_real_roots(&[
        &[-r / 3.0, -1.0, 2.0 + r, 2.0 + 7.0 * r / 3.0],
        &[r / 3.0, -1.0, 2.0 - r, 2.0 - 7.0 * r / 3.0],
    ]);
}

/// The paper's perturbation finds a point on each of two lines. Neither is isolated, and each line has one point at
/// infinity.
#[test]
fn example_9_has_only_larger_components() {
    let f = "1 + 2*y2 + 2*y1 + x1 + 2*x1*y2 + 2*x1*y1";
    let solved = Solved::new("x1 | y1 y2", &[f, "1 + 2*y2 + y1 + 2*x1 + 2*x1*y2 + 2*x1*y1", f]);
    assert_eq!((solved.shape(), solved.claim.larger_components, solved.claim.at_infinity), (vec![], true, Some(2)));
}

/// Variables, equations, the shape, whether there are larger components, and the roots at infinity.
type Case = (&'static str, &'static [&'static str], &'static [(u32, usize, usize)], bool, Option<usize>);

#[test]
fn degenerate_systems() {
    let cases: [Case; 15] = [
        ("x | y", &["x*y - 1", "x + y - 2"], &[(2, 1, 1)], false, Some(0)),
        ("x | y", &["10^40*x*y - 10^40 - 1", "x + y - 2"], &[(1, 2, 0)], false, Some(0)),
        ("x | y", &["10^40*x*y - 10^40 + 1", "x + y - 2"], &[(1, 2, 2)], false, Some(0)),
        ("x | y z", &["x*y - 2", "x*z - 3", "y + z - 5", "x*y + x*z - y - 3"], &[(1, 1, 1)], false, Some(0)),
        ("x | y | z", &["x*z - 3*x", "2*x*y - y - 2*x", "y*z - 6*x"], &[(1, 1, 1)], true, Some(1)),
        ("x y", &["3"], &[], false, Some(0)),
        ("x y", &["0"], &[], true, None),
        ("x y", &["x + y", "x + y - 1"], &[], false, Some(1)),
        ("x y z", &["x^2", "y^2", "z^2*(z - 1)"], &[(4, 1, 1), (8, 1, 1)], false, Some(0)),
        ("x y z", &["x - 1", "x*y - 2", "x*z^2 + 1"], &[(1, 2, 0)], false, None),
        ("x y", &["x^2*(x - 1)", "x*y*(x - 1)^2", "x*y^3"], &[(3, 1, 1)], true, Some(1)),
        ("x y", &["x^2", "x*y"], &[], true, Some(1)),
        ("x y z", &["x*(x^2 - 2)", "x*(y - x)^2", "x*(z^2 + 1)"], &[(2, 4, 0)], true, None),
        ("x y z", &["x^3 - x", "y^3 - y", "z^2 - z"], &[(1, 18, 18)], false, Some(0)),
        ("x", &["(x^2 - 2)^3*(x^2 + 1)^2*x"], &[(1, 1, 1), (2, 2, 0), (3, 2, 2)], false, Some(0)),
    ];
    for (variables, equations, shape, larger, at_infinity) in cases {
        let solved = Solved::new(variables, equations);
        let found = (solved.shape(), solved.claim.larger_components, solved.claim.at_infinity);
        assert_eq!(found, (shape.to_vec(), larger, at_infinity), "{equations:?}");
    }
}

#[test]
fn clustered_huge_and_tiny_roots() {
    let wilkinson = (1..=20).map(|k| format!("(x - {k})")).collect::<Vec<_>>().join("*");
    assert_eq!(Solved::new("x", &[&wilkinson]).real_roots(), (1..=20).map(|k| vec![f64::from(k)]).collect::<Vec<_>>());
    assert_eq!(Solved::new("x", &["x^20 - 2*(1000*x - 1)^2"]).shape(), [(1, 20, 4)]);
    assert_eq!(Solved::new("x", &["10^300*(x - 1)^6 - 1"]).shape(), [(1, 6, 2)]);
    assert_eq!(Solved::new("x y", &["(x - 10^400)*(10^400*x - 1)*x*(x^2 + 1)", "y - x^2"]).shape(), [(1, 5, 3)]);
}

#[test]
fn precision_refines_the_boxes() {
    let solved = Solved::with_digits(problem("x", &["x^2 - 2"]), 5000);
    let root = (solved.scale().square() * 2u32).sqrt();
    assert_eq!(solved.claim.digits, 5000);
    assert!((root - &solved.claim.parts[0].roots[1].centre[0].re.0).abs() <= 1);
    assert_eq!(Solved::with_digits(problem("x", &["x^9 - 2*(1000*x - 1)^2"]), 2000).shape(), [(1, 9, 3)]);
}

/// A random form that is linear in each of the listed blocks.
fn multilinear(sizes: &[usize], blocks: impl Iterator<Item = usize>, rng: &mut Rng) -> String {
    let monomials = blocks.fold(vec![String::new()], |monomials, block| {
        let factors = (0..sizes[block]).map(|i| format!("*x{block}_{i}")).chain([String::new()]);
        factors.flat_map(|factor| monomials.iter().map(move |m| format!("{m}{factor}"))).collect()
    });
    monomials.iter().map(|monomial| format!("({}){monomial}", rng.signed(1000))).collect::<Vec<_>>().join(" + ")
}

fn solve_in_blocks(sizes: &[usize], equations: &[String]) -> Solved {
    let names = |block: usize| (0..sizes[block]).map(|i| format!("x{block}_{i}")).collect::<Vec<_>>().join(" ");
    let variables = (0..sizes.len()).map(names).collect::<Vec<_>>().join(" | ");
    Solved::new(&variables, &equations.iter().map(String::as_str).collect::<Vec<_>>())
}

/// A repeated equation sends the same ideal down the general path.
#[test]
fn both_paths_find_the_same_roots_of_dense_multilinear_systems() {
    let mut rng = Rng::new(7);
    for (sizes, roots) in [(&[1, 1][..], 2), (&[1, 3], 4), (&[3, 3], 20), (&[4, 3], 35), (&[2, 1, 1], 12)] {
        let mut equations: Vec<String> =
            (0..sizes.iter().sum()).map(|_| multilinear(sizes, 0..sizes.len(), &mut rng)).collect();
        let fast = solve_in_blocks(sizes, &equations);
        assert_eq!((fast.claim.parts[0].roots.len(), &fast.witness.count), (roots, &Count::Bezout));
        equations.push(equations[0].clone());
        let general = solve_in_blocks(sizes, &equations);
        // The paths try different variables first as t.
        assert_ne!(general.claim.separator, fast.claim.separator);
        general.assert_real_roots(&fast.real_roots().iter().map(Vec::as_slice).collect::<Vec<_>>());
        assert_eq!(general.shape(), fast.shape());
    }
}

#[test]
fn a_generic_game_of_three_players_with_three_strategies_has_ten_roots() {
    let (sizes, mut rng) = ([2, 2, 2], Rng::new(8));
    let indifference = |k: usize| multilinear(&sizes, (0..3).filter(|&player| player != k / 2), &mut rng);
    let solved = solve_in_blocks(&sizes, &(0..6).map(indifference).collect::<Vec<_>>());
    assert_eq!((solved.claim.parts[0].roots.len(), solved.claim.at_infinity), (10, Some(0)));
    assert!(matches!(solved.witness.count, Count::Ceiling(_)));
}

#[test]
fn the_game_in_the_manual_has_two_totally_mixed_equilibria() {
    let text = include_bytes!("../../../docs/examples/nash.txt");
    let solved = Solved::with_digits(chowcert_readers::read_problem("nash.txt", text).unwrap(), 16);
    solved.assert_real_roots(&[
        &[0.586086035217, 0.655655859132, 0.195843909243],
        &[0.698004873874, 0.207980504505, 0.378230164831],
    ]);
}

#[test]
fn unfit_and_oversized_problems_are_refused() {
    let solve = |text: &str, max_terms: u64| {
        let mut options = Options::default();
        options.max_terms = max_terms;
        chowcert::solve::solve(&chowcert_readers::read_problem("test", text.as_bytes()).unwrap(), 16, &options)
    };
    assert!(matches!(solve("variables x y\nx*y", 1000), Err(Error::Usage(_))));
    assert!(matches!(solve("affine variables x\nparameters a\nx - a", 1000), Err(Error::Usage(_))));
    assert!(matches!(solve("affine variables x y\nx^9 - 1\ny^9 - 2", 1000), Err(Error::Limit(_))));
    assert!(matches!(solve("affine variables x | y\n10^999*x*y - 1\nx + y - 3", 100), Err(Error::Limit(_))));
}
