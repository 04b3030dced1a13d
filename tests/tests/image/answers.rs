//! Known images and duals, with one case for each thing that can go wrong.

use crate::{dual, eliminate, equations, expect, input, reread};
use chowcert::image::{Equations, certify, estimate};
use chowcert::{Error, Options};
use chowcert_formats::Statement;
use chowcert_formats::image::Description;
use chowcert_tests::{accepted, polynomials, problem};

#[test]
fn hypersurfaces() {
    let cases = [
        ("fractions", "x y", "t; x = (1 - t^2)/(1 + t^2); y = 2*t/(1 + t^2)", "x^2 + y^2 - 1"),
        ("a common zero of a fraction", "x y", "t; x*t = t^3; y*t = t^2; t != 0", "x - y^2"),
        ("base points", "x y z", "s t; w := s^2 + t^2; x = s/w; y = t/w; z = 1/w", "x^2 + y^2 - z"),
        ("six to one", "x y z", "s t; x = s^2*t^3; y = t^3; z = s^4", "x^2 - y^2*z"),
        ("a root at infinity", "a b c", "t; a*t^2 + b*t + 1; a*t^2 + c*t + 2", "a + 2*b^2 - 3*b*c + c^2"),
        ("wide fibres", "x y", "s t u; x = (s*t + u)^2; y = (s*t + u)^3", "x^3 - y^2"),
        ("more equations than needed", "x y", "s t; x = s*t; y = s^2*t^2; y = x*s*t; y = x^2", "x^2 - y"),
        ("a fat fibre", "x y", "s t; (s - x)^2; (t - y)^2; (s - x)*(t - y); t = s^2", "x^2 - y"),
        ("a multiple component", "x y", "t; (x - t^2)^3; y = t^3", "x^3 - y^2"),
        ("two components", "x y", "t; y*(x - t^2); y*(y - t^3)", "y; x^3 - y^2"),
        ("an inequation", "x y", "t; y*(x - t^2); y*(y - t^3); y != 0", "x^3 - y^2"),
        ("three sizes of fibre", "x y", "s t; x*y*(x - y - 1); x*(s - 1); x*y*(t - 2)", "x; y; x - y - 1"),
        ("a smaller component", "x y", "t; (x - 5)*(x - t); (y - 7)*(x - t); t^2 = y", "x^2 - y"),
        ("conjugate lines", "x y", "t; t^2 = 2; y = t*x", "2*x^2 - y^2"),
        ("factors modulo every prime", "x", "s t; s^2 = 2; t^2 = 3; x = s + t", "x^4 - 10*x^2 + 1"),
        ("points of a line", "x", "t; t^3 = t; x = t^2 + 1", "x - 1; x - 2"),
        ("a variable that is free", "x y z", "t; x = t^2; z = t^3", "x^3 - z^2"),
        ("a long coefficient", "x y", "t; x = t; y = 10^60*t^2 + 1/3", "3*10^60*x^2 - 3*y + 1"),
    ];
    for (name, variables, rest, wanted) in cases {
        println!("{name}");
        let certificate = eliminate(&format!("affine variables {variables}; eliminate {rest}"));
        expect(&certificate, variables, wanted);
        assert!(accepted(&certificate).unproved.is_empty());
    }
}

#[test]
fn a_projective_point_needs_only_one_representative() {
    let conic = "x*z - y^2";
    expect(&eliminate("variables x y z; eliminate t; x = 1; y = t; z = t^2"), "x y z", conic);
    expect(&eliminate("variables x y z; eliminate s t; x = s^2; y = s*t; z = t^2"), "x y z", conic);
    // The origin is a solution, and lies on every line through it.
    expect(&eliminate("variables x y z; eliminate t; x = t; y = t^2; z = t^3"), "x y z", conic);
    expect(&eliminate("variables x y; eliminate t; x = t - t; y^2"), "x y", "1");
    expect(&eliminate("variables x y | u v; eliminate t; x = 1; y = t; u = 1; v = t^2"), "x y u v", "x^2*v - y^2*u");
    expect(&eliminate("variables w | x y; eliminate t; w*t = 1; w*x = 2*w*y"), "w x y", "x - 2*y");
}

