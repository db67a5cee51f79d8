//! Unix.

mod folders;
mod limits;

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Metadata};
use std::io;
use std::mem::ManuallyDrop;
pub use std::os::fd::AsFd as Stream;
use std::os::fd::{AsRawFd, FromRawFd, IntoRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt};

use super::Identity;
pub use folders::{Sighting, list_folder, open_found};
pub use limits::room_for_threads;

/// Whether file systems here usually find a name in either case, or with its accents in either form.
pub const NAMES_HAVE_VARIANTS: bool = cfg!(target_vendor = "apple");

/// Rust's runtime puts `/dev/null` in the place of a closed standard stream, so that lost output
/// would pass for written. This runs before it, and fills the place with what refuses all use.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array")]
static KEEP_CLOSED_STREAMS_UNUSABLE: extern "C" fn() = {
    extern "C" fn fill_places() {
        for descriptor in 0..3 {
            // SAFETY: the path ends in NUL, and neither call needs Rust's runtime.
            unsafe {
                if libc::fcntl(descriptor, libc::F_GETFD) == -1 {
                    // This takes the lowest free number.
                    libc::open(c"/".as_ptr(), libc::O_PATH);
                }
            }
        }
    }
    fill_places
};

/// A standard stream as a plain file, which hides no error.
pub fn duplicate(stream: impl Stream) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

/// The same, without taking a descriptor: there may be none left.
pub fn with_file<R>(stream: &impl Stream, work: impl FnOnce(&File) -> R) -> R {
    // SAFETY: the stream keeps the descriptor open through the call, and the file is never dropped.
    work(&ManuallyDrop::new(unsafe { File::from_raw_fd(stream.as_fd().as_raw_fd()) }))
}

/// A network file system may report a failed write only when a descriptor for the file is closed.
pub fn confirm_writes(stream: impl Stream) -> io::Result<()> {
    let Ok(copy) = duplicate(stream) else { return Ok(()) };
    // SAFETY: the descriptor was this file's own, and is not used again.
    checked(unsafe { libc::close(copy.into_raw_fd()) })
}

/// Gets a file as near to the disk as its file system allows.
pub fn sync(file: &File) -> io::Result<()> {
    let is_unsupported = |error: &io::Error| {
        let codes = [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOSYS, libc::ENOTTY, libc::EINVAL];
        error.raw_os_error().is_some_and(|code| codes.contains(&code))
    };
    let mut result = file.sync_all();
    if result.as_ref().is_err_and(is_unsupported) {
        // On macOS, `sync_all` asks for more than this does, and SMB shares refuse it.
        // SAFETY: the descriptor stays open through the call.
        result = checked(unsafe { libc::fsync(file.as_raw_fd()) });
    }
    result.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn checked(status: libc::c_int) -> io::Result<()> {
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// The path that a name in a list stands for.
pub fn path_from_bytes(name: &[u8]) -> io::Result<&OsStr> {
    Ok(OsStr::from_bytes(name))
}

pub fn with_slashes(path: OsString) -> OsString {
    path
}

/// The shell has done it.
pub fn expand_wildcards(argument: &OsStr) -> Vec<OsString> {
    vec![argument.to_owned()]
}

pub fn metadata(path: &OsStr) -> io::Result<Metadata> {
    fs::metadata(path)
}

/// A regular file and its size. Anything else is left unopened, since opening it may have effects.
pub fn open_if_regular(path: &OsStr) -> Option<(File, u64)> {
    let metadata = fs::metadata(path).ok().filter(Metadata::is_file)?;
    Some((File::open(path).ok()?, metadata.len()))
}

impl Identity {
    pub fn of(_: &File, metadata: &Metadata) -> Option<Self> {
        Some(Self::from_metadata(metadata))
    }

    pub fn at(path: &OsStr) -> Option<Self> {
        fs::metadata(path).ok().as_ref().map(Self::from_metadata)
    }

    fn from_metadata(metadata: &Metadata) -> Self {
        Self { device: metadata.dev(), number: metadata.ino() }
    }
}

/// Threads can read through one descriptor at the same time, so they need no other.
pub fn reopen(_: &File) -> Option<File> {
    None
}

pub fn read_at(file: &File, buffer: &mut [u8], position: u64) -> io::Result<usize> {
    file.read_at(buffer, position)
}
