//! AVX-512: 512-bit vectors, with the subsets that every server core since Skylake has.

mod lanes;
mod masked;

use super::vector::{Job, Simd};
use super::width::{self, Width};
use super::x86::*;
use crate::base::layout::Pair;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub(crate) fn detect() -> Option<Self> {
        has_features!("avx512f", "avx512bw", "avx512dq", "avx512vl", "bmi2").then_some(Self(()))
    }

    #[inline(always)]
    pub(crate) fn run<I, J: Job<I>>(self, job: J, input: I) -> J::Output {
        #[inline(never)]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi2")]
        fn run<I, J: Job<I>>(simd: Avx512, job: J, input: I) -> J::Output {
            job.run(simd, input)
        }
        // SAFETY: only `detect` makes a token, and it found these features.
        unsafe { run(self, job, input) }
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;

    const HOLDS_ROW_KEYS: bool = cfg!(target_arch = "x86_64");
    const HAS_XOR3: bool = true;
    const EXCEEDS_BASELINE: bool = true;

    /// Known once a back end has been chosen at run time.
    #[inline(always)]
    fn has_spare_vector_units(self) -> bool {
        width::is(Width::Double)
    }

    #[inline(always)]
    fn xor(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn add32(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_add_epi32(a, b) }
    }

    #[inline(always)]
    fn add64(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn add_products(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let high = _mm512_mul_epu32(_mm512_srli_epi64::<32>(a), _mm512_srli_epi64::<32>(b));
            self.add64(self.add64(sum, _mm512_mul_epu32(a, b)), high)
        }
    }

    #[inline(always)]
    fn lane_sums(self, a: __m512i, b: __m512i) -> Pair {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let pairs = self.add64(_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b));
            let high = _mm512_extracti64x4_epi64::<1>(pairs);
            let pairs = _mm256_add_epi64(_mm512_castsi512_si256(pairs), high);
            let high = _mm256_extracti128_si256::<1>(pairs);
            bytemuck::cast(_mm_add_epi64(_mm256_castsi256_si128(pairs), high))
        }
    }

    #[cfg(not(miri))]
    #[inline(always)]
    fn pin(self, vector: __m512i) -> __m512i {
        #[inline]
        #[target_feature(enable = "avx512f")]
        fn pin(mut vector: __m512i) -> __m512i {
            // SAFETY: the assembly is empty.
            unsafe {
                core::arch::asm!("/* {0} */", inout(zmm_reg) vector, options(nomem, nostack, preserves_flags))
            };
            vector
        }
        // SAFETY: `self` proves AVX-512.
        unsafe { pin(vector) }
    }
}
