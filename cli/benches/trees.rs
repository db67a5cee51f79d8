//! `widesum` on trees of files, beside `rhash`, `xxhsum` and `b3sum`. It prints Markdown.
//!
//! Usage: `cargo bench -p widesum --bench trees [-- FOLDER]`. It needs GNU `time`, and 2.2 GB for its
//! trees. Given the absolute path of a folder, it keeps them there for next time.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, io, thread};

const FILES: u64 = 50_000;
const EMPTY_FILES: u64 = 100_000;
const ROUNDS: usize = 5;

const METHOD: &str = "\
Each timed tree has 50,000 files in 1,000 folders, in the page cache. The small one has files of 64 B to 32 KiB, 0.27 GB in all. In the
mixed one, of 1.7 GB, a tenth have 32 to 512 KiB instead, and one in a thousand 1 to 32 MiB. The commands take turns, with their
output going to a file. A figure is the median of 5 rounds, against the best of the options tried for that tool.";

/// A row's name, and the ways to do its work. `$0` is widesum.
type Row = (&'static str, &'static [&'static str]);

/// In each race the first row is ours, and those that start with "Over" are compared with it.
const HASHING: &[Row] = &[
    ("`widesum -r`", &[EACH_FILE]),
    (
        "Over `xxhsum -H2`, by `xargs -P` on every core",
        &[
            "find . -type f -print0 | xargs -0 -P$CORES xxhsum -H2",
            "find . -type f -print0 | xargs -0 -P$CORES -n1000 xxhsum -H2",
        ],
    ),
    (
        "Over `b3sum --num-threads 1`, likewise",
        &[
            "find . -type f -print0 | xargs -0 -P$CORES b3sum --num-threads 1",
            "find . -type f -print0 | xargs -0 -P$CORES b3sum --num-threads 1 --no-mmap",
        ],
    ),
    ("Over `rhash -r --crc32c`, which has one thread", &["rhash -r --crc32c ."]),
    ("`widesum --tree`", &[TREE]),
];
const CHECKING: &[Row] = &[
    ("`widesum -c`", &[CHECK]),
    ("Over `xxhsum -c`, which has one thread", &[r#"xxhsum -c "$LISTS/xxhsum""#]),
    ("`widesum -c --unlisted`", &[UNLISTED]),
];
const EACH_FILE: &str = r#""$0" -r ."#;
const TREE: &str = r#""$0" --tree ."#;
const CHECK: &str = r#""$0" -c "$LISTS/widesum""#;
const UNLISTED: &str = r#""$0" -c "$LISTS/widesum" --unlisted ."#;

fn main() -> io::Result<()> {
    let scratch = tempfile::tempdir()?;
    let kept = env::args().skip(1).find(|arg| arg != "--bench").map(PathBuf::from);
    let tree = |name, make: &dyn Fn(&Path) -> io::Result<()>| {
        let path = kept.as_deref().unwrap_or(scratch.path()).join(name);
        if !path.exists() {
            make(&path)?;
        }
        io::Result::Ok(Tree { path, lists: scratch.path() })
    };
    let mixed = tree("mixed", &|path| make_tree(path, mixed_size))?;
    let small = tree("small", &|path| make_tree(path, small_size))?;
    let spread = tree("spread", &|path| make_empty_files(path, 1000))?;
    let flat = tree("flat", &|path| make_empty_files(path, EMPTY_FILES))?;

    let versions = "for tool in xxhsum b3sum rhash; do $tool --version 2>&1 | head -1; done";
    let versions = small.printed(&format!("{versions} | cut -d' ' -f1,2 | paste -sd,"))?;
    println!("{METHOD} The tools are {}.", versions.replace(',', ", "));

    println!("\n### Speed on trees\n\n| | Mixed | Small |\n|---|---|---|");
    let columns = [mixed.speeds()?, small.speeds()?];
    for (index, (name, _)) in HASHING.iter().chain(CHECKING).enumerate() {
        println!("| {name} | {} | {} |", columns[0][index], columns[1][index]);
    }

    println!("\n### Peak memory on trees\n");
    println!("| Files | `-r` | `-r --threads 64` | `--tree` | `-c` | `-c --unlisted` |");
    println!("|---|---|---|---|---|---|");
    for (name, tree) in [
        ("100,000 empty ones, 1,000 in each folder", spread),
        ("100,000 empty ones, in one folder", flat),
        ("The mixed tree", mixed),
    ] {
        println!("| {name} | {} |", tree.peaks()?.join(" | "));
    }
    Ok(())
}

struct Tree<'a> {
    path: PathBuf,
    /// Where the commands' output goes.
    lists: &'a Path,
}

impl Tree<'_> {
    /// Runs a line of shell in the tree, and returns the seconds that it took.
    fn run(&self, script: &str, output: &str) -> io::Result<f64> {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_widesum")]).current_dir(&self.path);
        shell.env("CORES", thread::available_parallelism()?.to_string()).env("LISTS", self.lists);
        let log = self.lists.join("log");
        shell.stdout(File::create(self.lists.join(output))?).stderr(File::create(&log)?);
        let start = Instant::now();
        if shell.status()?.success() {
            Ok(start.elapsed().as_secs_f64())
        } else {
            Err(io::Error::other(format!("{script} failed: {}", fs::read_to_string(log)?)))
        }
    }

    fn printed(&self, script: &str) -> io::Result<String> {
        self.run(script, "output")?;
        Ok(fs::read_to_string(self.lists.join("output"))?.trim().to_owned())
    }

    /// A cell for each row.
    fn speeds(&self) -> io::Result<Vec<String>> {
        // These also warm the cache.
        self.run(EACH_FILE, "widesum")?;
        self.run("find . -type f -print0 | xargs -0 xxhsum -H2", "xxhsum")?;
        Ok([self.race(HASHING)?, self.race(CHECKING)?].concat())
    }

    fn race(&self, rows: &[Row]) -> io::Result<Vec<String>> {
        let best = |&(_, scripts): &Row| {
            let mut times = scripts.iter().map(|script| self.run(script, "output"));
            times.try_fold(f64::INFINITY, |best, time| time.map(|time| time.min(best)))
        };
        let round = |_| rows.iter().map(best).collect();
        let rounds: Vec<Vec<f64>> = (0..ROUNDS).map(round).collect::<io::Result<_>>()?;
        let median = |figure: &dyn Fn(&Vec<f64>) -> f64| {
            let mut figures: Vec<_> = rounds.iter().map(figure).collect();
            figures.sort_by(f64::total_cmp);
            figures[ROUNDS / 2]
        };
        let cell = |(index, (name, _)): (usize, &Row)| {
            if name.starts_with("Over") {
                format!("{:.2}×", median(&|round| round[index] / round[0]))
            } else {
                format!("{:.0} ms", median(&|round| round[index]) * 1e3)
            }
        };
        Ok(rows.iter().enumerate().map(cell).collect())
    }

    fn peaks(&self) -> io::Result<Vec<String>> {
        self.run(EACH_FILE, "widesum")?;
        let peak = |script: &str| {
            let kib = self.printed(&format!("env time -f %M {script} 2>&1 >/dev/null"))?;
            Ok(format!("{:.1} MiB", kib.parse::<f64>().map_err(io::Error::other)? / 1024.0))
        };
        let many_threads = format!("{EACH_FILE} --threads 64");
        [EACH_FILE, &many_threads, TREE, CHECK, UNLISTED].into_iter().map(peak).collect()
    }
}

fn make_empty_files(tree: &Path, in_each_folder: u64) -> io::Result<()> {
    for index in 0..EMPTY_FILES {
        let folder = tree.join(format!("folder-{}", index / in_each_folder));
        if index % in_each_folder == 0 {
            fs::create_dir_all(&folder)?;
        }
        File::create(folder.join(format!("file-{index:06}.dat")))?;
    }
    sync()
}

/// Or the system would write the files back while the commands are timed.
fn sync() -> io::Result<()> {
    Command::new("sync").status().map(drop)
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
    sync()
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
