//! Jobs that are long enough for threads, and lists of names.

use crate::common::{Scratch, encodings, hex, lines_for, varied_bytes};

#[test]
fn any_number_of_threads_gives_the_same_lines_in_the_same_order() {
    let scratch = Scratch::new();
    let mut names = scratch.write_many(300);
    let mut expected = lines_for(&names);
    // Around the buffer's length, and both sides of the size from which a file is split.
    for (index, len) in
        [17 << 20, 0, 128 << 10, 5 << 20, (256 << 10) + 1, 1].into_iter().enumerate()
    {
        let (name, bytes) = (format!("many/sized/{index}"), varied_bytes(len));
        scratch.write(&name, &bytes);
        expected += &format!("{}  {name}\n", hex(bytes));
        names.push(name);
    }
    let results: String = names.iter().map(|name| format!("{name}: OK\n")).collect();
    for threads in [1, 2, 1000] {
        let run =
            |args: &str, input: &str| scratch.pipe(&format!("--threads {threads} {args}"), input);
        assert_eq!(run("-r many", "").ok(), expected);
        assert_eq!(run(&names.join(" "), "").ok(), expected);
        assert_eq!(run("-c", &expected).ok(), results);
    }
}

#[test]
fn a_job_longer_than_the_queue_keeps_its_order() {
    let scratch = Scratch::new();
    let names = scratch.write_many(101);
    let listed: Vec<_> = names.iter().cycle().take(9000).map(String::as_str).collect();
    assert!(
        scratch.pipe("--threads 5 --files0-from -", listed.join("\0")).ok() == lines_for(&listed)
    );
}

#[test]
fn each_check_file_has_its_own_verdict_in_its_place() {
    let scratch = Scratch::new();
    let names = scratch.write_many(240);
    scratch.write("first", lines_for(&names[..230]) + "nonsense\n" + &lines_for(&["absent"]));
    scratch.write("second", lines_for(&names[230..]));
    scratch.write(&names[220], "damaged");
    let run = scratch.run("-c --quiet first second absent-list");
    assert_eq!(
        run.fails("absent"),
        format!("{}: FAILED\nabsent: FAILED open or read\n", names[220])
    );
    let starts = [
        "absent: ",
        "WARNING: 1 line",
        "WARNING: 1 listed",
        "WARNING: 1 computed",
        "absent-list: ",
    ];
    assert_eq!(run.stderr.lines().count(), starts.len(), "{}", run.stderr);
    for (line, start) in run.stderr.lines().zip(starts) {
        assert!(line.starts_with(&format!("widesum: {start}")), "{}", run.stderr);
    }
}

#[test]
fn standard_input_is_read_in_its_turn() {
    let (scratch, bytes) = (Scratch::new(), varied_bytes(1 << 20));
    let names = scratch.write_many(220);
    let twice = if cfg!(unix) { "/dev/stdin" } else { "-" };
    let printed =
        scratch.pipe(&format!("--threads 4 {} {twice} {twice}", names.join(" ")), &bytes).ok();
    assert_eq!(
        printed,
        format!("{}{}  {twice}\n{}  {twice}\n", lines_for(&names), hex(&bytes), hex(""))
    );

    // The list is what is left after the file `-` has taken it all.
    let printed = scratch.pipe(&format!("{} - --files-from -", names.join(" ")), "a\n").ok();
    assert_eq!(printed, format!("{}{}  -\n", lines_for(&names), hex("a\n")));
}

#[test]
fn a_list_of_names_may_be_saved_in_any_way() {
    let scratch = Scratch::new();
    let names = ["#not a comment", " é😀", "z"];
    names.iter().for_each(|name| scratch.write(name, name));
    for text in [names.join("\n"), format!("\u{feff}{}\r\n\r\n", names.join("\r\n"))] {
        for bytes in encodings(&text) {
            assert_eq!(scratch.pipe("--files-from -", bytes).ok(), lines_for(&names));
        }
    }
    scratch.write("list", "b\n");
    assert_eq!(
        scratch.run("--files-from list a --files-from list").ok(),
        scratch.run("a b b").ok()
    );
    assert_eq!(scratch.run("--lines --files-from list").ok(), scratch.run("--lines b").ok());
    assert_eq!(scratch.pipe("--files-from -", "").ok(), "");
}

#[cfg(unix)]
#[test]
fn a_list_with_nul_takes_any_name() {
    let scratch = Scratch::new();
    let names = crate::common::write_odd_names(&scratch);
    let list: Vec<_> = names.iter().flat_map(|name| [name.as_encoded_bytes(), b"\0"]).collect();
    let named = scratch.command("").args(&names).output().unwrap().stdout;
    assert_eq!(
        scratch.pipe("--files0-from -", list.concat()).ok(),
        String::from_utf8_lossy(&named)
    );
}

#[test]
fn a_bad_list_names_its_fault() {
    let scratch = Scratch::new();
    let (a, long) = (scratch.run("a").ok(), format!("a\0{}", "x".repeat(131_073)));
    for (args, input, message) in [
        ("--files-from absent --files-from -", "a\n", "widesum: absent: "),
        ("--files-from -", "absent\na\n", "widesum: absent: "),
        ("--files-from -", "-\na\n", "1: '-' is standard input, which holds the list"),
        ("--files-from -", "a\nb\0c\0", "2: the line holds a NUL byte"),
        ("--files0-from -", &long, "2: the line is longer than the limit"),
    ] {
        assert_eq!(scratch.pipe(args, input).fails(message), a);
    }
}
