//! The scalar loop, for rows that lanes do not suit.

use super::order::{self, BATCH, Rows};
use super::output::Output;
use crate::backend::Backend;
use crate::key::Key;

/// How many rows go in order before their lengths are sampled again. To stop for each batch would
/// lose to a plain loop.
pub(super) const STRETCH: usize = 16 * BATCH;

#[inline(never)]
pub(crate) fn one_by_one<'r>(
    backend: Backend,
    key: &Key,
    rows: impl Rows<'r>,
    out: &mut [impl Output],
) {
    let mut done = 0;
    while done < out.len() {
        let left = out.len() - done;
        let is_grouped = order::needs_grouping(rows.slice(done, left), left);
        let count = left.min(if is_grouped { BATCH } else { STRETCH });
        let (rows, out) = (rows.slice(done, count), &mut out[done..][..count]);
        if is_grouped {
            in_groups(backend, key, rows, out)
        } else {
            in_order(backend, key, rows, out)
        }
        done += count;
    }
}

#[inline(never)]
fn in_order<'r>(backend: Backend, key: &Key, rows: impl Rows<'r>, out: &mut [impl Output]) {
    for (hash, row) in out.iter_mut().zip(rows.rows()) {
        *hash = hash_one(backend, key, row);
    }
}

#[inline(never)]
fn in_groups<'r>(backend: Backend, key: &Key, batch: impl Rows<'r>, out: &mut [impl Output]) {
    order::by_groups(
        batch,
        #[inline(always)]
        |index, row| out[index] = hash_one(backend, key, row),
    );
}

/// [`Backend::hash64`] or [`Backend::hash128`], with its scalar part inlined.
#[inline(always)]
pub(crate) fn hash_one<H: Output>(backend: Backend, key: &Key, row: &[u8]) -> H {
    H::of(backend, key, row)
}
