//! Standard monomials by triangular elimination, on a matrix that is zero outside a band.
//!
//! Let row i of a k x n matrix use only the columns i to i + n - k. Such matrices still chart the Grassmannian, and the
//! Schubert variety of a bracket w is their coordinate subspace "row i ends at column w_i". There the bracket is a monomial,
//! and every bracket that is not below it vanishes. So, for w from small to large, the part of a form on that subspace is a
//! power of p_w times a form in smaller brackets: divide, recurse, and subtract what the result is on the whole band.

use super::straighten::{Columns, Residues, Ring, Standard};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// The most rows that a [`Corner`] holds.
pub const MOST_ROWS: usize = 8;

/// A monomial in the matrix entries, with one byte for each exponent.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Key<WORDS> {
    const ONE: Self = Key([0; WORDS]);

    #[inline]
    fn get(&self, position: usize) -> u8 {
        (self.0[position / 8] >> (position % 8 * 8)) as u8
    }

    /// Times a power, which may be negative, of one entry.
    #[inline]
    fn raised(mut self, position: usize, by: i64) -> Self {
        self.0[position / 8] = self.0[position / 8].wrapping_add_signed(by << (position % 8 * 8));
        self
    }

    /// Times a power, which may be negative, of a monomial.
    #[inline]
    fn times(self, other: Self, power: i64) -> Self {
        Key(std::array::from_fn(|i| self.0[i].wrapping_add(other.0[i].wrapping_mul(power as u64))))
    }
}

type Term<const WORDS: usize> = (Key<WORDS>, Residues);

/// The columns of a bracket, and zeros after them.
type Corner = [u8; MOST_ROWS];

/// The terms of a minor, the diagonal one first, with whether each is negative.
type Minor<const WORDS: usize> = Rc<[(Key<WORDS>, bool)]>;

/// A sum of terms, in which each monomial keeps its place.
struct Sum<const WORDS: usize> {
    terms: Vec<Term<WORDS>>,
    places: FxHashMap<Key<WORDS>, u32>,
}

impl<const WORDS: usize> Sum<WORDS> {
    fn with_capacity(capacity: usize) -> Self {
        Sum {
            terms: Vec::with_capacity(capacity),
            places: FxHashMap::with_capacity_and_hasher(capacity, Default::default()),
        }
    }

    #[inline]
    fn add(&mut self, ring: &Ring, key: Key<WORDS>, value: Residues, negative: bool) {
        let place = *self.places.entry(key).or_insert_with(|| {
            self.terms.push((key, Ring::ZERO));
            self.terms.len() as u32 - 1
        });
        let sum = &mut self.terms[place as usize].1;
        *sum = if negative { ring.sub(*sum, value) } else { ring.add(*sum, value) };
    }

    fn add_product(&mut self, ring: &Ring, terms: &[Term<WORDS>], minor: &Minor<WORDS>, negative: bool) {
        for &(key, value) in terms {
            minor.iter().for_each(|&(factor, sign)| self.add(ring, key.times(factor, 1), value, sign != negative));
        }
    }

    fn into_terms(mut self) -> Vec<Term<WORDS>> {
        self.terms.retain(|term| term.1 != Ring::ZERO);
        self.terms
    }
}

/// The polynomial was not a form on the Grassmannian.
pub struct NotAForm;

/// Straightens forms of one degree on one Grassmannian, with at most as many rows as free columns.
pub struct Band<'a, const WORDS: usize> {
    ring: &'a Ring,
    rows: usize,
    columns: usize,
    degree: u8,
    minors: FxHashMap<Corner, Minor<WORDS>>,
    path: Vec<(Columns, u32)>,
    found: Vec<Standard>,
}

impl<'a, const WORDS: usize> Band<'a, WORDS> {
    pub fn new(ring: &'a Ring, rows: usize, columns: usize, degree: u8) -> Self {
        Band { ring, rows, columns, degree, minors: FxHashMap::default(), path: Vec::new(), found: Vec::new() }
    }

    /// The standard monomials of a polynomial of one weight on [I | A]. `position` tells where in the matrix each variable is.
    pub fn straighten(&mut self, terms: &[(&[u16], Residues)], positions: &[usize]) -> Result<Vec<Standard>, NotAForm> {
        let key = |exponents: &[u16]| {
            exponents.iter().zip(positions).fold(Key::ONE, |key, (&e, &at)| key.raised(at, e.into()))
        };
        let on_band = self.onto_band(terms.iter().map(|&(exponents, value)| (key(exponents), value)).collect())?;
        self.peel(on_band, None, self.degree)?;
        Ok(std::mem::take(&mut self.found))
    }

    fn last_column(&self, row: usize) -> usize {
        row + self.columns - self.rows
    }

    /// The band is [T | B] with T unitriangular, and its value is that at A = T^-1 B: row i of A is row i of B less T_ij times
    /// row j of A, for each later j. The diagonal of T then makes every row homogeneous.
    fn onto_band(&self, mut terms: Vec<Term<WORDS>>) -> Result<Vec<Term<WORDS>>, NotAForm> {
        let at = |row: usize, column: usize| row * self.columns + column;
        for row in 0..self.rows {
            for column in (self.rows..self.columns).rev() {
                for later in row + 1..self.rows {
                    let step =
                        Key::ONE.raised(at(row, column), -1).raised(at(row, later), 1).raised(at(later, column), 1);
                    let must_vanish = column > self.last_column(row) && later + 1 == self.rows;
                    let mut sum = Sum::with_capacity(2 * terms.len());
                    for (key, value) in terms {
                        let exponent = key.get(at(row, column));
                        for moved in if must_vanish { exponent } else { 0 }..=exponent {
                            let value = self.ring.times_binomial(value, exponent, moved);
                            sum.add(self.ring, key.times(step, moved.into()), value, moved % 2 == 1);
                        }
                    }
                    terms = sum.into_terms();
                }
            }
            for (key, _) in &mut terms {
                let used: i64 = (row + 1..self.columns).map(|column| i64::from(key.get(at(row, column)))).sum();
                let missing = Some(i64::from(self.degree) - used).filter(|&missing| missing >= 0).ok_or(NotAForm)?;
                *key = key.raised(at(row, row), missing);
            }
        }
        Ok(terms)
    }

