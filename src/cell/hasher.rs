//! Hashes a value that arrives part by part, as from a walk over a tree.

use alloc::vec::Vec;

use super::leaf::{Leaf, NULL_HASH, Tag, wide_from_hash64};
use crate::key::Key;
use crate::parts::stream::Stream;

/// Takes one value after another. Only maps allocate.
pub(crate) struct CellHasher<'k> {
    key: &'k Key,
    /// That of the last whole value.
    hash: u64,
    /// How many lists, structs and maps are open.
    open: usize,
    /// Takes the encoding. A value that is a leaf needs none.
    stream: Option<Stream<'k>>,
    open_maps: usize,
    /// The entries of the open maps, which wait to be sorted.
    held: Vec<u8>,
    entry_starts: Vec<usize>,
}

/// An open map: how many entries of the maps around it come before its own.
pub(crate) struct OpenMap(usize);

impl<'k> CellHasher<'k> {
    #[inline]
    pub(crate) fn new(key: &'k Key) -> Self {
        let (held, entry_starts) = (Vec::new(), Vec::new());
        Self { key, hash: NULL_HASH, open: 0, stream: None, open_maps: 0, held, entry_starts }
    }

    /// The hash of the last value, if all that was opened has been closed.
    #[inline]
    pub(crate) fn hash(&self) -> Option<u64> {
        (self.open == 0).then_some(self.hash)
    }

    #[inline]
    pub(crate) fn leaf(&mut self, leaf: Leaf<'_>) {
        if self.open == 0 {
            self.hash = leaf.hash(self.key);
        } else {
            leaf.encode(|bytes| self.write(bytes));
        }
    }

    /// Starts a list or a struct.
    pub(crate) fn open(&mut self, tag: Tag) {
        if self.open == 0 {
            self.stream = Some(self.key.stream());
        }
        self.open += 1;
        self.write(&[tag.0]);
    }

    pub(crate) fn close(&mut self) {
        self.write(&[Tag::END.0]);
        self.open -= 1;
        if let (0, Some(stream)) = (self.open, &self.stream) {
            self.hash = wide_from_hash64(self.key, stream.finish64());
        }
    }

    pub(crate) fn open_map(&mut self) -> OpenMap {
        self.open(Tag::MAP);
        self.open_maps += 1;
        OpenMap(self.entry_starts.len())
    }

    /// A key and a value follow.
    pub(crate) fn start_entry(&mut self) {
        self.entry_starts.push(self.held.len());
    }

    pub(crate) fn close_map(&mut self, OpenMap(earlier): OpenMap) {
        let first = self.entry_starts.get(earlier).copied().unwrap_or(self.held.len());
        let bytes = self.held.split_off(first);
        let mut rest = bytes.as_slice();
        let mut entries: Vec<&[u8]> = Vec::with_capacity(self.entry_starts.len() - earlier);
        for start in self.entry_starts.drain(earlier..).rev() {
            entries.extend(rest.split_off(start - first..));
        }
        entries.sort_unstable();
        self.open_maps -= 1;
        for entry in entries {
            self.write(entry);
        }
        self.close();
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        match &mut self.stream {
            Some(stream) if self.open_maps == 0 => stream.update(bytes),
            _ => self.held.extend_from_slice(bytes),
        }
    }
}
