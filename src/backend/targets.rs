//! Which targets can have which back end. This file is a module of build.rs, not of the crate.

use std::env;

/// Each back end with its vector width in bits.
pub const BACKENDS: [(&str, u32); 6] = [
    ("portable", 64),
    ("sse2", 128),
    ("neon", 128),
    ("simd128", 128),
    ("avx2", 256),
    ("avx512", 512),
];

pub fn target_can_have(backend: &str) -> bool {
    match backend {
        // A target without SSE2, such as a kernel's, must leave the vector registers alone.
        "sse2" | "avx2" | "avx512" => {
            (target_has("ARCH", "x86_64") || target_has("ARCH", "x86"))
                && target_has("FEATURE", "sse2")
        }
        "neon" => {
            target_has("ARCH", "aarch64")
                && target_has("FEATURE", "neon")
                && target_has("ENDIAN", "little")
        }
        "simd128" => target_has("ARCH", "wasm32") && target_has("FEATURE", "simd128"),
        _ => true,
    }
}

pub fn target_has(property: &str, value: &str) -> bool {
    env::var(format!("CARGO_CFG_TARGET_{property}"))
        .is_ok_and(|values| values.split(',').any(|each| each == value))
}
