//! 128 bits of medium rows. Each row takes two lanes, one for each subkey: the sums of `N` rows under
//! both would not fit in the registers, and a vector would wait for the longest of twice as many.

use super::close;
use super::medium::{self, Rows};
use crate::backend::lanes::{Lanes, Window, per_lane};
use crate::base::layout::{PAIR, Pair, pair_at};
use crate::key::Key;
use crate::key::subkey::{OFFSET_KEYS, PAIR_KEYS, Subkey};

/// Key words, with the subkeys taking turns as the words of a `u128` do in memory.
pub(super) struct Keys<V> {
    pairs: [[V; 2]; PAIR_KEYS],
    offsets: [Pair; OFFSET_KEYS],
    close: [V; 3],
}

impl<V: Copy> Keys<V> {
    #[inline(always)]
    pub(super) fn new<const N: usize, L: Lanes<N, Vector = V>>(lanes: L, key: &Key) -> Self {
        let subkey =
            |lane: usize| &key.subkeys[(lane + usize::from(cfg!(target_endian = "big"))) % 2];
        let pair_word =
            |key: &Subkey, pair: usize, word: usize| pair_at(key.pairs(), PAIR * pair)[word];
        let mut pairs = [[lanes.splat(0); 2]; PAIR_KEYS];
        for (at, vector) in pairs.as_flattened_mut().iter_mut().enumerate() {
            *vector = lanes.load_words(&per_lane(|lane| pair_word(subkey(lane), at / 2, at % 2)));
        }
        Self {
            pairs,
            offsets: per_lane(|len| per_lane(|lane| subkey(lane).offset(len))),
            close: per_lane(
                #[inline(always)]
                |word| lanes.load_words(&per_lane(|lane| subkey(lane).closing(0).close[word])),
            ),
        }
    }

    /// Fills `out`, which holds one or more whole steps. `rows` is called with the index of each vector
    /// of `N / 2` rows, and returns each row twice, and its length twice.
    #[inline(always)]
    pub(super) fn hash<
        'r,
        const N: usize,
        L: Lanes<N, Vector = V>,
        W: Fn(usize) -> [&'r Window; N],
    >(
        &self,
        lanes: L,
        out: &mut [u128],
        rows: impl Fn(usize) -> (Rows<'r, N, V, W>, [usize; N]),
    ) {
        close::in_twos(
            lanes,
            [self.close; 2],
            bytemuck::cast_slice_mut(out),
            #[inline(always)]
            |two| [self.totals(lanes, rows(2 * two)), self.totals(lanes, rows(2 * two + 1))],
            #[inline(always)]
            |hashes| hashes,
        );
    }

    #[inline(always)]
    fn totals<'r, const N: usize, L: Lanes<N, Vector = V>>(
        &self,
        lanes: L,
        (rows, lens): (Rows<'r, N, V, impl Fn(usize) -> [&'r Window; N]>, [usize; N]),
    ) -> [V; 2] {
        let offset_keys = per_lane(|lane| self.offsets[lens[lane] % OFFSET_KEYS][lane % 2]);
        // Every medium row has a first pair.
        medium::totals_under(
            lanes,
            |pair| self.pairs[pair],
            rows,
            lanes.load_words(&offset_keys),
            1,
        )
    }
}
