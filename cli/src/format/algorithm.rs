//! The algorithms that a check file can name.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Wide128,
    Wide64,
    Crc32,
    Crc32c,
    Crc64,
    Crc64Nvme,
}

impl Algorithm {
    pub const ALL: [Self; 6] =
        [Self::Wide128, Self::Wide64, Self::Crc32, Self::Crc32c, Self::Crc64, Self::Crc64Nvme];

    /// In upper case, this is also the algorithm's tag.
    pub fn name(self) -> &'static str {
        match self {
            Self::Wide128 => "wide128",
            Self::Wide64 => "wide64",
            Self::Crc32 => "crc32",
            Self::Crc32c => "crc32c",
            Self::Crc64 => "crc64",
            Self::Crc64Nvme => "crc64nvme",
        }
    }

    /// The algorithm with this name, in any case.
    pub fn named(name: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|each| name.eq_ignore_ascii_case(each.name().as_bytes()))
    }

    pub fn hex_digits(self) -> usize {
        match self {
            Self::Wide128 => 32,
            Self::Wide64 | Self::Crc64 | Self::Crc64Nvme => 16,
            Self::Crc32 | Self::Crc32c => 8,
        }
    }

    pub fn takes_key(self) -> bool {
        matches!(self, Self::Wide128 | Self::Wide64)
    }
}
