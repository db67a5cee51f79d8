//! Four lanes.

use bytemuck::{Pod, cast};

use super::{Avx2, halves};
use crate::backend::lanes::{
    Factors, LaneJob, Lanes, Lens, MayHaveLanes, OffsetKeys, SHUFFLES, Window, per_lane,
};
use crate::backend::vector::{Call, Simd};
use crate::backend::width::{self, Width};
use crate::backend::x86::*;
use crate::base::layout::WORD;

impl MayHaveLanes for Avx2 {
    #[inline(always)]
    fn run_in_lanes<J: LaneJob>(self, job: J) -> J::Output {
        if J::SUITS_HALF_WIDTH || !self.is_half_width() {
            job.in_lanes(self)
        } else {
            job.one_by_one()
        }
    }
}

impl Lanes<4> for Avx2 {
    #[inline(always)]
    fn is_half_width(self) -> bool {
        width::detect();
        width::is(Width::Half)
    }

    #[inline(always)]
    fn with_features<T>(self, work: impl FnOnce() -> T) -> T {
        self.run(Call, work)
    }

    #[inline(always)]
    fn sub64(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn shift_down(self, a: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_srli_epi64::<32>(a) }
    }

    #[inline(always)]
    fn shift_up(self, a: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_slli_epi64::<32>(a) }
    }

    #[inline(always)]
    fn low_half(self, a: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_and_si256(a, self.splat(u32::MAX.into())) }
    }

    #[inline(always)]
    fn mul_halves(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_mul_epu32(a, b) }
    }

    #[inline(always)]
    fn factors(self, words: [__m256i; 2]) -> Factors<__m256i> {
        Factors(halves::split(self, words))
    }

    #[inline(always)]
    fn add_low_products(self, terms: [[__m256i; 3]; 2]) -> Factors<__m256i> {
        Factors(halves::add_products(self, terms))
    }

    #[inline(always)]
    fn fold_and_multiply(self, h: Factors<__m256i>, multiplier: u64) -> Factors<__m256i> {
        Factors(halves::fold_and_multiply(self, h.0, multiplier))
    }

    #[inline(always)]
    fn fold(self, Factors([lows, highs]): Factors<__m256i>) -> [__m256i; 2] {
        halves::join(self, [self.xor(lows, highs), highs])
    }

    #[inline(always)]
    fn or(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_or_si256(a, b) }
    }

    #[inline(always)]
    fn top_bit(self, a: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_srli_epi64::<63>(a) }
    }

    #[inline(always)]
    fn add_floats(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        cast(unsafe { _mm256_add_pd(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn mul_floats(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        cast(unsafe { _mm256_mul_pd(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn if_equal(self, [a, b]: [__m256i; 2], then: __m256i, otherwise: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_blendv_epi8(otherwise, then, _mm256_cmpeq_epi64(a, b)) }
    }

    #[inline(always)]
    fn keep_over(self, a: __m256i, lens: __m256i, limit: usize) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_and_si256(a, _mm256_cmpgt_epi64(lens, self.splat(limit as u64))) }
    }

    #[inline(always)]
    fn load_offsets<O: Pod>(self, offsets: &[O; 4]) -> __m256i {
        if size_of::<O>() == WORD {
            cast(*offsets)
        } else {
            // SAFETY: `self` proves AVX2.
            unsafe { _mm256_cvtepu32_epi64(cast(*offsets)) }
        }
    }

    #[inline(always)]
    fn load_pairs(self, [a, b, c, d]: [&Window; 4]) -> [__m256i; 2] {
        self.unzip(cast([*a, *c]), cast([*b, *d]))
    }

    #[inline(always)]
    fn zip(self, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
        let [even, odd] = self.unzip(a, b);
        // SAFETY: `self` proves AVX2.
        unsafe {
            [
                _mm256_permute2x128_si256::<0x20>(even, odd),
                _mm256_permute2x128_si256::<0x31>(even, odd),
            ]
        }
    }

    #[inline(always)]
    fn pick_bytes(self, window: &Window, indices: &[u64; 4]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(cast(*window)), cast(*indices)) }
    }

    #[inline(always)]
    fn short_totals(
        self,
        [a, b, c, d]: [Window; 4],
        lens: Lens<__m256i, 4>,
        keys: &OffsetKeys,
    ) -> [__m256i; 2] {
        let shuffles = per_lane::<4, _>(|lane| SHUFFLES[lens.scalars[lane] % SHUFFLES.len()]);
        // SAFETY: `self` proves AVX2.
        let [low, high] = unsafe {
            let even = _mm256_shuffle_epi8(cast([a, c]), cast([shuffles[0], shuffles[2]]));
            let odd = _mm256_shuffle_epi8(cast([b, d]), cast([shuffles[1], shuffles[3]]));
            self.unzip(even, odd)
        };
        [low, self.add64(high, self.offset_keys(lens, keys))]
    }
}

impl Avx2 {
    /// From the pairs of the even lanes and of the odd ones, all first words and all second words.
    #[inline(always)]
    fn unzip(self, even: __m256i, odd: __m256i) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd)] }
    }
}
