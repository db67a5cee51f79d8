//! Format 1 of a whole slice.

mod bucket;
pub(crate) mod compile_time;
pub(crate) mod long;
pub(crate) mod oneshot;
pub(crate) mod scalar;
