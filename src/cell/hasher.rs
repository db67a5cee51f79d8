//! Hashes a cell that arrives part by part.

use super::encoder::{Encoder, Model, Sorted};
use super::leaf::{Leaf, Tag};
use crate::key::Key;

pub(crate) struct CellHasher<'k> {
    /// The hash of the last value, unless it is still to be taken from the encoder.
    known: Option<u64>,
    encoder: Encoder<'k>,
}

impl<'k> CellHasher<'k> {
    pub(crate) fn new(key: &'k Key) -> Self {
        Self { known: None, encoder: Encoder::new(key, Model::Cell, 1024) }
    }

    pub(crate) fn hash(&mut self) -> Option<u64> {
        self.encoder.is_whole().then(|| self.known.unwrap_or_else(|| self.encoder.cell_hash()))
    }

    pub(crate) fn known(&mut self, hash: u64) {
        self.known = Some(hash);
    }

    #[inline(always)]
    pub(crate) fn leaf(&mut self, leaf: Leaf<'_>) {
        if self.encoder.is_at_top() {
            self.known(leaf.hash(self.encoder.key()));
        } else {
            self.encoder.leaf(leaf);
        }
    }

    fn restart_at_top(&mut self) {
        if self.encoder.is_at_top() {
            self.known = None;
            self.encoder.restart();
        }
    }

    pub(crate) fn open(&mut self, tag: Tag) {
        self.restart_at_top();
        self.encoder.open(tag);
    }

    pub(crate) fn close(&mut self) {
        self.encoder.close();
    }

    pub(crate) fn open_map(&mut self) -> Sorted {
        self.restart_at_top();
        self.encoder.open_sorted(Tag::MAP)
    }

    pub(crate) fn start_entry(&mut self) {
        self.encoder.start_entry();
    }

    pub(crate) fn close_map(&mut self, map: Sorted) {
        self.encoder.close_sorted(map);
    }
}
