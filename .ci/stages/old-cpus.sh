# The library's native test binaries on emulated CPUs without AVX2, and without AVX-512.
# widesum's tests are left out: the programs that they start would not be emulated.

binaries=$(.ci/test-binaries)

run_on() {
    for binary in $binaries; do
        echo "$1: ${binary##*/}"
        # Emulated vectors take minutes over 4 GiB. The native and 32-bit runs cover that test.
        WIDEHASH_EXPECT_BACKEND=$2 qemu-x86_64 -cpu "$1,check=off" "$binary" --quiet --skip past_4_gib --skip lemma_
    done
}
run_on Nehalem sse2
run_on Haswell avx2
