//! The loaders of keys, streams, pieces and table states: what loads must save to the same bytes,
//! and go on.

#![no_main]

use widehash::{Key, TableFingerprint};

static KEY: Key = Key::from_seed(1);

fn try_every_loader(bytes: &[u8]) -> bool {
    let mut loaded = 0;
    if let Ok(key) = Key::from_bytes(bytes) {
        assert_eq!(key.to_bytes(), bytes);
        loaded += 1;
    }
    if let Ok(mut table) = TableFingerprint::from_bytes(&KEY, bytes) {
        assert_eq!(table.to_bytes(), bytes);
        let mut twin = table.clone();
        table.add_rows(&[u128::MAX; 5]);
        (0..5).for_each(|_| twin.add_rows(&[u128::MAX]));
        assert_eq!(table.finish(), twin.finish());
        loaded += 1;
    }
    macro_rules! try_loaders {
        ($stream:ident, $piece:ident, $empty_piece:ident) => {
            if let Ok(mut stream) = KEY.$stream(bytes) {
                assert_eq!(stream.to_bytes(), bytes);
                let mut twin = stream.clone();
                stream.update(&[7; 2000]);
                twin.update(&[7; 1]);
                twin.update(&[7; 1999]);
                assert_eq!(stream.finish64(), twin.finish64());
                loaded += 1;
            }
            if let Ok(piece) = KEY.$piece(bytes) {
                let mut merged = KEY.$empty_piece(piece.range().start).unwrap();
                merged.merge(&piece).unwrap();
                assert_eq!(piece.to_bytes(), bytes);
                assert_eq!(merged.range(), piece.range());
                let end = piece.range().end;
                assert_eq!(piece.finish64(end).is_ok(), piece.range().start == 0);
                loaded += 1;
            }
        };
    }
    try_loaders!(resume_stream, resume_piece, piece);
    try_loaders!(resume_stream128, resume_piece128, piece128);
    assert!(loaded <= 1, "the bytes loaded as two kinds");
    loaded == 1
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    try_every_loader(data);

    // No fuzzer guesses a checksum or a key's fingerprint, so supply them around its contents.
    let Some((&kind, contents)) = data.split_first() else { return };
    let Ok(len) = u16::try_from(contents.len() + 32) else { return };
    let mut bytes = KEY.stream().to_bytes();
    bytes.truncate(24);
    bytes[5] = kind;
    bytes[6..8].copy_from_slice(&len.to_le_bytes());
    bytes.extend(contents);
    bytes.extend(widehash::hash64(&bytes).to_le_bytes());
    if try_every_loader(&bytes) {
        let at = usize::from(kind) * contents.len() % bytes.len();
        bytes[at] ^= 1;
        assert!(!try_every_loader(&bytes), "damage went unnoticed");
    }
});
