//! Input in parts. A stream is a piece that starts at 0.

#[cfg(feature = "digest")]
pub(crate) mod digest;
#[cfg(feature = "rayon")]
mod parallel;
pub(crate) mod piece;
#[cfg(feature = "std")]
mod read;
pub(crate) mod saved;
mod state;
pub(crate) mod stream;
mod window;
