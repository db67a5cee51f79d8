//! Lists that were written on another system, and the ways of Windows.

use crate::common::{Scratch, hex};

const COMPOSED: &str = "caf\u{e9}";
const DECOMPOSED: &str = "cafe\u{301}";

/// A line for a file that holds `alpha`.
fn line(name: &str) -> String {
    format!("{}  {name}\n", hex("alpha"))
}

/// Those of macOS answer to both forms, and so never need another spelling.
fn tells_accents_apart(scratch: &Scratch) -> bool {
    scratch.write("probe\u{e9}", "");
    let does = !scratch.path("probee\u{301}").exists();
    if !does {
        crate::common::skip("this file system takes both forms of an accent for the same name");
    }
    does
}

#[cfg(unix)]
#[test]
fn a_list_from_windows_verifies_and_says_so() {
    let (scratch, a) = (Scratch::new(), hex("alpha"));
    scratch.write("new/readme", "alpha");
    for (sums, checked) in [
        (format!("{a} *.\\new\\readme\r\n"), "./new/readme"),
        (format!("\\{a}  new\\\\readme\n"), "new/readme"),
        (format!("WIDE128 (new\\readme) = {a}\r\n"), "new/readme"),
        (format!("{a}  new\\readme  \r\n"), "new/readme"),
    ] {
        let said = format!("checking {checked}, another spelling of it");
        assert_eq!(scratch.pipe("-c", &sums).warns(&said), format!("{checked}: OK\n"));
        assert!(scratch.pipe("-c --strict", &sums).fails("No such").ends_with("open or read\n"));
    }
}

#[cfg(unix)]
#[test]
fn a_path_from_windows_may_be_longer_than_any_one_name() {
    let scratch = Scratch::new();
    let path = vec!["x".repeat(100); 4].join("/");
    scratch.write(&path, "alpha");
    let sums = (line(&path) + &line(&format!("{path}-absent"))).replace('/', "\\");
    let printed = scratch.pipe("-c --ignore-missing", sums).warns("another spelling");
    assert_eq!(printed, format!("{path}: OK\n"));
}

#[cfg(unix)]
#[test]
fn only_the_first_other_spelling_is_shown_unless_all_are_asked_for() {
    let scratch = Scratch::new();
    let sums = crate::common::lines_for(&scratch.write_many(30)).replace('/', "\\");
    for (args, shown) in [("-c", 1), ("-c -w", 30)] {
        let run = scratch.pipe(args, &sums);
        let printed = run.warns("WARNING: 30 names were found under another spelling");
        assert_eq!(printed.matches(": OK\n").count(), 30);
        assert_eq!(run.stderr.matches("another spelling of it").count(), shown);
    }
}

#[test]
fn accents_may_be_composed_or_not_in_each_part_of_a_name() {
    let paths = [
        format!("{COMPOSED}/x/{COMPOSED}{COMPOSED}"),
        format!("{DECOMPOSED}/x/{DECOMPOSED}{DECOMPOSED}"),
        format!("{COMPOSED}/x/{DECOMPOSED}{COMPOSED}"),
    ];
    for on_disk in &paths {
        let scratch = Scratch::new();
        if !tells_accents_apart(&scratch) {
            return;
        }
        scratch.write(on_disk, "alpha");
        for listed in paths.iter().filter(|&listed| listed != on_disk) {
            for sums in [line(listed), line(&listed.replace('/', "\\"))] {
                let printed = scratch.pipe("-c", &sums).warns("another spelling");
                assert_eq!(printed.replace('\\', "/"), format!("{on_disk}: OK\n"));
                scratch.pipe("-c --strict", &sums).fails("1 listed file could not be read");
            }
        }
    }
}

#[test]
fn a_damaged_file_under_another_spelling_is_not_taken_for_missing() {
    let scratch = Scratch::new();
    if !tells_accents_apart(&scratch) {
        return;
    }
    scratch.write(format!("folder/{COMPOSED}"), "damaged");
    for name in [format!("folder/{DECOMPOSED}"), format!("folder\\{COMPOSED}")] {
        let run = scratch.pipe("-c --ignore-missing --quiet", line("a") + &line(&name));
        assert!(run.fails("1 computed checksum did NOT match").ends_with(": FAILED\n"));
    }
}

#[test]
fn the_exact_name_wins_and_two_other_spellings_fail() {
    let scratch = Scratch::new();
    if !tells_accents_apart(&scratch) {
        return;
    }
    let (first, second) = (COMPOSED.repeat(2), DECOMPOSED.repeat(2));
    let mut cases = vec![(format!("{COMPOSED}{DECOMPOSED}"), [first, second])];
    if cfg!(unix) {
        let fits = [format!("x/{DECOMPOSED}"), format!("x\\{DECOMPOSED}")];
        cases.push((format!("x\\{COMPOSED}"), fits));
    }
    for (listed, fits) in cases {
        fits.iter().for_each(|name| scratch.write(name, "alpha"));
        let run = scratch.pipe("-c --ignore-missing --quiet", line("a") + &line(&listed));
        assert_eq!(run.fails("and two fit: '"), format!("{listed}: FAILED open or read\n"));

        scratch.write(&listed, "damaged");
        let run = scratch.pipe("-c", line(&listed));
        assert_eq!(run.fails("did NOT match"), format!("{listed}: FAILED\n"));
        assert!(!run.stderr.contains("spelling"), "{}", run.stderr);
    }
}

#[cfg(windows)]
#[test]
fn wildcards_are_expanded_and_a_walk_writes_slashes() {
    let scratch = Scratch::new();
    let names = ["B.ISO", "a1.iso", "a[1].iso", "d1/sub/x.iso", "d2/plain", "d2/y.iso"];
    names.iter().for_each(|name| scratch.write(name, name));
    for (args, expected) in [
        ("*.iso", &names[..3]),
        ("a?.iso", &names[1..2]),
        ("a[1].iso", &names[2..3]),
        ("a[1]**", &names[2..3]),
        (r"d*\sub\*.iso", &names[3..4]),
        ("d?/y.iso", &names[5..]),
        (r"d2\*.*", &names[4..]),
        ("-r d?", &names[3..]),
        (r"-r d1\sub d2\", &names[3..]),
    ] {
        assert_eq!(scratch.run(args).ok(), crate::common::lines_for(expected), "{args}");
    }
    scratch.run("*.absent").fails("widesum: *.absent: ");
}
