//! What must not be read, and what must be hashed only once.

use std::iter::repeat_n;
use std::sync::Arc;

use arrow_array::types::Int32Type;
use arrow_array::*;
use arrow_buffer::{Buffer, NullBuffer, OffsetBuffer};
use widehash::arrow::NULL_HASH;

use crate::random::field;
use crate::{KEY, rows};

fn view(len: usize, offset: u32) -> u128 {
    len as u128 | u128::from(offset) << 96
}

/// Checks no view, as an import from another implementation does not.
fn views(views: Vec<u128>, buffer: Buffer, nulls: Option<NullBuffer>) -> ArrayRef {
    // SAFETY: the callers' views that are not nulls' lie within the buffer.
    Arc::new(unsafe { BinaryViewArray::new_unchecked(views.into(), [buffer].into(), nulls) })
}

fn dictionary(indices: impl IntoIterator<Item = Option<i32>>, entries: ArrayRef) -> ArrayRef {
    Arc::new(DictionaryArray::<Int32Type>::new(indices.into_iter().collect(), entries))
}

fn runs(ends: impl IntoIterator<Item = i32>, values: &ArrayRef) -> ArrayRef {
    Arc::new(RunArray::try_new(&Int32Array::from_iter_values(ends), values).unwrap())
}

#[test]
fn a_nulls_view_is_not_followed() {
    for (valid, len) in [(0, 1), (0, 300), (20, 1), (20, 300)] {
        let is_null = |row: usize| row % 3 == 1;
        let all =
            (0..=len).map(|row| if is_null(row) { view(100, 0x7000_0000) } else { view(valid, 0) });
        let nulls = (0..=len).map(|row| !is_null(row)).collect();
        let array = views(all.collect(), vec![0u8; 20].into(), Some(nulls));
        let hash = |row| if is_null(row) { NULL_HASH } else { KEY.hash64(&vec![0; valid]) };
        for array in [dictionary((0..=len as i32).map(Some), array.clone()), array] {
            assert_eq!(rows(&KEY, &[array]), (0..=len).map(hash).collect::<Vec<_>>());
        }
    }
}

