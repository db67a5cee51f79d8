//! Maps and sets that answer from their saved bytes. docs/spec/saved-maps.md defines those.

pub(super) mod header;
pub(super) mod map;
mod offsets;
mod record;
pub(super) mod set;
#[cfg(feature = "std")]
mod spill;
mod table;
#[cfg(feature = "alloc")]
mod write;
