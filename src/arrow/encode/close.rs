//! The close of a string, which a wide cell keys again before it is finalised.

use bytemuck::{Pod, Zeroable};

use crate::backend::Backend;
use crate::base::layout::{LONG_MIN, SHORT_MAX};
use crate::base::short::short_total;
use crate::cell::leaf::undo_finalise;
use crate::column::output::Output;
use crate::hash::scalar::{close_alone, medium_total};
use crate::key::Key;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Close(pub(super) u64);

// SAFETY: it is a `u64`.
unsafe impl Zeroable for Close {}
// SAFETY: the same.
unsafe impl Pod for Close {}

impl Output for Close {
    #[inline(always)]
    fn of(backend: Backend, key: &Key, row: &[u8]) -> Self {
        let subkey = &key.subkeys[0];
        let total = if row.len() <= SHORT_MAX {
            short_total(row)
        } else if row.len() < LONG_MIN {
            medium_total(subkey.pairs(), row)
        } else {
            return Self(undo_finalise(backend.hash64(key, row)));
        };
        Self(close_alone(total, subkey.closing(row.len())))
    }
}
