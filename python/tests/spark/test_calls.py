"""The ways to name columns, to call from SQL, and to go wrong."""

from typing import Any

import pyarrow as pa
import pytest
from pyspark.errors import AnalysisException
from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F
from sessions import CATALOG, unsigned

from widehash import Key
from widehash.spark import bucket_rows, fingerprint_rows, fingerprint_table, hash_rows

pytest_plugins = ["spark_fixtures"]

IDS = pa.array(range(3))


def table(*columns: pa.Array, names: list[str] | None = None) -> pa.Table:
    return pa.table(list(columns), names=names or [str(i) for i in range(len(columns))])


@pytest.mark.usefixtures("route")
def test_stars_repeats_and_expressions(key: Key, spark: SparkSession) -> None:
    frame = spark.range(3, numPartitions=1).selectExpr("id", "-id as `a``b.c`").alias("t")
    negated, structs = pa.array([0, -1, -2]), pa.array([{"id": i} for i in range(3)])
    calls: list[tuple[list[Any], list[pa.Array]]] = [
        (["*"], [IDS, negated]),
        ([F.col("*")], [IDS, negated]),
        ([frame["*"]], [IDS, negated]),
        (["t.*", "id", "*"], [IDS, negated, IDS, IDS, negated]),
        (["`a``b.c`", frame["id"], F.lit(None)], [negated, IDS, pa.nulls(3)]),
        ([F.struct("id")], [structs]),
        ([F.expr("id * 1").alias("x"), F.sum("id").over(Window.partitionBy("id"))], [IDS, IDS]),
        (["id"] * 16, [IDS] * 16),
        (["id"] * 33, [IDS] * 33),
    ]
    rows = frame.select("id", *(hash_rows(key, *columns) for columns, _ in calls)).collect()
    for index, (columns, arrays) in enumerate(calls, 1):
        got = [row[index] % 2**64 for row in sorted(rows)]
        assert got == key.hash_rows(table(*arrays)).to_pylist(), columns


@pytest.mark.usefixtures("route")
def test_default_names(key: Key, spark: SparkSession) -> None:
    columns = [hash_rows(key, "id", F.col("id")), bucket_rows(key, "id", count=2)]
    assert spark.range(1).select(columns).columns == [
        "widehash_hash(id, id)",
        "widehash_bucket(id)",
    ]


@pytest.mark.usefixtures("route")
def test_tables_with_no_rows_no_columns_or_one_name_twice(key: Key, spark: SparkSession) -> None:
    frame = spark.range(3, numPartitions=4).select("id", "id")
    here = table(IDS, IDS, names=["id", "id"])
    for there, same in [
        (frame, here),
        (frame.limit(0), here[:0]),
        (frame.select(), here.select([])),
    ]:
        assert fingerprint_table(key, there) == key.fingerprint_table(same, ordered=False)


def test_sql(key: Key, spark: SparkSession) -> None:
    rows = spark.sql(
        """select seven.hash_rows(struct(id, id)), seven.BUCKET_ROWS(struct(id), 4294967295),
                  seven.fingerprint_rows(struct(*))
           from range(0, 3, 1, 1)"""
    ).collect()
    hashes, buckets, fingerprints = map(list, zip(*rows, strict=True))
    assert [value % 2**64 for value in hashes] == key.hash_rows(table(IDS, IDS)).to_pylist()
    assert buckets == key.bucket_rows(table(IDS), 2**32 - 1).to_pylist()
    assert fingerprints == key.fingerprint_rows(table(IDS)).to_pylist()

    listed = {row[0].split(".")[-1] for row in spark.sql("show user functions in seven").collect()}
    assert listed == {"hash_rows", "bucket_rows", "fingerprint_rows", "fingerprint_table"}


