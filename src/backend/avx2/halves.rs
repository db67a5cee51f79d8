//! Eight words, with their low halves in one vector and their high halves in another. AVX2 has no
//! 64-bit multiply, so the finaliser takes a quarter fewer instructions in this form.

use bytemuck::cast;

use super::Avx2;
use crate::backend::lanes::Lanes;
use crate::backend::vector::Simd;
use crate::backend::x86::*;

/// The words come out in an order that `join` undoes.
#[inline(always)]
pub(super) fn split(_: Avx2, words: [__m256i; 2]) -> [__m256i; 2] {
    let [a, b] = cast(words);
    // SAFETY: the token proves AVX2.
    cast(unsafe {
        [_mm256_shuffle_ps::<0b10_00_10_00>(a, b), _mm256_shuffle_ps::<0b11_01_11_01>(a, b)]
    })
}

#[inline(always)]
pub(super) fn join(_: Avx2, [lows, highs]: [__m256i; 2]) -> [__m256i; 2] {
    // SAFETY: the token proves AVX2.
    unsafe { [_mm256_unpacklo_epi32(lows, highs), _mm256_unpackhi_epi32(lows, highs)] }
}

/// The halves of `sum + a * b`, from two vectors' `[sum, a, b]` as whole words.
#[inline(always)]
pub(super) fn add_products(avx2: Avx2, [first, second]: [[__m256i; 3]; 2]) -> [__m256i; 2] {
    let all_but_crossed = [
        avx2.add64(first[0], avx2.mul_halves(first[1], first[2])),
        avx2.add64(second[0], avx2.mul_halves(second[1], second[2])),
    ];
    let [lows, highs] = split(avx2, all_but_crossed);
    let (a, b) = (split(avx2, [first[1], second[1]]), split(avx2, [first[2], second[2]]));
    let crossed = avx2.add32(mul_low(avx2, a[0], b[1]), mul_low(avx2, a[1], b[0]));
    [lows, avx2.add32(highs, crossed)]
}

/// `(h ^ h >> 32) * multiplier`.
#[inline(always)]
pub(super) fn fold_and_multiply(
    avx2: Avx2,
    [lows, highs]: [__m256i; 2],
    multiplier: u64,
) -> [__m256i; 2] {
    const BOTH_HALVES: u64 = 1 << 32 | 1;
    let low = avx2.splat(multiplier % (1 << 32) * BOTH_HALVES);
    let high = avx2.splat((multiplier >> 32) * BOTH_HALVES);
    let lows = avx2.xor(lows, highs);
    let crossed = avx2.add32(mul_low(avx2, lows, high), mul_low(avx2, highs, low));
    [mul_low(avx2, lows, low), avx2.add32(crossed, mul_high(avx2, lows, low))]
}

/// The low 32 bits of the product of each two halves.
#[inline(always)]
fn mul_low(_: Avx2, a: __m256i, b: __m256i) -> __m256i {
    // SAFETY: the token proves AVX2.
    unsafe { _mm256_mullo_epi32(a, b) }
}

/// The high 32 bits of the product of each two halves.
#[inline(always)]
fn mul_high(avx2: Avx2, a: __m256i, b: __m256i) -> __m256i {
    let even = avx2.shift_down(avx2.mul_halves(a, b));
    let odd = avx2.mul_halves(avx2.shift_down(a), avx2.shift_down(b));
    // SAFETY: the token proves AVX2.
    unsafe { _mm256_blend_epi32::<0b1010_1010>(even, odd) }
}
