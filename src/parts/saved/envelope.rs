//! The header and checksum around everything saved.

use super::error::LoadError;

const MAGIC: [u8; 4] = *b"wide";
const VERSION: u8 = 1;
pub(super) const HEADER: usize = 8;
pub(super) const CHECKSUM: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Key = 1,
    Stream64 = 2,
    Stream128 = 3,
    Piece64 = 4,
    Piece128 = 5,
    Table = 6,
}

impl Kind {
    const ALL: [Self; 6] =
        [Self::Key, Self::Stream64, Self::Stream128, Self::Piece64, Self::Piece128, Self::Table];

    fn name(self) -> &'static str {
        match self {
            Self::Key => "key",
            Self::Stream64 => "64-bit stream",
            Self::Stream128 => "128-bit stream",
            Self::Piece64 => "64-bit piece",
            Self::Piece128 => "128-bit piece",
            Self::Table => "table state",
        }
    }
}

/// Fills in the header and the checksum around the body, which is already in place.
pub(super) fn seal(kind: Kind, bytes: &mut [u8]) {
    let len = u16::try_from(bytes.len()).expect("everything saved is a few KB at most");
    bytes[..4].copy_from_slice(&MAGIC);
    bytes[4] = VERSION;
    bytes[5] = kind as u8;
    bytes[6..HEADER].copy_from_slice(&len.to_le_bytes());
    let (covered, checksum) = bytes.split_at_mut(bytes.len() - CHECKSUM);
    checksum.copy_from_slice(&crate::hash::oneshot::hash64(covered).to_le_bytes());
}

/// Checks the header and the checksum, and returns the body.
pub(super) fn open(kind: Kind, bytes: &[u8]) -> Result<&[u8], LoadError> {
    let Some(&[version, tag, len_low, len_high, ..]) = bytes.strip_prefix(&MAGIC) else {
        return Err(LoadError::Unrecognised);
    };
    if version != VERSION {
        return Err(LoadError::UnknownVersion { version });
    }
    let expected = usize::from(u16::from_le_bytes([len_low, len_high]));
    if bytes.len() != expected {
        return Err(LoadError::WrongLength { expected, found: bytes.len() });
    }
    let (covered, checksum) = bytes.split_last_chunk().ok_or(LoadError::Damaged)?;
    if crate::hash::oneshot::hash64(covered) != u64::from_le_bytes(*checksum) {
        return Err(LoadError::Damaged);
    }
    let found = Kind::ALL.into_iter().find(|&each| each as u8 == tag);
    match found.ok_or(LoadError::Unrecognised)? {
        found if found == kind => covered.get(HEADER..).ok_or(LoadError::Damaged),
        found => Err(LoadError::WrongKind { expected: kind.name(), found: found.name() }),
    }
}
