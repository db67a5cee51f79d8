//! What an instruction set must supply to hash `N` rows at once.

use bytemuck::Pod;

use super::vector::Simd;
use crate::base::layout::{LONG_MIN, PAIR, Pair, SHORT_MAX, WORD, join, split};
use crate::base::short::short_total;
use crate::key::subkey::OFFSET_KEYS;

/// Sixteen bytes of a row, or of a short row and what follows it.
pub(crate) type Window = [u8; PAIR];
pub(crate) type OffsetKeys = [u64; OFFSET_KEYS];

/// A *span* is this many pairs of a row, which one masked load reads.
pub(crate) const SPAN_PAIRS: usize = 4;
/// How many spans a medium row can have.
pub(crate) const SPANS: usize = LONG_MIN / PAIR / SPAN_PAIRS;

/// For each short length, which byte of the window goes to each byte of the total. An index with
/// its top bit set gives zero. Padded, so that the index of a row's offset key serves here too.
pub(crate) const SHUFFLES: &[Pair; OFFSET_KEYS] = &{
    // The scalar code moves bytes that tell where they came from, and leaves the others zero.
    const TOP_BITS: u128 = u128::from_le_bytes([0x80; PAIR]);
    let marked = (0x0f0e_0d0c_0b0a_0908_0706_0504_0302_0100 | TOP_BITS).to_le_bytes();
    let mut shuffles = [[0; 2]; OFFSET_KEYS];
    let mut len = 0;
    while len <= SHORT_MAX {
        shuffles[len] = split(join(short_total(marked.split_at(len).0)) ^ TOP_BITS);
        len += 1;
    }
    shuffles
};

/// `array::from_fn`, but always inlined: a call would spill every vector register.
#[inline(always)]
pub(crate) fn per_lane<const N: usize, T: Copy>(item: impl Fn(usize) -> T) -> [T; N] {
    let mut items = [item(0); N];
    let mut lane = 1;
    while lane < N {
        items[lane] = item(lane);
        lane += 1;
    }
    items
}

/// The lengths of `N` rows, in both forms. The compiler drops the one that a back end ignores.
#[derive(Clone, Copy)]
pub(crate) struct Lens<V, const N: usize> {
    pub(crate) vector: V,
    pub(crate) scalars: [usize; N],
}

impl<V, const N: usize> Lens<V, N> {
    #[inline(always)]
    pub(crate) fn of(lanes: impl Lanes<N, Vector = V>, scalars: [usize; N]) -> Self {
        Self { vector: lanes.load_words(&per_lane(|lane| scalars[lane] as u64)), scalars }
    }
}

/// Two vectors of words, in a form that only their back end knows.
#[derive(Clone, Copy)]
pub(crate) struct Factors<V>(pub(super) [V; 2]);

/// Every method is `#[inline(always)]`, and so is every closure that calls one, so that all are
/// compiled inside `with_features`.
pub(crate) trait Lanes<const N: usize>: Simd {
    /// Whether `padded_window`, `load_span` and `last_pairs` take a load for each row. If not, they
    /// serve only tests.
    const HAS_MASKED_LOADS: bool = false;

    /// Whether the CPU does each vector as two halves. Lanes then repay only the lightest work.
    #[inline(always)]
    fn is_half_width(self) -> bool {
        false
    }

    /// Runs `work` out of line, compiled for this instruction set.
    fn with_features<T>(self, work: impl FnOnce() -> T) -> T;

    fn sub64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `a >> 32`.
    fn shift_down(self, a: Self::Vector) -> Self::Vector;

    /// `a << 32`.
    fn shift_up(self, a: Self::Vector) -> Self::Vector;

    /// `a % 2^32`.
    fn low_half(self, a: Self::Vector) -> Self::Vector;

