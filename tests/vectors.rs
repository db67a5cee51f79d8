//! The frozen values of format 1, and what the first release saved. Never regenerate these files.

use widehash::{Backend, Key, reference};

const VECTORS: &str = include_str!("data/vectors.txt");
const FULL_KEY: &[u8] = include_bytes!("data/key.bin");
const PERIOD: u64 = 49_152;
const IN_MEMORY: u64 = 1 << 20;

struct Vector {
    seed: Option<u64>,
    len: u64,
    hash64: u64,
    hash128: u128,
}

fn key(seed: Option<u64>) -> Key {
    seed.map_or_else(|| Key::from_bytes(FULL_KEY).unwrap(), Key::from_seed)
}

fn vectors() -> impl Iterator<Item = Vector> {
    VECTORS.lines().filter(|line| !line.starts_with('#')).map(|line| {
        let fields: Vec<&str> = line.split(' ').collect();
        Vector {
            seed: (fields[0] != "full").then(|| fields[0].parse().unwrap()),
            len: fields[1].parse().unwrap(),
            hash64: u64::from_str_radix(fields[2], 16).unwrap(),
            hash128: u128::from_str_radix(fields[3], 16).unwrap(),
        }
    })
}

fn input(len: u64) -> Vec<u8> {
    let mix = |mut z: u64| {
        z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    };
    (0..len).map(|i| mix(i % PERIOD) as u8).collect()
}

#[test]
fn every_form_gives_the_frozen_values() {
    let mut count = 0;
    for vector in vectors().filter(|vector| vector.len <= IN_MEMORY) {
        let (key, input) = (key(vector.seed), &input(vector.len));
        let mut forms = vec![
            (reference::hash64(&key, input), reference::hash128(&key, input)),
            (key.hash64(input), key.hash128(input)),
            (key.const_hash64(input), key.const_hash128(input)),
        ];
        for backend in Backend::available() {
            forms.push((backend.hash64(&key, input), backend.hash128(&key, input)));
        }
        if let Some(seed) = vector.seed {
            let narrow = widehash::hash64_with_seed(input, seed);
            forms.push((narrow, widehash::hash128_with_seed(input, seed)));
        }
        if vector.seed == Some(0) {
            forms.push((widehash::hash64(input), widehash::hash128(input)));
        }
        let expected = vec![(vector.hash64, vector.hash128); forms.len()];
        assert_eq!(forms, expected, "seed {:?}, {} bytes", vector.seed, vector.len);
        count += 1;
    }
    assert_eq!(count, 380);
}

#[test]
fn buckets_give_the_frozen_values() {
    let lines = include_str!("data/bucket-vectors.txt").lines();
    let lines: Vec<&str> = lines.filter(|line| !line.starts_with('#')).collect();
    assert_eq!(lines.len(), 144);
    for line in lines {
        let fields: Vec<&str> = line.split(' ').collect();
        let (key, input) = (key(fields[0].parse().ok()), &input(fields[1].parse().unwrap()));
        let (count, expected) = (fields[2].parse().unwrap(), fields[3].parse().unwrap());
        let plain = reference::bucket_of(&key, reference::hash64(&key, input), count);
        let forms = [key.bucket(input, count), key.bucket_of(key.hash64(input), count), plain];
        assert_eq!(forms, [expected; 3], "{line}");
    }
}

#[test]
fn a_stream_past_4_gib_gives_the_frozen_value() {
    let vector = vectors().find(|vector| vector.len > 1 << 32).unwrap();
    let (key, period) = (key(vector.seed), input(PERIOD));
    let (mut narrow, mut wide) = (key.stream(), key.stream128());
    while narrow.position() < vector.len {
        let part = &period[..PERIOD.min(vector.len - narrow.position()) as usize];
        narrow.update(part);
        wide.update(part);
    }
    assert_eq!((narrow.finish64(), wide.finish128()), (vector.hash64, vector.hash128));
}

#[test]
fn saved_streams_and_pieces_of_version_1_resume() {
    let saved = |kind: &str| -> Vec<u8> {
        let mut lines = include_str!("data/saved.txt").lines();
        let hex = lines.find_map(|line| line.strip_prefix(kind)).unwrap().trim();
        (0..hex.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap())
            .collect()
    };
    let vector = vectors().find(|vector| vector.seed.is_none() && vector.len == 100_003).unwrap();
    let (key, input) = (key(vector.seed), input(vector.len));

    let mut narrow = key.resume_stream(&saved("stream64")).unwrap();
    let mut wide = key.resume_stream128(&saved("stream128")).unwrap();
    narrow.update(&input[17_413..]);
    wide.update(&input[17_413..]);
    assert_eq!((narrow.finish64(), wide.finish128()), (vector.hash64, vector.hash128));

    let (mut narrow, mut wide) = (key.piece(0).unwrap(), key.piece128(0).unwrap());
    narrow.update(&input[..16_384]);
    wide.update(&input[..16_384]);
    narrow.merge(&key.resume_piece(&saved("piece64")).unwrap()).unwrap();
    wide.merge(&key.resume_piece128(&saved("piece128")).unwrap()).unwrap();
    narrow.update(&input[33_797..]);
    wide.update(&input[33_797..]);
    assert_eq!(narrow.finish64(vector.len), Ok(vector.hash64));
    assert_eq!(wide.finish128(vector.len), Ok(vector.hash128));
}
