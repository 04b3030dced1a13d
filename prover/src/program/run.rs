//! The values of a program.
//!
//! The registers of a program that lifts roots are far longer than its results. So where the numbers grow long, the results
//! are found from their residues modulo random primes.

use super::number::{admit, bits};
use crate::arith::{Field, Rng};
use crate::modular::crt::Residues;
use crate::modular::{Primes, lift};
use crate::{Error, budget};
use chowcert_formats::Int;
use chowcert_formats::program::Code;
use chowcert_formats::resultant::{Operation, Program};
use rayon::prelude::*;
use rug::{Integer, Rational};

/// A run in fractions gives way once its operands have had this many bits in all, beyond `PLAIN_BITS` for each step.
const SPARE_BITS: u64 = 1 << 25;
const PLAIN_BITS: u64 = 64;
/// Residues are not used if a result's numerator or denominator may have more bits than this.
const LONGEST_BOUND: f64 = (1u64 << 42) as f64;
/// The steps that all runs modulo primes may take together.
const MOST_MODULAR_STEPS: usize = 1 << 36;
/// The most primes, which reach numbers of about five million bits.
const MOST_PRIMES: usize = 100_000;
const SECURITY_BITS: f64 = 128.0;

pub(super) fn apply(operation: Operation, a: &Rational, b: &Rational) -> Rational {
    match operation {
        Operation::Add => (a + b).into(),
        Operation::Subtract => (a - b).into(),
        Operation::Multiply => (a * b).into(),
    }
}

/// Runs well-formed code on registers that hold its inputs and constants.
fn run<V: Copy>(code: Code<'_>, mut registers: Vec<V>, operate: impl Fn(Operation, V, V) -> V) -> Vec<V> {
    registers.reserve_exact(code.steps.len());
    for &(operation, a, b) in code.steps {
        registers.push(operate(operation, registers[a as usize], registers[b as usize]));
    }
    code.results.iter().map(|&result| registers[result as usize]).collect()
}

/// The results modulo a prime, unless it divides a denominator.
pub fn run_modulo<'a>(code: impl Into<Code<'a>>, field: Field, point: &[u64]) -> Option<Vec<u64>> {
    budget::checkpoint();
    let code = code.into();
    let mut registers = point.to_vec();
    for (numerator, denominator) in code.constants {
        let below = Some(field.of_integer(denominator)).filter(|&below| below != 0)?;
        let above = field.of_integer(numerator);
        registers.push(if below == 1 { above } else { field.div(above, below) });
    }
    Some(run(code, registers, |operation, a, b| match operation {
        Operation::Add => field.add(a, b),
        Operation::Subtract => field.sub(a, b),
        Operation::Multiply => field.mul(a, b),
    }))
}

fn given(code: Code<'_>, point: &[Rational]) -> Vec<Rational> {
    let constant = |(numerator, denominator): &(Int, Int)| Rational::from((&numerator.0, &denominator.0));
    point.iter().cloned().chain(code.constants.iter().map(constant)).collect()
}

/// A run in fractions, unless it would use up the allowance. A value is dropped after its last use.
fn in_fractions(code: Code<'_>, point: &[Rational], mut allowance: u64) -> Result<Option<Vec<Rational>>, Error> {
    let last_uses = code.last_uses(point.len());
    let mut registers: Vec<Option<Box<Rational>>> = given(code, point).into_iter().map(|x| Some(x.into())).collect();
    let read = |registers: &[Option<Box<Rational>>], index: u32| -> Rational {
        registers[index as usize].as_deref().expect("a result is kept").clone()
    };
    for (&(operation, a, b), index) in code.steps.iter().zip(0..) {
        let [left, right] = [a, b].map(|at| registers[at as usize].as_deref().expect("it has a further use"));
        let size = bits(left).max(bits(right));
        admit(size)?;
        let Some(rest) = allowance.checked_sub(size.saturating_sub(PLAIN_BITS)) else { return Ok(None) };
        allowance = rest;
        registers.push(Some(apply(operation, left, right).into()));
        for operand in [a as usize, b as usize].into_iter().filter(|&operand| last_uses[operand] == index) {
            registers[operand] = None;
        }
    }
    Ok(Some(code.results.iter().map(|&result| read(&registers, result)).collect()))
}

/// Bounds the bits of the results' numerators and denominators, as Lemma R5 of the checker does.
fn bound(code: Code<'_>, point: &[Rational]) -> f64 {
    let given = given(code, point);
    let mut denominators: Vec<&Integer> = given.iter().map(Rational::denom).collect();
    denominators.sort_unstable();
    denominators.dedup();
    let common: f64 = denominators.iter().map(|denominator| f64::from(denominator.significant_bits())).sum();
    let size = |x: &Rational| (f64::from(x.numer().significant_bits()), if x.is_integer() { 0.0 } else { 1.0 });
    let sizes = run(code, given.iter().map(size).collect(), |operation, a: (f64, f64), b| match operation {
        Operation::Multiply => (a.0 + b.0, a.1 + b.1),
        Operation::Add | Operation::Subtract => (a.0.max(b.0) + 1.0, a.1.max(b.1)),
    });
    sizes.iter().map(|(height, order)| height + (order + 1.0) * common).fold(0.0, f64::max)
}

