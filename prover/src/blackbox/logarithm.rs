//! Discrete logarithms, in a field whose group is a product of small ones (Pohlig and Hellman).

use crate::arith::{Field, Rng};
use crate::tape::{Node, Recorder, Tape, ZeroPivot};
use rug::Integer;
use rustc_hash::FxHashMap;

/// The group of order 2^26 is searched as two digits of this size.
const HALF: u64 = 1 << (Field::TWO_ADICITY / 2);
/// Two odd numbers in this range, times 2^26, make 50 bits.
const ODD_ORDERS: std::ops::Range<u64> = 2897..4096;

/// The logarithms of one small group.
struct Subgroup(FxHashMap<u64, u32>);

impl Subgroup {
    /// None unless the element has that order.
    fn new(field: Field, element: u64, order: u64) -> Option<Subgroup> {
        let table: FxHashMap<u64, u32> = field.powers(element, order as usize).into_iter().zip(0..).collect();
        (table.len() as u64 == order).then_some(Subgroup(table))
    }

    fn logarithm(&self, element: u64) -> Option<u64> {
        self.0.get(&element).map(|&logarithm| logarithm.into())
    }
}

/// A field of the kind that [`Rng::field`] draws, with a generator and the tables for logarithms to that base.
pub struct Logarithms {
    pub field: Field,
    pub generator: u64,
    /// For the two odd factors of the group's order: the order, the subgroup, and the multiple of all other factors that is
    /// 1 modulo this one.
    odd: Vec<(u64, Subgroup, u128)>,
    /// The subgroup of order `HALF`.
    even: Subgroup,
    /// The first inverse powers of the generator of the subgroup of order 2^26.
    inverse_powers: Vec<u64>,
    /// From a numerator and a denominator to the images of their quotient in the subgroups.
    projections: Tape,
}

fn smooth_field(rng: &mut Rng) -> (Field, [u64; 2]) {
    loop {
        let orders = [(); 2].map(|()| (ODD_ORDERS.start + rng.below(ODD_ORDERS.end - ODD_ORDERS.start)) | 1);
        let p = (orders[0] * orders[1]) << Field::TWO_ADICITY | 1;
        let are_coprime = Integer::from(orders[0]).gcd_u(orders[1] as u32) == 1;
        if are_coprime && let Some(field) = Field::of_prime(p) {
            return (field, orders);
        }
    }
}

fn power(recorder: &mut Recorder, base: Node, exponent: u64) -> Node {
    (0..exponent.ilog2()).rev().fold(base, |power, bit| {
        let square = recorder.mul(power, power);
        if exponent >> bit & 1 == 1 { recorder.mul(square, base) } else { square }
    })
}

/// The powers are recorded modulo another prime, where none of them is 1 by chance.
fn record_projections(orders: [u64; 2], rng: &mut Rng) -> Result<Tape, ZeroPivot> {
    let recorder = &mut Recorder::new(rng.any_field());
    let inputs = recorder.random_inputs(2, rng);
    let inverse = recorder.inv(inputs[1])?;
    let quotient = recorder.mul(inputs[0], inverse);
    let even = power(recorder, quotient, orders[0] * orders[1]);
    let low = power(recorder, even, HALF);
    let odd = power(recorder, quotient, HALF * HALF);
    let first = power(recorder, odd, orders[1]);
    let second = power(recorder, odd, orders[0]);
    Ok(recorder.tape(&[even, low, first, second]))
}

impl Logarithms {
    pub fn new(rng: &mut Rng) -> Result<Logarithms, ZeroPivot> {
        let (field, orders) = smooth_field(rng);
        let projections = record_projections(orders, rng)?;
        let group = field.p() - 1;
        loop {
            let generator = rng.residue(field);
            let subgroup = |order: u64| Subgroup::new(field, field.pow(generator, group / order), order);
            let odd_part = |order: u64| {
                let others = Integer::from(group / order);
                let inverse = others.clone().invert(&order.into()).ok()?;
                Some((order, subgroup(order)?, (others * inverse).to_u128()?))
            };
            if field.pow(generator, group / 2) == 1 {
                continue;
            }
            let Some(odd) = orders.into_iter().map(odd_part).collect() else { continue };
            let Some(even) = subgroup(HALF) else { continue };
            let inverse = field.inv(field.pow(generator, group / (HALF * HALF)));
            let inverse_powers = field.powers(inverse, HALF as usize);
            return Ok(Logarithms { field, generator, odd, even, inverse_powers, projections });
        }
    }

    fn combine(&self, images: &[u64]) -> Option<u64> {
        let low = self.even.logarithm(images[1])?;
        let high = self.even.logarithm(self.field.mul(images[0], self.inverse_powers[low as usize]))?;
        let even = high * HALF + low;
        // Start from the logarithm modulo 2^26, and correct it modulo each odd order.
        let mut sum = u128::from(even);
        for ((order, subgroup, unit), &image) in self.odd.iter().zip(&images[2..]) {
            let correction = subgroup.logarithm(image)? + order - even % order;
            sum += u128::from(correction) * unit;
        }
        Some((sum % u128::from(self.field.p() - 1)) as u64)
    }

    /// The logarithms of quotients, given as one numerator and non-zero denominator after the other. None for 0.
    pub fn of_quotients(&self, pairs: &[u64]) -> Result<Vec<Option<u64>>, ZeroPivot> {
        let images = self.projections.run(self.field, &[], pairs)?;
        Ok(images.chunks(4).map(|images| self.combine(images)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_undo_powers() {
        for seed in 0..4 {
            let mut rng = Rng::new(seed);
            let logarithms = Logarithms::new(&mut rng).unwrap();
            let field = logarithms.field;
            assert_eq!(field.p().ilog2() + 1, Field::BITS);
            let exponents = [vec![0, 1, field.p() - 2], rng.residues(field, 30)].concat();
            let pair = |&e: &u64| [field.mul(7, field.pow(logarithms.generator, e)), 7];
            let pairs: Vec<u64> = exponents.iter().flat_map(pair).chain([0, 1]).collect();
            let expected: Vec<Option<u64>> = exponents.into_iter().map(Some).chain([None]).collect();
            assert_eq!(logarithms.of_quotients(&pairs), Ok(expected));
        }
    }
}
