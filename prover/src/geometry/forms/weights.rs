//! The monomials of a chart, sorted by their weight under the scalings of the columns. Straightening keeps that weight, so
//! it can take the monomials a share at a time.

use super::monomials::Variable;
use crate::arith::{Rng, weigh};
use crate::blackbox::coefficients::Residues;
use crate::blackbox::{Monomials, Support};
use rayon::prelude::*;

/// There are about this many shares, unless they would be smaller than that.
const SHARES: usize = 256;
/// A share that is larger takes much memory while it is straightened.
const LARGEST_SHARE: usize = 1 << 15;
/// The heads are shared out in so many parts, on all threads.
const PARTS: usize = 16;

/// A monomial of the chart: the numbers of its head and of its tail.
pub type Place = (u32, u32);

/// The monomials in the open variables and in the closed ones.
pub struct Factors<'a> {
    pub open: &'a [Variable],
    pub heads: &'a Support,
    pub closed: &'a [Variable],
    pub tails: &'a [Support],
    /// For each head, the number of its list of tails.
    pub list_of_head: &'a [usize],
}

/// The products of a head and a tail that a form can have.
pub struct ByWeight {
    /// Each holds whole weights.
    pub shares: Vec<Vec<Place>>,
    /// The digest of a product's weight is the sum of these for its head and its tail.
    head_digests: Vec<u64>,
    tail_digests: Vec<Vec<u64>>,
    list_of_head: Vec<usize>,
}

impl Factors<'_> {
    /// Each monomial's degree in each row and column that has an open variable, one monomial after the other.
    fn degrees(&self, variables: &[Variable], monomials: &Support) -> Vec<u16> {
        let lines = self.open.iter().map(|own| own.column).chain(self.open.first().map(|own| own.row));
        let in_line = |monomial: &[u16], line: usize| -> u16 {
            let own = monomial.iter().zip(variables).filter(|(_, own)| own.row == line || own.column == line);
            own.map(|(&exponent, _)| exponent).sum()
        };
        monomials.iter().flat_map(|monomial| lines.clone().map(|line| in_line(monomial, line))).collect()
    }

    /// Shares out the products whose rows and columns stay within the form's degree.
    pub fn by_weight(&self, rng: &mut Rng) -> ByWeight {
        let columns = self.open.iter().chain(self.closed).map(|own| own.column + 1).max().unwrap_or(0);
        let keys: Vec<u64> = (0..columns).map(|_| rng.word()).collect();
        let digests = |variables: &[Variable], monomials: &Support| {
            let own: Vec<u64> = variables.iter().map(|own| keys[own.column].wrapping_sub(keys[own.row])).collect();
            monomials.map(|monomial| weigh(monomial, &own))
        };
        let head_digests = digests(self.open, self.heads);
        let head_degrees = self.degrees(self.open, self.heads);
        let tail_digests: Vec<_> = self.tails.par_iter().map(|tails| digests(self.closed, tails)).collect();
        let tail_degrees: Vec<_> = self.tails.par_iter().map(|tails| self.degrees(self.closed, tails)).collect();
        let lines = head_degrees.len() / self.heads.len();
        let degree = self.open.first().map_or(0, |own| own.degree);
        let products: usize = self.list_of_head.iter().map(|&list| tail_digests[list].len()).sum();
        let count = products.div_ceil((products / SHARES).clamp(SHARES, LARGEST_SHARE)).max(1);
        let share_out = |heads: &[usize]| {
            let mut shares = vec![Vec::new(); count];
            for &head in heads {
                let list = self.list_of_head[head];
                let own = &head_degrees[head * lines..][..lines];
                for (tail, &digest) in tail_digests[list].iter().enumerate() {
                    if own.iter().zip(&tail_degrees[list][tail * lines..]).all(|(a, b)| a + b <= degree) {
                        let high = head_digests[head].wrapping_add(digest) >> 32;
                        shares[(high as usize * count) >> 32].push((head as u32, tail as u32));
                    }
                }
            }
            shares
        };
        let heads: Vec<usize> = (0..self.heads.len()).collect();
        let mut parts: Vec<Vec<Vec<Place>>> = heads.par_chunks(heads.len().div_ceil(PARTS)).map(share_out).collect();
        let joined =
            |share| parts.iter_mut().map(|part| std::mem::take(&mut part[share])).collect::<Vec<Vec<_>>>().concat();
        let shares = (0..count).map(joined).collect();
        ByWeight { shares, head_digests, tail_digests, list_of_head: self.list_of_head.to_vec() }
    }
}

impl ByWeight {
    /// The terms of a share that have a coefficient, after a digest of their weights and sorted by it.
    pub fn present(&self, share: usize, coefficients: &[u64]) -> Vec<(u64, usize)> {
        let digest = |(head, tail): Place| {
            let tails = &self.tail_digests[self.list_of_head[head as usize]];
            self.head_digests[head as usize].wrapping_add(tails[tail as usize])
        };
        let terms = (0..coefficients.len()).filter(|&term| coefficients[term] != 0);
        let mut present: Vec<(u64, usize)> = terms.map(|term| (digest(self.shares[share][term]), term)).collect();
        present.sort_unstable_by_key(|&(digest, _)| digest);
        present
    }

    /// From coefficients by head and tail to coefficients by share.
    pub fn arrange(&self, by_head: &[Vec<u64>]) -> Residues {
        let fetch = |&(head, tail): &Place| by_head[head as usize][tail as usize];
        self.shares.par_iter().map(|share| share.iter().map(fetch).collect()).collect()
    }
}
