# Miri cannot run inline assembly, so under `cfg(miri)` the crate must have none.

# The settings and targets are those of the stage `platforms`, whose dependencies this reuses.
export RUSTFLAGS='--cfg without_benches -D warnings' CARGO_PROFILE_DEV_OPT_LEVEL=0
mir=$(mktemp)
trap 'rm -f "$mir"' EXIT

# Usage: write_mir TARGET RUSTC_ARGUMENTS... The MIR has every function, generic ones too.
write_mir() {
    RUSTC_BOOTSTRAP=widehash .ci/conda-cargo 1.90 rustc --quiet --locked --profile check \
        -p widehash --lib --features "$(.ci/lean-features)" --target "$1" -- -Z unpretty=mir "${@:2}" >"$mir"
}

for target in aarch64-apple-darwin x86_64-pc-windows-msvc; do
    write_mir $target
    grep -q '^ *asm!(' "$mir" || { echo "$target: the search misses the assembly of a plain build"; exit 1; }
    write_mir $target --cfg miri
    grep -q '^fn ' "$mir"
    ! grep '^ *asm!(' "$mir" || { echo "$target: inline assembly under cfg(miri)"; exit 1; }
    echo "$target: no assembly under cfg(miri)"
done
