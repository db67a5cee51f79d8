# The back ends, streams and columns under valgrind, which checks each load against its heap block.
# It offers no AVX-512.

binaries=$(.ci/test-binaries)
for suite in agreement column one_width stream vectors; do
    binary=$(grep "/$suite-[0-9a-f]*$" <<<"$binaries")
    echo "valgrind: $suite"
    # By default valgrind forgives an aligned vector load that only starts inside a block. The tests
    # that put their input against unreadable pages need no checker.
    valgrind --quiet --error-exitcode=1 --partial-loads-ok=no --redzone-size=128 \
        "$binary" --quiet --test-threads 1 --skip past_4_gib --skip outside_the_input
done
