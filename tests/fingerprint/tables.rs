//! The state of a table: its parts, its modes and its saved form.

use widehash::{Key, LoadError, MergeError, TableFingerprint};

use crate::{KEY, fingerprint};

const NAMES: [&str; 2] = ["id", "city"];

fn state(is_ordered: bool, rows: &[u128]) -> TableFingerprint {
    let new = if is_ordered { TableFingerprint::ordered } else { TableFingerprint::unordered };
    let mut state = new(&KEY, NAMES);
    state.add_rows(rows);
    state
}

fn rows(count: u32) -> Vec<u128> {
    (0..count).map(|id| fingerprint(&(id, "Lima"))).collect()
}

#[test]
fn parts_give_the_whole_wherever_they_are_cut() {
    let rows = rows(23);
    for is_ordered in [false, true] {
        let mut one_by_one = state(is_ordered, &[]);
        rows.iter().for_each(|&row| one_by_one.add_rows(&[row]));
        for cut in 0..=rows.len() {
            let (first, second) = rows.split_at(cut);
            let (mut merged, mut extended) = (state(is_ordered, first), state(is_ordered, first));
            let saved = state(is_ordered, second).to_bytes();
            merged.merge(&TableFingerprint::from_bytes(&KEY, &saved).unwrap()).unwrap();
            extended.add_rows(second);
            assert_eq!([merged.finish(), extended.finish()], [one_by_one.finish(); 2]);
        }
    }
}

#[test]
fn order_counts_in_one_mode_and_duplicates_in_both() {
    let [a, b, c] = rows(3)[..] else { unreachable!() };
    let finish = |is_ordered, rows: &[u128]| state(is_ordered, rows).finish();
    assert_ne!(finish(true, &[a, b, c]), finish(true, &[c, a, b]));
    assert_eq!(finish(false, &[a, b, c]), finish(false, &[c, a, b]));
    for is_ordered in [false, true] {
        assert_ne!(finish(is_ordered, &[a, b, b]), finish(is_ordered, &[a]));
        assert_ne!(finish(is_ordered, &[a, b, b]), finish(is_ordered, &[a, a, b]));
    }
}

#[test]
fn only_parts_of_one_table_merge() {
    let mut first = state(true, &rows(2));
    let before = first.finish();
    for (other, error) in [
        (TableFingerprint::ordered(&Key::from_seed(5), NAMES), MergeError::OtherKey),
        (state(false, &[]), MergeError::OtherMode),
        (TableFingerprint::ordered(&KEY, ["city", "id"]), MergeError::OtherNames),
    ] {
        assert_eq!(first.merge(&other), Err(error));
        assert_eq!(first.finish(), before);
    }
    let doubled = std::iter::repeat_with(|| first.merge(&first.clone()));
    assert_eq!(
        doubled.enumerate().find(|(_, each)| each.is_err()),
        Some((61, Err(MergeError::TooManyRows)))
    );
}

#[test]
fn the_saved_samples_load() {
    let lines = include_str!("../data/table-states.txt").lines();
    let samples: Vec<_> = lines.filter(|line| !line.starts_with('#')).collect();
    assert_eq!(samples.len(), 2);
    for (hex, is_ordered) in samples.into_iter().zip([true, false]) {
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let saved: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect();
        assert_eq!(state(is_ordered, &rows(2)).to_bytes(), saved);

        let mut loaded = TableFingerprint::from_bytes(&KEY, &saved).unwrap();
        loaded.add_rows(&rows(5)[2..]);
        assert_eq!(loaded.finish(), state(is_ordered, &rows(5)).finish());
    }
}

#[test]
fn a_damaged_or_foreign_state_is_refused() {
    let saved = state(false, &[]).to_bytes();
    let error = |key: &Key, bytes: &[u8]| TableFingerprint::from_bytes(key, bytes).unwrap_err();
    assert_eq!(error(&Key::default(), &saved), LoadError::WrongKey);
    assert_eq!(error(&KEY, &saved[..72]), LoadError::WrongLength { expected: 73, found: 72 });
    assert_eq!(
        error(&KEY, &KEY.to_bytes()).to_string(),
        "expected a saved table state, but found a saved key"
    );
    // The fold, the count and the mode, each under a checksum that matches.
    for (at, byte) in [(40, 2), (55, 0x80), (63, 0x80), (64, 2)] {
        let mut forged = saved[..65].to_vec();
        forged[at] = byte;
        forged.extend(widehash::hash64(&forged).to_le_bytes());
        assert_eq!(error(&KEY, &forged), LoadError::Damaged, "{at}");
    }
}
