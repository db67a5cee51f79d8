//! The command `widesum` beside `xxhsum` and `b3sum`, each with its defaults. The argument is the
//! path of a release build.
//!
//! The files are in the page cache. The tools take turns; a time is
//! from the start of a process to its exit, with its output discarded. Each figure is the median
//! over the rounds. `b3sum` and `widesum` use every core, and `xxhsum` one, so one row also holds
//! those two to a single thread.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::{env, thread};

use widehash_peers::inputs::{random_bytes, random_numbers};
use widehash_peers::race::Race;
use widehash_peers::report::{row, table, times};

const ROUNDS: usize = 7;
const SMALL_FILES: usize = 10_000;
const SMALL_FILE_MAX: usize = 8 << 10;

fn main() {
    let Some(Ok(widesum)) = env::args_os().nth(1).map(fs::canonicalize) else {
        eprintln!("give the path of a release build of widesum");
        process::exit(2);
    };
    let versions = ["xxhsum", "b3sum"].map(version);
    let directory = Directory::new();
    let (large, small) = (directory.write_large_file(), directory.write_small_files());

    let cores = thread::available_parallelism().map_or(1, usize::from);
    table(
        &format!(
            "The speed of widesum over {}, on cached files with {cores} cores",
            versions.join(" and ")
        ),
        &["Files", "widesum", "Over `xxhsum -H2`", "Over `xxhsum`", "Over `b3sum`"],
    );
    for (work, names, one_thread) in [
        ("one of 1 GiB", &large, false),
        ("one of 1 GiB, all tools on one thread", &large, true),
        ("10,000 of up to 8 KiB", &small, false),
    ] {
        let threads = |option| if one_thread { vec![option, "1"] } else { vec![] };
        let mut race = Race::default();
        for (name, program, options) in [
            ("widesum", widesum.as_path(), threads("--threads")),
            ("xxhsum -H2", Path::new("xxhsum"), vec!["-H2"]),
            ("xxhsum", Path::new("xxhsum"), vec![]),
            ("b3sum", Path::new("b3sum"), threads("--num-threads")),
        ] {
            let mut command = Command::new(program);
            command.args(options).args(names).current_dir(&directory.0);
            command.stdout(Stdio::null()).stderr(Stdio::null());
            race.add(name, move || {
                assert!(command.status().is_ok_and(|status| status.success()), "{name} failed");
                0
            });
        }
        let measured = race.run(ROUNDS);
        let mut cells =
            vec![work.to_owned(), format!("{:.0} ms", measured.seconds("widesum") * 1e3)];
        cells.extend(
            ["xxhsum -H2", "xxhsum", "b3sum"].map(|peer| times(measured.ratio("widesum", peer))),
        );
        row(&cells);
    }
    compare_update_reader(&widesum, &directory.0.join(&large[0]));
}

fn compare_update_reader(widesum: &Path, file: &Path) {
    let mut race = Race::default();
    race.add("widesum", || {
        let output = Command::new(widesum).args(["--threads", "1"]).arg(file).output();
        assert!(output.is_ok_and(|output| output.status.success()), "widesum failed");
        0
    });
    race.add("update_reader", || {
        let mut stream = widehash::stream128();
        stream.update_reader(File::open(file).unwrap()).unwrap();
        stream.finish64()
    });
    let ratio = times(race.run(ROUNDS).ratio("update_reader", "widesum"));
    println!(
        "\nOn the large file, `Stream::update_reader` has {ratio} the speed of `widesum --threads 1`."
    );
}

/// The tool's name and version number.
fn version(tool: &str) -> String {
    let output = Command::new(tool).arg("--version").output();
    let output = output.unwrap_or_else(|error| panic!("{tool}: {error}; install xxhash and b3sum"));
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    text.split_whitespace().take(2).collect::<Vec<_>>().join(" ")
}

/// Removed when dropped.
struct Directory(PathBuf);

impl Directory {
    fn new() -> Self {
        let path = env::temp_dir().join(format!("widesum-peers-{}", process::id()));
        fs::create_dir(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        Self(path)
    }

    fn write_large_file(&self) -> Vec<String> {
        let mut file = File::create(self.0.join("large")).expect("a new file");
        let mebibyte = random_bytes(1 << 20);
        (0..1024).try_for_each(|_| file.write_all(&mebibyte)).expect("1 GiB of free space");
        // Or the system would write it back while the tools are timed.
        file.sync_all().expect("1 GiB of free space");
        vec!["large".to_owned()]
    }

    fn write_small_files(&self) -> Vec<String> {
        let bytes = random_bytes(SMALL_FILE_MAX);
        let write = |(index, random): (usize, u64)| {
            let (name, len) = (format!("small-{index}"), 1 + random as usize % SMALL_FILE_MAX);
            fs::write(self.0.join(&name), &bytes[..len]).expect("free space");
            name
        };
        (0..SMALL_FILES).zip(random_numbers(2)).map(write).collect()
    }
}

impl Drop for Directory {
    fn drop(&mut self) {
        if let Err(error) = fs::remove_dir_all(&self.0) {
            eprintln!("{}: {error}", self.0.display());
        }
    }
}
