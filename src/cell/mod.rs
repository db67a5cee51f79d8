//! Any value, apart from how it is stored, and its encoding: docs/spec/cells.md.

#![cfg_attr(
    not(all(any_arrow, feature = "serde")),
    allow(dead_code, reason = "each source of values has only some kinds")
)]

mod append;
pub(crate) mod digits;
pub(crate) mod encoder;
mod entries;
pub(crate) mod leaf;
mod magnitude;
pub(crate) mod number;

/// How many levels a value may nest. The limit keeps recursion within a small stack.
pub(crate) const MAX_DEPTH: usize = 128;
