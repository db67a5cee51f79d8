//! The regular files below a folder.

use std::cmp::Ordering;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::{fs, io, vec};

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::STANDARD_INPUT;
use super::exclude::{Exclusions, Glob};
use super::request::PassedOver;
use crate::system::{self, Kind, Sighting, with_slashes};

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// By the bytes of the paths.
    AsStored,
    /// By their bytes in NFC. Two names that are then the same are an error.
    Composed,
}

pub enum Event<'a> {
    File {
        path: OsString,
        /// The path from the root, in NFC and with slashes.
        name: &'a [u8],
        sighting: Sighting,
    },
    Aside(Aside),
}

/// What may need a message, once the files before it have been read.
pub enum Aside {
    /// The walk did not or could not go there.
    Skipped(OsString, io::Error),
    /// The walk is done with this folder, which should not have become a link.
    Left(OsString),
}

impl Aside {
    pub fn path(&self) -> &OsStr {
        let (Self::Skipped(path, _) | Self::Left(path)) = self;
        path
    }

    pub fn into_error(self) -> Option<(OsString, io::Error)> {
        match self {
            Self::Skipped(path, error) => Some((path, error)),
            Self::Left(path) => fs::symlink_metadata(&path)
                .is_ok_and(|metadata| metadata.is_symlink())
                .then(|| (path, system::swapped())),
        }
    }
}

pub fn require_folder(path: &OsStr) -> io::Result<()> {
    let is_folder = path != STANDARD_INPUT && system::metadata(path)?.is_dir();
    if is_folder { Ok(()) } else { Err(io::Error::other("it is not a folder")) }
}

