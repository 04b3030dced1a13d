//! Forgeries of the witness that the checker follows. Claims and witnesses come from systems for which they are true.

use crate::Proof;
use chowcert::internals::{Ideal, Rng};
use chowcert_formats::closure::{Closure, Derivation, Round};
use chowcert_formats::roots::Gaussian;
use chowcert_formats::slice::Step;
use chowcert_formats::solutions::{Approximation, Census, Count, Infinity, Larger, Locus, Piece};
use chowcert_formats::{Int, Polynomial};
use chowcert_tests::{accepted, changed, polynomials, refused, refused_for};
use chowcheck::internals::roots::solutions::faults::{self, Basis, Boxes};
use chowcheck::internals::roots::solutions::required_bits;
use chowcheck::{Limits, Rule};
use rug::Integer;
use std::fmt::Debug;

const BOXES: Rule = Rule::Statement("roots (boxes)");
const REPRESENTATION: Rule = Rule::Statement("roots (representation)");

impl Proof {
    /// A false claim may need a longer prime than the true one did.
    fn forged(&self, forge: impl FnOnce(&mut Proof)) -> chowcert_formats::Certificate {
        let mut forged = self.clone();
        forged.witness.prime_bits = 400;
        forge(&mut forged);
        forged.certificate()
    }

    #[track_caller]
    fn fails<F: Debug + PartialEq + 'static>(&self, fault: F, forge: impl FnOnce(&mut Proof)) {
        refused_for(&self.forged(forge), fault);
    }

    /// Takes the affine roots and their boxes from the answer for another system.
    fn claim_roots_of(&mut self, other: &str) {
        let other = Proof::new(other);
        self.claim.roots.separator = other.claim.roots.separator;
        self.claim.roots.parts = other.claim.roots.parts;
        self.witness.approximations = other.witness.approximations;
    }

    fn derived(&mut self) -> (&mut Option<Larger>, &mut Census, &mut Infinity) {
        let Count::Derived { larger, census, infinity } = &mut self.witness.count else { panic!("a count") };
        (larger, census, infinity)
    }

    fn pieces(&mut self) -> &mut Vec<Piece> {
        let Infinity::Finite(pieces) = self.derived().2 else { panic!("infinitely many") };
        pieces
    }

    fn approximation(&mut self, index: usize) -> &mut Approximation {
        self.witness.approximations[index].as_mut().unwrap()
    }

    fn centre(&mut self, root: usize) -> &mut Gaussian {
        &mut self.claim.roots.parts[0].roots[root].centre[0]
    }

    fn locus(&self) -> Locus {
        Locus::affine(&self.problem, &self.claim.inequations)
    }
}

/// A Groebner basis of a locus, with a last variable for a generic form if it is adjoined.
fn basis_of(locus: &Locus, adjoined: bool) -> Derivation {
    let rng = &mut Rng::new(1);
    let form: Vec<Integer> = (0..=locus.variables).map(|_| rng.word().into()).collect();
    let generators = locus.generators(adjoined.then_some(&form));
    Ideal::complete(rng.field(), locus.width(adjoined), &generators).whole_derivation()
}

/// A derivation that only lists some generators.
fn listing(generators: &[u32]) -> Derivation {
    let steps = generators.iter().map(|&index| Step::Equation(index)).collect();
    Derivation {
        rounds: vec![Round { degree: 9, divisors: vec![], steps }],
        basis: (0..generators.len() as u32).collect(),
    }
}

/// One real root, and then a conjugate pair.
fn cubic() -> Proof {
    Proof::new("x y; y^3 - 2; x - y - 1")
}

const LINE_AND_POINT: &str = "x y; x*(x - 1); x*(y - 3)";
/// Its roots at infinity are (0 : 1 : 0), twice, and (0 : 0 : 1).
const TWO_AT_INFINITY: &str = "x y; x*y^2 - 1; x*y^2 + y - 2";

#[test]
fn malformed_inequations_and_witnesses() {
    let one = || polynomials("x y", "1");
    cubic().fails(faults::Claim::ZeroInequation, |f| f.claim.inequations.push(Polynomial::default()));
    cubic().fails(faults::Claim::TooManyInequations, |f| f.claim.inequations = vec![one().remove(0); 2049]);
    refused(&cubic().forged(|f| f.claim.inequations = polynomials("x", "x")), Rule::Problem, "2 exponents");
    refused(&cubic().forged(|f| _ = f.claim.roots.separator.pop()), Rule::Claim, "separating form");
    let narrow =
        Proof::new(LINE_AND_POINT).forged(|f| f.derived().0.as_mut().unwrap().equations = polynomials("x", "x"));
    refused(&narrow, Rule::Claim, "2 exponents");
    let high = Proof::new("x | y; x; y").forged(|f| f.claim.inequations = polynomials("x y", "x^6000 + y^6000 + 1"));
    refused(&high, Rule::Limit, "degree is 12000");
    let closure = Closure { equations: vec![], derivation: Derivation::default(), prime_bits: 200 };
    refused(&changed(&cubic().certificate(), |c| c.closure = Some(closure)), Rule::Problem, "closure");
}

