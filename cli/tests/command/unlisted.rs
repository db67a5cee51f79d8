//! `--unlisted`.

use std::fs::{self, File};

use crate::common::{Run, Scratch, hex, lines_for};

#[test]
fn each_file_that_the_list_lacks_is_reported() {
    let scratch = Scratch::new();
    scratch.write("sums", lines_for(&scratch.write_many(220)));
    let run = |options| scratch.run(&format!("-c sums --unlisted many {options}"));
    assert_eq!(run("--quiet").ok(), "");

    ["many/.new", "many/001/new.tmp"].iter().for_each(|name| scratch.write(name, ""));
    let reports = "many/.new: FAILED not listed\nmany/001/new.tmp: FAILED not listed\n";
    assert_eq!(run("--quiet").fails("WARNING: 2 files are not listed"), reports);
    assert!(run("").fails("").ends_with(&format!("many/002/00219: OK\n{reports}")));
    let silent = run("--status");
    assert_eq!(silent.fails("") + &silent.stderr, "");
    assert_eq!(run("--quiet --exclude *.tmp --exclude /.new").ok(), "");
}

#[test]
fn a_file_is_listed_however_its_path_is_spelled_and_in_whichever_list() {
    let scratch = Scratch::new();
    let names = ["t/1", "t/d/2", "t/d/3", "t/d/4", "t/e\u{301}", "t/whole/5"];
    names.iter().for_each(|name| scratch.write(name, "x"));
    let absolute = scratch.path("t/d/2").display().to_string();
    let spellings = ["./t/1", &absolute, "t/d/../d//3", r"t\d\4", "t/\u{e9}"];
    scratch.write("first", spellings.map(|name| format!("{}  {name}\n", hex("x"))).concat());
    scratch.write("second", scratch.run("--tree t/whole").ok());
    for folder in ["t", "./t/", "t/d/..", scratch.path("t").to_str().unwrap()] {
        let run = |lists| scratch.command(lists).args(["--unlisted", folder]).output().unwrap();
        assert_eq!(Run::from(run("-c --quiet first second")).warns(""), "");
        let report = Run::from(run("-c --quiet first")).fails("1 file is not listed");
        assert!(report.ends_with("/whole/5: FAILED not listed\n"), "{report}");
    }
}

#[test]
fn the_check_file_and_the_output_need_not_be_listed() {
    let scratch = Scratch::new();
    scratch.write("sums", scratch.run("a b").ok());
    let mut command = scratch.command("-c sums --unlisted .");
    Run::from(command.stdout(File::create(scratch.path("log")).unwrap()).output().unwrap()).ok();
    assert_eq!(fs::read_to_string(scratch.path("log")).unwrap(), "a: OK\nb: OK\n");
}

#[cfg(unix)]
#[test]
fn a_link_to_a_file_does_not_list_it_and_a_link_to_its_folder_does() {
    use std::os::unix::fs::symlink;

    let scratch = Scratch::new();
    ["t/1", "t/2"].iter().for_each(|name| scratch.write(name, name));
    fs::hard_link(scratch.path("t/1"), scratch.path("t/hard")).unwrap();
    symlink("t", scratch.path("folder")).unwrap();
    symlink("2", scratch.path("t/soft")).unwrap();
    scratch.write("sums", scratch.run("folder/1 t/soft").ok());
    let reports = "t/2: FAILED not listed\nt/hard: FAILED not listed\n";
    assert_eq!(scratch.run("-c --quiet sums --unlisted t").fails("2 files"), reports);
    scratch.run("-c sums --unlisted t").fails("t/soft: passed over");
}

#[test]
fn a_search_that_cannot_be_made_fails_and_says_why() {
    let scratch = Scratch::new();
    scratch.write("sums", scratch.run("a").ok());
    scratch.write("ambiguous", scratch.run("-a crc32 b").ok());
    for (args, message) in [
        ("--unlisted absent", "widesum: absent: "),
        ("--unlisted a", "a: it is not a folder"),
        ("absent --unlisted .", ".: not searched"),
        ("ambiguous --unlisted .", ".: not searched"),
    ] {
        assert_eq!(scratch.run(&format!("-c sums {args}")).fails(message), "a: OK\n");
    }
    scratch.run("a --unlisted .").fails("meaningful only with --check");
}
