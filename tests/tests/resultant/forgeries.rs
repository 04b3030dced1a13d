use crate::*;
use chowcert::resultant::internals::unchecked;
use chowcert_formats::resultant::{Eliminand, Operation, Program, Witness};
use chowcert_formats::slice::Sample;
use chowcert_formats::{Certificate, Equation, Int, Problem};
use chowcert_tests::refused;
use chowcheck::internals::Meter;
use chowcheck::internals::resultant::{Round, rounds};
use chowcheck::{Limits, Rule};
use rug::Integer;

const POISSON: Rule = Rule::Statement("Poisson formula");
const VALUE: Rule = Rule::Statement("value of the resultant");
const CONICS: &str = "variables x y z; parameters a b; a*x^2 + y*z; y^2/3 + b*x*z; z^2 + x*y + a*y^2";

/// A true claim, changed, with a witness made for the changed claim.
fn forged(text: &str, encoding: Encoding, change: impl FnOnce(&mut Claim)) -> Certificate {
    let mut claim = claim(text, encoding);
    change(&mut claim);
    unchecked(&problem(text), claim, text == CONTRACTED_CURVE).unwrap()
}

fn parts(certificate: &mut Certificate) -> (&mut Claim, &mut Witness) {
    let Statement::Resultant(claim, witness) = &mut certificate.statement else { panic!("not a resultant") };
    (claim, witness)
}

fn number(value: i32) -> Claim {
    claim(&format!("variables x; ({value})*x"), Encoding::Expanded)
}

fn scale(claim: &mut Claim, factor: i32) {
    claim.expansion.as_mut().unwrap().numerator.terms.iter_mut().for_each(|term| term.coefficient.0 *= factor);
}

fn expansion_of(claim: &mut Claim) -> &mut Equation {
    claim.expansion.as_mut().unwrap()
}

fn program_of(claim: &mut Claim) -> &mut Program {
    claim.program.as_mut().unwrap()
}

#[test]
fn unchanged_claims_pass() {
    for text in [CONICS, CONTRACTED_CURVE] {
        let verdict = chowcheck::check(&forged(text, Encoding::Both, |_| {})).unwrap();
        assert!(verdict.theorem.contains("*a^") && verdict.theorem.contains("program") && verdict.unproved.is_empty());
    }
    let verdict = chowcheck::check(&forged("variables x y; x^2 + y^2; x/2 - y", Encoding::Expanded, |_| {})).unwrap();
    assert!(verdict.theorem.starts_with("The resultant of the equations, of degrees 2, 1 on P^1, is 5/4.\n"));
}

#[test]
fn a_factor_or_the_sign() {
    for text in [CONICS, CONTRACTED_CURVE, EXAMPLE_4, "variables x y z; x^2; y^3; z", "variables x y | u v; x; x; x"] {
        for factor in [-1, 2] {
            refused(&forged(text, Encoding::Expanded, |claim| scale(claim, factor)), VALUE, "expansion");
        }
    }
}

#[test]
fn a_changed_term_or_denominator() {
    let changes: [fn(&mut Equation); 4] = [
        |f| f.numerator.terms[1].coefficient.0 += 81,
        |f| f.numerator.terms[0].exponents[0] += 1,
        |f| f.numerator.terms.iter_mut().for_each(|term| term.exponents[1] += 1),
        |f| f.denominator = Int::new(1),
    ];
    for change in changes {
        refused(&forged(CONICS, Encoding::Both, |claim| change(expansion_of(claim))), VALUE, "expansion");
    }
}

#[test]
fn a_false_zero_and_a_missed_one() {
    for (text, false_value) in [
        ("variables x y; x^2 + y^2; x - y", 0),
        ("variables x y | u v; x; x; x", 0),
        ("variables x y; x^2 - y^2; x - y", 1),
        ("variables x y z; x*y; x*z; y + z", 1),
    ] {
        refused(&unchecked(&problem(text), number(false_value), false).unwrap(), VALUE, "expansion");
    }
}

