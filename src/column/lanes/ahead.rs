//! Scalar units make the totals of rows that have few pairs, while vector units close earlier rows.

use super::close;
use crate::backend::lanes::Lanes;
use crate::base::layout::Pair;
use crate::column::output::Output;
use crate::key::Key;

/// How many vectors the totals run ahead. To load words that were only just stored would stall.
const LEAD: usize = 8;

/// Under each subkey, the low words of `N` totals and their high words.
type Slot<const N: usize> = [[[u64; N]; 2]; 2];

/// Fills `out`, which holds one or more whole steps. `totals` is called once with the index of each
/// row, in order. It returns the row's total under each subkey, short of `addends` in the high words.
#[inline(always)]
pub(super) fn hash<const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    out: &mut [H],
    addends: [u64; 2],
    mut totals: impl FnMut(usize) -> [Pair; 2],
) {
    let (mut ring, vectors) = ([[[[0; N]; 2]; 2]; LEAD], out.len() / N);
    for (vector, slot) in ring.iter_mut().enumerate().take(vectors) {
        fill::<N, H>(slot, vector, &mut totals);
    }
    close::hashes(
        lanes,
        key,
        out,
        #[inline(always)]
        |vector, _| {
            let slot = &mut ring[vector % LEAD];
            let loaded = H::per_subkey(
                #[inline(always)]
                |half| {
                    let ([lows, highs], addend) = (&slot[half], lanes.splat(addends[half]));
                    [lanes.load_words(lows), lanes.add64(lanes.load_words(highs), addend)]
                },
            );
            if vector + LEAD < vectors {
                fill::<N, H>(slot, vector + LEAD, &mut totals);
            }
            loaded
        },
    );
}

#[inline(always)]
fn fill<const N: usize, H: Output>(
    slot: &mut Slot<N>,
    vector: usize,
    totals: &mut impl FnMut(usize) -> [Pair; 2],
) {
    for lane in 0..N {
        let totals = totals(vector * N + lane);
        for (half, [lows, highs]) in slot.iter_mut().enumerate().take(H::SUBKEYS) {
            [lows[lane], highs[lane]] = totals[half];
        }
    }
}
