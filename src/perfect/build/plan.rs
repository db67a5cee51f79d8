//! The sizes that a build chooses. A saved function records them, so they are free to change.

use super::taken::RUN_BITS;
use crate::perfect::format::{Kind, Record};
use crate::perfect::v2::level::{LONG_SLICE_BITS, Level};

pub(in crate::perfect) struct Plan {
    pub(super) kind: Kind,
    pilot_bits: u8,
    /// In a full level, also how many keys they have.
    slots_per_100_buckets: u32,
    /// The most that one thread fills at a time. Each seam bumps a few hundred keys.
    segment_slots: u32,
}

/// A level before it has pilots.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) level: Level,
    /// Divides the number of buckets.
    pub(super) segments: u32,
    /// About how far into its slice a key lands.
    pub(super) typical_offset: u32,
}

/// With fewer slots than this, there is a bucket for each.
const FEW_SLOTS: u32 = 64;
const MANY_SLOTS: u32 = 1 << 22;
/// A level that need not be full has a spare slot for this many keys, and a few more.
const KEYS_PER_SPARE_SLOT: u32 = 50;
const SPARE_SLOTS: u32 = 4;

impl Plan {
    pub(in crate::perfect) const MINIMAL: Self = Self {
        kind: Kind::Minimal,
        pilot_bits: 8,
        slots_per_100_buckets: 429,
        segment_slots: 1 << 19,
    };
    pub(in crate::perfect) const NON_MINIMAL: Self =
        Self { kind: Kind::NonMinimal, ..Self::MINIMAL };
    pub(in crate::perfect) const COMPACT: Self = Self {
        kind: Kind::Minimal,
        pilot_bits: 12,
        slots_per_100_buckets: 696,
        segment_slots: 1 << 20,
    };

    pub(super) fn first_level(&self, keys: u32) -> Shape {
        let is_full = self.kind == Kind::Minimal || keys == 0;
        self.shape(if is_full { keys } else { with_spare_slots(keys) }, 0, false)
    }

    pub(super) fn later_level(&self, keys: u32, seed: u32, reads_key: bool) -> Shape {
        self.shape(with_spare_slots(keys), seed, reads_key)
    }

    fn shape(&self, slots: u32, seed: u32, reads_key: bool) -> Shape {
        let segments = slots.div_ceil(self.segment_slots).max(1);
        let segment_slots = slots / segments;
        // Long slices even out the keys' random density, but waste slots at a segment's ends.
        let slice_bits =
            (4 * segment_slots.isqrt()).max(1).ilog2().clamp(RUN_BITS, LONG_SLICE_BITS);

        let per_100_buckets = match seed {
            _ if slots < FEW_SLOTS => 100,
            0 if slots < MANY_SLOTS => self.slots_per_100_buckets,
            // Its ends weigh less, so it can afford smaller buckets, which bump fewer keys.
            0 => self.slots_per_100_buckets - 5,
            // Later levels are too small to weigh much, and a key that they bump is slow to find.
            _ => self.slots_per_100_buckets * 7 / 8,
        };
        let segment_buckets = (100 * segment_slots / per_100_buckets).max(1);
        let record = Record {
            seed,
            buckets: segments * segment_buckets,
            slots,
            version_specific: reads_key.into(),
            pilot_bits: self.pilot_bits,
            slice_bits: slice_bits as u8,
        };
        Shape { level: Level::new(record), segments, typical_offset: (11 << slice_bits) / 20 }
    }
}

fn with_spare_slots(keys: u32) -> u32 {
    keys + keys / KEYS_PER_SPARE_SLOT + SPARE_SLOTS
}
