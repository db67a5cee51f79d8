//! Encodes and hashes a value that arrives part by part, as from a walk over a tree.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use super::append::append;
use super::entries::Entries;
use super::leaf::{Leaf, Sink, TAGGED_WORD, Tag, tagged_word, wide_from_hash64};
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

pub(crate) struct Encoder<'k> {
    key: &'k Key,
    model: Model,
    /// The end of the encoding. It grows only while entries wait to be sorted.
    held: Vec<u8>,
    /// Whether any comes before `held`. The model's stream has taken that.
    has_streamed: bool,
    cell_stream: Option<Stream<'k>>,
    fingerprint_stream: Option<Box<Stream<'k, 128>>>,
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
            has_streamed: false,
            cell_stream: None,
            fingerprint_stream: None,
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
        self.has_streamed = false;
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
        (!self.has_streamed).then_some(&self.held)
    }

    /// The hash of a wide cell.
    #[inline]
    pub(crate) fn cell_hash(&mut self) -> u64 {
        let hash = match &mut self.cell_stream {
            Some(stream) if self.has_streamed => {
                if !self.held.is_empty() {
                    stream.update(&self.held);
                    self.held.clear();
                }
                stream.finish64()
            }
            _ => self.key.hash64(&self.held),
        };
        wide_from_hash64(self.key, hash)
    }

    pub(crate) fn fingerprint(&mut self) -> u128 {
        if let (true, Some(stream)) = (self.has_streamed, &mut self.fingerprint_stream) {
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

    /// As `leaf`, for an encoder with no room. Each common kind gets a call of its own, whose
    /// arguments travel in registers, and whose writes have known lengths.
    #[inline(always)]
    pub(crate) fn stream_leaf(&mut self, leaf: Leaf<'_>) {
        match leaf {
            Leaf::Word(class, word) => self.apart(move |sink| sink.tagged_word(class, word)),
            Leaf::String(bytes) => self.apart(move |sink| sink.string(bytes)),
            _ => self.apart(move |sink| leaf.encode(sink)),
        }
    }

    #[inline(never)]
    fn apart(&mut self, write: impl FnOnce(&mut Streaming<'_, 'k>)) {
        write(&mut Streaming(self));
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
        let key = self.key;
        let is_first = !mem::replace(&mut self.has_streamed, true);
        if self.model == Model::Cell {
            pass_on(
                self.cell_stream.get_or_insert_with(|| key.stream()),
                is_first,
                &self.held,
                bytes,
            );
        } else {
            let stream = self.fingerprint_stream.get_or_insert_with(|| Box::new(key.stream128()));
            pass_on(stream, is_first, &self.held, bytes);
        }
        self.held.clear();
    }
}

#[inline(always)]
fn pass_on<const BITS: usize>(
    stream: &mut Stream<'_, BITS>,
    is_first: bool,
    held: &[u8],
    bytes: &[u8],
) {
    if is_first {
        stream.reset();
    }
    if !held.is_empty() {
        stream.update(held);
    }
    stream.update(bytes);
}

/// Writes straight to a cell's stream, if nothing is held before it.
struct Streaming<'e, 'k>(&'e mut Encoder<'k>);

impl Sink for Streaming<'_, '_> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        match self.0 {
            Encoder {
                has_streamed: true, cell_stream: Some(stream), open_sorted: 0, held, ..
            } if held.is_empty() => stream.update(bytes),
            _ => self.0.write(bytes),
        }
    }

    #[inline(always)]
    fn write_start<const N: usize>(&mut self, bytes: &[u8; N], len: usize) {
        self.write(&bytes[..len]);
    }

    /// A cell's first byte is a tag. With no room, it starts the stream.
    #[inline(always)]
    fn tag(&mut self, tag: Tag) {
        let Encoder { key, model, held, has_streamed, cell_stream, open_sorted, .. } = self.0;
        if !*has_streamed && *model == Model::Cell && held.is_empty() && *open_sorted == 0 {
            cell_stream.get_or_insert_with(|| key.stream()).reset();
            *has_streamed = true;
        }
        self.write(&[tag.0]);
    }

    /// Made as a number, so that the stream can copy it from registers.
    #[inline(always)]
    fn tagged_word(&mut self, tag: Tag, word: u64) {
        self.write(&(u128::from(word) << 8 | u128::from(tag.0)).to_le_bytes()[..TAGGED_WORD]);
    }
}

impl Sink for Encoder<'_> {
    #[inline(always)]
    fn tag(&mut self, tag: Tag) {
        if !append(&mut self.held, &[tag.0], &[], 1) {
            self.apart(move |sink| sink.tag(tag));
        }
    }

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
