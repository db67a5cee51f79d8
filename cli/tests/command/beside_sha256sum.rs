//! The same arguments and files, given to widesum and to GNU sha256sum.

use std::ffi::OsStr;
use std::process::Command;

use crate::common::{Scratch, WIDESUM, feed, skip, write_odd_names};

/// A tool, with the words in which its output rightly differs from the other's.
struct Tool {
    program: &'static str,
    spellings: Vec<(&'static str, String)>,
}

impl Tool {
    fn both(scratch: &Scratch) -> Option<[Self; 2]> {
        let version = Command::new("sha256sum").arg("--version").output();
        if !version.is_ok_and(|version| version.stdout.starts_with(b"sha256sum (GNU coreutils) 9"))
        {
            skip("the sha256sum of GNU coreutils 9 is not installed");
            return None;
        }
        Some([(WIDESUM, "WIDE128"), ("sha256sum", "SHA256")].map(|(program, tag)| {
            let checksum = |contents: &str| {
                let line = feed(scratch.program(program, &["-"]), contents.as_bytes()).ok();
                line.trim_end_matches("  -\n").to_owned()
            };
            let spellings = vec![
                ("<TAG>", tag.to_owned()),
                ("<A>", checksum("alpha")),
                ("<B>", checksum("beta")),
            ];
            Self { program, spellings }
        }))
    }

    /// The exit code, the output and the warnings. `input` is standard input and the file `sums`.
    fn run(
        &self,
        scratch: &Scratch,
        args: &[&OsStr],
        input: &str,
    ) -> (Option<i32>, String, String) {
        let spell = |text: String, (mark, word): &(&str, String)| text.replace(mark, word);
        let unspell = |text: String, (mark, word): &(&str, String)| text.replace(word, mark);
        let input = self.spellings.iter().fold(input.to_owned(), spell);
        scratch.write("sums", &input);
        let run = feed(scratch.program(self.program, args), input.as_bytes());
        let stdout = self.spellings.iter().fold(run.stdout.escape_ascii().to_string(), unspell);
        let shared = ["WARNING", "No such file", "no file was verified", "no properly formatted"];
        let warnings = run.stderr.lines().filter(|line| shared.iter().any(|it| line.contains(it)));
        (run.code, stdout, warnings.map(|line| line.split_once(':').unwrap().1).collect())
    }
}

#[track_caller]
fn compare(scratch: &Scratch, tools: &[Tool; 2], options: &str, names: &[&OsStr], input: &str) {
    let args: Vec<_> =
        options.split_whitespace().map(OsStr::new).chain(names.iter().copied()).collect();
    let [ours, theirs] = tools.each_ref().map(|tool| tool.run(scratch, &args, input));
    assert_eq!(ours, theirs, "with {args:?} and {input:?}");
}

#[test]
fn lines_and_escapes_are_the_same() {
    let scratch = Scratch::new();
    let Some(tools) = Tool::both(&scratch) else { return };
    let mut names = write_odd_names(&scratch);
    names.extend(["a", "absent", ".", "-", "", "b"].map(OsStr::new));
    for options in ["", "-b", "-t", "-bt", "-tb", "-bb", "-z", "-zb", "--tag", "--tag -z", "--bin"]
    {
        compare(&scratch, &tools, options, &names, "beta");
    }
}

#[test]
fn the_same_options_are_accepted_and_refused() {
    let scratch = Scratch::new();
    let Some(tools) = Tool::both(&scratch) else { return };
    let options = "-b -t -z -c --tag --quiet --status --strict -w --ignore-missing --bogus --";
    for first in options.split(' ') {
        for second in options.split(' ').filter(|&second| (first, second) != ("--", "--")) {
            let name = if first == "-c" || second == "-c" && first != "--" { "sums" } else { "a" };
            compare(&scratch, &tools, &format!("{name} {first} {second}"), &[], "<A>  a\n");
        }
    }
}

#[test]
fn checks_end_the_same() {
    let scratch = Scratch::new();
    let Some(tools) = Tool::both(&scratch) else { return };
    for sums in [
        "",
        "<A>  a\n<B> *b\n<TAG> (a) = <A>\n",
        "<A> a\n<B> b",
        "# comment\r\n\r\n  <A>  a\r\n",
        "<A>  a\n<A>  b\n",
        "<B>  a\n<A>  b\n",
        "<A>  a\nnonsense\n",
        "<A>  a\n<A>0  a\n\\<A>  a\\q\n",
        "<A>  a\n<A>  absent\n<A>  .\n",
        "<A>  a\n<A>  absent\n",
        "<A>  absent\n",
        "<A>  a\n<A>  -\n",
    ] {
        for options in [
            "-c",
            "-c sums absent sums",
            "-c --quiet",
            "-c --status",
            "-c --strict",
            "-c --ignore-missing",
            "-c --status -w",
            "-c -w --quiet",
            "-c --quiet --status",
        ] {
            compare(&scratch, &tools, options, &[], sums);
        }
    }
}
