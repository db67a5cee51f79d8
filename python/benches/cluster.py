"""widehash.spark beside Spark's own xxhash64, and beside a UDF that only crosses into Python."""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.functions import arrow_udf  # type: ignore[attr-defined]
from race import heading, race, table, words

from widehash import Key
from widehash.spark import hash_rows

COPIES = 8


def crossing(*arrays: pa.Array) -> pa.Array:
    return pa.array(np.zeros(len(arrays[0]), np.int64))


def job(frame: DataFrame, column: Column) -> Callable[[], object]:
    return lambda: frame.select(F.bit_xor(column)).collect()


def main() -> None:
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", False)
    with builder.getOrCreate() as spark, tempfile.TemporaryDirectory() as folder:
        sample, path = pa.concat_tables([table(words())] * COPIES), Path(folder, "sample.parquet")
        pq.write_table(sample, path)
        frame = spark.read.parquet(str(path))
        heading("row")
        zeros = arrow_udf(crossing, "long")
        for work, names, peer, function in [
            ("Words", ["word"], "`xxhash64`", F.xxhash64),
            ("Rows", frame.columns, "`xxhash64`", F.xxhash64),
            ("Rows", frame.columns, "a UDF that returns zeros", zeros),
        ]:
            ours, theirs = job(frame, hash_rows(Key.random(), *names)), job(frame, function(*names))
            race(work, len(sample), ours, peer, theirs, rounds=3)


if __name__ == "__main__":
    main()
