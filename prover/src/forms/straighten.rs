//! From a polynomial of one weight on the chart [I | A] of one Grassmannian to standard bracket monomials.

use super::Block;
use super::band::{Band, MOST_ROWS, NotAForm};
use crate::Error;
use crate::arith::Field;

/// The number of primes that are straightened together.
pub const PRIMES: usize = 4;

/// A coefficient modulo each of the primes.
pub type Residues = [u64; PRIMES];

/// The set of a bracket's columns.
pub type Columns = u128;

/// A product of powers of brackets, and its coefficient.
pub type Standard = (Vec<(Columns, u32)>, Residues);

/// Arithmetic modulo a few primes at once.
pub struct Ring {
    fields: [Field; PRIMES],
    binomials: Vec<Vec<Residues>>,
}

impl Ring {
    pub const ZERO: Residues = [0; PRIMES];

    /// If there are fewer primes than places, the spare places must hold 0.
    pub fn new(fields: &[Field], degree: usize) -> Self {
        let fields = std::array::from_fn(|i| fields[i.min(fields.len() - 1)]);
        let mut ring = Ring { fields, binomials: vec![vec![[1; PRIMES]]] };
        for above in 0..degree.min(u8::MAX.into()) {
            let inner = ring.binomials[above].windows(2).map(|pair| ring.add(pair[0], pair[1]));
            ring.binomials.push([[1; PRIMES]].into_iter().chain(inner).chain([[1; PRIMES]]).collect());
        }
        ring
    }

    #[inline]
    pub fn add(&self, a: Residues, b: Residues) -> Residues {
        std::array::from_fn(|i| self.fields[i].add(a[i], b[i]))
    }

    #[inline]
    pub fn sub(&self, a: Residues, b: Residues) -> Residues {
        std::array::from_fn(|i| self.fields[i].sub(a[i], b[i]))
    }

    #[inline]
    pub fn times_binomial(&self, a: Residues, n: u8, k: u8) -> Residues {
        if k == 0 || k == n {
            return a;
        }
        let binomial = self.binomials[usize::from(n)][usize::from(k)];
        std::array::from_fn(|i| self.fields[i].mul(a[i], binomial[i]))
    }
}

type Method<'a> = Box<dyn FnMut(&[(&[u16], Residues)]) -> Result<Vec<Standard>, NotAForm> + 'a>;

/// Straightens in one block. If it has more rows than free columns, the work is done on the matrix of spanning points, with
/// the columns reversed. That matrix has the chart [I | -A], turned about its other diagonal.
pub struct Straightener<'a> {
    ring: &'a Ring,
    block: Block,
    dual: bool,
    method: Method<'a>,
}

fn band<'a, const WORDS: usize>(ring: &'a Ring, small: Block, positions: Vec<usize>) -> Method<'a> {
    let mut band = Band::<WORDS>::new(ring, small.rows, small.columns, small.degree as u8);
    Box::new(move |terms| band.straighten(terms, &positions))
}

/// With at most one row, or in degree 1, a weight has a single standard monomial, which any of its terms shows.
fn single(
    ring: &Ring,
    small: Block,
    positions: &[usize],
    (exponents, value): (&[u16], Residues),
) -> Result<Standard, NotAForm> {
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
    Ok((vec![(bracket, small.degree as u32)], if inversions % 2 == 1 { ring.sub(Ring::ZERO, value) } else { value }))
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
        let method: Method = match small.rows * columns {
            _ if small.rows < 2 || small.degree == 1 => {
                Box::new(move |terms| Ok(vec![single(ring, small, &positions, terms[0])?]))
            }
            0..=8 => band::<1>(ring, small, positions),
            9..=24 => band::<3>(ring, small, positions),
            25..=48 => band::<6>(ring, small, positions),
            _ => band::<32>(ring, small, positions),
        };
        Straightener { ring, block, dual, method }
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
                    *value = self.ring.sub(Ring::ZERO, *value);
                }
            }
        }
        Ok(found)
    }
}
