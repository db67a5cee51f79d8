"""Tells the native walker how to read each class that it does not know by heart.

A reading is a name that `src/value/walk.rs` knows, and what goes with it. A function that gives
NotImplemented refuses that one value.
"""

import dataclasses
from collections.abc import Mapping
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum
from functools import lru_cache
from operator import attrgetter, methodcaller
from pathlib import PurePath
from typing import Any, TypeAlias
from uuid import UUID

from widehash import _numpy
from widehash._libraries import is_a, is_null_class

Reading: TypeAlias = tuple[str, Any]

_UNKNOWN: Reading = ("unknown", None)
_EPOCH = datetime(1970, 1, 1)
_UTC_EPOCH = _EPOCH.replace(tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)


@lru_cache(maxsize=512)
def for_cell(cls: type) -> Reading:
    """As hash_array reads a list's items."""
    if issubclass(cls, memoryview):
        return "convert", bytes
    reading = _for_both(cls)
    if reading[1] is _numpy.unpack:
        return "convert", _unpack_unless_structured
    return reading


@lru_cache(maxsize=512)
def for_fingerprint(cls: type) -> Reading:
    """The table "From Python" of docs/spec/fingerprints.md."""
    if issubclass(cls, Enum):
        return "convert", _name_or_value
    if dataclasses.is_dataclass(cls):
        # Either its fields or its items would be left out.
        if issubclass(cls, list | tuple | set | frozenset | dict):
            return _UNKNOWN
        return "fields", tuple(field.name for field in dataclasses.fields(cls))
    if issubclass(cls, memoryview):
        return "convert", _plain_bytes
    if issubclass(cls, PurePath):
        return "convert", _path_bytes
    if issubclass(cls, set | frozenset):
        return "set", None
    if issubclass(cls, Mapping) and not issubclass(cls, dict):
        return "pairs", methodcaller("items")
    if is_a(cls, "numpy", "ndarray") and _numpy.may_hold_more(cls):
        return _UNKNOWN
    return _for_both(cls)


def digits(number: int) -> str:
    """str() refuses an int of over 4,300 digits."""
    return str(Decimal(number))


def _for_both(cls: type) -> Reading:
    if is_null_class(cls):
        return "convert", lambda _: None
    if is_a(cls, "pandas", "Timestamp", "Timedelta"):
        return "convert", attrgetter("asm8")
    for base, reading in _STANDARD:
        if issubclass(cls, base):
            return reading
    if is_a(cls, "numpy", "generic", "ndarray"):
        return "convert", _numpy.unpack
    return _UNKNOWN


def _unpack_unless_structured(value: Any) -> Any:
    return NotImplemented if value.dtype.kind == "V" else _numpy.unpack(value)


def _name_or_value(member: Enum) -> Any:
    """The name of a blend of flags would depend on the order in which they were defined."""
    return member._name_ if member._name_ in type(member).__members__ else member._value_


def _plain_bytes(view: memoryview) -> Any:
    """The bytes of other items, or of a grid, would lose their type or their shape."""
    return bytes(view) if view.ndim == 1 and view.format[-1:] in "Bbc" else NotImplemented


def _path_bytes(path: PurePath) -> bytes:
    return path.as_posix().encode(errors="surrogateescape")


def _instant(value: datetime) -> int:
    epoch = _EPOCH if value.utcoffset() is None else _UTC_EPOCH
    return datetime.__sub__(value, epoch) // _MICROSECOND * 1000


def _date(value: date) -> int:
    return (value.toordinal() - _EPOCH.toordinal()) * _numpy.MILLISECONDS_A_DAY


def _time(value: time) -> int:
    if value.tzinfo is not None:
        raise ValueError("a time of day must have no zone")
    seconds = (value.hour * 60 + value.minute) * 60 + value.second
    return seconds * 10**9 + value.microsecond * 1000


def _duration(value: timedelta) -> int:
    return timedelta.__floordiv__(value, _MICROSECOND) * 1000


# A subclass comes before its base.
_STANDARD: list[tuple[type, Reading]] = [
    (str, ("convert", str.encode)),
    (bytes, ("convert", lambda value: bytes(memoryview(value)))),
    (bytearray, ("convert", lambda value: bytes(memoryview(value)))),
    (int, ("convert", int.__int__)),
    (float, ("convert", float.__float__)),
    (Decimal, ("decimal", Decimal.__str__)),
    (datetime, ("instant", _instant)),
    (date, ("date", _date)),
    (time, ("time", _time)),
    (timedelta, ("duration", _duration)),
    (UUID, ("convert", attrgetter("bytes"))),
    (list, ("list", None)),
    (tuple, ("tuple", None)),
    (dict, ("dict", None)),
    (_numpy.Grid, ("grid", _numpy.Grid.parts)),
]
