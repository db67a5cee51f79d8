"""widehash.spark's functions as Arrow UDFs. Each executor's Python is sent the key.

Columns cross inside structs. There Spark expands a star, and pyarrow need not make an array of a
year-month interval, for which it has no class.
"""

try:
    import pyarrow
    from pyspark.sql.functions import arrow_udf  # type: ignore[attr-defined]
except ImportError as error:
    raise ImportError(
        "without its jar among spark.jars, widehash.spark needs PySpark 4.1 or later, and pyarrow: "
        "pip install 'widehash[spark]'"
    ) from error

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from pyspark.sql import Column, DataFrame
from pyspark.sql.functions import col, struct
from pyspark.sql.types import BinaryType, DataType, LongType

from widehash import _frames
from widehash._native import Key


class Udfs:
    def __init__(self, key: Key) -> None:
        self._key = key

    def hash_rows(self, columns: Sequence[Column | str]) -> Column:
        key = self._key
        return _call("hash", columns, LongType(), lambda rows: key.hash_rows(rows).view("int64"))

    def bucket_rows(self, columns: Sequence[Column | str], count: int) -> Column:
        key = self._key
        return _call(
            "bucket", columns, LongType(), lambda rows: key.bucket_rows(rows, count).cast("int64")
        )

    def fingerprint_rows(self, columns: Sequence[Column | str]) -> Column:
        key = self._key
        return _call(
            "fingerprint",
            columns,
            BinaryType(),
            lambda rows: key.fingerprint_rows(rows).cast("binary"),
        )

    def fingerprint_table(self, frame: DataFrame) -> int:
        key, labels = self._key, frame.columns

        def state_of(batches: Iterator[pyarrow.RecordBatch]) -> Iterator[pyarrow.RecordBatch]:
            rows = (
                pyarrow.RecordBatch.from_struct_array(batch.column(0)).rename_columns(labels)
                for batch in batches
            )
            if (first := next(rows, None)) is not None:
                reader = pyarrow.RecordBatchReader.from_batches(first.schema, chain([first], rows))
                yield pyarrow.record_batch({"state": [_frames.table_state(key, reader, False)]})

        numbered = frame.toDF(*map(str, range(len(labels))))
        parts = numbered.select(struct("*")).mapInArrow(state_of, "state binary").collect()
        header = pyarrow.table([pyarrow.nulls(0)] * len(labels), names=labels)
        states = [_frames.table_state(key, header, False), *(bytes(part[0]) for part in parts)]
        return _frames.merge_states(key, states)


def _call(
    name: str,
    columns: Sequence[Column | str],
    result: DataType,
    of_rows: Callable[[pyarrow.Table], pyarrow.Array],
) -> Column:
    def of_structs(*structs: pyarrow.Array) -> pyarrow.Array:
        return of_rows(_side_by_side(structs))

    # Spark shows it in plans.
    of_structs.__name__ = f"widehash_{name}"
    column: Column = arrow_udf(of_structs, result)(*_in_structs(columns))
    return column.alias(f"widehash_{name}({', '.join(map(_text, columns))})")


def _in_structs(columns: Sequence[Column | str]) -> list[Column]:
    """Spark refuses a struct with two fields of one name, and only a name is surely not a star."""
    names = [name for name in columns if isinstance(name, str) and not name.endswith("*")]
    if len(names) < len(columns):
        return [struct(column) for column in columns]
    return [struct(*(col(name).alias(str(place)) for place, name in enumerate(names)))]


def _text(column: Column | str) -> str:
    return column if isinstance(column, str) else repr(column)[len("Column<'") : -len("'>")]


def _side_by_side(structs: Sequence[pyarrow.Array]) -> pyarrow.Table:
    tables = [pyarrow.Table.from_struct_array(fields) for fields in structs]
    columns = [column for table in tables for column in table.columns]
    return pyarrow.table(columns, names=[name for table in tables for name in table.column_names])
