//! A smooth curve of degree d and genus g has a Hurwitz form of degree 2d + 2g - 2.

use super::{claim, outline, prove};
use chowcert::internals::Rng;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A dense form whose coefficients are large enough to be general.
fn dense(variables: &[&str], degree: usize, rng: &mut Rng) -> String {
    match variables {
        [last] => format!("({})*{last}^{degree}", rng.signed(1 << 20)),
        _ => {
            let term = |e: usize| format!("{}^{e}*({})", variables[0], dense(&variables[1..], degree - e, rng));
            (0..=degree).map(term).collect::<Vec<_>>().join(" + ")
        }
    }
}

fn assert_degree(text: &str, degree: usize, genus: usize) {
    let certificate = prove(text, &[]);
    assert_eq!(claim(&certificate).points, degree);
    assert_eq!(outline(&certificate), [("tangent", vec![2 * degree + 2 * genus - 2])]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 6, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn plane_curves(seed: u64, degree in 2usize..=5) {
        let equation = dense(&["x", "y", "z"], degree, &mut Rng::new(seed));
        assert_degree(&format!("variables x y z; {equation}"), degree, (degree - 1) * (degree - 2) / 2);
    }

    #[test]
    fn complete_intersections(seed: u64, a in 1usize..=2, b in 2usize..=3) {
        let rng = &mut Rng::new(seed);
        let [f, g] = [a, b].map(|degree| dense(&["x", "y", "z", "w"], degree, rng));
        assert_degree(&format!("variables x y z w; {f}; {g}"), a * b, (a * b * (a + b) + 2 - 4 * a * b) / 2);
    }

    #[test]
    fn rational_normal_curves(seed: u64, degree in 2usize..=4) {
        let (names, rng) = (&["a", "b", "c", "d", "e"][..=degree], &mut Rng::new(seed));
        let x: Vec<String> = names.iter().map(|_| format!("({})", dense(names, 1, rng))).collect();
        let minor = |(i, j): (usize, usize)| format!("{}*{} - {}*{}", x[i], x[j + 1], x[i + 1], x[j]);
        let minors: Vec<String> = (0..degree).flat_map(|j| (0..j).map(move |i| (i, j))).map(minor).collect();
        assert_degree(&format!("variables {}; {}", names.join(" "), minors.join("; ")), degree, 0);
    }
}