#[test]
fn plain_equations_are_reduced() {
    expect(&eliminate("variables x y z; (x*z - y^2)^2*x"), "x y z", "x; x*z - y^2");
    expect(&eliminate("affine variables x y z; x^2; y^3"), "x y z", "x; y");
}

#[test]
fn everything_and_nothing() {
    let everything = eliminate("affine variables x y; eliminate s t; x = s + t; y = s*t");
    assert!(equations(&everything).is_empty() && accepted(&everything).theorem.contains("whole space"));
    assert!(equations(&eliminate("variables x y; eliminate s t u; x = s*t + u")).is_empty());
    let nothing = eliminate("affine variables x y; eliminate t; x*t = 1; x^2");
    expect(&nothing, "x y", "1");
    assert!(accepted(&nothing).theorem.contains("Y is empty") && accepted(&nothing).unproved.is_empty());
    expect(&eliminate("affine variables x; eliminate t; x = t; x - t != 0"), "x", "1");
}

#[test]
fn generators_in_higher_codimension() {
    let cases = [
        ("x y z", "t; x = t; y = t^2; z = t^3", "x^2 - y; x*y - z"),
        ("x y z", "t; x = t^3; y = t^4; z = t^5", "x*z - y^2; x^2*y - z^2; x^3 - y*z"),
        ("x y", "t; t^2 = 2; x = t; y = t + 1", "x - y + 1; y^2 - 2*y - 1"),
        ("x y z", "t; x = t^2; y = t^4; z = t^6", "x^2 - y; x*y - z"),
        ("x y z", "t; x = t^3; y = t^6; z = 0", "x^2 - y; z"),
        ("x y z", "t; x = 1; y = 2; z = t", "x - 1; y - 2"),
    ];
    for (variables, rest, wanted) in cases {
        let certificate = eliminate(&format!("affine variables {variables}; eliminate {rest}"));
        expect(&certificate, variables, wanted);
        assert!(accepted(&certificate).unproved.is_empty(), "{rest}");
    }
}

#[test]
fn a_hypersurface_of_a_linear_space() {
    let hardy_weinberg = "eliminate t; p = t^2; q = 2*t*(1 - t); r = (1 - t)^2";
    let wanted = "p + q + r - 1; q^2 + 4*q*r + 4*r^2 - 4*r";
    expect(&eliminate(&format!("affine variables p q r; {hardy_weinberg}")), "p q r", wanted);
    let graph = eliminate("variables a b c d e; eliminate s t; a = s + t; b = s; c = t; d = s^30*t^30; e = 1");
    expect(&graph, "a b c d e", "a - b - c; b^30*c^30 - d*e^59");
    // The point outside the plane is no component of top dimension.
    expect(&eliminate("affine variables x y z; (y - x^2)*(z - 1); z*(z - 1); z*x; z*(y - 5)"), "x y z", "z; x^2 - y");
}

#[test]
fn a_ring_that_is_not_cohen_macaulay_leaves_something_unproved() {
    let quartic = eliminate("variables a b c d; eliminate s t; a = s^4; b = s^3*t; c = s*t^3; d = t^4");
    expect(&quartic, "a b c d", "a*d - b*c; b*d^2 - c^3; a*c^2 - b^2*d; a^2*c - b^3");
    assert!(accepted(&quartic).unproved[0].contains("generate the whole ideal"));
}

#[test]
fn generators_in_two_blocks() {
    let diagonal = eliminate("variables a b c | x y z; eliminate s t; a = 1; b = s; c = t; x = 1; y = s; z = t");
    expect(&diagonal, "a b c x y z", "a*y - b*x; a*z - c*x; b*z - c*y");
    // The first two equations define this curve as a scheme, but they do not generate its ideal.
    let curve = eliminate("variables a b | c d | e f; eliminate t; a = 1; b = t; c = 1; d = t^2; e = 1; f = t^3");
    assert!(equations(&curve).contains(&polynomials("a b c d e f", "a^3*f - b^3*e")[0]));
    let surface = eliminate("variables a b | c d | e f; a*d - b*c; e");
    expect(&surface, "a b c d e f", "a*d - b*c; e");
    assert!(accepted(&surface).unproved[0].contains("with several blocks"));
    // Affine blocks are one space.
    expect(&eliminate("affine variables x | y z; eliminate t; x = t; y = t; z = t^2"), "x y z", "x - y; y^2 - z");
}

