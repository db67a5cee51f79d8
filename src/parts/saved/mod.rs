//! Saved keys, streams and pieces. docs/spec/saved.md defines the bytes.

mod envelope;
pub(crate) mod error;
mod key;
mod state;
