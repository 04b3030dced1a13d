//! False claims about images, each with the best witness that we can build for it, and damaged witnesses.

use crate::{dual, eliminate, input, reread};
use chowcert::Options;
use chowcert::image::Equations;
use chowcert::image::internals::resampled;
use chowcert::internals::{Rng, ceilings};
use chowcert_formats::closure::Closure;
use chowcert_formats::cone::reduced_system;
use chowcert_formats::image::{
    Claim, Description, Details, Ideal, Nested, Reduction, Section, Solutions, Witness, with_equations,
};
use chowcert_formats::packed::Packer;
use chowcert_formats::support::{self, Multidegree};
use chowcert_formats::{Certificate, Int, Packed, Polynomial, Statement};
use chowcert_tests::{accepted, changed, packing, polynomials, problem, refused, refused_for, rejection};
use chowcheck::Rule;
use chowcheck::internals::faults;
use chowcheck::internals::image::Fault;
use rug::Integer;

const CUSP: &str = "affine variables x y; eliminate t; x - t^2; y - t^3";
const CUSP_AND_LINE: &str = "affine variables x y; eliminate t; y*(x - t^2); y*(y - t^3)";
const PLANE: &str = "affine variables x y; eliminate s t; x = s + t; y = s*t";
const WIDE: &str = "affine variables x y; eliminate s t; x = s + t; y = (s + t)^2";
const EMPTY: &str = "affine variables x y; eliminate t; x*t - 1; x";
const CUBIC: &str = "variables a b c d; eliminate s t; a = s^3; b = s^2*t; c = s*t^2; d = t^3";

fn parts(certificate: &mut Certificate) -> (&mut Claim, &mut Witness) {
    match &mut certificate.statement {
        Statement::Image(claim, witness) | Statement::OfImage(claim, witness, _) => (claim, witness),
        Statement::Dual(claim, witness) => (&mut claim.variety, &mut witness.variety),
        _ => panic!("not an image"),
    }
}

fn section(certificate: &mut Certificate) -> &mut Section {
    &mut parts(certificate).1.plan.sections[0]
}

fn sample(certificate: &mut Certificate) -> &mut Solutions {
    &mut parts(certificate).1.samples[0][0]
}

fn generators(certificate: &mut Certificate) -> (&mut support::Claim, &mut Vec<Polynomial>) {
    let Description::Generators(support, list) = &mut parts(certificate).0.description else { panic!("no generators") };
    (support, list)
}

fn ideal(certificate: &mut Certificate) -> &mut Ideal {
    let Details::Generators(ideal) = &mut parts(certificate).1.details else { panic!("no generators") };
    ideal
}

fn factors(certificate: &mut Certificate, factors: &str) {
    parts(certificate).0.description =
        Description::Hypersurface(polynomials("x y", factors).iter().map(Packed::from).collect());
}

/// The certificate of `source` after a change, with new samples that solve the equations of `source`.
fn forged(source: &str, change: impl FnOnce(&mut Certificate)) -> Certificate {
    resampled(changed(&eliminate(source), change), &input(source)).unwrap()
}

/// The honest answer for `source`, passed off as that for `target`.
fn passed_off(source: &str, target: &str) -> Certificate {
    forged(source, |c| c.problem = input(target).problem().clone())
}

#[test]
fn the_workshop_makes_valid_certificates() {
    for source in [CUSP_AND_LINE, PLANE, WIDE, CUBIC] {
        accepted(&forged(source, |c| parts(c).1.plan.sections.clear()));
    }
}

#[test]
fn an_extraneous_factor() {
    refused_for(&passed_off(CUSP_AND_LINE, CUSP), Fault::NoSolution);
    let longer = |c: &mut Certificate| factors(c, "y; x^3 - y^2");
    refused_for(&forged(CUSP, longer), Fault::Points { section: 3, claimed: 4 });
    let counted = |c: &mut Certificate| {
        longer(c);
        section(c).points = 4;
    };
    refused_for(&forged(CUSP, counted), Fault::Reached { found: 3, claimed: 4 });
}

