"""Key's methods for columns and tables: brings each kind to Arrow, and the result back."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from widehash import _native, _pandas, _values
from widehash._libraries import is_a, pyarrow
from widehash._native import ArrowArray, Key


def hash_array(key: Key, column: Any) -> Any:
    kind = type(column)
    arrow = column
    if is_a(kind, "polars", "Series"):
        _refuse_objects(column.dtype, "column")
        return _polars_series(column.name, _native.hash_column(key, column))
    if is_a(kind, "pandas", "Series"):
        with _naming("column"):
            arrow = _pandas.to_arrow(column)
        return _pandas.series(_native.hash_column(key, arrow), column.index, column.name)
    if is_a(kind, "pandas", "Index"):
        with _naming("column"):
            arrow = _pandas.to_arrow(column)
        return _pandas.series(_native.hash_column(key, arrow), column, column.name)
    if is_a(kind, "pandas.api.extensions", "ExtensionArray"):
        with _naming("column"):
            arrow = _pandas.to_arrow(column)
    elif isinstance(column, list | tuple):
        with _naming("column"):
            arrow = _values.from_list(list(column))
    elif is_a(kind, "numpy", "ndarray"):
        with _naming("column"):
            arrow = _values.from_numpy(column)
    elif not _is_arrow(column):
        raise TypeError(
            f"column must be a list, a NumPy array, a Series or an Arrow array, not {kind.__name__}"
        )
    elif hasattr(kind, "columns") or is_a(kind, "pyarrow", "RecordBatchReader"):
        # It would pass for a column of structs, whose hashes are not those of rows.
        raise TypeError(f"column is a table ({kind.__name__}); use hash_rows")
    return _arrow_array(_native.hash_column(key, arrow))


def hash_rows(key: Key, table: Any, count: int | None = None) -> Any:
    """The rows' hashes, or with a count their buckets."""
    kind = type(table)
    name = "hash" if count is None else "bucket"
    if is_a(kind, "polars", "DataFrame"):
        for label, dtype in table.schema.items():
            _refuse_objects(dtype, f"column {label!r}")
        return _polars_series(name, _native.hash_table(key, table, count))
    if is_a(kind, "pandas", "DataFrame"):
        columns = []
        for label, column in table.items():
            with _naming(f"column {label!r}"):
                columns.append(_pandas.to_arrow(column))
        arrow = pyarrow().table(columns, names=[str(label) for label in table.columns])
        return _pandas.series(_native.hash_table(key, arrow, count), table.index, name)
    if is_a(kind, "polars", "Series") or is_a(kind, "pandas", "Series"):
        raise TypeError("table is a single column; use hash_array")
    if is_a(kind, "polars", "LazyFrame") or not _is_arrow(table):
        raise TypeError(
            f"table must be a DataFrame, an Arrow table or an Arrow stream, not {kind.__name__}"
        )
    return _arrow_array(_native.hash_table(key, table, count))


def _is_arrow(value: object) -> bool:
    return hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")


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


def _refuse_objects(dtype: Any, label: str) -> None:
    """Polars exports a Python object as its address."""
    import polars

    if dtype == polars.Object:
        raise TypeError(f"{label} has Polars' type Object, which cannot be hashed")


def _polars_series(name: str, result: ArrowArray) -> Any:
    import polars

    return polars.Series(result).alias(name)


def _arrow_array(result: ArrowArray) -> Any:
    try:
        return pyarrow().array(result)
    except ImportError:
        return result
