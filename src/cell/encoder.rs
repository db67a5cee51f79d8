//! Encodes and hashes a value that arrives part by part, as from a walk over a tree.

use alloc::vec::Vec;

use super::append::append;
use super::entries::Entries;
use super::leaf::{Leaf, Sink, Tag, tagged_word, wide_from_hash64};
use crate::key::Key;
use crate::parts::stream::Stream;

/// What an encoding is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Model {
    Cell,
    Fingerprint,
    /// It is kept whole, and not hashed.
    BytesAlone,
}

#[allow(clippy::large_enum_variant, reason = "the two differ by a few words")]
enum Overflow<'k> {
    Cell(Stream<'k>),
    Fingerprint(Stream<'k, 128>),
}

pub(crate) struct Encoder<'k> {
    key: &'k Key,
    model: Model,
    /// The end of the encoding. It grows only while entries wait to be sorted.
    held: Vec<u8>,
    /// All that comes before `held`.
    overflow: Option<Overflow<'k>>,
    entries: Entries,
    /// How many values are open, and how many of those will be sorted.
    open: usize,
    open_sorted: usize,
    is_spoilt: bool,
}

/// An open map or set: how many entries of those around it come before its own.
#[derive(Clone, Copy)]
pub(crate) struct Sorted(usize);

impl<'k> Encoder<'k> {
    /// `room` is how many bytes gather before they are hashed. With none, only maps allocate.
    #[inline(always)]
    pub(crate) fn new(key: &'k Key, model: Model, room: usize) -> Self {
        let (held, entries) = (Vec::with_capacity(room), Entries::default());
        Self {
            key,
            model,
            held,
            overflow: None,
            entries,
            open: 0,
            open_sorted: 0,
            is_spoilt: false,
        }
    }

    #[inline]
    pub(crate) fn key(&self) -> &'k Key {
        self.key
    }

    /// Forgets the last value, which is whole.
    #[inline]
    pub(crate) fn restart(&mut self) {
        self.held.clear();
        self.overflow = None;
    }

    /// Whether the next value lies in no other.
    #[inline]
    pub(crate) fn is_at_top(&self) -> bool {
        self.open == 0
    }

    /// Notes that a part of the value is missing.
    #[cold]
    pub(crate) fn spoil(&mut self) {
        self.is_spoilt = true;
    }

    #[inline]
    pub(crate) fn is_whole(&self) -> bool {
        self.is_at_top() && !self.is_spoilt
    }

    /// The encoding, unless some of it has been hashed already.
    #[inline]
    pub(crate) fn bytes(&self) -> Option<&[u8]> {
        self.overflow.is_none().then_some(&self.held)
    }

    /// The hash of a wide cell.
    pub(crate) fn cell_hash(&mut self) -> u64 {
        let hash = match &mut self.overflow {
            Some(Overflow::Cell(stream)) => {
                stream.update(&self.held);
                self.held.clear();
                stream.finish64()
            }
            _ => self.key.hash64(&self.held),
        };
        wide_from_hash64(self.key, hash)
    }

    pub(crate) fn fingerprint(&mut self) -> u128 {
        if let Some(Overflow::Fingerprint(stream)) = &mut self.overflow {
            stream.update(&self.held);
            self.held.clear();
            stream.update(&[0][..(stream.position() % 2) as usize]);
            return stream.finish128();
        }
        self.held.resize(self.held.len().next_multiple_of(2), 0);
        self.key.hash128(&self.held)
    }

    #[inline(always)]
    pub(crate) fn leaf(&mut self, leaf: Leaf<'_>) {
        leaf.encode(self);
    }

    /// Starts a list, a struct or a table; or a map whose entries come in order.
    #[inline(always)]
    pub(crate) fn open(&mut self, tag: Tag) {
        self.open += 1;
        self.tag(tag);
    }

    #[inline(always)]
    pub(crate) fn close(&mut self) {
        self.tag(Tag::END);
        self.open -= 1;
    }

    /// Starts a map or a set.
    #[inline]
    pub(crate) fn open_sorted(&mut self, tag: Tag) -> Sorted {
        self.open(tag);
        self.open_sorted += 1;
        Sorted(self.entries.len())
    }

    /// A key and a value follow, or a member.
    #[inline]
    pub(crate) fn start_entry(&mut self) {
        self.entries.start(self.held.len());
    }

    pub(crate) fn close_sorted(&mut self, sorted: Sorted) {
        self.sort_and_close(sorted, false);
    }

    /// Closes a map whose keys are the names of fields.
    ///
    /// # Errors
    ///
    /// A name that is there twice.
    #[inline]
    pub(crate) fn close_fields(&mut self, sorted: Sorted) -> Result<(), Vec<u8>> {
        self.sort_and_close(sorted, true).map_or(Ok(()), Err)
    }

    fn sort_and_close(&mut self, sorted: Sorted, are_names: bool) -> Option<Vec<u8>> {
        let twice = self.entries.sort(sorted.0, &mut self.held, are_names);
        self.open_sorted -= 1;
        self.close();
        twice
    }

    #[inline(never)]
    fn write_past_room(&mut self, bytes: &[u8]) {
        if self.open_sorted > 0 || self.model == Model::BytesAlone {
            return self.held.extend_from_slice(bytes);
        }
        let overflow = match &mut self.overflow {
            Some(overflow) => overflow,
            none if self.model == Model::Cell => none.insert(Overflow::Cell(self.key.stream())),
            none => none.insert(Overflow::Fingerprint(self.key.stream128())),
        };
        let mut update = |bytes: &[u8]| match overflow {
            Overflow::Cell(stream) => stream.update(bytes),
            Overflow::Fingerprint(stream) => stream.update(bytes),
        };
        if !self.held.is_empty() {
            update(&self.held);
            self.held.clear();
        }
        update(bytes);
    }
}

impl Sink for Encoder<'_> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        if !append(&mut self.held, &[], bytes, bytes.len()) {
            self.write_past_room(bytes);
        }
    }

    #[inline(always)]
    fn write_start<const N: usize>(&mut self, bytes: &[u8; N], len: usize) {
        if !append(&mut self.held, bytes, &[], len) {
            self.write_past_room(&bytes[..len]);
        }
    }

    #[inline(always)]
    fn string(&mut self, bytes: &[u8]) {
        let start = tagged_word(Tag::STRING, bytes.len() as u64);
        if !append(&mut self.held, &start, bytes, start.len() + bytes.len()) {
            self.write_past_room(&start);
            self.write_past_room(bytes);
        }
    }
}
