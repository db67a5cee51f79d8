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

/// Runs the command under a limit of 64 descriptors, of which it inherits all but `free`.
fn run_with_free_descriptors(scratch: &Scratch, args: &str, free: i32) -> Run {
    let fill = move || {
        // SAFETY: the pointer is to a limit that lives through the call. The descriptors are
        // the child's own copies, which nothing uses before `exec`.
        let is_done = unsafe {
            (3..3 + free).for_each(|descriptor| _ = libc::close(descriptor));
            (3 + free..64).all(|descriptor| libc::dup2(0, descriptor) == descriptor)
                && libc::setrlimit(
                    libc::RLIMIT_NOFILE,
                    &libc::rlimit { rlim_cur: 64, rlim_max: 64 },
                ) == 0
        };
        if is_done { Ok(()) } else { Err(io::Error::last_os_error()) }
    };
    let mut command = scratch.command(args);
    // SAFETY: the closure only makes system calls, and neither allocates nor locks.
    unsafe { command.pre_exec(fill) };
    feed(command, b"")
}

#[test]
fn inherited_descriptors_mean_fewer_threads() {
    let scratch = Scratch::new();
    // Long enough to read that many are open at once.
    for name in scratch.write_many(400) {
        File::create(scratch.path(name)).unwrap().set_len(256 << 10).unwrap();
    }
    let [files, tree] = ["-r many", "--tree many"].map(|args| scratch.run(args).ok());
    scratch.write("sums", files.clone() + &tree);
    for free in [2, 11, 13, 21] {
        let run = |args| run_with_free_descriptors(&scratch, &format!("--threads 32 {args}"), free);
        assert_eq!(run("-r many").ok(), files, "{free}");
        assert_eq!(run("-c --quiet sums --unlisted many").ok(), "", "{free}");
    }
}

#[test]
fn one_descriptor_is_enough_to_print_and_to_say_what_is_wrong() {
    let scratch = Scratch::new();
    let lines = lines_for(&scratch.write_many(220));
    let run = |args| run_with_free_descriptors(&scratch, args, 1);
    assert_eq!(run("-r absent many").fails("widesum: absent: "), lines);
    scratch.write("sums", scratch.run("a").ok());
    assert_eq!(run("-c sums").fails("widesum: a: Too many open files"), "a: FAILED open or read\n");

    scratch
        .shell(r#"exec >many/sums 3<&- && ulimit -n 4 && exec "$0" -r many"#)
        .warns("output goes");
    assert_eq!(fs::read_to_string(scratch.path("many/sums")).unwrap(), lines);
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
