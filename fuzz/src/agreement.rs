//! Whether two claims about one problem can both be true. It uses none of the checker's code.

use chowcert_formats::chow::Irreducibility;
use chowcert_formats::image::Description;
use chowcert_formats::refusal::Reason;
use chowcert_formats::resultant::{Operation, Program};
use chowcert_formats::{Certificate, Form, Int, Packed, Polynomial, Problem, Statement};
use chowcert_formats::{chow, generators, hurwitz, program, resultant, roots};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// False if a changed claim contradicts the original one, which is true and whose factors are irreducible over Q.
pub fn agree(original: &Certificate, changed: &Statement) -> bool {
    // The inequations belong to the problem, and a claim about a changed problem cannot be judged.
    original.statement.inequations() != changed.inequations()
        || statements(&original.statement, changed, &original.problem)
}

fn statements(original: &Statement, changed: &Statement, problem: &Problem) -> bool {
    use Statement::*;
    use generators::Claim::{Equations, Radical};
    let parameters = problem.parameters.len();
    match (original, changed) {
        (Chow(a, _), Chow(b, _)) => chow_forms(a, b),
        (Chow2(a, _), Chow2(b, _)) => chow_forms(a, b),
        (PackedChow(a, _), PackedChow(b, _)) => {
            let [a, b] = [a, b].map(|claim| claim.try_map(|form| form.unpack()).expect("both have passed"));
            chow_forms(&a, &b)
        }
        (ChowProgram(a, _), ChowProgram(b, _)) => chow_programs(a, b, problem),
        (Support(a, _), Support(b, _)) => a == b,
        (Hurwitz(a, _) | Hurwitz2(a, _), Hurwitz(b, _) | Hurwitz2(b, _)) => hurwitz_forms(a, b),
        (PackedHurwitz(a, _), PackedHurwitz(b, _)) => {
            let [a, b] = [a, b].map(|claim| claim.try_map(|form| form.unpack()).expect("both have passed"));
            hurwitz_forms(&a, &b)
        }
        (PackedResultant(a, _), PackedResultant(b, _)) | (PackedDiscriminant(a, _), PackedDiscriminant(b, _)) => {
            a.denominator == b.denominator
                && a.numerator.to_polynomial(parameters) == b.numerator.to_polynomial(parameters)
        }
        (GeneratorProgram(a, _), GeneratorProgram(b, _)) => {
            (a.ideal.dimension, a.ideal.degree) == (b.ideal.dimension, b.ideal.degree)
        }
        (Generators(a, _), Generators(b, _)) => match (&**a, &**b) {
            // An ideal has too many sets of generators for a comparison.
            (Radical(a), Radical(b)) => a.variety == b.variety,
            (Equations(a), Equations(b)) => chow_forms(&a.variety, &b.variety) && spans(&b.equations, &a.equations),
            _ => true,
        },
        (SmoothIdeal(a, _), SmoothIdeal(b, _)) => (a.dimension, a.degree) == (b.dimension, b.degree),
        (Resultant(a, _) | Resultant2(a, _), Resultant(b, _) | Resultant2(b, _)) => {
            values(b, parameters).iter().all(|b| *b == values(a, parameters)[0])
        }
        (Discriminant(a, _), Discriminant(b, _)) => a == b,
        (Roots(a, _), Roots(b, _)) => isolated_roots(a, b),
        (Solutions(a, _), Solutions(b, _)) => isolated_roots(&a.roots, &b.roots),
        (Image(a, _), Image(b, _)) => descriptions(&a.description, &b.description),
        (OfImage(a, _, inner_a), OfImage(b, _, inner_b)) => {
            descriptions(&a.description, &b.description)
                && statements(&inner_a.0.statement, &inner_b.0.statement, &inner_a.0.problem)
        }
        (Dual(a, _), Dual(b, _)) => {
            descriptions(&a.variety.description, &b.variety.description) && descriptions(&a.dual, &b.dual)
        }
        (Refusal(a, _), Refusal(b, _)) => {
            let [first, second] = [a, b].map(|claim| matches!(claim.reason, Reason::NotSmooth(_)));
            first != second || a.variety == b.variety
        }
        _ => true,
    }
}

fn descriptions(a: &Description, b: &Description) -> bool {
    let terms = |f: &Packed| {
        let mut terms = Vec::new();
        f.for_each(|term| terms.push((term.coefficient.clone(), term.powers.to_vec()))).expect("it has passed");
        terms
    };
    match (a, b) {
        (Description::Hypersurface(a), Description::Hypersurface(b)) => matching(a, b, |f, g| terms(f) == terms(g)),
        (Description::Generators(a, _), Description::Generators(b, _)) => a == b,
        (Description::Support(a), Description::Support(b)) => a == b,
        _ => true,
    }
}

/// Two programs for one form have the same ratio between two points.
fn chow_programs(a: &program::Claim, b: &program::Claim, space: &Problem) -> bool {
    if a.cut != b.cut {
        return a.dimension == b.dimension;
    }
    let sizes = space.blocks.iter().map(|block| block.len() + usize::from(space.affine));
    let inputs: usize = sizes.zip(&a.cut).map(|(size, rows)| size * rows).sum();
    let at = |claim: &program::Claim, point: usize| run(&claim.program, (0..inputs).map(|i| input(point * inputs + i)));
    a.degrees == b.degrees && (at(a, 0) * at(b, 1) - at(a, 1) * at(b, 0)).is_divisible(&prime())
}

