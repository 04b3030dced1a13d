//! Writing one function as a product of powers of others, by linear algebra on discrete logarithms of their values.

use crate::arith::matrix::Lu;
use crate::arith::{Field, Rng};
use rustc_hash::FxHashMap;

/// Logarithms are taken modulo this prime.
const ORDER: u64 = 2003;
/// An exponent that is larger stands for a fraction.
const LARGEST_EXPONENT: i64 = 200;
/// With so many more points than factors, no relation holds by chance.
pub const SPARE_POINTS: usize = 12;

/// A field whose group has a quotient of that order.
pub struct Logarithms {
    pub field: Field,
    table: FxHashMap<u64, u64>,
}

impl Logarithms {
    pub fn new(rng: &mut Rng) -> Logarithms {
        loop {
            let half = (1 << (Field::BITS - 2)) / ORDER;
            let p = 2 * ORDER * (half + rng.below(half)) + 1;
            let Some(field) = Field::of_prime(p) else { continue };
            let root = field.pow(rng.residue(field), p / ORDER);
            if root != 1 {
                return Logarithms { field, table: field.powers(root, ORDER as usize).into_iter().zip(0..).collect() };
            }
        }
    }

    /// None for zero.
    pub fn of(&self, value: u64) -> Option<u64> {
        self.table.get(&self.field.pow(value, self.field.p() / ORDER)).copied()
    }
}

/// The exponents with which some factors give the target up to a constant, if there are any. All come as their logarithms
/// at the same points. Earlier factors are preferred.
pub fn exponents(factors: &[Vec<u64>], target: &[u64]) -> Option<Vec<i64>> {
    let ring = &mut Field::new(ORDER);
    let mut lu = Lu::empty(target.len());
    lu.push(ring, &vec![1; target.len()]);
    let independent: Vec<usize> =
        (0..factors.len()).filter(|&index| lu.push(ring, &factors[index]).is_none()).collect();
    let mut exponents = vec![0; factors.len()];
    for (&index, &residue) in independent.iter().zip(&lu.push(ring, target)?[1..]) {
        exponents[index] = residue as i64 - if residue > ORDER / 2 { ORDER as i64 } else { 0 };
    }
    exponents.iter().all(|exponent| exponent.abs() <= LARGEST_EXPONENT).then_some(exponents)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_are_found_and_sums_are_not() {
        let rng = &mut Rng::new(2);
        let logarithms = Logarithms::new(rng);
        let field = logarithms.field;
        let points: Vec<Vec<u64>> = (0..3 + SPARE_POINTS).map(|_| rng.residues(field, 2)).collect();
        let of = |f: &dyn Fn(u64, u64) -> u64| -> Vec<u64> {
            points.iter().map(|point| logarithms.of(f(point[0], point[1])).unwrap()).collect()
        };
        let factors = [of(&|x, _| x), of(&|x, _| field.mul(x, x)), of(&|_, y| y)];
        let quotient = of(&|x, y| field.mul(7, field.div(field.pow(x, 3), y)));
        assert_eq!(exponents(&factors, &quotient), Some(vec![3, 0, -1]));
        assert_eq!(exponents(&factors, &of(&|x, y| field.add(x, y))), None);
        assert_eq!(exponents(&factors[1..], &factors[0]), None);
    }
}
