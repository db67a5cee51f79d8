//! Queries, which both kinds of function answer from their saved bytes.

use core::{fmt, mem};

use super::code;
use super::format::{self, Contents, FIRST_PILOTS_AT, Kind};
use super::level::{BUMPED, QUICK_SPACING, RECORD, scale};
use crate::base::prefetch::prefetch;
use crate::parts::saved::error::LoadError;

/// By how many keys a batched query's prefetches lead its answers.
const AHEAD: usize = 32;

#[cfg(feature = "alloc")]
type Bytes<'a> = alloc::borrow::Cow<'a, [u8]>;
#[cfg(not(feature = "alloc"))]
type Bytes<'a> = &'a [u8];

#[derive(Clone)]
pub(super) struct Function<'a> {
    bytes: Bytes<'a>,
    pub(super) contents: Contents,
    /// The first level's buckets, ready to multiply by.
    buckets: u64,
    /// Its slots if it has the shape that `index_by_code` assumes, and else 0.
    quick_slots: u64,
}

#[allow(clippy::redundant_slicing, reason = "with `alloc`, the bytes are a `Cow`")]
impl<'a> Function<'a> {
    pub(super) fn load(kind: Kind, bytes: impl Into<Bytes<'a>>) -> Result<Self, LoadError> {
        let bytes = bytes.into();
        let contents = format::open(kind, &bytes[..])?;
        let first = contents.first;
        let is_quick = first.pilot_bits == 8 && first.spacing == QUICK_SPACING;
        let quick_slots = if is_quick { first.slots.into() } else { 0 };
        Ok(Self { bytes, contents, buckets: first.buckets.into(), quick_slots })
    }

    #[cfg(feature = "alloc")]
    pub(super) fn into_owned(self) -> Function<'static> {
        let Self { bytes, contents, buckets, quick_slots } = self;
        Function { bytes: bytes.into_owned().into(), contents, buckets, quick_slots }
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..]
    }

    #[inline(always)]
    pub(super) fn index(&self, key: &[u8]) -> usize {
        self.index_by_code(key, code::of(key))
    }

    #[track_caller]
    pub(super) fn index_batch(&self, keys: &[impl AsRef<[u8]>], indices: &mut [usize]) {
        assert_eq!(keys.len(), indices.len(), "there must be one index for each key");
        let pilots_size = self.contents.first.pilots_size();
        let fetch = |key: &[u8]| {
            let code = code::of(key);
            prefetch(self.bytes(), FIRST_PILOTS_AT + scale(code, pilots_size) as usize);
            code
        };

        // A ring of the codes of the next keys, whose pilots are on their way.
        let mut codes = [0; AHEAD];
        for (code, key) in codes.iter_mut().zip(keys) {
            *code = fetch(key.as_ref());
        }
        let steady = keys.len().saturating_sub(AHEAD);
        for position in 0..steady {
            let next = fetch(keys[position + AHEAD].as_ref());
            let code = mem::replace(&mut codes[position % AHEAD], next);
            indices[position] = self.index_by_code(keys[position].as_ref(), code);
        }
        for position in steady..keys.len() {
            indices[position] =
                self.index_by_code(keys[position].as_ref(), codes[position % AHEAD]);
        }
    }

    /// `Level::slot` for the usual first level, in the fewest instructions.
    #[inline(always)]
    fn index_by_code(&self, key: &[u8], code: u64) -> usize {
        let bucket = scale(code, self.buckets);
        // SAFETY: `format::open` found a pilot of at least a byte for each of the `buckets`, which
        // is not 0 and so exceeds `bucket`. Neither it nor the bytes change after `load`.
        let pilot = unsafe { *self.bytes().get_unchecked(FIRST_PILOTS_AT + bucket as usize) };
        let offset = self.contents.first.offset(code, pilot.into());
        let slot = bucket * u64::from(QUICK_SPACING) + u64::from(offset);
        if slot >= self.quick_slots {
            self.index_in_any_shape(key, code)
        } else if u32::from(pilot) == BUMPED {
            self.bumped_index(key, code)
        } else {
            slot as usize
        }
    }

    #[cold]
    #[inline(never)]
    fn index_in_any_shape(&self, key: &[u8], code: u64) -> usize {
        let slot = self.contents.first.slot(self.bytes(), FIRST_PILOTS_AT, code);
        slot.unwrap_or_else(|| self.bumped_index(key, code))
    }

    /// The index of a key that the first level passed on.
    #[cold]
    #[inline(never)]
    fn bumped_index(&self, key: &[u8], code: u64) -> usize {
        let Contents { keys, first, remap, .. } = &self.contents;
        match (self.later_slot(key, code), *remap) {
            (None, _) => 0,
            (Some(slot), None) => first.slots as usize + slot as usize,
            // Only a forged entry is out of range.
            (Some(slot), Some((remap, at))) => {
                remap.get(self.bytes(), at, slot).min(*keys as u64 - 1) as usize
            }
        }
    }

    /// Counts from the second level's first slot.
    #[inline(always)]
    fn later_slot(&self, key: &[u8], code: u64) -> Option<u64> {
        let mut at = FIRST_PILOTS_AT + self.contents.first.pilots_size() as usize;
        let mut earlier_slots = 0;
        for _ in 1..self.contents.levels {
            let (level, next) = format::level_at(self.bytes(), at)?;
            let hash = code::rehash(key, code, level.seed);
            if let Some(slot) = level.slot(self.bytes(), at + RECORD, hash) {
                return Some(earlier_slots + slot as u64);
            }
            (at, earlier_slots) = (next, earlier_slots + u64::from(level.slots));
        }
        None
    }

    pub(super) fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("len", &self.contents.keys)
            .field("saved_len", &self.bytes().len())
            .finish_non_exhaustive()
    }
}

impl PartialEq for Function<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes() == other.bytes()
    }
}

impl Eq for Function<'_> {}
