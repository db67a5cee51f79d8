//! `--lines`.

use std::io::{Read, Write};

use crate::common::{Scratch, encodings, utf16};

fn hashes(lines: &[&str], ending: char) -> String {
    lines.iter().map(|line| format!("{:016x}{ending}", widehash::hash64(line.as_bytes()))).collect()
}

#[test]
fn a_line_loses_its_ending_and_nothing_else() {
    let scratch = Scratch::new();
    for (input, lines) in [
        ("", &[][..]),
        ("\n", &[""]),
        ("one\r\n\r\none\none", &["one", "", "one", "one"]),
        (" a\rb \r\r\n\u{feff}c\0d\r", &[" a\rb \r", "\u{feff}c\0d\r"]),
    ] {
        assert_eq!(scratch.pipe("--lines", input).ok(), hashes(lines, '\n'), "{input:?}");
    }
    assert_eq!(scratch.pipe("--lines -z", "a\r\n\0b\r\0").ok(), hashes(&["a\r\n", "b\r"], '\0'));
}

#[test]
fn lines_of_any_length_meet_the_end_of_the_buffer_at_any_place() {
    let scratch = Scratch::new();
    let text: String = (0..40_000).map(|number| format!("{number} ")).collect();
    let many: Vec<_> = (0..3000).map(|index| &text[index..][..index % 300]).collect();
    for len in (65_533..65_539).chain(131_068..131_074) {
        let lines = [&[&text[..len], "", &text[1..len]], &many[..], &[&text[2..len + 2]]].concat();
        let expected = hashes(&lines, '\n').repeat(2);
        for ending in ["\n", "\r\n"] {
            let input = lines.join(ending);
            scratch.write("f", &input);
            assert!(scratch.pipe("--lines f -", input).ok() == expected, "{len}, {ending:?}");
        }
    }
}

#[test]
fn each_file_starts_a_new_line_and_a_bad_one_stops_nothing() {
    let printed = Scratch::new().run("--lines a absent b").fails("absent: ");
    assert_eq!(printed, hashes(&["alpha", "beta"], '\n'));
}

#[test]
fn the_key_applies_and_other_algorithms_are_refused() {
    let scratch = Scratch::new();
    let expected = format!("{:016x}\n", widehash::hash64_with_seed(b"alpha", 9));
    assert_eq!(scratch.run("--lines --seed 9 -a wide64 a").ok(), expected);
    scratch.run("--lines -a wide128 a").fails("--lines prints wide64 hashes");
    scratch.run("--lines -c a").fails("cannot be used with");
}

#[test]
fn a_hash_comes_out_before_the_input_ends() {
    let scratch = Scratch::new();
    let mut child = scratch.command("--lines").spawn().unwrap();
    // The first write ends between a CR and its LF.
    for (input, line) in [("first\nsecond\r", "first"), ("\n", "second")] {
        let mut printed = [0; 17];
        child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut printed).unwrap();
        assert_eq!(printed, hashes(&[line], '\n').as_bytes());
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_byte_order_mark_is_hashed_as_it_is_and_gets_a_warning() {
    let scratch = Scratch::new();
    for bytes in encodings("\u{feff}one") {
        let expected = format!("{:016x}\n", widehash::hash64(&bytes));
        assert_eq!(scratch.pipe("--lines", &bytes).warns("add --decode"), expected);
    }
}

#[test]
fn decoded_text_gives_the_same_hashes_however_it_was_saved() {
    // The long line is past the limit for a check file, and has characters cut by the reads.
    let (scratch, long) = (Scratch::new(), "x😀é".repeat(30_000));
    let lines = ["one", "", " # two ", &long, "last"];
    for (mark, ending) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r"), ("\u{feff}", "\n\u{feff}")]
    {
        for bytes in encodings(&(mark.to_owned() + &lines.join(ending))) {
            scratch.write("f", bytes);
            assert_eq!(scratch.run("--lines --decode f").ok(), hashes(&lines, '\n'), "{ending:?}");
        }
    }
    for bytes in encodings("\u{feff}a\0b\r\n\0").into_iter().chain([b"a\0b\r\n".into()]) {
        assert_eq!(scratch.pipe("--lines --decode -z", bytes).ok(), hashes(&["a", "b\r\n"], '\0'));
    }
}

#[test]
fn text_that_cannot_be_decoded_gets_its_line_number_and_no_hash() {
    let scratch = Scratch::new();
    let cut_short = [&utf16("one\ntwo", u16::to_le_bytes)[..], b"\x3d\xd8"].concat();
    for (bytes, cause) in
        [(&cut_short[..], "the file begins as UTF-16"), (b"one\nt\0", "the line holds a NUL")]
    {
        let printed = scratch.pipe("--lines --decode", bytes).fails(&format!("-: 2: {cause}"));
        assert_eq!(printed, hashes(&["one"], '\n'));
    }
    scratch.run("--decode a").fails("meaningful only with --lines");
}
