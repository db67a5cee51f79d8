//! `--exclude`: what a walk leaves out, as docs/spec/folders.md defines it.

use std::ffi::OsStr;

use glob::{MatchOptions, Pattern};
use unicode_normalization::UnicodeNormalization;

use crate::system::with_slashes;

/// A pattern as the user gave it, in NFC and known to be well formed.
#[derive(Clone)]
pub struct Glob(String);

impl Glob {
    pub fn parse(text: &str) -> Result<Self, String> {
        // Other tools give these two a meaning that they would silently lack here.
        if text.contains('\\') {
            return Err("write '/' between folders, and [*] for a star that is no wildcard".into());
        } else if text.contains("[^") {
            return Err("write [!...] for any other character".into());
        } else if text.split('/').all(|part| matches!(part, "" | ".")) {
            return Err("it names nothing below a folder".into());
        }
        let text: String = text.nfc().collect();
        Pattern::new(&text).map_err(|error| error.msg)?;
        Ok(Self(text))
    }
}

/// The globs, as they apply below one root.
pub struct Exclusions(Vec<Exclusion>);

struct Exclusion {
    pattern: Pattern,
    /// It must fit the whole path from the root, and not only the last name.
    is_anchored: bool,
    only_folders: bool,
}

impl Exclusions {
    pub fn below(root: &OsStr, globs: &[Glob]) -> Self {
        let exclusion = |Glob(glob): &Glob| {
            let root: String = with_slashes(root.into()).to_string_lossy().nfc().collect();
            let root = format!("{}/", root.trim_start_matches("./").trim_end_matches('/'));
            let text = glob.trim_end_matches('/');
            let path = text.trim_start_matches("./");
            let path = path.strip_prefix(&root).unwrap_or(path).trim_start_matches('/');
            // The root may have ended inside brackets.
            let pattern = Pattern::new(path).or_else(|_| Pattern::new(glob));
            Exclusion {
                pattern: pattern.expect("the glob is well formed"),
                is_anchored: text.contains('/'),
                only_folders: glob.ends_with('/'),
            }
        };
        Self(globs.iter().map(exclusion).collect())
    }

    /// `folder` is the path from the root, with its last slash. Both it and `name` are in NFC.
    pub fn cover(&self, folder: &[u8], name: &[u8], is_folder: bool) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        self.0.iter().filter(|each| is_folder || !each.only_folders).any(|each| {
            let fits =
                |text: &[u8]| each.pattern.matches_with(&String::from_utf8_lossy(text), options);
            if each.is_anchored { fits(&[folder, name].concat()) } else { fits(name) }
        })
    }
}
