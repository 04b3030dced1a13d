//! Replays a derivation modulo a word-size prime.
//!
//! Every entry is a multihomogeneous member of the ideal of the equations and the forms, since it is a combination of
//! monomial multiples of them and of earlier entries. Nobody checks that the entries are a Groebner basis.

use super::monomials::{Key, Monomial, Monomials};
use crate::arithmetic::WordPrime;
use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::System;
use chowcert_formats::slice::{Ceiling, Step};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// A monic polynomial: its leading monomial, and the other terms.
struct Entry {
    leading: Monomial,
    tail: Vec<Monomial>,
    coefficients: Rc<[u64]>,
}

/// A monomial multiple of an entry, without its leading term.
#[derive(Clone)]
struct Multiple {
    tail: Rc<[Monomial]>,
    coefficients: Rc<[u64]>,
}

struct Replay<'a> {
    prime: WordPrime,
    meter: &'a Meter,
    monomials: Monomials,
    entries: Vec<Entry>,
    /// By monomial: the multiple of the earliest entry that removes it, once that is known.
    reducers: Vec<Option<Multiple>>,
    /// By monomial: how many entries are known not to remove it.
    passed: Vec<usize>,
    /// The polynomial being divided: its coefficients by monomial, and its monomials, greatest first.
    sums: Vec<u128>,
    pending: BinaryHeap<Reverse<(Key, Monomial)>>,
    /// The bytes in entries and multiples.
    stored: usize,
}

/// Returns the exponents of the entries' leading monomials. The ceiling has one list of forms for each block.
pub(super) fn replay(system: &System, ceiling: &Ceiling, meter: &Meter) -> Result<Vec<Vec<u32>>, Rejection> {
    let prime = WordPrime::new(ceiling.prime, Rule::Ceiling, meter)?;
    meter.work(&[32, system.variables()])?;
    let mut forms = Vec::new();
    for (rows, block) in ceiling.forms.iter().zip(system.ranges()) {
        let fits = rows.iter().all(|row| prime.is_row(row, block.len()));
        ensure!(fits, Rule::Ceiling, "a linear form is not a row of {} residues", block.len());
        forms.extend(rows.iter().map(|row| (row, block.clone())));
    }
    let (entries, reducers, passed, sums, pending) = Default::default();
    let monomials = Monomials::new(system);
    let mut replay = Replay { prime, meter, monomials, entries, reducers, passed, sums, pending, stored: 0 };
    for (number, &step) in ceiling.steps.iter().enumerate() {
        let missing = || Rejection::new(Rule::Ceiling, format!("step {number} refers to nothing"));
        match step {
            Step::Form(index) => {
                let (row, block) = forms.get(index as usize).ok_or_else(missing)?;
                for (&coefficient, variable) in row.iter().zip(block.clone()) {
                    replay.add_term(coefficient, (0..system.variables()).map(|other| u32::from(other == variable)))?;
                }
            }
            Step::Equation(index) => {
                for term in &system.equations.get(index as usize).ok_or_else(missing)?.terms {
                    meter.work(&[4, term.coefficient.as_limbs().len()])?;
                    replay.add_term(prime.residue(&term.coefficient), term.exponents.iter().copied())?;
                }
            }
            Step::Pair(first, second) if (first.max(second) as usize) < number => {
                replay.add_pair(first as usize, second as usize)?;
            }
            Step::Pair(..) => return Err(missing()),
        }
        let remainder = replay.divide()?;
        ensure!(!remainder.is_empty(), Rule::Ceiling, "step {number} leaves no remainder");
        replay.push_entry(&remainder)?;
    }
    let exponents = |entry: &Entry| replay.monomials.exponents(entry.leading).iter().rev().copied().collect();
    Ok(replay.entries.iter().map(exponents).collect())
}

