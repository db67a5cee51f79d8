//! Short and medium strings together, wherever they lie. Masked loads read each a span at a time.

use super::batch::{Kind, STEP};
use super::close;
use super::medium::{self, PAIR_ENDS};
use super::product::Sum;
use super::survey::Survey;
use crate::backend::Backend;
use crate::backend::lanes::{Lanes, Lens, OffsetKeys, SPAN_PAIRS, SPANS, per_lane};
use crate::base::layout::{CACHE_LINE, LONG_MIN};
use crate::base::prefetch::prefetch;
use crate::column::output::Output;
use crate::key::Key;

/// How many vectors ahead the strings are fetched.
const LEAD: usize = 4;

/// Whether this path is likely to be the fastest for so many rows, whose first step has these lengths.
#[inline(always)]
pub(super) fn suits<H: Output>(lens: impl Iterator<Item = u32>, rows: usize) -> bool {
    let (mut longest, mut bytes) = (0, 0u32);
    for len in lens {
        (longest, bytes) = (longest.max(len), bytes.saturating_add(len));
    }
    // For wider rows, scalar code makes 64 bits as fast, and has less to set up.
    let widest = if rows < 8 * STEP { CACHE_LINE } else { 2 * CACHE_LINE };
    Kind::of(longest as usize) != Kind::Long && (H::SUBKEYS == 2 || bytes as usize <= STEP * widest)
}

/// Hashes the first `out.len()` strings, which are one or more whole steps, and at most a batch.
pub(super) fn hash<const N: usize, L: Lanes<N>, S: AsRef<[u8]>, H: Output>(
    lanes: L,
    backend: Backend,
    key: &Key,
    strings: &[S],
    out: &mut [H],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let (vectors, mut survey) = (strings.as_chunks::<N>().0, Survey::without_strays());
            close::hashes(
                lanes,
                key,
                out,
                #[inline(always)]
                |vector, offset_keys| {
                    if let Some(later) = vectors.get(vector + LEAD) {
                        for string in later {
                            prefetch(string.as_ref(), 0);
                            prefetch(string.as_ref(), CACHE_LINE);
                        }
                    }
                    let rows: [_; N] = per_lane(|lane| vectors[vector][lane].as_ref());
                    let mut lens = Lens::of(lanes, per_lane(|lane| rows[lane].len()));
                    if lanes.any_over(lens.vector, LONG_MIN - 1) {
                        for (lane, row) in rows.iter().enumerate() {
                            if row.len() >= LONG_MIN {
                                survey.add_stray(vector * N + lane);
                            }
                        }
                        // Or the others would wait for all the pairs that a row can have.
                        lens.vector =
                            lanes.if_over(lens.vector, LONG_MIN - 1, lanes.splat(0), lens.vector);
                    }
                    totals::<N, L, H>(lanes, key, offset_keys, rows, lens)
                },
            );
            survey.hash_strays(backend, key, |row| strings[row].as_ref(), out);
        },
    );
}

/// The totals under each subkey, with their offset keys added. A long row gets any value.
#[inline(always)]
fn totals<const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    offset_keys: [&OffsetKeys; 2],
    rows: [&[u8]; N],
    lens: Lens<L::Vector, N>,
) -> [[L::Vector; 2]; 2] {
    let mut pairs = lanes.load_span(rows, 0);
    let [low, high] = lanes.last_pairs(rows, lens.vector, pairs[0][0]);
    let mut sums = H::per_subkey(
        #[inline(always)]
        |half| {
            Sum::new(lanes, [low, lanes.add64(high, lanes.offset_keys(lens, offset_keys[half]))])
        },
    );
    'pairs: for span in 0..SPANS {
        for (pair, words) in (span * SPAN_PAIRS..).zip(pairs) {
            if !any_has(lanes, lens.vector, pair) {
                break 'pairs;
            }
            for (sum, key) in sums.iter_mut().zip(&key.subkeys).take(H::SUBKEYS) {
                medium::add_pair(lanes, sum, key, pair, words, lens.vector);
            }
        }
        if !any_has(lanes, lens.vector, (span + 1) * SPAN_PAIRS) {
            break;
        }
        pairs = lanes.load_span(rows, span + 1);
    }
    [sums[0].finish(), sums[1].finish()]
}

/// Whether any row has keyed pair `pair`.
#[inline(always)]
fn any_has<const N: usize, L: Lanes<N>>(lanes: L, lens: L::Vector, pair: usize) -> bool {
    pair < PAIR_ENDS.len() && lanes.any_over(lens, PAIR_ENDS[pair])
}
