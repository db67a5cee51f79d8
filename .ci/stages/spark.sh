# Spark on two executors, on loopback. It tests the stage java's jar, and the stage python's wheel.

checkout=$PWD
source target/python/venv/bin/activate
pip show --quiet widehash || { echo "run the stage python first"; exit 1; }
WIDEHASH_JAR=$(ls "$checkout"/java/spark/target/widehash-spark-*.jar) || { echo "run the stage java first"; exit 1; }
export WIDEHASH_JAR

export CARGO_TARGET_DIR=$checkout/target/python/build
export SAMPLE_HASHES=$CARGO_TARGET_DIR/release/examples/sample_hashes
cd python
cargo build --quiet --locked --release --example sample_hashes
pytest -q tests/spark

echo "the oldest Spark, at $SECONDS s"
PYTHONPATH=$checkout/target/python/oldest-spark pytest -q tests/spark -k 'generated_code or equal or test_sql or many_keys'

echo "without the jar, at $SECONDS s"
# A worker imports from its own folder first, where it must not find the package's source.
cd examples
SPARK_LOCAL_IP=127.0.0.1 JAVA_TOOL_OPTIONS='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC' \
    spark-submit --master 'local[1]' --conf spark.ui.enabled=false --conf spark.log.level=ERROR \
    --conf spark.sql.shuffle.partitions=1 changed_rows.py --spark
