//! Arrow rows beside DataFusion's, and in batches. Arguments pick the rows whose names hold them.

#![allow(dead_code, reason = "the modules are shared with benches/peers")]

#[path = "../../peers/src/inputs.rs"]
mod inputs;
#[path = "../../peers/src/race.rs"]
mod race;
#[path = "../../peers/src/report.rs"]
mod report;

mod batches;

use std::hint::black_box;
use std::ops::Range;
use std::sync::Arc;

use arrow_array::types::{Int32Type, Int64Type};
use arrow_array::*;
use datafusion_common::hash_utils::{RandomState, create_hashes};
use widehash::Key;

const BATCH: usize = 8192;
const BATCHES: usize = 12;
const ROUNDS: usize = 31;

const METHOD: &str = "\
`hash_rows` beside `create_hashes` of datafusion-common 56, whose values are not meant to last. Both read the same 12 batches
of 8,192 rows, too many for a branch predictor to learn, and store one `u64` a row. DataFusion uses the state that its joins
and repartitioning do. It leaves a null's place as it was, and is not charged for clearing the buffer.

The second table is widehash alone, on slices that share a dictionary, runs or buffers. Indices are random.";

/// A column, as an array for each batch.
type Column = Vec<ArrayRef>;

fn column<A: Array + 'static>(batch: impl Fn(Range<usize>) -> A) -> Column {
    (0..BATCHES).map(|index| Arc::new(batch(index * BATCH..(index + 1) * BATCH)) as _).collect()
}

fn compare(name: &str, columns: &[&Column]) {
    let batch = |index: usize| columns.iter().map(|column| column[index].clone()).collect();
    let batches: &Vec<Vec<ArrayRef>> = &(0..BATCHES).map(batch).collect();
    let (key, state) = (Key::random(), RandomState::with_seed(0));
    let [mut ours, mut theirs] = [(); 2].map(|()| vec![0; BATCH]);

    let mut race = race::Race::default();
    race.add("widehash", || {
        for batch in batches {
            widehash::arrow::hash_rows(&key, batch, black_box(&mut ours)).expect("valid columns");
        }
        ours[0]
    });
    race.add("DataFusion", || {
        for batch in batches {
            create_hashes(batch, &state, black_box(&mut theirs)).expect("valid columns");
        }
        theirs[0]
    });
    let times = race.run(ROUNDS);
    let per_row = |who| format!("{:.2}", times.seconds(who) / (BATCH * BATCHES) as f64 * 1e9);
    let ratio = report::times(times.ratio("widehash", "DataFusion"));
    report::row(&[name, &per_row("widehash"), &per_row("DataFusion"), &ratio]);
}

fn main() {
    let (all_words, all_paths) = (inputs::words(), inputs::paths());
    let random: Vec<u64> = inputs::random_numbers(7).take(BATCH * BATCHES).collect();
    let word = |row: usize| &all_words[row];
    let path = |row: usize| &all_paths[row % all_paths.len()];
    let below = |end: u64, row: usize| (random[row] % end) as i64;

    let words = column(|rows| StringArray::from_iter_values(rows.map(word)));
    let paths = column(|rows| StringArray::from_iter_values(rows.map(path)));
    let word_views = column(|rows| StringViewArray::from_iter_values(rows.map(word)));
    let path_views = column(|rows| StringViewArray::from_iter_values(rows.map(path)));
    // As TPC-H's comments are.
    let text = all_words.join(" ");
    let phrase = |row: usize| &text.as_bytes()[50 * row..][..10 + below(34, row) as usize];
    let phrase_views = column(|rows| BinaryViewArray::from_iter_values(rows.map(phrase)));
    let few_views = column(|rows| {
        StringViewArray::from_iter_values(
            rows.map(|row| ["AIR", "MAIL", "RAIL", "TRUCK"][below(4, row) as usize]),
        )
    });
    let some_null = column(|rows| {
        StringArray::from_iter(rows.map(|row| (below(10, row) > 0).then(|| word(row))))
    });
    let entries = Arc::new(StringArray::from_iter_values(&all_words[..500]));
    let coded = column(|rows| {
        let indices = rows.map(|row| below(500, row) as i32).collect();
        DictionaryArray::<Int32Type>::new(indices, entries.clone())
    });
    let ids = column(|rows| Int64Array::from_iter_values(rows.map(|row| random[row] as i64)));
    let dates =
        column(|rows| Date32Array::from_iter_values(rows.map(|row| below(20_000, row) as i32)));
    let prices = column(|rows| {
        let cents =
            Decimal128Array::from_iter_values(rows.map(|row| below(10_000_000, row).into()));
        cents.with_precision_and_scale(15, 2).expect("a valid scale")
    });
    let instants = column(|rows| {
        TimestampMicrosecondArray::from_iter_values(rows.map(|row| below(1 << 51, row)))
    });
    let floats = column(|rows| {
        Float64Array::from_iter_values(rows.map(|row| below(1 << 53, row) as f64 / 1e13))
    });
    let float_prices = column(|rows| {
        Float64Array::from_iter_values(rows.map(|row| below(10_000_000, row) as f64 / 100.0))
    });
    let flags = column(|rows| BooleanArray::from_iter(rows.map(|row| Some(below(2, row) == 0))));
    let lists = column(|rows| {
        let list = |row| Some((0..below(8, row)).map(move |item| Some(item + row as i64)));
        ListArray::from_iter_primitive::<Int64Type, _, _>(rows.map(list))
    });
    let structs = column(|rows| {
        let fields = [("id", &ids), ("name", &words)];
        let fields = fields.map(|(name, column)| (name, column[rows.start / BATCH].clone()));
        StructArray::try_from(fields.to_vec()).expect("equal lengths")
    });

    let tables: [(&str, &[&Column]); _] = [
        ("words", &[&words]),
        ("paths", &[&paths]),
        ("words as views", &[&word_views]),
        ("paths as views", &[&path_views]),
        ("10 to 43 B as views", &[&phrase_views]),
        ("four short values as views", &[&few_views]),
        ("words, a tenth null", &[&some_null]),
        ("a dictionary of 500 words", &[&coded]),
        ("words, paths and that dictionary", &[&words, &paths, &coded]),
        ("`Int64`", &[&ids]),
        ("`Int64`, `Date32`", &[&ids, &dates]),
        ("`Int64`, words, `Date32`, `Decimal128`", &[&ids, &words, &dates, &prices]),
        ("`Timestamp` in microseconds", &[&instants]),
        ("`Float64`", &[&floats]),
        ("prices as `Float64`", &[&float_prices]),
        ("`Decimal128`, scale 2", &[&prices]),
        ("`Boolean`", &[&flags]),
        ("a struct of `Int64` and words", &[&structs]),
        ("lists of 0 to 7 `Int64`", &[&lists]),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|part| name.contains(part));
    println!("{METHOD}");
    let heading = format!("Beside DataFusion, on {}", widehash::Backend::active());
    report::table(&heading, &["Columns", "ns a row", "DataFusion's", "Over DataFusion"]);
    for (name, columns) in tables {
        if is_wanted(name) {
            compare(name, columns);
        }
    }
    batches::run(&all_words, is_wanted);
}
