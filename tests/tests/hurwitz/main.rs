//! Hurwitz forms: known answers, the degree formula, and forged certificates.

mod forgeries;
mod packed;
mod properties;

use chowcert::{Error, Options};
use chowcert_formats::hurwitz::Claim;
use chowcert_formats::{Certificate, Statement};

const CUBIC: &str = "27*p[0]^2*p[3]^2 - 18*p[0]*p[1]*p[2]*p[3] + 4*p[0]*p[2]^3 + 4*p[1]^3*p[3] - p[1]^2*p[2]^2";
const CONIC: &str = "4*p[0]*p[2] - p[1]^2";

/// Reads a problem file with semicolons for its line ends. An empty format is left out.
fn attempt(text: &str, alpha: &[usize], mut options: Options) -> Result<Certificate, Error> {
    options.alpha = (!alpha.is_empty()).then(|| alpha.to_vec());
    chowcert::hurwitz::hurwitz(&chowcert_tests::problem(text), &options)
}

fn prove(text: &str, alpha: &[usize]) -> Certificate {
    attempt(text, alpha, Options::default()).unwrap()
}

fn claim(certificate: &Certificate) -> &Claim {
    let Statement::Hurwitz(claim, _) = &certificate.statement else { panic!("not a Hurwitz form") };
    claim
}

#[track_caller]
fn assert_factors(text: &str, alpha: &[usize], expected: &[(&str, &str)]) {
    let certificate = prove(text, alpha);
    let Claim { factors, cut, .. } = claim(&certificate);
    let found: Vec<_> = factors.iter().map(|f| (f.kind.name(), f.form.display(cut.len()).to_string())).collect();
    assert_eq!(found.iter().map(|(kind, form)| (*kind, &form[..])).collect::<Vec<_>>(), expected);
}

/// The kind and the degrees of each factor.
fn outline(certificate: &Certificate) -> Vec<(&'static str, Vec<usize>)> {
    let Claim { factors, cut, .. } = claim(certificate);
    factors.iter().map(|factor| (factor.kind.name(), factor.form.degrees(cut.len()))).collect()
}

#[test]
fn only_the_reduced_top_dimensional_part_counts() {
    assert_factors("variables a b c d; a*c - b^2; a*d - b*c; b*d - c^2", &[], &[("tangent", CUBIC)]);
    assert_factors("variables a b c d; (a*c - b^2)^2; (a*d - b*c)^2; b*d - c^2", &[], &[("tangent", CUBIC)]);
    assert_factors("variables x y z; (x*z - y^2)^3", &[], &[("tangent", CONIC)]);
    assert_factors("variables x y z; (x*z - y^2)*x; (x*z - y^2)*z", &[], &[("tangent", CONIC)]);
}

#[test]
fn cusps_nodes_and_meeting_components_are_singular() {
    assert_factors(
        "variables x y z; x*z^2 - y^3",
        &[],
        &[("tangent", "27*p[0]*p[2]^2 + 4*p[1]^3"), ("singular", "p[0]")],
    );
    assert_factors("variables a b c d; a*c - b^2; a*d - b*c", &[], &[("tangent", CUBIC), ("singular", "p[3]")]);
    assert_factors("variables x y z; (x*z - y^2)*x^2", &[], &[("tangent", CONIC), ("singular", "p[2]")]);
    assert_factors("variables x y z; x^2 + y^2", &[], &[("singular", "p[2]")]);
    let steiner = prove("variables x y z w; x^2*y^2 + y^2*z^2 + z^2*x^2 - x*y*z*w", &[]);
    let line = ("singular", vec![1]);
    assert_eq!(outline(&steiner), [("tangent", vec![6]), line.clone(), line.clone(), line]);
}

#[test]
fn an_arrangement_of_lines_has_a_factor_for_each_crossing() {
    // Of the 21 pairs, three meet in one point.
    let lines = prove("variables x y z; x*y*z*(x + y)*(x + 2*y + 3*z)*(x - y + 7*z)*(5*x + y - z)", &[]);
    assert_eq!(outline(&lines), vec![("singular", vec![1]); 19]);
}

