//! The row rule, a tile at a time. The words of a row's `cell_bytes` are its columns' hashes, so the
//! short and medium paths run down the columns, with no transposing.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::aligned::Aligned;
use super::cells::{Fill, TILE};
use crate::backend::Backend;
use crate::backend::lanes::{LaneJob, Lanes};
use crate::base::layout::{LONG_MIN, PAIR, WORD, pair_at, split};
use crate::column::lanes::batch::STEP;
use crate::column::lanes::close;
use crate::column::lanes::product::Sum;
use crate::hash::scalar::{self, keyed_pairs, medium_sums};
use crate::key::Key;
use crate::key::subkey::{PAIR_KEYS, Subkey};

/// Joins the hashes of two or more columns of `rows` rows.
pub(super) fn combine<'a>(key: &'a Key, mut columns: Vec<Fill<'a>>, rows: usize) -> Fill<'a> {
    // The gap keeps the columns' tiles out of each other's sets in the cache.
    let (width, stride) = (columns.len(), rows.min(TILE).next_multiple_of(STEP) + STEP);
    let mut tiles = Aligned::default();
    // The cells' hashes depend on the low subkey, so only the high one keeps a bound on them.
    let high = &key.subkeys[1];
    let mut long = (width * WORD >= LONG_MIN).then(|| LongRows::new(high, width));
    Box::new(move |first, out| {
        let tiles = tiles.words(width * stride);
        for (fill, tile) in columns.iter_mut().zip(tiles.chunks_mut(stride)) {
            fill(first, &mut tile[..out.len()]);
        }
        let tiles = Tiles { hashes: tiles, width, stride };
        match &mut long {
            Some(long) => long.hash(tiles, out),
            None => Backend::active().run_in_lanes(BriefRows { key: high, tiles, first: 0, out }),
        }
    })
}

/// A tile of hashes for each column.
#[derive(Clone, Copy)]
struct Tiles<'a> {
    hashes: &'a [u64],
    width: usize,
    stride: usize,
}

/// Rows whose `cell_bytes` are short or medium input, from row `first` of the tiles on.
struct BriefRows<'a> {
    key: &'a Subkey,
    tiles: Tiles<'a>,
    first: usize,
    out: &'a mut [u64],
}

impl LaneJob for BriefRows<'_> {
    type Output = ();

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { key, tiles, first, out } = self;
        let (vectors, rest) = out.split_at_mut(out.len() / STEP * STEP);
        BriefRows { key, tiles, first: first + vectors.len(), out: rest }.one_by_one();
        if vectors.is_empty() {
            return;
        }
        let (len, count) = (tiles.width * WORD, vectors.len() / N);
        let column =
            |column| &tiles.hashes[column * tiles.stride + first..].as_chunks::<N>().0[..count];
        let (lows, highs) = (column(tiles.width - 2), column(tiles.width - 1));
        if tiles.width == 2 {
            return lanes.with_features(
                #[inline(always)]
                move || {
                    let offset_key = lanes.splat(key.offset(len));
                    close::in_steps(
                        lanes,
                        key,
                        vectors,
                        #[inline(always)]
                        |vector, _| last_pair(lanes, [&lows[vector], &highs[vector]], offset_key),
                    );
                },
            );
        }
        let mut pairs = [(lows, highs, [0; 2]); PAIR_KEYS];
        let pairs = &mut pairs[..keyed_pairs(len)];
        for (index, pair) in pairs.iter_mut().enumerate() {
            *pair = (column(2 * index), column(2 * index + 1), pair_at(key.pairs(), PAIR * index));
        }
        lanes.with_features(
            #[inline(always)]
            move || {
                let offset_key = lanes.splat(key.offset(len));
                close::each(
                    lanes,
                    key,
                    vectors,
                    #[inline(always)]
                    |vector, _| {
                        let last = last_pair(lanes, [&lows[vector], &highs[vector]], offset_key);
                        let mut sum = Sum::new(lanes, last);
                        for (a, b, [key_a, key_b]) in &*pairs {
                            sum.add_product(
                                lanes.add64(lanes.load_words(&a[vector]), lanes.splat(*key_a)),
                                lanes.add64(lanes.load_words(&b[vector]), lanes.splat(*key_b)),
                            );
                        }
                        sum.finish()
                    },
                );
            },
        );
    }

    fn one_by_one(self) {
        let Self { key, tiles, first, out } = self;
        let len = tiles.width * WORD;
        let closing = key.closing(len);
        for (row, hash) in (first..).zip(out) {
            let cells = |column| {
                [column, column + 1].map(|column| tiles.hashes[column * tiles.stride + row])
            };
            let (last, pair_key) = (cells(tiles.width - 2), |i| pair_at(key.pairs(), PAIR * i));
            let [total] = medium_sums!(len, last, |i| cells(2 * i), 1, |half| pair_key(i));
            *hash = scalar::close(split(total), closing);
        }
    }
}

#[inline(always)]
fn last_pair<const N: usize, L: Lanes<N>>(
    lanes: L,
    [low, high]: [&[u64; N]; 2],
    offset_key: L::Vector,
) -> [L::Vector; 2] {
    [lanes.load_words(low), lanes.add64(lanes.load_words(high), offset_key)]
}

/// Rows of so many columns that each fills vectors by itself.
struct LongRows {
    /// Its low subkey is the caller's high one.
    key: Box<Key>,
    /// The `cell_bytes` of a few rows: enough that they are not read as soon as they are written.
    cell_bytes: Vec<[u8; WORD]>,
}

impl LongRows {
    fn new(high: &Subkey, width: usize) -> Self {
        let key = Key { subkeys: [high.clone(), high.clone()] };
        Self { key: key.into(), cell_bytes: vec![[0; WORD]; STEP * width] }
    }

    fn hash(&mut self, tiles: Tiles<'_>, out: &mut [u64]) {
        for (first, out) in (0..).step_by(STEP).zip(out.chunks_mut(STEP)) {
            for (column, tile) in tiles.hashes.chunks(tiles.stride).enumerate() {
                for (row, hash) in tile[first..][..out.len()].iter().enumerate() {
                    self.cell_bytes[row * tiles.width + column] = hash.to_le_bytes();
                }
            }
            for (hash, row) in out.iter_mut().zip(self.cell_bytes.chunks(tiles.width)) {
                *hash = self.key.hash64(row.as_flattened());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::stand_in::Way;
    use crate::base::splitmix::mix;

    #[test]
    fn every_width_of_lanes_joins_columns_as_hash128_does() {
        let (key, stride) = (Key::from_seed(2), 64);
        for (way, width) in Way::all().flat_map(|way| (2..32).map(move |width| (way, width))) {
            let hashes: Vec<u64> = (0..(width * stride) as u64).map(mix).collect();
            let hash = |row: usize| {
                let cells = hashes[row..].iter().step_by(stride);
                let bytes: Vec<u8> = cells.flat_map(|cell| cell.to_le_bytes()).collect();
                (key.hash128(&bytes) >> 64) as u64
            };
            for rows in [0, 7, 8, 16, 25, 55] {
                let (tiles, mut out) = (Tiles { hashes: &hashes, width, stride }, vec![0; rows]);
                way.run(BriefRows { key: &key.subkeys[1], tiles, first: 0, out: &mut out });
                assert!(out.into_iter().eq((0..rows).map(hash)), "{way:?}: {rows} by {width}");
            }
        }
    }
}
