//! The command line's definition, from which come the help, the completions and the man page.

use std::ffi::OsString;
use std::num::NonZeroUsize;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, Command, ValueHint, arg, value_parser};

use crate::format::Algorithm;
use crate::input::exclude::Glob;

const DESCRIPTION: &str = "\
Print or check widehash checksums, in the manner of sha256sum.

The checksums catch accidents, not forgery: whoever can change a file on purpose can keep its
checksum the same. Against that, use sha256sum or b3sum.";

const NOTES: &str = "\
To hash a file that is named like a subcommand, write 'widesum ./bench' or 'widesum -- bench'.

With --check, a line's algorithm comes from its tag, from -a, or from its length if that is 32
digits. A check file does not record the key, so give the same --seed or --key-file again.

A GLOB with no slash fits a name at any depth, as '*.tmp' does. One with a slash fits the path from
the folder that is walked, as '/SUMS' and 'logs/**/*.gz' do. A slash at its end means folders only.

The exit status is 0 if all went well, and 1 otherwise.";

pub fn command() -> Command {
    Command::new("widesum")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Print or check widehash checksums, which catch accidents, not forgery")
        .long_about(DESCRIPTION)
        .after_help(NOTES)
        .arg(path(arg!([FILE]... "Files to read; with none, or with -, standard input")))
        .args(hashing_options())
        .args(naming_options().map(|option| option.help_heading("Naming files")))
        .args(printing_options().map(|option| option.help_heading("Printing")))
        .args(checking_options().map(|option| option.help_heading("Checking")))
        .subcommands(subcommands())
        // Only the first argument can be a subcommand.
        .args_conflicts_with_subcommands(true)
        .disable_help_subcommand(true)
        // As in GNU tools, an option may be repeated or shortened.
        .args_override_self(true)
        .infer_long_args(true)
}

fn path(arg: Arg) -> Arg {
    arg.value_parser(value_parser!(OsString)).value_hint(ValueHint::FilePath)
}

fn hashing_options() -> [Arg; 4] {
    let algorithms = PossibleValuesParser::new(Algorithm::ALL.map(Algorithm::name))
        .try_map(|name| Algorithm::named(name.as_bytes()).ok_or("no such algorithm"));
    [
        arg!(-a --algorithm <NAME> "The algorithm; by default wide128")
            .value_parser(algorithms)
            .ignore_case(true),
        arg!(--seed <NUMBER> "Make the key from a 64-bit number, decimal or 0x hex; by default 0")
            .value_parser(parse_seed)
            .allow_negative_numbers(true),
        path(arg!(--"key-file" <FILE> "Use the key in a file from 'widesum keygen'"))
            .conflicts_with("seed"),
        arg!(--threads <COUNT> "Threads that read and hash; by default one for each core")
            .value_parser(value_parser!(NonZeroUsize)),
    ]
}

fn naming_options() -> [Arg; 5] {
    [
        arg!(-r --recursive "Hash every regular file below each FILE that is a folder, in sorted order")
            .conflicts_with_all(["check", "lines"]),
        arg!(--tree "Print one checksum for each FILE, a folder: of the names and contents of all below it")
            .conflicts_with_all(["recursive", "check", "lines", "binary", "text"]),
        arg!(--exclude <GLOB> "Leave out the files and folders that fit, wherever a folder is walked")
            .value_parser(Glob::parse)
            .action(ArgAction::Append),
        path(arg!(--"files-from" <LIST> "Take more FILEs from a list, one on each line"))
            .action(ArgAction::Append),
        path(arg!(--"files0-from" <LIST> "Take more FILEs from a list, each ended by NUL"))
            .action(ArgAction::Append)
            .conflicts_with("files-from"),
    ]
}

fn printing_options() -> [Arg; 6] {
    [
        arg!(-b --binary "Mark each name with '*'; the checksum is the same")
            .overrides_with("text"),
        arg!(-t --text "Mark each name with a space, as by default"),
        arg!(--tag "Print 'WIDE128 (name) = checksum', which records the algorithm"),
        arg!(-z --zero "End lines with NUL and escape no names; with --lines, split at NUL too"),
        arg!(--lines "Print a wide64 hash for each line of input, without its LF or CR LF")
            .conflicts_with_all(["binary", "text", "tag", "check"]),
        arg!(--decode "With --lines, read text as --check does: UTF-16, byte-order marks, any line ending"),
    ]
}

fn checking_options() -> [Arg; 7] {
    [
        arg!(-c --check "Read checksums from the FILEs, and verify them")
            .conflicts_with_all(["binary", "text", "tag", "zero"]),
        arg!(--"ignore-missing" "Pass over listed files that do not exist"),
        path(arg!(--unlisted <FOLDER> "Also fail for each file below FOLDER that is not listed"))
            .value_hint(ValueHint::DirPath)
            .action(ArgAction::Append),
        arg!(--quiet "Do not print OK for each file").overrides_with_all(["status", "warn"]),
        arg!(--status "Print no results; the exit status tells").overrides_with("warn"),
        arg!(--strict "Fail if a line is improperly formatted, and try no other spelling of a name"),
        arg!(-w --warn "Say which lines are improperly formatted or spelled another way"),
    ]
}

fn subcommands() -> [Command; 4] {
    [
        Command::new("bench").about("Check that this CPU's back ends agree, and time them").args([
            path(arg!([FILE] "The file to hash, up to its first 16 MiB; by default a sample")),
            arg!(--json "Print JSON instead of tables"),
        ]),
        Command::new("keygen")
            .about("Make a random key file that only its owner can read")
            .arg(path(arg!(<FILE> "Where to save the key; it must not exist"))),
        Command::new("completions").about("Print a completion script for a shell").arg(
            arg!(<SHELL> "The shell to complete in")
                .value_parser(value_parser!(clap_complete::Shell)),
        ),
        Command::new("man").about("Print the man page, as roff"),
    ]
}

fn parse_seed(text: &str) -> Result<u64, &'static str> {
    let hex = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    hex.map_or_else(|| text.parse(), |hex| u64::from_str_radix(hex, 16))
        .map_err(|_| "expected a number from 0 to 2^64 - 1, in decimal, or in hex after 0x")
}
