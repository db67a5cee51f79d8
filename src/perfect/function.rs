//! Queries, which both kinds of function answer from their saved bytes.

use core::{fmt, mem};

use super::code::{self, Coding, scale};
use super::format::{BUMPED, CHECKSUM, Header, Kind};
use super::v2::level::{LONG_SLICE_BITS, offset, phase, start};
use super::{v1, v2};
use crate::base::prefetch::prefetch;
use crate::parts::saved::error::LoadError;

/// By how many keys a batched query's prefetches lead its answers.
const AHEAD: usize = 32;

#[cfg(feature = "alloc")]
pub(super) type Bytes<'a> = alloc::borrow::Cow<'a, [u8]>;
#[cfg(not(feature = "alloc"))]
pub(super) type Bytes<'a> = &'a [u8];

pub(super) struct Function<'a> {
    bytes: Bytes<'a>,
    pub(super) keys: usize,
    /// Indices are below this, or 0.
    pub(super) range: usize,
    quick: Quick,
    contents: Contents,
}

#[derive(Clone, Copy)]
enum Contents {
    V1(v1::Contents),
    V2(v2::Contents),
}

/// The first level, ready for the queries that are inlined.
struct Quick {
    /// Into the function's bytes. An offset would cost each query two more instructions.
    pilots: *const u8,
    pilots_at: usize,
    pilots_size: u64,
    buckets: u64,
    is_v1: bool,
    /// Its slots if it has the usual shape and the code of bytes, and else 0.
    slots_for_bytes: u64,
    /// Likewise with the code of integers.
    slots_for_integers: u64,
    /// The same if its slices are long, and else 0.
    slots_for_many_integers: u64,
    spacing: u64,
    slice_bits: u32,
    v1_slice_mask: u32,
}

// SAFETY: the pointer only reads bytes that the same `Function` holds, and that never change.
unsafe impl Send for Quick {}
// SAFETY: as above.
unsafe impl Sync for Quick {}

impl Quick {
    fn new(bytes: &[u8], contents: &Contents) -> Self {
        let (first, pilots_at, spacing, coding) = match contents {
            Contents::V1(v1::Contents { first, .. }) => {
                let is_usual = v1::spacing(first) == v1::QUICK_SPACING;
                (first, v1::FIRST_PILOTS_AT, 0, is_usual.then_some(Coding::Bytes))
            }
            Contents::V2(v2::Contents { first, coding, .. }) => {
                (&first.level.record, first.pilots_at, first.level.spacing, Some(*coding))
            }
        };
        let slice_bits = first.slice_bits.into();
        let slots_for = |wanted| {
            if first.pilot_bits == 8 && coding == Some(wanted) { first.slots.into() } else { 0 }
        };
        Self {
            pilots: bytes[pilots_at..][..first.buckets as usize].as_ptr(),
            pilots_at,
            pilots_size: first.pilots_size(),
            buckets: first.buckets.into(),
            is_v1: matches!(contents, Contents::V1(_)),
            slots_for_bytes: slots_for(Coding::Bytes),
            slots_for_integers: slots_for(Coding::Integers),
            slots_for_many_integers: slots_for(Coding::Integers)
                * u64::from(slice_bits == LONG_SLICE_BITS),
            spacing,
            slice_bits,
            v1_slice_mask: v1::slice_mask(first),
        }
    }

    #[inline(always)]
    fn v2_slot(&self, code: u64, bucket: u64, pilot: u32, slice_bits: u32) -> u64 {
        start(bucket, self.spacing) + u64::from(offset(phase(code as u32, pilot), slice_bits))
    }

    #[inline(always)]
    fn v1_slot(&self, code: u64, bucket: u64, pilot: u32) -> u64 {
        bucket * u64::from(v1::QUICK_SPACING)
            + u64::from(v1::offset(code, pilot, self.v1_slice_mask))
    }
}

#[allow(clippy::redundant_slicing, reason = "with `alloc`, the bytes are a `Cow`")]
impl<'a> Function<'a> {
    pub(super) fn load(kind: Kind, bytes: impl Into<Bytes<'a>>) -> Result<Self, LoadError> {
        Self::open(kind, bytes, true)
    }

