//! Strings in every layout against the spec, its vectors, and the known ways to get rows wrong.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use arrow_array::types::{Int8Type, Int32Type, UInt16Type, UInt64Type};
use arrow_array::{
    Array, ArrayRef, BinaryArray, BinaryViewArray, DictionaryArray, FixedSizeBinaryArray,
    Int32Array, LargeBinaryArray, LargeStringArray, StringArray, StringViewArray, UInt16Array,
    UInt64Array, new_null_array,
};
use arrow_schema::DataType;
use widehash::Key;
use widehash::arrow::{NULL_HASH, hash_array, partition_of};

use crate::common::random_numbers;
use crate::{KEY, count, partitions, rows, strings};

type Cell<'a> = Option<&'a [u8]>;

fn cell_hash(cell: Cell<'_>) -> u64 {
    cell.map_or(NULL_HASH, |bytes| KEY.hash64(bytes))
}

#[track_caller]
fn assert_cells(array: &dyn Array, cells: &[Cell<'_>]) {
    let mut out = vec![0; cells.len()];
    hash_array(&KEY, array, &mut out).unwrap();
    let expected: Vec<u64> = cells.iter().copied().map(cell_hash).collect();
    assert!(out == expected, "{} rows of {}", cells.len(), array.data_type());
}

/// The cells as every type that can hold them.
fn every_layout(cells: &[Cell<'_>]) -> Vec<ArrayRef> {
    let mut arrays: Vec<ArrayRef> = vec![
        Arc::new(BinaryArray::from_iter(cells)),
        Arc::new(LargeBinaryArray::from_iter(cells)),
        Arc::new(BinaryViewArray::from_iter(cells)),
    ];
    let texts: Result<Vec<_>, _> =
        cells.iter().map(|cell| cell.map(str::from_utf8).transpose()).collect();
    if let Ok(texts) = texts {
        arrays.push(Arc::new(StringArray::from_iter(&texts)));
        arrays.push(Arc::new(LargeStringArray::from_iter(&texts)));
        arrays.push(Arc::new(StringViewArray::from_iter(&texts)));
    }
    let width = cells.iter().flatten().next().map_or(0, |bytes| bytes.len());
    if let Ok(fixed) =
        FixedSizeBinaryArray::try_from_sparse_iter_with_size(cells.iter().copied(), width as i32)
    {
        arrays.push(Arc::new(fixed));
    }
    // Dictionaries with the nulls in their entries, and with the nulls in their indices too.
    for entries in arrays.clone() {
        let indices = UInt16Array::from_iter_values(0..cells.len() as u16);
        arrays.push(Arc::new(DictionaryArray::<UInt16Type>::new(indices, entries.clone())));
        let indices: UInt64Array =
            cells.iter().zip(0..).map(|(cell, index)| cell.map(|_| index)).collect();
        arrays.push(Arc::new(DictionaryArray::<UInt64Type>::new(indices, entries)));
    }
    arrays
}

/// Random letters, with about one cell in seven null.
fn random_cells(seed: u64, rows: usize, (shortest, longest): (u64, u64)) -> Vec<Option<Vec<u8>>> {
    let cell = |random: u64| {
        let len = shortest + random / 7 % (longest - shortest + 1);
        let letters = random_numbers(random).map(|random| b'a' + (random % 26) as u8);
        (!random.is_multiple_of(7)).then(|| letters.take(len as usize).collect())
    };
    random_numbers(seed).take(rows).map(cell).collect()
}

fn borrowed(cells: &[Option<Vec<u8>>]) -> Vec<Cell<'_>> {
    cells.iter().map(Option::as_deref).collect()
}

#[test]
fn the_vectors_hold_in_every_layout() {
    let lines =
        include_str!("../data/arrow-vectors.txt").lines().filter(|line| !line.starts_with('#'));
    let mut checked = 0;
    for line in lines {
        let fields: Vec<&str> = line.split(' ').collect();
        let (key, count) = (Key::from_seed(fields[0].parse().unwrap()), fields[1].parse().unwrap());
        let (hash, partition) =
            (u64::from_str_radix(fields[2], 16).unwrap(), fields[3].parse::<u32>().unwrap());
        let layouts_of = |field: &&str| {
            let byte = |hex: &str, at: usize| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
            let bytes: Option<Vec<u8>> = field
                .strip_prefix('x')
                .map(|hex| (0..hex.len()).step_by(2).map(|at| byte(hex, at)).collect());
            every_layout(&[bytes.as_deref()])
        };
        let layouts: Vec<_> = fields[4..].iter().map(layouts_of).collect();
        for turn in 0..layouts[0].len() {
            let columns: Vec<ArrayRef> = layouts
                .iter()
                .zip(turn..)
                .map(|(arrays, turn)| arrays[turn % arrays.len()].clone())
                .collect();
            assert_eq!(rows(&key, &columns), [hash], "{line}");
            assert_eq!(partitions(&key, &columns, count), [partition], "{line}");
        }
        checked += 1;
    }
    assert_eq!(checked, 105);
}

#[test]
fn a_string_hashes_alike_in_every_layout_and_slice() {
    for range in [(0, 0), (0, 20), (10, 43), (10, 90), (200, 300), (16, 16), (36, 36)] {
        let cells = random_cells(1, 1100, range);
        let cells = borrowed(&cells);
        let arrays = every_layout(&cells);
        assert_eq!(arrays.len(), if range.0 == range.1 { 21 } else { 18 });
        for array in arrays {
            for (first, len) in [(0, 1100), (3, 1090), (65, 100), (1099, 1), (500, 0)] {
                assert_cells(&array.slice(first, len), &cells[first..][..len]);
            }
        }
    }
}

#[cfg(unix)]
#[test]
fn no_view_is_read_past_either_end_of_its_buffer() {
    use std::ptr::NonNull;

    use arrow_array::builder::BinaryViewBuilder;
    use arrow_buffer::Buffer;

    use crate::common::fenced::Fenced;
    use crate::common::random_bytes;

    let (bytes, mut fenced) = (random_bytes(2, 1 << 16), Fenced::new(1 << 16));
    let bytes = fenced.before_fence(&bytes);
    // SAFETY: `fenced` outlives the buffer and every array of it.
    let buffer = unsafe {
        Buffer::from_custom_allocation(NonNull::from(bytes).cast(), bytes.len(), Arc::new(()))
    };
    // Among strings that choose each route, one of every length lies at or near an end.
    for usual in [[5, 6], [14, 5], [40, 10], [70, 120]] {
        for gap in [0, 1, 2, 3, 16, 255, 256] {
            let (mut views, mut cells) = (BinaryViewBuilder::new(), Vec::new());
            let block = views.append_block(buffer.clone());
            for len in 0..=260 {
                let others = (0..17).map(|row| (1000 + row, usual[row % 3 / 2]));
                for (start, len) in others.chain([(gap, len), (bytes.len() - gap - len, len)]) {
                    views.try_append_view(block, start as u32, len as u32).unwrap();
                    cells.push(Some(&bytes[start..][..len]));
                }
            }
            // Too few rows for repeats to be recalled.
            let views = views.finish();
            for (first, cells) in (0..).step_by(1000).zip(cells.chunks(1000)) {
                assert_cells(&views.slice(first, cells.len()), cells);
            }
        }
    }
}

/// The Python package does not check views beforehand, and relies on this.
#[test]
fn a_view_that_points_outside_its_buffers_panics() {
    for usual in [5, 40, 100] {
        let strings = (0..100u8).map(|row| vec![row; usual]);
        let (views, buffers, _) = BinaryViewArray::from_iter_values(strings).into_parts();
        for invalid in [40 | 7 << 64, 40 | 1 << 120, 40 | u128::MAX << 96, u32::MAX.into()] {
            let mut views = views.to_vec();
            views[20] = invalid;
            // SAFETY: nothing but the hashing reads the array, and that checks each view.
            let array =
                unsafe { BinaryViewArray::new_unchecked(views.into(), buffers.clone(), None) };
            let hash = AssertUnwindSafe(|| hash_array(&KEY, &array, &mut [0; 100]));
            assert!(catch_unwind(hash).is_err(), "{invalid:x} among strings of {usual} bytes");
        }
    }
}

#[test]
fn what_lies_under_a_null_does_not_count() {
    let nulls = || Some(vec![true, false, true].into());
    let cells = [Some(&b"ab"[..]), None, Some(b"ef")];

    let (offsets, values, _) = StringArray::from(vec!["ab", "cd", "ef"]).into_parts();
    assert_cells(&FixedSizeBinaryArray::new(2, values.clone(), nulls()), &cells);
    assert_cells(&StringArray::new(offsets, values, nulls()), &cells);

    let (views, buffers, _) =
        StringViewArray::from(vec!["ab", "too long to be inline", "ef"]).into_parts();
    assert_cells(&StringViewArray::new(views, buffers, nulls()), &cells);

    for hidden in [0, -1, 99] {
        for spare_entries in [0, 50] {
            let entries =
                [vec![Some("ef"), Some("ab")], vec![Some("spare"); spare_entries]].concat();
            let indices = Int32Array::new(vec![1, hidden, 0].into(), nulls());
            assert_cells(&DictionaryArray::new(indices, strings(&entries)), &cells);
        }
    }
}

#[test]
fn dictionaries_may_be_empty_repeat_entries_or_nest() {
    let data_type = DataType::Dictionary(DataType::Int8.into(), DataType::Utf8.into());
    assert_cells(&new_null_array(&data_type, 3), &[None; 3]);

    let inner: ArrayRef = Arc::new(DictionaryArray::<Int8Type>::new(
        vec![Some(2), None, Some(0), Some(1)].into(),
        strings(&[Some("unused"), Some("a"), None, Some("a")]).slice(1, 3),
    ));
    let a = Some(&b"a"[..]);
    assert_cells(&inner, &[a, None, a, None]);
    let outer = DictionaryArray::<Int32Type>::new(vec![3, 2, 1, 0, 0].into(), inner);
    assert_cells(&outer, &[None, a, None, a, a]);
    assert_cells(&outer.slice(1, 1), &[a]);
}

#[test]
fn rows_follow_the_spec_at_every_width() {
    let cells: Vec<_> = (0..40).map(|seed| random_cells(seed, 1100, (0, 6))).collect();
    let columns: Vec<ArrayRef> =
        cells.iter().map(|cells| Arc::new(BinaryArray::from_iter(cells)) as _).collect();
    assert_eq!(
        rows(&KEY, &columns[..1]),
        borrowed(&cells[0]).into_iter().map(cell_hash).collect::<Vec<_>>()
    );
    for width in [2, 3, 4, 5, 9, 31, 32, 40] {
        for (row, hash) in rows(&KEY, &columns[..width]).into_iter().enumerate() {
            let bytes: Vec<u8> = cells[..width]
                .iter()
                .flat_map(|cells| cell_hash(cells[row].as_deref()).to_le_bytes())
                .collect();
            assert_eq!(hash, (KEY.hash128(&bytes) >> 64) as u64, "row {row} of {width} columns");
        }
    }
}

/// Equal columns do not cancel, their order counts, null is not the empty string, `(null, 1)` is not
/// `(1, null)`, and `("ab", "c")` is not `("a", "bc")`.
#[test]
fn all_rows_of_a_few_telling_cells_differ() {
    let cells =
        [None, Some(""), Some("\0"), Some("1"), Some("a"), Some("c"), Some("ab"), Some("bc")];
    for width in 1..=4 {
        let total = cells.len().pow(width);
        let column = |place| {
            let cell = |row| cells[row / cells.len().pow(place) % cells.len()];
            strings(&(0..total).map(cell).collect::<Vec<_>>())
        };
        let columns: Vec<ArrayRef> = (0..width).map(column).collect();
        for key in [&KEY, &Key::default(), &Key::from_seed(u64::MAX)] {
            assert_eq!(HashSet::<u64>::from_iter(rows(key, &columns)).len(), total);
        }
    }
}

#[test]
fn partitions_are_even_and_leave_a_table_its_bits() {
    let columns =
        [Arc::new(StringArray::from_iter_values((0..64_000).map(|row| row.to_string()))) as _];
    let hashes = rows(&KEY, &columns);
    for parts in [1, 3, 16] {
        let mut members = vec![Vec::new(); parts];
        for (partition, &hash) in
            partitions(&KEY, &columns, count(parts as u32)).into_iter().zip(&hashes)
        {
            members[partition as usize].push(hash);
        }
        for hashes in members {
            let mean = 64_000 / parts;
            assert!(hashes.len().abs_diff(mean) < 5 * mean.isqrt());
            for shift in [0, 57] {
                assert_eq!(
                    HashSet::<u64>::from_iter(hashes.iter().map(|hash| (hash >> shift) % 128))
                        .len(),
                    128
                );
            }
        }
    }
    for parts in [1, 2, 1000, u32::MAX] {
        assert_eq!([0, u64::MAX].map(|hash| partition_of(hash, count(parts))), [0, parts - 1]);
    }
}

/// Stretches of few values and of many, so that recalling their hashes starts, stops and starts again.
#[test]
fn views_that_repeat_hash_as_those_that_do_not() {
    let text = |value: u64| format!("{value:x}").repeat(value as usize % 9);
    let distinct = StringViewArray::from_iter_values((0..5000).map(text));
    let (all_views, buffers, _) = distinct.into_parts();
    let counts = [1, 7, 5000, 3, 40, 5000, 2, 200, 7];
    let dice = crate::common::random_numbers(1).zip(0..counts.len() * 3001);
    let values: Vec<u64> = dice.map(|(word, row)| word % counts[row / 3001]).collect();
    for null_at in [0, 10] {
        let is_valid = |row: usize| row % 10 != null_at;
        let views = values.iter().map(|&value| all_views[value as usize]).collect();
        let nulls = (0..values.len()).map(is_valid).collect();
        let array = Arc::new(StringViewArray::new(views, buffers.clone(), Some(nulls)));
        for (row, hash) in rows(&KEY, &[array]).into_iter().enumerate() {
            let valid = KEY.hash64(text(values[row]).as_bytes());
            assert_eq!(hash, if is_valid(row) { valid } else { NULL_HASH }, "row {row}");
        }
    }
}
