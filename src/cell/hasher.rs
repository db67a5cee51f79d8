//! Hashes a value that arrives part by part, as from a walk over a tree.

use alloc::vec::Vec;

use super::leaf::{Leaf, Tag, wide_from_hash64};
use crate::key::Key;
use crate::parts::stream::Stream;

/// Takes one value after another. Only maps allocate.
pub(crate) struct CellHasher<'k> {
    key: &'k Key,
    /// The hash of the last value, unless it is still to be taken from the stream.
    known: Option<u64>,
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
        Self { key, known: None, open: 0, stream: None, open_maps: 0, held, entry_starts }
    }

    /// The hash of the last value, if all that was opened has been closed.
    #[inline]
    pub(crate) fn hash(&self) -> Option<u64> {
        let of_stream = || Some(wide_from_hash64(self.key, self.stream.as_ref()?.finish64()));
        self.known.or_else(of_stream).filter(|_| self.open == 0)
    }

    /// Takes a whole value by its hash.
    #[inline]
    pub(crate) fn known(&mut self, hash: u64) {
        self.known = Some(hash);
    }

    #[inline(always)]
    pub(crate) fn leaf(&mut self, leaf: Leaf<'_>) {
        match leaf {
            _ if self.open == 0 => self.known(leaf.hash(self.key)),
            // The common kinds get calls of their own, whose arguments travel in registers.
            Leaf::Word(class, word) => self.write_word(class, word),
            Leaf::String(bytes) => self.write_string(bytes),
            _ => self.write_other(leaf),
        }
    }

    #[inline(never)]
    fn write_word(&mut self, class: Tag, word: u64) {
        self.write_leaf(Leaf::Word(class, word));
    }

    #[inline(never)]
    fn write_string(&mut self, bytes: &[u8]) {
        self.write_leaf(Leaf::String(bytes));
    }

    #[inline(never)]
    fn write_other(&mut self, leaf: Leaf<'_>) {
        self.write_leaf(leaf);
    }

    #[inline(always)]
    fn write_leaf(&mut self, leaf: Leaf<'_>) {
        leaf.encode(
            #[inline(always)]
            |bytes| self.write(bytes),
        );
    }

    /// Starts a list or a struct.
    pub(crate) fn open(&mut self, tag: Tag) {
        if self.open == 0 {
            self.known = None;
            self.stream.get_or_insert_with(|| self.key.stream()).reset();
        }
        self.open += 1;
        self.write(&[tag.0]);
    }

    pub(crate) fn close(&mut self) {
        self.write(&[Tag::END.0]);
        self.open -= 1;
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

    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        match &mut self.stream {
            Some(stream) if self.open_maps == 0 => stream.update(bytes),
            _ => self.held.extend_from_slice(bytes),
        }
    }
}