    /// Checks all that a query relies on, and with `check_all` the checksum too.
    pub(super) fn open(
        kind: Kind,
        bytes: impl Into<Bytes<'a>>,
        check_all: bool,
    ) -> Result<Self, LoadError> {
        let bytes = bytes.into();
        let header = Header::read(kind, &bytes[..], check_all)?;
        let covered = &bytes[..bytes.len() - CHECKSUM];
        let read = match header.version {
            1 => v1::Contents::read(&header, covered).map(|read| (read.range, Contents::V1(read))),
            _ => v2::Contents::read(&header, covered).map(|read| (read.range, Contents::V2(read))),
        };
        let (range, contents) = read.ok_or(LoadError::Damaged)?;
        Ok(Self::new(bytes, header.keys, range, contents))
    }

    fn new(bytes: Bytes<'a>, keys: usize, range: usize, contents: Contents) -> Self {
        Self { quick: Quick::new(&bytes[..], &contents), bytes, keys, range, contents }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn into_owned(self) -> Function<'static> {
        Function::new(self.bytes.into_owned().into(), self.keys, self.range, self.contents)
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..]
    }

    #[inline(always)]
    pub(super) fn index(&self, key: &[u8]) -> usize {
        self.index_by_code(key, code::of(key))
    }

    #[inline(always)]
    pub(super) fn index_u64(&self, key: u64) -> usize {
        self.index_u64_by_code(key, code::of_integer(key))
    }

    #[track_caller]
    pub(super) fn index_batch(&self, keys: &[impl AsRef<[u8]>], indices: &mut [usize]) {
        let code_of = |key: &_| code::of(AsRef::as_ref(key));
        if self.quick.is_v1 {
            self.batch(keys, indices, code_of, |key, code| {
                self.index_in_version(true, key.as_ref(), code)
            });
        } else {
            self.batch(keys, indices, code_of, |key, code| {
                self.index_in_version(false, key.as_ref(), code)
            });
        }
    }

    #[track_caller]
    pub(super) fn index_batch_u64(&self, keys: &[u64], indices: &mut [usize]) {
        if self.coding() == Coding::Bytes {
            let code_of = |key: &u64| code::of(&key.to_le_bytes());
            let index = |key: &u64, code| self.index_by_code(&key.to_le_bytes(), code);
            return self.batch(keys, indices, code_of, index);
        }
        let code_of = |&key: &u64| code::of_integer(key);
        self.batch(keys, indices, code_of, |&key, code| self.index_u64_by_code(key, code));
    }

    #[track_caller]
    #[inline(always)]
    fn batch<K>(
        &self,
        keys: &[K],
        indices: &mut [usize],
        code_of: impl Fn(&K) -> u64,
        index_by_code: impl Fn(&K, u64) -> usize,
    ) {
        assert_eq!(keys.len(), indices.len(), "there must be one index for each key");
        let (pilots, size) = (&self.bytes()[self.quick.pilots_at..], self.quick.pilots_size);
        let fetch = |key: &K| {
            let code = code_of(key);
            prefetch(pilots, scale(code, size) as usize);
            code
        };

        // A ring of the codes of the next keys, whose pilots are on their way.
        let mut codes = [0; AHEAD];
        for (code, key) in codes.iter_mut().zip(keys) {
            *code = fetch(key);
        }
        let steady = keys.len().saturating_sub(AHEAD);
        for position in 0..steady {
            let next = fetch(&keys[position + AHEAD]);
            let code = mem::replace(&mut codes[position % AHEAD], next);
            indices[position] = index_by_code(&keys[position], code);
        }
        for position in steady..keys.len() {
            indices[position] = index_by_code(&keys[position], codes[position % AHEAD]);
        }
    }

    /// Starts to load the first level's pilot.
    #[inline(always)]
    pub(super) fn prefetch(&self, code: u64) {
        prefetch(self.bytes(), self.quick.pilots_at + scale(code, self.quick.pilots_size) as usize);
    }

    /// The bucket in the first level, and its pilot if that is a byte.
    #[inline(always)]
    fn first_pilot(&self, code: u64) -> (u64, u32) {
        let bucket = scale(code, self.quick.buckets);
        // SAFETY: `Quick::new` found a byte there for each of the `buckets`, which is not 0 and so
        // exceeds `bucket`. The bytes stay where they are when the function moves.
        (bucket, unsafe { *self.quick.pilots.add(bucket as usize) }.into())
    }

    /// `code` is that of bytes, whichever the function uses.
    #[inline(always)]
    pub(super) fn index_by_code(&self, key: &[u8], code: u64) -> usize {
        self.index_in_version(self.quick.is_v1, key, code)
    }

    #[inline(always)]
    fn index_in_version(&self, is_v1: bool, key: &[u8], code: u64) -> usize {
        let (quick, (bucket, pilot)) = (&self.quick, self.first_pilot(code));
        let slot = if is_v1 {
            quick.v1_slot(code, bucket, pilot)
        } else {
            quick.v2_slot(code, bucket, pilot, quick.slice_bits)
        };
        if slot >= quick.slots_for_bytes {
            self.index_in_any_shape(key, code)
        } else if pilot == BUMPED {
            self.bumped_index(key, code)
        } else {
            slot as usize
        }
    }

    /// `code` is that of integers, whichever the function uses.
    #[inline(always)]
    fn index_u64_by_code(&self, key: u64, code: u64) -> usize {
        let (bucket, pilot) = self.first_pilot(code);
        if pilot == BUMPED {
            return self.index_u64_if_bumped(key);
        }
        // A constant shift is quicker, where the pilots are too many for the cache.
        let slot = self.quick.v2_slot(code, bucket, pilot, LONG_SLICE_BITS);
        if slot < self.quick.slots_for_many_integers {
            return slot as usize;
        }
        code::out_of_the_way();
        match self.quick.v2_slot(code, bucket, pilot, self.quick.slice_bits) {
            slot if slot < self.quick.slots_for_integers => slot as usize,
            _ => self.index_u64_in_any_shape(key),
        }
    }

    #[cold]
    #[inline(never)]
    fn index_u64_if_bumped(&self, key: u64) -> usize {
        match self.quick.slots_for_integers {
            0 => self.index_u64_in_any_shape(key),
            _ => self.bumped_index(&key.to_le_bytes(), code::of_integer(key)),
        }
    }

    #[cold]
    #[inline(never)]
    fn index_u64_in_any_shape(&self, key: u64) -> usize {
        match self.coding() {
            Coding::Integers => self.index_by_own_code(&key.to_le_bytes(), code::of_integer(key)),
            Coding::Bytes => self.index(&key.to_le_bytes()),
        }
    }

    #[inline(always)]
    fn coding(&self) -> Coding {
        match &self.contents {
            Contents::V1(_) => Coding::Bytes,
            Contents::V2(contents) => contents.coding,
        }
    }

    #[cold]
    #[inline(never)]
    fn index_in_any_shape(&self, key: &[u8], code: u64) -> usize {
        match (self.coding(), key.try_into()) {
            (Coding::Integers, Ok(word)) => self.index_u64(u64::from_le_bytes(word)),
            _ => self.index_by_own_code(key, code),
        }
    }

    #[inline(always)]
    fn index_by_own_code(&self, key: &[u8], code: u64) -> usize {
        let slot = match &self.contents {
            Contents::V1(v1) => v1.first_slot(self.bytes(), self.quick.v1_slice_mask, code),
            Contents::V2(v2) => v2.first_slot(self.bytes(), code),
        };
        slot.unwrap_or_else(|| self.bumped_index(key, code))
    }

    /// The index of a key that the first level passed on.
    #[cold]
    #[inline(never)]
    fn bumped_index(&self, key: &[u8], code: u64) -> usize {
        match &self.contents {
            Contents::V1(v1) => v1.bumped_index(self.bytes(), key, code),
            Contents::V2(v2) => v2.bumped_index(self.bytes(), key, code),
        }
    }

    pub(super) fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("len", &self.keys)
            .field("saved_len", &self.bytes().len())
            .finish_non_exhaustive()
    }
}

impl Clone for Function<'_> {
    fn clone(&self) -> Self {
        Self::new(Clone::clone(&self.bytes), self.keys, self.range, self.contents)
    }
}

impl PartialEq for Function<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes() == other.bytes()
    }
}

impl Eq for Function<'_> {}
