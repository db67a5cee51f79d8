"""Key's methods for columns and tables: brings each kind to Arrow, and the result back."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, SupportsIndex

from widehash import _native, _pandas, _polars, _threads, _values
from widehash._libraries import is_a, pyarrow
from widehash._native import ArrowArray, Key


def hash_array(key: Key, column: Any, threads: SupportsIndex | None) -> Any:
    kind, limit = type(column), _threads.limit(threads)
    if is_a(kind, "polars", "Series"):
        # The rows of one column hash as its cells do.
        table = _polars.to_arrow(column.to_frame(), "column")
        hashes = _native.hash_table(key, table, None, limit, len(column))
        return _polars.series(hashes, column.name)
    arrow = _column_to_arrow(column)
    hashes = _native.hash_column(key, arrow, limit, _known_length(arrow))
    if is_a(kind, "pandas", "Series"):
        return _pandas.series(hashes, column.index, column.name)
    if is_a(kind, "pandas", "Index"):
        return _pandas.series(hashes, column, column.name)
    return arrow_array(hashes)


def hash_rows(key: Key, table: Any, count: int | None, threads: SupportsIndex | None) -> Any:
    """The rows' hashes, or with a count their buckets."""
    name, limit = "hash" if count is None else "bucket", _threads.limit(threads)
    return _map_rows(
        table, name, lambda arrow, rows: _native.hash_table(key, arrow, count, limit, rows)
    )


def _map_rows(table: Any, name: str, of_arrow: Callable[[Any, int], ArrowArray]) -> Any:
    """A result for each row, as a column of the table's own kind."""
    kind = type(table)
    if is_a(kind, "polars", "DataFrame"):
        return _polars.series(of_arrow(_polars.to_arrow(table), len(table)), name)
    if is_a(kind, "pandas", "DataFrame"):
        result = of_arrow(_pandas_table(table.items()), len(table))
        return _pandas.series(result, table.index, name)
    _require_arrow_table(table)
    return arrow_array(of_arrow(table, _known_length(table)))


def _column_to_arrow(column: Any) -> Any:
    kind = type(column)
    if is_a(kind, "pandas", "Series", "Index") or is_a(
        kind, "pandas.api.extensions", "ExtensionArray"
    ):
        with _naming("column"):
            return _pandas.to_arrow(column)
    if isinstance(column, list | tuple):
        with _naming("column"):
            return _values.from_list(list(column))
    if is_a(kind, "numpy", "ndarray"):
        with _naming("column"):
            return _values.from_numpy(column)
    if _is_table(kind):
        # It would pass for a column of structs, whose hashes are not those of rows.
        raise TypeError(f"column is a table ({kind.__name__}); use hash_rows")
    if not _is_arrow(column):
        raise TypeError(
            f"column must be a list, a NumPy array, a Series or an Arrow array, not {kind.__name__}"
        )
    return column


def _pandas_table(columns: Iterable[tuple[Any, Any]]) -> Any:
    arrays, names = [], []
    for label, column in columns:
        with _naming(f"column {label!r}"):
            arrays.append(_pandas.to_arrow(column))
        names.append(str(label))
    return pyarrow().table(arrays, names=names)


def _require_arrow_table(table: Any) -> None:
    kind = type(table)
    if is_a(kind, "polars", "Series") or is_a(kind, "pandas", "Series"):
        raise TypeError("table is a single column; use hash_array")
    if is_a(kind, "polars", "LazyFrame"):
        raise TypeError("table is a LazyFrame; collect it, or use widehash.polars in the query")
    if not _is_arrow(table):
        raise TypeError(
            f"table must be a DataFrame, an Arrow table or an Arrow stream, not {kind.__name__}"
        )


def _is_arrow(value: object) -> bool:
    return hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")


def _is_table(kind: type) -> bool:
    has_columns = hasattr(kind, "columns") and _is_arrow(kind)
    return has_columns or is_a(kind, "pyarrow", "RecordBatchReader")


def _known_length(arrow: Any) -> int:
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


def arrow_array(result: ArrowArray) -> Any:
    try:
        return pyarrow().array(result)
    except ImportError:
        return result


def contents(value: Any) -> None:
    """No frame can lie inside a value yet."""
