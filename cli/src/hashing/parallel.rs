//! A range of a file, hashed in parts on several threads.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{panic, thread};

use super::part::Part;
use super::threads;
use crate::input::Buffer;
use crate::system;

/// A shorter part would not repay the cost of handing it to a thread and joining it.
pub const MIN_PART_LEN: u64 = 2 << 20;

/// Several, so that a thread that falls behind holds up little.
const PARTS_PER_THREAD: u64 = 16;

/// Parts of one length, from `start` on. What is left after the last is for the caller to read.
pub struct Plan {
    start: u64,
    part_len: u64,
    part_count: u64,
    threads: usize,
}

impl Plan {
    /// `None` if one thread would do as well.
    pub fn new(range: Range<u64>, threads: impl FnOnce() -> usize) -> Option<Self> {
        let len = range.end - range.start;
        let most_parts = len / MIN_PART_LEN;
        if most_parts < 2 {
            return None;
        }
        let threads = (threads() as u64).min(most_parts);
        // The same number for each thread, so that all finish together.
        let part_count = threads * (most_parts / threads).min(PARTS_PER_THREAD);
        let part_len = len / part_count / Buffer::LEN as u64 * Buffer::LEN as u64;
        let plan = Self { start: range.start, part_len, part_count, threads: threads as usize };
        (threads > 1).then_some(plan)
    }

    pub fn len(&self) -> u64 {
        self.part_len * self.part_count
    }

    pub fn end(&self) -> u64 {
        self.start + self.len()
    }

    /// The parts, in order. `part_at` makes an empty one at an offset from the plan's start.
    pub fn run<P: Part>(
        &self,
        file: &File,
        part_at: impl Fn(u64) -> P + Sync,
        advance: impl Fn(usize) + Sync,
    ) -> io::Result<Vec<P>> {
        let next = AtomicU64::new(0);
        let work = || {
            let own_handle = system::reopen(file);
            let file = own_handle.as_ref().unwrap_or(file);
            let (mut buffer, mut parts) = (Buffer::new(), Vec::new());
            loop {
                let index = next.fetch_add(1, Relaxed);
                if index >= self.part_count {
                    return Ok(parts);
                }
                let mut part = part_at(index * self.part_len);
                self.read_part(file, index, &mut part, &mut buffer, &advance)
                    .inspect_err(|_| next.store(self.part_count, Relaxed))?;
                parts.push((index, part));
            }
        };
        let results: Vec<io::Result<_>> = thread::scope(|scope| {
            // If the system refuses a thread, the others take its parts.
            let spawn = |_| threads::builder().spawn_scoped(scope, work).ok();
            let others: Vec<_> = (1..self.threads).filter_map(spawn).collect();
            let joined = others.into_iter().map(|other| other.join());
            let joined = joined.map(|result| result.unwrap_or_else(|p| panic::resume_unwind(p)));
            [work()].into_iter().chain(joined).collect()
        });
        let mut parts = Vec::new();
        for result in results {
            parts.extend(result?);
        }
        parts.sort_unstable_by_key(|&(index, _)| index);
        Ok(parts.into_iter().map(|(_, part)| part).collect())
    }

    fn read_part(
        &self,
        file: &File,
        index: u64,
        part: &mut impl Part,
        buffer: &mut Buffer,
        advance: impl Fn(usize),
    ) -> io::Result<()> {
        let mut source = ReadAt { file, position: self.start + index * self.part_len };
        for _ in 0..self.part_len / Buffer::LEN as u64 {
            let bytes = buffer.fill(&mut source, None)?;
            if bytes.len() < Buffer::LEN {
                return Err(io::Error::other("the file shrank while it was being read"));
            }
            part.update(bytes);
            advance(bytes.len());
        }
        Ok(())
    }
}

/// Reads a shared file from a position of its own.
struct ReadAt<'f> {
    file: &'f File,
    position: u64,
}

impl Read for ReadAt<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = system::read_at(self.file, buffer, self.position)?;
        self.position += count as u64;
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_shrinks_after_planning_is_an_error() {
        let (key, file) = (widehash::Key::default(), tempfile::tempfile().unwrap());
        let plan = Plan::new(0..16 << 20, || 3).unwrap();
        let run = || plan.run(&file, |at| key.piece(at).unwrap(), |_| {});

        file.set_len(plan.end()).unwrap();
        assert_eq!(run().unwrap().len(), 6);
        file.set_len(plan.end() - 1).unwrap();
        assert_eq!(run().unwrap_err().to_string(), "the file shrank while it was being read");
    }

    #[test]
    fn a_plan_stays_within_its_range_and_its_limits() {
        for len in [4 << 20, (5 << 20) + 1, (1 << 30) - 1, 1 << 50] {
            for threads in [2, 3, 64] {
                let plan = Plan::new(7..7 + len, || threads).unwrap();
                assert!((7 + len / 8 * 7..=7 + len).contains(&plan.end()), "{len} on {threads}");
                assert!(plan.threads <= threads && plan.part_count <= 1024);
            }
        }
    }
}
