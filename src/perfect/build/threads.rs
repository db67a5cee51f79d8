//! Work in shares whose bounds, and so whose results, owe nothing to the number of threads.

use alloc::vec::Vec;
use core::ops::Range;

/// Enough shares to keep many threads busy, and few enough that tables by share stay small.
const MAX_SHARES: usize = 256;
const MIN_SHARE: usize = 1 << 15;

/// The results of `work` on each of `0..count`, in order.
pub(super) fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    #[cfg(feature = "rayon")]
    if count > 1 {
        use crate::base::crew;
        return crew::map(crew::usual_size(), 0..count, &work);
    }
    (0..count).map(work).collect()
}

/// The results of `work` on consecutive ranges that cover `0..len`, in order.
pub(super) fn map_ranges<T: Send>(len: usize, work: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
    let share = len.div_ceil(MAX_SHARES).max(MIN_SHARE);
    map(len.div_ceil(share), |index| work(index * share..len.min((index + 1) * share)))
}
