//! Listing folders and opening what they hold.

use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

use crate::system::{Kind, swapped};

/// What a folder's listing said of a name. Here it does not tell which file that is.
#[derive(Clone, Copy)]
pub struct Sighting;

/// `sighting` is `None` for the root of a walk, which may be a link.
pub fn list_folder(
    path: &Path,
    sighting: Option<Sighting>,
    mut visit: impl FnMut(OsString, Kind, Sighting),
) -> io::Result<()> {
    if sighting.is_some() && !fs::symlink_metadata(path)?.is_dir() {
        return Err(swapped());
    }
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        let kind = match entry.file_type()? {
            link if link.is_symlink() => Kind::Link,
            folder if folder.is_dir() => Kind::Folder,
            file if file.is_file() => Kind::File,
            _ => Kind::Special,
        };
        visit(entry.file_name(), kind, Sighting);
    }
    Ok(())
}

/// Opens what a walk saw as a regular file. No pipe can take its place here, and a folder that has
/// is refused.
pub fn open_found(path: &Path, _: Sighting) -> io::Result<(File, Metadata)> {
    let file = File::open(path)?;
    file.metadata().map(|metadata| (file, metadata))
}
