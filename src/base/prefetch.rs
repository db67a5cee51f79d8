//! A hint to the cache.

/// Starts to load `items[at]`, on the targets that can. Nothing is read, so `at` may be anywhere.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], at: usize) {
    let address = items.as_ptr().wrapping_add(at).cast::<u8>();
    cfg_if::cfg_if! {
        if #[cfg(all(any(target_arch = "x86_64", target_arch = "x86"), target_feature = "sse"))] {
            #[cfg(target_arch = "x86")]
            use core::arch::x86::{_MM_HINT_T0, _mm_prefetch};
            #[cfg(target_arch = "x86_64")]
            use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            // SAFETY: the target has SSE, and a prefetch faults at no address.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
        } else if #[cfg(all(target_arch = "aarch64", target_pointer_width = "64", not(miri)))] {
            // SAFETY: a prefetch changes no register or memory, and faults at no address.
            unsafe {
                core::arch::asm!(
                    "prfm pldl1keep, [{}]",
                    in(reg) address,
                    options(nostack, readonly, preserves_flags),
                );
            }
        } else {
            let _ = address;
        }
    }
}
