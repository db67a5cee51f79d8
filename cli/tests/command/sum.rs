//! Printing checksums.

use std::fs::{self, File};
use std::io::{Seek, SeekFrom};

use crate::common::{Run, Scratch, hex, varied_bytes};
use widehash::{Key, crc};

fn checksum(algorithm: &str, bytes: &[u8]) -> String {
    match algorithm {
        "wide128" => hex(bytes),
        "wide64" => format!("{:016x}", widehash::hash64(bytes)),
        "crc32" => format!("{:08x}", crc::crc32(bytes)),
        "crc32c" => format!("{:08x}", crc::crc32c(bytes)),
        "crc64" => format!("{:016x}", crc::crc64(bytes)),
        "crc64nvme" => format!("{:016x}", crc::crc64nvme(bytes)),
        _ => unreachable!(),
    }
}

#[test]
fn files_and_standard_input_get_their_hash128() {
    let (scratch, a, b) = (Scratch::new(), hex("alpha"), hex("beta"));
    assert_eq!(scratch.run("a b").ok(), format!("{a}  a\n{b}  b\n"));
    assert_eq!(scratch.pipe("", "beta").ok(), format!("{b}  -\n"));
    assert_eq!(scratch.pipe("- a -", "beta").ok(), format!("{b}  -\n{a}  a\n{}  -\n", hex("")));
}

#[test]
fn every_algorithm_equals_the_library_around_the_buffer_length() {
    let scratch = Scratch::new();
    for len in [0, 9, (128 << 10) - 1, 128 << 10, (128 << 10) + 1, 256 << 10] {
        let bytes = varied_bytes(len);
        scratch.write("f", &bytes);
        for algorithm in ["wide128", "wide64", "crc32", "crc32c", "crc64", "crc64nvme"] {
            let hex = checksum(algorithm, &bytes);
            let printed = scratch.pipe(&format!("-a {algorithm} f -"), &bytes).ok();
            assert_eq!(printed, format!("{hex}  f\n{hex}  -\n"), "{algorithm} of {len} bytes");
        }
    }
}

#[test]
fn any_number_of_threads_gives_the_one_shot_value() {
    let (scratch, key) = (Scratch::new(), Key::from_seed(5));
    // The first length leaves nothing after the parts.
    for len in [(8 << 20) + (128 << 10), (13 << 20) + 12_345] {
        let bytes = varied_bytes(len);
        scratch.write("f", &bytes);
        for threads in [1, 2, 5] {
            let run =
                |algorithm| scratch.run(&format!("--seed 5 --threads {threads} -a {algorithm} f"));
            assert_eq!(run("wide128").ok(), format!("{:032x}  f\n", key.hash128(&bytes)));
            assert_eq!(run("wide64").ok(), format!("{:016x}  f\n", key.hash64(&bytes)));
        }
        for algorithm in ["crc32", "crc32c", "crc64", "crc64nvme"] {
            let printed = scratch.run(&format!("--threads 3 -a {algorithm} f")).ok();
            assert_eq!(printed, format!("{}  f\n", checksum(algorithm, &bytes)));
        }
    }
}

#[test]
fn a_redirected_file_is_hashed_from_its_position_to_its_end() {
    let (scratch, bytes) = (Scratch::new(), varied_bytes(9 << 20));
    scratch.write("f", &bytes);
    let mut file = File::open(scratch.path("f")).unwrap();
    file.seek(SeekFrom::Start(777)).unwrap();
    let run = Run::from(scratch.command("--threads 2 - -").stdin(file).output().unwrap());
    assert_eq!(run.ok(), format!("{}  -\n{}  -\n", hex(&bytes[777..]), hex("")));
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_reports_size_zero_is_read_to_its_end() {
    let contents = fs::read("/proc/version").unwrap();
    assert!(!contents.is_empty() && fs::metadata("/proc/version").unwrap().len() == 0);
    let printed = Scratch::new().pipe("/proc/version /dev/stdin", "piped").ok();
    assert_eq!(
        printed,
        format!("{}  /proc/version\n{}  /dev/stdin\n", hex(contents), hex("piped"))
    );
}

#[cfg(unix)]
#[test]
fn a_file_that_shrinks_is_an_error_and_no_crash() {
    let scratch = Scratch::new();
    let file = File::create(scratch.path("sparse")).unwrap();
    file.set_len(1 << 38).unwrap();
    // The command shares this position, and so shows when it has begun.
    let mut shared = File::open(scratch.path("sparse")).unwrap();
    let mut command = scratch.command("--threads 2 - b");
    let child = command.stdin(shared.try_clone().unwrap()).spawn().unwrap();
    while shared.stream_position().unwrap() == 0 {
        std::thread::yield_now();
    }
    std::thread::sleep(std::time::Duration::from_millis(50));
    file.set_len(0).unwrap();

    let run = Run::from(child.wait_with_output().unwrap());
    // On a slow machine the file may shrink before its size is asked for, and then it just ends.
    let printed = if run.code == Some(0) { run.ok() } else { run.fails("-: the file shrank") };
    assert!(printed.ends_with(&format!("{}  b\n", hex("beta"))), "{printed}");
}

#[test]
fn a_bad_argument_is_named_and_does_not_stop_the_rest() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("folder")).unwrap();
    for bad in ["folder", "absent"] {
        let printed = scratch.run(&format!("a {bad} b")).fails(&format!("widesum: {bad}: "));
        assert_eq!(printed, scratch.run("a b").ok());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let (scratch, full) = (Scratch::new(), || File::create("/dev/full").unwrap());
    let run = Run::from(scratch.command("a").stdout(full()).output().unwrap());
    run.fails("write error: No space left on device");
    let unheard = Run::from(scratch.command("absent a").stderr(full()).output().unwrap());
    assert_eq!((unheard.code, unheard.stdout), (Some(1), scratch.run("a").stdout));
}
