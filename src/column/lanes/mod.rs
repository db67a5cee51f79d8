//! Rows across SIMD lanes, one row in each 64-bit lane.
//!
//! Rows go in batches, and each batch takes the path for short or for medium rows. A path hashes
//! the rows of its kind in lanes, and leaves the others, its *strays*, to the scalar code. So the
//! choice of path, which looks only at a sample, can change the speed and never a value.

pub(crate) mod batch;
pub(crate) mod close;
mod fixed;
pub(crate) mod medium;
pub(super) mod packed;
pub(crate) mod product;
pub(super) mod scattered;
mod survey;
mod totals;
