//! AVX2: 256-bit vectors, with BMI2 for the scalar multiplies.

mod halves;
mod lanes;

use super::vector::{Job, Simd};
use super::x86::*;
use crate::base::layout::Pair;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        has_features!("avx2", "bmi2").then_some(Self(()))
    }

    #[inline(always)]
    pub(crate) fn run<I, J: Job<I>>(self, job: J, input: I) -> J::Output {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi2")]
        fn run<I, J: Job<I>>(simd: Avx2, job: J, input: I) -> J::Output {
            job.run(simd, input)
        }
        // SAFETY: only `detect` makes a token, and it found these features.
        unsafe { run(self, job, input) }
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;

    const GAINS_FROM_PREFETCH: bool = true;
    const EXCEEDS_BASELINE: bool = true;

    #[inline(always)]
    fn xor(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_xor_si256(a, b) }
    }

    #[inline(always)]
    fn add32(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_add_epi32(a, b) }
    }

    #[inline(always)]
    fn add64(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_add_epi64(a, b) }
    }

    #[inline(always)]
    fn add_products(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let high = _mm256_mul_epu32(_mm256_srli_epi64::<32>(a), _mm256_srli_epi64::<32>(b));
            self.add64(self.add64(sum, _mm256_mul_epu32(a, b)), high)
        }
    }

    #[inline(always)]
    fn lane_sums(self, a: __m256i, b: __m256i) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let pairs = self.add64(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            let high = _mm256_extracti128_si256::<1>(pairs);
            bytemuck::cast(_mm_add_epi64(_mm256_castsi256_si128(pairs), high))
        }
    }

    #[cfg(not(miri))]
    #[inline(always)]
    fn pin(self, vector: __m256i) -> __m256i {
        #[inline]
        #[target_feature(enable = "avx2")]
        fn pin(mut vector: __m256i) -> __m256i {
            // SAFETY: the assembly is empty.
            unsafe {
                core::arch::asm!("/* {0} */", inout(ymm_reg) vector, options(nomem, nostack, preserves_flags))
            };
            vector
        }
        // SAFETY: `self` proves AVX2.
        unsafe { pin(vector) }
    }
}