#[test]
fn a_factor_that_an_inequation_removes() {
    let without = |c: &mut Certificate| parts(c).0.inequations = polynomials("x y t", "y");
    let source = format!("{CUSP_AND_LINE}; x + 1 != 0");
    refused_for(&forged(&source, without), Fault::NoSolution);
    refused_for(&changed(&eliminate(&source), |c| parts(c).0.inequations[0].terms.clear()), Fault::ZeroInequation);
    refused(
        &changed(&eliminate(&source), |c| parts(c).0.inequations[0].terms.reverse()),
        Rule::Problem,
        "out of order",
    );
}

#[test]
fn a_dropped_factor() {
    let shorter = |c: &mut Certificate| {
        factors(c, "x^3 - y^2");
        section(c).points = 3;
    };
    refused_for(&forged(CUSP_AND_LINE, shorter), Fault::Reached { found: 4, claimed: 3 });
    // With samples on the cusp alone, the floor holds.
    refused_for(&resampled(changed(&eliminate(CUSP_AND_LINE), shorter), &input(CUSP)).unwrap(), Fault::Missing);
}

#[test]
fn a_changed_or_repeated_factor() {
    for wrong in ["y; x^3 - 2*y^2", "y; x^3 - y^2 + 1", "x; x^3 - y^2", "y; y; y; y"] {
        refused_for(&forged(CUSP_AND_LINE, |c| factors(c, wrong)), Fault::Product);
    }
    for (wrong, number) in [("2*y; x^3 - y^2", 1), ("y; y^2 - x^3", 2), ("y; 1; x^3 - y^2", 2)] {
        refused_for(&forged(CUSP_AND_LINE, |c| factors(c, wrong)), Fault::Factor { number });
    }
    refused_for(&forged(CUSP, |c| factors(c, "")), Fault::NoFactor);
}

#[test]
fn a_product_is_not_irreducible() {
    let proofs = |c: &mut Certificate| {
        let Details::Hypersurface(proofs) = &mut parts(c).1.details else { panic!("not a hypersurface") };
        std::mem::take(proofs)
    };
    let mut honest = proofs(&mut eliminate(CUSP_AND_LINE));
    // The product keeps its degree only on lines that move both variables.
    honest.iter_mut().flatten().flat_map(|proof| &mut proof.lines).for_each(|line| line.direction[0].fill(1));
    let product = |proofs| {
        forged(CUSP_AND_LINE, |c| {
            factors(c, "x^3*y - y^3");
            parts(c).1.details = Details::Hypersurface(proofs);
        })
    };
    assert_eq!(accepted(&product(vec![None])).unproved, ["The irreducibility of F1 is not certified."]);
    refused_for(&product(honest[1..].to_vec()), faults::Factors::Reducible { number: 1 });
    refused_for(&product(honest[..1].to_vec()), faults::Factors::Reducible { number: 1 });
    refused_for(&product(honest), Fault::Proofs);
}

#[test]
fn a_false_no_condition() {
    refused_for(&passed_off(PLANE, WIDE), Fault::NoSolution);
    let own_samples = resampled(passed_off(PLANE, WIDE), &input(WIDE)).unwrap();
    refused_for(&own_samples, Fault::Reached { found: 0, claimed: 1 });
}

#[test]
fn a_false_empty() {
    let claimed = passed_off(EMPTY, "affine variables x y; eliminate t; x*t - 1; y");
    assert!(matches!(rejection(&claimed).rule, Rule::Statement("derivation" | "image (nothing is missing)")));
    refused_for(&changed(&claimed, |c| section(c).derivation = Default::default()), Fault::Missing);
}

#[test]
fn hyperplanes_do_not_pass_the_plane_off_as_a_curve() {
    let curve = forged(PLANE, |c| {
        let row = Multidegree { alpha: vec![1], degree: 2, points: 2 };
        let (claim, witness) = parts(c);
        claim.description = Description::Support(support::Claim { dimension: 1, support: vec![row] });
        witness.details = Details::Support;
        witness.plan.sections.clear();
    });
    refused_for(&curve, Fault::Missing);
    // A hyperplane more than Krull's theorem allows would miss every point.
    refused_for(&changed(&eliminate(CUSP), |c| section(c).hyperplanes = 1), Fault::Hyperplanes { excess: 0 });
}

