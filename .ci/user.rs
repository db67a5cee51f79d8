//! A new project's first program: checks every back end on its input, and prints the hash128.

use std::io::Read;

use widehash::digest::DynDigest;
use widehash::{Backend, Key, Wide128};

fn main() -> std::io::Result<()> {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    let hash = widehash::hash128(&input);

    // Here no other crate can turn on the features of `digest` that these methods need.
    let mut boxed: Box<dyn DynDigest> = Box::new(Wide128::default());
    boxed.update(&input);
    assert_eq!(*boxed.box_clone().finalize_reset(), hash.to_be_bytes());

    // Unoptimised kernels have large stack frames, and must still fit a modest thread.
    let check = move || {
        let key = Key::default();
        for backend in Backend::available() {
            assert_eq!(backend.hash128(&key, &input), hash, "{backend}");
            let offsets: Vec<i32> = (0..300).map(|row| row * row / 2).collect();
            let mut out = [0; 299];
            backend.hash_column(&key, &input, &offsets, &mut out).unwrap();
            assert_eq!(out[9], key.hash64(&input[40..50]), "{backend}");
            for width in [5, 12, 36, 100] {
                let offsets: Vec<i32> = (0..300).map(|row| row * width + row % 2).collect();
                let (mut wide, width) = ([0; 299], width as usize);
                backend.hash128_column(&key, &input, &offsets, &mut wide).unwrap();
                assert_eq!(wide[0], key.hash128(&input[..=width]), "{backend}");
                backend.hash_fixed(&key, &input[..299 * width], width, &mut out).unwrap();
                assert_eq!(out[0], key.hash64(&input[..width]), "{backend}");
                backend.hash128_batch(&key, &[&input[..width]; 299], &mut wide).unwrap();
                assert_eq!(wide[0] as u64, out[0], "{backend}");
            }
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(check)?.join().unwrap();
    println!("{hash:032x}");
    Ok(())
}
