//! What the comparisons share: interleaved timing, real inputs and Markdown tables.

pub mod heap;
pub mod inputs;
pub mod race;
pub mod report;

/// Runs the sections that the command line names, or all of them.
pub fn run_sections(sections: &[(&str, &dyn Fn())]) {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = sections.iter().map(|&(name, _)| name).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("no section is named {unknown}; there are: {}", names.join(", "));
        std::process::exit(2);
    }
    for (name, run) in sections {
        if wanted.is_empty() || wanted.iter().any(|each| each == name) {
            run();
        }
    }
}
