//! Seeds and key files.

use std::fs;

use crate::common::Scratch;
use widehash::Key;

fn line_for_a(key: &Key) -> String {
    format!("{:032x}  a\n", key.hash128(b"alpha"))
}

#[test]
fn a_seed_is_decimal_or_hex() {
    let scratch = Scratch::new();
    for (text, seed) in [("0", 0), ("010", 10), ("0x1F", 31), ("18446744073709551615", u64::MAX)] {
        assert_eq!(
            scratch.run(&format!("--seed {text} a")).ok(),
            line_for_a(&Key::from_seed(seed))
        );
    }
    for text in ["-1", "ff", "0x", "18446744073709551616"] {
        scratch.run(&format!("--seed {text} a")).fails("expected a number from 0 to 2^64 - 1");
    }
}

#[test]
fn keygen_makes_a_new_key_that_the_library_loads() {
    let scratch = Scratch::new();
    let [key, other] = ["key", "other"].map(|name| {
        assert_eq!(scratch.run(&format!("keygen {name}")).ok(), "");
        Key::from_bytes(&fs::read(scratch.path(name)).unwrap()).unwrap()
    });
    assert_ne!(key, other);

    let sums = scratch.run("--key-file key a b").ok();
    assert!(sums.starts_with(&line_for_a(&key)));
    assert_eq!(scratch.pipe("-c --key-file key", &sums).ok(), "a: OK\nb: OK\n");
    for args in ["-c", "-c --key-file other"] {
        assert_eq!(scratch.pipe(args, &sums).fails("another key"), "a: FAILED\nb: FAILED\n");
    }
}

#[test]
fn keygen_overwrites_nothing() {
    let scratch = Scratch::new();
    scratch.run("keygen a").fails("keygen never overwrites a file");
    assert_eq!(fs::read(scratch.path("a")).unwrap(), b"alpha");
    scratch.run("keygen -").fails("never to standard output");
    scratch.run("keygen absent/key").fails("widesum: absent/key: ");
}

#[cfg(unix)]
#[test]
fn a_key_file_is_private_and_follows_no_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let scratch = Scratch::new();
    scratch.shell("umask 0 && exec \"$0\" keygen key").ok();
    assert_eq!(fs::metadata(scratch.path("key")).unwrap().permissions().mode() & 0o777, 0o600);

    symlink("target", scratch.path("link")).unwrap();
    scratch.run("keygen link").fails("keygen never overwrites a file");
    assert!(!scratch.path("target").exists());
}

#[test]
fn a_changed_key_file_is_refused_and_never_used() {
    let (scratch, saved) = (Scratch::new(), Key::from_seed(1).to_bytes());
    let mut flipped = saved;
    flipped[100] ^= 1;
    for bytes in [
        &[][..],
        b"correct horse\n",
        &[b"\xef\xbb\xbf", &saved[..]].concat(),
        &[&saved[..], b"\n"].concat(),
        &saved[..1000],
        &flipped,
    ] {
        scratch.write("key", bytes);
        let cause = Key::from_bytes(bytes).unwrap_err();
        let message = format!("key file key: {cause}; a key file is binary");
        assert_eq!(scratch.run("--key-file key a").fails(&message), "");
    }
    scratch.run("--key-file absent a").fails("key file absent: ");
}

#[test]
fn a_key_is_never_dropped_in_silence() {
    let scratch = Scratch::new();
    scratch.run("--seed 1 -a crc32 a").fails("crc32 takes no --seed or --key-file");
    scratch.run("--seed 1 --key-file key a").fails("cannot be used with");
}
