//! One view: a length, and then the string itself or where it lies.

use super::buffers::Buffers;
use crate::base::layout::PAIR;

/// The longest string that a view holds itself.
pub(super) const INLINE_MAX: usize = 12;
/// Where in a view that string starts.
pub(super) const INLINE_AT: usize = PAIR - INLINE_MAX;

/// Bits `32 * index` and on. Read by itself, a part takes one instruction.
#[inline(always)]
fn part(view: &u128, index: usize) -> usize {
    let parts: &[u32; 4] = bytemuck::cast_ref(view);
    parts[if cfg!(target_endian = "little") { index } else { 3 - index }] as usize
}

#[inline(always)]
pub(super) fn len_of(view: &u128) -> usize {
    part(view, 0)
}

/// Which buffer a view that is not inline points into.
#[inline(always)]
pub(super) fn buffer_of(view: &u128) -> usize {
    part(view, 2)
}

/// The first `len` bytes from where a view points, if they lie in its buffer.
#[inline(always)]
pub(super) fn reach<'b>(view: &u128, buffer: Option<&'b [u8]>, len: usize) -> Option<&'b [u8]> {
    let start = part(view, 3);
    buffer?.get(start..start.checked_add(len)?)
}

/// The string of a view that is neither inline nor a null's.
#[inline(always)]
pub(super) fn follow<'b>(view: &u128, buffer: Option<&'b [u8]>) -> &'b [u8] {
    reach(view, buffer, len_of(view)).expect("a valid view lies in its buffer")
}

/// The string of a view that is not a null's, on a little-endian CPU.
#[inline(always)]
pub(super) fn string_of<'b>(view: &'b u128, buffers: &Buffers<'b>) -> &'b [u8] {
    match len_of(view) {
        len @ ..=INLINE_MAX => &bytemuck::bytes_of(view)[INLINE_AT..][..len],
        _ => follow(view, buffers.get(buffer_of(view))),
    }
}
