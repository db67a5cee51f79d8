//! The block kernel, written once for every instruction set.

use core::borrow::Borrow;

use bytemuck::Zeroable;

use super::opaque;
use super::vector::Simd;
use crate::base::layout::{BLOCK, CACHE_LINE, Pair, ROW, ROWS_PER_BLOCK, Row, WORD};
use crate::base::prefetch::prefetch;
use crate::key::subkey::Subkey;

/// A row in registers. Wide vectors use only the first few places, and the rest compile away.
type Vectors<S> = [<S as Simd>::Vector; ROW / WORD];

/// A block's running sums under each of `N` subkeys, and its parity row.
struct Block<S: Simd, const N: usize> {
    s1: [S::Vector; N],
    s2: [S::Vector; N],
    parity: Vectors<S>,
}

impl<S: Simd, const N: usize> Block<S, N> {
    const WIDTH: usize = size_of::<S::Vector>();
    const VECTORS: usize = ROW / Self::WIDTH;

    #[inline(always)]
    fn nh32(simd: S, row: &Vectors<S>, key: &Row) -> S::Vector {
        let mut sum = S::Vector::zeroed();
        for front in 0..Self::VECTORS / 2 {
            let back = front + Self::VECTORS / 2;
            let a = simd.add32(row[front], simd.load(&key[front * Self::WIDTH..]));
            let b = simd.add32(row[back], simd.load(&key[back * Self::WIDTH..]));
            sum = simd.add_products(sum, a, b);
            if N > 1 && Self::VECTORS > 2 {
                // Or the two subkeys' terms are interleaved, and the parity row spills.
                sum = simd.pin(sum);
            }
        }
        sum
    }

    #[inline(always)]
    fn add_row(&mut self, simd: S, keys: [&Subkey; N], place: usize, row: &Row) {
        let mut vectors: Vectors<S> = Zeroable::zeroed();
        for i in 0..Self::VECTORS {
            vectors[i] = simd.pin(simd.load(&row[i * Self::WIDTH..]));
            self.parity[i] = simd.xor(self.parity[i], vectors[i]);
            if !S::HAS_XOR3 || place.is_multiple_of(2) {
                self.parity[i] = simd.pin(self.parity[i]);
            }
        }
        for (i, key) in keys.iter().enumerate() {
            let nh = Self::nh32(simd, &vectors, key.row(place));
            self.s1[i] = simd.pin(simd.add64(self.s1[i], nh));
            self.s2[i] = simd.pin(simd.add64(self.s2[i], self.s1[i]));
        }
    }
}

/// A block's sums S1 and S2, each still spread over the lanes of a vector.
pub(crate) type Lanes<S> = [<S as Simd>::Vector; 2];

/// The sums of a block of one to eight rows, under each subkey. With `PREFETCH`, each row fetches one
/// that is two blocks on: to fetch a whole block at once gains nothing.
#[inline(always)]
pub(crate) fn block_lanes<S: Simd, const N: usize, const PREFETCH: bool>(
    simd: S,
    keys: &[Subkey; N],
    rows: &[impl Borrow<Row>],
) -> [Lanes<S>; N] {
    // Keys that do not fit in registers must be read afresh in each block. The optimiser would lift
    // their loads out of the loop over blocks, and copy them to the stack.
    let mut fresh = opaque::reference(keys).each_ref();
    if S::HOLDS_ROW_KEYS {
        fresh[0] = &keys[0];
    }
    let keys = fresh;

    let zeros = [S::Vector::zeroed(); N];
    let mut block = Block::<S, N> { s1: zeros, s2: zeros, parity: Zeroable::zeroed() };

    // Unrolled by hand: the optimiser leaves a loop this large rolled.
    macro_rules! add_rows {
        ($($place:literal)*) => {
            'rows: {
                $(
                    let Some(row) = rows.get($place) else { break 'rows };
                    if PREFETCH {
                        prefetch(row.borrow(), 2 * BLOCK);
                        prefetch(row.borrow(), 2 * BLOCK + CACHE_LINE);
                    }
                    block.add_row(simd, keys, $place, row.borrow());
                )*
            }
        };
    }
    add_rows!(0 1 2 3 4 5 6 7);

    let mut lanes = [[S::Vector::zeroed(); 2]; N];
    for (i, key) in keys.iter().enumerate() {
        let parity = Block::<S, N>::nh32(simd, &block.parity, key.row(ROWS_PER_BLOCK));
        lanes[i] = [block.s1[i], simd.add64(block.s2[i], parity)];
    }
    lanes
}

/// Adds up the lanes with the least latency.
#[inline(always)]
pub(crate) fn sums_in_vectors<S: Simd, const N: usize>(simd: S, lanes: [Lanes<S>; N]) -> [Pair; N] {
    let mut sums = [[0; 2]; N];
    for i in 0..N {
        sums[i] = simd.lane_sums(lanes[i][0], lanes[i][1]);
    }
    sums
}

/// Adds up the lanes on the scalar units, through memory. In a run of blocks those units are idle,
/// whereas `sums_in_vectors` costs an eighth of the speed. But where the kernel waits for its own
/// loads, these hold it up by as much as a quarter.
#[inline(always)]
pub(crate) fn sums_in_scalars<S: Simd, const N: usize>(lanes: &[Lanes<S>; N]) -> [Pair; N] {
    let mut sums = [[0u64; 2]; N];
    for (sum, vector) in
        sums.as_flattened_mut().iter_mut().zip(opaque::reference(lanes).as_flattened())
    {
        for lane in bytemuck::cast_slice::<_, u64>(core::slice::from_ref(vector)) {
            *sum = sum.wrapping_add(opaque::read(lane));
        }
    }
    sums
}
