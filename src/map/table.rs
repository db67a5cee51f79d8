//! The key words that all maps share. docs/proof/map.md names them.

use super::tag::{RESIDUES, Tag};
use crate::base::layout::{LONG_MIN, Pair, WORD, join, pair_at, word_at};
use crate::base::splitmix::mix;
use crate::key::expansion::Expansion;
use crate::key::subkey::Subkey;

/// How many items are summed under position keys before the polynomial takes over.
pub(super) const GROUP: usize = 16;
const PAIR_KEYS: usize = 15;

// Positions of the parts, in words.
const TAGS_AT: usize = 0;
const LAST_AT: usize = TAGS_AT + Tag::ITEM_COUNT;
const CLOSE_AT: usize = LAST_AT + Tag::COUNT;
const PAIRS_AT: usize = CLOSE_AT + 2;
const POSITIONS_AT: usize = PAIRS_AT + 2 * PAIR_KEYS;
const POINT_AT: usize = POSITIONS_AT + 2 * GROUP;
const COUNT_AT: usize = POINT_AT + 2;
const SPANS_AT: usize = COUNT_AT + 1;
const SEEDS_AT: usize = SPANS_AT + LONG_MIN / RESIDUES + 1;
/// With room for any byte as a tag, so that no look-up tests its bounds.
const WORDS: usize = LAST_AT + 256;
const _: () = assert!(SEEDS_AT + 2 <= WORDS);

#[repr(C)]
pub(super) struct Table {
    words: [u8; WORDS * WORD],
    pub(super) subkey: Subkey,
}

/// The table of `FixedState`, and of `RandomState` where the system has no randomness.
pub(super) static FIXED: Table = {
    let [low, high] = Expansion::of(0);
    let mut table = Table { words: [0; _], subkey: low.subkey() };
    high.fill(0, &mut table.words);
    table
};

impl Table {
    #[inline(always)]
    const fn word(&self, at: usize) -> u64 {
        word_at(&self.words, at * WORD)
    }

    #[inline(always)]
    const fn pair(&self, at: usize) -> Pair {
        pair_at(&self.words, at * WORD)
    }

    #[inline(always)]
    pub(super) const fn close_key(&self) -> Pair {
        self.pair(CLOSE_AT)
    }

    #[inline(always)]
    pub(super) const fn last_key(&self, tag: Tag) -> u64 {
        self.word(LAST_AT + tag.index())
    }

    #[inline(always)]
    pub(super) const fn tag_key(&self, tag: Tag) -> u64 {
        self.word(TAGS_AT + tag.index())
    }

    #[inline(always)]
    pub(super) const fn pair_key(&self, index: usize) -> Pair {
        self.pair(PAIRS_AT + 2 * index)
    }

    #[inline(always)]
    pub(super) const fn position_key(&self, position: u64) -> Pair {
        self.pair(POSITIONS_AT + 2 * (position as usize % GROUP))
    }

    #[inline(always)]
    pub(super) const fn point(&self) -> u128 {
        join(self.pair(POINT_AT)) % (1 << 126)
    }

    #[inline(always)]
    pub(super) const fn count_key(&self) -> u64 {
        self.word(COUNT_AT)
    }

    /// Tells apart lengths, of up to `LONG_MIN`, that share a tag.
    #[inline(always)]
    pub(super) const fn span_key(&self, len: usize) -> u64 {
        self.word(SPANS_AT + len / RESIDUES)
    }

    /// The seed of one map. Any two states give unrelated seeds, and under a random table each
    /// seed is uniform.
    #[inline(always)]
    pub(super) const fn seed(&self, state: u64) -> Pair {
        let [k0, k1] = self.pair(SEEDS_AT);
        [k0.wrapping_add(mix(state)), k1.wrapping_add(mix(!state))]
    }
}

/// Proves that the process's table has been filled from the system's randomness.
#[cfg(system_randomness)]
#[derive(Clone, Copy)]
pub(super) struct Filled(());

/// Not a `OnceLock`, whose state every look-up would have to test.
#[cfg(system_randomness)]
static mut RANDOM: Table = Table { words: [0; _], subkey: Subkey([0; _]) };

#[cfg(system_randomness)]
impl Filled {
    pub(super) fn new() -> Self {
        use crate::base::entropy;

        static FILL: std::sync::Once = std::sync::Once::new();
        // If the system gave no randomness, the next caller asks it again.
        FILL.call_once_force(|_| {
            let table = Table { words: entropy::bytes(), subkey: Subkey(entropy::bytes()) };
            // SAFETY: `FILL` lets one thread in, and no `Filled` exists yet to read the table.
            unsafe { RANDOM = table };
        });
        Self(())
    }

    #[inline(always)]
    pub(super) fn table(self) -> &'static Table {
        let table = &raw const RANDOM;
        // SAFETY: `self` was made after the only write.
        unsafe { &*table }
    }
}
