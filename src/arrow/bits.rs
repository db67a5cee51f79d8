//! Arrow's bitmaps, read by hand: arrow-rs's word-wide operations are wrong on big-endian CPUs.

/// A bit for each row, the lowest of a byte first.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    pub(super) bytes: &'a [u8],
    /// Which bit is row 0's.
    pub(super) offset: usize,
}

impl Bits<'_> {
    #[inline(always)]
    pub(super) fn get(self, row: usize) -> bool {
        let at = self.offset + row;
        self.bytes[at / 8] >> (at % 8) & 1 != 0
    }

    /// The bits of 64 rows from `first` on. Those past the last row may be anything.
    #[inline(always)]
    pub(super) fn word(self, first: usize) -> u64 {
        let at = self.offset + first;
        let rest = &self.bytes[at / 8..];
        let bytes = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        (u128::from_le_bytes(bytes) >> (at % 8)) as u64
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 16] {
    core::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
}
