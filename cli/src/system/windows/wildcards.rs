//! `*` and `?` in arguments, which the shells of Windows leave to each program.
//!
//! No file name there can hold either, so quotes need not be looked at. Brackets are common in
//! names, and stand for themselves.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Component, Path, PathBuf};

use glob::Pattern;

/// The paths that fit, in order. If there is none, the argument stays, and so gets an error.
pub fn expand_wildcards(argument: &OsStr) -> Vec<OsString> {
    let (mut paths, mut is_expanded) = (vec![PathBuf::new()], false);
    for component in Path::new(argument).components() {
        if let Some(pattern) = pattern(component) {
            paths = paths.iter().flat_map(|folder| fitting(folder, &pattern)).collect();
            is_expanded = true;
        } else {
            paths.iter_mut().for_each(|path| path.push(component));
            paths.retain(|path| !is_expanded || !is_absent(path));
        }
    }
    if !is_expanded || paths.is_empty() {
        return vec![argument.to_owned()];
    }
    paths.into_iter().map(|path| super::with_slashes(path.into())).collect()
}

fn pattern(component: Component<'_>) -> Option<Pattern> {
    let Component::Normal(name) = component else { return None };
    let name = name.to_str().filter(|name| name.contains(['*', '?']))?;
    // As in `dir`, this fits names without a dot too.
    let mut name = if name == "*.*" { "*" } else { name }.to_lowercase().replace('[', "[[]");
    while name.contains("**") {
        name = name.replace("**", "*");
    }
    Pattern::new(&name).ok()
}

fn is_absent(path: &Path) -> bool {
    matches!(path.try_exists(), Ok(false))
}

fn fitting(folder: &Path, pattern: &Pattern) -> Vec<PathBuf> {
    let here = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let names: Result<Vec<_>, _> = fs::read_dir(here)
        .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let mut names = match names {
        Ok(names) => names,
        // The pattern stays, so that a folder that cannot be read is not passed over in silence.
        Err(_) if here.is_dir() => return vec![folder.join(pattern.as_str())],
        Err(_) => return Vec::new(),
    };
    names.retain(|name| pattern.matches(&name.to_string_lossy().to_lowercase()));
    names.sort_unstable();
    names.iter().map(|name| folder.join(name)).collect()
}
