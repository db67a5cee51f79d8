//! `--exclude`.

use std::fs;

use crate::common::{Scratch, lines_for};

const NAMES: [&str; 8] = [
    "t/.x.tmp",
    "t/SUMS",
    "t/a/SUMS",
    "t/a/b/x.tmp",
    "t/a/log",
    "t/e\u{301}",
    "t/log/x",
    "t/t/SUMS",
];

fn scratch_with_tree() -> Scratch {
    let scratch = Scratch::new();
    NAMES.iter().for_each(|name| scratch.write(name, name));
    scratch
}

#[test]
fn each_form_of_glob_leaves_out_what_fits_it() {
    let scratch = scratch_with_tree();
    for (globs, left_out) in [
        ("SUMS", &["t/SUMS", "t/a/SUMS", "t/t/SUMS"][..]),
        ("/SUMS", &["t/SUMS"]),
        ("./SUMS", &["t/SUMS"]),
        ("t/SUMS", &["t/SUMS"]),
        ("/t/SUMS", &["t/t/SUMS"]),
        ("*/SUMS", &["t/a/SUMS", "t/t/SUMS"]),
        ("sums", &[]),
        ("*.tmp", &["t/.x.tmp", "t/a/b/x.tmp"]),
        ("a/*.tmp", &[]),
        ("a/**/*.tmp", &["t/a/b/x.tmp"]),
        ("**/b", &["t/a/b/x.tmp"]),
        ("a/**", &["t/a/SUMS", "t/a/b/x.tmp", "t/a/log"]),
        ("log", &["t/a/log", "t/log/x"]),
        ("log/", &["t/log/x"]),
        ("t", &["t/t/SUMS"]),
        ("[k-m]?[!x]", &["t/a/log", "t/log/x"]),
        ("\u{e9} e\u{301}", &["t/e\u{301}"]),
        ("\u{e9} x", &["t/e\u{301}", "t/log/x"]),
    ] {
        let options: String = globs.split(' ').map(|glob| format!(" --exclude {glob}")).collect();
        let kept: Vec<_> = NAMES.into_iter().filter(|name| !left_out.contains(name)).collect();
        assert_eq!(scratch.run(&format!("-r t{options}")).ok(), lines_for(&kept), "{globs}");
    }
}

#[test]
fn what_is_named_is_never_left_out() {
    let scratch = scratch_with_tree();
    assert_eq!(
        scratch.run("-r t/log t/a/log --exclude log").ok(),
        lines_for(&["t/log/x", "t/a/log"])
    );
    assert_eq!(scratch.pipe("-c --exclude SUMS", lines_for(&["t/SUMS"])).ok(), "t/SUMS: OK\n");
}

#[test]
fn a_folder_has_the_checksum_that_it_would_have_without_those_files() {
    let scratch = scratch_with_tree();
    let line = scratch.run("--tree t --exclude *.tmp --exclude log/").ok();
    assert_eq!(scratch.pipe("-c --exclude *.tmp --exclude log/", &line).ok(), "t: OK\n");
    assert_eq!(scratch.pipe("-c", &line).fails("only with the --exclude"), "t: FAILED\n");
    for name in ["t/.x.tmp", "t/a/b/x.tmp", "t/log/x"] {
        fs::remove_file(scratch.path(name)).unwrap();
    }
    assert_eq!(scratch.run("--tree t").ok(), line);
}

#[cfg(unix)]
#[test]
fn a_list_can_be_sorted_into_its_own_tree() {
    let scratch = scratch_with_tree();
    scratch.make_pipe("t/pipe");
    let script = r#"cd t && "$0" -r . --exclude /SUMS --exclude pipe | sort >SUMS && "$0" -c SUMS"#;
    assert_eq!(scratch.shell(script).ok().lines().count(), NAMES.len() - 1);
}

#[test]
fn a_glob_that_would_not_do_as_meant_is_refused() {
    let scratch = scratch_with_tree();
    for (glob, message) in [
        ("[a", "invalid range"),
        ("a**", "recursive wildcards"),
        ("[^a]", "write [!...]"),
        (r"a\b", "write '/'"),
        ("./", "names nothing"),
    ] {
        assert_eq!(scratch.run(&format!("-r t --exclude {glob}")).fails(message), "");
    }
    scratch.run("a --exclude b").fails("meaningful only with --recursive, --tree or --check");
}
