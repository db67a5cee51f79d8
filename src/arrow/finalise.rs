//! The finaliser alone, in lanes.

use super::cells::TILE;
use crate::backend::lanes::{Factors, Lanes};
use crate::base::prefetch::prefetch;
use crate::column::lanes::close;
use crate::hash::scalar;

/// Sets each place of `out` to `finalise(word + addend)`. The word is that of `words`, or if there
/// are none, what the place holds. Meanwhile it fetches the next tile.
#[inline(never)]
pub(super) fn sums<const N: usize, L: Lanes<N>>(
    lanes: L,
    words: Option<&[u64]>,
    addend: u64,
    out: &mut [u64],
) {
    let in_steps = out.len() / (2 * N) * (2 * N);
    for (row, hash) in out.iter_mut().enumerate().skip(in_steps) {
        *hash = scalar::finalise(words.map_or(*hash, |words| words[row]).wrapping_add(addend));
    }
    let out = out.as_chunks_mut::<N>().0.as_chunks_mut::<2>().0;
    let words = words.map(|words| &words.as_chunks::<N>().0.as_chunks::<2>().0[..out.len()]);
    let Some(last) = out.len().checked_sub(1) else { return };
    lanes.with_features(
        #[inline(always)]
        move || {
            // Each step's words wait a turn between the rounds, so that no chain of multiplies is long.
            let addend = lanes.splat(addend);
            let mut waiting = first_round(lanes, &words.unwrap_or(out)[0], addend);
            for step in 0..last {
                prefetch(words.unwrap_or(out), step + TILE / (2 * N));
                prefetch(out, step + TILE / (2 * N));
                let next = first_round(lanes, &words.unwrap_or(out)[step + 1], addend);
                finish(lanes, waiting, &mut out[step]);
                waiting = next;
            }
            finish(lanes, waiting, &mut out[last]);
        },
    );
}

#[inline(always)]
fn first_round<const N: usize, L: Lanes<N>>(
    lanes: L,
    [a, b]: &[[u64; N]; 2],
    addend: L::Vector,
) -> Factors<L::Vector> {
    let (a, b) =
        (lanes.add64(lanes.load_words(a), addend), lanes.add64(lanes.load_words(b), addend));
    close::round(lanes, lanes.factors([a, b]))
}

#[inline(always)]
fn finish<const N: usize, L: Lanes<N>>(
    lanes: L,
    waiting: Factors<L::Vector>,
    [a, b]: &mut [[u64; N]; 2],
) {
    let words = close::finish(lanes, waiting);
    lanes.store_words(words[0], a);
    lanes.store_words(words[1], b);
}
