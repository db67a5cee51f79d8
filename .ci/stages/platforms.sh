# Type checks with the oldest Rust that we support, and for macOS on ARM and Windows with MSVC.

export RUSTFLAGS='--cfg without_benches -D warnings' CARGO_PROFILE_DEV_OPT_LEVEL=0

oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
echo "Rust $oldest"
.ci/conda-cargo "$oldest" check --quiet --locked --workspace --all-features
# Each back end is compiled for its own architecture only.
.ci/conda-cargo "$oldest" check --quiet --locked -p widehash --features perfect --target aarch64-unknown-linux-gnu
RUSTFLAGS+=' -C target-feature=+simd128' \
    .ci/conda-cargo "$oldest" check --quiet --locked -p widehash --features perfect --target wasm32-unknown-unknown

for target in aarch64-apple-darwin x86_64-pc-windows-msvc; do
    echo "target: $target"
    .ci/conda-cargo 1.90 check --quiet --locked --workspace --features "$(.ci/lean-features)" \
        --lib --bins --tests --target $target
done
