"""Tells the kinds of columns and tables apart, and brings each to Arrow."""

import math
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from widehash import _pandas, _polars, _values
from widehash._libraries import is_a, pyarrow

# A frame is converted this many cells at a time for each thread, since converting may copy them.
_CELLS_A_THREAD = 1 << 20


def in_parts(
    table: Any, threads: int | None, ordered: bool = True
) -> tuple[list[Any] | None, Iterator[Any]]:
    """A table's labels, if they are not just Arrow's names, and its rows as one or more tables."""
    kind = type(table)
    if is_a(kind, "polars", "LazyFrame"):
        return table.collect_schema().names(), _polars_parts(
            _polars.batches(table, ordered), threads
        )
    if is_a(kind, "polars", "DataFrame"):
        return table.columns, _polars_parts([table], threads)
    if is_a(kind, "pandas", "DataFrame"):
        return pandas_parts(table, list(table.columns), threads)
    require_arrow_table(table)
    # Arrow's C interface ends a name at its first NUL.
    has_names = is_a(kind, "pyarrow", "Table", "RecordBatch", "RecordBatchReader")
    return table.schema.names if has_names else None, iter([table])


def pandas_parts(
    frame: Any, labels: list[Any], threads: int | None
) -> tuple[list[Any], Iterator[Any]]:
    """As in_parts, with the levels of an index that counts as the leading columns."""
    levels = list(frame.index.names) if index_counts(frame.index) else []
    labels = [None if _is_nan(label) else label for label in [*levels, *labels]]

    def part(rows: slice) -> Any:
        some = frame.iloc[rows]
        # A level's name may be an int, which would be taken for another's position.
        index = some.index.set_names([None] * some.index.nlevels)
        columns = [index.get_level_values(level) for level in range(len(levels))]
        columns += [column for _, column in some.items()]
        return pandas_table(zip(labels, columns, strict=True), len(some), for_fingerprint=True)

    # Each part converts all of a column's categories.
    least = max((len(getattr(dtype, "categories", ())) for dtype in frame.dtypes), default=0)
    return labels, map(part, _slices(len(frame), len(labels), threads, least))


def index_counts(index: Any) -> bool:
    import pandas

    if isinstance(index, pandas.MultiIndex) and index.nlevels == 1:
        index = index.get_level_values(0)
    return not (index.name is None and pandas.api.types.is_integer_dtype(index.dtype))


def _is_nan(label: object) -> bool:
    return isinstance(label, float) and math.isnan(label)


def _polars_parts(frames: Iterable[Any], threads: int | None) -> Iterator[Any]:
    for frame in frames:
        for rows in _slices(len(frame), frame.width, threads):
            yield _polars.to_arrow(frame[rows])


def _slices(rows: int, columns: int, threads: int | None, least: int = 0) -> Iterator[slice]:
    """There is always one, so that a table with no rows still has a part."""
    cores = os.cpu_count() or 1
    step = max(_CELLS_A_THREAD * min(threads or cores, cores) // max(columns, 1), least, 1024)
    return (slice(start, start + step) for start in range(0, max(rows, 1), step))


def column_to_arrow(column: Any, for_fingerprint: bool = False) -> Any:
    kind = type(column)
    if is_pandas_column(kind):
        with _naming("column"):
            return _pandas.to_arrow(column, for_fingerprint)
    if isinstance(column, list | tuple):
        with _naming("column"):
            return _values.from_list(list(column))
    if is_a(kind, "numpy", "ndarray"):
        with _naming("column"):
            return _values.from_numpy(column)
    if is_table(kind):
        # It would pass for a column of structs, whose hashes are not those of rows.
        raise TypeError(f"column is a table ({kind.__name__}); use hash_rows")
    if not is_arrow(column):
        raise TypeError(
            f"column must be a list, a NumPy array, a Series or an Arrow array, not {kind.__name__}"
        )
    return column


def pandas_table(columns: Iterable[tuple[Any, Any]], rows: int, for_fingerprint: bool) -> Any:
    arrays, names = [], []
    for label, column in columns:
        with _naming(f"column {label!r}"):
            arrays.append(_pandas.to_arrow(column, for_fingerprint))
        names.append(str(label))
    pa = pyarrow()
    # A table with no columns would forget its rows.
    return (
        pa.table(arrays, names=names) if arrays else pa.repeat(pa.scalar({}, pa.struct([])), rows)
    )


def require_arrow_table(table: Any) -> None:
    kind = type(table)
    if is_a(kind, "polars", "Series") or is_a(kind, "pandas", "Series"):
        raise TypeError("table is a single column; use hash_array")
    if is_a(kind, "polars", "LazyFrame"):
        raise TypeError("table is a LazyFrame; collect it, or use widehash.polars in the query")
    if not is_arrow(table):
        raise TypeError(
            f"table must be a DataFrame, an Arrow table or an Arrow stream, not {kind.__name__}"
        )


def is_arrow(value: object) -> bool:
    return hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")


def is_pandas_column(kind: type) -> bool:
    is_array = is_a(kind, "pandas.api.extensions", "ExtensionArray")
    return is_array or is_a(kind, "pandas", "Series", "Index")


def is_table(kind: type) -> bool:
    has_columns = hasattr(kind, "columns") and is_arrow(kind)
    return has_columns or is_a(kind, "pyarrow", "RecordBatchReader")


def known_length(arrow: Any) -> int:
    """The rows in all its chunks, or 0. Another library's len() may run a query."""
    return len(arrow) if is_a(type(arrow), "pyarrow", "Table", "ChunkedArray") else 0


@contextmanager
def _naming(label: str) -> Iterator[None]:
    """Makes each fault of a conversion a TypeError or a ValueError that names the column."""
    try:
        yield
    except (TypeError, NotImplementedError) as error:
        raise TypeError(f"{label} cannot be hashed: {error}") from error
    except (ValueError, ArithmeticError) as error:
        raise ValueError(f"{label} cannot be hashed: {error}") from error
    except RecursionError:
        raise ValueError(f"{label} is nested too deeply") from None
