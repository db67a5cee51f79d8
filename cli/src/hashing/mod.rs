//! The checksum of one file, and of a folder.
//!
//! Files are read and never mapped, because a mapped file that shrinks kills the process. A file's
//! reported size only plans the work: reading goes on until the file ends.

mod parallel;
mod part;
pub mod threads;
mod tree;

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::ops::Range;

use widehash::Key;
use widehash::crc::{Crc32, Crc32c, Crc64, Crc64Nvme, crc32, crc32c, crc64, crc64nvme};

use crate::format::Algorithm;
use crate::input::Buffer;
use crate::input::request::{Opened, Request};
use crate::output::progress::Progress;
use parallel::{MIN_PART_LEN, Plan};
use part::{CrcPart, Part};
use threads::ThreadCount;
pub use tree::TreeHasher;

const ALIGNED: &str = "pieces start at multiples of the buffer's length";
const _: () = assert!(Buffer::LEN.is_multiple_of(widehash::PIECE_ALIGNMENT));

/// Each thread that reads files has one.
pub struct FileHasher<'a> {
    key: &'a Key,
    threads: &'a ThreadCount,
    progress: &'a Progress,
    buffer: Buffer,
}

impl<'a> FileHasher<'a> {
    pub fn new(key: &'a Key, threads: &'a ThreadCount, progress: &'a Progress) -> Self {
        Self { key, threads, progress, buffer: Buffer::new() }
    }

    /// Hashes any input, on all threads if it is large.
    pub fn hash_in_turn(&mut self, request: &Request) -> io::Result<u128> {
        let checksum = request.open().and_then(|file| self.hash(request, file, Some(self.threads)));
        self.progress.count_file();
        checksum
    }

    /// Hashes a file on this thread alone, while others are being hashed. `None` leaves it for its
    /// turn: the order of reading matters for a pipe, and a large file is better split.
    pub fn hash_ahead(&mut self, request: &Request) -> Option<io::Result<u128>> {
        let threads = self.threads.get() as u64;
        if threads == 1 {
            // The only worker takes every file in turn.
            return Some(self.hash_in_turn(request));
        }
        let opened = request.open_if_regular()?;
        let large = MIN_PART_LEN * (4 * threads).min(32);
        if opened.as_ref().is_ok_and(|opened| opened.size >= Some(large)) {
            return None;
        }
        let checksum = opened.and_then(|file| self.hash(request, file, None));
        self.progress.count_file();
        Some(checksum)
    }

    fn hash(
        &mut self,
        request: &Request,
        opened: Opened,
        threads: Option<&ThreadCount>,
    ) -> io::Result<u128> {
        let (key, progress) = (self.key, self.progress);
        let reader = Reader {
            opened,
            buffer: &mut self.buffer,
            threads,
            advance: &|bytes| progress.advance(bytes, &request.path),
        };
        match request.algorithm {
            Algorithm::Wide128 => {
                reader.hash(|all| key.hash128(all), |at| key.piece128(at).expect(ALIGNED))
            }
            Algorithm::Wide64 => {
                reader.hash(|all| key.hash64(all), |at| key.piece(at).expect(ALIGNED))
            }
            Algorithm::Crc32 => reader.hash(crc32, |_| CrcPart::<Crc32>::default()),
            Algorithm::Crc32c => reader.hash(crc32c, |_| CrcPart::<Crc32c>::default()),
            Algorithm::Crc64 => reader.hash(crc64, |_| CrcPart::<Crc64>::default()),
            Algorithm::Crc64Nvme => reader.hash(crc64nvme, |_| CrcPart::<Crc64Nvme>::default()),
        }
    }
}

struct Reader<'a> {
    opened: Opened,
    buffer: &'a mut Buffer,
    /// `None` keeps the work on this thread.
    threads: Option<&'a ThreadCount>,
    advance: &'a (dyn Fn(usize) + Sync),
}

impl Reader<'_> {
    fn hash<P: Part, C: Into<u128>>(
        self,
        one_shot: impl FnOnce(&[u8]) -> C,
        part_at: impl Fn(u64) -> P + Sync,
    ) -> io::Result<u128> {
        let Self { opened: Opened { mut file, size }, buffer, threads, advance } = self;
        let mut bytes = buffer.fill(&mut file, size)?;
        advance(bytes.len());
        if bytes.len() < Buffer::LEN {
            return Ok(one_shot(bytes).into());
        }

        let (mut whole, mut done) = (part_at(0), Buffer::LEN as u64);
        whole.update(bytes);
        let plan = |threads: &ThreadCount| Plan::new(unread_range(&file)?, || threads.get());
        if let Some(plan) = threads.and_then(plan) {
            let parts = plan.run(&file, |offset| part_at(done + offset), advance)?;
            parts.iter().for_each(|part| whole.append(part));
            file.seek(SeekFrom::Start(plan.end()))?;
            done += plan.len();
        }
        while bytes.len() == Buffer::LEN {
            bytes = buffer.fill(&mut file, size.and_then(|size| size.checked_sub(done)))?;
            whole.update(bytes);
            advance(bytes.len());
            done += bytes.len() as u64;
        }
        Ok(whole.checksum())
    }
}

/// What is left of a regular file, by its reported size.
fn unread_range(mut file: &File) -> Option<Range<u64>> {
    let metadata = file.metadata().ok().filter(|metadata| metadata.is_file())?;
    let position = file.stream_position().ok()?;
    (position <= metadata.len()).then_some(position..metadata.len())
}
