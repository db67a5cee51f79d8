//! `--tree`, and its line in a check file.

use std::ffi::OsStr;
use std::fs::{self, File};

use crate::common::{Run, Scratch, encodings, hex, skip, varied_bytes};

fn from_hex(digits: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

/// `None` if this system's files cannot have the name.
fn file_name(bytes: &[u8]) -> Option<&OsStr> {
    #[cfg(target_os = "linux")]
    return Some(std::os::unix::ffi::OsStrExt::from_bytes(bytes));
    #[cfg(not(target_os = "linux"))]
    str::from_utf8(bytes).ok().filter(|name| !name.contains(['\n', '\\'])).map(OsStr::new)
}

#[test]
fn the_vectors_are_printed_and_verified() {
    let vectors = include_str!("../../../tests/data/folder-vectors.txt");
    for vector in vectors.lines().filter(|line| !line.starts_with('#')) {
        let [algorithm, seed, checksum, files @ ..] = &vector.split(' ').collect::<Vec<_>>()[..]
        else {
            panic!("{vector} is too short")
        };
        let scratch = Scratch::new();
        fs::create_dir(scratch.path("t")).unwrap();
        let write = |file: &&str| {
            let (name, contents) = file.split_once(':').unwrap();
            scratch.write(scratch.path("t").join(file_name(&from_hex(name))?), from_hex(contents));
            Some(())
        };
        if files.iter().try_for_each(write).is_none() {
            skip("a vector has a name that only Linux takes");
            continue;
        }
        let key = if *seed == "-" { String::new() } else { format!("--seed {seed}") };
        let line = format!("{}-TREE (t) = {checksum}\n", algorithm.to_uppercase());
        assert_eq!(scratch.run(&format!("--tree t -a {algorithm} {key}")).ok(), line, "{vector}");
        assert_eq!(scratch.pipe(&format!("-c --strict {key}"), line).ok(), "t: OK\n");
    }
}

#[test]
fn a_large_folder_has_the_checksum_of_its_listing_on_any_number_of_threads() {
    let (scratch, large) = (Scratch::new(), varied_bytes(17 << 20));
    let record = |name: &String| format!("{}  {}\0", hex(name), &name["many/".len()..]);
    let listing: String = scratch.write_many(500).iter().map(record).collect();
    scratch.write("many/large", &large);
    let whole = hex(format!("{listing}{}  large\0", hex(large)));
    fs::create_dir(scratch.path("many/empty")).unwrap();
    let lines = [("./many/", &whole), ("many/empty", &hex(""))]
        .map(|(name, checksum)| format!("WIDE128-TREE ({name}) = {checksum}\n"));
    for threads in [1, 2, 7] {
        let printed = scratch.run(&format!("--threads {threads} --tree ./many/ many/empty"));
        assert_eq!(printed.ok(), lines.concat());
    }
}

#[test]
fn every_kind_of_change_fails_the_check() {
    let changes: [fn(&Scratch); _] = [
        |scratch| scratch.write("t/d/1", "other"),
        |scratch| scratch.write("t/.empty", ""),
        |scratch| fs::remove_file(scratch.path("t/2")).unwrap(),
        |scratch| fs::rename(scratch.path("t/d"), scratch.path("t/e")).unwrap(),
        |scratch| fs::rename(scratch.path("t/d/1"), scratch.path("t/1")).unwrap(),
        |scratch| {
            [("t/d/1", "t/2"), ("t/2", "t/d/1")].iter().for_each(|(a, b)| scratch.write(a, b))
        },
    ];
    for change in changes {
        let scratch = Scratch::new();
        ["t/d/1", "t/2"].iter().for_each(|name| scratch.write(name, name));
        scratch.write("sums", ["a", "--tree t", "b"].map(|args| scratch.run(args).ok()).concat());
        assert_eq!(scratch.run("-c sums").ok(), "a: OK\nt: OK\nb: OK\n");
        change(&scratch);
        assert_eq!(scratch.run("-c sums").fails("did NOT match"), "a: OK\nt: FAILED\nb: OK\n");
    }
}

#[test]
fn the_line_may_be_kept_in_its_own_folder() {
    let scratch = Scratch::new();
    let line = scratch.run("--tree .").ok();
    let mut command = scratch.command("--tree .");
    let run = command.stdout(File::create(scratch.path("sums")).unwrap()).output().unwrap();
    Run::from(run).warns("./sums: passed over");
    assert_eq!(fs::read_to_string(scratch.path("sums")).unwrap(), line);
    assert_eq!(scratch.run("-c sums").ok(), ".: OK\n");
}

#[test]
fn the_line_is_read_as_any_tagged_one_is() {
    let scratch = Scratch::new();
    scratch.write("t/é/f", "");
    let line = scratch.run("--tree t/é").ok();
    for text in [line.to_lowercase(), line.replace(' ', "").replace('\n', "\r\n")] {
        for bytes in encodings(&text) {
            assert_eq!(scratch.pipe("-c --strict", bytes).ok(), "t/é: OK\n");
        }
    }
    let from_elsewhere = line.replace("t/é", "t\\e\u{301}");
    assert!(scratch.pipe("-c", from_elsewhere).warns("").ends_with(": OK\n"));
    scratch.pipe("-c -a wide64", &line).fails("the line is tagged wide128");
    scratch.pipe("-c", line.replace("WIDE128", "MD5")).fails("'MD5-TREE' is not an algorithm");
}

#[test]
fn what_is_not_a_folder_gets_no_line_and_stops_nothing() {
    let scratch = Scratch::new();
    scratch.write("t/f", "");
    let line = scratch.run("--tree t").ok();
    for (name, message) in [("a", "a: it is not a folder"), ("-", "not a folder"), ("no", "no: ")] {
        assert_eq!(scratch.run(&format!("--tree {name} t")).fails(message), line);
        scratch.write("sums", line.replace("(t)", &format!("({name})")) + &line);
        let results = scratch.run("-c sums").fails(message);
        assert_eq!(results, format!("{name}: FAILED open or read\nt: OK\n"));
    }
    let one_missing = line.replace("(t)", "(no)") + &line;
    assert_eq!(scratch.pipe("-c --ignore-missing", one_missing).ok(), "t: OK\n");
    scratch.run("--tree").fails("--tree needs a folder");
    for other in ["-r", "-c", "-b", "--lines"] {
        scratch.run(&format!("--tree {other} t")).fails("cannot be used with");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn links_do_not_count_and_two_spellings_of_one_name_are_an_error() {
    let scratch = Scratch::new();
    scratch.write("t/\u{e9}", "");
    let line = scratch.run("--tree t").ok();
    std::os::unix::fs::symlink("../a", scratch.path("t/link")).unwrap();
    assert_eq!(scratch.run("--tree t").warns("t/link: passed over"), line);
    assert_eq!(scratch.pipe("-c --quiet", line).ok(), "");

    scratch.write("t/e\u{301}", "");
    assert_eq!(scratch.run("--tree t").fails("t: two of its names are the same in NFC"), "");
}
