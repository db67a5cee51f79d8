//! Works out which back ends the target can have, and sets a `cfg` for each.
//!
//! `WIDEHASH_MAX_BACKEND` caps them. The cap goes by vector width, so one setting serves a build
//! for several architectures.

#[path = "src/backend/targets.rs"]
mod targets;

use std::env;

use targets::{BACKENDS, target_can_have, target_has};

const CAP: &str = "WIDEHASH_MAX_BACKEND";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed={CAP}");

    let widest = widest_allowed();
    for (name, bits) in BACKENDS {
        set_cfg(&format!("backend_{name}"), bits <= widest && target_can_have(name));
    }

    let has_source =
        target_has("FAMILY", "unix") || target_has("FAMILY", "windows") || target_has("OS", "wasi");
    set_cfg("system_randomness", has_source && env::var_os("CARGO_FEATURE_STD").is_some());

    let is_an_arrow_major = |name: &str| name.starts_with("CARGO_FEATURE_ARROW_");
    set_cfg(
        "any_arrow",
        env::vars_os().any(|(name, _)| name.to_str().is_some_and(is_an_arrow_major)),
    );
}

fn widest_allowed() -> u32 {
    let Some(cap) = env::var_os(CAP).filter(|cap| !cap.is_empty()) else {
        return u32::MAX;
    };
    if let Some(&(_, bits)) = BACKENDS.iter().find(|(name, _)| cap == *name) {
        return bits;
    }
    let names = BACKENDS.map(|(name, _)| name).join(", ");
    println!("cargo::error={CAP} is {cap:?}, but must be one of: {names}");
    0
}

fn set_cfg(name: &str, on: bool) {
    println!("cargo::rustc-check-cfg=cfg({name})");
    if on {
        println!("cargo::rustc-cfg={name}");
    }
}