#[test]
fn a_changed_program() {
    let changes: [fn(&mut Program); 4] = [
        |program| program.result -= 1,
        |program| program.constants.last_mut().unwrap().0.0 += 1,
        |program| program.steps.last_mut().unwrap().0 = Operation::Subtract,
        |program| program.steps.iter_mut().find(|step| step.1 == 0 || step.2 == 0).unwrap().0 = Operation::Add,
    ];
    for (change, encoding) in
        changes.into_iter().zip([Encoding::Both, Encoding::Program, Encoding::Both, Encoding::Both])
    {
        refused(&forged(CONICS, encoding, |claim| change(program_of(claim))), VALUE, "program");
    }
}

#[test]
fn malformed_claims() {
    type Change = fn(&mut Claim);
    let changes: [(Change, &str); 9] = [
        (|claim| *claim = Claim { expansion: None, program: None }, "nothing"),
        (|claim| expansion_of(claim).numerator.terms[0].exponents.push(1), "exponents"),
        (|claim| scale(claim, 3), "lowest terms"),
        (|claim| expansion_of(claim).denominator.0 *= -1, "lowest terms"),
        (|claim| expansion_of(claim).denominator.0 *= 0, "lowest terms"),
        (|claim| program_of(claim).constants[0].1 = Int::new(0), "not positive"),
        (|claim| program_of(claim).steps[0].1 = 1000, "before it is written"),
        (|claim| program_of(claim).steps[0].2 = 1000, "before it is written"),
        (|claim| program_of(claim).result += 1, "before it is written"),
    ];
    let honest = forged(CONICS, Encoding::Both, |_| {});
    for (change, detail) in changes {
        let mut certificate = honest.clone();
        change(parts(&mut certificate).0);
        refused(&certificate, Rule::Claim, detail);
    }
}

#[test]
fn a_wrong_number_of_equations_or_too_many_faces() {
    let mut certificate = forged(CONICS, Encoding::Expanded, |_| {});
    certificate.problem.equations.pop();
    refused(&certificate, Rule::Problem, "needs 3 equations");
    certificate.problem = problem(&format!("{}{}", variables(&[2; 40]), "; 1".repeat(41)));
    refused(&certificate, Rule::Limit, "faces");
}

#[test]
fn samples_missing_spare_or_out_of_place() {
    type Change = fn(&mut Witness);
    let changes: [(Change, Rule, &str); 6] = [
        (|witness| witness.samples.truncate(witness.samples.len() - 3), POISSON, "no sample"),
        (|witness| witness.samples.push(witness.samples[0].clone()), POISSON, "more samples"),
        (|witness| witness.samples[2] = witness.samples[1].clone(), Rule::Floor, "length"),
        (|witness| witness.samples[3] = witness.samples[0].clone(), Rule::Floor, ""),
        (|witness| witness.nonce += 1, Rule::Floor, ""),
        (|witness| witness.deformed = true, Rule::Floor, ""),
    ];
    let honest = forged(CONICS, Encoding::Expanded, |_| {});
    for (change, rule, detail) in changes {
        let mut certificate = honest.clone();
        change(parts(&mut certificate).1);
        refused(&certificate, rule, detail);
    }
}

/// A facet's resultant is 0 here, but its exponent is too. Neither the true value nor 0 follows without a deformation.
#[test]
fn roots_that_are_not_isolated() {
    let mut claim = claim(CONTRACTED_CURVE, Encoding::Expanded);
    refused(&unchecked(&problem(CONTRACTED_CURVE), claim.clone(), false).unwrap(), POISSON, "isolated");
    expansion_of(&mut claim).numerator.terms.clear();
    refused(&unchecked(&problem(CONTRACTED_CURVE), claim, false).unwrap(), POISSON, "isolated");
}

