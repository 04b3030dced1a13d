//! Polynomials in affine space over a prime field, and division with remainder.

use crate::arithmetic::Field;
use crate::limits::Meter;
use crate::{Rejection, Rule};
use chowcert_formats::{Int, Polynomial, Term};
use rug::{Assign, Integer};
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

/// The number of a monomial.
type Monomial = u32;

/// The degree, and then minus the exponents from the last variable to the first. The greater monomial has the greater
/// key, and products are sums.
type Key = Rc<[i64]>;

/// A polynomial with non-zero residues as its coefficients, leading term first.
#[derive(Clone, Default)]
pub struct Element {
    monomials: Rc<[Monomial]>,
    coefficients: Rc<[Integer]>,
}

impl Element {
    /// Whether it has no terms.
    pub fn is_zero(&self) -> bool {
        self.monomials.is_empty()
    }
}

/// Monic polynomials by which to divide.
#[derive(Default)]
pub struct Divisors {
    list: Vec<Element>,
    /// The multiple that cancels each monomial met so far, if any does.
    multiples: HashMap<Monomial, Option<Element>>,
}

impl Divisors {
    pub(super) fn new(list: Vec<Element>) -> Self {
        Divisors { list, multiples: HashMap::new() }
    }
}

/// The monomials met so far, and one sum under way, to which the `add` methods add and which `divide` takes.
pub struct Ring<'a> {
    field: Field,
    meter: &'a Meter,
    variables: usize,
    keys: Vec<Key>,
    numbers: HashMap<Key, Monomial>,
    /// The product of each monomial and each variable, once it is known.
    products: Vec<Option<Monomial>>,
    /// The sum: by monomial, whether it is pending and its coefficient.
    sums: Vec<(bool, Integer)>,
    pending: BinaryHeap<(Key, Monomial)>,
    /// The bytes in all that has been built.
    stored: usize,
}

