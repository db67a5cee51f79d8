//! Strings that may lie anywhere, and that nearly all have the same few pairs, such as words or UUIDs.

use super::batch::STEP;
use super::survey::Survey;
use super::{ahead, close, medium};
use crate::backend::Backend;
use crate::backend::lanes::{Lanes, Lens, per_lane};
use crate::base::layout::{PAIR, SHORT_MAX, bytes_at};
use crate::base::short::short_total;
use crate::column::output::Output;
use crate::hash::scalar::medium_total_twice;
use crate::key::Key;

/// With more, the close is too small a part of the work for lanes to matter.
const MOST_PAIRS: usize = 3;
pub(super) const LONGEST: usize = (MOST_PAIRS + 1) * PAIR;

/// How many keyed pairs the strings have, if the first few agree and it is few.
#[inline(always)]
pub(super) fn pairs<S: AsRef<[u8]>>(strings: &[S]) -> Option<usize> {
    let sample = strings.first_chunk::<12>()?;
    let pairs_of = |string: &S| string.as_ref().len().saturating_sub(1) / PAIR;
    let pairs = pairs_of(&sample[0]);
    let others = sample.iter().filter(|string| pairs_of(string) != pairs).count();
    (pairs <= MOST_PAIRS && others <= 1).then_some(pairs)
}

#[inline(always)]
fn has_pairs<const PAIRS: usize>(row: &[u8]) -> bool {
    (PAIRS * PAIR + 1..=PAIRS * PAIR + PAIR).contains(&row.len())
}

/// A batch, in whole steps.
pub(super) struct Steady<'a, S, H> {
    pub(super) backend: Backend,
    pub(super) key: &'a Key,
    pub(super) strings: &'a [S],
    pub(super) out: &'a mut [H],
}

impl<S: AsRef<[u8]>, H: Output> Steady<'_, S, H> {
    #[inline(never)]
    pub(super) fn hash<const N: usize, L: Lanes<N>>(self, lanes: L, pairs: usize) {
        match pairs {
            0 => self.of_pairs::<0, N, L>(lanes),
            1 => self.of_pairs::<1, N, L>(lanes),
            2 => self.of_pairs::<2, N, L>(lanes),
            _ => self.of_pairs::<MOST_PAIRS, N, L>(lanes),
        }
    }

    fn of_pairs<const PAIRS: usize, const N: usize, L: Lanes<N>>(self, lanes: L) {
        if const { N == STEP && PAIRS > 0 } {
            self.all_in_lanes::<PAIRS, N, L>(lanes)
        } else {
            self.with_scalar_totals::<PAIRS, N, L>(lanes)
        }
    }

    fn all_in_lanes<const PAIRS: usize, const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { backend, key, strings, out } = self;
        let mut survey = Survey::without_strays();
        lanes.with_features(
            #[inline(always)]
            || {
                let vectors = &strings.as_chunks::<N>().0[..out.len() / N];
                close::hashes(
                    lanes,
                    key,
                    out,
                    #[inline(always)]
                    |vector, offset_keys| {
                        let mut rows = per_lane::<N, _>(|lane| vectors[vector][lane].as_ref());
                        let lens = Lens::of(lanes, per_lane(|lane| rows[lane].len()));
                        for (lane, row) in rows.iter_mut().enumerate() {
                            if !has_pairs::<PAIRS>(row) {
                                survey.add_stray(vector * N + lane);
                                *row = &[0; LONGEST];
                            }
                        }
                        let pairs: [_; PAIRS] = per_lane(
                            #[inline(always)]
                            |pair| {
                                lanes.load_pairs(per_lane(|lane| bytes_at(rows[lane], PAIR * pair)))
                            },
                        );
                        let last = lanes.load_pairs(per_lane(|lane| {
                            bytes_at(rows[lane], rows[lane].len() - PAIR)
                        }));
                        medium::totals_of_few::<PAIRS, N, L, H>(
                            lanes,
                            key,
                            (pairs, last),
                            #[inline(always)]
                            |half| lanes.offset_keys(lens, offset_keys[half]),
                        )
                    },
                );
            },
        );
        survey.hash_strays(backend, key, |row| strings[row].as_ref(), out);
    }

    fn with_scalar_totals<const PAIRS: usize, const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { backend, key, strings, out } = self;
        let mut survey = Survey::without_strays();
        lanes.with_features(
            #[inline(always)]
            || {
                let strings = &strings[..out.len()];
                ahead::hash(
                    lanes,
                    key,
                    out,
                    [0; 2],
                    #[inline(always)]
                    |index| {
                        // SAFETY: the index is below `out.len()`, and so many strings were taken.
                        let row = unsafe { strings.get_unchecked(index) }.as_ref();
                        let totals = if PAIRS == 0 && row.len() <= SHORT_MAX {
                            [short_total(row); 2]
                        } else if PAIRS > 0 && has_pairs::<PAIRS>(row) {
                            medium_total_twice(&key.subkeys, row)
                        } else {
                            survey.add_stray(index);
                            return [[0; 2]; 2];
                        };
                        H::per_subkey(|half| {
                            let [low, high] = totals[half];
                            [low, high.wrapping_add(key.subkeys[half].offset(row.len()))]
                        })
                    },
                );
            },
        );
        survey.hash_strays(backend, key, |row| strings[row].as_ref(), out);
    }
}
