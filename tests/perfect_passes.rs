//! Builds from a source that is read in passes, and the files that they write.

#![cfg(all(feature = "perfect", feature = "std"))]

mod perfect_common;

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::{fs, io};

use perfect_common::{colliding_key, number_value, sample_key, sample_keys, text_value};
use widehash::perfect::{
    BuildError, KeyCheck, MinimalPerfect, PassError, Perfect, SavedMap, SavedSet,
};

/// An empty folder for one test.
fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("perfect_passes").join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn file_count(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn passes_build_the_same_functions_as_slices() {
    for (count, sharing) in [(0, 0), (1, 0), (3000, 0), (3000, 4), (70_000, 0)] {
        let keys = [sample_keys(count), (0..sharing).map(colliding_key).collect()].concat();
        let passes = Cell::new(0);
        let pass = || {
            passes.set(passes.get() + 1);
            Ok(keys.iter().map(Ok))
        };
        assert_eq!(
            MinimalPerfect::build_in_passes(pass).unwrap(),
            MinimalPerfect::build(&keys).unwrap()
        );
        assert_eq!(passes.get(), if sharing == 0 { 1 } else { 4 });
        assert_eq!(Perfect::build_in_passes(pass).unwrap(), Perfect::build(&keys).unwrap());
        let compact = MinimalPerfect::build_compact(&keys).unwrap();
        assert_eq!(MinimalPerfect::build_compact_in_passes(pass).unwrap(), compact);

        let keys = Vec::from_iter(0..count as u64);
        let pass = || Ok(keys.iter().copied().map(Ok));
        let minimal = MinimalPerfect::build_u64(&keys).unwrap();
        assert_eq!(MinimalPerfect::build_u64_in_passes(pass).unwrap(), minimal);
        assert_eq!(Perfect::build_u64_in_passes(pass).unwrap(), Perfect::build_u64(&keys).unwrap());
    }
}

#[test]
fn equal_keys_are_refused_with_both_positions() {
    let twice = || Ok((0..5000).chain(7..5000).map(Ok));
    let error = MinimalPerfect::build_u64_in_passes(twice).unwrap_err();
    assert!(matches!(error, PassError::Keys(BuildError::Duplicate { first: 7, second: 5000 })));
    assert_eq!(error.to_string(), "the keys at positions 7 and 5000 are equal");
}

#[test]
fn a_file_has_the_same_bytes_as_a_map_built_in_memory() {
    let folder = folder("same");
    let path = folder.join("map");
    // The last fills several windows.
    let long_value = |number| vec![number as u8; number % 4000];
    let cases = [
        (0, text_value as fn(usize) -> Vec<u8>),
        (1, text_value),
        (3000, text_value),
        (3000, number_value),
        (9000, long_value),
    ];
    for (count, value) in cases {
        let key = |number| if number < 3 { colliding_key(number) } else { sample_key(number) };
        let entries = Vec::from_iter((0..count).map(|number| (key(number), value(number))));
        let entries = || entries.iter().map(|(key, value)| (key, value));
        for check in [KeyCheck::Exact, KeyCheck::Bits16] {
            SavedMap::build_file(&path, check, || Ok(entries().map(Ok))).unwrap();
            assert!(
                fs::read(&path).unwrap()
                    == SavedMap::build_with(check, entries()).unwrap().as_bytes()
            );
            let keys = || entries().map(|(key, _)| key);
            SavedSet::build_file(&path, check, || Ok(keys().map(Ok))).unwrap();
            assert!(
                fs::read(&path).unwrap() == SavedSet::build_with(check, keys()).unwrap().as_bytes()
            );
        }
    }
    assert_eq!(file_count(&folder), 1);
}

type Entry = io::Result<(Vec<u8>, Vec<u8>)>;

/// Builds over an old file, from 1,000 entries that `spoil` edits in one of the two passes.
#[track_caller]
fn spoiled(name: &str, bad_pass: u32, spoil: fn(&mut Vec<Entry>)) -> String {
    let folder = folder(name);
    let (path, mut pass) = (folder.join("map"), 0);
    fs::write(&path, "old").unwrap();
    let outcome = SavedMap::build_file(&path, KeyCheck::Exact, || {
        let mut entries = Vec::from_iter((0..1000).map(|i| Ok((sample_key(i), number_value(i)))));
        pass += 1;
        if pass == bad_pass {
            spoil(&mut entries);
        }
        Ok(entries)
    });
    assert_eq!((fs::read_to_string(&path).unwrap().as_str(), file_count(&folder)), ("old", 1));
    outcome.unwrap_err().to_string()
}

#[test]
fn a_failed_read_is_an_error_and_leaves_the_old_file() {
    for pass in [1, 2] {
        let error =
            spoiled("read", pass, |entries| entries[900] = Err(io::Error::other("no disk")));
        assert_eq!(error, "cannot read the keys: no disk");
    }
    let error =
        Perfect::build_in_passes(|| Err::<[io::Result<&str>; 0], _>(io::Error::other("gone")));
    assert_eq!(error.unwrap_err().to_string(), "cannot read the keys: gone");
}

#[test]
fn a_source_that_changes_is_an_error_and_leaves_the_old_file() {
    let edits: [fn(&mut Vec<Entry>); 6] = [
        Vec::clear,
        |entries| drop(entries.pop()),
        |entries| entries.push(Ok((sample_key(1000), number_value(0)))),
        |entries| entries[5] = Ok((sample_key(1000), number_value(0))),
        |entries| entries[5] = Ok((sample_key(6), number_value(0))),
        |entries| entries[5] = Ok((sample_key(5), vec![1, 2, 3])),
    ];
    for edit in edits {
        assert_eq!(spoiled("changed", 2, edit), "the source changed between two passes");
    }
    assert_eq!(spoiled("changed", 1, Vec::clear), "the source changed between two passes");
}

#[test]
fn a_path_that_cannot_be_written_is_an_error() {
    let folder = folder("path");
    let set = SavedSet::build(["a"]).unwrap();
    for path in [folder.join("missing/set"), folder.clone(), PathBuf::new()] {
        assert!(set.write_to_file(&path).is_err());
        let built = SavedSet::build_file(&path, KeyCheck::Exact, || Ok([Ok("a")]));
        assert!(matches!(built, Err(PassError::Write(_))));
    }
    assert_eq!(file_count(&folder), 0);
}

#[test]
fn each_kind_is_written_whole_over_an_old_file() {
    let folder = folder("whole");
    let path = folder.join("saved");
    macro_rules! check {
        ($($built:expr),*) => {$(
            let built = $built.unwrap();
            built.write_to_file(&path).unwrap();
            assert_eq!(fs::read(&path).unwrap(), built.as_bytes());
        )*};
    }
    check!(SavedMap::build([("a", "b")]), SavedSet::build(["a"]));
    check!(MinimalPerfect::build(&["a"]), Perfect::build(&["a"]));
    assert_eq!(file_count(&folder), 1);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_its_readers_keep_the_old_bytes() {
    use std::os::unix::fs::PermissionsExt;

    let path = folder("replaced").join("set");
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
    let reader = fs::File::open(&path).unwrap();
    SavedSet::build(["a"]).unwrap().write_to_file(&path).unwrap();
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(io::read_to_string(reader).unwrap(), "old");
}

/// The limit on a file's size holds for a whole process, so this test runs itself in another.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_leaves_the_old_file() {
    const NAME: &str = "a_full_disk_is_an_error_and_leaves_the_old_file";
    if std::env::var_os(NAME).is_none() {
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        let output = command.args(["--exact", NAME]).env(NAME, "1").output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        return assert!(printed.contains("1 passed"), "{printed}");
    }
    let limit = libc::rlimit { rlim_cur: 4096, rlim_max: 4096 };
    // SAFETY: this sets no handler, and `limit` outlives the call.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        assert_eq!(libc::setrlimit(libc::RLIMIT_FSIZE, &limit), 0);
    }
    let folder = folder("full");
    let path = folder.join("set");
    fs::write(&path, "old").unwrap();
    // The smaller fails in the last flush, and the larger while its records wait in the second file.
    for keys in [sample_keys(300), sample_keys(5000)] {
        assert!(SavedSet::build(&keys).unwrap().write_to_file(&path).is_err());
        let built = SavedSet::build_file(&path, KeyCheck::Exact, || Ok(keys.iter().map(Ok)));
        assert!(matches!(built, Err(PassError::Write(_))));
        assert_eq!((fs::read_to_string(&path).unwrap().as_str(), file_count(&folder)), ("old", 1));
    }
}

#[cfg(target_pointer_width = "64")]
#[test]
#[ignore = "writes 9 GB"]
fn a_file_past_4_gib_is_built() {
    let folder = folder("large");
    let path = folder.join("map");
    let value = |number: usize| vec![number as u8; 1_000_000 + number];
    let pass = || Ok((0..4400).map(|number| Ok((sample_key(number), value(number)))));
    SavedMap::build_file(&path, KeyCheck::Exact, pass).unwrap();
    // SAFETY: nothing else knows the file.
    let bytes = unsafe { memmap2::Mmap::map(&fs::File::open(&path).unwrap()) }.unwrap();
    let map = SavedMap::from_bytes(&bytes).unwrap();
    assert_eq!((bytes.len() > 1 << 32, map.verify()), (true, Ok(())));
    assert!((0..4400).all(|number| map.get(&sample_key(number)) == Some(&value(number))));
    drop(bytes);
    fs::remove_dir_all(folder).unwrap();
}
