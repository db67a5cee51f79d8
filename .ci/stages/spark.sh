# widehash.spark on two executors, on loopback. It tests the wheel that the stage `python` installed.

source target/python/venv/bin/activate
pip show --quiet widehash || { echo "run the stage python first"; exit 1; }

export CARGO_TARGET_DIR=$PWD/target/python/build
export SAMPLE_HASHES=$CARGO_TARGET_DIR/release/examples/sample_hashes
cd python
cargo build --quiet --locked --release --example sample_hashes
pytest -q tests/spark
