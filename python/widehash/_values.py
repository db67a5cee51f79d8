"""Lists and NumPy arrays as Arrow arrays.

pyarrow would infer one type for a whole list, and so round an int beside a float, cut a datetime
beside a date, or take a set in no fixed order. Here no value depends on its neighbours: each kind
becomes a child of a union, whose cells hash as its children's do.
"""

import sys
from collections.abc import Callable, Hashable, Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum
from functools import partial
from itertools import accumulate
from pathlib import PurePath
from typing import Any, TypeAlias, TypeVar
from uuid import UUID

from widehash import _kinds, _native
from widehash._libraries import is_a, is_null_class, pyarrow

Scrub: TypeAlias = Callable[[list[Any]], list[Any]] | None
"""Replaces values at every depth, as in turning into None whatever else means null."""

Kind = TypeVar("Kind", bound=Hashable)

# A subclass comes before its base.
_KINDS = (type(None), bool, int, float, Decimal, datetime, date, time, timedelta, UUID, dict)
_PLAIN = {*_KINDS, str, bytes, list, tuple} - {dict}


class _Map:
    def __init__(self, entries: Iterable[tuple[Any, Any]]) -> None:
        self.entries = list(entries)


def from_list(values: list[Any], scrub: Scrub = None) -> Any:
    if scrub is not None:
        values = scrub(values)
    plain = _native.plain_array(values)
    if plain is not None:
        return plain
    kinds = {cls: _kind_of(cls) for cls in set(map(type, values))}
    return _union(values, (kinds[type(value)] for value in values), partial(_convert, scrub=scrub))


def as_fingerprinted(values: list[Any]) -> list[Any]:
    """A Scrub under which dicts, dataclasses, enums and paths are what fingerprint() makes them."""
    return values if _PLAIN.issuperset(map(type, values)) else list(map(_fingerprinted, values))


def _fingerprinted(value: Any) -> Any:
    cls: type = type(value)
    if cls in _PLAIN:
        return value
    name, detail = _kinds.for_fingerprint(cls)
    if name == "dict":
        return _Map(dict.items(value))
    if name == "pairs":
        return _Map(detail(value))
    if name == "fields":
        return _Map((field, getattr(value, field)) for field in detail)
    if issubclass(cls, Enum | PurePath | memoryview):
        value = detail(value)
    elif is_a(cls, "numpy", "ndarray", "void") and name != "unknown" and value.dtype.kind == "V":
        return _fingerprinted(detail(value))
    if name == "unknown" or value is NotImplemented:
        raise TypeError(f"it holds a value of type {cls.__name__}")
    return value


def from_numpy(array: Any, nan_is_null: bool = False) -> Any:
    if array.ndim != 1:
        raise ValueError(f"it has {array.ndim} dimensions, not 1")
    # pyarrow would end a NumPy string at its first NUL.
    if array.dtype.kind in "OSTU":
        return from_list(array.tolist())
    if array.dtype.kind not in "biufmM" or array.dtype.char == "g":
        raise TypeError(f"Arrow has no type for {array.dtype}")
    array = array.astype(_arrow_dtype(array.dtype), casting="safe", copy=False)
    if array.dtype == "M8[D]" and (abs(array.view("i8")) >= 2**31).any():
        raise ValueError("it holds a date beyond Arrow's range")
    return pyarrow().array(array, from_pandas=nan_is_null)


def _arrow_dtype(dtype: Any) -> Any:
    """The nearest dtype that Arrow has: in this machine's byte order, and in one of its units."""
    if dtype.kind not in "mM":
        return dtype.newbyteorder("=")
    unit, _ = sys.modules["numpy"].datetime_data(dtype)
    if dtype.kind == "M" and unit in ("Y", "M", "W", "D"):
        return "M8[D]"
    return f"{dtype.kind}8[{unit if unit in ('ms', 'us', 'ns') else 's'}]"


def _kind_of(cls: type) -> type:
    """The class that stands for all that convert as this one does."""
    if is_null_class(cls):
        return type(None)
    if cls is _Map:
        return _Map
    if issubclass(cls, str | bytes | bytearray | memoryview):
        return bytes
    if issubclass(cls, list | tuple) or is_a(cls, "numpy", "ndarray"):
        return list
    if is_a(cls, "numpy", "generic") or is_a(cls, "pandas", "Timestamp", "Timedelta"):
        generic: type = sys.modules["numpy"].generic
        return generic
    for kind in _KINDS:
        if issubclass(cls, kind):
            return kind
    raise TypeError(f"it holds a value of type {cls.__name__}")


