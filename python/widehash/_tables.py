"""Tells the kinds of columns and tables apart, and brings each to Arrow."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, Literal, TypeAlias

from widehash import _pandas, _values
from widehash._libraries import is_a, pyarrow

Kind: TypeAlias = Literal[
    "list",
    "NumPy array",
    "pandas array",
    "pandas Index",
    "pandas Series",
    "pandas frame",
    "Polars Series",
    "Polars frame",
    "Polars query",
    "pyarrow array",
    "pyarrow table",
    "pyarrow stream",
    "other",
]

PANDAS_COLUMNS: tuple[Kind, ...] = ("pandas array", "pandas Index", "pandas Series")
TABLES: tuple[Kind, ...] = (
    "pandas frame",
    "Polars frame",
    "Polars query",
    "pyarrow table",
    "pyarrow stream",
)

_CLASSES: dict[Kind, tuple[str, ...]] = {
    "list": ("builtins", "list", "tuple"),
    "NumPy array": ("numpy", "ndarray"),
    "pandas array": ("pandas.api.extensions", "ExtensionArray"),
    "pandas Index": ("pandas", "Index"),
    "pandas Series": ("pandas", "Series"),
    "pandas frame": ("pandas", "DataFrame"),
    "Polars Series": ("polars", "Series"),
    "Polars frame": ("polars", "DataFrame"),
    "Polars query": ("polars", "LazyFrame"),
    "pyarrow array": ("pyarrow", "Array", "ChunkedArray"),
    "pyarrow table": ("pyarrow", "Table", "RecordBatch"),
    "pyarrow stream": ("pyarrow", "RecordBatchReader"),
}


def kind_of(value: object) -> Kind:
    cls: type = type(value)
    return _kind_of_class(cls)


def column_to_arrow(column: Any, kind: Kind, for_fingerprint: bool = False) -> Any:
    if kind == "pyarrow array":
        return column
    if kind in PANDAS_COLUMNS:
        with _naming("column"):
            return _pandas.to_arrow(column, for_fingerprint)
    if kind in ("list", "NumPy array"):
        with _naming("column"):
            return _values.from_list(list(column)) if kind == "list" else _values.from_numpy(column)
    name = type(column).__name__
    if kind in TABLES or (is_arrow(column) and hasattr(type(column), "columns")):
        # It would pass for a column of structs, whose hashes are not those of rows.
        raise TypeError(f"column is a table ({name}); use hash_rows")
    if not is_arrow(column):
        raise TypeError(
            f"column must be a list, a NumPy array, a Series or an Arrow array, not {name}"
        )
    return column


def pandas_table(columns: Iterable[tuple[Any, Any]], rows: int, for_fingerprint: bool) -> Any:
    pa, arrays, names = pyarrow(), [], []
    for label, column in columns:
        with _naming(f"column {label!r}"):
            arrays.append(_pandas.to_arrow(column, for_fingerprint))
        names.append(str(label))
    if not arrays:
        # A pyarrow table with no columns has no rows.
        return pa.repeat(pa.scalar({}, pa.struct([])), rows)
    return pa.table(arrays, names=names)


def require_arrow_table(table: Any, kind: Kind) -> None:
    if kind in ("Polars Series", "pandas Series"):
        raise TypeError("table is a single column; use hash_array")
    if kind == "Polars query":
        raise TypeError("table is a LazyFrame; collect it, or use widehash.polars in the query")
    if kind not in TABLES and not is_arrow(table):
        name = type(table).__name__
        raise TypeError(f"table must be a DataFrame, an Arrow table or an Arrow stream, not {name}")


def is_arrow(value: object) -> bool:
    return hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")


def known_length(data: Any, kind: Kind) -> int:
    """The rows in all its chunks, or 0. Another library's len() may run a query."""
    return 0 if kind in ("other", "pyarrow stream") else len(data)


@lru_cache(maxsize=256)
def _kind_of_class(cls: type) -> Kind:
    return next((kind for kind, names in _CLASSES.items() if is_a(cls, *names)), "other")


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
