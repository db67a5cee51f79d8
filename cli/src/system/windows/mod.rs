//! Windows.

mod folders;
mod wildcards;

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Metadata};
use std::io;
use std::mem::ManuallyDrop;
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::os::windows::fs::FileExt;
pub use std::os::windows::io::AsHandle as Stream;
use std::os::windows::io::{AsRawHandle, FromRawHandle};
use std::path::{Component, Path, Prefix};

use windows_sys::Win32::Foundation::{
    ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED, GENERIC_READ, INVALID_HANDLE_VALUE,
};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_SHARE_DELETE, FILE_SHARE_READ, FILE_SHARE_WRITE, ReOpenFile,
};

use super::Identity;
pub use folders::{Sighting, list_folder, open_found};
pub use wildcards::expand_wildcards;

/// Whether file systems here usually find a name in either case, or with its accents in either form.
pub const NAMES_HAVE_VARIANTS: bool = true;

/// A standard stream as a plain file, which hides no error.
pub fn duplicate(stream: impl Stream) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

/// The same, without taking a handle.
pub fn with_file<R>(stream: &impl Stream, work: impl FnOnce(&File) -> R) -> R {
    // SAFETY: the stream keeps the handle open through the call, and the file is never dropped.
    work(&ManuallyDrop::new(unsafe { File::from_raw_handle(stream.as_handle().as_raw_handle()) }))
}

/// Closing a handle reports nothing about earlier writes.
pub fn confirm_writes(_: impl Stream) -> io::Result<()> {
    Ok(())
}

/// Gets a file as near to the disk as its file system allows.
pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.raw_os_error().map(i32::cast_unsigned) {
        Some(ERROR_INVALID_FUNCTION | ERROR_NOT_SUPPORTED) => Ok(()),
        _ => Err(error),
    })
}

/// The path that a name in a list stands for.
pub fn path_from_bytes(name: &[u8]) -> io::Result<&OsStr> {
    str::from_utf8(name).map(OsStr::new).map_err(|_| io::ErrorKind::NotFound.into())
}

/// The same path, as other systems write it. After `\\?\`, Windows would not take a slash.
pub fn with_slashes(path: OsString) -> OsString {
    if prefix(&path).is_some_and(|prefix| prefix.is_verbatim()) {
        return path;
    }
    let turn = |unit| if unit == u16::from(b'\\') { u16::from(b'/') } else { unit };
    OsString::from_wide(&path.encode_wide().map(turn).collect::<Vec<_>>())
}

fn prefix(path: &OsStr) -> Option<Prefix<'_>> {
    match Path::new(path).components().next()? {
        Component::Prefix(prefix) => Some(prefix.kind()),
        _ => None,
    }
}

/// Even asking about a pipe connects to it, so only its name can tell.
fn may_be_pipe(path: &OsStr) -> bool {
    match prefix(path) {
        Some(Prefix::DeviceNS(name) | Prefix::Verbatim(name) | Prefix::UNC(_, name)) => {
            name.eq_ignore_ascii_case("pipe")
        }
        _ => false,
    }
}

/// A pipe is left alone, and gives `Unsupported`.
pub fn metadata(path: &OsStr) -> io::Result<Metadata> {
    if may_be_pipe(path) { Err(io::ErrorKind::Unsupported.into()) } else { fs::metadata(path) }
}

/// A regular file and its size. A pipe is left unopened.
pub fn open_if_regular(path: &OsStr) -> Option<(File, u64)> {
    if may_be_pipe(path) {
        return None;
    }
    let file = File::open(path).ok()?;
    let metadata = file.metadata().ok().filter(Metadata::is_file)?;
    Some((file, metadata.len()))
}

impl Identity {
    pub fn of(file: &File, _: &Metadata) -> Option<Self> {
        Self::from_handle(file)
    }

    pub fn at(path: &OsStr) -> Option<Self> {
        Self::from_handle(winapi_util::Handle::from_path_any(path).ok()?)
    }

    fn from_handle(handle: impl winapi_util::AsHandleRef) -> Option<Self> {
        let file = winapi_util::file::information(handle).ok()?;
        // Some network drives give every file the number 0.
        (file.file_index() != 0)
            .then(|| Self { device: file.volume_serial_number(), number: file.file_index() })
    }
}

/// The same file for another thread. Reads through one handle, or its duplicates, wait in line.
pub fn reopen(file: &File) -> Option<File> {
    let sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    // SAFETY: `file` stays open through the call, and a valid result is a handle of our own.
    unsafe {
        let handle = ReOpenFile(file.as_raw_handle(), GENERIC_READ, sharing, 0);
        (handle != INVALID_HANDLE_VALUE).then(|| File::from_raw_handle(handle))
    }
}

pub fn read_at(file: &File, buffer: &mut [u8], position: u64) -> io::Result<usize> {
    file.seek_read(buffer, position)
}

pub fn room_for_threads(wanted: usize) -> usize {
    wanted
}

#[cfg(test)]
mod tests {
    use std::io::Seek;

    use super::*;

    /// The position belongs to the same object as the lock that makes reads wait.
    #[test]
    fn a_reopened_file_shares_no_position() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("a"), "alpha").unwrap();
        let mut file = File::open(folder.path().join("a")).unwrap();
        let mut bytes = [0; 3];
        assert_eq!(read_at(&reopen(&file).unwrap(), &mut bytes, 2).unwrap(), 3);
        assert_eq!((&bytes, file.stream_position().unwrap()), (b"pha", 0));
    }
}
