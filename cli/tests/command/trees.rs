//! `--recursive`.

use std::fs::{self, File};

use crate::common::{Run, Scratch, lines_for};

#[test]
fn a_tree_gives_the_lines_of_its_files_in_the_order_of_their_bytes() {
    let scratch = Scratch::new();
    let names = [
        "t/-",
        "t/.git/x",
        "t/.hidden",
        "t/Z",
        "t/a b",
        "t/a.txt",
        "t/a/b/c",
        "t/a/d",
        "t/a0",
        "t/é",
    ];
    assert!(names.is_sorted());
    names.iter().rev().for_each(|name| scratch.write(name, name));
    fs::create_dir(scratch.path("t/empty")).unwrap();
    for root in ["t", "t/"] {
        assert_eq!(scratch.run(&format!("-r {root}")).ok(), lines_for(&names));
    }
    assert_eq!(scratch.run("-r t/empty").ok(), "");

    let named = scratch.run("--tag -z -a crc32 b t/a/b/c t/a/d a").ok();
    assert_eq!(scratch.run("--tag -z -a crc32 -r b t/a a").ok(), named);
    assert_eq!(scratch.pipe("--tag -z -a crc32 -r b --files-from -", "t/a\na\n").ok(), named);
}

#[test]
fn a_bad_root_stops_nothing_and_bad_options_are_refused() {
    let scratch = Scratch::new();
    let names = scratch.write_many(220);
    assert_eq!(scratch.run("-r absent many").fails("widesum: absent: "), lines_for(&names));
    scratch.run("-r").fails("--recursive needs a folder");
    scratch.run("-r -c many").fails("cannot be used with");
    scratch.run("-r --lines many").fails("cannot be used with");
}

#[test]
fn the_files_that_its_own_output_goes_to_are_left_out() {
    let scratch = Scratch::new();
    let names = scratch.write_many(220);
    // The first is met before threads start, and the second after.
    let (sums, log) = ("many/!sums", "many/log");
    for roots in ["many", "many/!sums many/000 many/001 many/002 many/log"] {
        let [stdout, stderr] = [sums, log].map(|name| File::create(scratch.path(name)).unwrap());
        let mut command = scratch.command(&format!("-r {roots}"));
        Run::from(command.stdout(stdout).stderr(stderr).output().unwrap()).ok();
        assert_eq!(fs::read_to_string(scratch.path(sums)).unwrap(), lines_for(&names));
        let said = [sums, log].map(|name| {
            format!("widesum: {name}: passed over, since it is where this command's output goes\n")
        });
        assert_eq!(fs::read_to_string(scratch.path(log)).unwrap(), said.concat());
    }
}

#[cfg(unix)]
#[test]
fn links_and_pipes_are_passed_over_and_named() {
    use std::os::unix::fs::symlink;

    let scratch = Scratch::new();
    let names = scratch.write_many(220);
    scratch.make_pipe("many/pipe");
    for (link, target) in
        [("broken", "absent"), ("file", "../a"), ("loop", "."), ("to-pipe", "pipe")]
    {
        symlink(target, scratch.path("many").join(link)).unwrap();
    }
    let run = scratch.run("-r many");
    assert_eq!(run.warns("many/pipe: passed over, since it is a pipe"), lines_for(&names));
    for link in ["broken", "file", "loop", "to-pipe"] {
        run.warns(&format!("many/{link}: passed over, since it is a link\n"));
    }
    // A link that is named is not met on the way.
    let named = scratch.run("many/file many/loop/000/00000").ok();
    assert!(scratch.run("-r many/file many/loop").warns("a link").starts_with(&named));
}

#[cfg(unix)]
#[test]
fn odd_names_in_a_tree_round_trip() {
    let scratch = Scratch::new();
    let count = crate::common::write_odd_names(&scratch).len() + 2;
    let results = scratch.pipe("-c --strict", scratch.run("-r .").stdout).ok();
    assert_eq!(results.matches(": OK\n").count(), count);
}

#[cfg(unix)]
#[test]
fn what_cannot_be_read_is_an_error_and_the_rest_goes_on() {
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::CommandExt;

    use crate::common::feed;

    const NOBODY: u32 = 65_534;

    let scratch = Scratch::new();
    let mut names = scratch.write_many(210);
    // The build folder may be closed to another user. A copy made by this process could be
    // inherited, still open for writing, by another test's child, and then would not run.
    scratch.shell(r#"cp "$0" widesum && chmod -R a+rX ."#).ok();
    let set_mode = |name, mode| {
        fs::set_permissions(scratch.path(name), fs::Permissions::from_mode(mode)).unwrap();
    };
    set_mode("many/001", 0);
    set_mode("many/002/00205", 0);
    let run = |args: &[&str], input: &str| {
        let mut command = scratch.program(scratch.path("widesum").to_str().unwrap(), args);
        // SAFETY: this call has no conditions.
        if unsafe { libc::geteuid() } == 0 {
            // Root can read anything.
            command.uid(NOBODY).gid(NOBODY);
        }
        feed(command, input.as_bytes())
    };
    let walked = run(&["-r", "many"], "");
    let from_windows = lines_for(&names[99..101]).replace('/', "\\");
    let whole = run(&["--tree", "many", "many/002", "many/000"], "");
    let checked = run(&["-c", "--ignore-missing"], &from_windows);
    set_mode("many/001", 0o755);

    names.retain(|name| !name.starts_with("many/001") && !name.ends_with("00205"));
    assert_eq!(walked.fails("widesum: many/001: Permission denied"), lines_for(&names));
    walked.fails("widesum: many/002/00205: Permission denied");
    let only_the_readable = scratch.run("--tree many/000").ok();
    assert_eq!(whole.fails("widesum: many: no checksum, because"), only_the_readable);
    checked.fails("widesum: many/001/00100: Permission denied");
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_that_is_too_long_for_the_system_is_an_error_and_the_rest_goes_on() {
    let scratch = Scratch::new();
    let half = format!("{}/", "x".repeat(200)).repeat(12);
    for name in ["t/z", &format!("t/{half}near"), &format!("deep/{half}far")] {
        scratch.write(name, name);
    }
    fs::rename(scratch.path("deep"), scratch.path(format!("t/{half}deep"))).unwrap();
    let reached = lines_for(&[&format!("t/{half}near"), "t/z"]);
    assert_eq!(scratch.run("-r t").fails("x: File name too long"), reached);
    assert_eq!(scratch.run("--tree t").fails("t: no checksum"), "");
}
