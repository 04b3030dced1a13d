//! Forms in brackets: when they are well formed, and their values.
//!
//! Standard monomials are linearly independent, so a well-formed form is not zero as a polynomial in the entries of
//! the cutting matrices.

use crate::arithmetic::{Field, Horner, Lanes, Poly, WordPrime};
use crate::factors::OnLines;
use crate::limits::Meter;
use crate::verdict::quote_form;
use crate::{Rejection, Rule};
use chowcert_formats::{Bracket, Form};
use rug::Integer;

/// The cutting matrices, by block, row and column.
pub type Rows = [Vec<Vec<Integer>>];

faults! {
    /// Why a form is not well formed.
    pub enum Fault {
        Rule::Claim => {
            NoMinor: "a bracket is not a minor of the cut",
            BracketOrder: "a form's brackets are out of order",
            ZeroCoefficient: "a form has a zero coefficient",
            Power: "a term has an invalid power",
            NotStandard: "a monomial is not standard",
            PowerOrder: "a term's brackets are out of order",
            Inhomogeneous: "a form is not homogeneous",
            Constant: "a form is constant",
            UnusedBracket: "a form lists a bracket that does not occur",
            TermOrder: "a form's terms are out of order",
            CommonFactor: "a form's coefficients have a common factor",
            Sign: "a form's first coefficient is negative",
        }
    }
}

/// Tests all that the documentation of [`Form`] states, and that the form is not constant. Returns its degree in each
/// block. `sizes` and `cut` have the same length.
pub fn validate(form: &Form, sizes: &[usize], cut: &[usize], meter: &Meter) -> Result<Vec<usize>, Rejection> {
    validate_brackets(&form.brackets, sizes, cut)?;
    let rows = cut.iter().copied().max().unwrap_or(0);
    let mut degrees = vec![0u64; cut.len()];
    let mut first_degrees = None;
    let mut used = vec![false; form.brackets.len()];
    let mut content = Integer::new();
    for term in &form.terms {
        meter.work(&[cut.len() + term.powers.len() * rows])?;
        ensure!(!term.coefficient.is_zero(), Fault::ZeroCoefficient);
        validate_monomial(&form.brackets, &term.powers, &mut degrees)?;
        term.powers.iter().for_each(|&(index, _)| used[index as usize] = true);
        let expected = first_degrees.get_or_insert_with(|| degrees.clone());
        ensure!(degrees == *expected, Fault::Inhomogeneous);
        if content != 1 {
            meter.work(&[8, content.as_limbs().len(), term.coefficient.as_limbs().len()])?;
            content.gcd_mut(&term.coefficient);
        }
    }
    let total = meter.degree(degrees.iter().fold(0, |sum, &degree| degree.saturating_add(sum)))?;
    ensure!(total > 0, Fault::Constant);
    ensure!(used.iter().all(|&used| used), Fault::UnusedBracket);
    ensure!(form.terms.is_sorted_by(|a, b| a.order(b).is_lt()), Fault::TermOrder);
    ensure!(content == 1, Fault::CommonFactor);
    ensure!(form.terms[0].coefficient.is_positive(), Fault::Sign);
    Ok(degrees.into_iter().map(|degree| degree as usize).collect())
}

/// Demands increasing minors of the cut.
pub(crate) fn validate_brackets(brackets: &[Bracket], sizes: &[usize], cut: &[usize]) -> Result<(), Rejection> {
    for Bracket { block, columns } in brackets {
        let fits = cut.get(*block) == Some(&columns.len()) && columns.last().is_some_and(|last| *last < sizes[*block]);
        ensure!(fits && columns.is_sorted_by(|a, b| a < b), Fault::NoMinor);
    }
    ensure!(brackets.is_sorted_by(|a, b| a < b), Fault::BracketOrder);
    Ok(())
}

/// Demands a standard monomial in well-formed brackets, and writes its degree in each block.
pub(crate) fn validate_monomial(
    brackets: &[Bracket],
    powers: &[(u32, u32)],
    degrees: &mut [u64],
) -> Result<(), Rejection> {
    degrees.fill(0);
    let mut previous: Option<&Bracket> = None;
    for &(index, exponent) in powers {
        ensure!((index as usize) < brackets.len() && exponent > 0, Fault::Power);
        let bracket = &brackets[index as usize];
        if let Some(previous) = previous {
            let rises = || previous.columns.iter().zip(&bracket.columns).all(|(a, b)| a <= b);
            ensure!(previous.block != bracket.block || rises(), Fault::NotStandard);
        }
        previous = Some(bracket);
        degrees[bracket.block] = degrees[bracket.block].saturating_add(exponent.into());
    }
    ensure!(powers.is_sorted_by(|a, b| a.0 < b.0), Fault::PowerOrder);
    Ok(())
}

/// A form that has been validated, however its terms are stored.
pub trait WellFormed: OnLines {
    /// The degree in each block's brackets.
    fn block_degrees(&self, blocks: usize) -> Vec<usize>;

    /// The number of terms.
    fn terms(&self) -> u64;

