//! The timings, as tables or as JSON.

use serde_json::{Value, json};
use widehash::Backend;

use super::race::Timing;
use super::subject::Subject;

const NOTES: &str = "\
* The back end that widehash chooses on this CPU. All back ends gave the same values.
Under 256 bytes all back ends run the same scalar code, so there they differ only by noise.
Columns and windows are the exception: a back end may hash several at once.
A window starts at each byte of the first MiB, and counts as a line.
";

pub struct Report<'a> {
    pub cpu: String,
    pub subject: &'a Subject,
    pub work: Vec<Timing>,
    pub sweep: Vec<Timing>,
}

/// How fast one contender did one workload.
struct Speed {
    /// `None` for FNV-1a.
    backend: Option<Backend>,
    bytes_per_second: f64,
    strings_per_second: f64,
    over_portable: f64,
    over_fnv: f64,
}

impl Speed {
    /// FNV-1a, then each back end.
    fn all(timing: &Timing) -> impl Iterator<Item = Self> {
        let backends = timing.backend_seconds.iter().map(|&(each, seconds)| (Some(each), seconds));
        [(None, timing.fnv_seconds)].into_iter().chain(backends).map(|(backend, seconds)| Self {
            backend,
            bytes_per_second: timing.size.bytes as f64 / seconds,
            strings_per_second: timing.size.strings as f64 / seconds,
            over_portable: timing.backend_seconds[0].1 / seconds,
            over_fnv: timing.fnv_seconds / seconds,
        })
    }

    fn name(&self) -> &'static str {
        self.backend.map_or("FNV-1a", Backend::name)
    }

    fn marked_name(&self) -> String {
        let is_chosen = self.backend == Some(Backend::active());
        format!("{}{}", self.name(), if is_chosen { " *" } else { "" })
    }
}

impl Report<'_> {
    pub fn text(&self) -> String {
        let (cpu, chosen, input) = (&self.cpu, Backend::active(), self.describe_input());
        let (work, sweep) = (self.work_table(), self.sweep_table());
        format!("CPU:     {cpu}\nChosen:  {chosen}\nInput:   {input}\n\n{work}\n{sweep}\n{NOTES}")
    }

    fn describe_input(&self) -> String {
        let first = |has_more| if has_more { "the first " } else { "" };
        let Subject { name, bytes, lines, has_more_bytes, has_more_lines } = self.subject;
        format!(
            "{}: {}{} bytes, {}{} line{}",
            name.as_deref().unwrap_or("a sample of random words"),
            first(*has_more_bytes),
            bytes.len(),
            first(*has_more_lines),
            lines.row_count(),
            if lines.row_count() == 1 { "" } else { "s" },
        )
    }

    fn work_table(&self) -> String {
        let row = |[work, hash, gigabytes, lines, portable, fnv]: [&str; 6]| {
            format!("{work:<19}{hash:<11}{gigabytes:>7}{lines:>11}{portable:>13}{fnv:>11}\n")
        };
        let mut table = row(["Work", "Back end", "GB/s", "M lines/s", "vs portable", "vs FNV-1a"]);
        for timing in &self.work {
            for (index, speed) in Speed::all(timing).enumerate() {
                let lines = format!("{:.1}", speed.strings_per_second / 1e6);
                table += &row([
                    if index == 0 { &timing.name } else { "" },
                    &speed.marked_name(),
                    &format!("{:.2}", speed.bytes_per_second / 1e9),
                    if timing.size.strings > 1 { &lines } else { "" },
                    &format!("{:.2}×", speed.over_portable),
                    &format!("{:.2}×", speed.over_fnv),
                ]);
            }
        }
        table
    }

    fn sweep_table(&self) -> String {
        let row = |first: &str, timing: &Timing, cell: fn(Speed) -> String| {
            let cells = Speed::all(timing).map(|speed| format!("{:>11}", cell(speed)));
            format!("{first:<17}{}\n", cells.collect::<String>())
        };
        let mut table = row("GB/s of hash64", &self.sweep[0], |speed| speed.marked_name());
        for timing in &self.sweep {
            table +=
                &row(&timing.name, timing, |speed| format!("{:.2}", speed.bytes_per_second / 1e9));
        }
        table
    }

    pub fn json(&self) -> String {
        let rows = |timings: &[Timing], field: &str, label: fn(&Timing) -> Value| {
            let mut rows = Vec::new();
            for timing in timings {
                rows.extend(Speed::all(timing).map(|speed| {
                    json!({
                        field: label(timing),
                        "backend": speed.name(),
                        "bytes_per_second": speed.bytes_per_second,
                        "strings_per_second": speed.strings_per_second,
                        "over_portable": speed.over_portable,
                        "over_fnv1a": speed.over_fnv,
                    })
                }));
            }
            rows
        };
        let report = json!({
            "version": env!("CARGO_PKG_VERSION"),
            "cpu": self.cpu,
            "chosen": Backend::active().name(),
            "input": {
                "name": self.subject.name,
                "bytes": self.subject.bytes.len(),
                "lines": self.subject.lines.row_count(),
                "truncated": self.subject.has_more_bytes || self.subject.has_more_lines,
            },
            "work": rows(&self.work, "work", |timing| json!(timing.name)),
            "sweep": rows(&self.sweep, "length", |timing| {
                json!(timing.size.bytes / timing.size.strings)
            }),
        });
        format!("{report:#}\n")
    }
}
