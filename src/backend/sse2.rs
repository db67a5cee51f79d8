//! SSE2: 128-bit vectors, on every x86 target that build.rs admits.

use super::lanes::MayHaveLanes;
use super::vector::{Job, Simd};
use super::x86::*;
use crate::base::layout::Pair;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Sse2(());

impl Sse2 {
    pub(crate) fn detect() -> Option<Self> {
        cfg!(target_feature = "sse2").then_some(Self(()))
    }

    #[inline(never)]
    pub(crate) fn run<I, J: Job<I>>(self, job: J, input: I) -> J::Output {
        job.run(self, input)
    }
}

impl MayHaveLanes for Sse2 {}

impl Simd for Sse2 {
    type Vector = __m128i;

    #[inline(always)]
    fn xor(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSE2.
        unsafe { _mm_xor_si128(a, b) }
    }

    #[inline(always)]
    fn add32(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSE2.
        unsafe { _mm_add_epi32(a, b) }
    }

    #[inline(always)]
    fn add64(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSE2.
        unsafe { _mm_add_epi64(a, b) }
    }

    #[inline(always)]
    fn add_products(self, sum: __m128i, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSE2.
        unsafe {
            let high = _mm_mul_epu32(_mm_srli_epi64::<32>(a), _mm_srli_epi64::<32>(b));
            self.add64(self.add64(sum, _mm_mul_epu32(a, b)), high)
        }
    }

    #[inline(always)]
    fn lane_sums(self, a: __m128i, b: __m128i) -> Pair {
        // SAFETY: `self` proves SSE2.
        unsafe {
            let pairs = self.add64(_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b));
            bytemuck::cast(pairs)
        }
    }

    #[cfg(not(miri))]
    #[inline(always)]
    fn pin(self, vector: __m128i) -> __m128i {
        #[inline]
        #[target_feature(enable = "sse2")]
        fn pin(mut vector: __m128i) -> __m128i {
            // SAFETY: the assembly is empty.
            unsafe {
                core::arch::asm!("/* {0} */", inout(xmm_reg) vector, options(nomem, nostack, preserves_flags))
            };
            vector
        }
        // SAFETY: `self` proves SSE2.
        unsafe { pin(vector) }
    }
}
