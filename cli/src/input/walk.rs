//! The regular files below a folder.

use std::cmp::Ordering;
use std::ffi::{OsStr, OsString};
use std::io;

use walkdir::{DirEntry, WalkDir};

use crate::hashing::{Origin, PassedOver};
use crate::input::STANDARD_INPUT;
use crate::system::{self, with_slashes};

/// Visits in the order of the paths' bytes. An error belongs to the path that comes with it.
pub fn walk(root: &OsStr, mut visit: impl FnMut(OsString, io::Result<Origin>)) {
    let metadata = (root != STANDARD_INPUT).then(|| system::metadata(root));
    match metadata {
        Some(Ok(metadata)) if metadata.is_dir() => {}
        Some(Ok(metadata)) if metadata.is_file() => {
            return visit(with_slashes(root.into()), Ok(Origin::Root));
        }
        _ => return visit(root.into(), Ok(Origin::Named)),
    }
    for entry in WalkDir::new(root).min_depth(1).sort_by(path_order) {
        let (path, origin) = match entry {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) if entry.file_type().is_file() => (entry.into_path(), Ok(Origin::Found)),
            Ok(entry) => {
                let is_link = entry.file_type().is_symlink();
                let reason = if is_link { PassedOver::Link } else { PassedOver::Special };
                (entry.into_path(), Err(io::Error::other(reason)))
            }
            Err(error) => {
                let path = error.path().unwrap_or(root.as_ref()).to_owned();
                (path, Err(error.into_io_error().expect("only following links can find a loop")))
            }
        };
        visit(with_slashes(path.into()), origin);
    }
}

/// Orders the entries of one folder. A folder counts with its slash, so `a.txt` is before `a/b`.
fn path_order(first: &DirEntry, second: &DirEntry) -> Ordering {
    let [a, b] = [first, second].map(|entry| entry.path().as_os_str().as_encoded_bytes());
    let shared = a.len().min(b.len());
    let next = |path: &[u8], entry: &DirEntry| {
        path.get(shared).copied().or(entry.file_type().is_dir().then_some(b'/'))
    };
    a[..shared].cmp(&b[..shared]).then_with(|| next(a, first).cmp(&next(b, second)))
}
