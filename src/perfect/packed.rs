//! Arrays of numbers that are all 0 to 32 bits wide, lowest bit first.

use crate::base::layout::word_at;

/// The bytes that `count` numbers fill.
#[inline]
pub(super) fn size(count: u64, bits: u8) -> u64 {
    (count * u64::from(bits)).div_ceil(8)
}

/// Reads from the array at byte `at`. Eight more bytes must follow it, as the checksum does.
#[inline(always)]
pub(super) fn get(bytes: &[u8], at: usize, bits: u8, index: u64) -> u32 {
    let bit = index * u64::from(bits);
    (word_at(bytes, at + (bit / 8) as usize) >> (bit % 8) & ((1 << bits) - 1)) as u32
}

#[cfg(feature = "alloc")]
pub(super) fn append(out: &mut alloc::vec::Vec<u8>, bits: u8, numbers: impl Iterator<Item = u32>) {
    let (mut pending, mut pending_bits) = (0u64, 0);
    numbers.for_each(|number| {
        debug_assert_eq!(u64::from(number) >> bits, 0);
        pending |= u64::from(number) << pending_bits;
        pending_bits += bits;
        while pending_bits >= 8 {
            out.push(pending as u8);
            pending >>= 8;
            pending_bits -= 8;
        }
    });
    if pending_bits > 0 {
        out.push(pending as u8);
    }
}
