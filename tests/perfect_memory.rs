//! How much memory a build in passes takes. It is the only test here, since it counts the whole heap.

#![cfg(all(feature = "perfect", feature = "std"))]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use widehash::perfect::MinimalPerfect;

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static HEAP: Counting = Counting;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(LIVE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: our caller's promise is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn a_function_takes_under_10_bytes_a_key_however_long_the_keys() {
    const KEYS: usize = 6_000_000;
    let key = |number: usize| Ok::<[u8; 64], _>(bytemuck::cast([number as u64; 8]));
    let build = || MinimalPerfect::build_in_passes(|| Ok((0..KEYS).map(key))).unwrap();
    #[cfg(feature = "rayon")]
    let build = || rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(build);
    assert_eq!(build().len(), KEYS);
    assert!(PEAK.load(Relaxed) < 10 * KEYS, "{PEAK:?} bytes");
}