impl<'a> Ring<'a> {
    /// The polynomials in this many variables modulo a prime.
    pub fn new(prime: &Integer, variables: usize, meter: &'a Meter) -> Self {
        let (keys, numbers, products, sums, pending) = Default::default();
        Ring { field: Field::new(prime), meter, variables, keys, numbers, products, sums, pending, stored: 0 }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The meter on which its work is counted.
    pub fn meter(&self) -> &Meter {
        self.meter
    }

    fn store(&mut self, count: usize, bytes: usize) -> Result<(), Rejection> {
        self.meter.work(&[count, bytes])?;
        self.stored += count * bytes;
        self.meter.memory(&[self.stored])
    }

    fn number(&mut self, key: Vec<i64>) -> Result<Monomial, Rejection> {
        self.meter.work(&[32 + 8 * key.len()])?;
        if let Some(&known) = self.numbers.get(&key[..]) {
            return Ok(known);
        }
        ensure!(self.keys.len() < 1 << 31, Rule::Limit, "a derivation has too many monomials");
        self.store(1, 128 + 16 * key.len() + self.field.bytes())?;
        let (key, new) = (Key::from(key), self.keys.len() as Monomial);
        self.numbers.insert(key.clone(), new);
        self.keys.push(key);
        self.products.resize(self.keys.len() * self.variables, None);
        self.sums.push(Default::default());
        Ok(new)
    }

    /// The product by the variable at this position of the keys.
    fn times(&mut self, monomial: Monomial, position: usize) -> Result<Monomial, Rejection> {
        let slot = monomial as usize * self.variables + position - 1;
        if let Some(known) = self.products[slot] {
            return Ok(known);
        }
        let mut key = self.keys[monomial as usize].to_vec();
        (key[0], key[position]) = (key[0] + 1, key[position] - 1);
        let product = self.number(key)?;
        self.products[slot] = Some(product);
        Ok(product)
    }

    /// The product of `f` and the monomial `head` / `over`.
    fn shifted(&mut self, f: &Element, head: &[i64], over: &[i64]) -> Result<Element, Rejection> {
        self.meter.work(&[32 + head.len() + f.monomials.len()])?;
        let mut monomials = f.monomials.to_vec();
        for position in 1..head.len() {
            for _ in head[position]..over[position] {
                self.meter.work(&[4, 1 + monomials.len()])?;
                for monomial in &mut monomials {
                    *monomial = self.times(*monomial, position)?;
                }
            }
        }
        Ok(Element { monomials: monomials.into(), coefficients: f.coefficients.clone() })
    }

    fn lead(&self, f: &Element) -> Key {
        self.keys[f.monomials[0] as usize].clone()
    }

    /// The degree, and 0 for zero.
    pub(super) fn degree(&self, f: &Element) -> i64 {
        if f.is_zero() { 0 } else { self.lead(f)[0] }
    }

    fn add_terms(&mut self, scalar: &Integer, monomials: &[Monomial], values: &[Integer]) -> Result<(), Rejection> {
        self.meter.work(&[1 + monomials.len(), self.field.cost()])?;
        for (&monomial, value) in monomials.iter().zip(values) {
            let (is_pending, sum) = &mut self.sums[monomial as usize];
            if !std::mem::replace(is_pending, true) {
                self.pending.push((self.keys[monomial as usize].clone(), monomial));
            }
            *sum += scalar * value;
        }
        Ok(())
    }

    /// Adds a scalar multiple to the sum.
    pub fn add(&mut self, scalar: &Integer, f: &Element) -> Result<(), Rejection> {
        self.add_terms(scalar, &f.monomials, &f.coefficients)
    }

    /// Adds a product to the sum.
    pub fn add_product(&mut self, f: &Element, g: &Element) -> Result<(), Rejection> {
        self.meter.work(&[16 + self.variables])?;
        let one = vec![0; self.variables + 1];
        for (&monomial, coefficient) in f.monomials.iter().zip(&f.coefficients[..]) {
            let multiple = self.shifted(g, &self.keys[monomial as usize].clone(), &one)?;
            self.add(coefficient, &multiple)?;
        }
        Ok(())
    }

    /// Adds the S-polynomial of two monic polynomials to the sum, and returns its degree before the cancellation.
    pub(super) fn add_pair(&mut self, f: &Element, g: &Element) -> Result<i64, Rejection> {
        let mut lcm: Vec<i64> = self.lead(f).iter().zip(&self.lead(g)[..]).map(|(a, b)| *a.min(b)).collect();
        lcm[0] = -lcm[1..].iter().sum::<i64>();
        for (f, sign) in [(f, Integer::ONE), (g, Integer::NEG_ONE)] {
            let multiple = self.shifted(f, &lcm, &self.lead(f))?;
            self.add(sign, &multiple)?;
        }
        Ok(lcm[0])
    }

    /// The multiple of the first divisor whose leading monomial divides this one.
    fn multiple(&mut self, divisors: &mut Divisors, monomial: Monomial) -> Result<Option<Element>, Rejection> {
        if let Some(known) = divisors.multiples.get(&monomial) {
            return Ok(known.clone());
        }
        self.meter.work(&[divisors.list.len(), 4 + self.variables])?;
        let head = self.keys[monomial as usize].clone();
        let found = divisors.list.iter().find(|f| self.lead(f)[1..].iter().zip(&head[1..]).all(|(a, b)| a >= b));
        let multiple = found.map(|f| self.shifted(f, &head, &self.lead(f))).transpose()?;
        self.store(32 + found.map_or(0, |f| f.monomials.len()), 4)?;
        divisors.multiples.insert(monomial, multiple.clone());
        Ok(multiple)
    }

    /// Takes the sum, and returns its remainder.
    pub fn divide(&mut self, divisors: &mut Divisors) -> Result<Element, Rejection> {
        let (mut monomials, mut coefficients) = (Vec::new(), Vec::new());
        while let Some((_, monomial)) = self.pending.pop() {
            self.meter.work(&[4, self.field.cost() + 8 * self.variables])?;
            let (is_pending, sum) = &mut self.sums[monomial as usize];
            let coefficient = self.field.reduce(&*sum % self.field.prime());
            sum.assign(0);
            *is_pending = false;
            if coefficient.is_zero() {
                continue;
            }
            if let Some(multiple) = self.multiple(divisors, monomial)? {
                self.add_terms(&-coefficient, &multiple.monomials[1..], &multiple.coefficients[1..])?;
            } else {
                monomials.push(monomial);
                coefficients.push(coefficient);
            }
        }
        self.store(1 + monomials.len(), self.field.bytes())?;
        Ok(Element { monomials: monomials.into(), coefficients: coefficients.into() })
    }

    /// Makes a non-zero remainder monic, and has it cancel its own leading monomial from now on.
    pub(super) fn pivot(&mut self, f: &Element, divisors: &mut Divisors) -> Result<Element, Rejection> {
        self.meter.work(&[64, self.field.cost()])?;
        let inverse = self.field.inverse(&f.coefficients[0]);
        let coefficients = f.coefficients.iter().map(|c| self.field.reduce(c * &inverse)).collect();
        let monic = Element { monomials: f.monomials.clone(), coefficients };
        divisors.multiples.insert(f.monomials[0], Some(monic.clone()));
        Ok(monic)
    }

    /// The class of a well-formed polynomial. The sum must be empty.
    pub fn element(&mut self, f: &Polynomial) -> Result<Element, Rejection> {
        for Term { coefficient, exponents } in &f.terms {
            let mut key: Vec<i64> = [0].into_iter().chain(exponents.iter().rev().map(|&e| -i64::from(e))).collect();
            key[0] = -key.iter().sum::<i64>();
            let monomial = self.number(key)?;
            self.meter.work(&[coefficient.as_limbs().len(), self.field.cost()])?;
            self.add_terms(Integer::ONE, &[monomial], std::slice::from_ref(&coefficient.0))?;
        }
        self.divide(&mut Divisors::default())
    }

    /// The constant 1. The sum must be empty.
    pub fn one(&mut self) -> Result<Element, Rejection> {
        self.element(&Polynomial { terms: vec![Term { coefficient: Int::new(1), exponents: vec![0; self.variables] }] })
    }

    /// An element with its residues as integers.
    pub fn polynomial(&self, f: &Element) -> Polynomial {
        let term = |(&monomial, coefficient): (&Monomial, &Integer)| Term {
            coefficient: Int::new(coefficient),
            exponents: self.keys[monomial as usize][1..].iter().rev().map(|&e| -e as u32).collect(),
        };
        Polynomial::new(f.monomials.iter().zip(&f.coefficients[..]).map(term).collect())
    }
}
