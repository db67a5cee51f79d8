"""Spark's executors, in processes of their own, give the values that Polars and Rust give."""

import os
import runpy
import subprocess
import sys
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pyspark
import pytest
from common import CHECKOUT, program, run_examples
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

from widehash import Key
from widehash.spark import bucket_rows, hash_rows

ROWS = 3000
COUNT = 2**32 - 1


def column(gap: int, value: Callable[[int], object], kind: pa.DataType) -> pa.Array:
    return pa.array([value(row) if row % gap else None for row in range(ROWS)], kind)


def instant(row: int) -> int:
    """They cover a year, with both of its changes of clock."""
    return 1_700_000_000_000_000 + row * 10_800_000_123


# sample_hashes.rs makes the same table.
SAMPLE = pa.table(
    {
        "name": column(5, lambda row: f"é{row}" * (row % 9), pa.string()),
        "number": column(7, lambda row: (row - 1000) << 50 | 1, pa.int64()),
        "amount": column(11, lambda row: Decimal(row * 137 - 5000) / 100, pa.decimal128(18, 2)),
        "instant": column(13, instant, pa.timestamp("us", "UTC")),
        "wall_clock": column(13, instant, pa.timestamp("us")),
        "tags": column(17, lambda row: [0, None, 2][: row % 4], pa.list_(pa.int32())),
    }
)


@pytest.fixture(scope="module")
def spark() -> Iterator[SparkSession]:
    os.environ.update(
        SPARK_HOME=str(Path(pyspark.__file__).parent),
        SPARK_LOCAL_IP="127.0.0.1",
        PYSPARK_PYTHON=sys.executable,
    )
    settings: dict[str, Any] = {
        "spark.ui.enabled": False,
        "spark.sql.shuffle.partitions": 2,
        "spark.sql.execution.arrow.maxRecordsPerBatch": 500,
        # Both executors must be there before the first job, however slow the machine.
        "spark.scheduler.minRegisteredResourcesRatio": 1.0,
        "spark.scheduler.maxRegisteredResourcesWaitingTime": "300s",
        "spark.cores.max": 2,
        "spark.executor.extraJavaOptions": "-XX:TieredStopAtLevel=1",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    }
    session = SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings)
    with session.getOrCreate() as running:
        yield running


@pytest.fixture(scope="module")
def parquet(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("sample")
    numbered = SAMPLE.append_column("row", pa.array(range(ROWS)))
    pq.write_table(numbered[: ROWS // 2], folder / "0.parquet")
    pq.write_table(numbered[ROWS // 2 :], folder / "1.parquet")
    return folder


@pytest.fixture(scope="module")
def from_rust() -> list[tuple[int, ...]]:
    lines = subprocess.check_output([program("SAMPLE_HASHES")], text=True).splitlines()
    assert len(lines) == ROWS
    return [tuple(map(int, line.split())) for line in lines]


def test_polars_equals_rust(key: Key, parquet: Path, from_rust: list[tuple[int, ...]]) -> None:
    frame = pl.read_parquet(parquet).sort("row").drop("row")
    assert list(zip(key.hash_rows(frame), key.bucket_rows(frame, COUNT), strict=True)) == from_rust


@pytest.mark.parametrize("zone", ["America/Los_Angeles", "Asia/Kolkata"])
def test_the_cluster_equals_rust(
    key: Key, spark: SparkSession, parquet: Path, from_rust: list[tuple[int, ...]], zone: str
) -> None:
    spark.conf.set("spark.sql.session.timeZone", zone)
    names = SAMPLE.column_names
    executor = F.reflect(F.lit("java.lang.System"), F.lit("getProperty"), F.lit("user.dir"))
    frame = spark.read.parquet(str(parquet)).select(
        "row",
        hash_rows(key, *names).alias("hash"),
        bucket_rows(key, *map(F.col, names), count=COUNT).alias("bucket"),
        executor.alias("executor"),
    )
    assert frame.dtypes[1:3] == [("hash", "bigint"), ("bucket", "bigint")]
    rows = sorted(frame.collect())
    assert [(row.hash % 2**64, row.bucket) for row in rows] == from_rust
    assert min(row.hash for row in rows) < 0
    # Each executor has a working folder of its own.
    assert len({row.executor for row in rows} - {os.getcwd()}) == 2


def test_a_random_key_and_any_expression(spark: SparkSession) -> None:
    key = Key.random()
    frame = spark.range(5, numPartitions=1).select(
        hash_rows(key, "id", "id", F.lit(None), F.create_map(F.lit("a"), "id"), F.struct("id"))
    )
    entries = pa.array([[("a", i)] for i in range(5)], pa.map_(pa.string(), pa.int8()))
    columns = [range(5), range(5), [None] * 5, entries, [{"id": i} for i in range(5)]]
    want = key.hash_rows(pa.table(dict(zip("abcde", columns, strict=True))))
    assert [row[0] % 2**64 for row in frame.collect()] == want.to_pylist()


def test_bad_arguments_fail_on_the_driver(key: Key) -> None:
    wrong: Any = ["a"]
    with pytest.raises(TypeError, match="key must be a widehash.Key, not list"):
        hash_rows(wrong, "a")
    with pytest.raises(TypeError, match="columns must be Columns or names, not list"):
        hash_rows(key, wrong)
    with pytest.raises(ValueError, match="at least one column"):
        hash_rows(key)
    with pytest.raises(ValueError, match="count must be from 1"):
        bucket_rows(key, "a", count=0)


def test_the_example(spark: SparkSession, capsys: pytest.CaptureFixture[str]) -> None:
    runpy.run_path(str(CHECKOUT / "python/examples/changed_rows.py"))["main"](spark)
    changes = "2 changed\n3 removed\n4 changed\n5 added\n"
    printed = capsys.readouterr().out
    assert printed == f"With Polars:\n{changes}With Spark:\n{changes}The hashes are the same.\n"


def test_the_manual(spark: SparkSession) -> None:
    run_examples(of_spark=True, names={"spark": spark})
