//! Check files as people save them, and the ones that must be refused.

use crate::common::{Scratch, encodings, hex, utf16};

const BOTH_OK: &str = "a: OK\né😀: OK\n";

/// A check file for `a` and for a name beyond 16 bits, in each layout.
fn samples(scratch: &Scratch) -> [String; 3] {
    scratch.write("é😀", "beta");
    ["-t", "-b", "--tag"].map(|layout| scratch.run(&format!("{layout} a é😀")).ok())
}

#[test]
fn every_spelling_gives_the_same_result() {
    let scratch = Scratch::new();
    let upper_case =
        |text: &str, contents| text.replace(&hex(contents), &hex(contents).to_uppercase());
    for text in samples(&scratch) {
        for spelling in [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', "\r\r\n"),
            text.replace('\n', "\n\n \t\n"),
            text.replace('\n', "\n# a comment\n  # another\n"),
            text.replace('\n', "\n  "),
            text.replace('\n', "\n\u{feff}"),
            text.trim_end().to_owned(),
            text.replace("  ", " "),
            text.replacen("  ", " ", 1),
            text.replace("  ", "\t"),
            text.replace("WIDE128 (", "wide128(").replace(") = ", ")= "),
            upper_case(&upper_case(&text, "alpha"), "beta"),
        ] {
            assert_eq!(scratch.pipe("-c --strict", &spelling).ok(), BOTH_OK, "{spelling:?}");
        }
    }
}

#[test]
fn every_encoding_gives_the_same_result() {
    let scratch = Scratch::new();
    for text in samples(&scratch) {
        for text in [format!("\u{feff}{}", text.replace('\n', "\r\n")), text] {
            for bytes in encodings(&text) {
                scratch.write("sums", &bytes);
                assert_eq!(scratch.run("-c --strict sums").ok(), BOTH_OK, "{bytes:x?}");
            }
        }
    }
}

#[cfg(unix)]
#[test]
fn odd_names_round_trip() {
    let scratch = Scratch::new();
    let names = crate::common::write_odd_names(&scratch);
    for layout in ["-t", "-b", "--tag"] {
        let sums = scratch.command(layout).args(&names).output().unwrap().stdout;
        let results = scratch.pipe("-c --strict", sums).ok();
        assert_eq!(results.matches(": OK\n").count(), names.len());
        assert!(results.starts_with("\\line\\nfeed: OK\nreturn\r: OK\nback\\slash\\n: OK\n"));
    }
}

#[test]
fn tags_let_one_file_mix_algorithms() {
    let scratch = Scratch::new();
    let tagged = |algorithm| scratch.run(&format!("--tag -a {algorithm} a")).ok();
    let sums = ["wide128", "wide64", "crc32", "crc32c", "crc64", "crc64nvme"].map(tagged).concat();
    assert!(sums.contains("\nCRC32 (a) = d0e0396a\n"), "{sums}");
    assert_eq!(scratch.pipe("-c", &sums).ok(), "a: OK\n".repeat(6));
    let only_one = scratch.pipe("-c -w --strict -a crc32", &sums);
    assert_eq!(only_one.fails("tagged crc32c, but -a asks for crc32"), "a: OK\n");
}

#[test]
fn a_length_that_fits_two_algorithms_is_not_guessed() {
    let scratch = Scratch::new();
    for (algorithm, cause) in [
        ("wide64", "16 hex digits may be wide64 or crc64"),
        ("crc64", "16 hex digits may be wide64 or crc64"),
        ("crc64nvme", "16 hex digits may be wide64 or crc64; say which with -a"),
        ("crc32", "8 hex digits may be crc32 or crc32c"),
        ("crc32c", "8 hex digits may be crc32 or crc32c"),
    ] {
        let sums = scratch.run(&format!("-a {algorithm} b")).ok();
        assert_eq!(scratch.pipe(&format!("-c -a {algorithm}"), &sums).ok(), "b: OK\n");
        scratch.write("sums", scratch.run("a").ok() + &sums);
        assert_eq!(scratch.run("-c sums").fails(&format!("sums: 2: {cause}")), "a: OK\n");
    }
    let keyed = scratch.run("--seed 1 -a wide64 a").ok();
    assert_eq!(scratch.pipe("-c --seed 1", keyed).ok(), "a: OK\n");
}

#[test]
fn a_malformed_line_gets_its_number_and_its_cause() {
    let (scratch, a) = (Scratch::new(), hex("alpha"));
    for (line, cause) in [
        ("Checksums:".to_owned(), "expected 'CHECKSUM  NAME'"),
        (format!("{a}x  a"), "expected 'CHECKSUM  NAME'"),
        (a.clone(), "the file name is missing"),
        (format!("WIDE128 () = {a}"), "the file name is missing"),
        (format!("\\{a}  a\\q"), "the name has an escape other than"),
        (format!("\\{a}  a\\x1"), "the name has an escape other than"),
        (format!("{a}{a}  a"), "no algorithm of widesum has 64 hex digits"),
        (format!("MD5 (a) = {a}"), "'MD5' is not an algorithm"),
        (format!("WIDE64 (a) = {a}"), "wide64 has 16 hex digits, not 32"),
    ] {
        let message = format!("sums: 3: improperly formatted checksum line: {cause}");
        scratch.write("sums", format!("{a}  a\r\n\r\n{line}\r\n"));
        assert_eq!(scratch.run("-c -w --strict sums").fails(&message), "a: OK\n");
        scratch.write("sums", format!("# With no good line, -w is not needed.\n\n{line}"));
        scratch.run("-c sums").fails(&message);
    }
}

