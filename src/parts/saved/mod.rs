//! Saved keys, streams and pieces. docs/formats.md defines the bytes.

mod envelope;
pub(crate) mod error;
mod key;
mod state;
