//! A stream gives the one-shot value, however it is fed.

mod common;

use common::{check, random_bytes};
use widehash::{Key, OwnedStream, reference};

#[track_caller]
fn assert_streams_give(expected: u128, key: &Key, parts: &[&[u8]]) {
    let (mut narrow, mut wide) = (key.stream(), key.stream128());
    for part in parts {
        narrow.update(part);
        wide.update(part);
    }
    let lens = || parts.iter().map(|part| part.len()).collect::<Vec<_>>();
    assert_eq!(narrow.finish64(), expected as u64, "parts of {:?}", lens());
    assert_eq!(wide.finish64(), expected as u64, "parts of {:?}", lens());
    assert_eq!(wide.finish128(), expected, "parts of {:?}", lens());
}

#[test]
fn any_splits_give_the_reference_value() {
    fn property(seed: u64, sizes: Vec<(u16, u8)>) {
        let lens = sizes.iter().take(8).map(|&(len, scale)| usize::from(len) >> (1 + scale % 15));
        let parts: Vec<_> = lens.zip(0..).map(|(len, i)| random_bytes(seed ^ i, len)).collect();
        let key = Key::from_seed(seed);
        let expected = reference::hash128(&key, &parts.concat());
        assert_streams_give(expected, &key, &parts.iter().map(Vec::as_slice).collect::<Vec<_>>());
    }
    check(300, property as fn(_, _));
}

#[test]
fn splits_and_ends_on_or_beside_each_boundary() {
    let (key, data) = (Key::from_seed(1), random_bytes(1, 40_000));
    let edges = [2, 16, 128, 256, 512, 1024, 2048, 16_384, 17_408, 32_768];
    let marks: Vec<usize> = edges.iter().flat_map(|edge| [edge - 1, *edge, edge + 1]).collect();
    for &len in &marks {
        let expected = reference::hash128(&key, &data[..len]);
        for &split in marks.iter().filter(|&&split| split <= len) {
            let (front, back) = data[..len].split_at(split);
            assert_streams_give(expected, &key, &[&[], front, &[], back, &[]]);
        }
    }
}

#[test]
fn finishing_changes_nothing() {
    let (key, data) = (Key::from_seed(2), random_bytes(2, 17_500));
    let mut stream = key.stream128();
    for (len, byte) in data.iter().enumerate() {
        if !(2200..=16_300).contains(&len) {
            let expected = key.hash128(&data[..len]);
            assert_eq!([stream.finish128(), stream.finish128()], [expected; 2], "{len} bytes");
        }
        stream.update(&[*byte]);
    }
    assert_eq!(stream.position(), 17_500);
}

#[test]
fn clone_and_reset_keep_the_key() {
    let (key, data) = (Key::from_seed(3), random_bytes(3, 20_000));
    let mut stream = key.stream();
    stream.update(&data[..17_000]);
    let mut clone = stream.clone();
    clone.update(&data[17_000..]);
    assert_eq!(clone.finish64(), key.hash64(&data));
    assert_eq!(stream.finish64(), key.hash64(&data[..17_000]));

    stream.reset();
    assert_eq!(stream.finish64(), key.hash64(b""));
    stream.update(&data);
    assert_eq!(stream.finish64(), key.hash64(&data));
}

#[cfg(feature = "std")]
#[test]
fn a_stream_is_a_writer() {
    let (key, data) = (Key::from_seed(4), random_bytes(4, 50_000));
    let mut stream = key.stream();
    assert_eq!(std::io::copy(&mut data.as_slice(), &mut stream).unwrap(), 50_000);
    assert_eq!(stream.finish64(), key.hash64(&data));
}

#[cfg(unix)]
#[test]
fn an_update_reads_nothing_outside_its_input() {
    let (key, data) = (Key::from_seed(5), random_bytes(5, 4000));
    let mut fenced = common::fenced::Fenced::new(data.len());
    for first in [0, 1, 1023] {
        for len in (0..40).chain(1000..1050).chain(2040..2060) {
            let mut stream = key.stream();
            stream.update(&data[..first]);
            let mut twin = stream.clone();
            stream.update(fenced.before_fence(&data[first..][..len]));
            twin.update(fenced.after_fence(0, &data[first..][..len]));
            assert_eq!([stream.finish64(), twin.finish64()], [key.hash64(&data[..first + len]); 2]);
        }
    }
}