pub fn walk(root: &OsStr, globs: &[Glob], order: Order, visit: impl FnMut(Event<'_>)) {
    let exclusions = Exclusions::below(root, globs);
    let mut walk = Walk { exclusions, order, visit, name: Vec::new() };
    let mut levels = vec![walk.enter(root.into(), None)];
    while let Some(level) = levels.last_mut() {
        let Some(entry) = level.entries.next() else {
            if let Some(done) = levels.pop().filter(|done| done.is_watched) {
                (walk.visit)(Event::Aside(Aside::Left(with_slashes(done.path.into()))));
            }
            continue;
        };
        let path = join(&level.path, &entry.name);
        walk.name.truncate(level.name_len);
        walk.name.extend(entry.key(Order::Composed));
        match entry.kind {
            Kind::File => {
                let (path, sighting) = (with_slashes(path.into()), entry.sighting);
                (walk.visit)(Event::File { path, name: &walk.name, sighting });
            }
            Kind::Folder => {
                walk.name.push(b'/');
                levels.push(walk.enter(path, Some(entry.sighting)));
            }
            Kind::Link => walk.skip(&path, io::Error::other(PassedOver::Link)),
            Kind::Special => walk.skip(&path, io::Error::other(PassedOver::Special)),
        }
    }
}

struct Walk<V> {
    exclusions: Exclusions,
    order: Order,
    visit: V,
    /// Of what is being visited, as in [`Event::File`].
    name: Vec<u8>,
}

/// A folder that the walk is inside. It is listed whole at first, and so holds no descriptor.
struct Level {
    path: PathBuf,
    name_len: usize,
    /// Whether a link in its place, when the walk leaves it, is an error still to be reported.
    is_watched: bool,
    entries: vec::IntoIter<Entry>,
}

impl<V: FnMut(Event<'_>)> Walk<V> {
    fn enter(&mut self, path: PathBuf, sighting: Option<Sighting>) -> Level {
        let mut entries = Vec::new();
        let listed = system::list_folder(&path, sighting, |name, kind, sighting| {
            let entry = Entry::new(name, kind, sighting);
            if !self.exclusions.cover(&self.name, entry.key(Order::Composed), kind == Kind::Folder)
            {
                entries.push(entry);
            }
        });
        entries.sort_unstable_by(|first, second| first.compare(second, self.order));
        if let Err(error) = listed.and_then(|()| self.require_distinct(&entries)) {
            self.skip(&path, error);
        }
        let is_watched = !entries.is_empty() && (sighting.is_some() || !path.is_symlink());
        Level { path, name_len: self.name.len(), is_watched, entries: entries.into_iter() }
    }

    fn require_distinct(&self, sorted: &[Entry]) -> io::Result<()> {
        if self.order == Order::AsStored {
            return Ok(());
        }
        let counted = sorted.iter().filter(|entry| matches!(entry.kind, Kind::File | Kind::Folder));
        let mut neighbours = counted.clone().zip(counted.skip(1));
        let Some(twins) = neighbours.find(|(a, b)| a.compare(b, self.order).is_eq()) else {
            return Ok(());
        };
        // The two look the same, unless their bytes are shown.
        let [a, b] = [twins.0, twins.1].map(|twin| twin.name.as_encoded_bytes().escape_ascii());
        Err(io::Error::other(format!("two of its names are the same in NFC: '{a}' and '{b}'")))
    }

    fn skip(&mut self, path: &Path, error: io::Error) {
        (self.visit)(Event::Aside(Aside::Skipped(with_slashes(path.into()), error)));
    }
}

struct Entry {
    name: OsString,
    /// The name in NFC, if that differs.
    composed: Option<Box<str>>,
    kind: Kind,
    sighting: Sighting,
}

impl Entry {
    fn new(name: OsString, kind: Kind, sighting: Sighting) -> Self {
        let text = if name.is_ascii() { None } else { name.to_str() };
        let composed = text.filter(|text| !is_nfc(text)).map(|text| text.nfc().collect());
        Self { name, composed, kind, sighting }
    }

    fn key(&self, order: Order) -> &[u8] {
        match &self.composed {
            Some(composed) if order == Order::Composed => composed.as_bytes(),
            _ => self.name.as_encoded_bytes(),
        }
    }

    /// A folder counts with its slash, so `a.txt` is before `a/b`.
    fn compare(&self, other: &Self, order: Order) -> Ordering {
        let (a, b) = (self.key(order), other.key(order));
        let shared = a.len().min(b.len());
        let next =
            |key: &[u8], kind| key.get(shared).copied().or((kind == Kind::Folder).then_some(b'/'));
        a[..shared].cmp(&b[..shared]).then_with(|| next(a, self.kind).cmp(&next(b, other.kind)))
    }
}

/// `Path::join` would allocate twice.
fn join(folder: &Path, name: &OsStr) -> PathBuf {
    let mut path = PathBuf::with_capacity(folder.as_os_str().len() + 1 + name.len());
    path.extend([folder.as_os_str(), name]);
    path
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// The command cannot be held up between listing a folder and entering the next.
    #[test]
    fn a_folder_that_became_a_link_is_not_entered_nor_is_one_below_it() {
        for (first_file, not_entered) in [("t/0", "t/d"), ("t/d/0", "t/d/e")] {
            let scratch = tempfile::tempdir().unwrap();
            let at = |name| scratch.path().join(name);
            for name in [first_file, "t/d/e/inside", "outside/e/inside"] {
                fs::create_dir_all(at(name).parent().unwrap()).unwrap();
                fs::write(at(name), "").unwrap();
            }
            let (mut files, mut skipped) = (Vec::new(), Vec::new());
            walk(at("t").as_ref(), &[], Order::AsStored, |event| match event {
                Event::File { path, .. } => {
                    files.push(path);
                    fs::rename(at("t/d"), at("moved")).unwrap();
                    std::os::unix::fs::symlink(at("outside"), at("t/d")).unwrap();
                }
                Event::Aside(Aside::Skipped(path, error)) => {
                    skipped.push((path, error.to_string()))
                }
                Event::Aside(Aside::Left(_)) => {}
            });
            assert_eq!(files, [at(first_file)]);
            assert_eq!(skipped, [(at(not_entered).into(), system::swapped().to_string())]);
        }
    }
}
