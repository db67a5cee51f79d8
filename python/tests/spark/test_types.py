"""Each of Spark's types has the value of its Arrow type, by every route."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa
import pytest
from common import NULL_HASH
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import UserDefinedType
from sessions import SPARK, settings

from widehash import Key
from widehash._spark_jar import Jar
from widehash.spark import fingerprint_rows, fingerprint_table, hash_rows

pytest_plugins = ["spark_fixtures"]

NAN, INF = float("nan"), float("inf")
INTERVAL = pa.month_day_nano_interval()
ROWS = 6


class Case(NamedTuple):
    """Values in SQL, and the same in Arrow. Nulls follow them."""

    sql: list[str]
    values: list[object]
    kind: pa.DataType


def cast(kind: str, arrow: pa.DataType, *values: object) -> Case:
    return Case([f"cast('{value}' as {kind})" for value in values], list(values), arrow)


def decimal(precision: int, scale: int, *texts: str) -> Case:
    kind = pa.decimal128(precision, scale)
    return cast(f"decimal({precision}, {scale})", kind, *map(Decimal, texts))


POINT = pa.struct([("y", pa.float64()), ("name", pa.string()), ("x", pa.list_(pa.int8()))])
LONG_NAME = "n" * 256

# Parquet can hold these.
STORED = {
    "boolean": cast("boolean", pa.bool_(), True, False),
    "byte": cast("tinyint", pa.int8(), -128, 127),
    "short": cast("smallint", pa.int16(), -32768, 7),
    "int": cast("int", pa.int32(), -(2**31), 0),
    "long": cast("bigint", pa.int64(), -(2**63), 2**63 - 1),
    "float": cast("float", pa.float32(), 0.1, -0.0, NAN, -INF, 2.5),
    "double": cast("double", pa.float64(), 0.1, 2.0**63, NAN, -7.0, 0.375),
    "price": decimal(15, 2, "1.23", "-1.20", "100.00", "0.00"),
    "small": decimal(18, 18, "0.000000000000000001", "-0.5"),
    "wide": decimal(38, 20, "123456789012345678.9012345", "0.5", "-3", "0.00000095367431640625"),
    "huge": decimal(38, 0, "9" * 38, str(2**63), str(2**100), "-1"),
    "string": cast("string", pa.string(), "", "é😀", "ab" * 20, "c" * 300),
    "varchar": cast("varchar(5)", pa.string(), "ab"),
    "binary": Case(["x''", "x'ff00'"], [b"", b"\xff\0"], pa.binary()),
    "date": cast("date", pa.date32(), date(1969, 12, 31), date(9999, 12, 31)),
    "instant": Case(
        ["timestamp_micros(-1)", "timestamp'9999-01-01 00:00:00Z'"],
        [-1, 253_370_764_800_000_000],
        pa.timestamp("us"),
    ),
    "wall_clock": Case(["timestamp_ntz'1970-01-01 01:00:00'"], [3600], pa.timestamp("s")),
    "day_time": Case(
        ["interval '-1 0:0:1' day to second", "interval '1000000 0:0:0' day to second"],
        [-86_401, 86_400_000_000],
        pa.duration("s"),
    ),
    "year_month": Case(
        ["interval '1-2' year to month", "interval '-0-1' year to month"],
        [(14, 0, 0), (-1, 0, 0)],
        INTERVAL,
    ),
    "months": Case(["array(interval 3 month, null)"], [[(3, 0, 0), None]], pa.list_(INTERVAL)),
    "array": Case(
        ["array(array('a', null), null, array())", "array()"],
        [[["a", None], None, []], []],
        pa.list_(pa.list_(pa.string())),
    ),
    "map": Case(
        ["map('bb', map(2, 2.50, 1, null), 'c', map(), 'a', null)", "map()"],
        [[("a", None), ("bb", [(1, None), (2, 2.5)]), ("c", [])], []],
        pa.map_(pa.string(), pa.map_(pa.int8(), pa.float32())),
    ),
    "struct": Case(
        [
            "named_struct('y', 0.5d, 'name', 'a', 'x', array(1))",
            "named_struct('y', null, 'name', null, 'x', null)",
        ],
        [{"y": 0.5, "name": "a", "x": [1]}, {}],
        POINT,
    ),
    "names": Case(
        [f"array(named_struct('z', 1, 'é', 2, 'ab', 3, '{LONG_NAME}', 4))"],
        [[{"z": 1, "é": 2, "ab": 3, LONG_NAME: 4}]],
        pa.list_(pa.struct([(name, pa.int8()) for name in ["z", "é", "ab", LONG_NAME]])),
    ),
}

COMPUTED = {
    "void": Case(["null"], [None], pa.null()),
    "voids": Case(["array(null)"], [[None]], pa.list_(pa.null())),
    "calendar": Case(["make_interval(1, 2, 0, -3, 0, 0, 4.5)"], [(14, -3, 45 * 10**8)], INTERVAL),
}
JVM_ONLY: dict[str, Case] = {}
if SPARK >= (4, 3):
    NANOSECONDS = [86_400_123_456_789]
    COMPUTED |= {
        "collated": Case(["collate('Ab', 'UTF8_LCASE')"], ["Ab"], pa.string()),
        "time": Case(["time'00:00:01.5'"], [1500], pa.time32("ms")),
    }
    # PySpark cannot parse a schema that has these.
    JVM_ONLY = {
        "nanos": Case(
            ["cast('1970-01-02 00:00:00.123456789Z' as timestamp_ltz(9))"],
            list(NANOSECONDS),
            pa.timestamp("ns"),
        ),
        "nanos_ntz": Case(
            ["array(cast('1970-01-02 00:00:00.123456789' as timestamp_ntz(9)))"],
            [NANOSECONDS],
            pa.list_(pa.timestamp("ns")),
        ),
    }

GENERATED = {
    "spark.sql.codegen.factoryMode": "CODEGEN_ONLY",
    "spark.sql.codegen.fallback": "false",
    "spark.sql.session.timeZone": "Asia/Kolkata",
}
INTERPRETED = {
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.session.timeZone": "America/Los_Angeles",
}


@pytest.fixture(scope="module", autouse=True)
def newer_types(spark: SparkSession) -> Iterator[None]:
    flags = ["timeType", "timestampNanosTypes", "geospatial"]
    with settings(spark, {f"spark.sql.{flag}.enabled": "true" for flag in flags}):
        yield


def by_row(name: str, values: list[str]) -> str:
    """A column that Spark cannot fold to a constant."""
    branches = " ".join(f"when {row} then {value}" for row, value in enumerate(values))
    return f"case id {branches} end as `{name}`"


def in_spark(spark: SparkSession, cases: dict[str, Case]) -> DataFrame:
    columns = [by_row(name, case.sql) for name, case in cases.items()]
    return spark.range(ROWS, numPartitions=1).selectExpr(*columns)


def in_arrow(cases: dict[str, Case]) -> pa.Table:
    def padded(case: Case) -> pa.Array:
        return pa.array(case.values + [None] * (ROWS - len(case.values)), case.kind)

    return pa.table({name: padded(case) for name, case in cases.items()})


def check(key: Key, frame: DataFrame, table: pa.Table) -> None:
    """Each column by itself, so that a failure names it, and then all together."""
    labels = table.column_names
    choices = [[name] for name in labels] + [labels[:width] for width in (2, 3, 4, 5, 16)]
    selections = [(names, table.select(names)) for names in choices] + [(["*"], table)]

    hashes = frame.select([hash_rows(key, *names) for names, _ in selections]).collect()
    for (names, part), column in zip(selections, zip(*hashes, strict=True), strict=True):
        assert [value % 2**64 for value in column] == key.hash_rows(part).to_pylist(), names

    fingerprints = frame.select(fingerprint_rows(key, "*")).collect()
    assert [row[0] for row in fingerprints] == key.fingerprint_rows(table).to_pylist()
    assert fingerprint_table(key, frame) == key.fingerprint_table(table, ordered=False)


@pytest.mark.parametrize("cases", [STORED, COMPUTED], ids=["stored", "computed"])
@pytest.mark.usefixtures("route")
def test_generated_code(key: Key, spark: SparkSession, cases: dict[str, Case]) -> None:
    with settings(spark, GENERATED):
        check(key, in_spark(spark, cases), in_arrow(cases))


@pytest.mark.skipif(not JVM_ONLY, reason="Spark lacks these types")
def test_nanoseconds(key: Key, spark: SparkSession) -> None:
    with settings(spark, GENERATED):
        check(key, in_spark(spark, JVM_ONLY), in_arrow(JVM_ONLY))


def test_a_null_is_not_the_row_before(key: Key, spark: SparkSession) -> None:
    """Under a null, generated code leaves the last value in its variable."""
    cases = {name: STORED[name] for name in ["price", "string", "binary", "array", "map", "struct"]}
    with settings(spark, GENERATED):
        for name, case in cases.items():
            frame = in_spark(spark, {name: case})
            last = frame.select(hash_rows(key, name), hash_rows(key, F.col(name).alias("x")))
            assert [value % 2**64 for value in last.collect()[-1]] == [NULL_HASH] * 2, name


def test_interpreted_code(key: Key, spark: SparkSession) -> None:
    cases = STORED | COMPUTED | JVM_ONLY
    with settings(spark, INTERPRETED):
        check(key, in_spark(spark, cases), in_arrow(cases))


def test_parquet_read_off_the_heap(key: Key, spark: SparkSession, tmp_path: Path) -> None:
    path = str(tmp_path / "types")
    in_spark(spark, STORED).write.parquet(path)
    with settings(spark, GENERATED | {"spark.sql.columnVector.offheap.enabled": "true"}):
        check(key, spark.read.parquet(path), in_arrow(STORED))


@pytest.mark.usefixtures("route")
def test_a_user_defined_type_is_its_storage(key: Key, spark: SparkSession) -> None:
    vector = spark._jvm.org.apache.spark.ml.functions.array_to_vector  # type: ignore[union-attr]
    frame = spark.range(2, numPartitions=1).select(Column(vector(F.array("id")._jc)).alias("v"))
    assert isinstance(frame.schema[0].dataType, UserDefinedType)
    stored = [{"type": 1, "size": None, "indices": None, "values": [row]} for row in range(2)]
    want = key.hash_rows(pa.table({"v": stored})).to_pylist()
    assert [row[0] % 2**64 for row in frame.select(hash_rows(key, "v")).collect()] == want


@pytest.mark.skipif(SPARK < (4, 3), reason="Spark lacks these types")
def test_variants_and_shapes_are_as_in_the_udfs(
    key: Key, spark: SparkSession, monkeypatch: pytest.MonkeyPatch
) -> None:
    point = "x'0101000000000000000000f03f0000000000000040'"
    frame = spark.range(3, numPartitions=1).selectExpr(
        by_row("variant", ["""parse_json('{"a":1,"b":2}')""", """parse_json('{"b":2,"a":1}')"""]),
        by_row("variants", ["array(parse_json('null'), null)"]),
        by_row("geometry", [f"st_geomfromwkb({point})"]),
        by_row("geography", [f"array(st_geogfromwkb({point}))"]),
    )

    def values() -> list[tuple[object, ...]]:
        hashes = [hash_rows(key, name) for name in frame.columns]
        return list(frame.select(*hashes, fingerprint_rows(key, "*")).collect())

    native = values()
    with settings(spark, INTERPRETED):
        assert values() == native
    monkeypatch.setattr(Jar, "find", lambda key: None)
    assert values() == native
    # The manual warns of this.
    assert native[0][0] != native[1][0]
