//! Places one level's keys, in segments that share no bucket and no slot.

use alloc::vec;
use alloc::vec::Vec;

use super::groups::Groups;
use super::pilot::Search;
use super::plan::Shape;
use super::taken::Taken;
use super::threads;
use crate::perfect::code::scale;
use crate::perfect::format::{BUMPED, Record};
use crate::perfect::v2::level::{Level, start};

/// Any pilot but `BUMPED` would do: it keeps strangers on the fast path.
const EMPTY_BUCKET: u16 = 1;

/// By a bucket's size, how long it waits, in hundredths of a slice. The sweep reaches large
/// buckets while their slices are still empty, and small ones in time to fill the last gaps.
const DELAYS: [u32; 16] = [0, 122, 72, 50, 39, 31, 25, 20, 16, 13, 11, 8, 6, 4, 2, 0];
/// Within a step of this many buckets, those of one size go together, and branches are predicted.
const STEP: u32 = 16;

/// Hashes are first sorted into parts of segments, so that the sort into buckets stays in the cache.
const MAX_PARTS: u32 = 512;
const MAX_PARTS_PER_SEGMENT: u32 = 16;

pub(super) struct Placement {
    pub(super) record: Record,
    pub(super) pilots: Vec<u16>,
    /// Rising.
    pub(super) free_slots: Vec<u32>,
    pub(super) bumped: Bumped,
}

/// The hashes that a level did not place, rising.
#[derive(Default)]
pub(super) struct Bumped {
    pub(super) unique: Vec<u64>,
    /// Each stands once for its several keys, which no pilot can part.
    pub(super) shared: Vec<u64>,
}

fn parts_per_segment(shape: Shape) -> u32 {
    (MAX_PARTS / shape.segments).clamp(1, MAX_PARTS_PER_SEGMENT)
}

fn sort_into_parts(shape: Shape, hashes: &[u64]) -> Groups<u64> {
    let parts = shape.segments * parts_per_segment(shape);
    Groups::new(hashes.iter().copied(), parts, |hash| scale(hash, parts.into()) as u32)
}

impl Placement {
    /// Places the keys numbered `0..keys`.
    pub(super) fn new(shape: Shape, keys: usize, hash_of: impl Fn(usize) -> u64 + Sync) -> Self {
        let shares = threads::map_ranges(keys, |range| {
            sort_into_parts(shape, &Vec::from_iter(range.map(&hash_of)))
        });
        Self::of_shares(shape, shares)
    }

    /// Frees each chunk as it goes, so that the hashes are in memory only once.
    #[cfg(feature = "std")]
    pub(super) fn of_chunks(shape: Shape, chunks: Vec<Vec<u64>>) -> Self {
        let shares = chunks.into_iter().map(|chunk| sort_into_parts(shape, &chunk));
        Self::of_shares(shape, shares.collect())
    }

    fn of_shares(shape: Shape, shares: Vec<Groups<u64>>) -> Self {
        let segments = threads::map(shape.segments as usize, |segment| {
            place_segment(shape, segment as u32, &shares)
        });
        drop(shares);
        let joined = segments.into_iter().reduce(|mut whole, segment| {
            whole.pilots.extend(segment.pilots);
            whole.free_slots.extend(segment.free_slots);
            whole.bumped.unique.extend(segment.bumped.unique);
            whole.bumped.shared.extend(segment.bumped.shared);
            whole
        });
        joined.expect("a level has a segment")
    }

    pub(super) fn placed(&self) -> usize {
        self.record.slots as usize - self.free_slots.len()
    }

    pub(super) fn bumps(&self, hash: u64) -> bool {
        u32::from(self.pilots[self.record.bucket(hash) as usize]) == BUMPED
    }

    /// For each slot, whether a key has it.
    pub(super) fn occupancy(&self) -> impl Iterator<Item = bool> {
        let mut free = self.free_slots.iter().peekable();
        (0..self.record.slots).map(move |slot| free.next_if_eq(&&slot).is_none())
    }
}

fn place_segment(shape: Shape, segment: u32, shares: &[Groups<u64>]) -> Placement {
    let Shape { level, segments, typical_offset } = shape;
    let (record, slice_bits) = (level.record, u32::from(level.record.slice_bits));
    let count = record.buckets / segments;
    let first_bucket = segment * count;
    let parts = segment * parts_per_segment(shape)..(segment + 1) * parts_per_segment(shape);
    let hashes = parts.flat_map(|part| shares.iter().flat_map(move |share| share.get(part)));
    let buckets = Groups::new(hashes.copied(), count, |hash| record.bucket(hash) - first_bucket);

    // From here on, slots are counted from the start of the segment's first slice.
    let first_slot = |bucket: u32| start(bucket.into(), level.spacing) as u32;
    let origin = first_slot(first_bucket);
    let from = if segment == 0 { 0 } else { typical_offset };
    let is_last = segment + 1 == segments;
    let to = if is_last { record.slots } else { first_slot(first_bucket + count) + typical_offset };
    let mut search = Search::new(record.pilot_bits, Taken::new(slice_bits, from..to - origin));

    let (mut pilots, mut bumped) = (vec![EMPTY_BUCKET; count as usize], Vec::new());
    for bucket in sweep_order(level, &buckets, count) {
        let hashes = buckets.get(bucket);
        if hashes.is_empty() {
            continue;
        }
        let start = first_slot(first_bucket + bucket) - origin;
        // The slices of large levels get code of their own, with constant shifts.
        let pilot = match slice_bits {
            10 => search.place(10, start, hashes),
            11 => search.place(11, start, hashes),
            _ => search.place(slice_bits, start, hashes),
        };
        pilots[bucket as usize] = pilot as u16;
        if pilot == BUMPED {
            bumped.extend_from_slice(hashes);
        }
    }
    let free_slots = search.taken.free_slots(slice_bits).map(|slot| origin + slot).collect();
    Placement { record, pilots, free_slots, bumped: Bumped::new(bumped) }
}

impl Bumped {
    fn new(mut hashes: Vec<u64>) -> Self {
        hashes.sort_unstable();
        let mut bumped = Self::default();
        for equal in hashes.chunk_by(u64::eq) {
            if equal.len() == 1 { &mut bumped.unique } else { &mut bumped.shared }.push(equal[0]);
        }
        bumped
    }
}

fn sweep_order(level: Level, buckets: &Groups<u64>, count: u32) -> Vec<u32> {
    const SIZES: u32 = DELAYS.len() as u32;
    let Record { buckets: all, slots, slice_bits, .. } = level.record;
    let slice_buckets = ((u64::from(all) << slice_bits) / u64::from(slots.max(1))) as u32;
    let delays = DELAYS.map(|delay| delay * slice_buckets / 100);
    let steps = (count + delays.into_iter().fold(0, u32::max)) / STEP + 1;
    let turn = |bucket: u32| {
        let size = (buckets.get(bucket).len() as u32).min(SIZES - 1);
        (bucket + delays[size as usize]) / STEP * SIZES + (SIZES - 1 - size)
    };
    Groups::new(0..count, steps * SIZES, turn).items
}
