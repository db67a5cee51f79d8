//! The checksum of a folder, as docs/spec/folders.md defines it.

use widehash::Key;
use widehash::crc::{Crc32, Crc32c, Crc64, Crc64Nvme};

use super::ALIGNED;
use super::part::{CrcPart, Part};
use crate::format::{Algorithm, Entry, Escaping, Layout, write_line};

/// Hashes a folder's listing as it comes, so that none of it is kept.
pub struct TreeHasher<'k> {
    algorithm: Algorithm,
    listing: Box<dyn Part + 'k>,
    record: Vec<u8>,
}

impl<'k> TreeHasher<'k> {
    pub fn new(key: &'k Key, algorithm: Algorithm) -> Self {
        let listing: Box<dyn Part> = match algorithm {
            Algorithm::Wide128 => Box::new(key.piece128(0).expect(ALIGNED)),
            Algorithm::Wide64 => Box::new(key.piece(0).expect(ALIGNED)),
            Algorithm::Crc32 => Box::new(CrcPart::<Crc32>::default()),
            Algorithm::Crc32c => Box::new(CrcPart::<Crc32c>::default()),
            Algorithm::Crc64 => Box::new(CrcPart::<Crc64>::default()),
            Algorithm::Crc64Nvme => Box::new(CrcPart::<Crc64Nvme>::default()),
        };
        Self { algorithm, listing, record: Vec::new() }
    }

    /// Takes the files in the order of their names.
    pub fn add(&mut self, name: &[u8], checksum: u128) {
        let entry =
            Entry { algorithm: self.algorithm, checksum, name: name.into(), is_tree: false };
        self.record.clear();
        write_line(&mut self.record, &entry, Layout::Text, Escaping::Nothing);
        self.record.push(0);
        self.listing.update(&self.record);
    }

    pub fn checksum(&self) -> u128 {
        self.listing.checksum()
    }
}
