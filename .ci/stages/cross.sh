# The library's tests on a big-endian CPU, on two 32-bit ones and on NEON.

# Overflow checks stay on. The rest is to save time.
export CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false
export CARGO_PROFILE_DEV_OVERFLOW_CHECKS=true RUSTFLAGS='--cfg without_benches'

# Usage: test_on TARGET RUNNER EXPECTED_BACKEND FEATURES SUITES [TEST_ARGUMENTS...]
test_on() {
    local target=$1 runner=$2 backend=$3 features=$4 suites=()
    for suite in $5; do
        if [ "$suite" = lib ]; then suites+=(--lib); else suites+=(--test "$suite"); fi
    done
    shift 5
    local prefix=CARGO_TARGET_${target//-/_} debian=${target/-unknown/}
    echo "target: $target"
    env "${prefix^^}_LINKER=$debian-gcc" "${prefix^^}_RUNNER=$runner -L /usr/$debian" \
        "WIDEHASH_EXPECT_BACKEND=$backend" \
        .ci/debian-cargo test --quiet --no-fail-fast -Zbuild-std --target "$target" \
        -p widehash --features "$features" "${suites[@]}" -- "$@"
}

# Compiling every suite for every target takes too long. So each target gets the core and the stored
# formats, and then what its byte order or word size could break.
core='lib agreement backends bucket column perfect_fixture pieces pitfalls saved stream vectors'
test_on s390x-unknown-linux-gnu qemu-s390x portable arrow,crc,perfect,secure,serde \
    "$core arrow crc fingerprint map one_width secure serde" --skip past_4_gib
test_on i686-unknown-linux-gnu 'qemu-i386 -cpu Nehalem,check=off' sse2 perfect "$core int map perfect_format perfect_saved_format"
test_on aarch64-unknown-linux-gnu qemu-aarch64 neon perfect "$core" --skip past_4_gib
test_on arm-unknown-linux-gnueabihf 'qemu-arm -cpu cortex-a9,neon=off' portable std 'backends vectors' --skip past_4_gib
