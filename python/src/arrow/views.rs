//! Checks that views point within their buffers, in a fraction of the time that hashing them takes.

use arrow_data::{ArrayData, MAX_INLINE_VIEW_LEN};

/// A length, a prefix, a buffer's index and an offset. All four are signed.
type View = [i32; 4];

const BLOCK: usize = 256;

pub fn check(data: &ArrayData) -> Result<(), String> {
    let (views, _) = data.buffers()[0].typed_data::<i32>().as_chunks();
    let size_of = |buffer: i32| {
        let buffer = data.buffers()[1..].get(buffer as u32 as usize);
        buffer.map_or(0, |buffer| buffer.len() as u64)
    };
    // Neighbours mostly share a buffer, so a block is first tried against the last one seen.
    let mut last = 0;
    for (start, block) in
        (0..).step_by(BLOCK).zip(views[data.offset()..][..data.len()].chunks(BLOCK))
    {
        if all_within(block, last, size_of(last).try_into().unwrap_or(i32::MAX)) {
            continue;
        }
        for (row, &[len, _, buffer, offset]) in (start..).zip(block) {
            let is_long = len as u32 > MAX_INLINE_VIEW_LEN;
            let end = u64::from(offset as u32) + u64::from(len as u32);
            if is_long & (end > size_of(buffer)) && data.is_valid(row) {
                return Err(format!("the view of row {row} points outside its buffers"));
            }
            last = if is_long { buffer } else { last };
        }
    }
    Ok(())
}

/// Whether each view is inline, or lies in the first `size` bytes of `buffer`.
fn all_within(views: &[View], buffer: i32, size: i32) -> bool {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(views: &[View], buffer: i32, size: i32) -> bool {
            vectorised(views, buffer, size)
        }
        // SAFETY: the CPU has AVX2.
        return unsafe { with_avx2(views, buffer, size) };
    }
    vectorised(views, buffer, size)
}

#[inline(always)]
fn vectorised(views: &[View], buffer: i32, size: i32) -> bool {
    // A fault sets the sign bit.
    let fault = |&[len, _, its_buffer, offset]: &View| {
        let room = size.wrapping_sub(len);
        let strays = offset | room | room.wrapping_sub(offset) | -i32::from(its_buffer != buffer);
        len | (strays & (MAX_INLINE_VIEW_LEN as i32).wrapping_sub(len))
    };
    views.iter().fold(0, |faults, view| faults | fault(view)) >= 0
}
