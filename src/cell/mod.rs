//! The hash of any value, apart from how it is stored: docs/spec/cells.md.

#![cfg_attr(not(any_arrow), allow(dead_code, reason = "serde has no dates or times"))]

pub(crate) mod hasher;
pub(crate) mod leaf;
mod magnitude;
pub(crate) mod number;

/// How many levels a value may nest. The limit keeps recursion within a small stack.
pub(crate) const MAX_DEPTH: usize = 128;