#[test]
fn an_owned_stream_outlives_its_maker_and_moves_to_a_thread() {
    let data = random_bytes(7, 20_000);
    let expected = reference::hash128(&Key::from_seed(7), &data);
    let mut narrow = OwnedStream::new(Key::from_seed(7));
    let mut wide = OwnedStream::new128(std::sync::Arc::new(Key::from_seed(7)));
    let worker = std::thread::spawn(move || {
        narrow.update(b"forgotten");
        narrow.reset();
        for part in data.chunks(1500) {
            narrow.update(part);
            wide.update(part);
        }
        (narrow.finish64(), wide.clone().finish128())
    });
    assert_eq!(worker.join().unwrap(), (expected as u64, expected));
}

#[cfg(feature = "alloc")]
#[test]
fn owned_and_borrowed_streams_share_their_saved_form() {
    let (key, data) = (Key::from_seed(8), random_bytes(8, 3000));
    let mut borrowed = key.stream128();
    borrowed.update(&data[..1100]);
    let mut owned = OwnedStream::resume128(key.clone(), &borrowed.to_bytes()).unwrap();
    assert_eq!(owned.to_bytes(), borrowed.to_bytes());
    owned.update(&data[1100..]);
    assert_eq!(owned.finish128(), key.hash128(&data));
    assert!(OwnedStream::resume(key.clone(), &owned.to_bytes()).is_err());
    assert!(OwnedStream::resume128(Key::default(), &owned.to_bytes()).is_err());

    // A reset leaves nothing of the input to be saved.
    owned.reset();
    assert_eq!(owned.to_bytes(), key.stream128().to_bytes());
}

#[cfg(feature = "std")]
#[test]
fn a_reader_is_read_to_its_end_and_no_further() {
    use std::io::{Error, ErrorKind, Read, Result};

    /// Is interrupted before each read, and ends once, with `end`.
    struct Fitful<'a> {
        data: &'a [u8],
        most: usize,
        interrupted: bool,
        end: Option<Result<usize>>,
    }

    impl Read for Fitful<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
            self.interrupted = !self.interrupted;
            if self.interrupted {
                Err(ErrorKind::Interrupted.into())
            } else if self.data.is_empty() {
                self.end.take().expect("read again after the end")
            } else {
                (&mut self.data).take(self.most as u64).read(buffer)
            }
        }
    }

    let all = random_bytes(9, 400_000);
    for len in [0, 1, 8191, 8192, 8193, 139_264, all.len()] {
        for (most, fails) in [(777, false), (usize::MAX, false), (50_000, true)] {
            let end = Some(if fails { Err(Error::other("broken")) } else { Ok(0) });
            let mut stream = widehash::stream128();
            stream.update(b"abc");
            let data = &all[..len];
            let result = stream.update_reader(Fitful { data, most, interrupted: false, end });
            let expected = if fails { Err("broken".to_owned()) } else { Ok(len as u64) };
            assert_eq!(result.map_err(|error| error.to_string()), expected);
            assert_eq!(stream.finish128(), widehash::hash128(&[b"abc", data].concat()));
        }
    }
}

#[cfg(feature = "digest")]
#[test]
fn a_digest_has_the_most_significant_byte_first() {
    use widehash::digest::{Digest, FixedOutputReset};

    fn hex_after_a_reset<D: Digest + FixedOutputReset>() -> String {
        let mut digest = D::new_with_prefix([7; 2000]);
        assert_eq!(digest.finalize_reset(), D::digest([7; 2000]));
        digest.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
    // The first line of the vectors.
    assert_eq!(hex_after_a_reset::<widehash::Wide64>(), "53677075fa8461a0");
    assert_eq!(hex_after_a_reset::<widehash::Wide128>(), "aa3ae068cbbe488653677075fa8461a0");
}
