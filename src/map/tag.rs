//! What a key writes is cut into items: each is one `write`, or up to 16 bytes of integers. An
//! item's tag says which, and picks its key words.

use crate::base::layout::{PAIR, WORD};

/// Writes whose lengths agree modulo this share their tags.
pub(super) const RESIDUES: usize = 32;

// A write's tag is its length's residue, plus each of these two that applies.
/// The write's length came just before it, as a `usize`. Slices do that.
const PREFIXED: u8 = RESIDUES as u8;
/// The byte 0xff came just after it. Strings do that.
const TERMINATED: u8 = 2 * PREFIXED;
/// The tag of integers is this, plus their number of bytes.
const INTEGERS: u8 = 2 * TERMINATED;
/// The same, for a whole key that is integers of up to a word.
const LONE_WORD: u8 = INTEGERS + PAIR as u8 + 1;

/// Once a `Hash` type's code is inlined, all of it is constant but a write's residue.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tag(u8);

impl Tag {
    pub(super) const ITEM_COUNT: usize = LONE_WORD as usize;
    pub(super) const COUNT: usize = Self::ITEM_COUNT + WORD + 1;

    #[inline(always)]
    pub(super) const fn integers(len: usize) -> Self {
        Self(INTEGERS + len as u8)
    }

    #[inline(always)]
    pub(super) const fn write(len: usize, prefixed: bool) -> Self {
        Self((len % RESIDUES) as u8 | if prefixed { PREFIXED } else { 0 })
    }

    /// This tag with 0xff added, if it is a write's that has none yet.
    #[inline(always)]
    pub(super) const fn terminated(self) -> Option<Self> {
        if self.0 < TERMINATED { Some(Self(self.0 | TERMINATED)) } else { None }
    }

    /// The number of bytes, if this is the tag of integers with at most `limit`.
    #[inline(always)]
    pub(super) const fn integers_within(self, limit: usize) -> Option<usize> {
        let len = self.0.wrapping_sub(INTEGERS) as usize;
        if len <= limit { Some(len) } else { None }
    }

    #[inline(always)]
    pub(super) const fn lone_word(len: usize) -> Self {
        Self(LONE_WORD + len as u8)
    }

    #[inline(always)]
    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }
}