def test_grouping(key: Key, spark: SparkSession) -> None:
    bucket = "seven.bucket_rows(struct(id), 2)"
    query = f"select {bucket}, seven.fingerprint_table(struct(id)) from range(20) group by {bucket}"
    ids = table(pa.array(range(20)), names=["id"])
    buckets = key.bucket_rows(ids, 2).to_pylist()
    parts = {part: ids.filter([each == part for each in buckets]) for part in (0, 1)}
    assert {row[0]: int.from_bytes(row[1]) for row in spark.sql(query).collect()} == {
        part: key.fingerprint_table(rows, ordered=False) for part, rows in parts.items()
    }
    counts = spark.range(20).groupBy(bucket_rows(key, "id", count=2)).count().collect()
    assert dict(map(tuple, counts)) == {part: len(rows) for part, rows in parts.items()}


def test_another_session(key: Key, spark: SparkSession) -> None:
    other, column = spark.newSession(), hash_rows(key, "id")
    other.conf.set("spark.sql.catalog.widehash_columns", CATALOG)
    assert unsigned(other.range(3).select(column)) == key.hash_rows(table(IDS)).to_pylist()


def test_a_stream_and_a_cache(key: Key, spark: SparkSession) -> None:
    """Spark plans both in a clone of the session."""
    cached = spark.range(3, numPartitions=1).select(hash_rows(key, "id")).cache()
    assert unsigned(cached) == key.hash_rows(table(IDS)).to_pylist()
    cached.unpersist()

    seen: list[int] = []
    source = spark.readStream.format("rate-micro-batch").option("rowsPerBatch", 3).load()
    sink = source.writeStream.foreachBatch(
        lambda batch, _: seen.extend(unsigned(batch.select(hash_rows(key, "value"))))
    )
    sink.trigger(once=True).start().awaitTermination()
    assert sorted(seen) == sorted(key.hash_rows(table(IDS)).to_pylist())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("hash_rows(id)", r"call it as hash_rows\(struct\(column, ...\)\)"),
        ("hash_rows(if(id = 0, null, struct(id)))", "call it as hash_rows"),
        ("hash_rows(struct(id), id)", "call it as hash_rows"),
        ("bucket_rows(struct(id), 2.5)", r"call it as bucket_rows\(struct\(column, ...\), count\)"),
        ("hash_rows(struct())", "at least one column"),
        ("fingerprint_rows(struct(struct(id, id) as twins))", "column `twins`: .* named `id`"),
        ("hash_row(struct(id))", "hash_row"),
    ],
)
def test_sql_is_refused_when_planned(spark: SparkSession, call: str, message: str) -> None:
    with pytest.raises(AnalysisException, match=message):
        spark.sql(f"select seven.{call} from range(1)")


def test_a_bad_count_in_sql(spark: SparkSession) -> None:
    with pytest.raises(Exception, match=r"count must be from 1 to 2\^32 - 1, not 0"):
        spark.sql("select seven.bucket_rows(struct(1), 0)").collect()


def test_a_type_with_no_value_is_refused_by_its_name(key: Key, spark: SparkSession) -> None:
    nested = F.col("id")
    for _ in range(128):
        nested = F.array(nested)
    frame = spark.range(1).select(nested.alias("deep"), F.array(nested).alias("deeper"))
    frame.select(hash_rows(key, "deep"))
    for columns in (["deep", "deeper"], ["*"]):
        with pytest.raises(AnalysisException, match="column `deeper`: it nests more than 128"):
            frame.select(hash_rows(key, *columns))


def test_bad_arguments_fail_on_the_driver(key: Key) -> None:
    wrong: Any = ["a"]
    with pytest.raises(TypeError, match="key must be a widehash.Key, not list"):
        hash_rows(wrong, "a")
    with pytest.raises(TypeError, match="columns must be Columns or names, not list"):
        hash_rows(key, wrong)
    with pytest.raises(ValueError, match="at least one column"):
        fingerprint_rows(key)
    with pytest.raises(ValueError, match="count must be from 1"):
        bucket_rows(key, "a", count=0)
    with pytest.raises(TypeError, match="frame must be a Spark DataFrame, not list"):
        fingerprint_table(key, wrong)
