//! Encodes a tile of rows column by column, so that one dynamic call serves many cells. The tile is
//! then an ordinary batch of strings.

mod close;
pub(super) mod slots;
pub(super) mod small_words;
pub(super) mod tiles;