fn image(code: Code<'_>, point: &[Rational], field: Field) -> Option<Vec<u64>> {
    let residues: Option<Vec<u64>> = point.iter().map(|x| field.of_rational(x)).collect();
    run_modulo(code, field, &residues?)
}

/// Whether some fractions are the results modulo enough fresh primes. A wrong one differs from its result by a fraction of
/// about `bound` bits. Of more than 2^43 primes of 50 bits, under one for every 49 of those bits divides it.
fn confirm(code: Code<'_>, point: &[Rational], values: &[Rational], bound: f64, rng: &mut Rng) -> bool {
    let longest = values.iter().map(bits).max().unwrap_or(0);
    let gain = 47.0 - (bound + longest as f64 + 2.0).log2();
    let fields: Vec<Field> = (0..(SECURITY_BITS / gain).ceil() as usize).map(|_| rng.any_field()).collect();
    fields.par_iter().all(|&field| {
        let residues: Option<Vec<u64>> = values.iter().map(|x| field.of_rational(x)).collect();
        residues.is_some() && residues == image(code, point, field)
    })
}

fn from_residues(code: Code<'_>, point: &[Rational], bound: f64) -> Result<Vec<Rational>, Error> {
    let text: Vec<String> = point.iter().map(Rational::to_string).collect();
    let rng = &mut Rng::for_value(&(code.constants, code.steps, code.results, text));
    let most = MOST_PRIMES.min(MOST_MODULAR_STEPS / code.steps.len().max(1));
    let mut residues = vec![Residues::default(); code.results.len()];
    let outcome = lift(Primes { first: 4, growth: 4, together: 2, most }, rng, |fields, rng| {
        let images = fields.par_iter().filter_map(|&field| Some((field, image(code, point, field)?)));
        let (fields, images): (Vec<Field>, Vec<Vec<u64>>) = images.unzip();
        let mut values = Vec::new();
        for (index, residues) in residues.iter_mut().enumerate() {
            residues.absorb(&fields, &Vec::from_iter(images.iter().map(|image| vec![image[index]])));
            let fraction = residues.fractions().and_then(|(mut above, below)| Some((above.pop()?, below)));
            values.push(fraction.map(Rational::from));
        }
        let values: Option<Vec<Rational>> = values.into_iter().collect();
        Ok(values.filter(|values| confirm(code, point, values, bound, rng)))
    });
    let longest = most * Field::BITS as usize;
    outcome
        .map_err(|_| Error::Limit(format!("a value has over {longest} bits, the limit for a program of this length")))
}

/// The exact results of well-formed code. If they come from residues, they are wrong with probability below 2^-128.
pub fn run_programs<'a>(code: impl Into<Code<'a>>, point: &[Rational]) -> Result<Vec<Rational>, Error> {
    let code = code.into();
    if let Some(values) = in_fractions(code, point, SPARE_BITS)? {
        return Ok(values);
    }
    // Residues pay only if a prime serves many steps. A short program with long numbers has long results.
    let bound = bound(code, point);
    if code.steps.len() > 1000 && bound < LONGEST_BOUND {
        return from_residues(code, point, bound);
    }
    Ok(in_fractions(code, point, u64::MAX)?.expect("the allowance has no end"))
}

/// The exact value of a well-formed program.
pub fn run_program(program: &Program, point: &[Rational]) -> Result<Rational, Error> {
    Ok(run_programs(program, point)?.swap_remove(0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{Builder, Node, ONE};
    use rug::ops::Pow;

    /// x + (c^n - c^n) + x^n for a long fraction c.
    fn wasteful(n: usize) -> Program {
        let builder = &mut Builder::new(1);
        let x = Node::Parameter(0);
        let long = builder.constant((Integer::from(3).pow(400), Integer::from(7).pow(300)));
        let mut power = |base: Node| (0..n).fold(ONE, |power, _| builder.mul(power, base));
        let powers = [power(long), power(long), power(x)];
        let zero = builder.sub(powers[0], powers[1]);
        let sum = builder.dot([x, zero, powers[2]].map(|term| (term, ONE)));
        builder.finish(sum)
    }

    #[test]
    fn residues_give_the_value_where_fractions_grow_long() {
        let x = Rational::from((-5, 3));
        let program = wasteful(2000);
        assert_eq!(in_fractions((&program).into(), std::slice::from_ref(&x), SPARE_BITS), Ok(None));
        assert_eq!(run_program(&program, std::slice::from_ref(&x)), Ok(x.clone().pow(2000) + x));
    }

    #[test]
    fn a_wrong_candidate_is_not_confirmed() {
        let program = wasteful(3);
        let holds = |value: i32| confirm((&program).into(), &[2.into()], &[value.into()], 1e6, &mut Rng::new(0));
        assert!(holds(10));
        assert!(!holds(11));
    }
}