#[test]
fn the_closure_of_an_affine_curve_counts() {
    // The graph of a cubic has a cusp at infinity. Homogenising the twisted cubic's two equations adds a line there.
    let cusp = [("tangent", "27*p[0]^2*p[2] + 4*p[1]^3"), ("singular", "p[2]")];
    assert_factors("affine variables x y; y - x^3", &[], &cusp);
    assert_factors("affine variables x y z; y - x^2; z - x^3", &[], &[("tangent", CUBIC)]);
}

#[test]
fn the_vertex_of_a_cone_gives_no_factor() {
    assert_factors("variables x y z w; x*z - y^2", &[], &[("tangent", "4*p[0,3]*p[2,3] - p[1,3]^2")]);
}

#[test]
fn a_product_has_a_factor_for_each_side() {
    let conics = "variables a b c | x y z; a*c - b^2; x*z - y^2";
    let tangent = [("tangent", "4*p2[0]*p2[2] - p2[1]^2"), ("tangent", "4*p1[0]*p1[2] - p1[1]^2")];
    assert_factors(conics, &[1, 1], &tangent);
    assert_factors(conics, &[0, 2], &[("incidence", "p1[0,1]*p1[1,2] - p1[0,2]^2")]);
}

#[test]
fn a_mixture_has_all_kinds_and_incidence_prevails() {
    // The fibre a = 0 is tangent to the parabola, and is also a component.
    let mixture = "variables a b | x y; (a*y^2 - b*x^2)*a*(a - b)^2*(x - 2*y)";
    let expected =
        [("tangent", "p1[0]"), ("singular", "4*p1[0] + p1[1]"), ("incidence", "p1[1]"), ("incidence", "p1[0] + p1[1]")];
    assert_factors(mixture, &[0, 1], &expected);
}

#[test]
fn a_ramified_divisor_of_smooth_points_is_tangent() {
    // This toric fourfold is smooth in codimension 1, so its four linear factors are tangent too.
    let toric = "variables a b c d | w x y z; d*x*y - a*z^2; d^2*w - b*c*z; b*c*x*y - a*d*w*z";
    let degrees = [[0, 1], [0, 1], [1, 0], [1, 0], [6, 6]];
    assert_eq!(outline(&prove(toric, &[1, 1])), degrees.map(|degrees| ("tangent", degrees.to_vec())));
}

#[test]
fn says_why_there_is_no_form() {
    let flags = "variables a b c | x y z; a*x + b*y + c*z";
    let cover = "variables a b | x y; a*y^2 - b*x^2";
    let cases: [(&str, &[usize], u8, &str); 9] = [
        ("variables a b c d; a; b^2", &[], 3, "of degree 1"),
        ("variables a b c; 0", &[], 3, "of degree 1"),
        ("variables a b c; 1", &[], 3, "empty"),
        ("variables a b c; a^2 - b^2; c^2 - a*b", &[], 3, "dimension 0 and degree 4"),
        ("variables a b c d; a*c; a*d; b*c; b*d", &[], 3, "only in codimension 2"),
        (flags, &[1, 0], 3, "no format has a Hurwitz hypersurface"),
        (flags, &[1, 1], 2, "must sum to 1"),
        (cover, &[1, 0], 3, "hypersurface are 0,1"),
        (cover, &[], 2, "hypersurface are 0,1"),
    ];
    for (text, alpha, code, cause) in cases {
        let error = attempt(text, alpha, Options::default()).map(drop).unwrap_err();
        assert!(error.exit_code() == code && error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn refuses_a_form_past_the_limit() {
    let mut options = Options::default();
    options.max_terms = 1_000_000;
    let error = attempt("variables a b c d e; a^7 + b^7 + c^7 + d^7 + (a + b + c + d + e)^7", &[], options)
        .map(drop)
        .unwrap_err();
    assert!(matches!(&error, Error::Limit(text) if text.contains("terms") && text.contains("--max-terms")), "{error}");
}

#[test]
fn the_verdict_states_the_kinds() {
    let verdict = chowcheck::check(&prove("variables x y z; x*z^2 - y^3", &[])).unwrap();
    assert!(verdict.theorem.contains("meets X in 3 points"), "{}", verdict.theorem);
    assert!(verdict.theorem.contains("is p[0]. Its kind is singular"), "{}", verdict.theorem);
    assert!(verdict.unproved.is_empty());
}
