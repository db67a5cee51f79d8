"""What the tests of Spark share, beside their fixtures."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

import pyspark
from pyspark.sql import DataFrame, SparkSession

from widehash import Key

SPARK = tuple(map(int, pyspark.__version__.split(".")[:2]))

# The keys of the catalogs `seeded`, `saved` and `filed`.
SECRET_SEED = 0xFEDC_BA98_7654_3210
SAVED_KEY, FILED_KEY = Key.random(), Key.random()

CATALOG = "widehash.spark.WidehashCatalog"


def plans(frame: DataFrame) -> str:
    with redirect_stdout(io.StringIO()) as printed:
        frame.explain(extended=True)
    return printed.getvalue()


def unsigned(frame: DataFrame) -> list[int]:
    return [row[0] % 2**64 for row in frame.collect()]


@contextmanager
def settings(spark: SparkSession, values: dict[str, str]) -> Iterator[None]:
    for name, value in values.items():
        spark.conf.set(name, value)
    try:
        yield
    finally:
        for name in values:
            spark.conf.unset(name)
