# The Python package on free-threaded CPython, which needs a wheel of its own.

python=$PWD/target/python/free-threaded/bin/python
maturin=$PWD/target/python/venv/bin/maturin
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The stage `python` has built the crate and arrow-rs here. Speed is not tested.
export CARGO_TARGET_DIR=$PWD/target/python/build
cd python
"$maturin" build --quiet --locked --release --interpreter "$python" --out "$scratch" \
    --config profile.release.package.widehash-python.opt-level=0
"$python" -m pip install --quiet --disable-pip-version-check --no-deps --force-reinstall \
    "$scratch"/widehash-*-cp314-cp314t-*.whl

# A library that turns the lock back on would hide every race.
"$python" -I -m pytest -q -W 'error:The global interpreter lock' \
    tests/test_{arguments,fingerprints,objects,one_row,pandas,threads,values}.py
