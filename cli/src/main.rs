//! `widesum`: prints and checks checksums of files.

#![deny(unsafe_code)]

mod bench;
mod check;
mod format;
mod hashing;
mod input;
mod job;
mod lines;
mod options;
mod output;
mod sum;
mod system;

use std::ffi::OsString;
use std::panic;
use std::path::Path;
use std::process::{self, ExitCode};

use clap::ArgMatches;

use check::Check;
use job::Settings;
use lines::LineHasher;
use options::{Mode, command, key_file, manual};
use output::Output;
use sum::Sum;

fn main() -> ExitCode {
    // Or the other threads would wait for ever for the one that panicked.
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        report_panic(info);
        process::exit(101)
    }));

    let mut output = Output::new();
    if let Err(message) = run(&mut output) {
        output.error(message);
    }
    output.finish()
}

fn run(output: &mut Output) -> Result<(), String> {
    match command::command().try_get_matches() {
        Ok(matches) => match matches.subcommand() {
            Some((name, matches)) => run_subcommand(name, matches, output),
            None => run_on_files(&matches, output),
        },
        Err(error) if error.use_stderr() => {
            Err(error.to_string().trim_start_matches("error: ").trim_end().to_owned())
        }
        Err(help_or_version) => {
            output.print(help_or_version.to_string().as_bytes());
            Ok(())
        }
    }
}

fn run_subcommand(name: &str, matches: &ArgMatches, output: &mut Output) -> Result<(), String> {
    if Path::new(name).is_file() {
        output
            .warn(format_args!("running the subcommand {name}; to hash the file, write ./{name}"));
    }
    let file = || matches.get_one::<OsString>("FILE").map(OsString::as_os_str);
    match name {
        "bench" => bench::run(file(), matches.get_flag("json"), output)?,
        "keygen" => key_file::create(file().expect("FILE is required"))?,
        "completions" => {
            let shell = matches.get_one("SHELL").expect("SHELL is required");
            output.print(&manual::completions(*shell));
        }
        "man" => output.print(&manual::man_page().expect("writing to memory cannot fail")),
        _ => unreachable!("no subcommand is named {name}"),
    }
    Ok(())
}

fn run_on_files(matches: &ArgMatches, output: &mut Output) -> Result<(), String> {
    let (mode, key) = (options::mode(matches)?, options::key(matches)?);
    let (names, excluded) = (options::names(matches)?, options::excluded(matches));
    let threads = matches.get_one("threads").copied();
    let show_progress = !matches.get_flag("status");
    let names_passed_over = show_progress && !matches.get_flag("quiet");
    let settings = Settings { key: &key, threads, show_progress, names_passed_over };
    match mode {
        Mode::Sum(folders, style) => {
            job::run(Sum { names, folders, excluded, style }, &settings, output);
        }
        Mode::Check(rules) => job::run(Check { names, rules, excluded }, &settings, output),
        Mode::Lines(style) => {
            let mut hasher = LineHasher::new(&key, style);
            names.for_each(&input::open, |name| {
                if let Err(message) = name.and_then(|name| hasher.print(name, output)) {
                    output.error(message);
                }
            });
        }
    }
    Ok(())
}
