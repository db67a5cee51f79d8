//! A slow, plain implementation to read beside docs/spec/hash.md, and to test the fast one against.
//!
//! It reads the key's bytes, and shares nothing else with the rest of the crate.

#![forbid(unsafe_code)]

use core::num::NonZeroU32;

use crate::key::Key;

const C: u64 = 0xd6e8_feb8_6659_fd93;
const PRIME: u128 = (1 << 127) - 1;

// Where each part of a subkey starts, in words.
const ROW_KEYS: usize = 0;
const CLOSE_KEYS: usize = 144;
const OFFSET_KEYS: usize = 147;
const PAIR_KEYS: usize = 179;
const BLOCK_KEYS: usize = 209;
const POINT: usize = 241;
const LENGTH_KEY: usize = 243;

/// Equals [`Key::hash64`].
///
/// ```
/// let key = widehash::Key::from_seed(1);
/// assert_eq!(widehash::reference::hash64(&key, b"hello"), key.hash64(b"hello"));
/// ```
#[must_use]
pub fn hash64(key: &Key, input: &[u8]) -> u64 {
    hash(&key.subkeys[0].0, input)
}

/// Equals [`Key::hash128`].
///
/// ```
/// let key = widehash::Key::from_seed(1);
/// assert_eq!(widehash::reference::hash128(&key, b"hello"), key.hash128(b"hello"));
/// ```
#[must_use]
pub fn hash128(key: &Key, input: &[u8]) -> u128 {
    u128::from(hash(&key.subkeys[1].0, input)) << 64 | u128::from(hash(&key.subkeys[0].0, input))
}

/// Equals [`Key::bucket_of`].
///
/// ```
/// let (key, count) = (widehash::Key::from_seed(1), 12.try_into()?);
/// assert_eq!(widehash::reference::bucket_of(&key, 7, count), key.bucket_of(7, count));
/// # Ok::<(), std::num::TryFromIntError>(())
/// ```
#[must_use]
pub fn bucket_of(key: &Key, hash: u64, count: NonZeroU32) -> u32 {
    let count = u128::from(count.get());
    let [a, b, c] = [1, 2, 3].map(|i| words(&key.subkeys[1].0, OFFSET_KEYS + i, 1));
    let g = u128::from(hash.wrapping_mul(finalise(low(count)) | 1));
    let u = low((g % (1 << 32) + a).wrapping_mul((g >> 32) + b).wrapping_add(c)) >> 32;
    ((u128::from(u) * count) >> 32) as u32
}

/// The little-endian number in `len` bytes from `at` on.
fn read(bytes: &[u8], at: usize, len: usize) -> u128 {
    bytes[at..at + len].iter().rev().fold(0, |number, &byte| number << 8 | u128::from(byte))
}

/// `count` words of the subkey from word `index` on, as one number.
fn words(key: &[u8], index: usize, count: usize) -> u128 {
    read(key, 8 * index, 8 * count)
}

fn low(pair: u128) -> u64 {
    pair as u64
}

fn high(pair: u128) -> u64 {
    (pair >> 64) as u64
}

fn hash(key: &[u8], input: &[u8]) -> u64 {
    let total = match input.len() {
        0..=16 => short_total(input),
        17..=255 => medium_total(key, input),
        _ => long_total(key, input),
    };
    finalise(close(key, total, input.len()))
}

fn close(key: &[u8], total: u128, n: usize) -> u64 {
    let word = |index| low(words(key, index, 1));
    let (a, b) = (low(total), high(total).wrapping_add(word(OFFSET_KEYS + n % 32)));
    let first = u128::from(a.wrapping_add(word(CLOSE_KEYS))) * u128::from(b);
    let second = u128::from(a.wrapping_add(word(CLOSE_KEYS + 1)))
        * u128::from(b.wrapping_add(word(CLOSE_KEYS + 2)));
    high(first).wrapping_add(low(second))
}

