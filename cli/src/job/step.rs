//! The steps of a job, in the order of their reports.

use std::ffi::OsString;
use std::io;

use super::Job;
use crate::format::Algorithm;
use crate::input::exclude::Glob;
use crate::input::request::{Origin, Request};
use crate::input::walk::{Aside, Event, Order, require_folder, walk};
use crate::system::Identity;

pub enum Step<J: Job> {
    Hash(Request, J::Claim),
    Note(J::Note, String),
    Aside(Aside),
    /// The steps up to the next `EndTree` make one checksum.
    StartTree(Algorithm),
    /// A file, with its name in the tree.
    Member(Request, Vec<u8>),
    /// The error is for a tree that could not be started.
    EndTree(OsString, J::Claim, io::Result<()>),
}

impl<J: Job> Step<J> {
    pub(super) fn request(&self) -> Option<&Request> {
        match self {
            Self::Hash(request, _) | Self::Member(request, _) => Some(request),
            _ => None,
        }
    }

    pub(super) fn is_from_walk(&self) -> bool {
        let origin = self.request().map(|request| request.origin);
        matches!(self, Self::Aside(_)) || matches!(origin, Some(Origin::Found { .. }))
    }

    pub(super) fn heap_bytes(&self) -> usize {
        match self {
            Self::Hash(request, _) => request.path.len(),
            Self::Note(_, message) => message.len(),
            Self::Aside(aside) => aside.path().len(),
            Self::StartTree(_) => 0,
            Self::Member(request, name) => request.path.len() + name.len(),
            Self::EndTree(path, ..) => path.len(),
        }
    }
}

/// A folder that gets one checksum.
pub struct Tree<'a> {
    pub path: OsString,
    pub algorithm: Algorithm,
    pub excluded: &'a [Glob],
    /// The one that holds the checksum, and so cannot have counted towards it.
    pub check_file: Option<Identity>,
}

impl Tree<'_> {
    /// The checksum then comes to [`Job::on_checksum`], as a file's does.
    pub fn list<J: Job>(self, claim: J::Claim, emit: &mut dyn FnMut(Step<J>)) {
        let Self { path, algorithm, excluded, check_file } = self;
        let started = require_folder(&path).map(|()| {
            emit(Step::StartTree(algorithm));
            walk(&path, excluded, Order::Composed, |event| match event {
                Event::File { path, name, sighting } => {
                    let origin = Origin::Found { sighting, check_file };
                    emit(Step::Member(Request { path, algorithm, origin }, name.into()));
                }
                Event::Aside(aside) => emit(Step::Aside(aside)),
            });
        });
        emit(Step::EndTree(path, claim, started));
    }
}
