//! Eight lanes. Tables by length fit in registers.

use bytemuck::{Pod, cast};

use super::{Avx512, masked};
use crate::backend::lanes::{
    LaneJob, Lanes, Lens, MayHaveLanes, OffsetKeys, SHUFFLES, SPAN_PAIRS, Window, per_lane,
};
use crate::backend::vector::{Call, Simd};
use crate::backend::x86::*;
use crate::base::layout::{PAIR, WORD};

impl MayHaveLanes for Avx512 {
    #[inline(always)]
    fn run_in_lanes<J: LaneJob>(self, job: J) -> J::Output {
        job.in_lanes(self)
    }
}

impl Lanes<8> for Avx512 {
    const HAS_MASKED_LOADS: bool = true;

    #[inline(always)]
    fn with_features<T>(self, work: impl FnOnce() -> T) -> T {
        self.run(Call, work)
    }

    #[inline(always)]
    fn sub64(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn shift_down(self, a: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_srli_epi64::<32>(a) }
    }

    #[inline(always)]
    fn shift_up(self, a: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_slli_epi64::<32>(a) }
    }

    #[inline(always)]
    fn low_half(self, a: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_and_si512(a, self.splat(u32::MAX.into())) }
    }

    #[inline(always)]
    fn mul_halves(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mul_epu32(a, b) }
    }

    #[inline(always)]
    fn mul_low(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mullo_epi64(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn top_bit(self, a: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_srli_epi64::<63>(a) }
    }

    #[inline(always)]
    fn add_floats(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        cast(unsafe { _mm512_add_pd(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn mul_floats(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        cast(unsafe { _mm512_mul_pd(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn if_equal(self, [a, b]: [__m512i; 2], then: __m512i, otherwise: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_blend_epi64(_mm512_cmpeq_epi64_mask(a, b), otherwise, then) }
    }

    #[inline(always)]
    fn count_if_below(self, [a, b]: [__m512i; 2], count: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_add_epi64(count, _mm512_cmplt_epu64_mask(a, b), count, self.splat(1)) }
    }

    #[inline(always)]
    fn any_over(self, lens: __m512i, limit: usize) -> bool {
        self.bits_over(lens, limit) != 0
    }

    #[inline(always)]
    fn keep_over(self, a: __m512i, lens: __m512i, limit: usize) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_maskz_mov_epi64(self.bits_over(lens, limit), a) }
    }

    #[inline(always)]
    fn load_offsets<O: Pod>(self, offsets: &[O; 8]) -> __m512i {
        if size_of::<O>() == WORD {
            cast(*offsets)
        } else {
            // SAFETY: `self` proves AVX-512.
            unsafe { _mm512_cvtepu32_epi64(cast(*offsets)) }
        }
    }

    #[inline(always)]
    fn load_pairs(self, windows: [&Window; 8]) -> [__m512i; 2] {
        self.unzip(even_and_odd(per_lane(|lane| *windows[lane])))
    }

    #[inline(always)]
    fn zip(self, [a, b]: [__m512i; 2]) -> [__m512i; 2] {
        [
            self.look_up([a, b], self.load_words(&[0, 8, 1, 9, 2, 10, 3, 11])),
            self.look_up([a, b], self.load_words(&[4, 12, 5, 13, 6, 14, 7, 15])),
        ]
    }

    #[inline(always)]
    fn pick_bytes(self, window: &Window, indices: &[u64; 8]) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_shuffle_epi8(_mm512_broadcast_i32x4(cast(*window)), cast(*indices)) }
    }

    #[inline(always)]
    fn short_totals(
        self,
        windows: [Window; 8],
        lens: Lens<__m512i, 8>,
        keys: &OffsetKeys,
    ) -> [__m512i; 2] {
        let ([even, odd], lens) = (even_and_odd(windows), lens.vector);
        // Two vectors hold sixteen entries: 16 takes the place of 0, and empty rows are masked.
        let len_at = |place| if place == 0 { 16 } else { place };
        let shuffle =
            self.look_up(cast(per_lane::<16, _>(|place| SHUFFLES[len_at(place)][1])), lens);
        let offset_keys = self.look_up(cast(per_lane::<16, _>(|place| keys[len_at(place)])), lens);
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let (from_even, from_odd) =
                (_mm512_shuffle_epi8(even, shuffle), _mm512_shuffle_epi8(odd, shuffle));
            let high = _mm512_mask_blend_epi64(0b1010_1010, from_even, from_odd);
            [
                self.keep_over(_mm512_unpacklo_epi64(even, odd), lens, WORD - 1),
                _mm512_mask_add_epi64(
                    self.splat(keys[0]),
                    self.bits_over(lens, 0),
                    high,
                    offset_keys,
                ),
            ]
        }
    }

    #[inline(always)]
    fn offset_keys(self, lens: Lens<__m512i, 8>, keys: &OffsetKeys) -> __m512i {
        let ([low, high], lens) = (cast::<_, [_; 2]>(*keys), lens.vector);
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let is_high = _mm512_test_epi64_mask(lens, self.splat(16));
            _mm512_mask_blend_epi64(is_high, self.look_up(low, lens), self.look_up(high, lens))
        }
    }

    #[inline(always)]
    fn padded_window(self, row: &[u8]) -> Window {
        masked::start(self, row)
    }

    #[inline(always)]
    fn load_span(self, rows: [&[u8]; 8], span: usize) -> [[__m512i; 2]; SPAN_PAIRS] {
        let spans: [_; 8] = per_lane(
            #[inline(always)]
            |lane| masked::span(self, rows[lane], span),
        );
        let even = self.transpose([spans[0], spans[2], spans[4], spans[6]]);
        let odd = self.transpose([spans[1], spans[3], spans[5], spans[7]]);
        per_lane(
            #[inline(always)]
            |pair| self.unzip([even[pair], odd[pair]]),
        )
    }

    #[inline(always)]
    fn last_pairs(self, rows: [&[u8]; 8], lens: __m512i, first_words: __m512i) -> [__m512i; 2] {
        let [low, high] = self.unzip(even_and_odd(per_lane(
            #[inline(always)]
            |lane| masked::end(self, rows[lane]),
        )));
        // A row of under 8 bytes lies at the top of `high`. A shuffle sees two lanes at a time.
        const FROM_TOP: [u64; WORD] = {
            let (mut shuffles, mut len) = ([0; WORD], 0);
            while len < WORD {
                shuffles[len] = SHUFFLES[len][1] + u64::from_le_bytes([(WORD - len) as u8; WORD]);
                len += 1;
            }
            shuffles
        };
        let starts = per_lane(|lane| u64::from_le_bytes([(lane % 2 * WORD) as u8; WORD]));
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let shuffle = _mm512_permutexvar_epi64(lens, self.load_words(&FROM_TOP));
            let tiny = _mm512_shuffle_epi8(high, self.add64(shuffle, self.load_words(&starts)));
            [
                _mm512_mask_blend_epi64(self.bits_over(lens, PAIR), first_words, low),
                _mm512_mask_blend_epi64(self.bits_over(lens, WORD - 1), tiny, high),
            ]
        }
    }
}