fn finalise(mut h: u64) -> u64 {
    h ^= h >> 32;
    h = h.wrapping_mul(C);
    h ^= h >> 32;
    h = h.wrapping_mul(C);
    h ^ h >> 32
}

fn nh64(pair: u128, key: u128) -> u128 {
    u128::from(low(pair).wrapping_add(low(key))) * u128::from(high(pair).wrapping_add(high(key)))
}

/// The term of the pair at byte `at`, under pair key `index`.
fn pair_term(key: &[u8], index: usize, input: &[u8], at: usize) -> u128 {
    nh64(read(input, at, 16), words(key, PAIR_KEYS + 2 * index, 2))
}

fn short_total(input: &[u8]) -> u128 {
    let n = input.len();
    let (low, high) = match n {
        0 => (0, 0),
        1..=3 => (0, read(input, 0, 1) | read(input, n / 2, 1) << 8 | read(input, n - 1, 1) << 16),
        4..=7 => (0, read(input, 0, 4) | read(input, n - 4, 4) << 32),
        _ => (read(input, 0, 8), read(input, n - 8, 8)),
    };
    high << 64 | low
}

fn medium_total(key: &[u8], input: &[u8]) -> u128 {
    let n = input.len();
    let mut total = read(input, n - 16, 16);
    for i in 0..n.div_ceil(16) - 1 {
        total = total.wrapping_add(pair_term(key, i, input, 16 * i));
    }
    total
}

fn long_total(key: &[u8], input: &[u8]) -> u128 {
    let n = input.len();
    let point = words(key, POINT, 2) % (1 << 126);
    let (mut polynomial, mut partial_chunk) = (0, 0);
    for chunk in input[..n - n % 128].chunks(16_384) {
        if chunk.len() == 16_384 {
            let masked = chunk_sum(key, chunk) % (1 << 126);
            polynomial = multiply_mod_prime((polynomial + masked) % PRIME, point);
        } else {
            partial_chunk = chunk_sum(key, chunk);
        }
    }
    let mut total = polynomial.wrapping_add(partial_chunk);
    for i in 0..(n % 128).div_ceil(16) {
        total = total.wrapping_add(pair_term(key, i, input, n - 16 * (i + 1)));
    }
    total.wrapping_add(n as u128 * words(key, LENGTH_KEY, 1))
}

fn chunk_sum(key: &[u8], chunk: &[u8]) -> u128 {
    let mut sum = 0u128;
    for (place, block) in chunk.chunks(1024).enumerate() {
        sum = sum.wrapping_add(nh64(block_sums(key, block), words(key, BLOCK_KEYS + 2 * place, 2)));
    }
    sum
}

/// S1 in the low word, S2 in the high one.
fn block_sums(key: &[u8], block: &[u8]) -> u128 {
    let (mut s1, mut s2, mut parity) = (0u64, 0u64, [0; 128]);
    for (place, row) in block.chunks(128).enumerate() {
        s1 = s1.wrapping_add(nh32(key, place, row));
        s2 = s2.wrapping_add(s1);
        for (sum, byte) in parity.iter_mut().zip(row) {
            *sum ^= byte;
        }
    }
    s2 = s2.wrapping_add(nh32(key, 8, &parity));
    u128::from(s2) << 64 | u128::from(s1)
}

fn nh32(key: &[u8], place: usize, row: &[u8]) -> u64 {
    let row_key = &key[8 * (ROW_KEYS + 16 * place)..];
    let factor = |j: usize| (read(row, 4 * j, 4) + read(row_key, 4 * j, 4)) % (1 << 32);
    low((0..16).map(|j| factor(j) * factor(j + 16)).sum())
}

/// By doubling and adding, which needs no wider number.
fn multiply_mod_prime(a: u128, b: u128) -> u128 {
    let mut product = 0;
    for bit in (0..127).rev() {
        product = 2 * product % PRIME;
        if b >> bit & 1 == 1 {
            product = (product + a) % PRIME;
        }
    }
    product
}
