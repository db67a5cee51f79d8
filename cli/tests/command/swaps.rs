//! Folders and files that are replaced after a walk has listed them.

use std::fs::{self, File};
use std::os::unix::fs::symlink;

use crate::common::{Run, Scratch, hex, lines_for};

const SWAPPED: &str = "it, or a folder above it, was swapped for something else during the walk";

/// Holds the files `t/d/e/f` and `t/z`, and others of those names below `outside`.
fn scratch_with_trees() -> Scratch {
    let scratch = Scratch::new();
    for name in ["d/e/f", "z"] {
        scratch.write(format!("t/{name}"), format!("t/{name}"));
        scratch.write(format!("outside/{name}"), "outside");
    }
    scratch.write_many(210);
    scratch.make_pipe("before");
    scratch.make_pipe("after");
    scratch
}

/// Calls `swap` when `t` is listed and none of it is read. For that, `args` must have the one worker
/// read the pipe `before` ahead of `t`, and the listing thread open the pipe `after` behind it.
fn run_with_swap(scratch: &Scratch, args: &str, swap: impl FnOnce()) -> Run {
    let child = scratch.command(&format!("--threads 1 {args}")).spawn().unwrap();
    drop(File::create(scratch.path("after")).unwrap());
    swap();
    fs::write(scratch.path("before"), "before").unwrap();
    child.wait_with_output().unwrap().into()
}

fn walk_with_swap(scratch: &Scratch, swap: impl FnOnce()) -> Run {
    run_with_swap(scratch, "-r many before t --files-from after", swap)
}

fn swap_for_link(scratch: &Scratch, name: &str, target: &str) {
    fs::rename(scratch.path(name), scratch.path("moved")).unwrap();
    symlink(scratch.path(target), scratch.path(name)).unwrap();
}

#[test]
fn a_link_that_takes_the_place_of_a_folder_or_a_file_is_not_followed() {
    for name in ["t", "t/d", "t/d/e", "t/d/e/f"] {
        let scratch = scratch_with_trees();
        let target = name.replacen('t', "outside", 1);
        let run = walk_with_swap(&scratch, || swap_for_link(&scratch, name, &target));
        let printed = run.fails(&format!("widesum: t/d/e/f: {SWAPPED}"));
        assert!(!printed.contains(&hex("outside")), "{name}");
        assert_eq!(printed.ends_with(&lines_for(&["t/z"])), name != "t");
    }
}

#[test]
fn a_folder_that_is_moved_and_linked_to_is_reported() {
    for name in ["t", "t/d"] {
        let scratch = scratch_with_trees();
        let run = walk_with_swap(&scratch, || swap_for_link(&scratch, name, "moved"));
        run.fails(&format!("widesum: {name}: {SWAPPED}"));
    }
}

#[test]
fn a_file_that_becomes_a_folder_or_a_pipe_is_an_error() {
    for is_folder in [true, false] {
        let scratch = scratch_with_trees();
        let run = walk_with_swap(&scratch, || {
            fs::remove_file(scratch.path("t/z")).unwrap();
            if is_folder { scratch.write("t/z/new", "") } else { scratch.make_pipe("t/z") }
        });
        assert!(run.fails(&format!("widesum: t/z: {SWAPPED}")).ends_with(&lines_for(&["t/d/e/f"])));
    }
}

#[test]
fn a_file_that_is_saved_anew_is_read_as_it_now_is() {
    let scratch = scratch_with_trees();
    let save = || fs::rename(scratch.path("a"), scratch.path("t/d/e/f")).unwrap();
    assert!(walk_with_swap(&scratch, save).ok().contains(&format!("{}  t/d/e/f\n", hex("alpha"))));
}

#[test]
fn a_swap_fails_the_check_of_a_folder() {
    let scratch = scratch_with_trees();
    let [many, tree] = ["-r many", "--tree t"].map(|args| scratch.run(args).ok());
    scratch.write("sums", many + &lines_for(&["before"]) + &tree);
    let swap = || swap_for_link(&scratch, "t/d", "moved");
    let run = run_with_swap(&scratch, "-c --quiet sums --files-from after", swap);
    assert_eq!(run.fails(SWAPPED), "t: FAILED open or read\n");
}
