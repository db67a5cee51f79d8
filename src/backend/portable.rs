//! The back end of every target: a vector is one 64-bit word.

use super::lanes::MayHaveLanes;
use super::opaque;
use super::vector::{Job, Simd};
use crate::base::layout::{Pair, word_at};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Portable;

impl Portable {
    pub(crate) fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline(never)]
    pub(crate) fn run<I, J: Job<I>>(self, job: J, input: I) -> J::Output {
        job.run(self, input)
    }
}

impl MayHaveLanes for Portable {}

impl Simd for Portable {
    type Vector = u64;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> u64 {
        word_at(bytes, 0)
    }

    #[inline(always)]
    fn xor(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline(always)]
    fn add32(self, a: u64, b: u64) -> u64 {
        let low = (a as u32).wrapping_add(b as u32);
        let high = ((a >> 32) as u32).wrapping_add((b >> 32) as u32);
        u64::from(high) << 32 | u64::from(low)
    }

    #[inline(always)]
    fn add64(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn add_products(self, sum: u64, a: u64, b: u64) -> u64 {
        let low = u64::from(a as u32) * u64::from(b as u32);
        sum.wrapping_add(low).wrapping_add((a >> 32) * (b >> 32))
    }

    #[inline(always)]
    fn lane_sums(self, a: u64, b: u64) -> Pair {
        [a, b]
    }

    #[inline(always)]
    fn pin(self, word: u64) -> u64 {
        if usize::BITS == 64 { opaque::word(word as usize) as u64 } else { word }
    }
}
