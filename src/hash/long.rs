//! Blocks, chunks and the tail: the path of 256 bytes and more, for one-shot, stream and pieces.
//!
//! `N` is the number of subkeys: one for hash64, two for hash128.

use bytemuck::Zeroable;

use super::scalar;
use crate::backend::vector::{Job, Simd};
use crate::backend::{Backend, kernel};
use crate::base::field;
use crate::base::layout::{
    BLOCK, BLOCKS_PER_CHUNK, CACHE_LINE, LONG_MIN, Pair, ROW, ROWS_PER_BLOCK, Row, bytes_at, split,
};
use crate::key::Key;
use crate::key::subkey::Subkey;

/// The length from which prefetching repays. In the second-level cache it gains a twentieth, but
/// loses as much when another thread shares the core.
const PREFETCHED_MIN: usize = 8 << 20;
/// As much input as is likely to be there.
const FIRST_LEVEL_CACHE: usize = 32 << 10;

/// What one subkey has made of the blocks so far.
#[derive(Clone, Copy)]
pub(crate) struct Sums {
    /// Over the full chunks, fully reduced.
    pub(crate) polynomial: u128,
    /// Over the blocks of the unfinished chunk.
    pub(crate) chunk: u128,
}

impl Sums {
    pub(crate) const ZERO: Self = Self { polynomial: 0, chunk: 0 };

    /// Takes in a block of either size, at `place` in its chunk.
    #[inline(always)]
    pub(crate) const fn add_block(&mut self, key: &Subkey, place: usize, block_sums: Pair) {
        self.chunk = self.chunk.wrapping_add(scalar::nh64(block_sums, key.block(place)));
    }

    #[inline(always)]
    pub(crate) const fn end_chunk(&mut self, key: &Subkey) {
        self.polynomial = field::absorb(self.polynomial, self.chunk, key.point());
        self.chunk = 0;
    }

    /// The hash of `len` bytes, once all their rows are in. `last_row` is their last 128 bytes.
    #[inline(always)]
    pub(crate) const fn finish(self, key: &Subkey, last_row: &Row, len: u64) -> u64 {
        let tail_len = (len % ROW as u64) as usize;
        let total = (len as u128 * key.length() as u128)
            .wrapping_add(scalar::tail_sum(key, last_row, tail_len))
            .wrapping_add(self.polynomial)
            .wrapping_add(self.chunk);
        scalar::close(split(total), key.closing(tail_len))
    }
}

/// Takes in a full block at `place`, and moves on to the next place.
#[inline(always)]
fn add_full_block<const N: usize>(
    keys: &[Subkey; N],
    sums: &mut [Sums; N],
    place: &mut usize,
    block_sums: [Pair; N],
) {
    for i in 0..N {
        sums[i].add_block(&keys[i], *place, block_sums[i]);
    }
    *place = (*place + 1) % BLOCKS_PER_CHUNK;
    if *place == 0 {
        for i in 0..N {
            sums[i].end_chunk(&keys[i]);
        }
    }
}

/// Takes in the first eight of `rows`, or all if fewer, as a block that does not end a chunk.
#[inline(always)]
fn add_lone_block<S: Simd, const N: usize>(
    simd: S,
    keys: &[Subkey; N],
    sums: &mut [Sums; N],
    place: usize,
    rows: &[Row],
) {
    let block_sums =
        kernel::sums_in_vectors(simd, kernel::block_lanes::<S, N, false>(simd, keys, rows));
    for i in 0..N {
        sums[i].add_block(&keys[i], place, block_sums[i]);
    }
}

/// Takes in the whole rows of `input`, which starts at block `place` of a chunk. Rows that do not
/// fill a block make a partial block, so they must be the input's last.
#[inline(always)]
fn absorb<S: Simd, const N: usize, const PREFETCH: bool>(
    simd: S,
    keys: &[Subkey; N],
    sums: &mut [Sums; N],
    place: usize,
    input: &[u8],
) {
    let (blocks, rows) = input.as_chunks::<ROW>().0.as_chunks::<ROWS_PER_BLOCK>();
    let has_slow_loads =
        input.len() > FIRST_LEVEL_CACHE || !input.as_ptr().addr().is_multiple_of(CACHE_LINE);
    // A second subkey takes up the spare units.
    let place = if N == 1 && simd.has_spare_vector_units() && has_slow_loads {
        add_blocks::<S, N, PREFETCH, true>(simd, keys, sums, place, blocks)
    } else {
        add_blocks::<S, N, PREFETCH, false>(simd, keys, sums, place, blocks)
    };
    if !rows.is_empty() {
        add_lone_block(simd, keys, sums, place, rows);
    }
}

/// Takes in full blocks from `place` on, and returns the next place.
#[inline(always)]
fn add_blocks<S: Simd, const N: usize, const PREFETCH: bool, const IN_VECTORS: bool>(
    simd: S,
    keys: &[Subkey; N],
    sums: &mut [Sums; N],
    mut place: usize,
    blocks: &[[Row; ROWS_PER_BLOCK]],
) -> usize {
    // Each block's lanes wait one turn, so that nothing stalls on their latency.
    let mut waiting = [[S::Vector::zeroed(); 2]; N];
    for (index, block) in blocks.iter().enumerate() {
        let lanes = kernel::block_lanes::<S, N, PREFETCH>(simd, keys, block);
        if index > 0 {
            let block_sums = if IN_VECTORS {
                kernel::sums_in_vectors(simd, waiting)
            } else {
                kernel::sums_in_scalars::<S, N>(&waiting)
            };
            add_full_block(keys, sums, &mut place, block_sums);
        }
        if index + 1 == blocks.len() {
            add_full_block(keys, sums, &mut place, kernel::sums_in_vectors(simd, lanes));
            break;
        }
        waiting = lanes;
    }
    place
}