#[test]
fn components_that_come_and_go_modulo_small_primes() {
    let primes = Integer::from(Integer::primorial(2000)) * ((1u64 << 31) - 1);
    // Modulo each of these primes the line x = 1 escapes to infinity in t.
    let escaping = |p: &Integer| format!("affine variables x y; eliminate t; (y - x^2)*({p}*t - 1); (y - x^2)*(x - 1)");
    assert!(accepted(&eliminate(&escaping(&primes))).theorem.contains("F1 * F2"));
    let dropped = passed_off(&escaping(&Integer::ZERO), &escaping(&primes));
    assert!(matches!(rejection(&dropped).rule, Rule::Statement("derivation" | "image (nothing is missing)")));
    // Modulo each of them the same line appears from nowhere.
    let appearing =
        |p: &Integer| format!("affine variables x y; eliminate t; t; (y - x^2)*(x - 1); (y - x^2)*(t + {p})");
    refused_for(&passed_off(&appearing(&Integer::ZERO), &appearing(&primes)), Fault::NoSolution);
}

#[test]
fn the_draw_depends_on_the_claim_and_the_plan() {
    let honest = eliminate(CUSP);
    assert!(chowcheck::check(&changed(&honest, |c| section(c).power += 1)).is_err());
    assert!(chowcheck::check(&changed(&honest, |c| section(c).derivation.rounds[0].degree += 1)).is_err());
    accepted(&forged(CUSP, |c| section(c).power += 1));
    refused(&changed(&honest, |c| parts(c).1.prime_bits -= 1), Rule::Prime, "bits");
}

#[test]
fn damaged_sections() {
    let honest = eliminate(WIDE);
    type Damage = fn(&mut Certificate);
    let damages: [(Damage, Fault); 10] = [
        (|c| parts(c).1.plan.sections.clear(), Fault::Sections),
        (|c| parts(c).1.samples.push(Vec::new()), Fault::Sections),
        (|c| parts(c).1.details = Details::Support, Fault::Kind),
        (|c| drop(sample(c).unknowns.pop()), Fault::Sample),
        (|c| drop(sample(c).unknowns[0].pop()), Fault::Sample),
        (|c| sample(c).modulus[0] = Int::new(-1), Fault::Sample),
        (|c| *sample(c) = Solutions { modulus: Vec::new(), unknowns: vec![Vec::new(); 3] }, Fault::Sample),
        (|c| sample(c).unknowns[0][0].0 ^= 1, Fault::OffSlice),
        (|c| parts(c).1.samples[0].extend_from_within(..), Fault::Repeated),
        (|c| parts(c).1.samples[0].clear(), Fault::Reached { found: 0, claimed: 2 }),
    ];
    for (damage, fault) in damages {
        refused_for(&changed(&honest, damage), fault);
    }
    refused_for(&forged(CUSP, |c| section(c).power = 0), Fault::NoPower);
}

#[test]
fn weights_must_show_a_cone() {
    // Taken as a cone, this chart of a conic would have no point on a generic line.
    let chart = eliminate("variables x y z; eliminate t; x = 1; y = t; z = t^2");
    let weighted = |weights: &[&[i64]]| {
        changed(&chart, |c| parts(c).1.plan.weights = weights.iter().map(|w| w.to_vec()).collect())
    };
    refused_for(&weighted(&[&[1, 1]]), Fault::Inhomogeneous);
    for weights in [&[&[0, 0][..]][..], &[&[1]], &[], &[&[], &[]]] {
        refused_for(&weighted(weights), Fault::Weights);
    }
    let cone = eliminate("variables x y z; eliminate t; x*z - y^2; x - t != 0");
    refused_for(&changed(&cone, |c| parts(c).1.plan.weights[0] = vec![1, 2]), Fault::Inhomogeneous);
}

#[test]
fn a_line_passes_through_the_vertex_of_a_point() {
    let vertex = forged("affine variables x y; eliminate t; t; x", |c| {
        c.problem.affine = false;
        c.problem.blocks = vec![vec!["x".into()], vec!["y".into()]];
        parts(c).1.plan.weights = vec![vec![1, 0]; 2];
    });
    refused_for(&vertex, Fault::NoLine);
}

