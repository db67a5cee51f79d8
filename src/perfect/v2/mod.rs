//! Reads and writes functions of version 2.

pub(super) mod level;
mod remap;

use self::level::Level;
use self::remap::Remap;
use super::code::Coding;
use super::format::{HEADER, Header, Kind, RECORD, Record};

#[derive(Clone, Copy)]
pub(super) struct Contents {
    pub(super) coding: Coding,
    pub(super) range: usize,
    pub(super) first: Located,
    /// Kept ready, since nearly every bumped key ends there.
    second: Option<Located>,
    levels: u8,
    /// If the function is minimal.
    remap: Option<Remap>,
}

/// A level, and its place in the bytes.
#[derive(Clone, Copy)]
pub(super) struct Located {
    pub(super) level: Level,
    pub(super) pilots_at: usize,
    /// From 0.
    number: u8,
    /// Of the levels between the first and this one.
    earlier_slots: u64,
}

impl Located {
    fn read(bytes: &[u8], number: u8, pilots_at: usize, earlier_slots: u64) -> Option<Self> {
        let record = Record::read(bytes, HEADER + usize::from(number) * RECORD)?;
        let is_valid = record.version_specific <= 1;
        is_valid.then(|| Self { level: Level::new(record), pilots_at, number, earlier_slots })
    }

    fn end(&self) -> Option<usize> {
        self.level.record.pilots_end(self.pilots_at)
    }

    /// Of the levels after the first, up to and with this one.
    fn later_slots(&self) -> u64 {
        if self.number == 0 { 0 } else { self.earlier_slots + u64::from(self.level.record.slots) }
    }

    fn next(&self, bytes: &[u8]) -> Option<Self> {
        Self::read(bytes, self.number + 1, self.end()?, self.later_slots())
    }

    /// Counts from the second level's first slot.
    #[inline(always)]
    fn later_slot(&self, bytes: &[u8], key: &[u8], code: u64) -> Option<u64> {
        let slot = self.level.slot(bytes, self.pilots_at, self.level.later_hash(key, code))?;
        Some(self.earlier_slots + slot)
    }
}

impl Contents {
    /// `None` if the fields contradict each other or the length. `covered` lacks the checksum, and
    /// nothing is read after the levels' records.
    pub(super) fn read(header: &Header, covered: &[u8]) -> Option<Self> {
        let &coding =
            [Coding::Bytes, Coding::Integers].get(usize::from(header.version_specific))?;
        let levels = header.levels;
        let first = Located::read(covered, 0, HEADER + usize::from(levels) * RECORD, 0)?;
        let second = if levels > 1 { Some(first.next(covered)?) } else { None };
        let last = (1..levels).try_fold(first, |level, _| level.next(covered))?;

        let Record { seed, slots, .. } = first.level.record;
        let range = header.range(slots, u64::from(slots) + last.later_slots())?;
        let remap = match header.kind {
            Kind::Minimal => Some(Remap::new(last.end()?, last.later_slots(), range as u64)?),
            Kind::NonMinimal => None,
        };
        let end = remap.map_or(last.end()?, |remap| remap.end);
        let is_valid = end == covered.len() && seed == 0 && !first.level.reads_key();
        is_valid.then_some(Self { coding, range, first, second, levels, remap })
    }

    #[inline(always)]
    pub(super) fn first_slot(&self, bytes: &[u8], code: u64) -> Option<usize> {
        self.first.level.slot(bytes, self.first.pilots_at, code).map(|slot| slot as usize)
    }

    /// The index of a key that the first level passed on.
    #[inline(always)]
    pub(super) fn bumped_index(&self, bytes: &[u8], key: &[u8], code: u64) -> usize {
        let slot = self.second.as_ref().and_then(|second| {
            second
                .later_slot(bytes, key, code)
                .or_else(|| self.slot_after(second, bytes, key, code))
        });
        match (slot, &self.remap) {
            (None, _) => 0,
            (Some(slot), None) => self.first.level.record.slots as usize + slot as usize,
            // Only a forged entry is out of range.
            (Some(slot), Some(remap)) => remap.get(bytes, slot).min(self.range as u64 - 1) as usize,
        }
    }

    #[cold]
    #[inline(never)]
    fn slot_after(&self, second: &Located, bytes: &[u8], key: &[u8], code: u64) -> Option<u64> {
        let mut level = *second;
        while level.number + 1 < self.levels {
            level = level.next(bytes)?;
            if let Some(slot) = level.later_slot(bytes, key, code) {
                return Some(slot);
            }
        }
        None
    }
}

/// The saved function with these levels and their pilots. Only a minimal one has a `remap`.
#[cfg(feature = "alloc")]
pub(super) fn write(
    keys: usize,
    coding: Coding,
    levels: &[(Record, &[u16])],
    remap: Option<&[u32]>,
) -> alloc::vec::Vec<u8> {
    let kind = if remap.is_some() { Kind::Minimal } else { Kind::NonMinimal };
    let header = Header {
        version: 2,
        kind,
        levels: levels.len() as u8,
        version_specific: coding as u8,
        keys,
    };
    header.enclose(|out| {
        levels.iter().for_each(|(record, _)| record.append(out));
        for (record, pilots) in levels {
            out.reserve(record.pilots_size() as usize);
            super::packed::append(out, record.pilot_bits, pilots.iter().map(|&each| each.into()));
        }
        if let Some(entries) = remap {
            remap::append(out, entries, keys as u64);
        }
    })
}
