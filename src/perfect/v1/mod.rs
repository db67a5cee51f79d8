//! Reads functions of version 1, in which a whole number of slots lies between two slices.

mod remap;

use self::remap::Remap;
use super::code::{self, fold};
use super::format::{BUMPED, HEADER, Header, Kind, RECORD, Record};
use super::packed;
use crate::hash::scalar::MULTIPLIER;

pub(super) const FIRST_PILOTS_AT: usize = HEADER + RECORD;
/// With this spacing and pilots of one byte, a first level is queried inline.
pub(super) const QUICK_SPACING: u8 = 4;

#[derive(Clone, Copy)]
pub(super) struct Contents {
    pub(super) first: Record,
    pub(super) range: usize,
    levels: u8,
    /// With its position, if the function is minimal.
    remap: Option<(Remap, usize)>,
}

/// How many slots lie between the starts of two buckets' slices.
#[inline(always)]
pub(super) fn spacing(level: &Record) -> u8 {
    level.version_specific
}

#[inline(always)]
pub(super) fn slice_mask(level: &Record) -> u32 {
    (1 << level.slice_bits) - 1
}

/// How far from the start of its slice `pilot` puts a key.
#[inline(always)]
pub(super) fn offset(hash: u64, pilot: u32, slice_mask: u32) -> u32 {
    let (variant, low_byte) = (pilot >> 8, pilot & 0xff);
    let scattered = (hash as u32).wrapping_mul(2 * variant + 1);
    (scattered.rotate_right(4 * low_byte) & slice_mask) + low_byte
}

/// The slot of `hash`, if the level has one for it.
#[inline(always)]
fn slot(level: &Record, mask: u32, bytes: &[u8], pilots_at: usize, hash: u64) -> Option<u64> {
    let bucket = u64::from(level.bucket(hash));
    let pilot = packed::get(bytes, pilots_at, level.pilot_bits, bucket);
    let slot = bucket * u64::from(spacing(level)) + u64::from(offset(hash, pilot, mask));
    (pilot != BUMPED && slot < level.slots.into()).then_some(slot)
}

impl Contents {
    /// `None` if the fields contradict each other or the length. `covered` lacks the checksum.
    pub(super) fn read(header: &Header, covered: &[u8]) -> Option<Self> {
        let first = Record::read(covered, HEADER).filter(|first| first.seed == 0)?;
        let (mut at, mut slots) = (HEADER, 0);
        for _ in 0..header.levels {
            let level = Record::read(covered, at)?;
            (at, slots) = (level.pilots_end(at + RECORD)?, slots + u64::from(level.slots));
        }
        let range = header.range(first.slots, slots)?;
        let remap = match (header.kind, header.version_specific) {
            (Kind::Minimal, step_bits @ ..=32) => {
                Some((Remap { entries: slots - range as u64, step_bits }, at))
            }
            (Kind::NonMinimal, 0) => None,
            _ => return None,
        };
        let rest = covered.len().checked_sub(at)? as u64;
        let fits = rest == remap.map_or(0, |(remap, _)| remap.size());
        fits.then_some(Self { first, range, levels: header.levels, remap })
    }

    #[inline(always)]
    pub(super) fn first_slot(&self, bytes: &[u8], mask: u32, code: u64) -> Option<usize> {
        slot(&self.first, mask, bytes, FIRST_PILOTS_AT, code).map(|slot| slot as usize)
    }

    /// The index of a key that the first level passed on.
    #[inline(always)]
    pub(super) fn bumped_index(&self, bytes: &[u8], key: &[u8], code: u64) -> usize {
        match (self.later_slot(bytes, key, code), self.remap) {
            (None, _) => 0,
            (Some(slot), None) => self.first.slots as usize + slot as usize,
            // Only a forged entry is out of range.
            (Some(slot), Some((remap, at))) => {
                remap.get(bytes, at, slot).min(self.range as u64 - 1) as usize
            }
        }
    }

    /// Counts from the second level's first slot.
    #[inline(always)]
    fn later_slot(&self, bytes: &[u8], key: &[u8], code: u64) -> Option<u64> {
        let (mut at, mut earlier_slots) = (self.first.pilots_end(FIRST_PILOTS_AT)?, 0);
        for _ in 1..self.levels {
            let level = Record::read(bytes, at)?;
            let hash = match level.seed {
                0 => fold(fold(code).wrapping_mul(MULTIPLIER)),
                seed => code::rehash(key, seed),
            };
            if let Some(slot) = slot(&level, slice_mask(&level), bytes, at + RECORD, hash) {
                return Some(earlier_slots + slot);
            }
            at = level.pilots_end(at + RECORD)?;
            earlier_slots += u64::from(level.slots);
        }
        None
    }
}
