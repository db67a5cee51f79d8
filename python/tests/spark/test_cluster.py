"""Spark's executors, in processes of their own, give the values that Polars and Rust give."""

import os
import runpy
import subprocess
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pyspark
import pytest
from common import CHECKOUT, program, run_examples
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from sessions import plans

from widehash import Key
from widehash.spark import bucket_rows, fingerprint_rows, fingerprint_table, hash_rows

pytest_plugins = ["spark_fixtures"]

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


@pytest.mark.usefixtures("route")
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


@pytest.mark.usefixtures("route")
def test_fingerprints_equal_polars(spark: SparkSession, parquet: Path) -> None:
    key, here, there = Key.random(), pl.read_parquet(parquet), spark.read.parquet(str(parquet))
    assert there.rdd.getNumPartitions() == 2
    assert fingerprint_table(key, there) == key.fingerprint_table(here, ordered=False)

    rows = there.select("row", fingerprint_rows(key, "*")).collect()
    want = key.fingerprint_rows(here.sort("row")).to_list()
    assert [bytes(row[1]) for row in sorted(rows)] == want


def test_no_row_moves_and_no_python_runs(key: Key, spark: SparkSession, parquet: Path) -> None:
    frame = spark.read.parquet(str(parquet))
    columns = [hash_rows(key, "name"), bucket_rows(key, "*", count=3), fingerprint_rows(key, "*")]
    assert "Python" not in plans(frame.select(columns))

    table = frame.selectExpr("seven.fingerprint_table(struct(*))")
    below_the_shuffle = plans(table).split("Exchange SinglePartition")[1].splitlines()[1]
    assert "partial_" in below_the_shuffle
    want = key.fingerprint_table(pl.read_parquet(parquet), ordered=False)
    assert int.from_bytes(table.collect()[0][0]) == want


def test_the_example(spark: SparkSession, capsys: pytest.CaptureFixture[str]) -> None:
    runpy.run_path(str(CHECKOUT / "python/examples/changed_rows.py"))["main"](spark)
    changes = "2 changed\n3 removed\n4 changed\n5 added\n"
    printed = capsys.readouterr().out
    assert printed == f"With Polars:\n{changes}With Spark:\n{changes}The hashes are the same.\n"


def test_the_manual(spark: SparkSession) -> None:
    run_examples(of_spark=True, names={"spark": spark})


def in_the_manual(language: str) -> str:
    page: str = (CHECKOUT / "docs/guide/spark.md").read_text()
    return page.split(f"```{language}\n")[1].split("```")[0]


def test_the_manuals_sql(key: Key, spark: SparkSession) -> None:
    spark.sql("create temporary view cities (id, city) as values (1, 'Lima')")
    of_rows, of_table = (spark.sql(line).collect()[0] for line in in_the_manual("sql").splitlines())
    cities = pa.table({"id": [1], "city": ["Lima"]})
    assert of_rows[0] % 2**64 == key.hash_rows(cities)[0].as_py()
    assert int(of_table[0], 16) == key.fingerprint_table(cities, ordered=False)


def test_the_manuals_scala_compiles(tmp_path: Path) -> None:
    source = tmp_path / "Manual.scala"
    body = in_the_manual("scala")
    source.write_text(f"class Manual(cities: org.apache.spark.sql.DataFrame) {{\n{body}}}")
    jars = f"{Path(pyspark.__file__).parent}/jars/*:{program('WIDEHASH_JAR')}"
    scalac = ["java", "-XX:TieredStopAtLevel=1", "-cp", jars, "scala.tools.nsc.Main", "-usejavacp"]
    subprocess.run([*scalac, "-Ystop-after:typer", source], check=True)
