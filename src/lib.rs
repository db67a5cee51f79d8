//! A fast string hash with a proven collision bound, and one value on every machine.
//!
//! It needs no build flags: AVX-512, AVX2, SSE2 or NEON is chosen at run time.
//!
//! ```
//! let key = widehash::Key::from_seed(7);
//! let hash = key.hash64(b"hello, world");
//!
//! let mut stream = key.stream();
//! stream.update(b"hello, ");
//! stream.update(b"world");
//! assert_eq!(stream.finish64(), hash);
//! ```
//!
//! # The guarantee
//!
//! Under a random key, strings, buckets and maps each have a proof. Two different inputs have the
//! same:
//!
//! | Value | With chance at most |
//! |---|---|
//! | [`Key::hash64`] | 2<sup>-60</sup> |
//! | [`Key::hash128`] | 2<sup>-120</sup> |
//! | [`Key::bucket`], of *n* | 1 / *n* + 2<sup>-32</sup> + 2<sup>-58</sup> |
//! | `Key::fingerprint` | 2<sup>-120</sup> |
//! | *b* given bits, under [`RandomState`] | 4 / 2<sup>*b*</sup> + 2<sup>-58</sup> |
//!
//! The key must be fully random, so neither the default nor a seed's, and the inputs must not depend
//! on it. "The guarantee" in the package's README has those conditions in full. Its `docs/spec`
//! defines all but the last of these, and they never change.
//!
//! # What to use
//!
//! | Job | Start at |
//! |---|---|
//! | A hash table | [`RandomState`], [`FixedState`] |
//! | One string | [`hash64`], [`hash128`], [`Key`], [`const_hash64`] |
//! | A cache key; "did this table change?" | `Key::fingerprint`, `TableFingerprint` |
//! | A shard | [`Key::bucket`] |
//! | Input that arrives in order | [`Stream`], [`OwnedStream`] |
//! | Parts hashed apart | [`Piece`] |
//! | Many short strings | [`Key::hash_column`], [`Key::hash_batch`], [`Key::hash128_column`] |
//! | Ids, k-mers or shingles of one width | [`Key::hash_fixed`], [`Key::hash_windows`] |
//! | Integers | [`int`] |
//!
//! # Features
//!
//! Features only add, and never change a value. With none, the crate is `no_std` and never allocates.
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | Run-time CPU detection on x86, `Key::random`, `io::Write`, `update_reader`, `HashMap` and `HashSet` |
//! | `alloc` | Saving a stream or a piece; with `perfect`, building |
//! | `rayon` | `Key::par_hash64` and `par_hash128`; with `perfect` or `arrow`, their work on all cores |
//! | `arrow` | The module `arrow`: hashing and partitioning the arrays of arrow-rs 60 |
//! | `arrow-57` to `arrow-60` | The same for that major version, in `arrow::v57` to `arrow::v60` |
//! | `serde` | `Key::fingerprint`, `hash_value` and `hash_row`, of any `Serialize` |
//! | `crc` | The module `crc`: CRC-32, CRC-32C, CRC-64 and CRC-64/NVME |
//! | `digest` | `Wide64` and `Wide128`, with RustCrypto's `Digest` traits |
//! | `secure` | The module `secure`: hashers for keys that an attacker chooses |
//! | `perfect` | The module `perfect`: perfect and minimal perfect hashing |
//!
//! At build time, `WIDEHASH_MAX_BACKEND` leaves out the back ends that are wider than the one it
//! names: `portable`, `sse2`, `neon`, `simd128`, `avx2` or `avx512`.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(any_arrow)]
#[cfg_attr(not(backend_avx2), allow(dead_code, reason = "no back end of this target has lanes"))]
pub mod arrow;
mod backend;
mod base;
#[cfg(any(any_arrow, feature = "serde"))]
#[doc(hidden)]
pub mod binding;
#[cfg(any(any_arrow, feature = "serde"))]
mod cell;
mod column;
#[cfg(feature = "crc")]
pub mod crc;
#[cfg(any(any_arrow, feature = "serde"))]
mod fingerprint;
mod hash;
pub mod int;
mod key;
mod map;
mod parts;
#[cfg(feature = "perfect")]
pub mod perfect;
pub mod reference;
#[cfg(feature = "secure")]
pub mod secure;
#[cfg(feature = "serde")]
mod serde;

pub use backend::Backend;
pub use column::Offset;
pub use column::error::ColumnError;
#[cfg(feature = "digest")]
pub use digest;
#[cfg(any(any_arrow, feature = "serde"))]
pub use fingerprint::{error::MergeError, table::TableFingerprint};
pub use hash::compile_time::{const_hash64, const_hash128};
pub use hash::oneshot::{hash64, hash128};
pub use hash::seeded::{hash64_with_seed, hash128_with_seed};
pub use key::Key;
pub use map::{FixedState, MapHasher, RandomState};
#[cfg(feature = "std")]
pub use map::{HashMap, HashMapExt, HashSet, HashSetExt};
#[cfg(feature = "digest")]
pub use parts::digest::{Wide64, Wide128};
pub use parts::piece::{PIECE_ALIGNMENT, Piece, PieceError};
pub use parts::saved::error::LoadError;
pub use parts::stream::{OwnedStream, Stream, stream, stream128};
#[cfg(feature = "serde")]
pub use serde::{error::ValueError, set::Set};

#[cfg(all(doctest, system_randomness))]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;
