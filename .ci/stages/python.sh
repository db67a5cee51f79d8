# The Python package: installs it in three ways, as a stranger would, and then lints and tests it.

checkout=$PWD
source target/python/venv/bin/activate
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_NO_CACHE_DIR=1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The same flags as in the stage `test`, which will have built most of it.
cargo build --quiet --locked --workspace --all-features --bin widesum
export WIDESUM=$checkout/target/debug/widesum

# One folder for all three builds, so that the dependencies are compiled once.
export CARGO_TARGET_DIR=$checkout/target/python/build
cd python
maturin build --quiet --locked --release --out "$scratch"
maturin sdist --out "$scratch" >/dev/null
wheel=$(ls "$scratch"/widehash-*-cp311-abi3-*.whl)
pip install --quiet --no-deps --force-reinstall "$wheel"

(
    cd "$scratch"
    python -m venv bare
    # These two builds are made only to show that they work, so our own code is not optimised.
    export MATURIN_PEP517_ARGS="--config profile.release.package.widehash.opt-level=0 \
        --config profile.release.package.widehash-python.opt-level=0"
    for source in "$wheel" widehash-*.tar.gz "git+file://$checkout#subdirectory=python"; do
        echo "install: $source, at $SECONDS s"
        bare/bin/pip install --quiet "$source"
        bare/bin/python -I "$checkout/python/tests/bare_install.py"
        bare/bin/pip uninstall --quiet --yes widehash
    done
    python -m mypy.stubtest widehash._native --concise
)

echo "lint, at $SECONDS s"
cargo fmt --check
cargo clippy --quiet --locked --release --all-targets -- -D warnings
ruff format --check .
ruff check .
mypy

pytest -q
python examples/changed_rows.py
