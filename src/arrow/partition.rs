//! Partitions, which are some bits of a hash.

use core::num::NonZeroU32;

/// The partition, below `count`, of a row with this hash.
///
/// It goes by the bits just under the top eight. Hash tables use the lowest bits and the top seven,
/// so a table within one partition can use the same hashes. No bound is proved for it, and the rows
/// of one partition, split again, land in few: for new data prefer [`bucket_of`](crate::Key::bucket_of).
///
/// ```
/// let count = std::num::NonZeroU32::new(256).unwrap();
/// assert_eq!(widehash::arrow::partition_of(0x1122_3344_5566_7788, count), 0x22);
/// ```
#[inline]
#[must_use]
pub const fn partition_of(hash: u64, count: NonZeroU32) -> u32 {
    (((hash << 8) as u128 * count.get() as u128) >> 64) as u32
}
