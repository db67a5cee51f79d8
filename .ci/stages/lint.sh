# Formatting, clippy (which type-checks) and the docs of the workspace, its layers, the manual's links, and the scripts.

cargo fmt --all --check
# A macro declares these modules, so cargo does not find them.
rustfmt --check --edition 2024 src/arrow/per_major/*.rs
cargo clippy --quiet --keep-going --locked --workspace --all-features --all-targets -- -D warnings
RUSTDOCFLAGS='-D warnings' cargo doc --quiet --no-deps -p widehash --all-features
python3 .ci/layers.py
python3 .ci/links.py

target/venv/bin/ruff format --check .ci tests benches
target/venv/bin/ruff check .ci tests benches
target/venv/bin/mypy --strict .ci/*.py tests/spec benches/peers/*.py
