//! Hashes a tile of views: from memory while they repeat, then in lanes, and then the rows that are left.

use super::buffers::Buffers;
use super::lanes::InLanes;
use super::repeats::{self, Repeats};
use super::view::{len_of, string_of};
use crate::arrow::aligned::Aligned;
use crate::arrow::marks::{self, Strays};
use crate::arrow::memo::Memo;
use crate::backend::Backend;
use crate::column::one_by_one::hash_one;
use crate::column::order::BATCH;
use crate::column::route::Route;
use crate::key::Key;

/// Views may share a string. From this length on, to remember its hash adds little if they do not.
const WORTH_RECALLING: usize = 16 << 10;

pub(super) struct TileHasher<'a> {
    key: &'a Key,
    buffers: Buffers<'a>,
    repeats: Option<Repeats>,
    memo: Memo,
    scratch: Aligned,
}

impl<'a> TileHasher<'a> {
    /// It will be given about so many rows.
    pub(super) fn new(key: &'a Key, buffers: Buffers<'a>, rows: usize) -> Self {
        let repeats = (rows >= repeats::FEWEST_ROWS).then(Repeats::default);
        Self { key, buffers, repeats, memo: Memo::default(), scratch: Aligned::default() }
    }

    /// `views` starts with those of the tile, and none of those is a null's.
    pub(super) fn hash(&mut self, views: &[u128], out: &mut [u64]) {
        for (first, out) in (0..).step_by(BATCH).zip(out.chunks_mut(BATCH)) {
            self.hash_batch(&views[first..], out);
        }
    }

    fn hash_batch(&mut self, views: &[u128], out: &mut [u64]) {
        let Self { key, ref buffers, ref mut repeats, ref mut memo, ref mut scratch } = *self;
        let (backend, strays) = (Backend::active(), &mut Strays::default());
        let mut hash_alone = |view| match string_of(view, buffers) {
            huge if huge.len() >= WORTH_RECALLING => memo.hash_string(key, huge),
            string => hash_one(backend, key, string),
        };
        let done = repeats
            .as_mut()
            .map_or(0, |repeats| repeats.hash(&views[..out.len()], out, &mut hash_alone));
        if done == out.len() {
            return;
        }

        let (views, out) = (&views[done..], &mut out[done..]);
        let job = InLanes { key: &key.subkeys[0], views, buffers, scratch, strays, out };
        let done = backend.run_in_lanes(job);
        marks::each(strays, |row| out[row] = hash_alone(&views[row]));

        let (views, out) = (&views[done..out.len()], &mut out[done..]);
        if views.len() < BATCH / 2 || views.iter().any(|view| len_of(view) >= WORTH_RECALLING) {
            out.iter_mut().zip(views).for_each(|(hash, view)| *hash = hash_alone(view));
        } else {
            let mut strings = [[].as_slice(); BATCH];
            strings
                .iter_mut()
                .zip(views)
                .for_each(|(place, view)| *place = string_of(view, buffers));
            Route { backend, key, rows: &strings[..out.len()], out }.run();
        }
    }
}
