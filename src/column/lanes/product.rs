//! 128-bit products in lanes, by long multiplication of 32-bit halves.

use crate::backend::lanes::Lanes;

/// The high 64 bits of the product. No sum here overflows.
#[inline(always)]
pub(crate) fn mul_high<const N: usize, L: Lanes<N>>(
    lanes: L,
    a: L::Vector,
    b: L::Vector,
) -> L::Vector {
    let (a_high, b_high) = (lanes.shift_down(a), lanes.shift_down(b));
    let carry = lanes.shift_down(lanes.mul_halves(a, b));
    // Unless pinned, the optimiser may see a 128-bit product, and compute it lane by lane.
    let first = lanes.pin(lanes.add64(lanes.mul_halves(a_high, b), carry));
    let second = lanes.add64(lanes.mul_halves(a, b_high), lanes.low_half(first));
    let top = lanes.add64(lanes.mul_halves(a_high, b_high), lanes.shift_down(first));
    lanes.add64(top, lanes.shift_down(second))
}

/// `total + a * b`, mod 2^128. Up to three products take fewer instructions than in a [`Sum`].
#[inline(always)]
pub(crate) fn add<const N: usize, L: Lanes<N>>(
    lanes: L,
    [low, high]: [L::Vector; 2],
    [a, b]: [L::Vector; 2],
) -> [L::Vector; 2] {
    let sum = lanes.add64(low, lanes.mul_low(a, b));
    [sum, lanes.count_if_below([sum, low], lanes.add64(high, mul_high(lanes, a, b)))]
}

/// A sum of products mod 2^128, whose carries wait until the end.
#[derive(Clone, Copy)]
pub(crate) struct Sum<const N: usize, L: Lanes<N>> {
    lanes: L,
    /// The partial products of weight 1, then those of weight 2^32.
    places: [Place<L::Vector>; 2],
    /// Those of weight 2^64.
    top: L::Vector,
}

/// A sum of words, mod 2^64, and the sum of their high halves, which tells what overflowed.
#[derive(Clone, Copy)]
struct Place<V> {
    words: V,
    high_halves: V,
}

impl<const N: usize, L: Lanes<N>> Sum<N, L> {
    #[inline(always)]
    pub(crate) fn new(lanes: L, [low, high]: [L::Vector; 2]) -> Self {
        let zero = lanes.splat(0);
        let mut sum =
            Self { lanes, places: [Place { words: zero, high_halves: zero }; 2], top: high };
        sum.add_to_place(0, low);
        sum
    }

    #[inline(always)]
    pub(crate) fn add_product(&mut self, a: L::Vector, b: L::Vector) {
        let lanes = self.lanes;
        let (a_high, b_high) = (lanes.shift_down(a), lanes.shift_down(b));
        self.add_to_place(0, lanes.mul_halves(a, b));
        self.add_to_place(1, lanes.mul_halves(a_high, b));
        self.add_to_place(1, lanes.mul_halves(a, b_high));
        self.top = lanes.add64(self.top, lanes.mul_halves(a_high, b_high));
    }

    #[inline(always)]
    fn add_to_place(&mut self, index: usize, word: L::Vector) {
        let (lanes, place) = (self.lanes, &mut self.places[index]);
        place.words = lanes.add64(place.words, word);
        place.high_halves = lanes.add64(place.high_halves, lanes.shift_down(word));
    }

    /// The low words and the high words.
    #[inline(always)]
    pub(crate) fn finish(self) -> [L::Vector; 2] {
        let Self { lanes, places: [bottom, middle], top } = self;
        let low = lanes.add64(bottom.words, lanes.shift_up(middle.words));
        // Without its high halves, a place holds the exact sum of its low halves.
        let low_halves = lanes.sub64(middle.words, lanes.shift_up(middle.high_halves));
        let second = lanes.add64(low_halves, bottom.high_halves);
        let lowest_halves = lanes.sub64(bottom.words, lanes.shift_up(bottom.high_halves));
        let second = lanes.add64(second, lanes.shift_down(lowest_halves));
        [low, lanes.add64(lanes.add64(top, middle.high_halves), lanes.shift_down(second))]
    }
}
