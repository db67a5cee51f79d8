//! The saved form, which is also the form in memory. docs/guide/perfect.md defines the bytes.

use super::level::{Level, RECORD};
use super::remap::Remap;
use crate::base::layout::{half_word_at, word_at};
use crate::hash::oneshot::hash64;
use crate::parts::saved::error::LoadError;

/// The most keys that a function can have: 2^31.
pub const MAX_KEYS: usize = 1 << 31;

const MAGIC: [u8; 4] = *b"whpf";
const VERSION: u8 = 1;

// Byte positions in the header.
const VERSION_AT: usize = 4;
const KIND_AT: usize = 5;
const LEVELS_AT: usize = 6;
const STEP_BITS_AT: usize = 7;
const LENGTH_AT: usize = 8;
const KEYS_AT: usize = 16;
const HEADER: usize = 20;

const CHECKSUM: usize = 8;

/// Where the first level's pilots are.
pub(super) const FIRST_PILOTS_AT: usize = HEADER + RECORD;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Minimal = 1,
    NonMinimal = 2,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Minimal => "minimal perfect hash function",
            Self::NonMinimal => "non-minimal perfect hash function",
        }
    }
}

/// What a query needs to know of bytes that passed [`open`].
#[derive(Clone, Copy)]
pub(super) struct Contents {
    pub(super) keys: usize,
    /// Indices are below this, or 0.
    pub(super) range: usize,
    pub(super) first: Level,
    pub(super) levels: u8,
    /// With its position, if the function is minimal.
    pub(super) remap: Option<(Remap, usize)>,
}

/// The level whose record is at byte `at`, and the position of whatever follows its pilots.
#[inline]
pub(super) fn level_at(bytes: &[u8], at: usize) -> Option<(Level, usize)> {
    let level = Level::from_record(bytes.get(at..)?.first_chunk()?)?;
    Some((level, (at + RECORD).checked_add(level.pilots_size().try_into().ok()?)?))
}

/// Checks all that a query relies on.
pub(super) fn open(kind: Kind, bytes: &[u8]) -> Result<Contents, LoadError> {
    if !bytes.starts_with(&MAGIC) {
        return Err(LoadError::Unrecognised);
    }
    match bytes.get(VERSION_AT) {
        Some(&version) if version != VERSION => return Err(LoadError::UnknownVersion { version }),
        _ if bytes.len() < HEADER => return Err(LoadError::Damaged),
        _ => {}
    }
    let expected = word_at(bytes, LENGTH_AT).try_into().unwrap_or(usize::MAX);
    if bytes.len() != expected {
        return Err(LoadError::WrongLength { expected, found: bytes.len() });
    }
    let covered = &bytes[..bytes.len() - CHECKSUM];
    if hash64(covered) != word_at(bytes, covered.len()) {
        return Err(LoadError::Damaged);
    }
    match [Kind::Minimal, Kind::NonMinimal].into_iter().find(|&each| each as u8 == bytes[KIND_AT]) {
        None => Err(LoadError::Unrecognised),
        Some(found) if found == kind => contents(kind, covered).ok_or(LoadError::Damaged),
        Some(found) => Err(LoadError::WrongKind { expected: kind.name(), found: found.name() }),
    }
}

/// `None` if the fields contradict each other or the length.
fn contents(kind: Kind, covered: &[u8]) -> Option<Contents> {
    let (first, _) = level_at(covered, HEADER)?;
    let (levels, step_bits) = (covered[LEVELS_AT], covered[STEP_BITS_AT]);
    let keys = half_word_at(covered, KEYS_AT) as usize;

    let (mut at, mut slots) = (HEADER, 0);
    for _ in 0..levels {
        let (level, next) = level_at(covered, at)?;
        (at, slots) = (next, slots + u64::from(level.slots));
    }
    if levels == 0 || first.seed != 0 || keys > MAX_KEYS || slots < keys as u64 {
        return None;
    }

    let (range, remap) = match kind {
        Kind::Minimal if first.slots as usize == keys && step_bits <= 32 => {
            (keys, Some((Remap { entries: slots - keys as u64, step_bits }, at)))
        }
        Kind::NonMinimal if step_bits == 0 => (slots.try_into().ok()?, None),
        _ => return None,
    };
    let rest = covered.len().checked_sub(at)? as u64;
    let fits = rest == remap.map_or(0, |(remap, _)| remap.size()) && (keys > 0 || slots == 0);
    fits.then_some(Contents { keys, range, first, levels, remap })
}

/// Writes a function from front to back.
#[cfg(feature = "alloc")]
pub(super) struct Writer(alloc::vec::Vec<u8>);

#[cfg(feature = "alloc")]
impl Writer {
    pub(super) fn new(kind: Kind, keys: u32) -> Self {
        let mut bytes = alloc::vec![0; HEADER];
        bytes[..VERSION_AT].copy_from_slice(&MAGIC);
        bytes[VERSION_AT] = VERSION;
        bytes[KIND_AT] = kind as u8;
        bytes[KEYS_AT..].copy_from_slice(&keys.to_le_bytes());
        Self(bytes)
    }

    pub(super) fn add_level(&mut self, level: &Level, pilots: &[u16]) {
        self.0[LEVELS_AT] += 1;
        self.0.reserve(RECORD + level.pilots_size() as usize);
        level.append_record(&mut self.0);
        super::packed::append(
            &mut self.0,
            level.pilot_bits,
            pilots.iter().map(|&each| each.into()),
        );
    }

    pub(super) fn add_remap(&mut self, entries: &[u32]) {
        self.0[STEP_BITS_AT] = super::remap::append(&mut self.0, entries);
    }

    pub(super) fn finish(self) -> alloc::vec::Vec<u8> {
        let mut bytes = self.0;
        let length = (bytes.len() + CHECKSUM) as u64;
        bytes[LENGTH_AT..KEYS_AT].copy_from_slice(&length.to_le_bytes());
        bytes.extend(hash64(&bytes).to_le_bytes());
        bytes.shrink_to_fit();
        bytes
    }
}
