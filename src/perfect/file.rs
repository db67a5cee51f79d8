//! Files that appear under their final name whole, or not at all.

use alloc::format;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// A new file, which is removed unless it is [renamed](Self::rename).
pub(super) struct Draft {
    // First, so that it is closed before it is removed.
    pub(super) file: File,
    name: Name,
}

struct Name(Option<PathBuf>);

impl Drop for Name {
    fn drop(&mut self) {
        if let Some(path) = &self.0 {
            _ = fs::remove_file(path);
        }
    }
}

impl Draft {
    /// In the folder of `path`, since a rename cannot leave its file system. If `path` exists, the
    /// draft takes its permissions before it holds anything.
    pub(super) fn beside(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        // A rename would put a file in the place of a device or a pipe.
        if path.file_name().is_none() || old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::new(ErrorKind::InvalidInput, "not the path of a regular file"));
        }
        let draft = Self::create(path)?;
        if let Some(old) = old.filter(|_| cfg!(unix)) {
            draft.file.set_permissions(old.permissions())?;
        }
        Ok(draft)
    }

    fn create(beside: &Path) -> io::Result<Self> {
        static DRAFTS: AtomicUsize = AtomicUsize::new(0);
        loop {
            // Creation is exclusive, so a name that another process has costs only a further try.
            let name = format!(".widehash-{}.tmp", DRAFTS.fetch_add(1, Relaxed));
            let path = beside.with_file_name(name);
            match File::options().read(true).write(true).create_new(true).open(&path) {
                Ok(file) => return Ok(Self { file, name: Name(Some(path)) }),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// Replaces `path`, once the contents are on the disk.
    pub(super) fn rename(self, path: &Path) -> io::Result<()> {
        let Self { file, mut name } = self;
        let synced = file.sync_all();
        drop(file);
        synced?;
        if let Some(draft) = &name.0 {
            fs::rename(draft, path)?;
        }
        name.0 = None;
        Ok(())
    }
}

pub(super) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = Draft::beside(path)?;
    draft.file.write_all(bytes)?;
    draft.rename(path)
}
