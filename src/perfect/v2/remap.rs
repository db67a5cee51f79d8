//! What makes a function minimal: for each slot of the later levels, a free slot of the first.
//!
//! The entries never fall, so they are saved in Elias and Fano's form: the low bits of each as they
//! are, and the rest as a set bit that is so many places further on than the entry's number.

use core::hint::select_unpredictable;

use crate::base::layout::{half_word_at, pair_at};
use crate::perfect::packed;

/// The high part of one entry in this many is also saved whole, for a search to start from.
const GROUP: u64 = 32;
const SAMPLE_BITS: u8 = 32;
/// With the checksum, these let a search read 16 bytes from any mark.
const PADDING_BITS: u64 = 64;

#[derive(Clone, Copy)]
pub(super) struct Remap {
    low_bits: u8,
    samples_at: usize,
    lows_at: usize,
    marks_at: usize,
    pub(super) end: usize,
}

impl Remap {
    /// The remap at byte `at`, whose entries are below `keys`. `None` if it is too large to address.
    pub(super) fn new(at: usize, entries: u64, keys: u64) -> Option<Self> {
        let low_bits = (keys / entries.max(1)).max(1).ilog2() as u8;
        let after =
            |at: usize, count, bits| at.checked_add(packed::size(count, bits).try_into().ok()?);
        let lows_at = after(at, entries.div_ceil(GROUP), SAMPLE_BITS)?;
        let marks_at = after(lows_at, entries, low_bits)?;
        let end = after(marks_at, entries + (keys >> low_bits) + PADDING_BITS, 1)?;
        Some(Self { low_bits, samples_at: at, lows_at, marks_at, end })
    }

    /// Forged bytes can give any number.
    #[inline(always)]
    pub(super) fn get(&self, bytes: &[u8], entry: u64) -> u64 {
        let low = packed::get(bytes, self.lows_at, self.low_bits, entry);
        let sample = half_word_at(bytes, self.samples_at + 4 * (entry / GROUP) as usize);
        let from = sample + entry / GROUP * GROUP;
        let mark = nth_set_bit(&bytes[self.marks_at..], from, (entry % GROUP) as u32);
        mark.unwrap_or(0).wrapping_sub(entry) << self.low_bits | u64::from(low)
    }
}

#[cfg(feature = "alloc")]
pub(super) fn append(out: &mut alloc::vec::Vec<u8>, entries: &[u32], keys: u64) {
    let remap = Remap::new(out.len(), entries.len() as u64, keys).expect("less than its entries");
    let Remap { low_bits, marks_at, end, .. } = remap;
    let samples = entries.iter().step_by(GROUP as usize).map(|entry| entry >> low_bits);
    packed::append(out, SAMPLE_BITS, samples);
    packed::append(out, low_bits, entries.iter().map(|entry| entry & ((1 << low_bits) - 1)));
    out.resize(end, 0);
    for (number, entry) in (0u64..).zip(entries) {
        let mark = number + u64::from(entry >> low_bits);
        out[marks_at + (mark / 8) as usize] |= 1 << (mark % 8);
    }
}

/// The place of the set bit that has `skip` others between bit `from` and itself.
#[inline(always)]
fn nth_set_bit(bits: &[u8], from: u64, mut skip: u32) -> Option<u64> {
    let (mut at, mut mask) = (usize::try_from(from / 8).ok()?, u64::MAX << (from % 8));
    // Two words at a time, so that the loop seldom turns and its end is predicted.
    loop {
        let [first, second] = pair_at(bits.get(at..)?.first_chunk::<16>()?, 0);
        let [first, second] = [first & mask, second].map(Counted::new);
        if skip < first.total() + second.total() {
            let in_first = skip < first.total();
            let word = select_unpredictable(in_first, first, second);
            let (start, passed) = select_unpredictable(in_first, (0, 0), (64, first.total()));
            return Some(8 * at as u64 + u64::from(start + word.nth(skip - passed)));
        }
        (at, mask, skip) = (at + 16, u64::MAX, skip - first.total() - second.total());
    }
}

const EACH_BYTE: u64 = u64::MAX / 0xff;

/// A word whose set bits are counted by bytes. Not every CPU has instructions for this.
#[derive(Clone, Copy)]
struct Counted {
    word: u64,
    /// Each byte has the count for itself and those below it.
    running: u64,
}

impl Counted {
    #[inline(always)]
    fn new(word: u64) -> Self {
        let twos = word - (word >> 1 & (0x55 * EACH_BYTE));
        let fours = (twos & (0x33 * EACH_BYTE)) + (twos >> 2 & (0x33 * EACH_BYTE));
        let eights = (fours + (fours >> 4)) & (0x0f * EACH_BYTE);
        Self { word, running: eights.wrapping_mul(EACH_BYTE) }
    }

    #[inline(always)]
    fn total(self) -> u32 {
        (self.running >> 56) as u32
    }

    /// The place of the set bit that has `skip` below it. There must be one.
    #[inline(always)]
    fn nth(self, skip: u32) -> u32 {
        // A byte's top bit survives the subtraction if its running count exceeds `skip`.
        let tops = 0x80 * EACH_BYTE;
        let beyond = ((self.running | tops) - u64::from(skip + 1) * EACH_BYTE) & tops;
        let start = beyond.trailing_zeros() & 56;
        let passed = u32::from((self.running << 8 >> start) as u8);
        let places = PLACES[usize::from((self.word >> start) as u8)];
        start + (places >> (4 * (skip - passed)) & 7)
    }
}

/// For each byte, the places of its set bits, a nibble for each.
static PLACES: [u32; 256] = {
    let (mut places, mut byte) = ([0; 256], 1usize);
    while byte < places.len() {
        places[byte] = places[byte & (byte - 1)] << 4 | byte.trailing_zeros();
        byte += 1;
    }
    places
};
