//! Perfect hashing: a fixed set of keys, each with an index of its own, and dictionaries built on it.
//!
//! | Type | Maps the `n` keys onto | A key outside the set gets |
//! |---|---|---|
//! | [`SavedMap`], [`SavedSet`] | bytes, straight from a file that opens at once | `None` |
//! | `PerfectMap`, `PerfectSet` | Rust values, in memory | `None` |
//! | [`MinimalPerfect`] | `0..n`, in under 2 bits a key | some index in range |
//! | [`Perfect`] | a range about 2% larger, a little quicker | some index in range |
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
//! The feature `perfect` alone opens and queries what was saved, in place and with no allocator.
//! Building needs `alloc`, and files and passes need `std`. With `rayon`, a large build starts
//! threads of its own: as many as the calling worker's pool has, or else `RAYON_NUM_THREADS`, or
//! else one for each core.
//!
//! The same keys, in any order, give the same bytes on every machine and any number of threads.
//! Later releases may build other bytes, but always load these. docs/guide/perfect.md has the method.

#[cfg(feature = "alloc")]
mod build;
mod code;
#[cfg(feature = "std")]
mod file;
mod format;
mod function;
#[cfg(feature = "alloc")]
mod map;
mod minimal;
mod non_minimal;
mod packed;
mod saved;
#[cfg(feature = "alloc")]
mod set;
mod v1;
mod v2;

#[cfg(feature = "std")]
pub use self::build::error::PassError;
pub use self::saved::{header::KeyCheck, map::SavedMap, set::SavedSet};
#[cfg(feature = "alloc")]
pub use self::{build::error::BuildError, map::PerfectMap, set::PerfectSet};
pub use self::{format::MAX_KEYS, minimal::MinimalPerfect, non_minimal::Perfect};
