//! The choice of vector instructions. Every kernel computes exact residues, so it changes only the speed.

use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// Plain residues and 128-bit sums.
    Portable,
    /// Doubles of least absolute value, with AVX2 and fused multiply-add.
    #[cfg(target_arch = "x86_64")]
    Fma,
    /// 52-bit products, with AVX-512 IFMA.
    #[cfg(target_arch = "x86_64")]
    Ifma,
}

impl Kernel {
    /// The kernels that this processor runs, slowest first, with their names in `CHOWCERT_SIMD`.
    pub fn available() -> Vec<(&'static str, Kernel)> {
        #[cfg(target_arch = "x86_64")]
        let wide = {
            use std::arch::is_x86_feature_detected as has;
            [
                (has!("avx2") && has!("fma")).then_some(("avx2", Kernel::Fma)),
                (has!("avx512f") && has!("avx512dq") && has!("avx512ifma")).then_some(("avx512", Kernel::Ifma)),
            ]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let wide = [None];
        [("portable", Kernel::Portable)].into_iter().chain(wide.into_iter().flatten()).collect()
    }

    /// The available kernel that `CHOWCERT_SIMD` names, or else the fastest.
    #[inline]
    pub fn chosen() -> Kernel {
        static CHOSEN: LazyLock<Kernel> = LazyLock::new(|| {
            let (available, wish) = (Kernel::available(), std::env::var("CHOWCERT_SIMD").unwrap_or_default());
            available.iter().find(|(name, _)| *name == wish).unwrap_or(&available[available.len() - 1]).1
        });
        *CHOSEN
    }
}