impl Replay<'_> {
    /// Pays for the monomials that were numbered since the last call, and gives them their places.
    fn grow(&mut self) -> Result<(), Rejection> {
        let (count, cost) = (self.monomials.len(), self.monomials.cost());
        ensure!(count < 1 << 31, Rule::Limit, "a derivation has too many monomials");
        self.meter.work(&[count - self.sums.len(), cost, 4])?;
        self.meter.memory(&[count * cost + self.stored])?;
        self.sums.resize(count, 0);
        self.reducers.resize(count, None);
        self.passed.resize(count, 0);
        Ok(())
    }

    /// Adds a multiple of some terms to the polynomial being divided.
    fn add(&mut self, scalar: u64, monomials: &[Monomial], coefficients: &[u64]) -> Result<(), Rejection> {
        self.meter.work(&[2, monomials.len()])?;
        for (&monomial, &coefficient) in monomials.iter().zip(coefficients) {
            let sum = &mut self.sums[monomial as usize];
            if *sum == 0 {
                self.pending.push(Reverse((self.monomials.key(monomial).clone(), monomial)));
            }
            self.prime.accumulate(sum, scalar, coefficient);
        }
        Ok(())
    }

    fn add_term(&mut self, scalar: u64, exponents: impl DoubleEndedIterator<Item = u32>) -> Result<(), Rejection> {
        self.meter.work(&[self.monomials.cost()])?;
        let monomial = self.monomials.number(exponents.rev());
        self.grow()?;
        self.add(scalar, &[monomial], &[1])
    }

    /// Adds the S-polynomial of two entries. Their leading terms cancel.
    fn add_pair(&mut self, first: usize, second: usize) -> Result<(), Rejection> {
        let [a, b] = [first, second].map(|entry| self.monomials.exponents(self.entries[entry].leading));
        let lcm: Vec<u32> = a.iter().zip(b).map(|(&a, &b)| a.max(b)).collect();
        self.meter.degree(lcm.iter().map(|&exponent| u64::from(exponent)).sum())?;
        for (entry, scalar) in [(first, 1), (second, self.prime.get() - 1)] {
            let multiple = self.multiple(entry, &lcm)?;
            self.add(scalar, &multiple.tail, &multiple.coefficients)?;
        }
        Ok(())
    }

    /// The multiple of an entry whose leading monomial has these exponents.
    fn multiple(&mut self, entry: usize, exponents: &[u32]) -> Result<Multiple, Rejection> {
        let Entry { leading, tail, coefficients } = &self.entries[entry];
        let (leading, mut tail, coefficients) =
            (self.monomials.key(*leading).clone(), tail.clone(), coefficients.clone());
        self.meter.work(&[100 + exponents.len() + tail.len()])?;
        for (position, (&from, &to)) in leading[1..].iter().zip(exponents).enumerate() {
            for _ in from..to {
                self.meter.work(&[4, 4 + tail.len()])?;
                tail.iter_mut().for_each(|monomial| *monomial = self.monomials.times(*monomial, position));
                self.grow()?;
            }
        }
        Ok(Multiple { tail: tail.into(), coefficients })
    }

    /// The multiple of the earliest entry whose leading monomial divides this one.
    fn reducer(&mut self, monomial: Monomial) -> Result<Option<Multiple>, Rejection> {
        if self.reducers[monomial as usize].is_none() {
            let key = self.monomials.key(monomial).clone();
            let divides = |entry: &Entry| self.monomials.key(entry.leading).iter().zip(&key[..]).all(|(a, b)| a <= b);
            let start = self.passed[monomial as usize];
            let entry = start + self.entries[start..].iter().take_while(|entry| !divides(entry)).count();
            self.passed[monomial as usize] = entry;
            self.meter.work(&[entry - start + 1, 4 + key.len() / 2])?;
            if entry == self.entries.len() {
                return Ok(None);
            }
            let multiple = self.multiple(entry, &key[1..])?;
            self.stored += 4 * multiple.tail.len();
            self.reducers[monomial as usize] = Some(multiple);
        }
        Ok(self.reducers[monomial as usize].clone())
    }

    /// Divides by the entries, and returns the remainder's terms, greatest first.
    fn divide(&mut self) -> Result<Vec<(Monomial, u64)>, Rejection> {
        let mut remainder = Vec::new();
        while let Some(Reverse((_, monomial))) = self.pending.pop() {
            self.meter.work(&[self.monomials.cost()])?;
            let coefficient = self.prime.reduce(std::mem::take(&mut self.sums[monomial as usize]));
            if coefficient != 0 {
                match self.reducer(monomial)? {
                    Some(multiple) => {
                        self.add(self.prime.get() - coefficient, &multiple.tail, &multiple.coefficients)?
                    }
                    None => remainder.push((monomial, coefficient)),
                }
            }
        }
        Ok(remainder)
    }

    fn push_entry(&mut self, remainder: &[(Monomial, u64)]) -> Result<(), Rejection> {
        let ((leading, lead), tail) = (remainder[0], &remainder[1..]);
        let inverse = self.prime.residue(&self.prime.field().inverse(&lead.into()));
        let coefficients = tail.iter().map(|&(_, coefficient)| self.prime.multiply(coefficient, inverse)).collect();
        self.entries.push(Entry { leading, tail: tail.iter().map(|&(monomial, _)| monomial).collect(), coefficients });
        self.stored += self.monomials.cost() + 12 * tail.len();
        self.grow()
    }
}
