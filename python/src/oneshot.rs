//! The module's two functions.

use pyo3::prelude::*;

use crate::argument::Seed;
use crate::data;

/// The 64-bit hash of data: bytes, any contiguous buffer, or a str as UTF-8.
///
/// It equals Key.from_seed(seed).hash64(data). No collision bound is proved for a seed.
#[pyfunction]
#[pyo3(signature = (data, seed = Seed(0)), text_signature = "(data, seed=0)")]
pub fn hash64(data: &Bound<'_, PyAny>, seed: Seed) -> PyResult<u64> {
    data::hash(data, |bytes| seeded64(bytes, seed))
}

/// The 128-bit hash of data, whose low half is hash64(data, seed).
#[pyfunction]
#[pyo3(signature = (data, seed = Seed(0)), text_signature = "(data, seed=0)")]
pub fn hash128(data: &Bound<'_, PyAny>, seed: Seed) -> PyResult<u128> {
    data::hash(data, |bytes| seeded128(bytes, seed))
}

/// The key of seed 0 is ready made.
#[inline(always)]
pub fn seeded64(bytes: &[u8], seed: Seed) -> u64 {
    match seed {
        Seed(0) => widehash::hash64(bytes),
        Seed(seed) => widehash::hash64_with_seed(bytes, seed),
    }
}

#[inline(always)]
pub fn seeded128(bytes: &[u8], seed: Seed) -> u128 {
    match seed {
        Seed(0) => widehash::hash128(bytes),
        Seed(seed) => widehash::hash128_with_seed(bytes, seed),
    }
}
