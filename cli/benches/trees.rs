//! `widesum -r` and `widesum -c` beside `rhash`, `xxhsum` and `b3sum`, on a tree in the page cache.
//!
//! Usage: `cargo bench -p widesum --bench trees -- FOLDER [mixed|small]`. If the folder, given as an
//! absolute path, does not exist, it is made with 50,000 files of that kind, and left for next time.
//! The commands take turns, with their output going to a file. A ratio is the median over the rounds.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, io, thread};

const FILES: u64 = 50_000;
const ROUNDS: usize = 7;

/// In each race the first command is ours, and `$0` is widesum.
const HASHING: &[&str] = &[
    r#""$0" -r ."#,
    "rhash -r --crc32c .",
    "find . -type f -print0 | xargs -0 -P$CORES xxhsum -H2",
    "find . -type f -print0 | xargs -0 -P$CORES -n1000 xxhsum -H2",
    "find . -type f -print0 | xargs -0 -P$CORES b3sum --num-threads 1",
    "find . -type f -print0 | xargs -0 -P$CORES b3sum --num-threads 1 --no-mmap",
];
const CHECKING: &[&str] = &[r#""$0" -c "$LISTS/widesum""#, r#"xxhsum -c "$LISTS/xxhsum""#];

fn main() -> io::Result<ExitCode> {
    let args: Vec<_> = env::args().skip(1).filter(|arg| arg != "--bench").collect();
    let (tree, size_of): (_, fn(u64) -> usize) = match &args[..] {
        [tree] => (tree, mixed_size),
        [tree, kind] if kind == "mixed" => (tree, mixed_size),
        [tree, kind] if kind == "small" => (tree, small_size),
        _ => {
            eprintln!("give a folder, and then 'mixed' or 'small' if it is to be made");
            return Ok(ExitCode::FAILURE);
        }
    };
    let (tree, lists) =
        (Path::new(tree), env::temp_dir().join(format!("widesum-{}", std::process::id())));
    if !tree.exists() {
        make_tree(tree, size_of)?;
    }
    fs::create_dir(&lists)?;
    let cores = thread::available_parallelism()?.to_string();
    let seconds = |script: &str, output: &str| {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_widesum")]).current_dir(tree);
        shell.env("CORES", &cores).env("LISTS", &lists);
        shell.stdout(File::create(lists.join(output))?).stderr(File::create(lists.join("log"))?);
        let start = Instant::now();
        let is_done = shell.status()?.success();
        let failure = || io::Error::other(format!("{script} failed; see {}/log", lists.display()));
        is_done.then(|| start.elapsed().as_secs_f64()).ok_or_else(failure)
    };
    // These also warm the cache.
    seconds(HASHING[0], "widesum")?;
    seconds("find . -type f -print0 | xargs -0 xxhsum -H2", "xxhsum")?;
    for scripts in [HASHING, CHECKING] {
        race(scripts, |script| seconds(script, "output"))?;
    }
    fs::remove_dir_all(lists).map(|()| ExitCode::SUCCESS)
}

fn race(scripts: &[&str], seconds: impl Fn(&str) -> io::Result<f64>) -> io::Result<()> {
    let round = |_| scripts.iter().map(|script| seconds(script)).collect();
    let rounds: Vec<Vec<f64>> = (0..ROUNDS).map(round).collect::<io::Result<_>>()?;
    let median = |figure: &dyn Fn(&Vec<f64>) -> f64| {
        let mut figures: Vec<_> = rounds.iter().map(figure).collect();
        figures.sort_by(f64::total_cmp);
        figures[ROUNDS / 2]
    };
    for (index, script) in scripts.iter().enumerate() {
        let (time, ratio) =
            (median(&|round| round[index]), median(&|round| round[index] / round[0]));
        println!("{:6.0} ms  {ratio:5.2}×  {script}", time * 1e3);
    }
    Ok(())
}

/// 50 files in each folder, three folders deep.
fn make_tree(tree: &Path, size_of: fn(u64) -> usize) -> io::Result<()> {
    let bytes: Vec<_> = (0..2 << 20)
        .flat_map(|index: u64| widehash::hash128(&index.to_le_bytes()).to_le_bytes())
        .collect();
    for index in 0..FILES {
        let [top, middle, last] = [5000, 500, 50].map(|files| index / files % 10);
        let folder = tree.join(format!("project-{top}/part-{middle}/module-{last}"));
        fs::create_dir_all(&folder)?;
        let random = widehash::hash64(&index.to_le_bytes());
        fs::write(
            folder.join(format!("file-{:08x}.dat", random as u32)),
            &bytes[..size_of(random)],
        )?;
    }
    // Or the system would write the files back while the commands are timed.
    Command::new("sync").status().map(drop)
}

/// Nine files in ten are small, and one in a thousand is of several MiB.
fn mixed_size(random: u64) -> usize {
    match random % 1000 {
        0 => between_powers(20, 25, random),
        1..100 => between_powers(15, 19, random),
        _ => small_size(random),
    }
}

fn small_size(random: u64) -> usize {
    between_powers(6, 15, random)
}

/// From `2^low` to `2^high`, with a uniform logarithm.
fn between_powers(low: u32, high: u32, random: u64) -> usize {
    let share = random as f64 / u64::MAX as f64;
    (f64::from(low) + share * f64::from(high - low)).exp2() as usize
}
