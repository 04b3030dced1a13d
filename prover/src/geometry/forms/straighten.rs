//! From a polynomial of one weight on the chart [I | A] of one Grassmannian to standard bracket monomials.

use super::Block;
use super::band::{Band, MOST_ROWS, NotAForm, Packing};
use super::packed::{Residues, Ring, ZERO, added, negated};
use crate::Error;

/// The set of a bracket's columns.
pub type Columns = u128;

/// A product of powers of brackets, and its coefficient.
pub type Standard = (Vec<(Columns, u32)>, Residues);

type Method<'a> = Box<dyn FnMut(&[(&[u16], Residues)]) -> Result<Vec<Standard>, NotAForm> + 'a>;

/// Straightens in one block. If it has more rows than free columns, the work is done on the matrix of spanning points, with
/// the columns reversed. That matrix has the chart [I | -A], turned about its other diagonal.
pub struct Straightener<'a> {
    block: Block,
    dual: bool,
    method: Method<'a>,
}

fn band<'a, const WORDS: usize>(ring: &'a Ring, packing: Packing, positions: Vec<usize>) -> Method<'a> {
    let mut band = Band::<WORDS>::new(ring, packing);
    Box::new(move |terms| band.straighten(terms, &positions))
}

/// With at most one row, or in degree 1, a weight has a single standard monomial, which any of its terms shows.
fn single(small: Block, positions: &[usize], (exponents, value): (&[u16], Residues)) -> Result<Standard, NotAForm> {
    let entries = exponents.iter().zip(positions).filter(|&(&e, _)| e > 0);
    let entries = entries.map(|(&e, at)| (at / small.columns, at % small.columns, u32::from(e)));
    if small.rows == 1 {
        let mut powers: Vec<(Columns, u32)> = entries.map(|(_, column, exponent)| (1 << column, exponent)).collect();
        let rest = (small.degree as u32).checked_sub(powers.iter().map(|power| power.1).sum()).ok_or(NotAForm)?;
        powers.extend((rest > 0).then_some((1, rest)));
        return Ok((powers, value));
    }
    let mut columns: Vec<usize> = (0..small.rows).collect();
    entries.for_each(|(row, column, _)| columns[row] = column);
    let inversions: usize = (0..small.rows).map(|i| columns[..i].iter().filter(|&&c| c > columns[i]).count()).sum();
    let bracket = columns.iter().fold(0, |set, column| set | 1 << column);
    Ok((vec![(bracket, small.degree as u32)], if inversions % 2 == 1 { negated(value) } else { value }))
}

/// With A = [a b; c d], the brackets are 1, c, d, -a, -b and ad - bc, and a monomial is standard unless it has both a and d.
/// One weight is a monomial times a form in ad and bc, in which ad is replaced by the last bracket plus bc.
fn two_by_two(
    ring: &Ring,
    degree: usize,
    positions: &[usize],
    terms: &[(&[u16], Residues)],
) -> Result<Vec<Standard>, NotAForm> {
    let variables = [2, 3, 6, 7].map(|place| positions.iter().position(|&own| own == place).expect("A has this entry"));
    let entries = |exponents: &[u16]| variables.map(|variable| u32::from(exponents[variable]));
    let [a, b, c, d] = entries(terms[0].0);
    let pairs = a.min(d) + b.min(c);
    let [a, b, c, d] = [a - a.min(d), b - b.min(c), c - b.min(c), d - a.min(d)];
    let mut sums = vec![ZERO; pairs as usize + 1];
    for &(exponents, value) in terms {
        let power = u8::try_from(entries(exponents)[0] - a).map_err(|_| NotAForm)?;
        let value = ring.reduced(value);
        for (kept, sum) in (0..=power).zip(&mut sums) {
            *sum = added(*sum, ring.times_binomial(value, power, kept));
        }
    }
    let mut found = Vec::new();
    for (last, value) in (0..).zip(sums).map(|(last, sum)| (last, ring.reduced(sum))).filter(|term| term.1 != ZERO) {
        let [b, c] = [b, c].map(|exponent| exponent + pairs - last);
        let first = (degree as u32).checked_sub(a + b + c + d + last).ok_or(NotAForm)?;
        let powers = [(0b0011, first), (0b0101, c), (0b1001, d), (0b0110, a), (0b1010, b), (0b1100, last)];
        let powers = powers.into_iter().filter(|power| power.1 > 0).collect();
        found.push((powers, if (a + b) % 2 == 1 { negated(value) } else { value }));
    }
    Ok(found)
}

impl<'a> Straightener<'a> {
    /// Fails for a block that is too large for the packed monomials.
    pub fn admit(block: Block) -> Result<(), Error> {
        let rows = block.rows.min(block.columns - block.rows);
        if rows > 1 && block.degree > 1 && (rows > MOST_ROWS || rows * block.columns > 256 || block.degree > 255) {
            let Block { rows, columns, degree } = block;
            return Err(Error::Limit(format!(
                "forms of degree {degree} in {rows} x {columns} matrices are not supported"
            )));
        }
        Ok(())
    }

    pub fn new(ring: &'a Ring, block: Block) -> Self {
        let (Block { rows, columns, .. }, free) = (block, block.columns - block.rows);
        let (dual, small) = (rows > free, Block { rows: rows.min(free), ..block });
        let position = |(row, column): (usize, usize)| match dual {
            false => row * columns + rows + column,
            true => (free - 1 - column) * columns + free + rows - 1 - row,
        };
        let positions: Vec<usize> = (0..rows).flat_map(|row| (0..free).map(move |c| (row, c))).map(position).collect();
        let method: Method = match (small.rows > 1 && small.degree > 1).then(|| Packing::new(small)) {
            None => Box::new(move |terms| Ok(vec![single(small, &positions, terms[0])?])),
            Some(_) if columns == 4 => Box::new(move |terms| two_by_two(ring, small.degree, &positions, terms)),
            Some(packing) => match packing.words() {
                1 => band::<1>(ring, packing, positions),
                2 => band::<2>(ring, packing, positions),
                3..=4 => band::<4>(ring, packing, positions),
                _ => band::<32>(ring, packing, positions),
            },
        };
        Straightener { block, dual, method }
    }

    /// The terms have one weight and non-zero coefficients, and list the exponents of A row after row.
    pub fn straighten(&mut self, terms: &[(&[u16], Residues)]) -> Result<Vec<Standard>, Error> {
        let mut found =
            (self.method)(terms).map_err(|NotAForm| Error::unlucky("an image is not a form in brackets"))?;
        if self.dual {
            // A bracket is the complementary one of the spanning points, with the sign (-1)^(sum of its columns).
            const ODD: Columns = Columns::MAX / 3 * 2;
            let shift = Columns::BITS - self.block.columns as u32;
            let degree: u32 = terms[0].0.iter().map(|&e| u32::from(e)).sum();
            for (powers, value) in &mut found {
                powers.iter_mut().for_each(|power| power.0 = (!power.0).reverse_bits() >> shift);
                if powers.iter().fold(degree, |sign, (columns, e)| sign + (columns & ODD).count_ones() * e) % 2 == 1 {
                    *value = negated(*value);
                }
            }
        }
        Ok(found)
    }
}
