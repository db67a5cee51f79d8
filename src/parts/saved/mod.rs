//! Saved keys, streams and pieces. docs/formats.md defines the bytes.

mod envelope;
mod error;
mod key;
mod state;

pub use error::LoadError;
