//! What the algorithms have in common: ranges of the input that are hashed apart, and joined.

use widehash::Piece;
use widehash::crc::{Crc32, Crc32c, Crc64, Crc64Nvme};

pub trait Part: Send {
    fn update(&mut self, bytes: &[u8]);
    /// Joins on the part that starts where this one ends. Updates may follow.
    fn append(&mut self, next: &Self)
    where
        Self: Sized;
    /// For a part that starts at the start of the input.
    fn checksum(&self) -> u128;
}

macro_rules! part_for_piece {
    ($bits:literal, $finish:ident) => {
        impl Part for Piece<'_, $bits> {
            fn update(&mut self, bytes: &[u8]) {
                Piece::update(self, bytes);
            }

            fn append(&mut self, next: &Self) {
                self.merge(next).expect("the parts are neighbours");
            }

            fn checksum(&self) -> u128 {
                self.$finish(self.range().end).expect("the part starts at zero").into()
            }
        }
    };
}

part_for_piece!(64, finish64);
part_for_piece!(128, finish128);

#[derive(Default)]
pub struct CrcPart<C> {
    crc: C,
    len: u64,
}

macro_rules! part_for_crc {
    ($($crc:ident),*) => {$(
        impl Part for CrcPart<$crc> {
            fn update(&mut self, bytes: &[u8]) {
                self.crc.update(bytes);
                self.len += bytes.len() as u64;
            }

            fn append(&mut self, next: &Self) {
                let joined = $crc::combine(self.crc.finish(), next.crc.finish(), next.len);
                *self = Self { crc: $crc::resume(joined), len: self.len + next.len };
            }

            fn checksum(&self) -> u128 {
                self.crc.finish().into()
            }
        }
    )*};
}

part_for_crc!(Crc32, Crc32c, Crc64, Crc64Nvme);
