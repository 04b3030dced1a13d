//! Dot products of contiguous residues, in which solving spends most of its time.

use super::Field;
use super::simd::Kernel;

/// This many halves of products fit in a word.
#[cfg(any(test, target_arch = "x86_64"))]
const LONGEST: usize = 4096;

fn portable(a: &[u64], b: &[u64]) -> u128 {
    a.iter().zip(b).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512ifma")]
fn ifma(a: &[u64], b: &[u64]) -> u128 {
    use std::arch::x86_64::*;
    // Two pairs of accumulators hide the latency of the multiplier.
    let (mut low, mut high) = ([_mm512_setzero_si512(); 2], [_mm512_setzero_si512(); 2]);
    let mut add = |lane: usize, x: __m512i, y: __m512i| {
        low[lane] = _mm512_madd52lo_epu64(low[lane], x, y);
        high[lane] = _mm512_madd52hi_epu64(high[lane], x, y);
    };
    let length = a.len().min(b.len());
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a[..length].as_chunks::<16>(), b[..length].as_chunks::<16>());
    for (x, y) in a_blocks.iter().zip(b_blocks) {
        let (x, y): ([__m512i; 2], [__m512i; 2]) = (bytemuck::must_cast(*x), bytemuck::must_cast(*y));
        add(0, x[0], y[0]);
        add(1, x[1], y[1]);
    }
    for (x, y) in a_rest.chunks(8).zip(b_rest.chunks(8)) {
        // SAFETY: the mask selects only the words of the slice, and no others are read.
        let load =
            |words: &[u64]| unsafe { _mm512_maskz_loadu_epi64(u8::MAX >> (8 - words.len()), words.as_ptr().cast()) };
        add(0, load(x), load(y));
    }
    let total = |sums: [__m512i; 2]| u128::from(_mm512_reduce_add_epi64(_mm512_add_epi64(sums[0], sums[1])) as u64);
    (total(high) << 52) + total(low)
}

/// The shorter vector counts as padded with zeros.
#[inline]
pub fn dot(field: Field, a: &[u64], b: &[u64]) -> u64 {
    field.reduce(match Kernel::chosen() {
        // SAFETY: this kernel is chosen only after its instructions are detected.
        #[cfg(target_arch = "x86_64")]
        Kernel::Ifma if a.len() <= LONGEST => unsafe { ifma(a, b) },
        _ => portable(a, b),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn agrees_with_the_plain_dot_product() {
        let mut rng = Rng::new(1);
        let field = rng.field();
        for length in (0..40).chain([LONGEST, 3 * LONGEST + 5]) {
            let (a, b) = (rng.residues(field, length), rng.residues(field, length + 9));
            assert_eq!(dot(field, &a, &b), field.dot(&a, &b));
            let largest = vec![field.p() - 1; length];
            assert_eq!(dot(field, &largest, &largest), length as u64);
        }
    }
}
