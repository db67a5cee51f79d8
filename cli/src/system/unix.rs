//! Unix.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Metadata};
use std::io;
pub use std::os::fd::AsFd as Stream;
use std::os::fd::{AsRawFd, IntoRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};

use super::Identity;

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

/// A network file system may report a failed write only now.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor was this file's own, and is not used again.
    checked(unsafe { libc::close(file.into_raw_fd()) })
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

/// Opens what a walk saw as a regular file, and which may since have become a link or a pipe.
pub fn open_found(path: &OsStr) -> io::Result<File> {
    let open = |flags| File::options().read(true).custom_flags(libc::O_NOFOLLOW | flags).open(path);
    match open(libc::O_NONBLOCK | libc::O_NOCTTY) {
        // A file server holds a lease on it, and has now been asked to give that up.
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => open(0),
        result => result,
    }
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

/// How many hashing threads the limits of the process leave room for.
///
/// To start threads until one is refused would leave no memory for those that did start.
pub fn room_for_threads() -> u64 {
    const OTHER_MEMORY: u64 = 16 << 20;
    const MEMORY_EACH: u64 = 2 << 20;
    const OTHER_FILES: u64 = 16;

    let [address_space, data, files] = [libc::RLIMIT_AS, libc::RLIMIT_DATA, libc::RLIMIT_NOFILE]
        .map(|resource| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: the pointer is to an `rlimit` that lives through the call.
            unsafe { libc::getrlimit(resource, &mut limit) };
            #[allow(clippy::unnecessary_cast, reason = "the type differs between systems")]
            (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as u64)
        });
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if address_space.is_some() {
        // Or glibc would reserve 64 MiB of addresses for each thread.
        // SAFETY: this only sets a number in the allocator, under the allocator's lock.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
    let by_memory =
        [address_space, data].map(|limit| Some(limit?.saturating_sub(OTHER_MEMORY) / MEMORY_EACH));
    let by_files = files.map(|limit| limit.saturating_sub(OTHER_FILES));
    by_memory.into_iter().chain([by_files]).flatten().min().unwrap_or(u64::MAX)
}
