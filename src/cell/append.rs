//! Appends a few bytes to a vector, faster than its own methods do.

use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::slice;

/// Appends the first `len` bytes of `start` and `rest`, if all of them fit. `Vec`'s own methods
/// would load and store its length for each part, since a byte's store might have changed it.
#[inline(always)]
pub(super) fn append<const N: usize>(
    held: &mut Vec<u8>,
    start: &[u8; N],
    rest: &[u8],
    len: usize,
) -> bool {
    let (before, total) = (held.len(), N + rest.len());
    let Some(room) = held.spare_capacity_mut().get_mut(..total) else { return false };
    let (for_start, for_rest) = room.split_at_mut(N);
    for_start.copy_from_slice(as_uninit(start));
    copy(as_uninit(rest), for_rest);
    // SAFETY: `total` bytes after the old length have been written.
    unsafe { held.set_len(before + len.min(total)) };
    true
}

#[inline(always)]
fn as_uninit(bytes: &[u8]) -> &[MaybeUninit<u8>] {
    // SAFETY: the two have one layout, and nothing is written through a shared slice.
    unsafe { slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len()) }
}

/// Most strings are short, and `memcpy` would mispredict their lengths.
#[inline(always)]
fn copy<T: Copy>(from: &[T], to: &mut [T]) {
    if let len @ 4..=16 = from.len() {
        let (last, step) = (len - 4, (len - 4).min(4));
        for at in [0, step, last - step, last] {
            to[at..at + 4].copy_from_slice(&from[at..at + 4]);
        }
    } else {
        to.copy_from_slice(from);
    }
}
