//! Perfect hashing: a fixed set of keys, each with an index of its own.
//!
//! | Type | Maps the `n` keys onto | A key outside the set gets |
//! |---|---|---|
//! | [`MinimalPerfect`] | `0..n`, in under 2.4 bits a key | some index in range |
//! | [`Perfect`] | a range about 2% larger, a little quicker | some index in range |
//! | `PerfectSet`, `PerfectMap` | the keys and values, which they keep | `None` |
//!
//! ```
//! # #[cfg(feature = "alloc")] {
//! use widehash::perfect::MinimalPerfect;
//!
//! let keys = ["if", "else", "while", "return"];
//! let saved = MinimalPerfect::build(&keys)?.to_bytes();
//!
//! let function = MinimalPerfect::from_bytes(&saved)?;
//! let mut indices = keys.map(|key| function.index(key.as_bytes()));
//! indices.sort();
//! assert_eq!(indices, [0, 1, 2, 3]);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The feature `perfect` alone loads and queries a function in place, with no allocator. Building,
//! the set and the map need `alloc`. With `rayon`, a large build starts threads of its own: as
//! many as the calling worker's pool has, or else `RAYON_NUM_THREADS`, or else one for each core.
//!
//! The same keys, in any order, give the same bytes on every machine and any number of threads.
//! Later releases may build other bytes, but always load these. docs/guide/perfect.md has the method
//! and the saved format.

#[cfg(feature = "alloc")]
mod build;
mod code;
mod format;
mod function;
mod level;
#[cfg(feature = "alloc")]
mod map;
mod minimal;
mod non_minimal;
mod packed;
mod remap;
#[cfg(feature = "alloc")]
mod set;

#[cfg(feature = "alloc")]
pub use self::{build::error::BuildError, map::PerfectMap, set::PerfectSet};
pub use self::{format::MAX_KEYS, minimal::MinimalPerfect, non_minimal::Perfect};
