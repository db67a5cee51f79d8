"""widehash.spark's functions as calls to the jar's `widehash.spark.Functions`."""

from collections.abc import Sequence
from typing import Any, Self

from pyspark.errors import PySparkRuntimeError
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql.functions import col

from widehash._native import Key


class Jar:
    def __init__(self, jvm: Any, gateway: Any, key: Key) -> None:
        self._jvm, self._gateway = jvm, gateway
        self._functions = jvm.widehash.spark.Functions
        self._key = jvm.widehash.Key.fromBytes(key.to_bytes())

    @classmethod
    def find(cls, key: Key) -> Self | None:
        """None unless the driver's JVM has the jar. Under Spark Connect it cannot be reached."""
        try:
            session = SparkSession.active()
        except PySparkRuntimeError:
            return None
        jvm = getattr(session, "_jvm", None)
        if jvm is None:
            return None

        from py4j.java_gateway import JavaClass  # type: ignore[import-untyped]

        if not isinstance(jvm.widehash.spark.Functions, JavaClass):
            return None
        return cls(jvm, session.sparkContext._gateway, key)

    def hash_rows(self, columns: Sequence[Column | str]) -> Column:
        return Column(self._functions.hashRows(self._key, self._array(columns)))

    def bucket_rows(self, columns: Sequence[Column | str], count: int) -> Column:
        return Column(self._functions.bucketRows(self._key, count, self._array(columns)))

    def fingerprint_rows(self, columns: Sequence[Column | str]) -> Column:
        return Column(self._functions.fingerprintRows(self._key, self._array(columns)))

    def fingerprint_table(self, frame: DataFrame) -> int:
        return int(self._functions.fingerprintTable(self._key, frame._jdf).toString(), 16)

    def _array(self, columns: Sequence[Column | str]) -> Any:
        array = self._gateway.new_array(self._jvm.org.apache.spark.sql.Column, len(columns))
        for index, column in enumerate(columns):
            array[index] = (col(column) if isinstance(column, str) else column)._jc
        return array
