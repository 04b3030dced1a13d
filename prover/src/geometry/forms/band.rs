//! Standard monomials by triangular elimination, on a matrix that is zero outside a band.
//!
//! Let row i of a k x n matrix use only the columns i to i + n - k. Such matrices still chart the Grassmannian, and the
//! Schubert variety of a bracket w is their coordinate subspace "row i ends at column w_i". There the bracket is a monomial,
//! and every bracket that is not below it vanishes. So, for w from small to large, the part of a form on that subspace is a
//! power of p_w times a form in smaller brackets: divide, recurse, and subtract what the result is on the whole band.

use super::Block;
use super::packed::{Key, Residues, Ring, Slot, Sum, Term, ZERO, negated};
use super::straighten::{Columns, Standard};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The most rows that a [`Corner`] holds.
pub const MOST_ROWS: usize = 8;

/// The columns of a bracket, and zeros after them.
type Corner = [u8; MOST_ROWS];

/// The terms of a minor, the diagonal one first, with whether each is negative.
type Minor<const WORDS: usize> = Rc<[(Key<WORDS>, bool)]>;

/// The polynomial was not a form on the Grassmannian.
pub struct NotAForm;

/// Where the exponents of a matrix's entries on and above the diagonal lie in a monomial.
pub struct Packing {
    block: Block,
    /// Row after row.
    slots: Vec<Slot>,
    /// For each row, last word first: a word and the bits that the row has in it.
    spans: Vec<Vec<(usize, u64)>>,
    /// For each bit of each word, the column whose exponent it is part of.
    column_at: Vec<[u8; 64]>,
}

impl Packing {
    /// The degree must fit a byte.
    pub fn new(block: Block) -> Self {
        let (bits, mut next) = (block.degree.ilog2() as usize + 1, 0);
        let (slots, spans) = (vec![Slot::default(); block.rows * block.columns], vec![Vec::new(); block.rows]);
        let mut packing = Packing { block, slots, spans, column_at: Vec::new() };
        for (row, column) in (0..block.rows).flat_map(|row| (row..block.columns).map(move |column| (row, column))) {
            let (word, shift, mask) = (next / (64 / bits), next % (64 / bits) * bits, (1u64 << bits) - 1);
            packing.slots[row * block.columns + column] =
                Slot { word: word as u8, shift: shift as u8, mask: mask as u8 };
            packing.column_at.resize(word + 1, [0; 64]);
            packing.column_at[word][shift..shift + bits].fill(column as u8);
            match packing.spans[row].first_mut().filter(|span| span.0 == word) {
                Some(span) => span.1 |= mask << shift,
                None => packing.spans[row].insert(0, (word, mask << shift)),
            }
            next += 1;
        }
        packing
    }

    pub fn words(&self) -> usize {
        self.column_at.len()
    }

    fn slot(&self, row: usize, column: usize) -> Slot {
        self.slots[row * self.block.columns + column]
    }

    fn last_column(&self, row: usize) -> usize {
        row + self.block.columns - self.block.rows
    }

    /// The smallest bracket on whose Schubert variety a monomial survives, as a number that sorts as brackets do.
    #[inline]
    fn corner<const WORDS: usize>(&self, key: &Key<WORDS>) -> u64 {
        let (mut corner, mut least) = (0, 0);
        for spans in &self.spans {
            let last = |&(word, bits): &(usize, u64)| {
                Some(self.column_at[word][(key.0[word] & bits).checked_ilog2()? as usize])
            };
            let end = spans.iter().find_map(last).unwrap_or(0).max(least);
            (corner, least) = (corner << 8 | u64::from(end), end + 1);
        }
        corner << (8 * (MOST_ROWS - self.spans.len()))
    }
}

/// Whether no column of one corner is beyond that of the other. Columns are below 128, so the bytes do not borrow.
fn is_below(corner: u64, bound: u64) -> bool {
    const TOPS: u64 = u64::MAX / 255 * 128;
    ((bound | TOPS) - corner) & TOPS == TOPS
}

/// Straightens forms of one degree on one Grassmannian, with at most as many rows as free columns.
pub struct Band<'a, const WORDS: usize> {
    ring: &'a Ring,
    packing: Packing,
    minors: FxHashMap<u64, Minor<WORDS>>,
    path: Vec<(Columns, u32)>,
    found: Vec<Standard>,
}

impl<'a, const WORDS: usize> Band<'a, WORDS> {
    pub fn new(ring: &'a Ring, packing: Packing) -> Self {
        Band { ring, packing, minors: FxHashMap::default(), path: Vec::new(), found: Vec::new() }
    }

