//! What a terminal is shown.

#![cfg(target_os = "linux")]

mod common;

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::process::{Child, Command};
use std::ptr::{null, null_mut};
use std::thread;
use std::time::{Duration, Instant};

use common::{Run, Scratch, hex, lines_for, write_odd_names};

/// Starts the command with its output on a new terminal, and returns the terminal's other end.
fn spawn_on_terminal(command: Command) -> (Child, File) {
    spawn(command, false)
}

fn spawn(mut command: Command, is_typed_into: bool) -> (Child, File) {
    let (mut screen, mut terminal) = (0, 0);
    // SAFETY: the null arguments are optional, and on success both descriptors are ours alone.
    let (screen, terminal) = unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut terminal, null_mut(), null(), null()), 0);
        (File::from_raw_fd(screen), File::from_raw_fd(terminal))
    };
    if is_typed_into {
        command.stdin(terminal.try_clone().unwrap());
    }
    command.env("TERM", "xterm").stdout(terminal.try_clone().unwrap()).stderr(terminal);
    (command.spawn().unwrap(), screen)
}

fn shown(mut child: Child, mut screen: File) -> String {
    drop(child.stdin.take());
    let mut bytes = Vec::new();
    // Linux reports the closing of a terminal as an error.
    let _ = screen.read_to_end(&mut bytes);
    child.wait().unwrap();
    String::from_utf8(bytes).unwrap().replace("\r\n", "\n")
}

#[test]
fn no_control_character_in_a_name_is_shown_raw() {
    let scratch = Scratch::new();
    let names = write_odd_names(&scratch);
    let show = |args: &str, names: &[_]| {
        let mut command = scratch.command(args);
        command.args(names);
        let (child, screen) = spawn_on_terminal(command);
        let text = shown(child, screen);
        let is_raw = |each: char| each.is_control() && !"\n\0".contains(each) || each == '\u{202e}';
        assert!(text.contains(r"\x1b") || text.contains(r"\u{1b}"), "{args}: {text:?}");
        assert!(!text.contains(is_raw), "{args}: {text:?}");
        text
    };
    for args in ["-z", "--tag", "-c", "absent\x1b", "--\x1b[2J", "-a \x1b[2J", "--key-file \x1b"] {
        show(args, &names);
    }
    // What was copied from a terminal is still a check file.
    scratch.write("sums", show("", &names));
    assert_eq!(show("-c sums", &[]).matches(": OK\n").count(), names.len());
}

#[test]
fn only_long_work_on_a_terminal_gets_a_progress_bar() {
    let (scratch, half) = (Scratch::new(), vec![7; 512 << 10]);
    let line = format!("{}  -\n", hex(half.repeat(2)));
    let (mut on_terminal, screen) = spawn_on_terminal(scratch.command(""));
    let mut elsewhere = scratch.command("").spawn().unwrap();
    for pause in [600, 0] {
        for child in [&mut on_terminal, &mut elsewhere] {
            child.stdin.as_mut().unwrap().write_all(&half).unwrap();
        }
        thread::sleep(Duration::from_millis(pause));
    }
    assert_eq!(Run::from(elsewhere.wait_with_output().unwrap()).ok(), line);
    let text = shown(on_terminal, screen);
    let (bar, after_clearing) = text.rsplit_once("\x1b[2K").expect("a bar, which is cleared");
    assert!(bar.contains("iB in "), "{text:?}");
    assert_eq!(after_clearing, line);

    let (child, screen) = spawn_on_terminal(scratch.command("a"));
    assert_eq!(shown(child, screen), format!("{}  a\n", hex("alpha")));
}

#[test]
fn the_bar_counts_the_whole_job_and_spoils_no_line() {
    let scratch = Scratch::new();
    let names = scratch.write_many(230);
    // The last file keeps the job going for as long as it takes to see the bar.
    let endless = File::create(scratch.path("many/endless")).unwrap();
    let sums = format!("{}{}  many/endless\n", lines_for(&names), hex(""));
    scratch.write("sums", sums);
    for (args, line) in [("-r many", lines_for(&names[229..])), ("-c sums", "00229: OK\n".into())] {
        endless.set_len(1 << 40).unwrap();
        let (mut child, mut screen) = spawn_on_terminal(scratch.command(args));
        let (mut text, mut bytes) = (String::new(), [0; 4096]);
        while !(text.contains("230 of 231 files, ") && text.contains(" of 1.00 TiB, ")) {
            let count = screen.read(&mut bytes).expect(&text);
            text += &String::from_utf8_lossy(&bytes[..count]).replace('\r', "");
        }
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(text.contains(&line), "{text:?}");
    }
}

#[test]
fn one_end_of_input_is_enough() {
    let scratch = Scratch::new();
    let line = scratch.run("a").ok();
    for args in ["", "-c", "--lines", "--lines --decode", "--files-from -", "--files0-from -"] {
        // After text with no line feed, the first Ctrl-D only hands that text over.
        for typed in ["", "\n", "a\n", "a\x04", &line] {
            let (mut child, mut keyboard) = spawn(scratch.command(args), true);
            write!(keyboard, "{typed}\x04").unwrap();
            let deadline = Instant::now() + Duration::from_secs(120);
            while child.try_wait().unwrap().is_none() {
                assert!(Instant::now() < deadline, "{args:?} still waits after {typed:?}");
                thread::sleep(Duration::from_millis(2));
            }
        }
    }
}
