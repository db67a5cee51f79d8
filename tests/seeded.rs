//! Hashing under a seed gives its key's values, whether or not the thread has kept that key.

mod common;

use common::{boundary_lengths, random_bytes};
use widehash::{Key, hash64_with_seed, hash128_with_seed};

#[track_caller]
fn assert_agrees(key: &Key, seed: u64, input: &[u8]) {
    let seeded = (hash64_with_seed(input, seed), hash128_with_seed(input, seed));
    assert_eq!(
        seeded,
        (key.hash64(input), key.hash128(input)),
        "seed {seed}, {} bytes",
        input.len()
    );
}

#[test]
fn a_seed_that_is_never_repeated_expands_all_that_each_length_reads() {
    let data = random_bytes(1, 40_000);
    for (len, seed) in boundary_lengths().zip((1..).step_by(2)) {
        let input = &data[..len];
        assert_eq!(hash64_with_seed(input, seed), Key::from_seed(seed).hash64(input), "{len}");
        let seed = seed + 1;
        assert_eq!(hash128_with_seed(input, seed), Key::from_seed(seed).hash128(input), "{len}");
    }
}

#[test]
fn seeds_that_repeat_and_take_turns_keep_their_own_values() {
    let (seeds, data) = ([0, 7, u64::MAX], random_bytes(2, 20_000));
    let keys = seeds.map(Key::from_seed);
    for run in [1, 3, 50, 2000] {
        for call in 0..6000 {
            let (turn, len) = (call / run % 3, [0, 9, 16, 40, 255, 256, 1100][call % 7]);
            assert_agrees(
                &keys[turn],
                seeds[turn],
                &data[..if call % 500 == 0 { 20_000 } else { len }],
            );
        }
    }
}

#[test]
fn a_thread_can_hash_while_it_ends() {
    struct HashesOnDrop;
    impl Drop for HashesOnDrop {
        fn drop(&mut self) {
            (0..100).for_each(|_| assert_agrees(&Key::from_seed(5), 5, &[1; 2000]));
        }
    }
    thread_local!(static LAST_WORDS: HashesOnDrop = const { HashesOnDrop });
    let thread = std::thread::spawn(|| LAST_WORDS.with(|_| ()));
    thread.join().unwrap();
}

/// The handler repeats its seed for long enough to want the thread's key replaced.
#[cfg(unix)]
#[test]
fn a_signal_handler_that_hashes_spoils_no_value() {
    use std::os::unix::thread::JoinHandleExt;
    use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

    static HANDLED: AtomicU32 = AtomicU32::new(0);
    static WRONG: AtomicU32 = AtomicU32::new(0);
    extern "C" fn handler(_: libc::c_int) {
        const EXPECTED: u64 = Key::from_seed(99).const_hash64(&[3; 2000]);
        let wrong = (0..50).filter(|_| hash64_with_seed(&[3; 2000], 99) != EXPECTED).count();
        WRONG.fetch_add(wrong as u32, SeqCst);
        HANDLED.fetch_add(1, SeqCst);
    }
    // SAFETY: the handler only hashes, and counts in atomics.
    unsafe { libc::signal(libc::SIGUSR1, handler as extern "C" fn(_) as libc::sighandler_t) };

    let worker = std::thread::spawn(|| {
        let data = random_bytes(3, 64 << 10);
        let expected = Key::from_seed(7).hash64(&data);
        while HANDLED.load(SeqCst) < 20 {
            WRONG.fetch_add(u32::from(hash64_with_seed(&data, 7) != expected), SeqCst);
        }
    });
    while !worker.is_finished() {
        std::thread::sleep(std::time::Duration::from_millis(2));
        // SAFETY: the thread has not been joined, so its id is valid.
        unsafe { libc::pthread_kill(worker.as_pthread_t() as _, libc::SIGUSR1) };
    }
    worker.join().unwrap();
    assert_eq!(WRONG.load(SeqCst), 0);
}
