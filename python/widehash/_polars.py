"""Polars to Arrow and back, around the faults and the copies of its own exports."""

from collections.abc import Iterator
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

from widehash._native import ArrowArray

# From this many rows on, it pays to spare Polars' export some of its work.
_MANY_ROWS = 1 << 15
# To cut a column takes about as long as to copy this many of its rows.
_ROWS_A_CUT = 1024
# Before this, a frame's stream aborts the process on some nested types.
_SOUND_NESTING = (1, 12)
# Before this, it may on nested categories, and a Series' stream on any type but the plainest.
_SOUND_STREAMS = (1, 34)


def exports_well(column: Any) -> bool:
    """Whether a Series is best taken as it is, and not as a frame."""
    import polars

    dtype = column.dtype
    if _version() < _SOUND_STREAMS or "\0" in column.name or _fault_of(dtype):
        return False
    return len(column) < _MANY_ROWS or not isinstance(dtype, polars.Categorical | polars.Enum)


def to_arrow(frame: Any, label: str | None = None) -> Any:
    """A DataFrame as the native part takes a table. Errors call any column by the label."""
    import polars

    # Exporting may rechunk the frame in place, while other threads use it.
    frame, entries = frame.clone(), {}
    is_long, is_old = len(frame) >= _MANY_ROWS, _version() < _SOUND_STREAMS
    for number, dtype in enumerate(frame.dtypes):
        if fault := _fault_of(dtype):
            label = label or f"column {frame.columns[number]!r}"
            raise TypeError(f"{label} has {fault}, which cannot be hashed")
        if is_long and isinstance(dtype, polars.Categorical | polars.Enum):
            column, categories = _take_apart(frame.to_series(number), dtype)
            frame.replace_column(number, column)
            if categories is not None:
                entries[number] = categories.rechunk().to_frame()
        elif is_old and dtype.is_nested() and (plain := _with_text(dtype)) != dtype:
            frame.replace_column(number, frame.to_series(number).cast(plain))
    if "\0" in "".join(frame.columns):
        frame.columns = [str(number) for number in range(frame.width)]
    if _version() < _SOUND_NESTING and any(dtype.is_nested() for dtype in frame.dtypes):
        frame = frame.to_arrow()
    elif is_long and not is_old:
        frame = _in_chunks(frame)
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


def _fault_of(dtype: Any) -> str | None:
    """An object is exported as its address, and a name with a NUL aborts the process."""
    if not dtype.is_nested():
        return "Polars' type Object" if type(dtype).__name__ == "Object" else None
    fields = getattr(dtype, "fields", [])
    if any("\0" in field.name for field in fields):
        return "a field whose name holds a NUL"
    inner = [getattr(dtype, name) for name in ("inner", "key", "value") if hasattr(dtype, name)]
    return next(filter(None, map(_fault_of, inner + [field.dtype for field in fields])), None)


def _in_chunks(frame: Any) -> Any:
    """A frame's stream copies its chunks into one. A struct's does not, if its fields are cut alike."""
    import polars

    if max(frame.n_chunks("all"), default=1) == 1:
        return frame
    lengths = {tuple(column.chunk_lengths()) for column in frame.get_columns()}
    cuts = sorted({cut for each in lengths for cut in accumulate(each, initial=0)})
    if len(cuts) * _ROWS_A_CUT > len(frame):
        return frame
    if len(lengths) > 1:
        frame = polars.concat([frame[start:end] for start, end in pairwise(cuts)], rechunk=False)
    return frame.to_struct()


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