def _union(
    values: list[Any], kinds: Iterable[Kind], convert: Callable[[Kind, list[Any]], Any]
) -> Any:
    """Converts the values of each kind apart, and puts them back in order."""
    pa = pyarrow()
    parts: dict[Kind, tuple[int, list[Any]]] = {}
    ids, offsets = [], []
    for value, kind in zip(values, kinds, strict=True):
        number, part = parts.get(kind) or parts.setdefault(kind, (len(parts), []))
        ids.append(number)
        offsets.append(len(part))
        part.append(value)
    children = [convert(kind, part) for kind, (_, part) in parts.items()]
    if len(children) == 1:
        return children[0]
    return pa.UnionArray.from_dense(pa.array(ids, "int8"), pa.array(offsets, "int32"), children)


def _convert(kind: type, values: list[Any], scrub: Scrub) -> Any:
    pa = pyarrow()
    if kind is type(None):
        return pa.nulls(len(values))
    if kind is bytes:
        return pa.array(values, pa.large_binary())
    if kind is UUID:
        return pa.array([value.bytes for value in values], pa.large_binary())
    if kind is int:
        try:
            return pa.array(values, pa.int64())
        except OverflowError:
            return pa.array(map(Decimal, values), pa.decimal256(76, 0))
    if kind is Decimal and not all(value.is_finite() for value in values):
        return pa.array(from_list([v if v.is_finite() else float(v) for v in values]))
    if kind is datetime:
        return pa.array(values, pa.timestamp("us", "UTC"))
    if kind is time and any(value.tzinfo for value in values):
        raise ValueError("it holds a time of day with a zone")
    if kind is list:
        return _lists(values, scrub)
    if kind is dict:
        return _structs(values, scrub)
    if kind is _Map:
        return _maps(values, scrub)
    if kind in _KINDS:
        return pa.array(values)
    return _numpy_scalars(values)


def _lists(values: list[Any], scrub: Scrub) -> Any:
    pa = pyarrow()
    items: list[Any] = []
    for value in values:
        # tolist() is far quicker, but turns nanoseconds into ints.
        items.extend(
            value.tolist() if hasattr(value, "dtype") and value.dtype.kind not in "mM" else value
        )
    offsets = pa.array(accumulate(map(len, values), initial=0), pa.int64())
    return pa.LargeListArray.from_arrays(offsets, pa.array(from_list(items, scrub)))


def _structs(values: list[dict[Any, Any]], scrub: Scrub) -> Any:
    pa, names = pyarrow(), list(values[0])
    # A struct's hash leaves out its names, so dicts that differ only in those would collide.
    if not all(isinstance(name, str) for name in names) or any(list(v) != names for v in values):
        raise ValueError(
            "a dict is a struct, so all must have the same str keys in the same order;"
            " for other dicts, make a pyarrow array of a map type"
        )
    if not names:
        return pa.array(values, pa.struct([]))
    fields = [pa.array(from_list([value[name] for value in values], scrub)) for name in names]
    return pa.StructArray.from_arrays(fields, names)


def _maps(values: list[_Map], scrub: Scrub) -> Any:
    pa = pyarrow()
    offsets = pa.array(accumulate((len(value.entries) for value in values), initial=0), pa.int32())
    keys, items = ([entry[side] for value in values for entry in value.entries] for side in (0, 1))
    # Arrow has no null keys, nor keys of the type that an empty list gets.
    key_array = pa.array(from_list(keys, scrub)) if keys else pa.array([], pa.int8())
    if key_array.null_count:
        raise ValueError("it holds a dict with a null key")
    return pa.MapArray.from_arrays(offsets, key_array, pa.array(from_list(items, scrub)))


def _numpy_scalars(values: list[Any]) -> Any:
    numpy = sys.modules["numpy"]
    # asm8 is a pandas Timestamp or Timedelta with its nanoseconds.
    scalars = [getattr(value, "asm8", value) for value in values]
    dtypes = (scalar.dtype for scalar in scalars)
    return _union(scalars, dtypes, lambda dtype, part: from_numpy(numpy.array(part, dtype)))
