//! Takes the steps in their order, and hashes what the workers have left.

use std::ffi::OsStr;
use std::io;

use widehash::Key;

use super::queue::Queue;
use super::{Job, Prepared, Step};
use crate::hashing::{FileHasher, TreeHasher};
use crate::input::request::{PassedOver, Request};
use crate::output::Output;
use crate::output::message::file_error;

pub struct Reporter<'a, J: Job> {
    pub job: &'a J,
    pub key: &'a Key,
    pub hasher: FileHasher<'a>,
    pub state: J::State,
    /// `None` outside a tree, and in one that has met an error.
    pub tree: Option<TreeHasher<'a>>,
    pub names_passed_over: bool,
    pub output: &'a mut Output,
}

impl<J: Job> Reporter<'_, J> {
    pub fn report_all(&mut self, queue: &Queue<Step<J>, Prepared<J>>) {
        queue.deliver(|batch| {
            batch.for_each(|prepared| self.report(prepared));
            self.output.flush();
        });
    }

    pub fn report(&mut self, (step, ahead): Prepared<J>) {
        match step {
            Step::Hash(request, claim) => match self.checksum(&request, ahead) {
                Err(error) if PassedOver::behind(&error).is_some() => {
                    self.left_out(&request.path, &error);
                }
                checksum => self.deliver(&request.path, claim, checksum),
            },
            Step::Note(note, message) => {
                self.job.on_note(note, message, &mut self.state, self.output);
            }
            Step::Aside(aside) => {
                if let Some((path, error)) = aside.into_error() {
                    self.left_out(&path, &error);
                }
            }
            Step::StartTree(algorithm) => self.tree = Some(TreeHasher::new(self.key, algorithm)),
            Step::Member(request, name) => match self.checksum(&request, ahead) {
                Ok(checksum) => self.tree.iter_mut().for_each(|tree| tree.add(&name, checksum)),
                Err(error) => self.left_out(&request.path, &error),
            },
            Step::EndTree(path, claim, started) => {
                let spoiled = || io::Error::other("no checksum, because of the errors above");
                let tree = started.and_then(|()| self.tree.take().ok_or_else(spoiled));
                self.deliver(&path, claim, tree.map(|tree| tree.checksum()));
            }
        }
    }

    fn checksum(&mut self, request: &Request, ahead: Option<io::Result<u128>>) -> io::Result<u128> {
        ahead.unwrap_or_else(|| {
            self.output.flush();
            self.hasher.hash_in_turn(request)
        })
    }

    fn deliver(&mut self, path: &OsStr, claim: J::Claim, checksum: io::Result<u128>) {
        self.job.on_checksum(path, claim, checksum, &mut self.state, self.output);
    }

    fn left_out(&mut self, path: &OsStr, error: &io::Error) {
        match PassedOver::behind(error) {
            None => {
                self.tree = None;
                self.output.error(file_error(path, error));
            }
            Some(PassedOver::CheckFile) => {}
            Some(_) if self.names_passed_over => self.output.warn(file_error(path, error)),
            Some(_) => {}
        }
    }
}