#[test]
fn text_that_cannot_be_decoded_fails_at_its_line() {
    let scratch = Scratch::new();
    let line = scratch.run("a").ok();
    let wide_line = utf16(&line, u16::to_le_bytes);
    for (bytes, cause) in [
        ([line.as_bytes(), &wide_line].concat(), "the line holds a NUL byte"),
        ([line.as_bytes(), &scratch.run("-z a b").stdout].concat(), "the line holds a NUL byte"),
        ([&wide_line[..], b"x"].concat(), "the file begins as UTF-16, but"),
        ([&wide_line[..], b"\x00\xd8x\x00"].concat(), "the file begins as UTF-16, but"),
    ] {
        assert_eq!(scratch.pipe("-c", bytes).fails(&format!("input': 2: {cause}")), "a: OK\n");
    }
}

#[test]
fn a_name_that_an_editor_may_have_changed_is_explained() {
    let (scratch, a) = (Scratch::new(), hex("alpha"));
    scratch.pipe("-c", format!("{a}   a\n")).fails("1: blanks around a name are part of it");
    scratch.pipe("-c", [a.as_bytes(), b"  caf\xe9\n"].concat()).fails("1: the name is not UTF-8");
}

#[cfg(unix)]
#[test]
fn blanks_at_the_end_of_a_line_are_dropped_only_if_no_file_has_them() {
    let (scratch, a) = (Scratch::new(), hex("alpha"));
    let (sums, note) =
        (format!("{a}  a \t\n"), "1: no file is named 'a \\x09'; ignoring the blanks");
    let run = scratch.pipe("-c", &sums);
    assert_eq!((run.code, &run.stdout[..]), (Some(0), &b"a: OK\n"[..]));
    assert!(run.stderr.contains(note), "{}", run.stderr);
    scratch.pipe("-c --strict", &sums).fails("1: blanks around a name are part of it");
    scratch.pipe("-c", format!("WIDE128 (a ) = {a} \n")).fails("'a ': No such file");
    assert_eq!(
        scratch.pipe("-c --ignore-missing", format!("{a}  b ")).fails("NOT match"),
        "b: FAILED\n"
    );

    scratch.write("a \t", "other");
    assert_eq!(scratch.pipe("-c", &sums).fails("NOT match"), "a \t: FAILED\n");
}

#[test]
fn a_check_that_verified_no_file_fails() {
    let scratch = Scratch::new();
    for sums in ["", "\u{feff}", "\n\n", "# nothing\n", "nonsense\n"] {
        scratch.pipe("-c", sums).fails("no properly formatted checksum lines found");
    }
    let absent = format!("{}  absent\n", hex(""));
    scratch.pipe("-c --ignore-missing", absent).fails("no file was verified");
}

#[test]
fn a_line_past_the_limit_is_refused_before_it_ends() {
    use std::io::Write;

    let scratch = Scratch::new();
    let at_limit = format!("#{}\n{}", "x".repeat(131_071), scratch.run("a").ok());
    assert_eq!(scratch.pipe("-c", &at_limit).ok(), "a: OK\n");

    let mut child = scratch.command("-c").spawn().unwrap();
    let mut still_open = child.stdin.take().unwrap();
    still_open.write_all(&[b'#'; 131_073]).unwrap();
    let run = crate::common::Run::from(child.wait_with_output().unwrap());
    run.fails("1: the line is longer than the limit of 131072 bytes");
}

/// Check files are kept for ever, so these lines must never change.
#[test]
fn a_check_file_from_the_first_release_verifies() {
    let scratch = Scratch::new();
    scratch.write("digits", "123456789");
    let sums = "\
987ca89f06b9ee5ad3c7614016a328dc  digits
WIDE128 (digits) = 987ca89f06b9ee5ad3c7614016a328dc
WIDE64 (digits) = d3c7614016a328dc
CRC32 (digits) = cbf43926
CRC32C (digits) = e3069283
CRC64 (digits) = 995dc9bbdf1939fa
";
    assert_eq!(scratch.pipe("-c --strict", sums).ok(), "digits: OK\n".repeat(6));
    let seeded = "71fd96b45ca998299a5b7283bdd1f5c1 *digits\n";
    assert_eq!(scratch.pipe("-c --seed 7", seeded).ok(), "digits: OK\n");
}

#[test]
fn the_tag_of_crc64nvme_is_fixed() {
    let (scratch, line) = (Scratch::new(), "CRC64NVME (digits) = ae8b14860a799888\n");
    scratch.write("digits", "123456789");
    assert_eq!(scratch.run("--tag -a crc64nvme digits").ok(), line);
    assert_eq!(scratch.pipe("-c --strict", line).ok(), "digits: OK\n");
}
