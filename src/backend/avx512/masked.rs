//! Loads that reach past a row, under a mask that leaves those bytes unread and zero.

use bytemuck::cast;

use super::Avx512;
use crate::backend::lanes::{SHUFFLES, SPAN_PAIRS, SPANS, Window};
use crate::backend::x86::*;
use crate::base::layout::{LONG_MIN, PAIR, WORD};

/// What lies in a row of some length. A mask comes from memory in one instruction.
#[derive(Clone, Copy)]
#[repr(align(8))]
struct Masks {
    /// The whole words of each span.
    spans: [__mmask8; SPANS],
    /// The bytes of a window that ends with the row.
    end: __mmask16,
}

static MASKS: [Masks; LONG_MIN] = {
    let (mut masks, mut len) = ([Masks { spans: [0; SPANS], end: u16::MAX }; LONG_MIN], 0);
    while len < LONG_MIN {
        masks[len].spans = ((1u32 << (len / WORD)) - 1).to_le_bytes();
        if len < PAIR {
            masks[len].end = !(u16::MAX >> len);
        }
        len += 1;
    }
    masks
};

/// Those of a long row are for a shorter one, so they too stay inside it.
#[inline(always)]
fn masks_of(row: &[u8]) -> &'static Masks {
    &MASKS[row.len() % LONG_MIN]
}

/// An empty slice may dangle, and a masked load from an unmapped page is very slow.
#[inline(always)]
fn address_of(row: &[u8]) -> *const u8 {
    if row.is_empty() { SHUFFLES[1..].as_ptr().cast() } else { row.as_ptr() }
}

/// A window that starts with `row`, if that is short.
#[inline(always)]
pub(super) fn start(_: Avx512, row: &[u8]) -> Window {
    // SAFETY: the token proves AVX-512 and BMI2. The mask has at most `row.len()` bits.
    cast(unsafe {
        _mm_maskz_loadu_epi8(_bzhi_u32(u32::MAX, row.len() as u32) as u16, address_of(row).cast())
    })
}

/// A window that ends with `row`, if that is not long.
#[inline(always)]
pub(super) fn end(_: Avx512, row: &[u8]) -> Window {
    let window = address_of(row).wrapping_add(row.len()).wrapping_sub(PAIR);
    // SAFETY: the token proves AVX-512. The mask has at most the top `row.len()` bits.
    cast(unsafe { _mm_maskz_loadu_epi8(masks_of(row).end, window.cast()) })
}

/// The whole words of span `span`, if `row` is not long.
#[inline(always)]
pub(super) fn span(_: Avx512, row: &[u8], span: usize) -> __m512i {
    let words = address_of(row).wrapping_add(span * SPAN_PAIRS * PAIR);
    // SAFETY: the token proves AVX-512. The mask has only words that lie in `row`.
    unsafe { _mm512_maskz_loadu_epi64(masks_of(row).spans[span], words.cast()) }
}
