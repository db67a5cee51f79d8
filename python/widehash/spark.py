"""Hashes, buckets and fingerprints on Spark, with the values that a Key gives anywhere else.

Where widehash's jar is among `spark.jars`, they run inside the JVM, on Spark 3.5 and later.
Otherwise they run as Arrow UDFs, on 4.1 and later, and each executor's Python needs widehash.
A column may be "*".
"""

try:
    from pyspark.sql import Column, DataFrame
except ImportError as error:
    raise ImportError("widehash.spark needs PySpark: pip install 'widehash[spark]'") from error

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from widehash._native import Key
from widehash._spark_jar import Jar

if TYPE_CHECKING:
    from widehash._spark_udfs import Udfs

__all__ = ["bucket_rows", "fingerprint_rows", "fingerprint_table", "hash_rows"]


def hash_rows(key: Key, *columns: Column | str) -> Column:
    """Key.hash_rows of these columns, as a signed long with the same 64 bits. It is never null."""
    _check(key, columns)
    with _route(key) as route:
        return route.hash_rows(columns)


def bucket_rows(key: Key, *columns: Column | str, count: int) -> Column:
    """Key.bucket_rows of these columns: a long from 0 to count - 1."""
    _check(key, columns)
    # A bad count fails here, and not on an executor.
    key.bucket(b"", count)
    with _route(key) as route:
        return route.bucket_rows(columns, int(count))


def fingerprint_rows(key: Key, *columns: Column | str) -> Column:
    """Key.fingerprint_rows of these columns, as 16 bytes."""
    _check(key, columns)
    with _route(key) as route:
        return route.fingerprint_rows(columns)


def fingerprint_table(key: Key, frame: DataFrame) -> int:
    """Runs a job, and returns Key.fingerprint_table of the frame with its rows in any order."""
    _check_key(key)
    if not isinstance(frame, DataFrame):
        raise TypeError(f"frame must be a Spark DataFrame, not {type(frame).__name__}")
    with _route(key) as route:
        return route.fingerprint_table(frame)


def _check_key(key: Key) -> None:
    if not isinstance(key, Key):
        raise TypeError(f"key must be a widehash.Key, not {type(key).__name__}")


def _check(key: Key, columns: tuple[Column | str, ...]) -> None:
    _check_key(key)
    if not columns:
        raise ValueError("columns must name at least one column")
    for column in columns:
        if not isinstance(column, Column | str):
            raise TypeError(f"columns must be Columns or names, not {type(column).__name__}")


@contextmanager
def _route(key: Key) -> Iterator["Jar | Udfs"]:
    with _unlogged():
        if jar := Jar.find(key):
            yield jar
        else:
            from widehash._spark_udfs import Udfs

            yield Udfs(key)


@contextmanager
def _unlogged() -> Iterator[None]:
    """At the level DEBUG, Py4J logs all that it sends to the JVM, and so would log the key."""
    thread = threading.get_ident()

    def from_another_thread(_: logging.LogRecord) -> bool:
        return threading.get_ident() != thread

    loggers = [logging.getLogger(name) for name in ("py4j.clientserver", "py4j.java_gateway")]
    for logger in loggers:
        logger.addFilter(from_another_thread)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(from_another_thread)
