//! A system that refuses threads, memory, descriptors or a sync.

use std::fs::{self, File};
use std::io;
use std::os::unix::process::CommandExt;

use crate::common::{Run, Scratch, feed, hex, lines_for};

/// Runs the command with each of these system calls giving `error`.
fn run_without(scratch: &Scratch, args: &str, calls: &[libc::c_long], error: i32) -> Run {
    let step = |code: u32, jf, k| libc::sock_filter { code: code as u16, jt: 0, jf, k };
    let mut steps = vec![step(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0)];
    for &call in calls {
        steps.push(step(libc::BPF_JMP | libc::BPF_JEQ, 1, call as u32));
        steps.push(step(libc::BPF_RET, 0, libc::SECCOMP_RET_ERRNO | error as u32));
    }
    steps.push(step(libc::BPF_RET, 0, libc::SECCOMP_RET_ALLOW));
    let install = move || {
        let filter = libc::sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
        // SAFETY: the filter and its steps live through the call, which copies them.
        let is_installed = unsafe {
            libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1usize, 0usize, 0usize, 0usize) == 0
                && libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER as usize, &filter)
                    == 0
        };
        if is_installed { Ok(()) } else { Err(io::Error::last_os_error()) }
    };
    let mut command = scratch.command(args);
    // SAFETY: the closure makes two system calls, and neither allocates nor locks.
    unsafe { command.pre_exec(install) };
    feed(command, b"")
}

/// Many small files, and then a sparse one of `len` bytes. Returns their lines.
fn write_job(scratch: &Scratch, len: usize) -> String {
    let names = scratch.write_many(300);
    File::create(scratch.path("many/large")).unwrap().set_len(len as u64).unwrap();
    format!("{}{}  many/large\n", lines_for(&names), hex(vec![0; len]))
}

#[test]
fn tight_limits_mean_fewer_threads() {
    let scratch = Scratch::new();
    let expected = write_job(&scratch, 140 << 20);
    for limit in ["-v 131072", "-v 32768", "-d 16384", "-n 12"] {
        let run = |args| scratch.shell(&format!(r#"ulimit {limit} && "$0" --threads 64 {args}"#));
        assert_eq!(run("-r many").ok(), expected, "{limit}");
        assert_eq!(run("many/large").ok().lines().next(), expected.lines().last(), "{limit}");
    }
}

#[test]
fn the_work_is_done_with_no_thread_at_all() {
    let scratch = Scratch::new();
    let expected = write_job(&scratch, 20 << 20);
    let calls = [libc::SYS_clone, libc::SYS_clone3];
    assert_eq!(run_without(&scratch, "--threads 4 -r many", &calls, libc::EAGAIN).ok(), expected);
}

#[test]
fn keygen_does_without_a_sync_that_is_not_supported_but_not_one_that_fails() {
    let scratch = Scratch::new();
    for error in [libc::ENOTSUP, libc::EINVAL] {
        run_without(&scratch, "keygen key", &[libc::SYS_fsync], error).ok();
        scratch.run("--key-file key a").ok();
        fs::remove_file(scratch.path("key")).unwrap();
    }
    run_without(&scratch, "keygen key", &[libc::SYS_fsync], libc::EIO).fails("key: Input/output");
    assert!(!scratch.path("key").exists());
}
