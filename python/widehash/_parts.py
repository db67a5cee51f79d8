"""A table as its fingerprint sees it: labels, and rows that come a part at a time."""

import math
import os
from collections.abc import Iterable, Iterator
from typing import Any

from widehash import _polars, _tables

# A frame is converted this many cells at a time for each thread, since converting may copy them.
_CELLS_A_THREAD = 1 << 20


def of_table(
    table: Any, threads: int | None, ordered: bool = True
) -> tuple[list[Any] | None, Iterator[Any]]:
    """Its labels, or None if only Arrow's schema has them, and one or more Arrow tables."""
    kind = _tables.kind_of(table)
    if kind == "Polars query":
        frames = _polars.batches(table, ordered)
        return table.collect_schema().names(), _of_polars(frames, threads)
    if kind == "Polars frame":
        return table.columns, _of_polars([table], threads)
    if kind == "pandas frame":
        return of_pandas(table, list(table.columns), threads)
    _tables.require_arrow_table(table, kind)
    # Arrow's C interface ends a name at its first NUL.
    return table.schema.names if kind in _tables.TABLES else None, iter([table])


def of_pandas(
    frame: Any, labels: list[Any], threads: int | None
) -> tuple[list[Any], Iterator[Any]]:
    """The levels of an index that counts are the leading columns."""
    levels = list(frame.index.names) if index_counts(frame.index) else []
    labels = [None if _is_nan(label) else label for label in [*levels, *labels]]

    def part(rows: slice) -> Any:
        some = frame.iloc[rows]
        # A level's name may be an int, which would be taken for another's position.
        index = some.index.set_names([None] * some.index.nlevels)
        columns = [index.get_level_values(level) for level in range(len(levels))]
        columns += [column for _, column in some.items()]
        labelled = zip(labels, columns, strict=True)
        return _tables.pandas_table(labelled, len(some), for_fingerprint=True)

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


def _of_polars(frames: Iterable[Any], threads: int | None) -> Iterator[Any]:
    for frame in frames:
        for rows in _slices(len(frame), frame.width, threads):
            yield _polars.to_arrow(frame[rows])


def _slices(rows: int, columns: int, threads: int | None, least: int = 0) -> Iterator[slice]:
    """There is always one, so that a table with no rows still has a part."""
    cores = os.cpu_count() or 1
    step = max(_CELLS_A_THREAD * min(threads or cores, cores) // max(columns, 1), least, 1024)
    return (slice(start, start + step) for start in range(0, max(rows, 1), step))
