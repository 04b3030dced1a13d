//! Rule 3: the factor checks. They are deterministic.
//!
//! **Lemma 8.** On a line modulo p where a form keeps its total degree, so does each of its factors. Hence a
//! square-free restriction shows a square-free form, and the degree of a factor over Q is a sum of degrees of
//! irreducible factors of the restriction. A form with an irreducible restriction and a simple zero, both over F_p, is
//! irreducible over C.

use crate::arithmetic::{Field, Poly, Quotient, WordPrime};
use crate::limits::Meter;
use crate::verdict::tuple;
use crate::{Rejection, Rule, Verdict, form};
use chowcert_formats::Form;
use chowcert_formats::chow::{FactorLines, Irreducibility, Line};
use rug::Integer;

/// Proves that well-formed forms are square-free, pairwise coprime, and irreducible as far as each is said to be.
pub fn check(
    factors: &[(&Form, Irreducibility)],
    sizes: &[usize],
    cut: &[usize],
    lines: &FactorLines,
    meter: &Meter,
) -> Result<(), Rejection> {
    ensure!(lines.patterns.len() == factors.len(), Rule::Factors, "there is not one list of lines for each factor");
    let restrict =
        |forms: &[&Form], line: &Line, meter: &Meter| square_free_restriction(forms, sizes, cut, line, meter);
    if let Some(line) = &lines.square_free {
        restrict(&factors.iter().map(|&(form, _)| form).collect::<Vec<_>>(), line, meter)?;
    } else {
        let needless = matches!(factors, [] | [(_, Irreducibility::Rational | Irreducibility::Absolute)]);
        ensure!(needless, Rule::Factors, "no line shows that the factors are square-free and coprime");
    }
    for ((&(form, claimed), lines), number) in factors.iter().zip(&lines.patterns).zip(1..) {
        let degree: usize = form.degrees(cut.len()).iter().sum();
        let patterns = meter.map(lines, |line, meter| {
            let (field, restriction) = restrict(&[form], line, meter)?;
            factor_degrees(&field, restriction, meter)
        })?;
        if degree == 1 || claimed == Irreducibility::NotCertified {
            continue;
        }
        // Bit d is set while a factor of degree d is possible.
        let sums = |pattern: &Vec<usize>| pattern.iter().fold(Integer::from(1), |sums, &d| sums.clone() << d | sums);
        let possible = patterns.iter().map(sums).reduce(|a, b| a & b).and_then(|bits| bits.count_ones());
        ensure!(possible == Some(2), Rule::Factors, "the lines do not show that factor {number} is irreducible");
        if claimed == Irreducibility::Absolute {
            let paired = matches!(&lines[..], [first, second] if first.prime == second.prime);
            let proved = paired && patterns[0] == [degree] && patterns[1].contains(&1);
            ensure!(proved, Rule::Factors, "the lines do not show that factor {number} is irreducible over C");
        }
    }
    Ok(())
}

/// The monic restriction of a product of forms to a line, on which it must keep its degree and be square-free.
fn square_free_restriction(
    forms: &[&Form],
    sizes: &[usize],
    cut: &[usize],
    line: &Line,
    meter: &Meter,
) -> Result<(Field, Poly), Rejection> {
    let prime = WordPrime::new(line.prime, Rule::Factors, meter)?;
    let fits = |block: usize| {
        let (rows, moving) = (&line.base[block], if cut[block] > 0 { sizes[block] } else { 0 });
        let base_fits = rows.len() == cut[block] && rows.iter().all(|row| prime.is_row(row, sizes[block]));
        base_fits && prime.is_row(&line.direction[block], moving)
    };
    let blocks = line.base.len() == cut.len() && line.direction.len() == cut.len();
    ensure!(blocks && (0..cut.len()).all(fits), Rule::Factors, "a line does not have the shape of the cut");
    let degree = meter.degree(forms.iter().flat_map(|form| form.degrees(cut.len())).map(|d| d as u64).sum())?;
    ensure!(line.prime > degree as u64, Rule::Factors, "a line's prime does not exceed the degree");

    let field = prime.field();
    let lift = |row: &Vec<u64>| row.iter().map(|&entry| Integer::from(entry)).collect();
    let start: Vec<Vec<Vec<Integer>>> = line.base.iter().map(|rows| rows.iter().map(lift).collect()).collect();
    let mut next = start.clone();
    for (rows, direction) in next.iter_mut().zip(&line.direction) {
        direction
            .iter()
            .enumerate()
            .for_each(|(column, &step)| rows[0][column] = field.reduce(&rows[0][column] + step));
    }
    meter.work(&[4, 16 + degree, degree, field.cost()])?;
    let mut product = vec![Integer::from(1)];
    for form in forms {
        product = field.multiply(&product, &form::restrict(form, prime, [&start, &next], meter)?);
    }
    ensure!(product.len() == degree + 1, Rule::Factors, "a form loses degree on a line");
    ensure!(field.distinct_roots(&product) == degree, Rule::Factors, "a restriction to a line is not square-free");
    let monic = field.monic(&product);
    Ok((field, monic))
}

/// The degrees of the irreducible factors of a monic square-free polynomial that is not constant. Those of degree d
/// are the new factors that it shares with t^(p^d) - t.
fn factor_degrees(field: &Field, f: Poly, meter: &Meter) -> Result<Vec<usize>, Rejection> {
    let (ring, length) = (Quotient::new(field, f.clone()), f.len());
    meter.work(&[104 + length, ring.cost()])?;
    meter.memory(&[length, length, field.bytes()])?;
    // Raising to the power p is linear, and this is its matrix.
    let (t, mut power) = (ring.generator(), ring.generator());
    let image = ring.power(&t, field.prime());
    let powers = std::iter::successors(Some(vec![1.into()]), |power| Some(ring.multiply(power, &image)));
    let frobenius: Vec<Poly> = powers.take(length - 1).collect();
    let (mut rest, mut degrees, mut degree) = (f, Vec::new(), 1);
    while rest.len() > 2 * degree {
        meter.work(&[4, 16 + length, length, field.cost()])?;
        power = field.combine(power.iter().zip(&frobenius));
        let common = field.gcd(&field.subtract(&power, &t), &rest);
        degrees.extend(std::iter::repeat_n(degree, (common.len() - 1) / degree));
        rest = field.divide(rest, &common).0;
        degree += 1;
    }
    degrees.extend((rest.len() > 1).then_some(rest.len() - 1));
    Ok(degrees)
}

/// Adds to a verdict what is proved, and what is not, of a factor whose lines have passed.
pub fn describe(verdict: &mut Verdict, name: &str, form: &Form, irreducibility: Irreducibility, blocks: usize) {
    let property = match irreducibility {
        Irreducibility::NotCertified => {
            verdict.unproved.push(format!("The irreducibility of {name} is not certified."));
            "square-free"
        }
        Irreducibility::Rational => "irreducible over Q",
        Irreducibility::Absolute => "irreducible over C",
    };
    let (degree, form) = (tuple(&form.degrees(blocks)), form::describe(form, blocks));
    verdict.theorem += &format!("\n{name}, of degree {degree} and {property}, is {form}.");
}