impl Avx512 {
    #[inline(always)]
    fn bits_over(self, lens: __m512i, limit: usize) -> __mmask8 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmpgt_epi64_mask(lens, self.splat(limit as u64)) }
    }

    /// From the pairs of the even lanes and of the odd ones, all first words and all second words.
    #[inline(always)]
    fn unzip(self, [even, odd]: [__m512i; 2]) -> [__m512i; 2] {
        // SAFETY: `self` proves AVX-512.
        unsafe { [_mm512_unpacklo_epi64(even, odd), _mm512_unpackhi_epi64(even, odd)] }
    }

    /// The first pair of each vector, then the second of each, and so on.
    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [__m512i; 4]) -> [__m512i; 4] {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let fronts = [_mm512_shuffle_i64x2::<0x44>(a, b), _mm512_shuffle_i64x2::<0x44>(c, d)];
            let backs = [_mm512_shuffle_i64x2::<0xee>(a, b), _mm512_shuffle_i64x2::<0xee>(c, d)];
            [
                _mm512_shuffle_i64x2::<0x88>(fronts[0], fronts[1]),
                _mm512_shuffle_i64x2::<0xdd>(fronts[0], fronts[1]),
                _mm512_shuffle_i64x2::<0x88>(backs[0], backs[1]),
                _mm512_shuffle_i64x2::<0xdd>(backs[0], backs[1]),
            ]
        }
    }

    /// Entry `index % 16` of `table`, in each lane.
    #[inline(always)]
    fn look_up(self, table: [__m512i; 2], index: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_permutex2var_epi64(table[0], index, table[1]) }
    }
}

#[inline(always)]
fn even_and_odd([a, b, c, d, e, f, g, h]: [Window; 8]) -> [__m512i; 2] {
    [cast([a, c, e, g]), cast([b, d, f, h])]
}