#[test]
fn the_prime_must_cover_the_derivations() {
    let proof = Proof::new(TWO_AT_INFINITY);
    let honest = proof.witness.prime_bits;
    refused(&proof.forged(|f| f.witness.prime_bits = honest - 1), Rule::Prime, "needs");
    let inflate = |derivation: &mut Derivation| derivation.rounds[0].degree = 1 << 20;
    let needs_more = |proof: &Proof, forge: &dyn Fn(&mut Proof)| {
        let mut forged = proof.clone();
        forge(&mut forged);
        assert!(required_bits(&forged.problem, &forged.claim, &forged.witness.count) > proof.witness.prime_bits + 40);
    };
    needs_more(&proof, &|f| inflate(&mut f.derived().1.derivation));
    needs_more(&proof, &|f| inflate(&mut f.pieces()[0].census.derivation));
    needs_more(&Proof::new(LINE_AND_POINT), &|f| inflate(&mut f.derived().0.as_mut().unwrap().derivation));
    needs_more(&Proof::new("x y z; x"), &|f| {
        let Infinity::Infinite { derivation, .. } = f.derived().2 else { panic!("finitely many") };
        inflate(derivation);
    });
}

#[test]
fn a_moved_or_repeated_box() {
    let cubic = cubic();
    accepted(&cubic.forged(|_| {}));
    refused(&cubic.forged(|f| f.centre(0).re.0 += 2), BOXES, "box 1 is not shown");
    refused(&cubic.forged(|f| f.centre(2).im.0 += 2), BOXES, "box 3 is not shown");
    refused(&cubic.forged(|f| *f.centre(1) = f.centre(2).clone()), BOXES, "box 2 is not shown");
    refused(&cubic.forged(|f| _ = f.witness.approximations.pop()), BOXES, "differ in number");
    let twice = cubic.forged(|f| f.claim.roots.parts[0].roots[1] = f.claim.roots.parts[0].roots[2].clone());
    refused(&twice, BOXES, "meets another");
    let two_parts = Proof::new("x; x*(x - 1)^2");
    refused(&two_parts.forged(|f| f.claim.roots.parts[1].roots[0].centre[0].re.0 += 2), BOXES, "box 2 is not shown");
}

#[test]
fn approximations_that_single_out_no_root() {
    let cubic = cubic();
    cubic.fails(Boxes::NoConjugate { number: 1 }, |f| f.witness.approximations[0] = None);
    cubic.fails(Boxes::NoConjugate { number: 3 }, |f| f.witness.approximations[1] = None);
    cubic.fails(Boxes::Coarse { number: 1 }, |f| f.approximation(0).value.re.0 = 0.into());
    cubic.fails(Boxes::Coarse { number: 1 }, |f| f.approximation(0).unit = 0);
    cubic.fails(Boxes::Coarse { number: 1 }, |f| f.approximation(0).exponent += 1);
    let pair = Proof::new("x; x^2 - 2");
    pair.fails(Boxes::Coarse { number: 1 }, |f| f.witness.approximations[1] = f.witness.approximations[0].clone());
    // The representation maps 45/32 to exactly 64/45, but the root is elsewhere.
    let rough = pair.forged(|f| {
        f.approximation(1).value.re = Int::new(45);
        f.approximation(1).exponent = -5;
        f.centre(1).re = Int::new(64 * 10u64.pow(16) / 45);
    });
    refused(&rough, BOXES, "box 2 is not shown");
}

#[test]
fn absurd_approximations_are_past_the_limits() {
    for forge in [|z: &mut Approximation| z.unit = i32::MIN, |z: &mut Approximation| z.exponent = i32::MAX] {
        refused(&cubic().forged(|f| forge(f.approximation(0))), Rule::Limit, "limit");
    }
    cubic().fails(Boxes::Coarse { number: 1 }, |f| f.approximation(0).unit = i32::MAX);
    let mut limits = Limits::default();
    limits.work = 1000;
    assert_eq!(chowcheck::check_with(&cubic().certificate(), limits).unwrap_err().rule, Rule::Limit);
}

