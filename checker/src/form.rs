//! Forms in brackets: when they are well formed, and their values.
//!
//! Standard monomials are linearly independent, so a well-formed form is not zero as a polynomial in the entries of
//! the cutting matrices.

use crate::arithmetic::{Field, Poly, WordPrime};
use crate::limits::Meter;
use crate::verdict::SHOWN;
use crate::{Rejection, Rule};
use chowcert_formats::{Bracket, Form};
use rug::{Assign, Integer};

/// The cutting matrices, by block, row and column.
pub type Rows = [Vec<Vec<Integer>>];

/// Tests all that the documentation of [`Form`] states, and that the form is not constant. Returns its degree in each
/// block. `sizes` and `cut` have the same length.
pub fn validate(form: &Form, sizes: &[usize], cut: &[usize], meter: &Meter) -> Result<Vec<usize>, Rejection> {
    for Bracket { block, columns } in &form.brackets {
        let fits = cut.get(*block) == Some(&columns.len()) && columns.last().is_some_and(|last| *last < sizes[*block]);
        ensure!(fits && columns.is_sorted_by(|a, b| a < b), Rule::Claim, "a bracket is not a minor of the cut");
    }
    ensure!(form.brackets.is_sorted_by(|a, b| a < b), Rule::Claim, "a form's brackets are out of order");
    let (mut degrees, mut first_degrees) = (vec![0u64; cut.len()], None);
    let (mut used, mut content) = (vec![false; form.brackets.len()], Integer::new());
    let rows = cut.iter().copied().max().unwrap_or(0);
    for term in &form.terms {
        meter.work(&[cut.len() + term.powers.len() * rows])?;
        ensure!(!term.coefficient.is_zero(), Rule::Claim, "a form has a zero coefficient");
        degrees.fill(0);
        let mut previous: Option<&Bracket> = None;
        for &(index, exponent) in &term.powers {
            let bracket = form.brackets.get(index as usize).filter(|_| exponent > 0);
            let bracket = bracket.ok_or_else(|| Rejection::new(Rule::Claim, "a term has an invalid power"))?;
            if let Some(previous) = previous.replace(bracket) {
                let rises = || previous.columns.iter().zip(&bracket.columns).all(|(a, b)| a <= b);
                ensure!(previous.block != bracket.block || rises(), Rule::Claim, "a monomial is not standard");
            }
            used[index as usize] = true;
            degrees[bracket.block] = degrees[bracket.block].saturating_add(exponent.into());
        }
        ensure!(term.powers.is_sorted_by(|a, b| a.0 < b.0), Rule::Claim, "a term's brackets are out of order");
        ensure!(
            degrees == *first_degrees.get_or_insert_with(|| degrees.clone()),
            Rule::Claim,
            "a form is not homogeneous"
        );
        if content != 1 {
            meter.work(&[8, content.as_limbs().len(), term.coefficient.as_limbs().len()])?;
            content.gcd_mut(&term.coefficient);
        }
    }
    ensure!(
        meter.degree(degrees.iter().fold(0, |sum, &d| d.saturating_add(sum)))? > 0,
        Rule::Claim,
        "a form is constant"
    );
    ensure!(used.iter().all(|&used| used), Rule::Claim, "a form lists a bracket that does not occur");
    ensure!(form.terms.is_sorted_by(|a, b| a.order(b).is_lt()), Rule::Claim, "a form's terms are out of order");
    ensure!(content == 1, Rule::Claim, "a form's coefficients have a common factor");
    ensure!(form.terms[0].coefficient.is_positive(), Rule::Claim, "a form's first coefficient is negative");
    Ok(degrees.into_iter().map(|degree| degree as usize).collect())
}

/// The value of a well-formed form at matrices of residues.
pub fn evaluate(form: &Form, field: &Field, rows: &Rows, meter: &Meter) -> Result<Integer, Rejection> {
    Ok(field.reduce(horner(form, field, minors(form, field, rows, meter)?, meter)?))
}

/// The restriction of a well-formed form to the line through `start` at 0 and `next` at 1, which differ in one row of
/// each block at most. The prime exceeds the form's total degree.
pub(crate) fn restrict(
    form: &Form,
    prime: WordPrime,
    [start, next]: [&Rows; 2],
    meter: &Meter,
) -> Result<Poly, Rejection> {
    let field = prime.field();
    let lanes = Lanes { prime, count: form.degrees(start.len()).iter().sum::<usize>() + 1 };
    meter.work(&[4, lanes.count, lanes.count, field.cost()])?;
    meter.memory(&[form.brackets.len(), lanes.bytes()])?;
    // A minor is linear in the moving row.
    let along = |(at_0, at_1): (Integer, Integer)| {
        let (slope, at_0) = (prime.residue(&(at_1 - &at_0)), prime.residue(&at_0));
        (0..lanes.count as u64).map(|s| (at_0 + prime.multiply(s, slope)) % prime.get()).collect()
    };
    let ends = minors(form, &field, start, meter)?.into_iter().zip(minors(form, &field, next, meter)?);
    let values = horner(form, &lanes, ends.map(along).collect(), meter)?;
    Ok(field.interpolate(values.into_iter().map(|sum| prime.reduce(sum).into()).collect()))
}

