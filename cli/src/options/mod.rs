//! What the options ask for, and the combinations that make no sense.

pub mod command;
pub mod key_file;
pub mod manual;

use std::ffi::OsString;

use clap::ArgMatches;
use clap::parser::ValueSource;
use widehash::Key;

use crate::check::{Rules, Verbosity};
use crate::format::{Algorithm, Layout, Wanted};
use crate::input::STANDARD_INPUT;
use crate::input::exclude::Glob;
use crate::input::names::{ListFormat, Names};
use crate::lines::LineStyle;
use crate::sum::{Folders, Style};
use crate::system;

pub enum Mode {
    Sum(Folders, Style),
    Check(Rules),
    Lines(LineStyle),
}

pub fn mode(matches: &ArgMatches) -> Result<Mode, String> {
    let flag = |name: &str| matches.get_flag(name);
    let algorithm = matches.get_one::<Algorithm>("algorithm").copied();
    let has_key = matches.contains_id("seed") || matches.contains_id("key-file");
    if let Some(keyless) = algorithm.filter(|algorithm| has_key && !algorithm.takes_key()) {
        return Err(format!("{} takes no --seed or --key-file", keyless.name()));
    }

    if flag("decode") && !flag("lines") {
        return Err("the --decode option is meaningful only with --lines".to_owned());
    }

    if matches.contains_id("exclude") && !["recursive", "tree", "check"].into_iter().any(flag) {
        return Err("the --exclude option is meaningful only with --recursive, --tree or --check"
            .to_owned());
    }

    if flag("check") {
        let by_key = if has_key { Wanted::Keyed } else { Wanted::Any };
        let levels =
            [("status", Verbosity::Status), ("quiet", Verbosity::Quiet), ("warn", Verbosity::Warn)];
        let level = levels.into_iter().find(|&(name, _)| flag(name));
        return Ok(Mode::Check(Rules {
            wanted: algorithm.map_or(by_key, Wanted::Only),
            verbosity: level.map_or(Verbosity::Normal, |(_, level)| level),
            strict: flag("strict"),
            ignore_missing: flag("ignore-missing"),
            complete_folders: matches.get_many("unlisted").into_iter().flatten().cloned().collect(),
        }));
    }
    let only_for_checking = ["ignore-missing", "quiet", "status", "strict", "warn", "unlisted"];
    let is_given = |name: &&str| matches.value_source(name) == Some(ValueSource::CommandLine);
    if let Some(name) = only_for_checking.into_iter().find(is_given) {
        return Err(format!("the --{name} option is meaningful only with --check"));
    }

    if flag("lines") {
        return match algorithm {
            None | Some(Algorithm::Wide64) => {
                let terminator = if flag("zero") { 0 } else { b'\n' };
                Ok(Mode::Lines(LineStyle { terminator, decode: flag("decode") }))
            }
            Some(other) => Err(format!("--lines prints wide64 hashes, not {}", other.name())),
        };
    }
    let algorithm = algorithm.unwrap_or(Algorithm::Wide128);
    let folders = match (flag("tree"), flag("recursive")) {
        (true, _) => Folders::OneChecksum,
        (_, true) => Folders::EachFile,
        _ => Folders::Refuse,
    };
    Ok(Mode::Sum(folders, Style { algorithm, layout: layout(matches)?, zero: flag("zero") }))
}

fn layout(matches: &ArgMatches) -> Result<Layout, String> {
    if !matches.get_flag("tag") {
        Ok(if matches.get_flag("binary") { Layout::Binary } else { Layout::Text })
    } else if matches.get_flag("text") && matches.index_of("text") > matches.index_of("tag") {
        // sha256sum lets --tag override an earlier --text, and refuses a later one.
        Err("--tag does not support --text mode".to_owned())
    } else {
        Ok(Layout::Tagged)
    }
}

pub fn names(matches: &ArgMatches) -> Result<Names, String> {
    let values = |name| matches.get_raw(name).into_iter().flatten();
    let mut arguments: Vec<_> = values("FILE").flat_map(system::expand_wildcards).collect();
    let (lists, format) = if matches.contains_id("files0-from") {
        (values("files0-from"), ListFormat::NulEnded)
    } else {
        (values("files-from"), ListFormat::Lines)
    };
    let lists: Vec<_> = lists.map(OsString::from).collect();
    if arguments.is_empty() && lists.is_empty() {
        if let Some(name) = ["recursive", "tree"].into_iter().find(|name| matches.get_flag(name)) {
            return Err(format!("--{name} needs a folder; for this one, write '.'"));
        }
        arguments.push(STANDARD_INPUT.into());
    }
    Ok(Names { arguments, lists, format })
}

pub fn excluded(matches: &ArgMatches) -> Vec<Glob> {
    matches.get_many("exclude").into_iter().flatten().cloned().collect()
}

pub fn key(matches: &ArgMatches) -> Result<Key, String> {
    match matches.get_one::<OsString>("key-file") {
        Some(path) => key_file::load(path),
        None => Ok(matches.get_one("seed").copied().map_or_else(Key::default, Key::from_seed)),
    }
}