    /// The bit length of the largest coefficient.
    fn height(&self) -> u32;

    /// The value at matrices of residues.
    fn value(&self, field: &Field, rows: &Rows) -> Result<Integer, Rejection>;

    /// How a verdict names it.
    fn quote(&self, blocks: usize) -> String;
}

impl WellFormed for Form {
    fn block_degrees(&self, blocks: usize) -> Vec<usize> {
        self.degrees(blocks)
    }

    fn terms(&self) -> u64 {
        self.terms.len() as u64
    }

    fn height(&self) -> u32 {
        self.terms.iter().map(|term| term.coefficient.significant_bits()).max().unwrap_or(0)
    }

    fn value(&self, field: &Field, rows: &Rows) -> Result<Integer, Rejection> {
        horner(self, field, minors(&self.brackets, field, rows)?)
    }

    fn quote(&self, blocks: usize) -> String {
        quote_form(self, blocks)
    }
}

/// The value of a product of powers of forms at matrices of residues.
pub fn evaluate_product<'a, F: WellFormed + 'a>(
    powers: impl IntoIterator<Item = (&'a F, u32)>,
    field: &Field,
    rows: &Rows,
) -> Result<Integer, Rejection> {
    let mut product = Integer::from(1);
    for (form, exponent) in powers {
        product = field.product(&product, &field.power(&form.value(field, rows)?, exponent as usize)?)?;
    }
    Ok(product)
}

/// The restriction of a form to the line through `start` at 0 and `next` at 1, which differ in one row of each block at
/// most. The prime exceeds the form's total degree. `evaluate` takes the values of the brackets to those of the form.
pub(crate) fn along_line(
    brackets: &[Bracket],
    degree: usize,
    prime: WordPrime,
    [start, next]: [&Rows; 2],
    meter: &Meter,
    evaluate: impl FnOnce(&Lanes<'_>, Vec<Vec<u64>>) -> Result<Vec<u128>, Rejection>,
) -> Result<Poly, Rejection> {
    let field = prime.field(meter);
    let lanes = Lanes { prime, count: degree + 1, meter };
    lanes.reserve(brackets.len())?;
    // A minor is linear in the moving row.
    let at_0 = minors(brackets, &field, start)?;
    let at_1 = minors(brackets, &field, next)?;
    let along = at_0.iter().zip(&at_1).map(|(at_0, at_1)| lanes.linear(at_0, at_1));
    let values = evaluate(&lanes, along.collect::<Result<_, _>>()?)?;
    field.interpolate(values.into_iter().map(|sum| prime.reduce(sum).into()).collect())
}

/// That restriction of a well-formed form whose terms are written out.
pub(crate) fn restrict(form: &Form, prime: WordPrime, ends: [&Rows; 2], meter: &Meter) -> Result<Poly, Rejection> {
    along_line(&form.brackets, form.degree(), prime, ends, meter, |lanes, brackets| horner(form, lanes, brackets))
}

/// The values of well-formed brackets at matrices of residues.
pub(crate) fn minors(brackets: &[Bracket], field: &Field, rows: &Rows) -> Result<Vec<Integer>, Rejection> {
    field.admit_table(1, brackets.len())?;
    let minor = |Bracket { block, columns }: &Bracket| {
        let select = |row: &Vec<Integer>| columns.iter().map(|&column| row[column].clone()).collect();
        field.determinant(rows[*block].iter().map(select).collect())
    };
    brackets.iter().map(minor).collect()
}

/// The value of a form at values of its brackets. The terms are sorted, so that neighbours share their first powers:
/// `sums[j]` collects what will be multiplied by the first j powers of the current term.
fn horner<R: Horner>(form: &Form, ring: &R, brackets: Vec<R::Value>) -> Result<R::Sum, Rejection> {
    let mut powers: Vec<Vec<R::Value>> = brackets.into_iter().map(|value| vec![value]).collect();
    let mut sums = vec![ring.zero()];
    let mut stored = powers.len();
    for (position, term) in form.terms.iter().enumerate() {
        let next = form.terms.get(position + 1).map_or(&[][..], |next| &next.powers);
        let shared = term.powers.iter().zip(next).take_while(|(a, b)| a == b).count();
        while sums.len() <= term.powers.len() {
            stored += 2;
            ring.reserve(stored)?;
            sums.push(ring.zero());
        }
        // No monomial begins with another of the same degree, so this sum is zero.
        ring.set(&mut sums[term.powers.len()], &term.coefficient)?;
        for (depth, &(bracket, exponent)) in term.powers.iter().enumerate().skip(shared).rev() {
            let powers = &mut powers[bracket as usize];
            while powers.len() < exponent as usize {
                stored += 1;
                ring.reserve(stored)?;
                powers.push(ring.times(&powers[0], &powers[powers.len() - 1])?);
            }
            let (into, from) = sums.split_at_mut(depth + 1);
            ring.carry(&mut into[depth], &powers[exponent as usize - 1], &mut from[0])?;
        }
    }
    Ok(sums.swap_remove(0))
}
