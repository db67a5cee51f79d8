//! Opening a file to hash, by the rules for how it came to be asked for.

use std::ffi::OsString;
use std::fs::File;
use std::sync::LazyLock;
use std::{error, fmt, io};

use crate::format::Algorithm;
use crate::input::{self, STANDARD_INPUT};
use crate::system::{self, Identity};

pub struct Request {
    pub path: OsString,
    pub algorithm: Algorithm,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// It is read, whatever it is.
    Named,
    /// A regular file that was named in place of a folder to walk.
    Root,
    /// A walk saw it as a regular file.
    Found,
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
}

/// The files that standard output and standard error go to.
static OWN_OUTPUT: LazyLock<Vec<Identity>> = LazyLock::new(|| {
    let streams = [system::duplicate(io::stdout()), system::duplicate(io::stderr())];
    let identity =
        |file: File| Identity::of(&file, &file.metadata().ok().filter(|it| it.is_file())?);
    streams.into_iter().flatten().filter_map(identity).collect()
});

impl Request {
    pub fn is_standard_input(&self) -> bool {
        self.origin == Origin::Named && self.path == STANDARD_INPUT
    }

    pub(super) fn open(&self) -> io::Result<Opened> {
        let file = match self.origin {
            Origin::Named => return Ok(Opened { file: input::open(&self.path)?, size: None }),
            Origin::Root => File::open(&self.path)?,
            Origin::Found => system::open_found(&self.path)?,
        };
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            Err(io::Error::other(PassedOver::Special))
        } else if OWN_OUTPUT.iter().any(|&own| Identity::of(&file, &metadata) == Some(own)) {
            Err(io::Error::other(PassedOver::OwnOutput))
        } else {
            Ok(Opened { file, size: Some(metadata.len()) })
        }
    }

    /// `None` unless it is known to be a regular file.
    pub(super) fn open_if_regular(&self) -> Option<io::Result<Opened>> {
        match self.origin {
            Origin::Named if self.is_standard_input() => None,
            Origin::Named => {
                let (file, size) = system::open_if_regular(&self.path)?;
                Some(Ok(Opened { file, size: Some(size) }))
            }
            Origin::Root | Origin::Found => Some(self.open()),
        }
    }
}

impl PassedOver {
    pub fn is_cause_of(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|inner| inner.is::<Self>())
    }
}

impl fmt::Display for PassedOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self {
            Self::Link => "a link",
            Self::Special => "a pipe, a socket or a device",
            Self::OwnOutput => "where this command's output goes",
        };
        write!(f, "passed over, since it is {what}")
    }
}

impl error::Error for PassedOver {}