    /// The standard monomials of a polynomial of one weight on [I | A]. `positions` tells where in the matrix each variable is.
    pub fn straighten(&mut self, terms: &[(&[u16], Residues)], positions: &[usize]) -> Result<Vec<Standard>, NotAForm> {
        let key = |exponents: &[u16]| {
            exponents
                .iter()
                .zip(positions)
                .fold(Key::ONE, |key, (&e, &at)| key.raised(self.packing.slots[at], e.into()))
        };
        let terms = terms.iter().map(|&(exponents, value)| (key(exponents), self.ring.reduced(value))).collect();
        self.peel(self.onto_band(terms)?, u64::MAX, self.packing.block.degree as u8)?;
        Ok(std::mem::take(&mut self.found))
    }

    /// Goes from [I | A] to the band by row operations, which change no bracket. From the bottom up, a row gains t times a
    /// later row, which puts t under that row's 1 and clears the column in which that row ends. The diagonal then makes
    /// every row homogeneous.
    fn onto_band(&self, mut terms: Vec<Term<WORDS>>) -> Result<Vec<Term<WORDS>>, NotAForm> {
        let Block { rows, columns, degree } = self.packing.block;
        let at = |row: usize, column: usize| self.packing.slot(row, column);
        for (row, later) in (0..rows).rev().flat_map(|row| (row + 1..rows).rev().map(move |later| (row, later))) {
            let step =
                |column| Key::ONE.raised(at(row, column), -1).raised(at(row, later), 1).raised(at(later, column), 1);
            let cleared = self.packing.last_column(later);
            for (key, value) in &mut terms {
                let exponent = key.get(at(row, cleared));
                (*key, *value) = (
                    key.times(step(cleared), exponent.into()),
                    if exponent % 2 == 1 { negated(*value) } else { *value },
                );
            }
            if terms.iter().all(|term| (later + 1..cleared).all(|column| term.0.get(at(row, column)) == 0)) {
                continue;
            }
            let mut sum = Sum::of(terms);
            for column in later + 1..cleared {
                self.substitute(&mut sum, at(row, column), step(column));
            }
            terms = sum.into_terms(self.ring);
        }
        for (key, _) in &mut terms {
            for row in 0..rows {
                let used: usize = (row + 1..columns).map(|column| usize::from(key.get(at(row, column)))).sum();
                *key = key.raised(at(row, row), degree.checked_sub(used).ok_or(NotAForm)? as i64);
            }
        }
        Ok(terms)
    }

    /// Multiplies one entry by 1 - `step`.
    fn substitute(&self, sum: &mut Sum<WORDS>, entry: Slot, step: Key<WORDS>) {
        let with_entry = sum.terms.iter().filter(|term| term.0.get(entry) > 0);
        let reduced = with_entry.map(|&(key, value)| (key, self.ring.reduced(value)));
        let moving: Vec<Term<WORDS>> = reduced.filter(|term| term.1 != ZERO).collect();
        for (key, value) in moving {
            let exponent = key.get(entry);
            for moved in 1..=exponent {
                let value = if moved == exponent { value } else { self.ring.times_binomial(value, exponent, moved) };
                sum.add(key.times(step, moved.into()), if moved % 2 == 1 { negated(value) } else { value });
            }
        }
    }

    fn minor(&mut self, corner: u64) -> Minor<WORDS> {
        let expand = || {
            let mut partial = vec![(Key::ONE, false, corner.to_be_bytes()[..self.packing.block.rows].to_vec())];
            for row in 0..self.packing.block.rows {
                let (band, mut longer) = (row..=self.packing.last_column(row), Vec::new());
                for (key, negative, free) in &partial {
                    for place in (0..free.len()).filter(|&place| band.contains(&usize::from(free[place]))) {
                        let key = key.raised(self.packing.slot(row, free[place].into()), 1);
                        longer.push((key, negative ^ (place % 2 == 1), [&free[..place], &free[place + 1..]].concat()));
                    }
                }
                partial = longer;
            }
            partial.into_iter().map(|(key, negative, _)| (key, negative)).collect()
        };
        self.minors.entry(corner).or_insert_with(expand).clone()
    }

