# The newest PySpark comes with the stage python's packages, and Java with the stage java's.
command -v ps >/dev/null || apt_install procps

oldest_spark=3.5.10
[ -d target/python/oldest-spark/pyspark-$oldest_spark.dist-info ] || {
    rm -rf target/python/oldest-spark
    target/python/venv/bin/pip install --quiet --disable-pip-version-check --no-compile \
        --target target/python/oldest-spark pyspark==$oldest_spark
}
