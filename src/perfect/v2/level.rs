//! One level of a function: it sends a hash to a slot, or passes the key on to the next level.

use crate::hash::scalar::MULTIPLIER;
use crate::perfect::format::{BUMPED, Record};
use crate::perfect::{code, packed};

/// How many ways a pilot can rotate a hash. Pilots this far apart move all keys alike.
pub(in crate::perfect) const ROTATIONS: u32 = 8;
/// The `slice_bits` that a build gives every large level.
pub(in crate::perfect) const LONG_SLICE_BITS: u32 = 11;

#[derive(Clone, Copy)]
pub(in crate::perfect) struct Level {
    pub(in crate::perfect) record: Record,
    /// Between the starts of two buckets' slices, in 2^32nds of a slot. Half of the last slice lies
    /// past the slots.
    pub(in crate::perfect) spacing: u64,
}

/// The 32 bits of a hash that pilots with this `variant`, their bits above the low byte, work on.
#[inline(always)]
pub(in crate::perfect) fn scatter(hash: u64, variant: u32) -> u32 {
    (hash ^ hash.wrapping_mul(MULTIPLIER).wrapping_mul(variant.into()) >> 32) as u32
}

/// How far round its slice `pilot` puts a key, in 2^32nds of the slice.
#[inline(always)]
pub(in crate::perfect) fn phase(scattered: u32, pilot: u32) -> u32 {
    scattered.rotate_right(pilot * (u32::BITS / ROTATIONS)).wrapping_add(pilot << 24)
}

/// The same in slots. A query waits for its pilot, so a multiply here would cost a tenth of its time.
#[inline(always)]
pub(in crate::perfect) fn offset(phase: u32, slice_bits: u32) -> u32 {
    (u64::from(phase) >> (u32::BITS - slice_bits)) as u32
}

/// Where a bucket's slice starts.
#[inline(always)]
pub(in crate::perfect) fn start(bucket: u64, spacing: u64) -> u64 {
    (bucket * spacing) >> 32
}

impl Level {
    #[inline]
    pub(in crate::perfect) fn new(record: Record) -> Self {
        let starts = record.slots.saturating_sub(1 << record.slice_bits >> 1);
        Self { record, spacing: (u64::from(starts) << 32) / u64::from(record.buckets) }
    }

    /// Whether it hashes the key again, and not just its code.
    #[inline(always)]
    pub(in crate::perfect) fn reads_key(&self) -> bool {
        self.record.version_specific != 0
    }

    /// The hash by which it places `key`, if it is not the first level.
    #[inline(always)]
    pub(super) fn later_hash(&self, key: &[u8], code: u64) -> u64 {
        let seed = self.record.seed;
        if self.reads_key() { code::rehash(key, seed) } else { code::remix(code, seed) }
    }

    /// The slot of `hash`, if this level has one for it.
    #[inline(always)]
    pub(super) fn slot(&self, bytes: &[u8], pilots_at: usize, hash: u64) -> Option<u64> {
        let bucket = self.record.bucket(hash);
        let pilot = packed::get(bytes, pilots_at, self.record.pilot_bits, bucket.into());
        let phase = phase(scatter(hash, pilot >> 8), pilot);
        let slot = start(bucket.into(), self.spacing)
            + u64::from(offset(phase, self.record.slice_bits.into()));
        (pilot != BUMPED && slot < self.record.slots.into()).then_some(slot)
    }
}
