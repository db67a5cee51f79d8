"""NumPy's arrays and scalars, for the native walker."""

import sys
from collections.abc import Iterator
from typing import Any

MILLISECONDS_A_DAY = 86_400_000

_CHUNK = 1 << 14
_NANOSECONDS = {
    "W": 7 * 86_400 * 10**9,
    "D": 86_400 * 10**9,
    "h": 3600 * 10**9,
    "m": 60 * 10**9,
    "s": 10**9,
    "ms": 10**6,
    "us": 1000,
    "ns": 1,
}
_NUMBERS = {
    "b": ("boolean", "i8"),
    "i": ("signed", "i8"),
    "u": ("unsigned", "u8"),
    "f": ("float", "f8"),
}


class Grid:
    """An array whose items each fit a word. A time is its word times the unit."""

    def __init__(self, array: Any, kind: str, word: str, unit: int = 1) -> None:
        self.array, self.kind, self.word, self.unit = array, kind, word, unit

    def parts(self) -> tuple[str, int, tuple[int, ...], Iterator[bytes]]:
        """The words come a few at a time, so that a large array is never widened whole."""
        flat = self.array.reshape(-1)
        chunks = (flat[i : i + _CHUNK] for i in range(0, len(flat), _CHUNK))
        words = (chunk.astype(self.word, copy=False).tobytes() for chunk in chunks)
        return self.kind, self.unit, self.array.shape, words


def may_hold_more(cls: type) -> bool:
    """Whether it is another library's subclass of ndarray, which may add a unit, say."""
    return cls.__module__.partition(".")[0] != "numpy"


def unpack(value: Any) -> Any:
    """An array or a scalar as a Grid or as plainer values, or else NotImplemented."""
    numpy, dtype = sys.modules["numpy"], value.dtype
    if dtype.kind == "c" or dtype.char == "g":
        return NotImplemented
    if value.ndim == 0 and dtype.names is not None:
        return {name: value[name] for name in dtype.names}
    if isinstance(value, numpy.generic) and dtype.kind not in "mM":
        return value.item()
    masked = sys.modules.get("numpy.ma")
    if masked is not None and masked.isMaskedArray(value):
        if dtype.kind in _NUMBERS and masked.is_masked(value):
            return value.tolist()
        if dtype.names is not None or masked.is_masked(value):
            return _along_first(masked.MaskedArray(value.data.view(numpy.ndarray), value.mask))
    array = numpy.asarray(value)
    if dtype.kind in _NUMBERS:
        return Grid(array, *_NUMBERS[dtype.kind])
    if dtype.kind in "mM":
        return _times(array)
    return array.tolist() if dtype.kind in "OSTU" else _along_first(array)


def _along_first(array: Any) -> Any:
    return list(array) if array.ndim else array[()]


def _times(array: Any) -> Any:
    numpy, is_instant = sys.modules["numpy"], array.dtype.kind == "M"
    unit, step = numpy.datetime_data(array.dtype)
    if is_instant and unit in ("Y", "M"):
        # NumPy's cast would wrap in silence.
        if (abs(array[~numpy.isnat(array)].astype("i8")) > 2**40 // step).any():
            raise ValueError("a date is out of range")
        return _times(array.astype("M8[D]"))
    if is_instant and unit in ("W", "D"):
        return Grid(array, "date", "i8", step * _NANOSECONDS[unit] // 10**6)
    if unit in _NANOSECONDS:
        return Grid(array, "instant" if is_instant else "duration", "i8", step * _NANOSECONDS[unit])
    # Months have no length, a tick may have no unit, and picoseconds are too fine.
    return Grid(array, "duration", "i8") if numpy.isnat(array).all() else NotImplemented
