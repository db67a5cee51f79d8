//! Where a `RandomState` gets its table, and a state that no other map of this process has had.

use crate::base::splitmix::advance;

cfg_if::cfg_if! {
    if #[cfg(system_randomness)] {
        use core::cell::Cell;

        pub(super) use super::table::Filled as Source;

        /// Each thread steps on from its own random start, so threads share no memory.
        #[inline]
        pub(super) fn next() -> (Source, u64) {
            std::thread_local! {
                static NEXT: (Source, Cell<u64>) =
                    (Source::new(), Cell::new(u64::from_le_bytes(crate::base::entropy::bytes())));
            }
            NEXT.with(|(source, next)| (*source, next.replace(advance(next.get(), 1))))
        }
    } else {
        use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

        use super::table::{FIXED, Table};
        use crate::base::splitmix::mix;

        #[derive(Clone, Copy)]
        pub(super) struct Source;

        impl Source {
            #[inline(always)]
            pub(super) fn table(self) -> &'static Table {
                &FIXED
            }
        }

        static COUNT: AtomicUsize = AtomicUsize::new(0);

        pub(super) fn next() -> (Source, u64) {
            let count = take_count();
            let (on_stack, in_image) = ((&raw const count).addr(), (&raw const COUNT).addr());
            let start = mix(mix(in_image as u64) ^ on_stack as u64);
            (Source, advance(start, count as u64))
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