/// Whether two lists of distinct items match in some order.
fn matching<T>(first: &[T], second: &[T], fit: impl Fn(&T, &T) -> bool) -> bool {
    let onto = first.iter().all(|a| second.iter().any(|b| fit(a, b)));
    onto && first.len() == second.len() && second.iter().all(|b| first.iter().any(|a| fit(a, b)))
}

/// The prover claims as much irreducibility as it can, so a changed factor may claim more only if it is linear.
fn same_factor(original: (&Form, Irreducibility), changed: (&Form, Irreducibility)) -> bool {
    original.0 == changed.0 && (changed.1 <= original.1 || matches!(changed.0.terms[0].powers[..], [(_, 1)]))
}

fn chow_forms(a: &chow::Claim, b: &chow::Claim) -> bool {
    let fit = |f: &chow::Factor, g: &chow::Factor| {
        f.multiplicity == g.multiplicity && same_factor((&f.form, f.irreducibility), (&g.form, g.irreducibility))
    };
    a.dimension == b.dimension && (a.cut != b.cut || matching(&a.factors, &b.factors, fit))
}

fn hurwitz_forms(a: &hurwitz::Claim, b: &hurwitz::Claim) -> bool {
    let fit = |f: &hurwitz::Factor, g: &hurwitz::Factor| {
        f.kind == g.kind && same_factor((&f.form, f.irreducibility), (&g.form, g.irreducibility))
    };
    a.dimension == b.dimension && (a.cut != b.cut || a.points == b.points && matching(&a.factors, &b.factors, fit))
}

/// Whether each of `others` is a linear combination of a basis whose first monomials decrease.
fn spans(basis: &[Polynomial], others: &[Polynomial]) -> bool {
    others.iter().all(|f| {
        let mut rest: BTreeMap<_, Rational> =
            f.terms.iter().map(|t| (&t.exponents, (&*t.coefficient).into())).collect();
        for g in basis {
            let scalar = rest.get(&g.terms[0].exponents).cloned().unwrap_or_default() / &*g.terms[0].coefficient;
            g.terms.iter().for_each(|t| *rest.entry(&t.exponents).or_default() -= scalar.clone() * &*t.coefficient);
        }
        rest.values().all(Rational::is_zero)
    })
}

fn prime() -> Integer {
    (Integer::from(1) << 127u32) - 1u32
}

fn power(base: &Integer, exponent: i64) -> Integer {
    base.clone().pow_mod(&exponent.into(), &prime()).unwrap_or_default()
}

/// Unremarkable residues.
fn input(index: usize) -> Integer {
    power(&(index + 2).into(), 1_000_003) + 1u32
}

fn run(program: &Program, inputs: impl Iterator<Item = Integer>) -> Integer {
    let prime = &prime();
    let mut registers: Vec<Integer> = inputs.collect();
    registers.extend(program.constants.iter().map(|(above, below)| power(below, -1) * &**above));
    for &(operation, a, b) in &program.steps {
        let a = registers[a as usize].clone();
        let b = &registers[b as usize];
        let value = match operation {
            Operation::Add => a + b,
            Operation::Subtract => a - b,
            Operation::Multiply => a * b,
        };
        registers.push(value % prime);
    }
    registers.swap_remove(program.result as usize).modulo(prime)
}

/// The values of the expansion and of the program at one point, modulo a prime.
fn values(claim: &resultant::Claim, parameters: usize) -> Vec<Integer> {
    let mut values = Vec::new();
    if let Some(f) = &claim.expansion {
        let terms = f.numerator.terms.iter().map(|term| {
            let powers = term.exponents.iter().enumerate().map(|(index, &e)| power(&input(index), e.into()));
            powers.product::<Integer>() * &*term.coefficient
        });
        values.push((terms.sum::<Integer>() * power(&f.denominator, -1)).modulo(&prime()));
    }
    values.extend(claim.program.iter().map(|program| run(program, (0..parameters).map(input))));
    values
}

/// The boxes of one root meet, whatever their units.
fn isolated_roots(a: &roots::Claim, b: &roots::Claim) -> bool {
    let near = |x: &Int, y: &Int| {
        let [scale_a, scale_b] = [b, a].map(|other| Integer::from(10).pow(other.digits));
        (x.0.clone() * &scale_a - &y.0 * &scale_b).abs() <= scale_a + scale_b
    };
    let same_root = |r: &roots::Root, s: &roots::Root| {
        r.real == s.real && r.centre.iter().zip(&s.centre).all(|(x, y)| near(&x.re, &y.re) && near(&x.im, &y.im))
    };
    let same_part =
        |p: &roots::Part, q: &roots::Part| p.multiplicity == q.multiplicity && matching(&p.roots, &q.roots, same_root);
    (a.larger_components, a.at_infinity) == (b.larger_components, b.at_infinity)
        && matching(&a.parts, &b.parts, same_part)
}
