# The library's native test binaries on emulated CPUs without AVX2, and without AVX-512.
# widesum's tests are left out: the programs that they start would not be emulated.

binaries=$(.ci/test-binaries)

# Usage: run_on CPU EXPECTED_BACKEND BINARIES
run_on() {
    for binary in $3; do
        echo "$1: ${binary##*/}"
        # Emulated vectors take minutes over 4 GiB, and QEMU 7 starts a signal handler on a misaligned
        # stack, and may abort if a forked child starts a thread. The native run covers these tests.
        WIDEHASH_EXPECT_BACKEND=$2 qemu-x86_64 -cpu "$1,check=off" "$binary" --quiet \
            --skip past_4_gib --skip a_signal_handler --skip forked --skip lemma_
    done
}
run_on Nehalem sse2 "$binaries"
run_on Haswell avx2 "$binaries"
# Zen 1, whose columns take a route of their own.
run_on EPYC avx2 "$(grep -E '/(arrow|column|one_width)-[0-9a-f]*$' <<<"$binaries")"
