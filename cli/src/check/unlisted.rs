//! `--unlisted`: the files below a folder that no check file has.
//!
//! Files are told apart by where they really are, so `./a/b`, `/home/a/b` and a way through a linked
//! folder all meet. A second name for the same contents, hard link or soft, is another file.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{Check, Note};
use crate::input::exclude::Glob;
use crate::input::request::is_own_output;
use crate::input::walk::{Aside, Event, Order, require_folder, walk};
use crate::job::Step;
use crate::system::{self, Identity};

/// What the check files have named so far.
#[derive(Default)]
pub struct Listed {
    /// A list may have millions, so only the hashes of their places are kept.
    files: HashSet<u128>,
    trees: HashSet<PathBuf>,
    check_files: Vec<Identity>,
    /// The last file's folder as it was named, and where that really is.
    last_folder: Option<(PathBuf, PathBuf)>,
    /// Some names could not be read, and their files would be taken for unlisted.
    pub is_partial: bool,
}

impl Listed {
    pub fn add_check_file(&mut self, identity: Option<Identity>) {
        self.check_files.extend(identity);
    }

    pub fn add_tree(&mut self, path: &OsStr) {
        self.trees.extend(fs::canonicalize(path));
    }

    pub fn add_file(&mut self, path: &OsStr) {
        let place = self.place_of(path.as_ref());
        self.files.extend(place.as_deref().map(hash_of));
    }

    /// `None` if no file can be there.
    fn place_of(&mut self, path: &Path) -> Option<PathBuf> {
        if system::NAMES_HAVE_VARIANTS && !path.is_symlink() {
            return fs::canonicalize(path).ok();
        }
        let folder = path.parent()?;
        if self.last_folder.as_ref().is_none_or(|(named, _)| named != folder) {
            let real = fs::canonicalize(Path::new(".").join(folder)).ok()?;
            self.last_folder = Some((folder.into(), real));
        }
        Some(self.last_folder.as_ref()?.1.join(path.file_name()?))
    }

    pub fn search(&self, root: &OsStr, excluded: &[Glob], emit: &mut dyn FnMut(Step<Check>)) {
        let real_root = match self.start(root) {
            Ok(real_root) => real_root,
            Err(error) => return emit(Step::Aside(Aside::Skipped(root.into(), error))),
        };
        walk(root, excluded, Order::AsStored, |event| match event {
            Event::File { path, .. } => {
                let below = Path::new(&path).strip_prefix(root).expect("the walk stays below it");
                if !self.has(&real_root.join(below)) && !self.is_own(&path) {
                    emit(Step::Note(Note::Unlisted(path.into_encoded_bytes()), String::new()));
                }
            }
            Event::Aside(aside) => emit(Step::Aside(aside)),
        });
    }

    fn start(&self, root: &OsStr) -> io::Result<PathBuf> {
        if self.is_partial {
            return Err(io::Error::other(
                "not searched, since not every listed name could be read",
            ));
        }
        require_folder(root).and_then(|()| fs::canonicalize(root))
    }

    fn has(&self, place: &Path) -> bool {
        self.files.contains(&hash_of(place))
            || place.ancestors().any(|folder| self.trees.contains(folder))
    }

    /// Whether this command reads it as a check file, or writes to it.
    fn is_own(&self, path: &OsStr) -> bool {
        Identity::at(path)
            .is_some_and(|file| self.check_files.contains(&file) || is_own_output(file))
    }
}

fn hash_of(place: &Path) -> u128 {
    widehash::hash128(place.as_os_str().as_encoded_bytes())
}
