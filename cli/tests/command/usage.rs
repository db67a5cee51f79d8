//! The help, the man page, completions, and files that are named like subcommands.

use crate::common::{Scratch, hex};

#[test]
fn help_says_what_a_checksum_is_good_for() {
    let scratch = Scratch::new();
    for args in ["-h", "--help", "man"] {
        let text = scratch.run(args).ok();
        assert!(text.contains("accidents, not forgery") && text.contains("./bench"), "{text}");
    }
    assert_eq!(scratch.run("--version").ok(), format!("widesum {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_man_page_and_completions_cover_options_and_subcommands() {
    let scratch = Scratch::new();
    let completions = ["bash", "zsh", "fish", "powershell"].map(|it| format!("completions {it}"));
    for args in completions.iter().map(String::as_str).chain(["man"]) {
        let text = scratch.run(args).ok();
        assert!(["strict", "keygen", "json"].iter().all(|word| text.contains(word)), "{args}");
    }
}

#[test]
fn a_file_named_like_a_subcommand_can_be_hashed() {
    let scratch = Scratch::new();
    for name in ["bench", "keygen", "completions", "man", "help"] {
        scratch.write(name, "gamma");
        for before in ["./", "-- ", "a ", "-t "] {
            let printed = scratch.run(&format!("{before}{name}")).ok();
            assert!(printed.contains(&hex("gamma")), "{before}{name}: {printed}");
        }
    }
    assert_eq!(scratch.run("help").ok(), format!("{}  help\n", hex("gamma")));
    assert!(scratch.run("man").stderr.contains("to hash the file, write ./man"));
}
