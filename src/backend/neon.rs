//! NEON: 128-bit vectors, on little-endian AArch64.

use core::arch::aarch64::*;

use bytemuck::cast;

use super::lanes::MayHaveLanes;
use super::vector::{Job, Simd};
use crate::base::layout::Pair;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Neon(());

impl Neon {
    pub(crate) fn detect() -> Option<Self> {
        cfg!(target_feature = "neon").then_some(Self(()))
    }

    #[inline(never)]
    pub(crate) fn run<I, J: Job<I>>(self, job: J, input: I) -> J::Output {
        job.run(self, input)
    }
}

impl MayHaveLanes for Neon {}

impl Simd for Neon {
    type Vector = uint64x2_t;

    #[inline(always)]
    fn xor(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        // SAFETY: `self` proves NEON.
        unsafe { veorq_u64(a, b) }
    }

    #[inline(always)]
    fn add32(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        // SAFETY: `self` proves NEON.
        cast(unsafe { vaddq_u32(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn add64(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        // SAFETY: `self` proves NEON.
        unsafe { vaddq_u64(a, b) }
    }

    #[inline(always)]
    fn add_products(self, sum: uint64x2_t, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        let (a, b): (uint32x4_t, uint32x4_t) = (cast(a), cast(b));
        // SAFETY: `self` proves NEON.
        unsafe { vmlal_high_u32(vmlal_u32(sum, vget_low_u32(a), vget_low_u32(b)), a, b) }
    }

    #[inline(always)]
    fn lane_sums(self, a: uint64x2_t, b: uint64x2_t) -> Pair {
        // SAFETY: `self` proves NEON.
        cast(unsafe { vpaddq_u64(a, b) })
    }

    #[cfg(not(miri))]
    #[inline(always)]
    fn pin(self, mut vector: uint64x2_t) -> uint64x2_t {
        // SAFETY: the assembly is empty.
        unsafe {
            core::arch::asm!("/* {0:v} */", inout(vreg) vector, options(nomem, nostack, preserves_flags))
        };
        vector
    }
}
