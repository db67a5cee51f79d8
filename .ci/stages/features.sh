# Each feature alone, none at all, and each cap on the back ends.

features=$(sed -n '/^\[features\]/,/^\[dep/s/^\([a-z0-9_-]*\) = .*/\1/p' Cargo.toml)
for feature in '' $features; do
    echo "features: [$feature]"
    cargo clippy --quiet -p widehash --no-default-features --features "$feature" -- -D warnings
done

direct=$(cargo tree -p widehash -e normal --depth 1 --prefix none | tail -n +2 | wc -l)
[ "$direct" -le 3 ] || { echo "the default build has $direct direct dependencies"; exit 1; }

for cap in portable sse2 avx2; do
    WIDEHASH_MAX_BACKEND=$cap cargo clippy --quiet -p widehash -- -D warnings
done
refusal=$(WIDEHASH_MAX_BACKEND=mmx cargo check -p widehash 2>&1 || true)
grep 'must be one of' <<<"$refusal"

WIDEHASH_MAX_BACKEND=portable WIDEHASH_EXPECT_BACKEND=portable RUSTFLAGS='--cfg without_benches' \
    cargo test --quiet -p widehash --no-default-features --test backends --test vectors -- --skip past_4_gib
