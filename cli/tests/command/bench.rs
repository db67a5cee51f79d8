//! `widesum bench`: what it reports, and never how fast.

use crate::common::Scratch;
use serde_json::Value;
use widehash::Backend;

#[test]
fn the_table_lists_every_back_end_and_marks_the_chosen_one() {
    let run = Scratch::new().run("bench");
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    let text = String::from_utf8(run.stdout).unwrap();
    let chosen = format!("{} *", Backend::active());
    let words = [
        "CPU: ",
        "a sample",
        "whole",
        "line by line",
        "column",
        "windows of 8 B",
        "vs portable",
        "vs FNV-1a",
        "4 KiB",
    ];
    let names = Backend::available().map(|backend| -> &str { backend.name() });
    for expected in names.chain(words).chain([&chosen, "same scalar code"]) {
        assert!(text.contains(expected), "no {expected:?} in\n{text}");
    }
}

#[test]
fn json_has_a_row_for_each_contender_in_each_kind_of_work() {
    let scratch = Scratch::new();
    scratch.write("f", "one\r\n\ntwo");
    let report: Value = serde_json::from_slice(&scratch.run("bench --json f").stdout).unwrap();
    assert_eq!(report["chosen"], Backend::active().name());
    let input = serde_json::json!({ "name": "f", "bytes": 9, "lines": 3, "truncated": false });
    assert_eq!(report["input"], input);

    let contenders: Vec<_> =
        ["FNV-1a"].into_iter().chain(Backend::available().map(Backend::name)).collect();
    for (table, label, count) in [("work", "work", 5), ("sweep", "length", 11)] {
        let rows = report[table].as_array().unwrap();
        assert_eq!(rows.len(), count * contenders.len());
        for group in rows.chunks(contenders.len()) {
            let speed = |row: &Value| row["bytes_per_second"].as_f64().unwrap();
            for (row, &name) in group.iter().zip(&contenders) {
                assert!(row["backend"] == name && row[label] == group[0][label], "{row}");
                for (ratio, base) in [("over_fnv1a", &group[0]), ("over_portable", &group[1])] {
                    let implied = row[ratio].as_f64().unwrap() * speed(base) / speed(row);
                    assert!((implied - 1.0).abs() < 1e-9, "{row}");
                }
            }
        }
    }
}

#[test]
fn a_file_shorter_than_a_window_is_one_window() {
    let scratch = Scratch::new();
    scratch.write("f", "abc");
    let run = scratch.run("bench f");
    assert!(String::from_utf8(run.stdout).unwrap().contains("windows of 3 B"), "{}", run.stderr);
}

#[test]
fn a_file_that_cannot_be_timed_is_named() {
    let scratch = Scratch::new();
    scratch.write("empty", "");
    scratch.run("bench empty").fails("empty: the file is empty");
    scratch.run("bench absent").fails("widesum: absent: ");
}
