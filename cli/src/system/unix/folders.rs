//! Listing folders and opening what they hold, without following a link that appears meanwhile.
//!
//! A path is opened whole, and the result is taken if it is the very file that was listed. If not,
//! as at a mount point, it is opened again one folder at a time. To hold the folders open instead
//! would take a descriptor for each one that has a file in the queue.

use std::ffi::{CStr, OsStr, OsString};
use std::fs::{File, Metadata};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustix::fs::{AtFlags, CWD, FileType, Mode, OFlags, openat, statat};
use rustix::io::{Errno, retry_on_intr};

use crate::system::{Identity, Kind, swapped};

/// What a folder's listing said of a name.
#[derive(Clone, Copy)]
pub struct Sighting {
    identity: Identity,
    /// Where the walk began.
    root: Identity,
    /// 1 in the root.
    depth: usize,
}

/// `sighting` is `None` for the root of a walk, which may be a link.
pub fn list_folder(
    path: &Path,
    sighting: Option<Sighting>,
    mut visit: impl FnMut(OsString, Kind, Sighting),
) -> io::Result<()> {
    let (folder, metadata) = match sighting {
        Some(sighting) => open_sighted(path, sighting, OFlags::DIRECTORY)?,
        None => with_metadata(open(CWD, path, OFlags::DIRECTORY)?)?,
    };
    let here = Identity::from_metadata(&metadata);
    let (root, depth) = sighting.map_or((here, 1), |above| (above.root, above.depth + 1));
    read_entries(folder, |folder, name, file_type, number| {
        let name = OsStr::from_bytes(name.to_bytes());
        if name == "." || name == ".." {
            return;
        }
        let file_type = match file_type {
            // If this fails, so will opening it as a file, and that is reported.
            FileType::Unknown => statat(folder, name, AtFlags::SYMLINK_NOFOLLOW)
                .map_or(FileType::RegularFile, |status| FileType::from_raw_mode(status.st_mode)),
            known => known,
        };
        let kind = match file_type {
            FileType::RegularFile => Kind::File,
            FileType::Directory => Kind::Folder,
            FileType::Symlink => Kind::Link,
            _ => Kind::Special,
        };
        let identity = Identity { device: here.device, number };
        visit(name.into(), kind, Sighting { identity, root, depth });
    })
}

/// `Dir` would do here too, but takes several calls for a folder of fifty names.
#[cfg(target_os = "linux")]
fn read_entries(
    folder: File,
    mut visit: impl FnMut(BorrowedFd<'_>, &CStr, FileType, u64),
) -> io::Result<()> {
    let mut buffer = [const { std::mem::MaybeUninit::uninit() }; 32 << 10];
    let mut entries = rustix::fs::RawDir::new(&folder, &mut buffer);
    while let Some(entry) = entries.next().transpose()? {
        visit(folder.as_fd(), entry.file_name(), entry.file_type(), entry.ino());
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn read_entries(
    folder: File,
    mut visit: impl FnMut(BorrowedFd<'_>, &CStr, FileType, u64),
) -> io::Result<()> {
    let mut entries = rustix::fs::Dir::new(folder)?;
    while let Some(entry) = entries.read().transpose()? {
        visit(entries.fd()?, entry.file_name(), entry.file_type(), entry.ino());
    }
    Ok(())
}

/// Opens what a walk saw as a regular file, and which may since have become a pipe.
pub fn open_found(path: &Path, sighting: Sighting) -> io::Result<(File, Metadata)> {
    match open_sighted(path, sighting, OFlags::NONBLOCK | OFlags::NOCTTY) {
        // A file server holds a lease on it, and has now been asked to give that up.
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
            open_sighted(path, sighting, OFlags::NOCTTY)
        }
        result => result,
    }
}

fn open_sighted(path: &Path, sighting: Sighting, flags: OFlags) -> io::Result<(File, Metadata)> {
    let (file, metadata) = with_metadata(open_no_link(CWD, path, flags)?)?;
    if Identity::from_metadata(&metadata) == sighting.identity {
        return Ok((file, metadata));
    }
    drop(file);

    let mut names = path.components();
    let below_root: Vec<_> = names.by_ref().rev().take(sighting.depth).collect();
    let (root, metadata) = with_metadata(open(CWD, names.as_path(), OFlags::DIRECTORY)?)?;
    if Identity::from_metadata(&metadata) != sighting.root {
        return Err(swapped());
    }
    let mut opened = OwnedFd::from(root);
    for (height, name) in below_root.iter().enumerate().rev() {
        let flags = if height == 0 { flags } else { OFlags::DIRECTORY };
        opened = open_no_link(&opened, name.as_ref(), flags)?;
    }
    with_metadata(opened)
}

fn open_no_link(folder: impl AsFd, path: &Path, flags: OFlags) -> io::Result<OwnedFd> {
    open(folder, path, flags | OFlags::NOFOLLOW).map_err(|error| match error {
        Errno::LOOP | Errno::NOTDIR => swapped(),
        _ => error.into(),
    })
}

fn open(folder: impl AsFd, path: &Path, flags: OFlags) -> Result<OwnedFd, Errno> {
    retry_on_intr(|| openat(&folder, path, flags | OFlags::RDONLY | OFlags::CLOEXEC, Mode::empty()))
}

fn with_metadata(opened: OwnedFd) -> io::Result<(File, Metadata)> {
    let file = File::from(opened);
    file.metadata().map(|metadata| (file, metadata))
}
