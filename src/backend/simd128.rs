//! WebAssembly's SIMD128. Wasm has no detection: building with `+simd128` chooses it.

use core::arch::wasm32::*;

use super::lanes::MayHaveLanes;
use super::vector::{Job, Simd};
use crate::base::layout::Pair;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Simd128;

impl Simd128 {
    pub(crate) fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline(never)]
    pub(crate) fn run<I, J: Job<I>>(self, job: J, input: I) -> J::Output {
        job.run(self, input)
    }
}

impl MayHaveLanes for Simd128 {}

impl Simd for Simd128 {
    type Vector = v128;

    #[inline(always)]
    fn xor(self, a: v128, b: v128) -> v128 {
        v128_xor(a, b)
    }

    #[inline(always)]
    fn add32(self, a: v128, b: v128) -> v128 {
        u32x4_add(a, b)
    }

    #[inline(always)]
    fn add64(self, a: v128, b: v128) -> v128 {
        u64x2_add(a, b)
    }

    #[inline(always)]
    fn add_products(self, sum: v128, a: v128, b: v128) -> v128 {
        u64x2_add(u64x2_add(sum, u64x2_extmul_low_u32x4(a, b)), u64x2_extmul_high_u32x4(a, b))
    }

    #[inline(always)]
    fn lane_sums(self, a: v128, b: v128) -> Pair {
        bytemuck::cast(u64x2_add(u64x2_shuffle::<0, 2>(a, b), u64x2_shuffle::<1, 3>(a, b)))
    }
}
