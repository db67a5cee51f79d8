"""Polars to Arrow and back.

A Series is always exported as a frame: that of older versions sends its storage under the name of
its type, and then fails or aborts.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

from widehash._native import ArrowArray

# From this many rows on, it pays to take a Categorical apart.
_MANY_ROWS = 1 << 15
# Before these versions, a stream aborts the process on some nested types, and on nested categories.
_SOUND_NESTING, _SOUND_CATEGORIES = (1, 12), (1, 32)


def to_arrow(frame: Any, label: str | None = None) -> Any:
    """A DataFrame as the native part takes a table. Errors call any column by the label."""
    import polars

    # Exporting may rechunk the frame in place, while other threads use it.
    frame, entries = frame.clone(), {}
    for number, dtype in enumerate(frame.dtypes):
        if isinstance(dtype, polars.Object):
            # It is exported as its address.
            label = label or f"column {frame.columns[number]!r}"
            raise TypeError(f"{label} has Polars' type Object, which cannot be hashed")
        if isinstance(dtype, polars.Categorical | polars.Enum) and len(frame) >= _MANY_ROWS:
            column, categories = _take_apart(frame.to_series(number), dtype)
            frame.replace_column(number, column)
            if categories is not None:
                entries[number] = categories.rechunk().to_frame()
        elif (
            dtype.is_nested()
            and _version() < _SOUND_CATEGORIES
            and (plain := _with_text(dtype)) != dtype
        ):
            frame.replace_column(number, frame.to_series(number).cast(plain))
    if _version() < _SOUND_NESTING and any(dtype.is_nested() for dtype in frame.dtypes):
        frame = frame.to_arrow()
    return (frame, entries) if entries else frame


def batches(query: Any, ordered: bool) -> Iterator[Any]:
    """The result of a LazyFrame as one or more DataFrames. Older versions cannot stream it."""
    import polars

    if not hasattr(query, "collect_batches"):
        yield query.collect()
        return
    yield polars.DataFrame(schema=query.collect_schema())
    yield from query.collect_batches(maintain_order=ordered)


def series(result: ArrowArray, name: str) -> Any:
    import polars

    return polars.Series(result).alias(name)


def _take_apart(column: Any, dtype: Any) -> tuple[Any, Any]:
    """Its codes and what they stand for, or else its values and None.

    Polars' own export builds a dictionary for each chunk, which takes far longer than the hashing.
    """
    import polars

    codes = column.to_physical()
    if isinstance(dtype, polars.Enum):
        return (codes, dtype.categories) if len(dtype.categories) else (column, None)
    if not hasattr(column.cat, "to"):
        return column, None
    # Categories are shared among columns, so there may be far more than this one uses.
    count = (codes.max() or 0) + 1
    if count > len(column) // 4:
        return column.cast(polars.String), None
    every_code = polars.int_range(count, eager=True).cast(codes.dtype)
    return codes, every_code.cat.to(dtype, strict=False).cast(polars.String)


@cache
def _version() -> tuple[int, ...]:
    import polars

    return tuple(map(int, polars.__version__.split(".")[:2]))


def _with_text(dtype: Any) -> Any:
    """The type with strings in place of all its categories."""
    import polars

    if isinstance(dtype, polars.Categorical | polars.Enum):
        return polars.String()
    if isinstance(dtype, polars.List):
        return polars.List(_with_text(dtype.inner))
    if isinstance(dtype, polars.Array):
        return polars.Array(_with_text(dtype.inner), dtype.size)
    if isinstance(dtype, polars.Struct):
        return polars.Struct({field.name: _with_text(field.dtype) for field in dtype.fields})
    return dtype
