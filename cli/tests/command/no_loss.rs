//! Output that is lost is a failure, and finished lines are not held back.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::process::Child;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::common::{Run, Scratch, lines_for};

#[test]
fn a_result_that_cannot_be_written_fails() {
    let scratch = Scratch::new();
    scratch.write("sums", lines_for(&scratch.write_many(220)));
    for args in ["a", "-r many", "-c sums", "--lines a", "--help"] {
        for redirection in ["1<b", ">&-", ">/dev/full"] {
            scratch.shell(&format!(r#""$0" {args} {redirection}"#)).fails("write error: ");
        }
    }
    // Nothing is lost if nothing was to be written, or if it was thrown away on purpose.
    scratch.shell(r#""$0" -c --status sums >&- 2>&- <&- && "$0" a 1<>/dev/null"#).ok();
}

#[test]
fn a_warning_that_cannot_be_written_fails() {
    let scratch = Scratch::new();
    scratch.write("sums", scratch.run("a").ok() + "nonsense\n");
    assert_eq!(scratch.run("-c sums").warns("WARNING"), "a: OK\n");
    for redirection in ["2<b", "2>&-", "2>/dev/full"] {
        assert_eq!(scratch.shell(&format!(r#""$0" -c sums {redirection}"#)).fails(""), "a: OK\n");
    }
}

#[test]
fn a_closed_standard_input_is_not_hashed_as_empty() {
    let scratch = Scratch::new();
    for args in ["", "-c", "--lines", "--files-from -"] {
        assert_eq!(scratch.shell(&format!(r#""$0" {args} <&-"#)).fails("Bad file descriptor"), "");
    }
    assert_eq!(scratch.shell(r#""$0" /dev/stdin <&-"#).fails("/dev/stdin: "), "");
}

/// Reads `expected` from a command that is blocked, and fails if it does not come.
#[track_caller]
fn prints_meanwhile(child: &mut Child, expected: &str) {
    let (stdout, (sender, receiver)) = (child.stdout.take(), mpsc::channel());
    let (mut stdout, mut bytes) = (stdout.unwrap(), vec![0; expected.len()]);
    thread::spawn(move || sender.send(stdout.read_exact(&mut bytes).map(|()| (stdout, bytes))));
    let received = receiver.recv_timeout(Duration::from_secs(120));
    let (stdout, bytes) = received.inspect_err(|_| _ = child.kill()).unwrap().unwrap();
    assert_eq!(String::from_utf8_lossy(&bytes), expected);
    child.stdout = Some(stdout);
}

#[test]
fn finished_lines_do_not_wait_behind_a_pipe() {
    let scratch = Scratch::new();
    let names = scratch.write_many(230);
    scratch.make_pipe("pipe");
    for before in [&names[..1], &names] {
        let args = format!("{} pipe {}", before.join(" "), names.join(" "));
        let mut child = scratch.command(&args).spawn().unwrap();
        prints_meanwhile(&mut child, &lines_for(before));
        fs::write(scratch.path("pipe"), "pipe").unwrap();
        let rest = Run::from(child.wait_with_output().unwrap()).ok();
        assert_eq!(rest, lines_for(&["pipe"]) + &lines_for(&names));
    }
}

#[test]
fn finished_lines_do_not_wait_behind_a_regular_file() {
    // Linux's number for it, which the crate `libc` lacks.
    const F_SETSIG: libc::c_int = 10;

    let scratch = Scratch::new();
    let names = scratch.write_many(240);
    for (args, blocked) in [("-r many", 1), ("-r many", 220), ("--threads 1 -r many", 220)] {
        // A lease, as a file server takes, holds up whoever else opens the file.
        let leased = File::open(scratch.path(&names[blocked])).unwrap();
        // SAFETY: the descriptor is open, and both commands take an integer.
        let control =
            |command, value: i32| unsafe { libc::fcntl(leased.as_raw_fd(), command, value) };
        // The holder is told by a signal, and this one is ignored.
        if control(F_SETSIG, libc::SIGURG) != 0 || control(libc::F_SETLEASE, libc::F_WRLCK) != 0 {
            return crate::common::skip("this file system grants no lease");
        }
        let mut child = scratch.command(args).spawn().unwrap();
        prints_meanwhile(&mut child, &lines_for(&names[..blocked]));
        // Linux breaks a lease after 45 seconds, and the lines must not have waited for that.
        assert_ne!(control(libc::F_GETLEASE, 0), libc::F_UNLCK);
        control(libc::F_SETLEASE, libc::F_UNLCK);
        assert_eq!(Run::from(child.wait_with_output().unwrap()).ok(), lines_for(&names[blocked..]));
    }
}

#[test]
fn a_short_walk_is_not_held_back_for_a_list_that_blocks() {
    let scratch = Scratch::new();
    let names = scratch.write_many(230);
    let mut child = scratch.command("-r many --files-from -").spawn().unwrap();
    prints_meanwhile(&mut child, &lines_for(&names));
    // By now the workers sleep.
    child.stdin.as_mut().unwrap().write_all(b"many/002\n").unwrap();
    prints_meanwhile(&mut child, &lines_for(&names[200..]));
    assert_eq!(Run::from(child.wait_with_output().unwrap()).ok(), "");
}

#[test]
fn finished_lines_do_not_wait_for_the_rest_of_a_list() {
    let scratch = Scratch::new();
    scratch.write("z", "z");
    let line = lines_for(&["z"]);
    for (args, given, printed) in [
        ("--files-from -", "z\n", &*line),
        ("--files0-from -", "z\0", &line),
        ("-c", &line, "z: OK\n"),
    ] {
        let mut child = scratch.command(args).spawn().unwrap();
        for _ in 0..220 {
            child.stdin.as_mut().unwrap().write_all(given.as_bytes()).unwrap();
            prints_meanwhile(&mut child, printed);
        }
        assert_eq!(Run::from(child.wait_with_output().unwrap()).ok(), "");
    }
}