    /// Finds the standard monomials of a form that is given on the Schubert variety of `bound`, and returns their sum on the
    /// whole band.
    fn peel(&mut self, mut given: Vec<Term<WORDS>>, bound: u64, degree: u8) -> Result<Vec<Term<WORDS>>, NotAForm> {
        if degree == 0 {
            let powers = self.path.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|p| p.1).sum()));
            self.found.push((powers.collect(), given[0].1));
            return Ok(given);
        }
        let first = self.packing.corner(&given[0].0);
        if given.len() == 1 && self.minor(first).len() == 1 {
            let (columns, diagonal, power) = self.divide(&mut given, first)?;
            let mut product = self.peel_below(given, (first, columns, power), degree)?;
            product.iter_mut().for_each(|term| term.0 = term.0.times(diagonal, power.into()));
            return Ok(product);
        }
        let mut rest = Sum::of(given.clone());
        // The terms of each corner form a chain: `waiting` has the last, largest corner first, and `before` the others.
        const END: usize = usize::MAX;
        let (mut waiting, mut before, mut outside) =
            (Vec::<(u64, usize)>::new(), Vec::with_capacity(2 * given.len()), END);
        loop {
            for (place, (key, _)) in rest.terms.iter().enumerate().skip(before.len()) {
                let corner = self.packing.corner(key);
                let mut last = &mut outside;
                if bound == u64::MAX || is_below(corner, bound) {
                    let position = waiting.partition_point(|&(other, _)| other > corner);
                    if waiting.get(position).is_none_or(|&(other, _)| other != corner) {
                        waiting.insert(position, (corner, END));
                    }
                    last = &mut waiting[position].1;
                }
                before.push(std::mem::replace(last, place));
            }
            let next = waiting.pop();
            let places =
                std::iter::successors(Some(next.map_or(outside, |next| next.1)), |&place| before.get(place).copied());
            let terms =
                places.map_while(|place| rest.terms.get(place)).map(|&(key, value)| (key, self.ring.reduced(value)));
            let terms = terms.filter(|term| term.1 != ZERO);
            let Some((corner, _)) = next else {
                given.extend(terms.map(|(key, value)| (key, negated(value))));
                return Ok(given);
            };
            let part: Vec<Term<WORDS>> = terms.collect();
            if !part.is_empty() {
                self.remove(part, corner, degree, &mut rest)?;
            }
        }
    }

    /// Divides by the highest power of a bracket's diagonal monomial. Returns the bracket, the monomial and the power.
    fn divide(&mut self, part: &mut [Term<WORDS>], corner: u64) -> Result<(Columns, Key<WORDS>, u8), NotAForm> {
        let (mut columns, mut diagonal, mut power) = (0, Key::ONE, u8::MAX);
        let corner: Corner = corner.to_be_bytes();
        for (row, &column) in corner[..self.packing.block.rows].iter().enumerate() {
            let slot = self.packing.slot(row, column.into());
            (columns, diagonal) = (columns | 1 << column, diagonal.raised(slot, 1));
            power = part.iter().map(|term| term.0.get(slot)).fold(power, u8::min);
        }
        part.iter_mut().for_each(|term| term.0 = term.0.times(diagonal, -i64::from(power)));
        if power == 0 { Err(NotAForm) } else { Ok((columns, diagonal, power)) }
    }

    fn peel_below(
        &mut self,
        quotient: Vec<Term<WORDS>>,
        (corner, columns, power): (u64, Columns, u8),
        degree: u8,
    ) -> Result<Vec<Term<WORDS>>, NotAForm> {
        self.path.push((columns, power.into()));
        let whole = self.peel(quotient, corner, degree - power);
        self.path.pop();
        whole
    }

    /// Takes from `rest` the standard monomials whose largest bracket is `corner`. `part` is `rest` on that Schubert variety.
    fn remove(
        &mut self,
        mut part: Vec<Term<WORDS>>,
        corner: u64,
        degree: u8,
        rest: &mut Sum<WORDS>,
    ) -> Result<(), NotAForm> {
        let (columns, diagonal, power) = self.divide(&mut part, corner)?;
        let (known, minor) = (part.len(), self.minor(corner));
        let mut product = self.peel_below(part, (corner, columns, power), degree)?;
        if minor.len() == 1 {
            product.iter_mut().for_each(|term| term.0 = term.0.times(diagonal, i64::from(power) - 1));
        } else if power > 1 {
            for _ in 1..power {
                let mut sum = Sum::with_capacity(2 * product.len());
                sum.add_product(&product, &minor, false);
                product = sum.into_terms(self.ring);
            }
            rest.add_product(&product, &minor, true);
            return Ok(());
        }
        // The quotient comes first in `product`, and with the diagonal it gives `part`, which is not read again.
        rest.add_product(&product[..known], &minor[1..], true);
        rest.add_product(&product[known..], &minor, true);
        Ok(())
    }
}