/// The hashes of a whole input of 256 bytes or more.
#[inline(always)]
pub(crate) fn hash<const N: usize>(backend: Backend, keys: &[Subkey; N], input: &[u8]) -> [u64; N] {
    if input.len() < 2 * BLOCK + ROW {
        backend.run(Whole::<N, true>(keys), input)
    } else if input.len() < PREFETCHED_MIN {
        backend.run(Whole::<N, false>(keys), input)
    } else {
        hash_prefetched(backend, keys, input)
    }
}

#[inline(never)]
fn hash_prefetched<const N: usize>(backend: Backend, keys: &[Subkey; N], input: &[u8]) -> [u64; N] {
    let mut sums = [Sums::ZERO; N];
    if backend.run(Part::<N, true> { keys, sums: &mut sums, position: 0, held: &[] }, input) {
        finish(keys, sums, input)
    } else {
        backend.run(Whole::<N, false>(keys), input)
    }
}

/// The hashes of `input`, whose rows are all in `sums`.
#[inline(always)]
fn finish<const N: usize>(keys: &[Subkey; N], sums: [Sums; N], input: &[u8]) -> [u64; N] {
    let last_row = bytes_at(input, input.len() - ROW);
    let mut hashes = [0; N];
    for i in 0..N {
        hashes[i] = sums[i].finish(&keys[i], last_row, input.len() as u64);
    }
    hashes
}

/// An input of up to two blocks gets code of its own, which saves no registers and enters no loop.
struct Whole<'a, const N: usize, const BRIEF: bool>(&'a [Subkey; N]);

impl<const N: usize, const BRIEF: bool> Job<&[u8]> for Whole<'_, N, BRIEF> {
    type Output = [u64; N];

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> [u64; N] {
        assert!(input.len() >= LONG_MIN);
        let mut sums = [Sums::ZERO; N];
        if BRIEF {
            let (rows, _) = input.as_chunks();
            add_lone_block(simd, self.0, &mut sums, 0, rows);
            if rows.len() > ROWS_PER_BLOCK {
                add_lone_block(simd, self.0, &mut sums, 1, &rows[ROWS_PER_BLOCK..]);
            }
        } else {
            absorb::<S, N, false>(simd, self.0, &mut sums, 0, input);
        }
        finish(self.0, sums, input)
    }
}

/// Takes in the rows of a part of the input that starts at byte `position`, a block boundary,
/// under one subkey for each of `sums`. Not generic, so the kernels are compiled in this crate only.
///
/// The part is `held`, then `input`. If `held` has rows, together they fill at least a block.
pub(crate) fn absorb_part(
    backend: Backend,
    key: &Key,
    sums: &mut [Sums],
    position: u64,
    held: &[Row],
    input: &[u8],
) {
    if let Some(sums) = sums.first_chunk_mut::<2>() {
        absorb_part_under(backend, key.subkeys(), sums, position, held, input);
    } else if let Some(sums) = sums.first_chunk_mut::<1>() {
        absorb_part_under(backend, key.subkeys(), sums, position, held, input);
    }
}

#[inline(always)]
fn absorb_part_under<const N: usize>(
    backend: Backend,
    keys: &[Subkey; N],
    sums: &mut [Sums; N],
    position: u64,
    held: &[Row],
    input: &[u8],
) {
    if input.len() < PREFETCHED_MIN
        || !backend.run(Part::<N, true> { keys, sums, position, held }, input)
    {
        backend.run(Part::<N, false> { keys, sums, position, held }, input);
    }
}

/// The rows of a block that lies in two parts.
#[inline(always)]
fn block_of<'a>(front: &'a [Row], back: &'a [Row]) -> [&'a Row; ROWS_PER_BLOCK] {
    assert!(front.len() + back.len() == ROWS_PER_BLOCK);
    let back_from_block_start = back.as_ptr().wrapping_sub(front.len());
    core::array::from_fn(|place| {
        let rows = if place < front.len() { front.as_ptr() } else { back_from_block_start };
        // SAFETY: this is `front[place]`, or `back[place - front.len()]`, which the assertion covers.
        unsafe { &*rows.wrapping_add(place) }
    })
}

/// Returns whether it did the work. With `PREFETCH`, a back end that would not gain does nothing.
struct Part<'a, const N: usize, const PREFETCH: bool> {
    keys: &'a [Subkey; N],
    sums: &'a mut [Sums; N],
    position: u64,
    held: &'a [Row],
}

impl<const N: usize, const PREFETCH: bool> Job<&[u8]> for Part<'_, N, PREFETCH> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, mut input: &[u8]) -> bool {
        if const { PREFETCH && !S::GAINS_FROM_PREFETCH } {
            return false;
        }
        let mut place = (self.position / BLOCK as u64 % BLOCKS_PER_CHUNK as u64) as usize;
        let mut sums = *self.sums;
        if !self.held.is_empty() {
            // Reading the block where its rows lie spares a copy.
            let (head, rest) = input.split_at(BLOCK - self.held.len() * ROW);
            let rows = block_of(self.held, head.as_chunks().0);
            let lanes = kernel::block_lanes::<S, N, false>(simd, self.keys, &rows);
            add_full_block(self.keys, &mut sums, &mut place, kernel::sums_in_vectors(simd, lanes));
            input = rest;
        }
        absorb::<S, N, PREFETCH>(simd, self.keys, &mut sums, place, input);
        *self.sums = sums;
        true
    }
}
