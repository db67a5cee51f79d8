//! Recalls the hashes of views that repeat. Equal views have equal strings, and a column of few
//! values has few views: short strings are inline, and Parquet's readers point at a dictionary.

use alloc::boxed::Box;

use crate::arrow::cells::TILE;
use crate::base::layout::split;
use crate::base::prefetch::prefetch;
use crate::base::splitmix::mix;

const PLACES: usize = 512;
/// A shorter column does not repay clearing the table.
pub(super) const FEWEST_ROWS: usize = 2048;
/// The most batches that go by between two tries.
const LONGEST_PAUSE: u32 = 64;

/// The last view to be seen at each place, and its hash.
struct Table {
    views: Box<[u128; PLACES]>,
    hashes: Box<[u64; PLACES]>,
}

/// Stands aside while views seldom repeat, so that it then costs next to nothing.
#[derive(Default)]
pub(super) struct Repeats {
    table: Option<Table>,
    /// Whether the last batch was recalled to its end.
    is_on: bool,
    /// How many tries have failed. Each places the views anew, in case two common ones met.
    failures: u32,
    /// How many more batches go by before the next try.
    pause: u32,
}

impl Repeats {
    /// Hashes a batch from its start for as long as that pays, and tells how many rows it took.
    pub(super) fn hash<'v>(
        &mut self,
        views: &'v [u128],
        out: &mut [u64],
        hash_alone: &mut dyn FnMut(&'v u128) -> u64,
    ) -> usize {
        if !self.is_on && !self.should_try(views) {
            return 0;
        }
        let table = self.table.get_or_insert_with(|| Table {
            views: Box::new([0; PLACES]),
            hashes: Box::new([hash_alone(&0); PLACES]),
        });
        // A miss takes as long as a dozen hits save. The first batch has the table to fill.
        let most_misses = out.len() / if self.is_on { 12 } else { 6 };
        let (multiplier, mut done) = (mix(u64::from(self.failures) + 1) | 1, 0);
        for _ in 0..=most_misses {
            done += table.recall(multiplier, &views[done..], &mut out[done..]);
            let Some(hash) = out.get_mut(done) else { break };
            let place = place_of(views[done], multiplier);
            *hash = hash_alone(&views[done]);
            (table.views[place], table.hashes[place], done) = (views[done], *hash, done + 1);
        }
        self.is_on = done == out.len();
        if !self.is_on {
            self.failures = self.failures.saturating_add(1);
            self.pause = self.failures.saturating_pow(2).min(LONGEST_PAUSE);
        }
        done
    }

    /// Whether the first view is soon seen again.
    fn should_try(&mut self, views: &[u128]) -> bool {
        self.pause = self.pause.saturating_sub(1);
        self.pause == 0
            && views.first_chunk::<16>().is_some_and(|[first, next @ ..]| next.contains(first))
    }
}

impl Table {
    /// Stops at the first view that it lacks, and tells where. Meanwhile it fetches the next tile.
    #[inline(never)]
    fn recall(&self, multiplier: u64, views: &[u128], out: &mut [u64]) -> usize {
        let (known, hashes) = (&*self.views, &*self.hashes);
        let recall = |view: u128, hash: &mut u64| {
            let place = place_of(view, multiplier);
            *hash = hashes[place];
            known[place] == view
        };
        let mut done = 0;
        for (views, out) in views.as_chunks::<4>().0.iter().zip(out.as_chunks_mut::<4>().0) {
            prefetch(views, TILE);
            if !views.iter().zip(out).all(|(&view, hash)| recall(view, hash)) {
                break;
            }
            done += 4;
        }
        let rest = views[done..].iter().zip(&mut out[done..]);
        done + rest.map(|(&view, hash)| recall(view, hash)).take_while(|&is_known| is_known).count()
    }
}

#[inline(always)]
fn place_of(view: u128, multiplier: u64) -> usize {
    let [low, high] = split(view);
    (low.wrapping_add(high).wrapping_mul(multiplier) >> (u64::BITS - PLACES.ilog2())) as usize
}
