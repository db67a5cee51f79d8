//! A range of an input, hashed as far as it can be: the inside of a stream and of a piece.

use crate::backend::Backend;
use crate::base::field;
use crate::base::layout::{BLOCK, CHUNK, LONG_MIN, PAIR, ROW, bytes_at};
use crate::hash::long::{self, Sums};
use crate::hash::scalar;
use crate::key::Key;

/// `BITS` is 64 or 128.
#[derive(Clone)]
pub(crate) struct State<'k, const BITS: usize> {
    pub(crate) key: &'k Key,
    pub(crate) backend: Backend,
    /// A multiple of `CHUNK`.
    pub(crate) start: u64,
    pub(crate) end: u64,
    /// The first `SUBKEYS` are in use.
    pub(crate) sums: [Sums; 2],
    /// The unfinished block, from `ROW` on. Before it stands the last pair of the block before,
    /// which the tail may overlap.
    window: [u8; ROW + BLOCK],
}

impl<'k, const BITS: usize> State<'k, BITS> {
    pub(crate) const SUBKEYS: usize = BITS / 64;

    #[inline]
    pub(crate) fn new(key: &'k Key, start: u64) -> Self {
        let (backend, sums) = (Backend::active(), [Sums::ZERO; 2]);
        Self { key, backend, start, end: start, sums, window: [0; ROW + BLOCK] }
    }

    #[inline]
    fn buffered(&self) -> usize {
        (self.end % BLOCK as u64) as usize
    }

    /// The input that is still held as bytes: one pair, then the unfinished block.
    #[cfg(feature = "alloc")]
    pub(crate) fn held(&self) -> &[u8] {
        &self.window[ROW - PAIR..ROW + self.buffered()]
    }

    pub(crate) fn held_mut(&mut self) -> &mut [u8] {
        let buffered = self.buffered();
        &mut self.window[ROW - PAIR..ROW + buffered]
    }

    #[inline]
    pub(crate) fn update(&mut self, input: &[u8]) {
        let buffered = self.buffered();
        if input.len() < BLOCK - buffered {
            self.window[ROW + buffered..][..input.len()].copy_from_slice(input);
            self.end += input.len() as u64;
        } else {
            self.update_past_block(input);
        }
    }

    fn update_past_block(&mut self, mut input: &[u8]) {
        let buffered = self.buffered();
        let mut position = self.end - buffered as u64;
        self.end += input.len() as u64;

        if buffered > 0 {
            let (head, rest) = input.split_at(BLOCK - buffered);
            self.window[ROW + buffered..].copy_from_slice(head);
            self.sums = self.sums_after(position, &self.window[ROW..]);
            self.window.copy_within(ROW + BLOCK - PAIR.., ROW - PAIR);
            position += BLOCK as u64;
            input = rest;
        }
        let (blocks, rest) = input.split_at(input.len() - input.len() % BLOCK);
        if let Some(last_pair) = blocks.last_chunk::<PAIR>() {
            self.sums = self.sums_after(position, blocks);
            self.window[ROW - PAIR..ROW].copy_from_slice(last_pair);
        }
        self.window[ROW..][..rest.len()].copy_from_slice(rest);
    }

    /// The sums once the rows of `input`, which starts at byte `position`, are in.
    fn sums_after(&self, position: u64, input: &[u8]) -> [Sums; 2] {
        let mut sums = self.sums;
        long::absorb_part(self.backend, self.key, &mut sums[..Self::SUBKEYS], position, input);
        sums
    }

    /// Joins on the range that starts where this one ends, under the same key.
    pub(crate) fn append(&mut self, next: &State<'_, BITS>) {
        let mut joined = Self { end: next.end, sums: next.sums, window: next.window, ..*self };
        let chunks = (next.end - next.start) / CHUNK as u64;
        for i in 0..Self::SUBKEYS {
            let shift = field::power(self.key.subkeys[i].point(), chunks);
            let earlier = field::multiply(self.sums[i].polynomial, shift);
            joined.sums[i].polynomial = field::add(earlier, next.sums[i].polynomial);
        }
        if next.end - next.start < BLOCK as u64 {
            joined.window[..ROW].copy_from_slice(&self.window[..ROW]);
        }
        *self = joined;
    }

    /// The first `SUBKEYS` halves of the hash, for a range that starts at zero.
    pub(crate) fn finish(&self) -> [u64; 2] {
        let buffered = self.buffered();
        let unfinished = &self.window[ROW..ROW + buffered];
        let mut halves = [0; 2];
        if self.end < LONG_MIN as u64 {
            for (half, key) in halves.iter_mut().zip(&self.key.subkeys).take(Self::SUBKEYS) {
                *half = scalar::hash(key, unfinished);
            }
        } else {
            let sums = self.sums_after(self.end - buffered as u64, unfinished);
            let last_row = bytes_at(&self.window, buffered);
            for i in 0..Self::SUBKEYS {
                halves[i] = sums[i].finish(&self.key.subkeys[i], last_row, self.end);
            }
        }
        halves
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::layout::join;
    use crate::reference;

    /// The public API streams on the active back end only, so the others are tried here.
    #[test]
    fn a_state_moves_between_any_two_back_ends() {
        let key = Key::from_seed(3);
        let input: [u8; 2 * CHUNK + 777] =
            core::array::from_fn(|i| crate::base::splitmix::mix(i as u64) as u8);
        let expected = reference::hash128(&key, &input);
        for first in Backend::available() {
            for second in Backend::available() {
                let (mut narrow, mut wide) =
                    (State::<64>::new(&key, 0), State::<128>::new(&key, 0));
                let (head, rest) = input.split_at(CHUNK + BLOCK + 5);
                for (backend, part) in [(first, head), (second, rest)] {
                    (narrow.backend, wide.backend) = (backend, backend);
                    narrow.update(part);
                    wide.update(part);
                }
                assert_eq!(narrow.finish()[0], expected as u64, "{first} then {second}");
                assert_eq!(join(wide.finish()), expected, "{first} then {second}");
            }
        }
    }
}
