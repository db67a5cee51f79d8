//! What an instruction set must supply, and the shape of work that runs on one.

use bytemuck::Pod;

use crate::base::layout::Pair;

/// A token that proves an instruction set is present, with the operations that the kernel needs.
///
/// Every method is `#[inline(always)]`, so that it is compiled with the features of the back end's
/// `run`. For the same reason, generic code calls them from no closure.
pub(crate) trait Simd: Copy {
    /// One or more 64-bit lanes.
    type Vector: Pod;

    /// Whether the nine row keys of one subkey fit in registers beside the working set.
    const HOLDS_ROW_KEYS: bool = false;

    /// Whether one instruction XORs three vectors, so that rows should join the parity in twos.
    const HAS_XOR3: bool = false;

    /// Whether it has been seen to gain from prefetching input that comes from memory.
    const GAINS_FROM_PREFETCH: bool = false;

    /// Whether it needs target features that a default build lacks.
    const EXCEEDS_BASELINE: bool = false;

    /// Whether vector arithmetic outruns loads that cross a line or miss the first-level cache.
    #[inline(always)]
    fn has_spare_vector_units(self) -> bool {
        false
    }

    /// Reads little-endian words from the start of `bytes`.
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self::Vector {
        bytemuck::pod_read_unaligned(&bytes[..size_of::<Self::Vector>()])
    }

    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Adds 32-bit halves, wrapping each.
    fn add32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn add64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Adds the full product of each pair of 32-bit halves to some lane of `sum`.
    fn add_products(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The wrapping sum of each argument's lanes.
    fn lane_sums(self, a: Self::Vector, b: Self::Vector) -> Pair;

    /// Returns `vector`, hidden from the optimiser, which would otherwise reorder a block's sums
    /// and spill their terms.
    #[inline(always)]
    fn pin(self, vector: Self::Vector) -> Self::Vector {
        vector
    }
}

/// Work written once for every back end. The input is apart from `self` so that both travel in
/// registers. `run` must be `#[inline(always)]`.
pub(crate) trait Job<Input> {
    type Output;

    fn run<S: Simd>(self, simd: S, input: Input) -> Self::Output;
}

/// Compiles an `#[inline(always)]` closure with a back end's features.
pub(crate) struct Call;

impl<T, F: FnOnce() -> T> Job<F> for Call {
    type Output = T;

    #[inline(always)]
    fn run<S: Simd>(self, _: S, work: F) -> T {
        work()
    }
}
