//! The `Hasher`. docs/proof/map.md defines its function, and proves the bound.

use core::fmt;
use core::hash::Hasher;

use super::compress::total;
use super::sum::Sum;
use super::table::Table;
use super::tag::Tag;
use crate::base::layout::{PAIR, Pair, WORD, join, split};
use crate::hash::scalar::nh64;

/// The `Hasher` of [`RandomState`](crate::RandomState) and [`FixedState`](crate::FixedState).
///
/// It is a lighter function than [`hash64`](crate::hash64), with a
/// [bound of its own](crate::RandomState#the-bound).
///
/// **Do not store or send its values.** They may change with the release, the target and the
/// compiler, since Rust does not keep stable what a `Hash` type writes. They also depend on how
/// bytes are split into writes. For a lasting value, use `hash64`.
///
/// ```
/// use std::hash::{BuildHasher, Hash, Hasher};
///
/// let state = widehash::RandomState::new();
/// let mut hasher: widehash::MapHasher = state.build_hasher();
/// ("ab", 3).hash(&mut hasher);
/// assert_eq!(hasher.finish(), state.hash_one(("ab", 3)));
/// ```
#[derive(Clone)]
pub struct MapHasher {
    table: &'static Table,
    seed: Pair,
    earlier: Sum,
    /// The last item stays open, since what comes next may join it.
    last: Pair,
    tag: Tag,
}

impl MapHasher {
    #[inline(always)]
    pub(super) const fn new(table: &'static Table, seed: Pair) -> Self {
        Self { table, seed, earlier: Sum::EMPTY, last: [0, 0], tag: Tag::integers(0) }
    }

    #[inline(always)]
    fn end_item(&mut self) {
        self.earlier.add(self.table, self.last, self.tag);
    }

    /// `bytes` is the little-endian number in the bytes that the integer has in memory.
    #[inline(always)]
    fn add_integer(&mut self, bytes: u128, size: usize) {
        if let Some(len) = self.tag.integers_within(PAIR - size) {
            self.last = split(join(self.last) | bytes << (8 * len));
            self.tag = Tag::integers(len + size);
        } else {
            self.end_item();
            (self.last, self.tag) = (split(bytes), Tag::integers(size));
        }
    }
}

impl Hasher for MapHasher {
    // Keep this short. Past the compiler's limit, `str::hash` is no longer inlined into its callers,
    // and a short key costs several times as much.
    #[inline(always)]
    fn write(&mut self, input: &[u8]) {
        let prefixed = (self.tag == Tag::integers(size_of::<usize>()))
            & (self.last[0] == input.len().to_le() as u64);
        if !prefixed & (self.tag != Tag::integers(0)) {
            self.end_item();
        }
        (self.last, self.tag) = (total(self.table, input), Tag::write(input.len(), prefixed));
    }

    #[inline(always)]
    fn write_u8(&mut self, value: u8) {
        match self.tag.terminated() {
            Some(tag) if value == 0xff => self.tag = tag,
            _ => self.add_integer(value.into(), size_of_val(&value)),
        }
    }

    #[inline(always)]
    fn write_u16(&mut self, value: u16) {
        self.add_integer(value.to_le().into(), size_of_val(&value));
    }

    #[inline(always)]
    fn write_u32(&mut self, value: u32) {
        self.add_integer(value.to_le().into(), size_of_val(&value));
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        self.add_integer(value.to_le().into(), size_of_val(&value));
    }

    #[inline(always)]
    fn write_u128(&mut self, value: u128) {
        self.add_integer(value.to_le(), size_of_val(&value));
    }

    #[inline(always)]
    fn write_usize(&mut self, value: usize) {
        self.add_integer(value.to_le() as u128, size_of_val(&value));
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        let (table, [s0, s1]) = (self.table, self.seed);
        let (product, low) = match self.tag.integers_within(WORD) {
            Some(len) if self.earlier.is_empty() => {
                let (word, last_key) = (self.last[0], table.last_key(Tag::lone_word(len)));
                (
                    u128::from(word) * u128::from(s0),
                    word.wrapping_add(last_key).wrapping_mul(s1 | 1),
                )
            }
            _ => {
                let total = self.earlier.total(table, self.last);
                let low = nh64(total, table.close_key()) as u64;
                (nh64(total, self.seed), low.wrapping_add(table.last_key(self.tag)))
            }
        };
        scramble(low.wrapping_add(split(product)[1]))
    }
}

/// A bijection, so the bound holds with it or without. The close is nearly linear, and alone would
/// crowd stepped keys in the rare map whose seed suits their step; a square has no such steps. The
/// rotation brings its best bits to where a table reads.
#[inline(always)]
const fn scramble(close: u64) -> u64 {
    close.wrapping_mul(close << 1 | 1).rotate_left(32)
}

impl fmt::Debug for MapHasher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MapHasher").finish_non_exhaustive()
    }
}
