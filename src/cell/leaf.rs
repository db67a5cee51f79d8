//! Values that hold no others, in the one form that the spec gives each.

use crate::base::layout::{WORD, word_at};
use crate::hash::scalar::{MULTIPLIER, finalise};
use crate::key::Key;

/// The hash of a null, under every key.
pub const NULL_HASH: u64 = 0x9e37_79b9_7f4a_7c15;

/// The first byte of an encoding. Up to `WIDE`, it is also the place of a word of the key.
#[derive(Clone, Copy)]
pub(crate) struct Tag(pub(crate) u8);

impl Tag {
    /// The classes after this one are for numbers with 1 to 18 decimal places.
    pub(crate) const INTEGER: Self = Self(0);
    pub(crate) const LARGE: Self = Self(19);
    pub(crate) const FLOAT: Self = Self(20);
    pub(crate) const BOOLEAN: Self = Self(21);
    pub(crate) const DATE: Self = Self(22);
    pub(crate) const INSTANT: Self = Self(23);
    pub(crate) const TIME: Self = Self(24);
    pub(crate) const DURATION: Self = Self(25);
    pub(crate) const WIDE: Self = Self(26);

    const NULL: Self = Self(32);
    pub(crate) const STRING: Self = Self(33);
    pub(super) const WIDE_NUMBER: Self = Self(34);
    const WIDE_NANOSECONDS: Self = Self(35);
    const INTERVAL: Self = Self(36);
    pub(crate) const LIST: Self = Self(37);
    pub(crate) const STRUCT: Self = Self(38);
    pub(crate) const MAP: Self = Self(39);
    pub(crate) const END: Self = Self(40);
    // Only fingerprints have the rest.
    pub(crate) const MARK: Self = Self(41);
    pub(crate) const SET: Self = Self(42);
    pub(crate) const TABLE: Self = Self(43);
    pub(super) const LONG_NUMBER: Self = Self(44);

    /// What is added to a word of this class.
    #[inline(always)]
    pub(crate) fn key(self, key: &Key) -> u64 {
        word_at(&key.subkeys[0].0, usize::from(self.0) * WORD)
    }
}

/// The length of a class's encoding, and of the start of a string's.
pub(crate) const TAGGED_WORD: usize = 1 + WORD;

#[inline(always)]
pub(crate) fn tagged_word(tag: Tag, word: u64) -> [u8; TAGGED_WORD] {
    let mut bytes = [tag.0; TAGGED_WORD];
    bytes[1..].copy_from_slice(&word.to_le_bytes());
    bytes
}

/// Where an encoding goes.
pub(crate) trait Sink {
    fn write(&mut self, bytes: &[u8]);

    /// Writes the first `len` of the bytes. To copy them all may be faster.
    fn write_start<const N: usize>(&mut self, bytes: &[u8; N], len: usize);

    #[inline(always)]
    fn tag(&mut self, tag: Tag) {
        self.write_start(&[tag.0], 1);
    }

    #[inline(always)]
    fn tagged_word(&mut self, tag: Tag, word: u64) {
        self.write_start(&tagged_word(tag, word), TAGGED_WORD);
    }

    #[inline(always)]
    fn string(&mut self, bytes: &[u8]) {
        self.tagged_word(Tag::STRING, bytes.len() as u64);
        self.write(bytes);
    }
}

/// The length of a wide number's encoding.
const LONGEST_WIDE: usize = 35;

#[derive(Clone, Copy)]
pub(crate) enum Leaf<'a> {
    Null,
    String(&'a [u8]),
    Word(Tag, u64),
    /// The first `len` bytes are the encoding.
    Wide {
        bytes: [u8; LONGEST_WIDE],
        len: u8,
    },
}

impl Leaf<'_> {
    #[inline]
    pub(crate) fn boolean(value: bool) -> Self {
        Self::Word(Tag::BOOLEAN, value.into())
    }

    /// An instant, a time or a duration.
    #[inline]
    pub(crate) fn nanoseconds(class: Tag, count: i128) -> Self {
        match i64::try_from(count) {
            Ok(count) => Self::Word(class, count as u64),
            Err(_) => Self::wide(Tag::WIDE_NANOSECONDS, &[&[class.0], &count.to_le_bytes()]),
        }
    }

    pub(crate) fn interval(months: i32, days: i32, nanoseconds: i64) -> Self {
        let (months, days) = (months.to_le_bytes(), days.to_le_bytes());
        Self::wide(Tag::INTERVAL, &[&months, &days, &nanoseconds.to_le_bytes()])
    }

    #[inline(always)]
    pub(super) fn wide(tag: Tag, parts: &[&[u8]]) -> Self {
        let (mut bytes, mut len) = ([tag.0; LONGEST_WIDE], 1);
        for part in parts {
            bytes[len..][..part.len()].copy_from_slice(part);
            len += part.len();
        }
        Self::Wide { bytes, len: len as u8 }
    }

    #[inline(always)]
    pub(crate) fn hash(&self, key: &Key) -> u64 {
        match self {
            Self::Null => NULL_HASH,
            Self::String(bytes) => hash_string(key, bytes),
            Self::Word(class, word) => finalise(word.wrapping_add(class.key(key))),
            Self::Wide { bytes, len } => hash_wide(key, &bytes[..usize::from(*len)]),
        }
    }

    #[inline(always)]
    pub(crate) fn encode(&self, sink: &mut impl Sink) {
        match self {
            Self::Null => sink.tag(Tag::NULL),
            Self::String(bytes) => sink.string(bytes),
            Self::Word(class, word) => sink.tagged_word(*class, *word),
            Self::Wide { bytes, len } => sink.write_start(bytes, usize::from(*len)),
        }
    }
}

#[inline(never)]
fn hash_string(key: &Key, bytes: &[u8]) -> u64 {
    key.hash64(bytes)
}

#[inline(never)]
fn hash_wide(key: &Key, encoding: &[u8]) -> u64 {
    wide_from_hash64(key, hash_string(key, encoding))
}

/// The hash of a wide value, from the `hash64` of its encoding.
#[inline]
pub(super) fn wide_from_hash64(key: &Key, hash: u64) -> u64 {
    finalise(undo_finalise(hash).wrapping_add(Tag::WIDE.key(key)))
}

/// This costs two multiplies, and spares every path of the hash a second exit.
#[inline]
pub(crate) fn undo_finalise(mut h: u64) -> u64 {
    const INVERSE: u64 = inverse(MULTIPLIER);
    h = (h ^ h >> 32).wrapping_mul(INVERSE);
    h = (h ^ h >> 32).wrapping_mul(INVERSE);
    h ^ h >> 32
}

/// The inverse of an odd word, mod 2^64.
pub(super) const fn inverse(odd: u64) -> u64 {
    // The odd words are a group of order 2^63, so this is the power 2^63 - 1.
    let (mut power, mut bits) = (odd, 1);
    while bits < 63 {
        power = power.wrapping_mul(power).wrapping_mul(odd);
        bits += 1;
    }
    power
}
