//! Hashing allocates nothing, and a stream's state is small.

#[path = "common/counting.rs"]
mod counting;

use std::hash::BuildHasher;
use std::hint::black_box;

use counting::allocations;
use widehash::{Backend, Key, RandomState, Stream};

#[test]
fn hashing_allocates_nothing() {
    let data = black_box(vec![7; 100_000]);
    let before = allocations();
    assert!(before > 0, "the counter counts");

    let key = Key::from_seed(1);
    let mut stream = key.stream128();
    for input in [0, 10, 100, 1000, 100_000].map(|len| &data[..len]) {
        black_box((widehash::hash64(input), widehash::hash128_with_seed(input, 1)));
        for backend in Backend::available() {
            black_box((backend.hash64(&key, input), backend.hash128(&key, input)));
            let (mut out, mut wide) = ([0; 100], [0; 100]);
            let width = input.len() / 100 + 1;
            let offsets: [i32; 101] = std::array::from_fn(|row| (row * (width - 1)) as i32);
            backend.hash_column(&key, input, &offsets, &mut out).unwrap();
            backend.hash128_column(&key, input, &offsets, &mut wide).unwrap();
            backend.hash_batch(&key, &[input; 100], &mut out).unwrap();
            backend.hash128_batch(&key, &[input; 100], &mut wide).unwrap();
            backend
                .hash_fixed(&key, &data[..100 * width.min(40)], width.min(40), &mut out)
                .unwrap();
            backend.hash_windows(&key, &data[..99 + width], width, &mut out).unwrap();
        }
        black_box(RandomState::new().hash_one(input));
        stream.update(input);
        black_box(stream.finish128());
    }
    assert_eq!(allocations(), before);
    assert!(size_of::<Stream<'_, 128>>() < 1300);
}
