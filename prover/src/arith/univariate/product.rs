//! Products: by the schoolbook when a factor is short, and otherwise by Fourier transforms.

use super::{Poly, trimmed};
use crate::arith::Field;
use crate::arith::fourier::{Fourier, SHORTEST};
use crate::arith::lanes::{Four, add_multiple};
use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

/// A product with at most this many terms past a power of two takes that length, and finds those terms one by one.
const MOST_WRAPPED: usize = 16;
/// A thread keeps this many tables of roots, unless they are huge.
const TABLES_KEPT: usize = 6;
const LONGEST_KEPT: usize = 1 << 22;

/// The largest fields that have all roots of unity. A field that lacks them multiplies over Z, by way of these.
static HELPERS: LazyLock<Vec<Field>> = LazyLock::new(|| {
    let candidates = (1..1u64 << (Field::BITS - Field::TWO_ADICITY)).rev().map(|k| k << Field::TWO_ADICITY | 1);
    candidates.filter_map(Field::of_prime).take(3).collect()
});

thread_local! {
    static TABLES: RefCell<Vec<Arc<Fourier>>> = const { RefCell::new(Vec::new()) };
}

fn table(field: Field, length: usize) -> Arc<Fourier> {
    let fits = |table: &&Arc<Fourier>| table.field() == field && table.longest() >= length;
    if let Some(known) = TABLES.with_borrow(|tables| tables.iter().find(fits).cloned()) {
        return known;
    }
    let made = Arc::new(Fourier::new(field, length));
    if length <= LONGEST_KEPT {
        TABLES.with_borrow_mut(|tables| {
            tables.retain(|table| table.field() != field);
            tables.insert(0, made.clone());
            tables.truncate(TABLES_KEPT);
        });
    }
    made
}

/// The number of helping fields that products of this length need, which is 0 if the field has the roots itself.
fn helpers(field: Field, length: usize) -> usize {
    if (field.p() - 1).is_multiple_of(length as u64) {
        return 0;
    }
    // Two spare bits allow a sum of four products.
    (2 * (field.p().ilog2() + 1) + length.ilog2() + 2).div_ceil(Field::BITS - 1) as usize
}

/// Whether the schoolbook is faster for a factor of this length.
pub(super) fn is_short(field: Field, length: usize) -> bool {
    length < 32 || length < 32 * helpers(field, length.next_power_of_two())
}

/// Arithmetic modulo x^length - 1, for a power of two.
#[derive(Clone, Debug)]
pub(super) struct Cyclic {
    field: Field,
    length: usize,
    tables: Vec<Arc<Fourier>>,
}

/// A transformed polynomial, which can take part in many products.
#[derive(Clone, Debug)]
pub(super) struct Spectrum(Vec<Vec<Four>>);

impl Cyclic {
    /// With a length of at least `least`.
    pub fn new(field: Field, least: usize) -> Self {
        crate::budget::checkpoint();
        let length = least.next_power_of_two().max(SHORTEST);
        let tables = match helpers(field, length) {
            0 => vec![table(field, length)],
            count => HELPERS[..count].iter().map(|&helper| table(helper, length)).collect(),
        };
        Cyclic { field, length, tables }
    }

    /// The remainder modulo x^length - 1.
    pub fn folded(&self, f: &[u64]) -> Vec<u64> {
        let mut sums = f[..f.len().min(self.length)].to_vec();
        for piece in f.chunks(self.length).skip(1) {
            sums.iter_mut().zip(piece).for_each(|(sum, &c)| *sum = self.field.add(*sum, c));
        }
        sums
    }

    pub fn spectrum(&self, f: &[u64]) -> Spectrum {
        if f.len() > self.length {
            return self.spectrum(&self.folded(f));
        }
        Spectrum(self.tables.iter().map(|table| table.spectrum(f, self.length)).collect())
    }

    pub fn mul(&self, f: &[u64], g: &Spectrum) -> Vec<u64> {
        self.sum_of_products(&[(&self.spectrum(f), g)])
    }

    /// All coefficients of a sum of at most four products.
    pub fn sum_of_products(&self, pairs: &[(&Spectrum, &Spectrum)]) -> Vec<u64> {
        let image = |(i, table): (usize, &Arc<Fourier>)| {
            let pairs: Vec<_> = pairs.iter().map(|(a, b)| (&a.0[i][..], &b.0[i][..])).collect();
            table.sum_of_products(&pairs)
        };
        let mut images: Vec<Vec<u64>> = self.tables.iter().enumerate().map(image).collect();
        if self.tables[0].field() == self.field {
            return images.swap_remove(0);
        }
        self.recombine(images)
    }

    /// Garner's digits of the integer coefficients, summed in the field.
    fn recombine(&self, mut digits: Vec<Vec<u64>>) -> Vec<u64> {
        let mut result = vec![0; self.length];
        let mut weight = 1;
        for i in 0..digits.len() {
            let (earlier, later) = digits.split_at_mut(i + 1);
            let radix = HELPERS[i].p();
            for (image, &helper) in later.iter_mut().zip(&HELPERS[i + 1..]) {
                let inverse = helper.inv(helper.of_word(radix));
                for (value, &digit) in image.iter_mut().zip(&earlier[i]) {
                    *value = helper.mul(helper.sub(*value, helper.of_word(digit)), inverse);
                }
            }
            earlier[i].iter_mut().for_each(|digit| *digit = self.field.of_word(*digit));
            add_multiple(self.field, &mut result, weight, &earlier[i]);
            weight = self.field.mul(weight, self.field.of_word(radix));
        }
        result
    }
}

/// The coefficient of degree `k` in the product.
pub(super) fn product_coefficient(field: Field, f: &[u64], g: &[u64], k: usize) -> u64 {
    let start = (k + 1).saturating_sub(g.len());
    field.dot(f.get(start..).unwrap_or(&[]), g[..k + 1 - start].iter().rev())
}

/// The product, which has leading zeros only if a factor has.
pub fn mul(field: Field, f: &[u64], g: &[u64]) -> Poly {
    if f.len() < g.len() {
        return mul(field, g, f);
    }
    if g.is_empty() {
        return Vec::new();
    }
    let length = f.len() + g.len() - 1;
    if f.len() < 16 {
        return (0..length).map(|k| product_coefficient(field, f, g, k)).collect();
    }
    if is_short(field, g.len()) {
        let mut product = vec![0; length];
        g.iter().enumerate().for_each(|(k, &c)| add_multiple(field, &mut product[k..], c, f));
        return product;
    }
    let cyclic = Cyclic::new(field, length - MOST_WRAPPED);
    let spectrum = cyclic.spectrum(g);
    let is_square = std::ptr::eq(f, g);
    let mut product =
        if is_square { cyclic.sum_of_products(&[(&spectrum, &spectrum)]) } else { cyclic.mul(f, &spectrum) };
    for k in cyclic.length..length {
        let wrapped = product_coefficient(field, f, g, k);
        product[k - cyclic.length] = field.sub(product[k - cyclic.length], wrapped);
        product.push(wrapped);
    }
    product.truncate(length);
    product
}

/// The product modulo x^length.
pub fn mul_low(field: Field, f: &[u64], g: &[u64], length: usize) -> Poly {
    let mut product = mul(field, &f[..f.len().min(length)], &g[..g.len().min(length)]);
    product.truncate(length);
    trimmed(product)
}

/// The product of many polynomials, by halves.
pub fn product(field: Field, factors: &[Poly]) -> Poly {
    match factors {
        [] => vec![1],
        [only] => only.clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            mul(field, &product(field, left), &product(field, right))
        }
    }
}
