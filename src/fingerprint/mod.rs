//! From the fingerprints of rows to that of their table: docs/spec/fingerprints.md.

pub(crate) mod error;
mod fold;
mod saved;
pub(crate) mod table;
