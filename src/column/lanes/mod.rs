//! Rows across SIMD lanes, one row in each 64-bit lane.
//!
//! Rows go in batches, and each batch takes a path for short rows, for medium ones or for both. A path
//! hashes the rows of its kind in lanes, and leaves the others, its *strays*, to the scalar code. So
//! the choice of path, which looks only at a sample, can change the speed and never a value.

mod ahead;
pub(crate) mod batch;
pub(crate) mod close;
mod doubled;
pub(super) mod fixed_medium;
pub(super) mod fixed_short;
mod masked;
pub(crate) mod medium;
mod mixed;
pub(super) mod packed;
pub(crate) mod product;
pub(super) mod scattered;
mod steady;
mod survey;
mod totals;
