//! A seed's subkeys at run time, with the widest vectors at hand.

use crate::backend::Backend;
use crate::backend::vector::Call;
use crate::base::layout::CHUNK;
use crate::key::expansion::Expansion;
use crate::key::subkey::{SUBKEY_BYTES, Subkey};

/// The first `N` subkeys of `seed`, with at least the words that a long input of `len` bytes reads.
/// From a chunk on, that is all of them.
#[inline(always)]
pub(super) fn expand<const N: usize>(seed: u64, len: usize) -> [Subkey; N] {
    let mut subkeys = [const { Subkey([0; SUBKEY_BYTES]) }; N];
    for (subkey, expansion) in subkeys.iter_mut().zip(Expansion::of(seed)) {
        if len >= CHUNK {
            fill(expansion, 0, &mut subkey.0);
        } else {
            for part in Subkey::parts_read(len) {
                fill(expansion, part.start, &mut subkey.0[part]);
            }
        }
    }
    subkeys
}

#[inline(never)]
fn fill(expansion: Expansion, at: usize, out: &mut [u8]) {
    Backend::active().run(
        Call,
        #[inline(always)]
        || expansion.fill(at, out),
    );
}
