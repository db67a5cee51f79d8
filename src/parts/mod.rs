//! Input in parts. A stream is a piece that starts at 0.

#[cfg(feature = "rayon")]
mod parallel;
pub(crate) mod piece;
pub(crate) mod saved;
mod state;
pub(crate) mod stream;
