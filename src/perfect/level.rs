//! One level of a function: it sends a hash to a slot, or passes the key on to the next level.

use super::packed;
use crate::base::layout::half_word_at;

/// The pilot of a bucket whose keys are left to the next level.
pub(super) const BUMPED: u32 = 0;
/// How many ways a pilot can rotate a hash. Pilots this far apart move all keys alike.
pub(super) const ROTATIONS: u32 = 8;
/// With this spacing and pilots of one byte, a first level is queried inline.
pub(super) const QUICK_SPACING: u8 = 4;
/// Ties a function's range to its size, since callers allocate by the range.
const MAX_SLOTS_PER_BUCKET: u32 = 64;
/// The saved size of a level, without its pilots.
pub(super) const RECORD: usize = 15;

#[derive(Clone, Copy)]
pub(super) struct Level {
    /// Of the hash.
    pub(super) seed: u32,
    pub(super) buckets: u32,
    pub(super) slots: u32,
    /// How many slots lie between the starts of two buckets' slices.
    pub(super) spacing: u8,
    pub(super) pilot_bits: u8,
    /// One less than a slice's length, which is a power of two.
    pub(super) slice_mask: u32,
}

/// Maps hashes evenly and in order onto `0..range`.
#[inline(always)]
pub(super) fn scale(hash: u64, range: u64) -> u64 {
    ((u128::from(hash) * u128::from(range)) >> 64) as u64
}

impl Level {
    /// `None` if a field is out of range.
    #[inline]
    pub(super) fn from_record(record: &[u8; RECORD]) -> Option<Self> {
        let [seed, buckets, slots] = [0, 4, 8].map(|at| half_word_at(record, at) as u32);
        let [.., spacing, pilot_bits, slice_bits] = *record;
        let is_valid = buckets > 0
            && slots.div_ceil(MAX_SLOTS_PER_BUCKET) <= buckets
            && (8..=16).contains(&pilot_bits)
            && slice_bits <= 16;
        is_valid.then(|| Self {
            seed,
            buckets,
            slots,
            spacing,
            pilot_bits,
            slice_mask: (1 << slice_bits) - 1,
        })
    }

    #[cfg(feature = "alloc")]
    pub(super) fn append_record(&self, out: &mut alloc::vec::Vec<u8>) {
        for field in [self.seed, self.buckets, self.slots] {
            out.extend(field.to_le_bytes());
        }
        out.extend([self.spacing, self.pilot_bits, self.slice_mask.count_ones() as u8]);
    }

    #[inline]
    pub(super) fn pilots_size(&self) -> u64 {
        packed::size(self.buckets.into(), self.pilot_bits)
    }

    #[inline(always)]
    pub(super) fn bucket(&self, hash: u64) -> u32 {
        scale(hash, self.buckets.into()) as u32
    }

    /// Where the bucket's slice starts.
    #[inline(always)]
    pub(super) fn start(&self, bucket: u32) -> u64 {
        u64::from(bucket) * u64::from(self.spacing)
    }

    /// How far from the start of its slice `pilot` puts a key.
    #[inline(always)]
    pub(super) fn offset(&self, hash: u64, pilot: u32) -> u32 {
        let (variant, low_byte) = (pilot >> 8, pilot & 0xff);
        let scattered = (hash as u32).wrapping_mul(2 * variant + 1);
        (scattered.rotate_right(low_byte * (u32::BITS / ROTATIONS)) & self.slice_mask) + low_byte
    }

    /// The slot of `hash`, if this level has one for it. Its pilots are at byte `pilots_at`.
    #[inline(always)]
    pub(super) fn slot(&self, bytes: &[u8], pilots_at: usize, hash: u64) -> Option<usize> {
        let bucket = self.bucket(hash);
        let pilot = packed::get(bytes, pilots_at, self.pilot_bits, bucket.into());
        let slot = self.start(bucket) + u64::from(self.offset(hash, pilot));
        (pilot != BUMPED && slot < self.slots.into()).then_some(slot as usize)
    }
}