fn draw(problem: &Problem, claim: &Claim) -> Result<Vec<Round>, chowcheck::Rejection> {
    rounds(problem, &Eliminand::new(problem).unwrap(), claim, (0, false), &Meter::new(Limits::default()))
}

/// The sample of the one point (x, y), with a value for the last equation.
fn point(round: &Round, coordinates: [Integer; 3]) -> Sample {
    let (field, draw) = (chowcert_tests::field(round.prime), round.challenge.slice(&[0]));
    let dot = |form: &[Integer], point: &[Integer]| form.iter().zip(point).map(|(c, x)| c * x).sum::<Integer>();
    let mut all = coordinates.to_vec();
    all.push((1 - dot(&draw.chart[0], &all)) * field.inverse(&draw.chart[0][3]).unwrap());
    let modulus = vec![Int(field.reduce(-dot(&draw.separator, &all)).unwrap())];
    Sample::Univariate { modulus, coordinates: all.into_iter().map(|x| vec![Int(field.reduce(x).unwrap())]).collect() }
}

/// The resultant of x + y and y is 1. Each lie makes the Poisson formula give 2, and breaks only one condition.
#[test]
fn samples_that_double_a_norm() {
    let problem = problem("variables x y; x + y; y");
    for lie in ["none", "value", "chart", "root", "face"] {
        let (claim, mut samples) = (number(if lie == "none" { 1 } else { 2 }), Vec::new());
        for round in draw(&problem, &claim).unwrap() {
            let c = Integer::from(round.flag[1][0]);
            let first = (Integer::from(1) - &c) * if lie == "face" { 2 } else { 1 };
            samples.push(point(&round, [1.into(), Integer::from(&first - 1), first]));
            let field = chowcert_tests::field(round.prime);
            let y = field.inverse(&(Integer::from(1) - &c)).unwrap();
            let twice = Integer::from(&y * 2);
            samples.push(point(
                &round,
                match lie {
                    "value" => [-y.clone(), y, twice],
                    "chart" => [-twice.clone(), twice.clone(), twice],
                    "root" => [(1 - twice.clone()) * field.inverse(&c).unwrap(), twice.clone(), twice],
                    _ => [-y.clone(), y.clone(), y],
                },
            ));
        }
        let statement = Statement::Resultant(claim.into(), Witness { nonce: 0, deformed: false, samples }.into());
        let certificate = Certificate { problem: problem.clone(), closure: None, statement };
        match lie {
            "none" => assert!(chowcheck::check(&certificate).is_ok()),
            _ => refused(&certificate, Rule::Floor, "an equation does not vanish"),
        }
    }
}

#[test]
fn an_error_that_the_drawn_primes_divide() {
    let (problem, mut claim) = (problem("variables x y; x; y"), number(1));
    let primes = draw(&problem, &claim).unwrap().iter().map(|round| Integer::from(round.prime)).product::<Integer>();
    expansion_of(&mut claim).numerator.terms[0].coefficient.0 += primes;
    refused(&unchecked(&problem, claim, false).unwrap(), VALUE, "expansion");
}

/// A false claim can hide more primes and roots the heavier it is, or the heavier the problem is.
#[test]
fn weight_costs_rounds() {
    let count = |text: &str, claim: &Claim| draw(&problem(text), claim).map(|rounds| rounds.len());
    let squarings = |base: (i32, i32), count: u32| {
        let steps = (0..count).map(|k| (Operation::Multiply, k, k)).collect();
        let program = Program { constants: vec![(Int::new(base.0), Int::new(base.1))], steps, result: count };
        Claim { expansion: None, program: Some(program) }
    };
    let (plain, long) = ("variables x y; x; y", Integer::from(1) << 200_000_u32);
    assert_eq!(count(plain, &number(1)), Ok(4));
    let (mut high, mut low) = (number(1), number(1));
    expansion_of(&mut high).numerator.terms[0].coefficient.0 = long.clone();
    expansion_of(&mut low).denominator.0 = long.clone();
    assert_eq!((count(plain, &high), count(plain, &low)), (Ok(5), Ok(5)));
    for heavy in [
        format!("variables x y; {long}*x; y"),
        format!("variables x y; x/{long}; y"),
        "variables x y; x^99; y^99".into(),
    ] {
        assert_eq!(count(&heavy, &number(1)), Ok(5));
    }
    assert_eq!(count(plain, &squarings((1, 1), 29)), Ok(8));
    assert_eq!(count(plain, &squarings((1, 1 << 30), 29)), Ok(11));
    assert_eq!(count(plain, &squarings((1, 1), 70)).unwrap_err().rule, Rule::Limit);
}

