//! Format 1 of a whole slice.

mod bucket;
pub(crate) mod compile_time;
mod expand;
#[cfg(feature = "std")]
mod last_key;
pub(crate) mod long;
pub(crate) mod oneshot;
pub(crate) mod scalar;
pub(crate) mod seeded;
