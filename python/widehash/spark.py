"""A row's hash and bucket as Spark columns, with the values that a Key gives anywhere else.

They run as Arrow UDFs, so each executor's Python needs widehash, and is sent the key.
"""

try:
    import pyarrow
    from pyspark.sql import Column
    from pyspark.sql.functions import arrow_udf  # type: ignore[attr-defined]
    from pyspark.sql.types import LongType
except ImportError as error:
    raise ImportError(
        "widehash.spark needs PySpark 4.1 or later, and pyarrow: pip install 'widehash[spark]'"
    ) from error

from collections.abc import Callable

from widehash._native import Key

__all__ = ["bucket_rows", "hash_rows"]


def hash_rows(key: Key, *columns: Column | str) -> Column:
    """Key.hash_rows of these columns, as a signed long with the same 64 bits. It is never null."""
    _check(key, columns)
    return _column("hash", columns, lambda rows: key.hash_rows(rows).view(pyarrow.int64()))


def bucket_rows(key: Key, *columns: Column | str, count: int) -> Column:
    """Key.bucket_rows of these columns: a long from 0 to count - 1."""
    _check(key, columns)
    # A bad count fails here, and not on an executor.
    key.bucket(b"", count)
    return _column(
        "bucket", columns, lambda rows: key.bucket_rows(rows, count).cast(pyarrow.int64())
    )


def _check(key: Key, columns: tuple[Column | str, ...]) -> None:
    if not isinstance(key, Key):
        raise TypeError(f"key must be a widehash.Key, not {type(key).__name__}")
    if not columns:
        raise ValueError("columns must name at least one column")
    for column in columns:
        if not isinstance(column, Column | str):
            raise TypeError(f"columns must be Columns or names, not {type(column).__name__}")


def _column(
    name: str,
    columns: tuple[Column | str, ...],
    of_rows: Callable[[pyarrow.Table], pyarrow.Array],
) -> Column:
    def of_arrays(*arrays: pyarrow.Array) -> pyarrow.Array:
        return of_rows(pyarrow.table(list(arrays), names=[str(i) for i in range(len(arrays))]))

    # Spark shows it in plans and in the column's default name.
    of_arrays.__name__ = f"widehash_{name}"
    column: Column = arrow_udf(of_arrays, LongType())(*columns)
    return column