#[test]
fn packed_terms_must_be_canonical() {
    let packed = |terms: &[(i32, &[(u32, u32)])]| {
        let mut packer = Packer::default();
        terms.iter().for_each(|(coefficient, powers)| packer.push(&Integer::from(*coefficient), powers));
        packer.finish()
    };
    let joined = |a: Packed, b: Packed| Packed { chunks: [a.chunks, b.chunks].concat() };
    let claiming = |f: Packed| forged(CUSP, |c| parts(c).0.description = Description::Hypersurface(vec![f]));
    let (cube, square) = ((1, &[(0, 3)][..]), (-1, &[(1, 2)][..]));
    accepted(&claiming(joined(packed(&[cube]), packed(&[square]))));
    let cases = [
        (packed(&[cube, (0, &[(0, 1)]), square]), faults::Packed::ZeroCoefficient),
        (packed(&[square, cube]), faults::Packed::Order),
        (packed(&[(2, &[(0, 3)]), (-1, &[(0, 3)]), square]), faults::Packed::Order),
        (joined(packed(&[cube, square]), packed(&[square])), faults::Packed::Order),
        (packed(&[cube, (-1, &[(2, 2)])]), faults::Packed::Monomial),
        (packed(&[cube, (-1, &[(1, 1), (1, 1)])]), faults::Packed::Monomial),
        (packed(&[cube, (-1, &[(0, 0), (1, 2)])]), faults::Packed::Monomial),
        (packed(&[(1, &[(0, 4)]), square]), faults::Packed::Degree { highest: 3 }),
    ];
    for (f, fault) in cases {
        refused_for(&claiming(f), fault);
    }
}

#[test]
fn generators_must_vanish_and_define_no_more() {
    let claiming = |text: &str| forged(CUBIC, |c| *generators(c).1 = polynomials("a b c d", text));
    refused_for(&claiming("a*c - b^2; a*d - 2*b*c"), Fault::Generator { number: 2 });
    refused_for(&claiming("(a*c - b^2)*(a + 1)"), Fault::Mixed { number: 1 });
    // Two of the quadrics also hold a line. The ceiling is the honest one for them.
    let two = "a*c - b^2; b*d - c^2";
    let Statement::Support(_, honest) =
        chowcert::support(&problem(&format!("variables a b c d; {two}")), &Options::default()).unwrap().statement
    else {
        panic!("not a support")
    };
    let with_line = changed(&claiming(two), |c| ideal(c).ceilings = honest.ceilings);
    refused_for(&with_line, Fault::Excess { cut: vec![1], bound: 4, degree: 3 });
    refused(&changed(&claiming(two), |c| ideal(c).ceilings.clear()), Rule::Ceiling, "no ceiling");
}

#[test]
fn multidegrees_must_be_those_of_the_sections() {
    let row = |c: &mut Certificate, degree, points| {
        generators(c).0.support[0] = Multidegree { alpha: vec![2], degree, points }
    };
    refused_for(&forged(CUBIC, |c| row(c, 4, 3)), Fault::Unreduced);
    refused_for(&forged(CUBIC, |c| row(c, 4, 4)), Fault::Points { section: 3, claimed: 4 });
    refused_for(&forged(CUBIC, |c| generators(c).0.support.extend_from_within(..)), Fault::Formats);
    refused_for(&changed(&eliminate(CUBIC), |c| generators(c).0.dimension = 4), Fault::Dimension);
}

#[test]
fn a_reduction_must_have_the_length_of_the_degree() {
    let honest = eliminate(CUBIC);
    assert!(accepted(&honest).unproved.is_empty());
    assert_eq!(accepted(&changed(&honest, |c| ideal(c).reduction = None)).unproved.len(), 1);
    let reduction = |c: &mut Certificate| ideal(c).reduction.clone().unwrap();
    let damages: [fn(&mut Vec<Vec<u64>>); 2] = [|forms| forms.extend_from_within(..1), |forms| forms[0].push(1)];
    for damage in damages {
        refused_for(&changed(&honest, |c| damage(&mut ideal(c).reduction.as_mut().unwrap().forms)), Fault::Reduction);
    }
    // Without the steps for the third quadric, the bound is that of a complete intersection.
    let weaker = changed(&honest, |c| {
        let mut own = reduction(c);
        own.ceiling.steps.pop();
        ideal(c).reduction = Some(own);
    });
    assert!(chowcheck::check(&weaker).is_err());
}

