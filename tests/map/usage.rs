//! The states, as tables and threads use them.

use std::collections::{BTreeSet, HashMap};
use std::hash::{BuildHasher, Hash, Hasher};
use std::thread;

use widehash::{FixedState, MapHasher, RandomState};

#[test]
fn each_map_on_each_thread_has_its_own_seed() {
    let seeds = || (0..100).map(|_| RandomState::default().hash_one(0u64)).collect::<Vec<_>>();
    // Threads that run one after another get the same stack and thread-local addresses.
    let mut all: Vec<u64> = (0..8).flat_map(|_| thread::spawn(seeds).join().unwrap()).collect();
    let together: Vec<_> = (0..8).map(|_| thread::spawn(seeds)).collect();
    all.extend(together.into_iter().flat_map(|thread| thread.join().unwrap()));
    assert_eq!(all.into_iter().collect::<BTreeSet<_>>().len(), 1600);
}

#[test]
fn states_are_small_and_show_no_seed() {
    assert!(size_of::<RandomState>() <= 16 && size_of::<FixedState>() <= 16);
    assert_eq!(format!("{:?}", RandomState::new()), "RandomState { .. }");
    assert_eq!(format!("{:?}", FixedState::with_seed(1)), "FixedState { .. }");
    assert_eq!(format!("{:?}", MapHasher::default()), "MapHasher { .. }");
}

#[test]
fn a_clone_keeps_the_seed_and_a_finish_changes_nothing() {
    let state = RandomState::new();
    let mut hasher = state.clone().build_hasher();
    "left".hash(&mut hasher);
    assert_eq!(hasher.finish(), state.hash_one("left"));
    let mut copy = hasher.clone();
    7u32.hash(&mut copy);
    assert_eq!(copy.finish(), state.hash_one(("left", 7u32)));
    assert_eq!(MapHasher::default().finish(), FixedState::with_seed(0).hash_one(()));
}

#[cfg(unix)]
#[test]
fn reads_nothing_outside_the_input() {
    let (state, bytes) = (FixedState::default(), crate::common::random_bytes(4, 400));
    let mut memory = crate::common::fenced::Fenced::new(bytes.len());
    for input in (0..bytes.len()).map(|len| &bytes[..len]) {
        assert_eq!(state.hash_one(memory.before_fence(input)), state.hash_one(input));
        assert_eq!(state.hash_one(memory.after_fence(0, input)), state.hash_one(input));
    }
}

#[test]
fn serves_std_hashbrown_and_indexmap() {
    macro_rules! try_with {
        ($($map:ty),*) => {$(
            let map: $map = (0..1000).map(|i| (i.to_string(), i)).collect();
            for i in 0..2000 {
                assert_eq!(map.get(i.to_string().as_str()), (i < 1000).then_some(&i));
            }
        )*};
    }
    try_with!(
        HashMap<String, u32, RandomState>,
        HashMap<String, u32, FixedState>,
        hashbrown::HashMap<String, u32, RandomState>,
        indexmap::IndexMap<String, u32, RandomState>
    );
}

#[cfg(feature = "std")]
#[test]
fn the_aliases_have_the_usual_constructors() {
    use widehash::{HashMap, HashMapExt, HashSet, HashSetExt};

    let (mut map, mut set) = (HashMap::new(), HashSet::new());
    map.insert("a", 1);
    set.insert("a");
    assert_eq!(map, HashMap::from_iter([("a", 1)]));
    assert_eq!(set, HashSet::from_iter(["a"]));
    assert!(HashMap::<u8, u8>::with_capacity(50).capacity() >= 50);
    assert!(HashSet::<u8>::with_capacity(50).capacity() >= 50);
}
