# A short run of every fuzz target. The flags give the coverage that `cargo fuzz` would, and
# libFuzzer is Debian's, so neither has to be compiled.

host=$(rustc --print host-tuple)
flags='--cfg fuzzing -C debug-assertions -C codegen-units=1 -C passes=sancov-module'
for coverage in level=4 inline-8bit-counters pc-table trace-compares; do
    flags+=" -C llvm-args=-sanitizer-coverage-$coverage"
done
# Naming the target keeps the flags from the build scripts.
CUSTOM_LIBFUZZER_PATH=/usr/lib/llvm-22/lib/libFuzzer.a RUSTFLAGS=$flags \
    cargo build --quiet --release --manifest-path fuzz/Cargo.toml --target "$host" --target-dir target/fuzz

for target in $(sed -n '/^\[\[bin\]\]/,$s/^name = "\(.*\)"/\1/p' fuzz/Cargo.toml); do
    mkdir -p "fuzz/artifacts/$target"
    log=$("target/fuzz/$host/release/$target" -max_total_time=8 -artifact_prefix="fuzz/artifacts/$target/" 2>&1) || {
        tail -n 60 <<<"$log"
        exit 1
    }
    # Without coverage, libFuzzer would run on blindly.
    summary=$(grep 'DONE *cov: [1-9]' <<<"$log")
    echo "$target: $summary"
done
