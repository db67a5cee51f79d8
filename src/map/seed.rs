//! Where a `RandomState` gets its seed: one that no other state of this process has had.

cfg_if::cfg_if! {
    if #[cfg(system_randomness)] {
        use core::cell::Cell;

        /// Each thread counts up from its own random start, so threads share no memory.
        #[inline]
        pub(super) fn next() -> u64 {
            std::thread_local! {
                static NEXT: Cell<u64> = Cell::new(u64::from_le_bytes(crate::base::entropy::bytes()));
            }
            NEXT.with(|next| next.replace(next.get().wrapping_add(1)))
        }
    } else {
        use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

        use crate::base::splitmix::mix;

        static COUNT: AtomicUsize = AtomicUsize::new(0);

        pub(super) fn next() -> u64 {
            let count = take_count();
            let (on_stack, in_image) = ((&raw const count).addr(), (&raw const COUNT).addr());
            mix(mix(in_image as u64) ^ on_stack as u64).wrapping_add(count as u64)
        }

        #[cfg(target_has_atomic = "ptr")]
        fn take_count() -> usize {
            COUNT.fetch_add(1, Relaxed)
        }

        /// Two callers that race may get one count, but their stack addresses differ.
        #[cfg(not(target_has_atomic = "ptr"))]
        fn take_count() -> usize {
            let count = COUNT.load(Relaxed);
            COUNT.store(count.wrapping_add(1), Relaxed);
            count
        }
    }
}
