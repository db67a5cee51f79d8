//! The hashes as `const fn`. Traits are closed to those, so blocks have a plain loop of their own.

use super::long::Sums;
use super::scalar;
use crate::base::layout::{
    BLOCKS_PER_CHUNK, LONG_MIN, Pair, ROW, ROWS_PER_BLOCK, Row, bytes_at, half_word_at, join,
};
use crate::key::Key;
use crate::key::subkey::Subkey;

/// [`hash64`](crate::hash64) at compile time. At run time it is much slower on long input.
///
/// ```
/// const GET: u64 = widehash::const_hash64(b"GET");
/// assert_eq!(widehash::hash64(b"GET"), GET);
/// ```
#[must_use]
pub const fn const_hash64(input: &[u8]) -> u64 {
    crate::key::DEFAULT_KEY.const_hash64(input)
}

/// [`hash128`](crate::hash128) at compile time.
///
/// ```
/// const SCHEMA: u128 = widehash::const_hash128(b"id: u64, name: String");
/// assert_eq!(widehash::hash128(b"id: u64, name: String"), SCHEMA);
/// ```
#[must_use]
pub const fn const_hash128(input: &[u8]) -> u128 {
    crate::key::DEFAULT_KEY.const_hash128(input)
}

impl Key {
    /// [`hash64`](Self::hash64) at compile time. At run time it is much slower on long input.
    ///
    /// ```
    /// const GET: u64 = widehash::Key::from_seed(7).const_hash64(b"GET");
    /// assert_eq!(widehash::hash64_with_seed(b"GET", 7), GET);
    /// ```
    #[must_use]
    pub const fn const_hash64(&self, input: &[u8]) -> u64 {
        hash(&self.subkeys[0], input)
    }

    /// [`hash128`](Self::hash128) at compile time.
    ///
    /// ```
    /// const GET: u128 = widehash::Key::from_seed(7).const_hash128(b"GET");
    /// assert_eq!(widehash::hash128_with_seed(b"GET", 7), GET);
    /// ```
    #[must_use]
    pub const fn const_hash128(&self, input: &[u8]) -> u128 {
        join([hash(&self.subkeys[0], input), hash(&self.subkeys[1], input)])
    }
}

const fn hash(key: &Subkey, input: &[u8]) -> u64 {
    if input.len() < LONG_MIN {
        return scalar::hash(key, input);
    }
    let (blocks, rows) = input.as_chunks::<ROW>().0.as_chunks::<ROWS_PER_BLOCK>();
    let mut sums = Sums::ZERO;
    let mut index = 0;
    while index < blocks.len() {
        sums.add_block(key, index, block_sums(key, &blocks[index]));
        index += 1;
        if index.is_multiple_of(BLOCKS_PER_CHUNK) {
            sums.end_chunk(key);
        }
    }
    if !rows.is_empty() {
        sums.add_block(key, index, block_sums(key, rows));
    }
    sums.finish(key, bytes_at(input, input.len() - ROW), input.len() as u64)
}

const fn block_sums(key: &Subkey, rows: &[Row]) -> Pair {
    let (mut s1, mut s2, mut parity) = (0u64, 0u64, [0; ROW]);
    let mut place = 0;
    while place < rows.len() {
        s1 = s1.wrapping_add(nh32(&rows[place], key.row(place)));
        s2 = s2.wrapping_add(s1);
        let mut at = 0;
        while at < ROW {
            parity[at] ^= rows[place][at];
            at += 1;
        }
        place += 1;
    }
    [s1, s2.wrapping_add(nh32(&parity, key.row(ROWS_PER_BLOCK)))]
}

const fn nh32(row: &Row, key: &Row) -> u64 {
    const fn factor(row: &Row, key: &Row, at: usize) -> u64 {
        (half_word_at(row, at) + half_word_at(key, at)) % (1 << 32)
    }
    let (mut sum, mut at) = (0u64, 0);
    while at < ROW / 2 {
        sum = sum.wrapping_add(factor(row, key, at) * factor(row, key, at + ROW / 2));
        at += 4;
    }
    sum
}
