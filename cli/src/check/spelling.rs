//! The files that a name from another system may mean: Windows parts folders with backslashes, and
//! macOS may write an accent apart from its letter.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{self, Path};
use std::{fs, mem};

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::input::STANDARD_INPUT;
use crate::system::{Identity, path_from_bytes};

/// Roughly the bytes that listings may take, apart from those of the folders now in use.
const MAX_HELD: usize = 8 << 20;
const HELD_FOR_EACH_NAME: usize = 192;

/// The names in a folder that are not composed (NFC), under their composed form.
type Listing = HashMap<String, Vec<String>>;

/// Remembers listings, or a large folder would be read again for each of its files.
#[derive(Default)]
pub struct Spellings {
    listings: HashMap<Vec<u8>, Listing>,
    held: usize,
}

pub fn has_other_spellings(name: &[u8]) -> bool {
    !name.is_ascii() || has_foreign_separators(name)
}

fn has_foreign_separators(name: &[u8]) -> bool {
    cfg!(unix) && name.contains(&b'\\')
}

/// A broken link exists, and so may what cannot be looked at. A file named `-` is out of reach.
pub fn exists(name: &[u8]) -> bool {
    use ErrorKind::{InvalidFilename, NotADirectory, NotFound};

    let path = path_from_bytes(name).ok().filter(|&path| path != STANDARD_INPUT);
    path.is_some_and(|path| {
        let error = fs::symlink_metadata(path).err().map(|error| error.kind());
        !matches!(error, Some(NotFound | NotADirectory | InvalidFilename))
    })
}

impl Spellings {
    /// The different files that fit a name which no file has exactly.
    pub fn find(&mut self, name: &[u8]) -> Vec<Vec<u8>> {
        let mut fits = if name.is_ascii() { Vec::new() } else { self.with_any_accents(name) };
        if has_foreign_separators(name) {
            let turned: Vec<_> =
                name.iter().map(|&byte| if byte == b'\\' { b'/' } else { byte }).collect();
            fits.extend(self.with_any_accents(&turned));
        }
        distinct(fits)
    }

    /// Each folder on the way may have been spelled by a different system.
    fn with_any_accents(&mut self, name: &[u8]) -> Vec<Vec<u8>> {
        let is_separator = |&byte: &u8| byte.is_ascii() && path::is_separator(byte.into());
        let (mut paths, mut all_exist) = (vec![Vec::new()], false);
        for piece in name.split_inclusive(is_separator) {
            let ends_in_separator = piece.last().is_some_and(is_separator);
            let (part, separator) = piece.split_at(piece.len() - usize::from(ends_in_separator));
            let accented = str::from_utf8(part).ok().filter(|part| !part.is_ascii());
            all_exist = accented.is_some();
            let Some(part) = accented else {
                paths.iter_mut().for_each(|path| path.extend(piece));
                continue;
            };
            for folder in mem::take(&mut paths) {
                let forms = self.forms(&folder, part).into_iter();
                let longer = forms.map(|form| [&folder, form.as_bytes(), separator].concat());
                paths.extend(longer.filter(|path| exists(path)));
            }
            paths = distinct(paths);
        }
        paths.retain(|path| all_exist || exists(path));
        paths
    }

    /// Every form of `part` that the folder may hold.
    fn forms(&mut self, folder: &[u8], part: &str) -> Vec<String> {
        if !self.listings.contains_key(folder) {
            if self.held > MAX_HELD {
                self.listings.retain(|above, _| folder.starts_with(above));
                self.held = 0;
            }
            let listing = list(folder);
            self.held += folder.len() + HELD_FOR_EACH_NAME;
            self.held +=
                listing.keys().map(|name| 3 * name.len() + HELD_FOR_EACH_NAME).sum::<usize>();
            self.listings.insert(folder.into(), listing);
        }
        let composed: String = part.nfc().collect();
        let mut forms = self.listings[folder].get(&composed).cloned().unwrap_or_default();
        // The decomposed form is tried in any case, since a folder may refuse to be listed.
        forms.extend([composed, part.nfd().collect()]);
        forms.sort_unstable();
        forms.dedup();
        forms
    }
}

fn list(folder: &[u8]) -> Listing {
    let path = path_from_bytes(folder).map(|folder| Path::new(folder).join("."));
    let mut listing = Listing::new();
    for entry in path.and_then(fs::read_dir).into_iter().flatten().map_while(Result::ok) {
        if let Some(name) = entry.file_name().into_string().ok().filter(|name| !is_nfc(name)) {
            listing.entry(name.nfc().collect()).or_default().push(name);
        }
    }
    listing
}

/// One path for each file, since some file systems answer to every form of a name.
fn distinct(mut paths: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    if paths.len() > 1 {
        let mut seen = Vec::new();
        paths.retain(|path| {
            let identity = path_from_bytes(path).ok().and_then(Identity::at);
            let is_new = !seen.contains(&identity);
            seen.push(identity);
            is_new
        });
    }
    paths
}
