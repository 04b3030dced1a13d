//! The monomials that a derivation meets, numbered, with a table of their products by each variable.

use chowcert_formats::System;
use std::collections::HashMap;
use std::rc::Rc;

/// The number of a monomial.
pub(super) type Monomial = u32;

/// The sum of the exponents at the blocks' last variables, and then the exponents from the last variable to the first.
/// Of two monomials of one multidegree, the greater has the smaller key. Keys add, so this is a monomial order.
pub(super) type Key = Rc<[u32]>;

const UNKNOWN: Monomial = Monomial::MAX;

pub(super) struct Monomials {
    /// Whether each variable, in the order of the keys, is the last of its block.
    is_last: Vec<bool>,
    keys: Vec<Key>,
    numbers: HashMap<Key, Monomial>,
    products: Vec<Monomial>,
}

impl Monomials {
    pub(super) fn new(system: &System) -> Self {
        let is_last = system.sizes.iter().rev().flat_map(|&size| (0..size).map(|place| place == 0)).collect();
        Monomials { is_last, keys: Vec::new(), numbers: HashMap::new(), products: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    /// The bytes that one monomial takes, and roughly the steps of work in numbering it.
    pub(super) fn cost(&self) -> usize {
        168 + 8 * self.is_last.len()
    }

    pub(super) fn key(&self, monomial: Monomial) -> &Key {
        &self.keys[monomial as usize]
    }

    /// The exponents, from the last variable to the first.
    pub(super) fn exponents(&self, monomial: Monomial) -> &[u32] {
        &self.key(monomial)[1..]
    }

    /// The number of the monomial with these exponents, from the last variable to the first.
    pub(super) fn number(&mut self, exponents: impl Iterator<Item = u32>) -> Monomial {
        let mut key: Vec<u32> = std::iter::once(0).chain(exponents).collect();
        key[0] = key[1..].iter().zip(&self.is_last).map(|(&exponent, &last)| exponent * u32::from(last)).sum();
        if let Some(&known) = self.numbers.get(&key[..]) {
            return known;
        }
        let (key, new) = (Key::from(key), self.keys.len() as Monomial);
        self.numbers.insert(key.clone(), new);
        self.keys.push(key);
        self.products.resize(self.keys.len() * self.is_last.len(), UNKNOWN);
        new
    }

    /// The product by the variable at this position of [`Self::exponents`].
    pub(super) fn times(&mut self, monomial: Monomial, position: usize) -> Monomial {
        let slot = monomial as usize * self.is_last.len() + position;
        if self.products[slot] == UNKNOWN {
            let key = self.key(monomial).clone();
            self.products[slot] = self.number(key[1..].iter().enumerate().map(|(i, e)| e + u32::from(i == position)));
        }
        self.products[slot]
    }
}