    /// The smallest bracket on whose Schubert variety a monomial of positive degree survives.
    #[inline]
    fn corner(&self, key: &Key<WORDS>) -> Corner {
        let (mut corner, mut least) = ([0; MOST_ROWS], 0);
        for (row, end) in corner.iter_mut().enumerate().take(self.rows) {
            let used = (least + 1..=self.last_column(row)).rfind(|column| key.get(row * self.columns + column) > 0);
            *end = used.unwrap_or(least) as u8;
            least = usize::from(*end) + 1;
        }
        corner
    }

    fn minor(&mut self, corner: Corner) -> Minor<WORDS> {
        if let Some(minor) = self.minors.get(&corner) {
            return minor.clone();
        }
        let mut partial = vec![(Key::ONE, false, corner[..self.rows].to_vec())];
        for row in 0..self.rows {
            let (band, mut longer) = (row..=self.last_column(row), Vec::new());
            for (key, negative, free) in &partial {
                for (place, &column) in
                    free.iter().enumerate().filter(|&(_, &column)| band.contains(&usize::from(column)))
                {
                    let key = key.raised(row * self.columns + usize::from(column), 1);
                    longer.push((key, negative ^ (place % 2 == 1), [&free[..place], &free[place + 1..]].concat()));
                }
            }
            partial = longer;
        }
        let minor: Minor<WORDS> = partial.into_iter().map(|(key, negative, _)| (key, negative)).collect();
        self.minors.entry(corner).or_insert(minor).clone()
    }

    /// Finds the standard monomials of a form that is given on the Schubert variety of `bound`, and returns their sum on the
    /// whole band. With no bound it is given everywhere, and nothing is returned.
    fn peel(
        &mut self,
        mut given: Vec<Term<WORDS>>,
        bound: Option<Corner>,
        degree: u8,
    ) -> Result<Vec<Term<WORDS>>, NotAForm> {
        if degree == 0 {
            let powers = self.path.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|p| p.1).sum()));
            self.found.push((powers.collect(), given[0].1));
            return Ok(given);
        }
        let mut rest = Sum::with_capacity(2 * given.len());
        given.iter().for_each(|&(key, value)| rest.add(self.ring, key, value, false));
        let (mut queue, mut outside, mut sorted) = (BinaryHeap::new(), Vec::new(), 0);
        loop {
            for (place, (key, _)) in rest.terms.iter().enumerate().skip(sorted) {
                let corner = self.corner(key);
                match bound.is_none_or(|bound| corner.iter().zip(bound).all(|(&own, most)| own <= most)) {
                    true => queue.push(Reverse((u64::from_be_bytes(corner), place))),
                    false => outside.push(place),
                }
            }
            sorted = rest.terms.len();
            let Some(&Reverse((smallest, _))) = queue.peek() else { break };
            let mut part = Vec::new();
            while let Some(&Reverse((_, place))) = queue.peek().filter(|next| next.0.0 == smallest) {
                part.extend(Some(rest.terms[place]).filter(|term| term.1 != Ring::ZERO));
                queue.pop();
            }
            if !part.is_empty() {
                self.remove(part, smallest.to_be_bytes(), degree, &mut rest)?;
            }
        }
        let beyond = outside.into_iter().map(|place| rest.terms[place]).filter(|term| term.1 != Ring::ZERO);
        given.extend(beyond.map(|(key, value)| (key, self.ring.sub(Ring::ZERO, value))));
        Ok(given)
    }

    /// Takes from `rest` the standard monomials whose largest bracket is `corner`. `part` is `rest` on that Schubert variety.
    fn remove(
        &mut self,
        mut part: Vec<Term<WORDS>>,
        corner: Corner,
        degree: u8,
        rest: &mut Sum<WORDS>,
    ) -> Result<(), NotAForm> {
        let minor = self.minor(corner);
        let (columns, diagonal) = (&corner[..self.rows], minor[0].0);
        let lowest = |(row, &column): (usize, &u8)| {
            part.iter().map(|term| term.0.get(row * self.columns + usize::from(column))).min()
        };
        let power = columns.iter().enumerate().filter_map(lowest).min().filter(|&power| power > 0).ok_or(NotAForm)?;
        part.iter_mut().for_each(|term| term.0 = term.0.times(diagonal, -i64::from(power)));
        self.path.push((columns.iter().fold(0, |set, &column| set | 1 << column), power.into()));
        let mut product = self.peel(part, Some(corner), degree - power)?;
        self.path.pop();
        if minor.len() == 1 {
            product.iter_mut().for_each(|term| term.0 = term.0.times(diagonal, i64::from(power) - 1));
        } else {
            for _ in 1..power {
                let mut sum = Sum::with_capacity(2 * product.len());
                sum.add_product(self.ring, &product, &minor, false);
                product = sum.into_terms();
            }
        }
        rest.add_product(self.ring, &product, &minor, true);
        Ok(())
    }
}