#[test]
fn the_values_at_all_roots_must_fit_in_memory() {
    let mut limits = Limits::default();
    limits.memory = 1 << 20;
    let honest = Proof::new("x y; y^40 - 2; x - y");
    assert!(chowcheck::check_with(&honest.clone().certificate(), limits).is_ok());
    let rejection = chowcheck::check_with(&honest.forged(|f| f.claim.roots.digits = 50_000), limits).unwrap_err();
    assert_eq!(rejection.rule, Rule::Limit, "{rejection}");
}

#[test]
fn a_point_that_is_no_root() {
    refused(&cubic().forged(|f| f.claim_roots_of("x y; y^3 - 3; x - y - 1")), REPRESENTATION, "does not vanish");
    let wrong = Proof::new(TWO_AT_INFINITY).forged(|f| f.claim_roots_of("x y; x - 2; y - 1"));
    refused(&wrong, REPRESENTATION, "does not vanish");
}

#[test]
fn a_root_at_which_an_inequation_vanishes() {
    Proof::new("x; x^2 - 1").fails(faults::Census::Excluded, |f| f.claim.inequations = polynomials("x", "x - 1"));
    Proof::new("x; x^2 - 1; x != 1").fails(faults::Census::Excluded, |f| f.claim_roots_of("x; x - 1"));
}

#[test]
fn a_missing_root() {
    let fewer = "x; x^2 - 2";
    let by_bezout = Proof::new("x; (x^2 - 2)*(x - 5)").forged(|f| f.claim_roots_of(fewer));
    refused(&by_bezout, Rule::Statement("roots (Bezout number)"), "is 3, not 2");
    let proof = Proof::new("x; (x^2 - 2)*(x - 5); (x^2 - 2)*(x - 5)*x");
    proof.fails(faults::Census::Length { claimed: 2, found: 3 }, |f| f.claim_roots_of(fewer));
    proof.fails(faults::Census::Infinite, |f| f.derived().1.derivation = Derivation::default());
    proof.fails(faults::Census::Norm, |f| f.claim_roots_of("x; (x - 5)^3"));
}

#[test]
fn multiplicities_that_are_exchanged() {
    let proof = Proof::new("x y; (x - 1)^2*(x - 2)^3; y - x^2");
    for adjoined in [false, true] {
        let census = Census { adjoined, derivation: basis_of(&proof.locus(), adjoined) };
        accepted(&proof.forged(|f| *f.derived().1 = census.clone()));
        proof.fails(faults::Census::Norm, |f| {
            *f.derived().1 = census;
            f.claim_roots_of("x y; (x - 1)^3*(x - 2)^2; y - x^2");
        });
    }
}

#[test]
fn a_multiplicity_that_only_an_incomplete_basis_allows() {
    Proof::new("x; x^3; x^2").fails(Basis::Incomplete, |f| {
        f.claim.roots.parts[0].multiplicity = 3;
        f.derived().1.derivation = listing(&[0]);
    });
    // The S-polynomial of the first two is y^2.
    Proof::new("x y; x^2 - y; x*y; y^3").fails(Basis::Incomplete, |f| {
        f.claim.roots.parts[0].multiplicity = 4;
        f.derived().1.derivation = listing(&[0, 1, 2]);
    });
}

#[test]
fn larger_components_hidden_or_invented() {
    let line = Proof::new(LINE_AND_POINT);
    line.fails(faults::Claim::Larger, |f| f.claim.roots.larger_components = false);
    line.fails(faults::Census::Infinite, |f| {
        f.claim.roots.larger_components = false;
        *f.derived().0 = None;
        f.derived().1.derivation = basis_of(&f.locus(), false);
    });
    let point = Proof::new("x y; x - 1; y - 2; x*y - 2");
    point.fails(faults::Claim::Larger, |f| f.claim.roots.larger_components = true);
    let invent = |f: &mut Proof, equations: Vec<Polynomial>, derivation: Derivation| {
        f.claim.roots.larger_components = true;
        *f.derived().0 = Some(Larger { equations, derivation, steps: 0 });
    };
    point.fails(faults::Larger::Empty, |f| invent(f, polynomials("x y", "1"), listing(&[3])));
    point.fails(Basis::Incomplete, |f| invent(f, vec![], listing(&[0])));
}

#[test]
fn an_isolated_root_passed_off_as_part_of_a_curve() {
    for steps in [0, 1, 9] {
        Proof::new(LINE_AND_POINT).fails(faults::Larger::Isolated, |f| {
            f.claim_roots_of("x y; 1");
            *f.derived().0 = Some(Larger { equations: vec![], derivation: basis_of(&f.locus(), false), steps });
            f.derived().1.derivation = listing(&[2]);
        });
    }
}