fn minors(form: &Form, field: &Field, rows: &Rows, meter: &Meter) -> Result<Vec<Integer>, Rejection> {
    meter.memory(&[form.brackets.len(), field.bytes()])?;
    let minor = |Bracket { block, columns }: &Bracket| {
        meter.work(&[columns.len(), 32 + columns.len().pow(2), field.cost()])?;
        let select = |row: &Vec<Integer>| columns.iter().map(|&column| row[column].clone()).collect();
        Ok(field.determinant(rows[*block].iter().map(select).collect()))
    };
    form.brackets.iter().map(minor).collect()
}

/// What Horner's rule needs of a ring. A `Sum` is a value whose reduction is put off.
trait Ring {
    type Value: Clone;
    type Sum: Clone;
    fn cost(&self) -> usize;
    fn bytes(&self) -> usize;
    fn zero(&self) -> Self::Sum;
    fn product(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn set(&self, sum: &mut Self::Sum, coefficient: &Integer);
    /// Adds `factor` times `from` to `into`, and leaves zero in `from`.
    fn carry(&self, into: &mut Self::Sum, factor: &Self::Value, from: &mut Self::Sum);
}

/// The value of a form at values of its brackets. The terms are sorted, so that neighbours share their first powers:
/// `sums[j]` collects what will be multiplied by the first j powers of the current term.
fn horner<R: Ring>(form: &Form, ring: &R, brackets: Vec<R::Value>, meter: &Meter) -> Result<R::Sum, Rejection> {
    let mut powers: Vec<Vec<R::Value>> = brackets.into_iter().map(|value| vec![value]).collect();
    let (mut sums, mut stored) = (vec![ring.zero()], powers.len());
    for (position, term) in form.terms.iter().enumerate() {
        let next = form.terms.get(position + 1).map_or(&[][..], |next| &next.powers);
        let shared = term.powers.iter().zip(next).take_while(|(a, b)| a == b).count();
        meter.work(&[term.powers.len() - shared, ring.cost() + 4 * term.coefficient.as_limbs().len()])?;
        while sums.len() <= term.powers.len() {
            stored += 2;
            meter.memory(&[stored, ring.bytes()])?;
            sums.push(ring.zero());
        }
        // No monomial begins with another of the same degree, so this sum is zero.
        ring.set(&mut sums[term.powers.len()], &term.coefficient);
        for (depth, &(bracket, exponent)) in term.powers.iter().enumerate().skip(shared).rev() {
            let powers = &mut powers[bracket as usize];
            while powers.len() < exponent as usize {
                stored += 1;
                meter.memory(&[stored, ring.bytes()])?;
                meter.work(&[2, ring.cost()])?;
                powers.push(ring.product(&powers[0], &powers[powers.len() - 1]));
            }
            let (into, from) = sums.split_at_mut(depth + 1);
            ring.carry(&mut into[depth], &powers[exponent as usize - 1], &mut from[0]);
        }
    }
    Ok(sums.swap_remove(0))
}

impl Ring for Field {
    type Value = Integer;
    type Sum = Integer;

    fn cost(&self) -> usize {
        2 * Field::cost(self)
    }

    fn bytes(&self) -> usize {
        Field::bytes(self)
    }

    fn zero(&self) -> Integer {
        Integer::new()
    }

    fn product(&self, a: &Integer, b: &Integer) -> Integer {
        self.reduce(a * b)
    }

    fn set(&self, sum: &mut Integer, coefficient: &Integer) {
        sum.assign(coefficient);
    }

    fn carry(&self, into: &mut Integer, factor: &Integer, from: &mut Integer) {
        if from.as_limbs().len() > 4 * self.prime().as_limbs().len() {
            *from %= self.prime();
        }
        *into += factor * &*from;
        from.assign(0);
    }
}

/// Functions on the points 0, 1, 2 and so on of a line modulo a word-size prime.
struct Lanes {
    prime: WordPrime,
    count: usize,
}

impl Ring for Lanes {
    type Value = Vec<u64>;
    type Sum = Vec<u128>;

    fn cost(&self) -> usize {
        16 + 4 * self.count
    }

    fn bytes(&self) -> usize {
        40 + 8 * self.count
    }

    fn zero(&self) -> Vec<u128> {
        vec![0; self.count]
    }

    fn product(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        a.iter().zip(b).map(|(&a, &b)| self.prime.multiply(a, b)).collect()
    }

    fn set(&self, sum: &mut Vec<u128>, coefficient: &Integer) {
        sum.fill(self.prime.residue(coefficient).into());
    }

    fn carry(&self, into: &mut Vec<u128>, factor: &Vec<u64>, from: &mut Vec<u128>) {
        for ((into, &factor), from) in into.iter_mut().zip(factor).zip(from) {
            self.prime.accumulate(into, factor, self.prime.reduce(std::mem::take(from)));
        }
    }
}

/// Names a well-formed form in a verdict: in full if it is short, and otherwise by its size.
pub fn describe(form: &Form, blocks: usize) -> String {
    let size = |term: &chowcert_formats::FormTerm| 4 * term.powers.len() + term.coefficient.as_limbs().len() * 8;
    if form.terms.len() <= 24 && form.terms.iter().map(size).sum::<usize>() <= 600 {
        return form.display(blocks).to_string();
    }
    format!("the form of {} terms {SHOWN}", form.terms.len())
}
