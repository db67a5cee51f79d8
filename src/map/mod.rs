//! The hasher for tables, and its states.

#[cfg(feature = "std")]
mod aliases;
mod compress;
mod hasher;
mod seed;
mod state;
mod sum;
mod table;
mod tag;

#[cfg(feature = "std")]
pub use aliases::{HashMap, HashMapExt, HashSet, HashSetExt};
pub use hasher::MapHasher;
pub use state::{FixedState, RandomState};
