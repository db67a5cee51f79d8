//! The two `BuildHasher`s.

use core::fmt;
use core::hash::BuildHasher;

use super::hasher::MapHasher;
use super::seed::{self, Source};
use super::table::FIXED;
use crate::base::layout::Pair;
use crate::base::splitmix::mix;

/// Seeds a [`MapHasher`] differently for each map, on every thread. It takes 16 bytes.
///
/// It serves any table that takes a `BuildHasher`: std's, hashbrown's, indexmap's.
///
/// ```
/// use widehash::RandomState;
///
/// let mut legs = hashbrown::HashMap::with_hasher(RandomState::new());
/// legs.insert("ant", 6);
/// assert_eq!(legs["ant"], 6);
/// ```
///
/// # The bound
///
/// Take two keys whose writes, joined end to end, are different bytes. Their hashes agree on any
/// *b* bits with chance at most 4 / 2<sup>*b*</sup> + 2<sup>-58</sup>. The package's
/// `docs/proof/map.md` proves it.
///
/// That needs the system's randomness, and keys chosen without knowledge of it. So it excludes keys
/// picked by a hash, or by the order of any map of this process. It is no defence against someone
/// who watches a map: for that, use `SecureState` (feature `secure`).
///
/// # Where the randomness comes from
///
/// | Build | Source | Differs between runs |
/// |---|---|---|
/// | `std` on Unix, Windows or WASI | 5 KB from the system once a process, and a word once a thread | Yes, and the bound holds |
/// | Any other, with address randomisation | A count, and a stack and a static address | As far as the addresses do |
/// | Bare wasm, microcontrollers | The same, but the addresses are fixed | **No** |
///
/// A chip without atomic read-modify-write, such as a Cortex-M0, can repeat a count if it is
/// interrupted while it takes one. If you have a source of randomness that the crate does not know,
/// give it to [`FixedState::with_seed`].
///
/// # Plug-ins
///
/// **A map must not pass between two copies of this crate**, as between a program and a `cdylib` that
/// each link their own. Each copy has its random words in a static, so the other finds none of the
/// keys. A pointer to them in each state would slow look-ups by up to a tenth. Across such a border,
/// use std's state, or [`FixedState`] with one release of this crate on both sides.
#[derive(Clone)]
pub struct RandomState {
    source: Source,
    seed: Pair,
}

impl RandomState {
    /// A state with a new seed.
    ///
    /// # Panics
    ///
    /// If the seed is to come from the system, and the system gives no randomness.
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        let (source, state) = seed::next();
        Self { source, seed: source.table().seed(state) }
    }
}

impl Default for RandomState {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl BuildHasher for RandomState {
    type Hasher = MapHasher;

    #[inline(always)]
    fn build_hasher(&self) -> MapHasher {
        MapHasher::new(self.source.table(), self.seed)
    }
}

impl fmt::Debug for RandomState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RandomState").finish_non_exhaustive()
    }
}

/// Seeds a [`MapHasher`] the same way in every run of one build. The default seed is 0.
///
/// Its key words are public, so it has no bound.
///
/// Give maps different seeds if you fill one by iterating over another: under one seed the keys
/// arrive in bucket order, and the copy can take quadratic time. [`RandomState`] sees to that.
///
/// A map may pass to a plug-in with [its own copy](RandomState#plug-ins) of this crate only if both
/// copies are of one release, since the values may change between releases.
///
/// ```
/// use std::{collections::HashMap, sync::Mutex};
/// use widehash::FixedState;
///
/// static LEGS: Mutex<HashMap<&str, u32, FixedState>> =
///     Mutex::new(HashMap::with_hasher(FixedState::with_seed(7)));
///
/// LEGS.lock().unwrap().insert("crab", 10);
/// assert_eq!(LEGS.lock().unwrap()["crab"], 10);
/// ```
#[derive(Clone)]
pub struct FixedState {
    seed: Pair,
}

impl FixedState {
    /// The state for `seed`. Neighbouring seeds give unrelated states, and a seed is scrambled
    /// before it meets any constant, so no memorable number is weaker than a random one.
    #[inline]
    #[must_use]
    pub const fn with_seed(seed: u64) -> Self {
        Self { seed: FIXED.seed(mix(seed)) }
    }
}

impl Default for FixedState {
    #[inline]
    fn default() -> Self {
        Self::with_seed(0)
    }
}

impl BuildHasher for FixedState {
    type Hasher = MapHasher;

    #[inline(always)]
    fn build_hasher(&self) -> MapHasher {
        MapHasher::new(&FIXED, self.seed)
    }
}

impl fmt::Debug for FixedState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FixedState").finish_non_exhaustive()
    }
}

/// The hasher of `FixedState::default()`.
impl Default for MapHasher {
    #[inline]
    fn default() -> Self {
        FixedState::default().build_hasher()
    }
}