    /// The full product of the low halves.
    fn mul_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The low 64 bits of the product.
    #[inline(always)]
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let (a_high, b_high) = (self.shift_down(a), self.shift_down(b));
        let middle = self.add64(self.mul_halves(a_high, b), self.mul_halves(a, b_high));
        self.add64(self.mul_halves(a, b), self.shift_up(middle))
    }

    /// Two vectors of words, in the form that the back end multiplies fastest.
    #[inline(always)]
    fn factors(self, words: [Self::Vector; 2]) -> Factors<Self::Vector> {
        Factors(words)
    }

    /// `sum + a * b`, from each vector's `[sum, a, b]`.
    #[inline(always)]
    fn add_low_products(self, [first, second]: [[Self::Vector; 3]; 2]) -> Factors<Self::Vector> {
        Factors([
            self.add64(first[0], self.mul_low(first[1], first[2])),
            self.add64(second[0], self.mul_low(second[1], second[2])),
        ])
    }

    /// `(h ^ h >> 32) * multiplier`.
    #[inline(always)]
    fn fold_and_multiply(self, h: Factors<Self::Vector>, multiplier: u64) -> Factors<Self::Vector> {
        let ([first, second], multiplier) = (self.fold(h), self.splat(multiplier));
        Factors([self.mul_low(first, multiplier), self.mul_low(second, multiplier)])
    }

    /// `h ^ h >> 32`, as plain words.
    #[inline(always)]
    fn fold(self, Factors([first, second]): Factors<Self::Vector>) -> [Self::Vector; 2] {
        [self.xor(first, self.shift_down(first)), self.xor(second, self.shift_down(second))]
    }

    #[cfg_attr(not(any_arrow), allow(dead_code, reason = "only Arrow needs it"))]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `a >> 63`.
    #[cfg_attr(not(any_arrow), allow(dead_code, reason = "only Arrow needs it"))]
    fn top_bit(self, a: Self::Vector) -> Self::Vector;

    /// Takes each word as the bits of an `f64`.
    #[cfg_attr(not(any_arrow), allow(dead_code, reason = "only Arrow needs it"))]
    fn add_floats(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    #[cfg_attr(not(any_arrow), allow(dead_code, reason = "only Arrow needs it"))]
    fn mul_floats(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `then` in each lane where the two words are equal, and `otherwise` in the others.
    #[cfg_attr(not(any_arrow), allow(dead_code, reason = "only Arrow needs it"))]
    fn if_equal(
        self,
        two: [Self::Vector; 2],
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector;

    /// `count + 1` in each lane where the first word is below the second, and `count` in the others.
    #[inline(always)]
    fn count_if_below(self, two: [Self::Vector; 2], count: Self::Vector) -> Self::Vector {
        let words: &[u64] = bytemuck::cast_slice(&two);
        self.add64(count, self.load_words(&per_lane(|lane| (words[lane] < words[N + lane]).into())))
    }

    /// Whether any lane's length is over `limit`.
    #[inline(always)]
    fn any_over(self, lens: Self::Vector, limit: usize) -> bool {
        bytemuck::cast_slice(&[lens]).iter().any(|&len: &u64| len > limit as u64)
    }

    /// `then` in each lane whose length is over `limit`, and `otherwise` in the others.
    #[inline(always)]
    fn if_over(
        self,
        lens: Self::Vector,
        limit: usize,
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector {
        self.xor(otherwise, self.keep_over(self.xor(then, otherwise), lens, limit))
    }

    /// `a` in each lane whose length is over `limit`, and zero in the others.
    fn keep_over(self, a: Self::Vector, lens: Self::Vector, limit: usize) -> Self::Vector;

    /// A window that starts with `row`, if that is short. Reads nothing outside `row`.
    #[inline(always)]
    fn padded_window(self, row: &[u8]) -> Window {
        per_lane(|at| row.get(at).copied().unwrap_or(0))
    }

    /// The words of the rows' span `span`, and zero for each that is not whole. A long row gets any
    /// values. Reads nothing outside the rows.
    #[inline(always)]
    fn load_span(self, rows: [&[u8]; N], span: usize) -> [[Self::Vector; 2]; SPAN_PAIRS] {
        let word = |row: &[u8], at: usize| {
            row.as_chunks::<WORD>().0.get(at).map_or(0, |&word| u64::from_le_bytes(word))
        };
        let words = |at| per_lane(|lane| word(rows[lane], 2 * SPAN_PAIRS * span + at));
        per_lane(|pair| [self.load_words(&words(2 * pair)), self.load_words(&words(2 * pair + 1))])
    }

    /// The totals of the rows' last 16 bytes, or of all if they have fewer. A long row gets any
    /// value. `_first_words` are as `load_span` gives them. Reads nothing outside the rows.
    #[inline(always)]
    fn last_pairs(
        self,
        rows: [&[u8]; N],
        _lens: Self::Vector,
        _first_words: Self::Vector,
    ) -> [Self::Vector; 2] {
        let totals = rows.map(|row| short_total(&row[row.len().saturating_sub(SHORT_MAX)..]));
        per_lane(|word| self.load_words(&per_lane(|lane| totals[lane][word])))
    }

    /// Offsets of 32 or 64 bits that are not negative, one in each lane.
    fn load_offsets<O: Pod>(self, offsets: &[O; N]) -> Self::Vector;

    /// The windows' first words, and their second words.
    fn load_pairs(self, windows: [&Window; N]) -> [Self::Vector; 2];

    /// The first lane of each vector, then the second of each, and so on.
    #[inline(always)]
    fn zip(self, vectors: [Self::Vector; 2]) -> [Self::Vector; 2] {
        let words: &[u64] = bytemuck::cast_slice(&vectors);
        let word = |place: usize| words[place % 2 * N + place / 2];
        [self.load_words(&per_lane(word)), self.load_words(&per_lane(|lane| word(N + lane)))]
    }

    /// In each lane, the bytes of `window` that the bytes of its word of `indices` name. An index is
    /// below 16, or has its top bit set and gives zero.
    #[inline(always)]
    fn pick_bytes(self, window: &Window, indices: &[u64; N]) -> Self::Vector {
        let pick = |index: u8| window.get(usize::from(index)).copied().unwrap_or(0);
        self.load_words(&per_lane(|lane| u64::from_le_bytes(indices[lane].to_le_bytes().map(pick))))
    }

    /// The totals of rows that start their windows, with their offset keys added to the high
    /// words. A lane whose row is not short gets any value.
    fn short_totals(
        self,
        windows: [Window; N],
        lens: Lens<Self::Vector, N>,
        keys: &OffsetKeys,
    ) -> [Self::Vector; 2];

    #[inline(always)]
    fn offset_keys(self, lens: Lens<Self::Vector, N>, keys: &OffsetKeys) -> Self::Vector {
        self.load_words(&per_lane(|lane| keys[lens.scalars[lane] % OFFSET_KEYS]))
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Self::Vector {
        self.load_words(&[word; N])
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; N]) -> Self::Vector {
        self.load(bytemuck::cast_slice(words))
    }

    #[inline(always)]
    fn store_words(self, vector: Self::Vector, words: &mut [u64; N]) {
        bytemuck::cast_slice_mut(words).copy_from_slice(bytemuck::bytes_of(&vector));
    }
}

/// Work on many rows, written once for every back end with lanes, and once for those without.
pub(crate) trait LaneJob {
    type Output;

    /// Whether to enter lanes even if they are [half as wide](Lanes::is_half_width) as they seem.
    const SUITS_HALF_WIDTH: bool = false;

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) -> Self::Output;

    fn one_by_one(self) -> Self::Output;
}

/// Tells whether a back end has lanes. Two lanes of 32-bit multiplies do not beat a 64-bit
/// multiplier, so those of 128 bits have none.
pub(super) trait MayHaveLanes: Simd {
    #[inline(always)]
    fn run_in_lanes<J: LaneJob>(self, job: J) -> J::Output {
        job.one_by_one()
    }
}
