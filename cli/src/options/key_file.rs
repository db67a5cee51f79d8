//! Key files, which hold exactly what `Key::to_bytes` gives.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read, Write};

use widehash::{Key, LoadError};

use crate::input::STANDARD_INPUT;
use crate::output::message::{file_error, quoted};
use crate::system;

/// More than anything that widehash saves, so a wrong file is refused without reading it all.
const MAX_LEN: u64 = 1 << 16;

pub fn load(path: &OsStr) -> Result<Key, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_LEN).read_to_end(&mut bytes))
        .map_err(|error| format!("key file {}", file_error(path, &error)))?;
    Key::from_bytes(&bytes).map_err(|error| {
        let advice = match error {
            LoadError::WrongKind { .. } => "",
            LoadError::UnknownVersion { .. } => "; it needs a later widesum, or is damaged",
            _ => "; a key file is binary, made by 'widesum keygen', and must not be saved as text",
        };
        format!("key file {}: {error}{advice}", quoted(path.as_encoded_bytes()))
    })
}

/// Saves a new random key. Whatever is at `path` already, even a broken link, is left alone.
pub fn create(path: &OsStr) -> Result<(), String> {
    if path == STANDARD_INPUT {
        return Err("keygen writes to a file, never to standard output; name one".to_owned());
    }
    let bytes = Key::random().to_bytes();
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.write(true).create_new(true).open(path).map_err(|error| {
        let exists = error.kind() == io::ErrorKind::AlreadyExists;
        file_error(path, &error) + if exists { "; keygen never overwrites a file" } else { "" }
    })?;
    file.write_all(&bytes).and_then(|()| system::sync(&file)).map_err(|error| {
        // Half a key is of no use, and would block the next try.
        let _ = fs::remove_file(path);
        file_error(path, &error)
    })
}
