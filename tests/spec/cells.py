"""Cells and rows, written from docs/spec/cells.md and docs/spec/rows.md alone."""

import math
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from typing import TypeAlias

from widehash import Input, Key, close, finalise, hash64, hash128, high, total_of

NULL_HASH = 0x9E3779B97F4A7C15
NAN_WORD = 0x7FF8000000000000


class Clock(IntEnum):
    """The kinds that count time in one number, by their class."""

    DATE = 22
    INSTANT = 23
    TIME = 24
    DURATION = 25


@dataclass(frozen=True)
class Temporal:
    """Milliseconds for a date, and otherwise nanoseconds."""

    kind: Clock
    number: int


@dataclass(frozen=True)
class Interval:
    months: int
    days: int
    nanoseconds: int


@dataclass(frozen=True)
class List:
    values: Sequence["Value"]


@dataclass(frozen=True)
class Struct:
    fields: Sequence["Value"]


@dataclass(frozen=True)
class Map:
    entries: Sequence[tuple["Value", "Value"]]


Number: TypeAlias = Fraction | float
Value: TypeAlias = (
    bytes | bool | Number | Temporal | Interval | List | Struct | Map | None
)


def is_signed_word(x: Fraction | int) -> bool:
    return x.denominator == 1 and -(2**63) <= x < 2**63


def binary64_bits(x: float) -> int:
    return int.from_bytes(struct.pack("<d", x), "little")


def number_class_and_word(number: Number) -> tuple[int, int] | None:
    if isinstance(number, float) and not math.isfinite(number):
        return 20, NAN_WORD if math.isnan(number) else binary64_bits(number)
    r = Fraction(number)
    for d in range(19):
        if is_signed_word(r * 10**d):
            return d, int(r * 10**d) % 2**64
    if r.denominator == 1 and 2**63 <= r < 2**64:
        return 19, int(r)
    if Fraction(float(r)) == r:
        return 20, binary64_bits(float(r))
    return None


def class_and_word(value: Value) -> tuple[int, int] | None:
    match value:
        case Fraction() | float():
            return number_class_and_word(value)
        case bool():
            return 21, int(value)
        case Temporal(kind, number) if is_signed_word(number):
            return kind, number % 2**64
    return None


def le(x: int, n: int) -> bytes:
    return (x % (1 << 8 * n)).to_bytes(n, "little")


def mantissa_and_exponent(r: Fraction) -> tuple[int, int]:
    """The whole m and e with r = m * 10^e, where 10 does not divide m."""
    m, e = r * 10**127, -127
    if m.denominator != 1 or m == 0:
        raise ValueError(f"{r} is not a wide number")
    while m % 10 == 0:
        m, e = m / 10, e + 1
    return int(m), e


def encode(value: Value) -> bytes:
    if classed := class_and_word(value):
        c, x = classed
        return bytes([c]) + le(x, 8)
    match value:
        case None:
            return bytes([32])
        case bytes():
            return bytes([33]) + le(len(value), 8) + value
        case Fraction():
            m, e = mantissa_and_exponent(value)
            return bytes([34]) + le(m, 32) + le(e, 2)
        case Temporal(kind, t) if kind != Clock.DATE:
            return bytes([35, kind]) + le(t, 16)
        case Interval(months, days, nanoseconds):
            return bytes([36]) + le(months, 4) + le(days, 4) + le(nanoseconds, 8)
        case List(values):
            return enclose(37, [encode(item) for item in values])
        case Struct(fields):
            return enclose(38, [encode(field) for field in fields])
        case Map(entries):
            return enclose(39, sorted(encode(k) + encode(v) for k, v in entries))
    raise ValueError(f"{value!r} has no encoding")


def enclose(first: int, parts: list[bytes]) -> bytes:
    return bytes([first]) + b"".join(parts) + bytes([40])


def cell_hash(key: Key, value: Value) -> int:
    if value is None:
        return NULL_HASH
    if isinstance(value, bytes):
        return hash64(key, Input.of(value))
    k = key.low.k
    if classed := class_and_word(value):
        c, x = classed
        return finalise((x + k[c]) % 2**64)
    data = Input.of(encode(value))
    closed = close(key.low, total_of(key.low, data), data.n)
    return finalise((closed + k[26]) % 2**64)


def row_hash(key: Key, row: Sequence[Value]) -> int:
    if not row:
        raise ValueError("a row has at least one cell")
    if len(row) == 1:
        return cell_hash(key, row[0])
    cell_bytes = b"".join(le(cell_hash(key, cell), 8) for cell in row)
    return high(hash128(key, Input.of(cell_bytes)))


def partition(key: Key, row: Sequence[Value], count: int) -> int:
    return row_hash(key, row) % 2**56 * count // 2**56
