//! SipHash-1-3 over records, each of which stands for one write. docs/proof/secure.md has the argument.

use core::cell::Cell;
use core::fmt;
use core::hash::{BuildHasher, Hasher};
use std::sync::OnceLock;

use siphasher::sip::SipHasher13;
use siphasher::sip128;

use crate::base::entropy;
use crate::base::layout::{PAIR, Pair, SHORT_MAX, pair_at, split};
use crate::base::short::short_total;
use crate::key::Key;

/// Compresses long writes. No value under this key may reach anything but SipHash.
#[inline]
fn compression_key() -> &'static Key {
    // Unlike a `LazyLock`, this tries again after a panic.
    static KEY: OnceLock<Key> = OnceLock::new();
    KEY.get_or_init(Key::random)
}

/// The longest write that SipHash takes whole.
const DIRECT_MAX: usize = 2 * PAIR;

// A record ends in a tag that gives its kind and size. A direct write's tag is its length.
const COMPRESSED_TAG: u8 = 0x40;
/// Plus the integer's size in bytes.
const INTEGER_TAG: u8 = 0x80;

/// A new SipHash key: the hash of a count, under a key that the thread has from the system.
fn next_sip_key() -> Pair {
    std::thread_local! {
        static SOURCE: (sip128::SipHasher13, Cell<u64>) =
            (sip128::SipHasher13::new_with_key(&entropy::bytes()), Cell::new(0));
    }
    SOURCE.with(|(source, count)| {
        source.hash(&count.replace(count.get() + 1).to_le_bytes()).as_u64().into()
    })
}

/// A `BuildHasher` for maps that face the network: SipHash-1-3, as in std, but faster on long keys
/// where the CPU has wide vectors. It takes 16 bytes.
///
/// A write of up to 32 bytes goes to SipHash directly. A longer one is first compressed by
/// [`Key::hash128`], under a secret, fully random key that nothing else uses. Each state has its own
/// SipHash key.
///
/// If SipHash-1-3 is a pseudorandom function, so is this, even to someone who chooses the keys and
/// sees their hashes: compression adds less than q² / 2<sup>121</sup> to their advantage over q keys.
/// `docs/proof/secure.md` gives the argument and its assumptions. It is not a MAC, and its values mean
/// nothing outside the process.
///
/// ```
/// use std::collections::HashMap;
/// use widehash::secure::SecureState;
///
/// let mut headers: HashMap<String, String, SecureState> = HashMap::default();
/// headers.insert("accept".into(), "text/plain".into());
/// assert_eq!(headers["accept"], "text/plain");
/// ```
#[derive(Clone)]
pub struct SecureState {
    sip_key: Pair,
}

impl SecureState {
    /// A state with a new secret key.
    ///
    /// # Panics
    ///
    /// If the system gives no randomness. It is asked once for the process and once for each thread,
    /// always here and never while hashing. There is no fallback.
    #[must_use]
    pub fn new() -> Self {
        compression_key();
        Self { sip_key: next_sip_key() }
    }
}

impl Default for SecureState {
    fn default() -> Self {
        Self::new()
    }
}

impl BuildHasher for SecureState {
    type Hasher = SecureHasher;

    #[inline]
    fn build_hasher(&self) -> SecureHasher {
        SecureHasher(SipHasher13::new_with_keys(self.sip_key[0], self.sip_key[1]))
    }
}

impl fmt::Debug for SecureState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SecureState").finish_non_exhaustive()
    }
}

/// The `Hasher` of [`SecureState`]. Unlike std's, it keeps the boundaries between writes.
///
/// ```
/// use std::hash::{BuildHasher, Hasher};
///
/// let state = widehash::secure::SecureState::new();
/// let (mut whole, mut parts) = (state.build_hasher(), state.build_hasher());
/// whole.write(b"abc");
/// parts.write(b"ab");
/// parts.write(b"c");
/// assert_ne!(whole.finish(), parts.finish());
/// ```
#[derive(Clone)]
pub struct SecureHasher(SipHasher13);

#[inline(never)]
fn compress(input: &[u8]) -> u128 {
    compression_key().hash128(input)
}

impl SecureHasher {
    #[inline(always)]
    fn write_pair(&mut self, [low, high]: Pair) {
        self.0.write_u64(low);
        self.0.write_u64(high);
    }
}

macro_rules! write_integers {
    ($($method:ident: $type:ty),*) => {$(
        #[inline(always)]
        fn $method(&mut self, value: $type) {
            self.0.$method(value);
            self.0.write_u8(INTEGER_TAG + size_of::<$type>() as u8);
        }
    )*};
}

impl Hasher for SecureHasher {
    #[inline(always)]
    fn write(&mut self, input: &[u8]) {
        // Whole words spare SipHash its branches on the length.
        let n = input.len();
        let (pair, tag) = if n <= SHORT_MAX {
            (short_total(input), n as u8)
        } else if n <= DIRECT_MAX {
            self.write_pair(pair_at(input, 0));
            (pair_at(input, n - PAIR), n as u8)
        } else {
            (split(compress(input)), COMPRESSED_TAG)
        };
        self.write_pair(pair);
        self.0.write_u8(tag);
    }

    write_integers!(write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64, write_usize: usize);

    #[inline(always)]
    fn write_u128(&mut self, value: u128) {
        self.write_pair(split(value));
        self.0.write_u8(INTEGER_TAG + size_of::<u128>() as u8);
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0.finish()
    }
}

impl fmt::Debug for SecureHasher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SecureHasher").finish_non_exhaustive()
    }
}

/// These need the secrets, which the public API never shows.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hash_is_siphash_of_the_records() {
        let (state, long) = (SecureState::new(), [7; 300]);
        let mut hasher = state.build_hasher();
        hasher.write(b"abc");
        hasher.write(&long);
        hasher.write_u8(9);

        let mut message = short_total(b"abc").map(u64::to_ne_bytes).concat();
        message.push(3);
        message.extend(split(compression_key().hash128(&long)).map(u64::to_ne_bytes).concat());
        message.extend([0x40, 9, 0x81]);
        let [k0, k1] = state.sip_key;
        assert_eq!(hasher.finish(), SipHasher13::new_with_keys(k0, k1).hash(&message));
    }

    #[test]
    fn a_long_write_differs_from_a_short_one_with_the_same_pair() {
        let (state, long) = (SecureState::new(), [7; 300]);
        let digest = compress(&long);
        assert_eq!(short_total(&digest.to_le_bytes()), split(digest));

        let mut hashers = [(); 3].map(|()| state.build_hasher());
        hashers[0].write(&long);
        hashers[1].write(&digest.to_le_bytes());
        hashers[2].write_u128(digest);
        let [compressed, short, integer] = hashers.map(|hasher| hasher.finish());
        assert!(compressed != short && compressed != integer && short != integer);
    }
}
