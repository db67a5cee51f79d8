//! Printing a checksum for each file, or for each folder.

use std::ffi::{OsStr, OsString};
use std::io;

use crate::format::{Algorithm, Entry, Escaping, Layout, write_line};
use crate::input::exclude::Glob;
use crate::input::names::Names;
use crate::input::request::{Origin, Request};
use crate::input::walk::{Event, Order, walk};
use crate::input::{OpenList, STANDARD_INPUT};
use crate::job::{Job, Step, Tree};
use crate::output::Output;
use crate::output::message::file_error;
use crate::system::{self, with_slashes};

pub struct Style {
    pub algorithm: Algorithm,
    pub layout: Layout,
    /// End each line with NUL, and leave names as they are.
    pub zero: bool,
}

/// What is done with a name that is a folder.
#[derive(Clone, Copy, PartialEq)]
pub enum Folders {
    Refuse,
    EachFile,
    /// Every name must then be a folder.
    OneChecksum,
}

pub struct Sum {
    pub names: Names,
    pub folders: Folders,
    pub excluded: Vec<Glob>,
    pub style: Style,
}

impl Sum {
    fn hash(&self, path: OsString, origin: Origin) -> Step<Self> {
        Step::Hash(Request { path, algorithm: self.style.algorithm, origin }, ())
    }

    fn list_each_file(&self, root: &OsStr, emit: &mut dyn FnMut(Step<Self>)) {
        match (root != STANDARD_INPUT).then(|| system::metadata(root)) {
            Some(Ok(metadata)) if metadata.is_dir() => {
                walk(root, &self.excluded, Order::AsStored, |event| match event {
                    Event::File { path, sighting, .. } => {
                        emit(self.hash(path, Origin::Found { sighting, check_file: None }));
                    }
                    Event::Aside(aside) => emit(Step::Aside(aside)),
                });
            }
            Some(Ok(metadata)) if metadata.is_file() => {
                emit(self.hash(with_slashes(root.into()), Origin::Root));
            }
            _ => emit(self.hash(root.into(), Origin::Named)),
        }
    }
}

impl Job for Sum {
    type Claim = ();
    /// Every note is an error.
    type Note = ();
    /// Room for a line.
    type State = Vec<u8>;

    fn list(&self, open: OpenList<'_>, emit: &mut dyn FnMut(Step<Self>)) {
        let (algorithm, excluded) = (self.style.algorithm, &self.excluded[..]);
        self.names.for_each(open, |name| match (name, self.folders) {
            (Ok(name), Folders::Refuse) => emit(self.hash(name.into(), Origin::Named)),
            (Ok(root), Folders::EachFile) => self.list_each_file(root, emit),
            (Ok(root), Folders::OneChecksum) => {
                let path = with_slashes(root.into());
                Tree { path, algorithm, excluded, check_file: None }.list((), emit);
            }
            (Err(message), _) => emit(Step::Note((), message)),
        });
    }

    fn on_checksum(
        &self,
        path: &OsStr,
        (): (),
        checksum: io::Result<u128>,
        line: &mut Vec<u8>,
        output: &mut Output,
    ) {
        let checksum = match checksum {
            Ok(checksum) => checksum,
            Err(error) => return output.error(file_error(path, &error)),
        };
        let Style { algorithm, layout, zero } = self.style;
        let is_tree = self.folders == Folders::OneChecksum;
        let entry = Entry { algorithm, checksum, name: path.as_encoded_bytes().into(), is_tree };
        let (escaping, ending) =
            if zero { (Escaping::Nothing, 0) } else { (Escaping::LineBreaks, b'\n') };
        line.clear();
        write_line(line, &entry, layout, output.escaping(escaping));
        line.push(ending);
        output.print(line);
    }

    fn on_note(&self, (): (), message: String, _: &mut Vec<u8>, output: &mut Output) {
        output.error(message);
    }
}