#[test]
fn a_nested_certificate_must_be_about_the_generators() {
    let options = &Options::default();
    let equations = Equations::new(&input(CUBIC), options).unwrap();
    let honest = equations.certify(chowcert::chow(equations.problem(), options).unwrap(), options).unwrap();
    let holding = |inner: Certificate| {
        changed(&honest, |c| {
            let Statement::OfImage(.., nested) = &mut c.statement else { panic!("nothing is nested") };
            *nested = Nested(Box::new(inner));
        })
    };
    refused_for(&holding(chowcert::chow(&problem("variables a b c d; a; b"), options).unwrap()), Fault::OtherEquations);
    let of_generators =
        chowcert::image::eliminate(&chowcert_formats::Input::Equations(equations.problem().clone()), options);
    refused_for(&holding(of_generators.unwrap()), Fault::Nested);
    let error = Certificate::from_bytes(&holding(honest.clone()).to_bytes()).unwrap_err();
    assert!(error.to_string().contains("holds another"), "{error}");
    assert_eq!(Certificate::from_bytes(&honest.to_bytes()).as_ref(), Ok(&honest));
    let wrong = changed(&honest, |c| {
        let Statement::OfImage(.., Nested(inner)) = &mut c.statement else { panic!("nothing is nested") };
        let Statement::Chow(claim, _) = &mut inner.statement else { panic!("not a Chow form") };
        claim.factors[0].form.terms[1].coefficient.0 += 5;
    });
    assert!(chowcheck::check(&wrong).is_err());
}

#[test]
fn a_dual_is_that_of_the_certified_generators() {
    let honest = dual("variables x y z; x*z - y^2");
    let mut other = dual("variables x y z; x*z - 2*y^2");
    let Statement::Dual(theirs, their_witness) = &mut other.statement else { panic!("not a dual") };
    let with = |change: &dyn Fn(&mut chowcert_formats::dual::Claim, &mut chowcert_formats::dual::Witness)| {
        changed(&honest, |c| {
            let Statement::Dual(claim, witness) = &mut c.statement else { panic!("not a dual") };
            change(claim, witness);
        })
    };
    let swapped = with(&|claim, witness| {
        claim.dual = theirs.dual.clone();
        witness.dual = their_witness.dual.clone();
    });
    assert_eq!(rejection(&swapped).rule, Rule::Statement("image (nothing is extraneous)"));
    refused_for(&with(&|_, witness| witness.dual.plan.weights.push(Vec::new())), Fault::Weights);
    refused_for(
        &changed(&honest, |c| c.problem.blocks = vec![vec!["x".into()], vec!["y".into(), "z".into()]]),
        Fault::Blocks,
    );
    assert!(chowcheck::check(&changed(&other, |c| c.problem = honest.problem.clone())).is_err());
}

#[test]
fn every_slice_needs_its_section() {
    let without = changed(&eliminate(CUBIC), |c| {
        parts(c).1.plan.sections.clear();
        parts(c).1.samples.clear();
    });
    refused_for(&without, Fault::Sections);
}

#[test]
fn a_row_needs_its_format_and_a_point() {
    let moved = forged(CUBIC, |c| generators(c).0.support[0].alpha = vec![1]);
    refused_for(&moved, Fault::Points { section: 3, claimed: 0 });
    let curve_of_no_points = forged(EMPTY, |c| {
        let row = Multidegree { alpha: vec![1], degree: 0, points: 0 };
        let (claim, witness) = parts(c);
        claim.description = Description::Support(support::Claim { dimension: 1, support: vec![row] });
        witness.details = Details::Support;
        witness.plan.sections.clear();
    });
    refused_for(&curve_of_no_points, Fault::Formats);
}

#[test]
fn generators_must_be_well_formed() {
    refused(&changed(&eliminate(CUBIC), |c| generators(c).1[0].terms.reverse()), Rule::Claim, "out of order");
}

