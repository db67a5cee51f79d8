//! SplitMix64, which turns a seed into a sequence of words.

/// The distance between successive states: 2^64 over the golden ratio, which is odd.
pub(crate) const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// The state `steps` after `state`.
#[inline(always)]
pub(crate) const fn advance(state: u64, steps: u64) -> u64 {
    state.wrapping_add(STEP.wrapping_mul(steps))
}

/// The output function, a bijection.
#[inline(always)]
pub(crate) const fn mix(mut z: u64) -> u64 {
    z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}
