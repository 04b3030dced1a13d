//! Brings the terms of a form into normal order while they stay packed.
//!
//! Terms arrive in any order, and are packed into bins by their first powers. Each bin is then sorted alone.

use super::straighten::Columns;
use crate::{Error, budget};
use chowcert_formats::packed::{Chunk, Packer};
use chowcert_formats::{Bracket, FormTerm, Packed, PackedForm};
use rayon::prelude::*;
use rug::Integer;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

/// A block and a set of columns, in a shape that sorts as brackets do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name(usize, Reverse<Columns>);

/// The columns fill the highest bits, which a multiplicative hash would lose.
impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0, self.1.0.swap_bytes()).hash(state);
    }
}

impl Name {
    pub fn new(block: usize, columns: Columns) -> Name {
        Name(block, Reverse(columns.reverse_bits()))
    }

    fn bracket(self) -> Bracket {
        let set = self.1.0.reverse_bits();
        Bracket {
            block: self.0,
            columns: (0..Columns::BITS as usize).filter(|column| set >> column & 1 == 1).collect(),
        }
    }
}

/// Powers of brackets, in increasing order of the brackets.
pub type Monomial = Vec<(Name, u32)>;

/// The first powers of a monomial, in a shape that sorts as terms do.
type Label = [Option<(Name, Reverse<u32>)>; 2];

pub struct Sorter {
    /// How many first powers a label has.
    depth: usize,
    /// Brackets are numbered as they are met.
    numbers: FxHashMap<Name, u32>,
    bins: FxHashMap<Label, Packer>,
    content: Integer,
}

/// The terms of some bins, with the brackets' final numbers and in order.
fn sorted(bins: Vec<Packed>, position: &[u32]) -> Result<Vec<FormTerm>, Error> {
    budget::checkpoint();
    let chunks = bins.into_iter().flat_map(|bin| bin.chunks).collect();
    let all = PackedForm { brackets: Vec::new(), terms: Packed { chunks } };
    let mut terms = all.unpack().map_err(Error::unlucky)?.terms;
    let powers = terms.iter_mut().flat_map(|term| &mut term.powers);
    powers.for_each(|(bracket, _)| *bracket = position[*bracket as usize]);
    terms.sort_unstable_by(FormTerm::order);
    Ok(terms)
}

fn packed(terms: Vec<FormTerm>, content: &Integer) -> Vec<Chunk> {
    let mut packer = Packer::default();
    for FormTerm { mut coefficient, powers } in terms {
        if *content != 1 {
            coefficient.0.div_exact_mut(content);
        }
        packer.push(&coefficient, &powers);
    }
    packer.finish().chunks
}

impl Sorter {
    /// For at most about so many terms. Few terms do not fill many bins.
    pub fn new(terms: usize) -> Sorter {
        let depth = if terms < 1 << 18 { 1 } else { 2 };
        Sorter { depth, numbers: FxHashMap::default(), bins: FxHashMap::default(), content: Integer::new() }
    }

    pub fn extend(&mut self, terms: &[(Monomial, Integer)]) {
        let mut powers = Vec::new();
        for (monomial, coefficient) in terms {
            powers.clear();
            for &(name, exponent) in monomial {
                let fresh = self.numbers.len() as u32;
                powers.push((*self.numbers.entry(name).or_insert(fresh), exponent));
            }
            let label = [0, 1].map(|index| {
                monomial.get(index).filter(|_| index < self.depth).map(|&(name, exponent)| (name, Reverse(exponent)))
            });
            self.bins.entry(label).or_default().push(coefficient, &powers);
            if self.content != 1 {
                self.content.gcd_mut(coefficient);
            }
        }
    }

    /// The form, with coprime coefficients of which the first is positive.
    pub fn finish(self) -> Result<PackedForm, Error> {
        budget::stage("sorting the terms");
        let mut names: Vec<(Name, u32)> = self.numbers.into_iter().collect();
        names.sort_unstable();
        let mut position = vec![0; names.len()];
        (0..).zip(&names).for_each(|(sorted, &(_, number))| position[number as usize] = sorted);

        let mut bins: Vec<(Label, Packed)> =
            Vec::from_iter(self.bins).into_par_iter().map(|(label, bin)| (label, bin.finish())).collect();
        bins.sort_unstable_by_key(|&(label, _)| label);
        let mut bins = bins.into_iter().map(|(_, bin)| bin);
        let first = sorted(bins.next().into_iter().collect(), &position)?;
        let leading = first.first().ok_or_else(|| Error::unlucky("an image is zero"))?;
        let content = if leading.coefficient.is_negative() { -self.content } else { self.content };

        let mut groups: Vec<Vec<Packed>> = Vec::new();
        let mut terms_in_last = u64::MAX;
        for bin in bins {
            if terms_in_last >= Chunk::USUAL_TERMS as u64 / 2 {
                groups.push(Vec::new());
                terms_in_last = 0;
            }
            terms_in_last += bin.terms();
            groups.last_mut().expect("one was pushed").push(bin);
        }
        let finish_group = |group| Ok(packed(sorted(group, &position)?, &content));
        let later: Vec<Vec<Chunk>> = groups.into_par_iter().map(finish_group).collect::<Result<_, Error>>()?;
        let chunks = packed(first, &content).into_iter().chain(later.into_iter().flatten()).collect();
        Ok(PackedForm {
            brackets: names.into_iter().map(|(name, _)| name.bracket()).collect(),
            terms: Packed { chunks },
        })
    }
}
