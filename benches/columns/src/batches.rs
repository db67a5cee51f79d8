//! What it costs to hash a column in slices, each of which keeps the whole's dictionary or buffers.

use std::hint::black_box;
use std::sync::Arc;

use arrow_array::builder::StringViewBuilder;
use arrow_array::cast::AsArray;
use arrow_array::types::{Int32Type, Int64Type};
use arrow_array::*;
use widehash::Key;

use crate::{inputs, race, report};

const ROWS: usize = 1_000_000;
const ENTRIES: usize = 500_000;
/// Up to two entries a row are hashed all at once, so the middle two sizes take different paths.
const SIZES: [usize; 5] = [ROWS, ENTRIES / 2, ENTRIES / 2 - 1, 65_536, 1024];
const ROUNDS: usize = 7;

/// A dictionary's rows, copied out of its entries.
fn decoded(column: &dyn Array) -> Option<ArrayRef> {
    let coded = column.as_dictionary_opt::<Int32Type>()?;
    let (indices, entries) =
        (coded.keys().values().iter().map(|&index| index as usize), coded.values());
    Some(if let Some(words) = entries.as_string_opt::<i32>() {
        Arc::new(StringArray::from_iter_values(indices.map(|index| words.value(index))))
    } else if let Some(words) = entries.as_string_view_opt() {
        let views = indices.map(|index| words.views()[index]).collect();
        // SAFETY: each view is one of a valid array with these buffers.
        Arc::new(unsafe {
            StringViewArray::new_unchecked(views, words.data_buffers().clone(), None)
        })
    } else {
        let numbers = entries.as_primitive_opt::<Int64Type>()?;
        Arc::new(Int64Array::from_iter_values(indices.map(|index| numbers.value(index))))
    })
}

fn compare(name: &str, column: ArrayRef) {
    let (key, mut race) = (&Key::random(), race::Race::default());
    for size in SIZES {
        let slice = |first| column.slice(first, size.min(ROWS - first));
        let (batches, mut out) =
            (Vec::from_iter((0..ROWS).step_by(size).map(slice)), vec![0; size]);
        race.add(&size.to_string(), move || {
            for batch in &batches {
                let out = black_box(&mut out[..batch.len()]);
                widehash::arrow::hash_array(key, batch, out).expect("a valid column");
            }
            out[0]
        });
    }
    let (is_coded, mut out) = (column.as_any_dictionary_opt().is_some(), vec![0; ROWS]);
    if is_coded {
        race.add("decoded", move || {
            let plain = decoded(&column).expect("a known type of entry");
            widehash::arrow::hash_array(key, &plain, &mut out).expect("a valid column");
            out[0]
        });
    }
    let times = race.run(ROUNDS);
    let per_row = |who: &str| format!("{:.1}", times.seconds(who) / ROWS as f64 * 1e9);
    let mut cells = vec![name.to_owned()];
    cells.extend(SIZES.map(|size| per_row(&size.to_string())));
    cells.push(if is_coded { per_row("decoded") } else { String::new() });
    report::row(&cells);
}

pub fn run(words: &[String], is_wanted: impl Fn(&str) -> bool) {
    let words = &words[..ENTRIES];
    let coded = |entries: ArrayRef| -> ArrayRef {
        let indices = inputs::random_numbers(7).map(|random| (random % ENTRIES as u64) as i32);
        Arc::new(DictionaryArray::<Int32Type>::new(indices.take(ROWS).collect(), entries))
    };
    let columns: [(&str, &dyn Fn() -> ArrayRef); _] = [
        ("a dictionary of 500,000 words", &|| {
            coded(Arc::new(StringArray::from_iter_values(words)))
        }),
        ("a dictionary of 500,000 views", &|| {
            coded(Arc::new(StringViewArray::from_iter_values(words)))
        }),
        ("a dictionary of 500,000 `Int64`", &|| {
            coded(Arc::new(Int64Array::from_iter_values(0..ENTRIES as i64)))
        }),
        ("500,000 runs of words", &|| {
            let ends = Int32Array::from_iter_values((2..=ROWS as i32).step_by(2));
            Arc::new(
                RunArray::try_new(&ends, &StringArray::from_iter_values(words))
                    .expect("an end for each"),
            )
        }),
        ("views into 10,000 buffers", &|| {
            let mut views = StringViewBuilder::new().with_fixed_block_size(2000);
            (0..ROWS).for_each(|row| views.append_value(format!("{row:20}")));
            Arc::new(views.finish())
        }),
    ];
    let heading = "A million rows in batches: ns a row";
    for (index, (name, column)) in columns.iter().filter(|(name, _)| is_wanted(name)).enumerate() {
        if index == 0 {
            report::table(
                heading,
                &[
                    "Column",
                    "Whole",
                    "250,000 rows",
                    "249,999",
                    "65,536",
                    "1,024",
                    "Whole, decoded first",
                ],
            );
        }
        compare(name, column());
    }
}
