//! Eight lanes in plain Rust, so that any CPU can test the kernels at the width of AVX-512.

use bytemuck::{Pod, cast_slice};

use super::Backend;
use super::lanes::{LaneJob, Lanes, Lens, OffsetKeys, Window, per_lane};
use super::vector::Simd;
use crate::base::layout::{Pair, SHORT_MAX, WORD, pair_at};
use crate::base::short::short_total;

const LANES: usize = 8;
type Words = [u64; LANES];

/// A way to run a job.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Way {
    StandIn,
    /// In its lanes, even if they are half as wide as they seem.
    On(Backend),
}

impl Way {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Backend::available().map(Self::On).chain([Self::StandIn])
    }

    pub(crate) fn run<J: LaneJob>(self, job: J) -> J::Output {
        match self {
            Self::StandIn => job.in_lanes(StandIn),
            Self::On(backend) => backend.run_in_lanes(Widest(job)),
        }
    }
}

struct Widest<J>(J);

impl<J: LaneJob> LaneJob for Widest<J> {
    type Output = J::Output;

    const SUITS_HALF_WIDTH: bool = true;

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) -> J::Output {
        self.0.in_lanes(lanes)
    }

    fn one_by_one(self) -> J::Output {
        self.0.one_by_one()
    }
}

#[derive(Clone, Copy)]
struct StandIn;

fn by_words(a: Words, b: Words, operation: impl Fn(u64, u64) -> u64) -> Words {
    per_lane(|lane| operation(a[lane], b[lane]))
}

/// `operation` takes two halves, and the low half of its result is kept.
fn by_halves(a: Words, b: Words, operation: impl Fn(u64, u64) -> u64) -> Words {
    by_words(a, b, |a, b| low(operation(low(a), low(b))) | operation(a >> 32, b >> 32) << 32)
}

fn low(word: u64) -> u64 {
    word % (1 << 32)
}

fn unzip(pairs: [Pair; LANES]) -> [Words; 2] {
    [pairs.map(|[first, _]| first), pairs.map(|[_, second]| second)]
}

impl Simd for StandIn {
    type Vector = Words;

    fn xor(self, a: Words, b: Words) -> Words {
        by_words(a, b, |a, b| a ^ b)
    }

    fn add32(self, a: Words, b: Words) -> Words {
        by_halves(a, b, |a, b| a + b)
    }

    fn add64(self, a: Words, b: Words) -> Words {
        by_words(a, b, u64::wrapping_add)
    }

    fn add_products(self, sum: Words, a: Words, b: Words) -> Words {
        let high = self.mul_halves(self.shift_down(a), self.shift_down(b));
        self.add64(self.add64(sum, self.mul_halves(a, b)), high)
    }

    fn lane_sums(self, a: Words, b: Words) -> Pair {
        [a, b].map(|words| words.into_iter().fold(0, u64::wrapping_add))
    }
}

impl Lanes<LANES> for StandIn {
    const HAS_MASKED_LOADS: bool = true;

    fn with_features<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn sub64(self, a: Words, b: Words) -> Words {
        by_words(a, b, u64::wrapping_sub)
    }

    fn shift_down(self, a: Words) -> Words {
        a.map(|word| word >> 32)
    }

    fn shift_up(self, a: Words) -> Words {
        a.map(|word| word << 32)
    }

    fn low_half(self, a: Words) -> Words {
        a.map(low)
    }

    fn mul_halves(self, a: Words, b: Words) -> Words {
        by_words(a, b, |a, b| low(a) * low(b))
    }

    fn or(self, a: Words, b: Words) -> Words {
        by_words(a, b, |a, b| a | b)
    }

    fn top_bit(self, a: Words) -> Words {
        a.map(|word| word >> 63)
    }

    fn add_floats(self, a: Words, b: Words) -> Words {
        by_words(a, b, |a, b| (f64::from_bits(a) + f64::from_bits(b)).to_bits())
    }

    fn mul_floats(self, a: Words, b: Words) -> Words {
        by_words(a, b, |a, b| (f64::from_bits(a) * f64::from_bits(b)).to_bits())
    }

    fn if_equal(self, [a, b]: [Words; 2], then: Words, otherwise: Words) -> Words {
        per_lane(|lane| if a[lane] == b[lane] { then[lane] } else { otherwise[lane] })
    }

    fn keep_over(self, a: Words, lens: Words, limit: usize) -> Words {
        by_words(a, lens, |word, len| if len as i64 > limit as i64 { word } else { 0 })
    }

    fn load_offsets<O: Pod>(self, offsets: &[O; LANES]) -> Words {
        per_lane(|lane| match size_of::<O>() {
            WORD => cast_slice::<O, u64>(offsets)[lane],
            _ => cast_slice::<O, u32>(offsets)[lane].into(),
        })
    }

    fn load_pairs(self, windows: [&Window; LANES]) -> [Words; 2] {
        unzip(windows.map(|window| pair_at(window, 0)))
    }

    /// Like AVX-512, this and `offset_keys` go by the vector of lengths alone.
    fn short_totals(
        self,
        windows: [Window; LANES],
        lens: Lens<Words, LANES>,
        keys: &OffsetKeys,
    ) -> [Words; 2] {
        let [lows, highs] = unzip(per_lane(|lane| match lens.vector[lane] as usize {
            len @ ..=SHORT_MAX => short_total(&windows[lane][..len]),
            _ => [u64::MAX; 2],
        }));
        [lows, self.add64(highs, self.offset_keys(lens, keys))]
    }

    fn offset_keys(self, lens: Lens<Words, LANES>, keys: &OffsetKeys) -> Words {
        lens.vector.map(|len| keys[len as usize % keys.len()])
    }
}