/// Each array has a long value in memory that faults when it is read, and no row that is that value.
#[cfg(unix)]
#[test]
fn a_long_value_that_no_row_has_is_not_read() {
    const LONG: usize = 1 << 20;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
    // SAFETY: a new mapping, which is never unmapped. To read it ends the test, as it should.
    let unreadable = unsafe {
        let start = libc::mmap(std::ptr::null_mut(), LONG, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(start, libc::MAP_FAILED);
        Buffer::from_custom_allocation(
            std::ptr::NonNull::new(start.cast()).unwrap(),
            LONG,
            Arc::new(()),
        )
    };
    let plain = |nulls| -> ArrayRef {
        Arc::new(BinaryArray::new(OffsetBuffer::from_lengths([0, LONG]), unreadable.clone(), nulls))
    };
    let viewed = |nulls| views(vec![0, view(LONG, 0)], unreadable.clone(), nulls);
    let (second_null, empty) = (|| Some(vec![true, false].into()), KEY.hash64(b""));

    for layout in [&plain as &dyn Fn(_) -> _, &viewed] {
        assert_eq!(rows(&KEY, &[layout(second_null())]), [empty, NULL_HASH]);
        let values = layout(None);
        let hidden = Int32Array::new(vec![0, 1].into(), second_null());
        let coded = Arc::new(DictionaryArray::new(hidden, values.clone()));
        assert_eq!(rows(&KEY, &[coded]), [empty, NULL_HASH]);
        assert_eq!(rows(&KEY, &[runs([3, 9], &values).slice(1, 2)]), [empty; 2]);

        let (item, ones) = (field("item", &values), OffsetBuffer::from_lengths([1, 1]));
        let lists = ListArray::new(item.clone(), ones, values.clone(), second_null());
        let structs = StructArray::new([item].into(), vec![values], second_null());
        for nested in [Arc::new(lists) as ArrayRef, Arc::new(structs)] {
            assert_eq!(rows(&KEY, &[nested])[1], NULL_HASH);
        }
    }
}

/// To hash the value for each row would take hours.
#[test]
fn a_long_value_is_hashed_once_however_many_rows_name_it() {
    const LONG: usize = 64 << 20;
    const ROWS: usize = 1 << 20;
    let bytes = Buffer::from_vec(vec![0u8; LONG]);
    let (long, empty) = (KEY.hash64(&bytes), KEY.hash64(b""));
    let every_other = |first, second| (0..ROWS).map(move |row| [first, second][row % 2]);
    let among = |spare: usize| -> ArrayRef {
        let lens = [LONG].into_iter().chain(repeat_n(0, spare));
        Arc::new(BinaryArray::new(OffsetBuffer::from_lengths(lens), bytes.clone(), None))
    };
    let coded = |entries| dictionary(every_other(0, 1).map(|index| Some(index as i32)), entries);
    let shared = (0..ROWS).map(|row| view([LONG, 0][row % 2], 0)).collect();

    for array in [
        coded(among(1)),
        coded(among(3 * ROWS)),
        dictionary((0..ROWS as i32).map(Some), coded(among(3 * ROWS))),
        runs(1..=ROWS as i32, &coded(among(1))),
        views(shared, bytes.clone(), None),
    ] {
        assert!(rows(&KEY, &[array]).into_iter().eq(every_other(long, empty)));
    }

    let one_run = runs([ROWS as i32], &among(0));
    for array in [dictionary((0..ROWS as i32).map(Some), one_run.clone()), one_run] {
        assert!(rows(&KEY, &[array]) == vec![long; ROWS]);
    }

    let structs: ArrayRef = Arc::new(StructArray::from(vec![(field("only", &among(1)), among(1))]));
    let hashes = rows(&KEY, std::slice::from_ref(&structs));
    assert!(rows(&KEY, &[coded(structs)]).into_iter().eq(every_other(hashes[0], hashes[1])));
}

/// To hash the entries for each batch would take hours.
#[test]
fn a_batch_does_not_pay_for_the_entries_that_it_does_not_name() {
    const ENTRIES: usize = 1 << 20;
    let bytes = Buffer::from_vec(vec![0u8; 1 << 14]);
    let distinct =
        (0..ENTRIES).map(|entry| view(if entry % 2 == 0 { 20 } else { 10_000 }, entry as u32 % 99));
    let entries = views(distinct.collect(), bytes, None);
    let coded = dictionary((0..ENTRIES as i32).step_by(2).map(Some), entries);
    for first in (0..coded.len()).step_by(64) {
        assert_eq!(rows(&KEY, &[coded.slice(first, 64)]), [KEY.hash64(&[0; 20]); 64]);
    }
}

#[test]
fn a_dictionary_has_the_same_hashes_in_batches_of_any_size() {
    const ENTRIES: usize = 5000;
    let text = |entry: usize| {
        let len = if entry.is_multiple_of(97) { 2000 } else { entry % 40 };
        (!entry.is_multiple_of(11)).then(|| format!("{entry:len$}"))
    };
    let texts = || (0..ENTRIES).map(text);
    let codes = (0..ENTRIES as u32).map(u32::to_le_bytes);
    // Far more buffers than a batch has rows.
    let mut scattered = builder::StringViewBuilder::new().with_fixed_block_size(50);
    scattered.extend(texts());

    let all_entries: [ArrayRef; 5] = [
        Arc::new(StringArray::from_iter(texts())),
        Arc::new(StringViewArray::from_iter(texts())),
        Arc::new(scattered.finish()),
        Arc::new(FixedSizeBinaryArray::try_from_iter(codes).unwrap()),
        Arc::new(Float64Array::from_iter_values((0..ENTRIES).map(|entry| entry as f64 / 100.0))),
    ];
    for entries in all_entries {
        let hashes = rows(&KEY, std::slice::from_ref(&entries));
        for first in (0..ENTRIES).step_by(1000) {
            assert_eq!(rows(&KEY, &[entries.slice(first, 700)]), hashes[first..][..700]);
        }
        for null_at in [3, ENTRIES] {
            let index = |row: usize| (row % 7 != null_at).then_some(row * 31 % ENTRIES);
            let indices = (0..ENTRIES).map(|row| index(row).map(|index| index as i32));
            let coded = dictionary(indices, entries.clone());
            for (first, len) in [(0, ENTRIES), (1, 2500), (1, 2499), (77, 1024), (5, 3)] {
                let hash = |row| index(row).map_or(NULL_HASH, |index| hashes[index]);
                let expected: Vec<_> = (first..first + len).map(hash).collect();
                assert_eq!(rows(&KEY, &[coded.slice(first, len)]), expected);
            }
        }
    }
}
