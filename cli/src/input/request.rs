//! Opening a file to hash, by the rules for how it came to be asked for.

use std::ffi::OsString;
use std::fs::{File, Metadata};
use std::sync::LazyLock;
use std::{error, fmt, io};

use crate::format::Algorithm;
use crate::input::{self, STANDARD_INPUT};
use crate::system::{self, Identity, Sighting};

pub struct Request {
    pub path: OsString,
    pub algorithm: Algorithm,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub enum Origin {
    /// It is read, whatever it is.
    Named,
    /// A regular file that was named in place of a folder to walk.
    Root,
    /// A walk saw it as a regular file. It is passed over if it is the check file.
    Found { sighting: Sighting, check_file: Option<Identity> },
}

pub struct Opened {
    pub file: File,
    /// `None` if it was not asked for.
    pub size: Option<u64>,
}

/// Why a walk leaves something out. It travels as an `io::Error`, but is no failure.
#[derive(Debug)]
pub enum PassedOver {
    Link,
    Special,
    OwnOutput,
    CheckFile,
}

/// The files that standard output and standard error go to.
static OWN_OUTPUT: LazyLock<Vec<Identity>> = LazyLock::new(|| {
    [system::with_file(&io::stdout(), identity), system::with_file(&io::stderr(), identity)]
        .into_iter()
        .flatten()
        .collect()
});

/// `None` unless it is a regular file.
pub fn identity(file: &File) -> Option<Identity> {
    Identity::of(file, &file.metadata().ok().filter(Metadata::is_file)?)
}

pub fn is_own_output(file: Identity) -> bool {
    OWN_OUTPUT.contains(&file)
}

impl Request {
    pub fn is_standard_input(&self) -> bool {
        matches!(self.origin, Origin::Named) && self.path == STANDARD_INPUT
    }

    pub fn open(&self) -> io::Result<Opened> {
        let ((file, metadata), check_file) = match self.origin {
            Origin::Named => return Ok(Opened { file: input::open(&self.path)?, size: None }),
            Origin::Root => {
                let file = File::open(&self.path)?;
                (file.metadata().map(|metadata| (file, metadata))?, None)
            }
            Origin::Found { sighting, check_file } => {
                (system::open_found(self.path.as_ref(), sighting)?, check_file)
            }
        };
        if !metadata.is_file() {
            return Err(system::swapped());
        }
        // On Windows it takes a call to tell.
        let may_be_own = check_file.is_some() || !OWN_OUTPUT.is_empty();
        match may_be_own.then(|| Identity::of(&file, &metadata)).flatten() {
            Some(own) if Some(own) == check_file => Err(io::Error::other(PassedOver::CheckFile)),
            Some(own) if is_own_output(own) => Err(io::Error::other(PassedOver::OwnOutput)),
            _ => Ok(Opened { file, size: Some(metadata.len()) }),
        }
    }

    /// `None` unless it is known to be a regular file.
    pub fn open_if_regular(&self) -> Option<io::Result<Opened>> {
        match self.origin {
            Origin::Named if self.is_standard_input() => None,
            Origin::Named => {
                let (file, size) = system::open_if_regular(&self.path)?;
                Some(Ok(Opened { file, size: Some(size) }))
            }
            Origin::Root | Origin::Found { .. } => Some(self.open()),
        }
    }
}

impl PassedOver {
    pub fn behind(error: &io::Error) -> Option<&Self> {
        error.get_ref()?.downcast_ref()
    }
}

impl fmt::Display for PassedOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self {
            Self::Link => "a link",
            Self::Special => "a pipe, a socket or a device",
            Self::OwnOutput => "where this command's output goes",
            Self::CheckFile => "the check file",
        };
        write!(f, "passed over, since it is {what}")
    }
}

impl error::Error for PassedOver {}
