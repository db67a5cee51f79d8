//! The sizes that docs/spec/hash.md names, and little-endian reads.

/// The longest input that is read as a single pair.
pub(crate) const SHORT_MAX: usize = 16;
/// The shortest input that is read as rows.
pub(crate) const LONG_MIN: usize = 256;

pub(crate) const WORD: usize = 8;
pub(crate) const PAIR: usize = 2 * WORD;
pub(crate) const ROW: usize = 16 * WORD;
pub(crate) const ROWS_PER_BLOCK: usize = 8;
pub(crate) const BLOCK: usize = ROWS_PER_BLOCK * ROW;
pub(crate) const BLOCKS_PER_CHUNK: usize = 16;
pub(crate) const CHUNK: usize = BLOCKS_PER_CHUNK * BLOCK;

/// On most CPUs. It only steers speed.
pub(crate) const CACHE_LINE: usize = 64;

/// Two words, the low one first.
pub(crate) type Pair = [u64; 2];
pub(crate) type Row = [u8; ROW];

/// The `N` bytes from `at` on. Callers' length tests let the compiler drop the bounds checks.
#[inline(always)]
pub(crate) const fn bytes_at<const N: usize>(bytes: &[u8], at: usize) -> &[u8; N] {
    match bytes.split_at(at).1.first_chunk() {
        Some(chunk) => chunk,
        None => panic!("read past the end"),
    }
}

#[inline(always)]
pub(crate) const fn half_word_at(bytes: &[u8], at: usize) -> u64 {
    u32::from_le_bytes(*bytes_at(bytes, at)) as u64
}

#[inline(always)]
pub(crate) const fn word_at(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(*bytes_at(bytes, at))
}

#[inline(always)]
pub(crate) const fn pair_at(bytes: &[u8], at: usize) -> Pair {
    // Read as one number, or the optimiser moves pairs through vector registers, at a loss.
    split(u128::from_le_bytes(*bytes_at(bytes, at)))
}

#[inline(always)]
pub(crate) const fn join([low, high]: Pair) -> u128 {
    (high as u128) << 64 | low as u128
}

#[inline(always)]
pub(crate) const fn split(value: u128) -> Pair {
    [value as u64, (value >> 64) as u64]
}
