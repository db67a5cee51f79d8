//! `par_hash64` and `par_hash128` outside a pool, also where no pool could work.

#![cfg(feature = "rayon")]

mod common;

use std::env;
use std::process::Command;

use widehash::Key;

static KEY: Key = Key::from_seed(8);

fn values_are_right() -> bool {
    let data = common::random_bytes(1, (6 << 20) + 77);
    let inputs = [(512 << 10) + 1, (4 << 20) - 1, 4 << 20, data.len()].map(|len| &data[..len]);
    inputs.into_iter().all(|input| {
        KEY.par_hash64(input) == KEY.hash64(input) && KEY.par_hash128(input) == KEY.hash128(input)
    })
}

#[test]
fn outside_a_pool() {
    assert!(values_are_right());
}

#[test]
fn where_no_thread_can_start() {
    // No system has room for such a stack.
    let child = Command::new(env::current_exe().unwrap())
        .args(["--exact", "outside_a_pool", "--test-threads", "1"])
        .envs([("RUST_MIN_STACK", &*(usize::MAX / 2).to_string()), ("RAYON_NUM_THREADS", "3")])
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&child.stdout).contains("ok. 1 passed"), "{child:?}");
}

#[cfg(unix)]
#[test]
fn in_a_child_that_was_forked_while_the_global_pool_ran() {
    assert!(values_are_right() && rayon::scope(|_| values_are_right()));
    let mut status = -1;
    // SAFETY: the child only hashes, and exits without returning to the test harness.
    unsafe {
        let child = libc::fork();
        if child == 0 {
            // A hang ends in a signal.
            libc::alarm(300);
            libc::_exit(i32::from(!std::panic::catch_unwind(values_are_right).unwrap_or(false)));
        }
        assert_eq!(libc::waitpid(child, &mut status, 0), child);
    }
    assert_eq!(status, 0);
}
