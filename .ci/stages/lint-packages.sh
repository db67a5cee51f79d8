# Formatting and clippy for the packages outside the workspace.

# They share what they can. Nothing here is run, so C and C++ dependencies need no optimising.
export CARGO_TARGET_DIR=$PWD/target/packages CARGO_PROFILE_DEV_OPT_LEVEL=0
export CUSTOM_LIBFUZZER_PATH=/usr/lib/llvm-22/lib/libFuzzer.a

for manifest in {benches/*,fuzz,tests/wasm}/Cargo.toml; do
    echo "package: ${manifest%/*}"
    (
        cd "${manifest%/*}"
        cargo fmt --check
        cargo clippy --quiet --keep-going --all-features --all-targets -- -D warnings
    )
done
