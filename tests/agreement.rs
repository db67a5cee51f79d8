//! Every way to compute the hash gives the reference's value.

mod common;

use common::{boundary_lengths, check, random_bytes};
use widehash::{Backend, Key, reference};

/// Holds every one-shot form to `expected`, at both widths.
#[track_caller]
fn assert_back_ends_give(expected: u128, key: &Key, input: &[u8]) {
    let len = input.len();
    for backend in Backend::available() {
        assert_eq!(backend.hash64(key, input), expected as u64, "{backend}, {len} bytes");
        assert_eq!(backend.hash128(key, input), expected, "{backend}, {len} bytes");
    }
    assert_eq!(key.hash64(input), expected as u64, "{len} bytes");
    assert_eq!(key.hash128(input), expected, "{len} bytes");
}

fn assert_every_form_agrees(seed: u64, input: &[u8]) {
    let key = Key::from_seed(seed);
    let expected = reference::hash128(&key, input);
    assert_back_ends_give(expected, &key, input);
    assert_eq!(reference::hash64(&key, input), expected as u64);
    assert_eq!(key.const_hash64(input), expected as u64);
    assert_eq!(key.const_hash128(input), expected);
    assert_eq!(widehash::hash64_with_seed(input, seed), expected as u64);
    assert_eq!(widehash::hash128_with_seed(input, seed), expected);
}

#[test]
fn every_form_equals_the_reference() {
    fn arbitrary_bytes(seed: u64, input: Vec<u8>) {
        assert_every_form_agrees(seed, &input);
    }
    fn any_scale(seed: u64, len: u16, scale: u8) {
        assert_every_form_agrees(seed, &random_bytes(seed, usize::from(len) >> (scale % 10)));
    }
    check(200, arbitrary_bytes as fn(_, _));
    check(300, any_scale as fn(_, _, _));
}

#[test]
fn every_form_equals_the_reference_across_each_boundary() {
    let data = random_bytes(1, 1 << 16);
    for len in boundary_lengths() {
        assert_every_form_agrees(len as u64, &data[..len]);
    }
}

/// Random bytes almost never reach the carries that these do.
#[test]
fn extreme_keys_and_inputs_carry_correctly() {
    for key_byte in [0x00, 0x01, 0x7f, 0x80, 0xff] {
        let key = Key::from_entropy(&[key_byte; Key::ENTROPY_LEN]);
        for input_byte in [0x00, 0x7f, 0x80, 0xfe, 0xff] {
            for len in [3, 7, 16, 17, 255, 256, 1151, 3 * 16_384 + 127] {
                let input = vec![input_byte; len];
                let expected = reference::hash128(&key, &input);
                assert_back_ends_give(expected, &key, &input);
                assert_eq!(key.const_hash128(&input), expected);
            }
        }
    }
}

#[cfg(unix)]
#[test]
fn no_length_or_alignment_reads_outside_the_input() {
    let key = Key::from_seed(2);
    let data = random_bytes(2, 1 << 16);
    let mut fenced = common::fenced::Fenced::new(data.len());
    for len in boundary_lengths() {
        let input = &data[..len];
        let expected = reference::hash128(&key, input);
        assert_back_ends_give(expected, &key, fenced.before_fence(input));
        for alignment in 0..64 {
            assert_back_ends_give(expected, &key, fenced.after_fence(alignment, input));
        }
    }
}

#[cfg(not(unix))]
#[test]
#[ignore = "unreadable pages are set up on Unix only"]
fn no_length_or_alignment_reads_outside_the_input() {
    unreachable!("this test cannot run on this system");
}

#[test]
fn the_const_form_runs_at_compile_time() {
    const LONG: &[u8] = &[0x5a; 16_384 + 1024 + 128 + 17];
    const HASHES: (u64, u128) = (widehash::const_hash64(b"short"), widehash::const_hash128(LONG));
    let key = Key::default();
    assert_eq!(HASHES, (reference::hash64(&key, b"short"), reference::hash128(&key, LONG)));
    assert_eq!(HASHES, (widehash::hash64(b"short"), widehash::hash128(LONG)));
}

#[test]
fn input_that_is_long_enough_to_be_prefetched() {
    let (key, data) = (Key::from_seed(6), random_bytes(6, (8 << 20) + 3000));
    for len in [8 << 20, data.len()] {
        let input = &data[..len];
        let mut stream = key.stream128();
        input.chunks(10_000).for_each(|part| stream.update(part));
        let expected = stream.finish128();
        for backend in Backend::available() {
            assert_eq!(backend.hash64(&key, input), expected as u64, "{backend}, {len}");
            assert_eq!(backend.hash128(&key, input), expected, "{backend}, {len}");
        }
        // The second update finds rows held, in the middle of a chunk.
        let (mut narrow, mut wide) = (key.stream(), key.stream128());
        for part in [&input[..1300], &input[1300..]] {
            narrow.update(part);
            wide.update(part);
        }
        assert_eq!((narrow.finish64(), wide.finish128()), (expected as u64, expected), "{len}");
    }
}
