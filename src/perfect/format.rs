//! What the saved forms of a function share. docs/spec/perfect.md defines the bytes.

use crate::base::layout::{half_word_at, word_at};
use crate::hash::oneshot::hash64;
use crate::parts::saved::error::LoadError;

/// The most keys that a function can have: 2^31.
pub const MAX_KEYS: usize = 1 << 31;

pub(super) const MAGIC: [u8; 4] = *b"whpf";

// Byte positions in the header. A saved map has its version, kind and length at the same ones.
pub(super) const VERSION_AT: usize = 4;
pub(super) const KIND_AT: usize = 5;
const LEVELS_AT: usize = 6;
const VERSION_SPECIFIC_AT: usize = 7;
pub(super) const LENGTH_AT: usize = 8;
const KEYS_AT: usize = 16;
pub(super) const HEADER: usize = 20;

/// The saved size of a level, without its pilots.
pub(super) const RECORD: usize = 15;
pub(super) const CHECKSUM: usize = 8;

/// The pilot of a bucket whose keys are left to the next level.
pub(super) const BUMPED: u32 = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Minimal = 1,
    NonMinimal = 2,
}

/// By their numbers, from 1.
const KIND_NAMES: [&str; 2] =
    ["minimal perfect hash function", "non-minimal perfect hash function"];

/// Refuses bytes that do not start as they should, or are not as long as they say.
pub(super) fn check_frame(
    bytes: &[u8],
    magic: [u8; 4],
    newest_version: u8,
    header: usize,
) -> Result<(), LoadError> {
    if !bytes.starts_with(&magic) {
        return Err(LoadError::Unrecognised);
    }
    match bytes.get(VERSION_AT) {
        Some(&version) if !(1..=newest_version).contains(&version) => {
            return Err(LoadError::UnknownVersion { version });
        }
        _ if bytes.len() < header => return Err(LoadError::Damaged),
        _ => {}
    }
    match word_at(bytes, LENGTH_AT).try_into().unwrap_or(usize::MAX) {
        expected if expected == bytes.len() => Ok(()),
        expected => Err(LoadError::WrongLength { expected, found: bytes.len() }),
    }
}

/// Refuses bytes that do not end with the hash of the rest.
pub(super) fn check_sum(bytes: &[u8]) -> Result<(), LoadError> {
    match bytes.split_last_chunk() {
        Some((covered, &sum)) if hash64(covered) == u64::from_le_bytes(sum) => Ok(()),
        _ => Err(LoadError::Damaged),
    }
}

pub(super) fn check_kind(
    bytes: &[u8],
    expected: u8,
    names: [&'static str; 2],
) -> Result<(), LoadError> {
    let name = |kind: u8| names[usize::from(kind) - 1];
    match bytes[KIND_AT] {
        found if found == expected => Ok(()),
        found @ (1 | 2) => {
            Err(LoadError::WrongKind { expected: name(expected), found: name(found) })
        }
        _ => Err(LoadError::Unrecognised),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) version: u8,
    pub(super) kind: Kind,
    pub(super) levels: u8,
    pub(super) version_specific: u8,
    pub(super) keys: usize,
}

impl Header {
    /// Only with `check_all` does it read past the header.
    pub(super) fn read(kind: Kind, bytes: &[u8], check_all: bool) -> Result<Self, LoadError> {
        check_frame(bytes, MAGIC, 2, HEADER)?;
        if check_all {
            check_sum(bytes)?;
        }
        check_kind(bytes, kind as u8, KIND_NAMES)?;
        let (levels, keys) = (bytes[LEVELS_AT], half_word_at(bytes, KEYS_AT) as usize);
        if levels == 0 || keys > MAX_KEYS {
            return Err(LoadError::Damaged);
        }
        let (version, version_specific) = (bytes[VERSION_AT], bytes[VERSION_SPECIFIC_AT]);
        Ok(Self { version, kind, levels, version_specific, keys })
    }

    /// The bound of the indices, or `None` if the levels' slots do not suit the keys.
    pub(super) fn range(&self, first_slots: u32, total_slots: u64) -> Option<usize> {
        if total_slots < self.keys as u64 || (self.keys == 0 && total_slots > 0) {
            return None;
        }
        match self.kind {
            Kind::Minimal => (first_slots as usize == self.keys).then_some(self.keys),
            Kind::NonMinimal => total_slots.try_into().ok(),
        }
    }

    /// The whole saved function, of which `append_body` writes all but the two ends.
    #[cfg(feature = "alloc")]
    pub(super) fn enclose(
        &self,
        append_body: impl FnOnce(&mut alloc::vec::Vec<u8>),
    ) -> alloc::vec::Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend([self.version, self.kind as u8, self.levels, self.version_specific]);
        bytes.resize(KEYS_AT, 0);
        bytes.extend((self.keys as u32).to_le_bytes());
        append_body(&mut bytes);
        let length = (bytes.len() + CHECKSUM) as u64;
        bytes[LENGTH_AT..KEYS_AT].copy_from_slice(&length.to_le_bytes());
        bytes.extend(hash64(&bytes).to_le_bytes());
        bytes.shrink_to_fit();
        bytes
    }
}

/// A level's fields in both versions.
#[derive(Clone, Copy)]
pub(super) struct Record {
    pub(super) seed: u32,
    pub(super) buckets: u32,
    pub(super) slots: u32,
    pub(super) version_specific: u8,
    pub(super) pilot_bits: u8,
    pub(super) slice_bits: u8,
}

impl Record {
    /// Ties a function's range to its size, since callers allocate by the range.
    const MAX_SLOTS_PER_BUCKET: u32 = 64;

    /// `None` if it is cut short, or a field is out of range.
    #[inline]
    pub(super) fn read(bytes: &[u8], at: usize) -> Option<Self> {
        let record: &[u8; RECORD] = bytes.get(at..)?.first_chunk()?;
        let [seed, buckets, slots] = [0, 4, 8].map(|at| half_word_at(record, at) as u32);
        let [.., version_specific, pilot_bits, slice_bits] = *record;
        let is_valid = buckets > 0
            && slots.div_ceil(Self::MAX_SLOTS_PER_BUCKET) <= buckets
            && (8..=16).contains(&pilot_bits)
            && slice_bits <= 16;
        is_valid.then_some(Self { seed, buckets, slots, version_specific, pilot_bits, slice_bits })
    }

    #[cfg(feature = "alloc")]
    pub(super) fn append(&self, out: &mut alloc::vec::Vec<u8>) {
        for field in [self.seed, self.buckets, self.slots] {
            out.extend(field.to_le_bytes());
        }
        out.extend([self.version_specific, self.pilot_bits, self.slice_bits]);
    }

    #[inline]
    pub(super) fn pilots_size(&self) -> u64 {
        super::packed::size(self.buckets.into(), self.pilot_bits)
    }

    /// Where the level's pilots end, if they start at `at`.
    #[inline]
    pub(super) fn pilots_end(&self, at: usize) -> Option<usize> {
        at.checked_add(self.pilots_size().try_into().ok()?)
    }

    #[inline(always)]
    pub(super) fn bucket(&self, hash: u64) -> u32 {
        super::code::scale(hash, self.buckets.into()) as u32
    }
}
