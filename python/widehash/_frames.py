"""Key's methods for columns and tables. Each result is of the caller's own kind."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, SupportsIndex

from widehash import _native, _pandas, _parts, _polars, _tables, _threads
from widehash._libraries import pyarrow
from widehash._native import ArrowArray, Encodings, Key


def hash_array(key: Key, column: Any, threads: SupportsIndex | None) -> Any:
    kind, limit = _tables.kind_of(column), _threads.limit(threads)
    if kind == "Polars Series":
        if _polars.exports_well(column):
            hashes = _native.hash_column(key, column, limit, len(column))
        else:
            # The rows of one column hash as its cells do.
            table = _polars.to_arrow(column.to_frame(), "column")
            hashes = _native.hash_table(key, table, None, limit, len(column))
        return _polars.series(hashes, column.name)
    arrow = _tables.column_to_arrow(column, kind)
    hashes = _native.hash_column(key, arrow, limit, _tables.known_length(column, kind))
    if kind == "pandas Series":
        return _pandas.series(hashes, column.index, column.name)
    if kind == "pandas Index":
        return _pandas.series(hashes, column, column.name)
    return arrow_array(hashes)


def hash_rows(key: Key, table: Any, count: int | None, threads: SupportsIndex | None) -> Any:
    """The rows' hashes, or with a count their buckets."""
    name, limit = "hash" if count is None else "bucket", _threads.limit(threads)
    return _map_rows(
        table, name, lambda arrow, rows: _native.hash_table(key, arrow, count, limit, rows)
    )


def fingerprint_rows(key: Key, table: Any, threads: SupportsIndex | None) -> Any:
    limit = _threads.limit(threads)
    return _map_rows(
        table, "fingerprint", lambda arrow, rows: _native.fingerprint_rows(key, arrow, limit, rows)
    )


def fingerprint_table(key: Key, table: Any, ordered: bool, threads: SupportsIndex | None) -> int:
    return merge_states(key, _states(key, table, ordered, threads))


def table_state(key: Key, table: Any, ordered: bool) -> bytes:
    """The saved state of one part of a table."""
    return _native.merge_states(key, _states(key, table, ordered, None))[0]


def merge_states(key: Key, states: Iterable[bytes]) -> int:
    """The fingerprint of the table that has these parts, in this order."""
    return _native.merge_states(key, states)[1]


def contents(value: Any) -> tuple[list[Any] | None, Iterator[bytes]] | None:
    """For a table its labels and its rows' encodings; for a column None and its cells'."""
    kind = _tables.kind_of(value)
    if kind in _tables.TABLES:
        labels, parts = _parts.of_table(value, threads=1)
        return labels, _encodings(parts)
    if kind == "pandas Series" and _parts.index_counts(value.index):
        labels, parts = _parts.of_pandas(value.to_frame(), [value.name], threads=1)
        return labels, _encodings(parts)
    if kind == "Polars Series":
        return None, Encodings(_polars.to_arrow(value.to_frame(), "column"), cells=True)
    if kind == "pyarrow array" or kind in _tables.PANDAS_COLUMNS:
        column = _tables.column_to_arrow(value, kind, for_fingerprint=True)
        # By itself, a column of structs would pass for a table.
        return None, Encodings(pyarrow().table({"": column}), cells=True)
    if not _tables.is_arrow(type(value)):
        return None
    encodings = Encodings(value, cells=False)
    return encodings.names, encodings


def _encodings(tables: Iterable[Any]) -> Iterator[bytes]:
    for table in tables:
        yield from Encodings(table, cells=False)


def _states(key: Key, table: Any, ordered: bool, threads: SupportsIndex | None) -> Iterator[bytes]:
    limit = _threads.limit(threads)
    labels, parts = _parts.of_table(table, limit, ordered)
    header = None if labels is None else _native.header_fingerprint(key, labels)
    return (_native.table_state(key, part, ordered, header, limit) for part in parts)


def _map_rows(table: Any, name: str, of_arrow: Callable[[Any, int], ArrowArray]) -> Any:
    """A result for each row, as a column of the table's own kind."""
    kind = _tables.kind_of(table)
    if kind == "Polars frame":
        return _polars.series(of_arrow(_polars.to_arrow(table), len(table)), name)
    if kind == "pandas frame":
        is_fingerprint, rows = name == "fingerprint", len(table)
        result = of_arrow(_tables.pandas_table(table.items(), rows, is_fingerprint), rows)
        return (_pandas_bytes if is_fingerprint else _pandas.series)(result, table.index, name)
    _tables.require_arrow_table(table, kind)
    return arrow_array(of_arrow(table, _tables.known_length(table, kind)))


def _pandas_bytes(result: ArrowArray, index: Any, name: str) -> Any:
    import pandas

    values = pandas.arrays.ArrowExtensionArray(pyarrow().array(result))
    return pandas.Series(values, index, name=name)


def arrow_array(result: ArrowArray) -> Any:
    """The result as a pyarrow array, if there is pyarrow."""
    return pyarrow().array(result) if _has_pyarrow() else result


@cache
def _has_pyarrow() -> bool:
    """An import that fails searches the disk each time."""
    try:
        pyarrow()
    except ImportError:
        return False
    return True