#[test]
fn a_closure_belongs_only_to_affine_generators() {
    let closure = || Some(Closure { equations: Vec::new(), derivation: Default::default(), prime_bits: 200 });
    refused_for(&changed(&eliminate(CUSP), |c| c.closure = closure()), faults::Problem::Closure);
    refused_for(&changed(&eliminate(CUBIC), |c| ideal(c).closure = closure()), Fault::Kind);
}

#[test]
fn a_ring_that_is_not_cohen_macaulay_has_no_reduction() {
    let mut quartic = eliminate("variables a b c d; eliminate s t; a = s^4; b = s^3*t; c = s*t^3; d = t^4");
    let system = with_equations(&quartic.problem.clone(), generators(&mut quartic).1).system();
    let forms = vec![vec![3, 1, 4, 1], vec![5, 9, 2, 6]];
    let ceiling = ceilings(&reduced_system(&system, &forms), 0, &mut Rng::new(1)).remove(0);
    let reduction = Some(Reduction { forms, ceiling });
    refused_for(&changed(&quartic, |c| ideal(c).reduction = reduction.clone()), Fault::Reduction);
    refused_for(&changed(&eliminate(EMPTY), |c| ideal(c).reduction = reduction), Fault::Reduction);
}

#[test]
fn a_nested_statement_and_a_dual_need_generators() {
    let options = &Options::default();
    let conic = "variables x y z; x*z - y^2";
    let Statement::Image(claim, witness) = chowcert::image::support(&input(conic), options).unwrap().statement else {
        panic!("not an image")
    };
    let of_support = changed(&dual(conic), |c| {
        *parts(c).0 = Claim::clone(&claim);
        *parts(c).1 = Witness::clone(&witness);
    });
    refused_for(&of_support, Fault::Kind);
    let inner = chowcert::chow(&problem(conic), options).unwrap();
    let outer = changed(&inner, |c| c.statement = Statement::OfImage(claim, witness, Nested(Box::new(inner.clone()))));
    refused_for(&outer, Fault::Kind);
}

#[test]
fn packed_forms_of_an_image_verify() {
    let options = &packing();
    let equations = Equations::new(&input(CUBIC), options).unwrap();
    for question in [chowcert::chow, chowcert::hurwitz::hurwitz] {
        let certificate = reread(equations.certify(question(equations.problem(), options).unwrap(), options).unwrap());
        assert_eq!(certificate.statement.packed().len(), 1);
    }
}

#[test]
fn a_cone_has_bounded_size() {
    let honest = eliminate(CUSP);
    let inequations = vec![polynomials("x y t", "t").remove(0); 1 << 12];
    refused_for(&changed(&honest, |c| parts(c).0.inequations = inequations), Fault::Large);
    let equations = vec![honest.problem.equations[0].clone(); (1 << 15) + 1];
    refused_for(&changed(&honest, |c| c.problem.equations = equations), Fault::Large);
    // Each generator gives the cone of a dual one more unknown.
    let mut conic = dual("variables x y z; x*z - y^2");
    let (claim, witness) = parts(&mut conic);
    let statement = Statement::Image(claim.clone().into(), witness.clone().into());
    let mut variety = Certificate { statement, ..conic.clone() };
    let list = generators(&mut variety).1;
    *list = vec![list[0].clone(); 1 << 12];
    let mut variety = resampled(variety, &conic.input()).unwrap();
    *parts(&mut conic).0 = parts(&mut variety).0.clone();
    *parts(&mut conic).1 = parts(&mut variety).1.clone();
    refused_for(&conic, Fault::Large);
}

#[test]
fn a_cone_and_a_power_have_bounded_degree() {
    // The unknown that inverts an inequation raises its degree by one.
    let highest = polynomials("x y t", "t^10000");
    let raised = changed(&eliminate(CUSP), |c| parts(c).0.inequations = highest);
    refused_for(&raised, faults::Limit::Degree { degree: 10_001, limit: 10_000 });
    let powered = forged(CUSP, |c| section(c).power = 3334);
    refused_for(&powered, faults::Limit::Degree { degree: 10_002, limit: 10_000 });
}
