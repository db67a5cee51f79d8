//! Booleans that are stored as bytes. Only fingerprints read them so.

use crate::arrow::cells::{Cell, Layout};
use crate::cell::leaf::Leaf;

pub(in crate::arrow) struct Bool8<'a>(pub(in crate::arrow) &'a [i8]);

impl Layout for Bool8<'_> {
    fn cell(&self, row: usize) -> Cell<'_> {
        Cell::Leaf(Leaf::boolean(self.0[row] != 0))
    }
}
