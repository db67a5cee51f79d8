//! Saved keys, streams and pieces. docs/spec/saved.md defines the bytes.

pub(crate) mod envelope;
pub(crate) mod error;
mod key;
pub(crate) mod keyed;
mod state;
