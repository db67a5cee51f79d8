//! Looks up the hashes of a dictionary's entries.

use bytemuck::Pod;

use crate::backend::Backend;
use crate::backend::lanes::{LaneJob, Lanes, per_lane};

/// A dictionary's index, or a run's end.
pub(super) trait Index: Pod + Sync + Into<u64> {
    #[inline(always)]
    fn as_usize(self) -> usize {
        self.into() as usize
    }
}

impl<I: Pod + Sync + Into<u64>> Index for I {}

/// Sets each place of `out` to the hash at its index. The number of `hashes` is a power of two, and
/// indices wrap around, since a null's may be anything.
pub(super) fn gather<I: Index>(hashes: &[u64], indices: &[I], out: &mut [u64]) {
    Backend::active().run_in_lanes(Gather { hashes, indices: &indices[..out.len()], out });
}

struct Gather<'a, I> {
    hashes: &'a [u64],
    indices: &'a [I],
    out: &'a mut [u64],
}

#[inline(always)]
fn look_up<I: Index>(hashes: &[u64]) -> impl Fn(I) -> u64 {
    let mask = hashes.len().checked_sub(1).expect("a power of two is not 0");
    move |index| hashes[index.as_usize() & mask]
}

impl<I: Index> LaneJob for Gather<'_, I> {
    type Output = ();

    /// Stores are what the loop waits for, so it makes them a vector at a time.
    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { hashes, indices, out } = self;
        let (out, rest) = out.split_at_mut(out.len() / (2 * N) * (2 * N));
        Gather { hashes, indices: &indices[out.len()..], out: rest }.one_by_one();
        lanes.with_features(
            #[inline(always)]
            move || {
                let hash_at = look_up(hashes);
                let indices = indices.as_chunks::<N>().0.as_chunks::<2>().0;
                for (out, indices) in
                    out.as_chunks_mut().0.as_chunks_mut::<2>().0.iter_mut().zip(indices)
                {
                    let words: [[u64; N]; 2] =
                        per_lane(|half| per_lane(|lane| hash_at(indices[half][lane])));
                    for (out, words) in out.iter_mut().zip(&words) {
                        lanes.store_words(lanes.pin(lanes.load_words(words)), out);
                    }
                }
            },
        );
    }

    fn one_by_one(self) {
        let hash_at = look_up(self.hashes);
        self.out.iter_mut().zip(self.indices).for_each(|(hash, &index)| *hash = hash_at(index));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::stand_in::Way;
    use crate::base::splitmix::mix;

    #[test]
    fn every_width_of_lanes_looks_up_each_index() {
        let (hashes, indices) =
            (per_lane::<32, _>(|at| mix(at as u64)), per_lane::<77, _>(|at| (at * 7) as u16));
        for way in Way::all() {
            let mut out = [0; 77];
            way.run(Gather { hashes: &hashes, indices: &indices, out: &mut out });
            assert_eq!(out, indices.map(|index| hashes[usize::from(index) % 32]), "{way:?}");
        }
    }
}