#[test]
fn a_point_of_a_curve_passed_off_as_isolated() {
    Proof::new(LINE_AND_POINT).fails(faults::Census::Excluded, |f| f.claim_roots_of("x y; x; y - 5"));
    Proof::new("x y; x^2; x*y").fails(faults::Census::Excluded, |f| f.claim_roots_of("x y; x; y"));
}

/// The staircase of two skew lines has a corner, although no point is isolated.
#[test]
fn too_few_steps_for_a_corner() {
    let mut lines = Proof::new("x y z; (x - z)*(x + z - 1); (x - z)*(y - 2*z); (y + z)*(x + z - 1); (y + z)*(y - 2*z)");
    assert!(lines.derived().0.as_ref().unwrap().steps > 0);
    lines.fails(faults::Larger::Isolated, |f| f.derived().0.as_mut().unwrap().steps -= 1);
}

#[test]
fn a_false_number_at_infinity() {
    let two = Proof::new(TWO_AT_INFINITY);
    assert_eq!(two.claim.roots.at_infinity, Some(2));
    two.fails(faults::Infinity::Count { found: 2 }, |f| f.claim.roots.at_infinity = Some(1));
    two.fails(faults::Infinity::Kind, |f| f.claim.roots.at_infinity = None);
    Proof::new("x y z; x").fails(faults::Infinity::Kind, |f| f.claim.roots.at_infinity = Some(0));
    two.fails(faults::Census::Length { claimed: 0, found: 2 }, |f| f.pieces()[0].parts.clear());
    refused(&two.forged(|f| f.pieces()[0].parts = f.pieces()[1].parts.clone()), REPRESENTATION, "");
    refused(&two.forged(|f| _ = f.pieces()[0].parts[0].coordinates.pop()), Rule::Claim, "coordinates");
    let boxed = two.forged(|f| f.pieces()[0].parts[0].roots = f.claim.roots.parts[0].roots.clone());
    refused(&boxed, Rule::Claim, "number of boxes");
}

#[test]
fn one_root_at_infinity_counted_twice() {
    Proof::new("x y; y^3 - x; y^3 - 1").fails(faults::Census::Repeated, |f| {
        let parts = &mut f.pieces()[0].parts;
        parts.push(parts[0].clone());
        parts[0].multiplicity = 1;
        parts[1].multiplicity = 2;
        f.claim.roots.at_infinity = Some(2);
    });
}

#[test]
fn cells_left_out_or_repeated() {
    let two = Proof::new(TWO_AT_INFINITY);
    two.fails(faults::Infinity::Uncovered, |f| _ = f.pieces().pop());
    two.fails(faults::Infinity::Order { number: 1 }, |f| _ = f.pieces().remove(0));
    two.fails(faults::Infinity::Order { number: 1 }, |f| f.pieces()[0].cell.push(0));
    two.fails(faults::Infinity::Order { number: 2 }, |f| f.pieces()[1] = f.pieces()[0].clone());
    two.fails(faults::Infinity::Order { number: 3 }, |f| f.pieces().extend_from_within(1..));
    let mut blocks = Proof::new("x | y; x*y - 1; x*y + y - 1");
    assert_eq!(blocks.pieces().iter().map(|piece| piece.parts.len()).collect::<Vec<_>>(), [0, 1, 0]);
    blocks.fails(faults::Infinity::Order { number: 2 }, |f| _ = f.pieces().remove(1));
    blocks.fails(faults::Infinity::Chart { number: 2 }, |f| _ = f.pieces()[1].cell.pop());
}

#[test]
fn infinitely_many_at_infinity_invented() {
    let claim = |cell: &[u32], zeros: &[u32], derivation: Derivation| {
        let witness = Infinity::Infinite { cell: cell.to_vec(), zeros: zeros.to_vec(), derivation };
        Proof::new(LINE_AND_POINT).forged(|f| {
            f.claim.roots.at_infinity = None;
            *f.derived().2 = witness;
        })
    };
    let line = Proof::new(LINE_AND_POINT);
    let basis = |cell: u32| basis_of(&Locus::in_cell(&line.problem, &[], &[cell], |_, _| unreachable!()), false);
    refused_for(&claim(&[0], &[], basis(0)), faults::Infinity::NotAtInfinity);
    for (cell, zeros) in [(&[3][..], &[][..]), (&[1, 0], &[]), (&[1], &[3]), (&[1], &[2, 2, 2])] {
        refused_for(&claim(cell, zeros, basis(1)), faults::Infinity::NotAtInfinity);
    }
    refused_for(&claim(&[2], &[], basis(2)), faults::Infinity::Finite);
    refused_for(&claim(&[2], &[], Derivation::default()), Basis::Incomplete);
}