#[test]
fn duals_of_cones_and_of_very_singular_curves() {
    expect(&dual("variables x y z; x^16 - y^16"), "a b c", "a^16 - b^16; c");
    expect(&dual("variables x y z w; x^3 - y^2*z"), "a b c d", "4*a^3 + 27*b^2*c; d");
    expect(&dual("variables x y z; y*z^11 - x^12"), "a b c", "285311670611*a^12 - 8916100448256*b*c^11");
    let redundant = "variables x y z w; x*z - y^2; w; (x*z - y^2)*(x + y)^4 + w*z^5";
    expect(&dual(redundant), "a b c d", "4*a*c - b^2");
}

#[test]
fn duals() {
    expect(&dual("variables x y z; x*z - y^2"), "a b c", "4*a*c - b^2");
    expect(&dual("variables x y z; (x*z - y^2)^2"), "a b c", "4*a*c - b^2");
    expect(&dual("variables x y z; x^3 - y^2*z"), "a b c", "4*a^3 + 27*b^2*c");
    expect(&dual("affine variables x y; x^2 + y^2 = 4"), "a b c", "a^2 - 4*b^2 - 4*c^2");
    expect(&dual("variables x y z; x - 2*y"), "a b c", "2*a + b; c");
    expect(&dual("variables x y z; x - y; z"), "a b c", "a + b");
    expect(&dual("variables x y z w; x*z - y^2"), "a b c d", "4*a*c - b^2; d");
    expect(&dual("variables x y z; 0"), "a b c", "1");
    expect(&dual("variables x y; x; y"), "a b", "1");
    let cubic = "b^2*c^2 - 4*a*c^3 - 4*b^3*d + 18*a*b*c*d - 27*a^2*d^2";
    let twisted = dual("variables x y z w; x*z - y^2; x*w - y*z; y*w - z^2");
    expect(&twisted, "a b c d", cubic);
    assert!(accepted(&twisted).theorem.contains("dual variety"));
    expect(&dual("affine variables x y z; eliminate t; x = t; y = t^2; z = t^3"), "a b c d", cubic);
    // More equations than the codimension, and a singular point: the cone over the twisted cubic.
    expect(&dual("variables x y z w v; x*z - y^2; x*w - y*z; y*w - z^2"), "a b c d e", &format!("{cubic}; e"));
    // An isolated point is no component of top dimension.
    expect(&dual("variables x y z; (x*z - y^2)*x; (x*z - y^2)*z"), "a b c", "4*a*c - b^2");
    let blocks = chowcert::image::dual(&input("variables x y | u v; x*u"), &Options::default());
    assert!(matches!(blocks, Err(Error::Usage(_))));
}

#[test]
fn questions_about_an_image_agree_with_those_about_its_equations() {
    let options = &Options::default();
    let image = input("variables x y z w; eliminate t; x = 1; y = t^2; z = t^4; w = t^6");
    let plain = problem("variables x y z w; x*z - y^2; x*w - y*z; y*w - z^2");
    let found = Equations::new(&image, options).unwrap();
    let chow = reread(found.certify(chowcert::chow(found.problem(), options).unwrap(), options).unwrap());
    let hurwitz = chowcert::hurwitz::hurwitz(found.problem(), options).unwrap();
    let hurwitz = reread(found.certify(hurwitz, options).unwrap());
    assert_eq!(chow.input(), image);
    match (chow.statement.answer(), chowcert::chow(&plain, options).unwrap().statement) {
        (Statement::Chow(ours, _), Statement::Chow(theirs, _)) => {
            assert_eq!(ours.factors[0].form, theirs.factors[0].form)
        }
        _ => panic!("not Chow forms"),
    }
    match (hurwitz.statement.answer(), chowcert::hurwitz::hurwitz(&plain, options).unwrap().statement) {
        (Statement::Hurwitz(ours, _), Statement::Hurwitz(theirs, _)) => {
            assert_eq!(ours.factors[0].form, theirs.factors[0].form)
        }
        _ => panic!("not Hurwitz forms"),
    }
    assert!(matches!(
        found.certify(chowcert::chow(&problem("variables x y; x"), options).unwrap(), options),
        Err(Error::Usage(_))
    ));
}