#[test]
fn a_small_file_cannot_demand_much_work() {
    let mut certificate = forged("variables x y; x; y", Encoding::Expanded, |_| {});
    parts(&mut certificate).1.deformed = true;
    // The first has too many deformations. The second has few, but its dense equation is too long.
    for text in ["variables x y z; x^999; y^999; z^999", "variables x y z u v w; x^99; y; z; u; v; 1"] {
        certificate.problem = problem(text);
        refused(&certificate, Rule::Limit, "limit");
    }
}

/// The text of this program, whose digest the verdict gives, would have 2 * 10^11 bytes.
#[test]
fn a_long_name_in_a_long_program() {
    let mut problem = problem("variables x; parameters a; a*x");
    problem.parameters[0] = "a".repeat(500_000);
    let program = Program { constants: vec![], steps: vec![(Operation::Add, 0, 0); 200_000], result: 0 };
    let certificate = unchecked(&problem, Claim { expansion: None, program: Some(program) }, false).unwrap();
    refused(&certificate, Rule::Limit, "steps");
}

#[test]
fn an_unused_constant_is_paid_for() {
    let mut limits = Limits::default();
    limits.work = 10_000_000;
    let with_bits = |bits: u32| {
        let constants = vec![(Int::new(1), Int::new(1)), (Int(Integer::from(1) << bits), Int::new(1))];
        let program = Program { constants, steps: vec![], result: 0 };
        let certificate = forged("variables x y; x; y", Encoding::Program, |claim| claim.program = Some(program));
        chowcheck::check_with(&certificate, limits).map(drop).map_err(|rejection| rejection.rule)
    };
    assert_eq!(with_bits(10), Ok(()));
    assert_eq!(with_bits(1_000_000), Err(Rule::Limit));
}

/// Each term has an allowed degree, but once it is homogenised its exponents add up to more than 2^32.
#[test]
fn a_degree_that_homogenising_raises() {
    let mut certificate =
        forged("affine variables x | y | z; x + y + z; x - 1; y - 1; z - 1", Encoding::Expanded, |_| {});
    let exponents = certificate.problem.equations[0].numerator.terms.iter_mut().flat_map(|term| &mut term.exponents);
    exponents.for_each(|exponent| *exponent *= i32::MAX as u32);
    let rejection = chowcheck::check_with(&certificate, Limits::NONE).unwrap_err();
    assert!(rejection.rule == Rule::Limit && rejection.detail.contains("a degree is 6442450941"), "{rejection}");
}

#[test]
fn no_changed_byte_causes_a_panic_or_a_false_verdict() {
    let honest = forged("variables x | u v; parameters a; a*x*u + x*v/2; u - 3*v", Encoding::Both, |_| {});
    let bytes = honest.to_bytes();
    for (position, flip) in (0..bytes.len().min(300)).flat_map(|position| [(position, 1), (position, 0x82)]) {
        let mut changed = bytes.clone();
        changed[position] ^= flip;
        let Ok(certificate) = Certificate::from_bytes(&changed) else { continue };
        assert!(certificate == honest || chowcheck::check(&certificate).is_err(), "byte {position}");
    }
}