#[test]
fn multidegrees_need_no_equations() {
    let graph = input("affine variables x | y z; eliminate t; x = t^20; y = t^6; z = t^14 + t^2");
    let certificate = reread(chowcert::image::support(&graph, &Options::default()).unwrap());
    let Statement::Image(claim, _) = certificate.statement else { panic!("not an image") };
    let Description::Support(claim) = claim.description else { panic!("not a support") };
    let rows: Vec<_> = claim.support.iter().map(|row| (&row.alpha[..], row.degree)).collect();
    assert_eq!((claim.dimension, rows), (1, vec![(&[0, 2][..], 10), (&[1, 1][..], 7)]));
}

#[test]
fn claims_are_certified_or_refuted() {
    let options = &Options::default();
    let refuted = |image, claim, cause: &str| match certify(image, &polynomials("x y z", claim), options) {
        Err(Error::WrongClaim(message)) => assert!(message.contains(cause), "{message}"),
        other => panic!("{claim}: {other:?}"),
    };
    let surface = &input("affine variables x y z; eliminate t; y*(x - t^2); y*(z - t^3)");
    for claim in ["-6*y*(x^3 - z^2)", "x^3 - z^2; y"] {
        expect(&reread(certify(surface, &polynomials("x y z", claim), options).unwrap()), "x y z", "y; x^3 - z^2");
    }
    refuted(surface, "x^3 - z^2", "degree 3");
    refuted(surface, "y*(x^3 + z^2)", "another hypersurface");
    let curve = &input("affine variables x y z; eliminate t; x = t; y = t^2; z = t^3");
    let own = "y - x^2; z - x^3";
    expect(&reread(certify(curve, &polynomials("x y z", own), options).unwrap()), "x y z", own);
    refuted(curve, "y - x^2; z - y^2", "polynomial 2 does not vanish");
    refuted(curve, "y - x^2", "more than the image");
    refuted(curve, "y - x^2; (z - x^3)^2", "more than the image");
    assert!(matches!(certify(curve, &polynomials("x", "x"), options), Err(Error::Usage(_))));
}

#[test]
fn dense_surfaces_agree_with_their_claims() {
    let files = [
        "variables x y z w; eliminate s t h; x = h*(1 + s^2*t^3 - 2*t); y = h*(s^2 + t^3 + 3*s*t); z = h*(s*t^3 - s + 2*t^2); \
         w = h*(s^2*t^2 + t - 5)",
        // No variable has the full degree.
        "affine variables x y z; eliminate s t; x = 1/(s + t^3 + 1); y = 1/(s^3 + s*t - t); z = 1/(s^2*t + t^2 - 2*s + 3)",
    ];
    for file in files {
        let found = eliminate(file);
        assert!(equations(&found)[0].terms.len() > 100);
        assert_eq!(
            equations(&certify(&input(file), &equations(&found), &Options::default()).unwrap()),
            equations(&found)
        );
    }
}

#[test]
fn estimates() {
    let quartic = input("variables a b c d e; eliminate x; f := a + b*x + c*x^2 + d*x^3 + e*x^4; f; diff(f, x)");
    let found = estimate(&quartic, &Options::default()).unwrap();
    assert_eq!((found.dimension, found.degree), (3, 6));
    assert!((16..40).contains(&found.effort.map(|effort| effort.terms).unwrap()), "{found:?}");
}

#[test]
fn the_same_seed_gives_the_same_bytes_and_another_the_same_answer() {
    let image = input("affine variables x y; eliminate t; y*(x - t^2); y*(y - t^3 - t)*(y - t)");
    let mut options = Options::default();
    let first = chowcert::image::eliminate(&image, &options).unwrap();
    assert_eq!(first.to_bytes(), chowcert::image::eliminate(&image, &options).unwrap().to_bytes());
    options.seed = 5;
    assert_eq!(equations(&first), equations(&chowcert::image::eliminate(&image, &options).unwrap()));
}
