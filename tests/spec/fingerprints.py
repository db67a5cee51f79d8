"""Fingerprints, written from docs/spec/fingerprints.md alone."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import cells
from cells import Interval, Temporal, enclose, le
from widehash import Input, Key, hash128, high, low, pair

P = 2**127 - 1


@dataclass(frozen=True)
class Decimal:
    """The number m * 10^e, which may be too large to write out."""

    m: int
    e: int


@dataclass(frozen=True)
class Mark:
    count: int


@dataclass(frozen=True)
class List:
    values: Sequence["Value"]


@dataclass(frozen=True)
class Set:
    members: Sequence["Value"]


@dataclass(frozen=True)
class Map:
    entries: Sequence[tuple["Value", "Value"]]


@dataclass(frozen=True)
class Table:
    labels: List
    rows: Sequence[List]


Leaf: TypeAlias = bytes | bool | float | Temporal | Interval | None
Value: TypeAlias = Leaf | Decimal | Mark | List | Set | Map | Table


def has_class(m: int, e: int) -> bool:
    """Whether m * 10^e has one, where 10 does not divide m."""
    # No binary64 has a digit outside these places, and the other classes are narrower.
    if not -1074 <= e <= 308:
        return False
    r = m * Fraction(10) ** e
    return abs(r) <= sys.float_info.max and cells.class_and_word(r) is not None


def encode_decimal(m: int, e: int) -> bytes:
    if m == 0:
        return cells.encode(Fraction(0))
    while m % 10 == 0:
        m, e = m // 10, e + 1
    if has_class(m, e):
        return cells.encode(m * Fraction(10) ** e)
    if -(2**255) <= m < 2**255 and -(2**15) <= e < 2**15:
        return bytes([34]) + le(m, 32) + le(e, 2)
    if not -(2**63) <= e < 2**63:
        raise ValueError(f"the exponent {e} is not a signed word")
    text = str(m).encode("ascii")
    return bytes([44]) + le(e, 8) + le(len(text), 8) + text


def encode(value: Value) -> bytes:
    match value:
        case Decimal(m, e):
            return encode_decimal(m, e)
        case Mark(k):
            if k < 1:
                raise ValueError("a mark counts 1 or more")
            return bytes([41] * k + [32])
        case List(values):
            return enclose(37, [encode(item) for item in values])
        case Set(members):
            return enclose(42, sorted(encode(member) for member in members))
        case Map(entries):
            return enclose(39, sorted(encode(k) + encode(v) for k, v in entries))
        case Table(labels, rows):
            if any(len(row.values) != len(labels.values) for row in rows):
                raise ValueError("a row has one value for each label")
            return enclose(43, [encode(part) for part in [labels, *rows]])
        case Temporal(_, t) if not -(2**127) <= t < 2**127:
            raise ValueError(f"{t} does not fit 16 signed bytes")
    return cells.encode(value)


def fingerprint(key: Key, value: Value) -> int:
    data = encode(value)
    return hash128(key, Input.of(data + bytes(len(data) % 2)))


def fingerprint_table(key: Key, table: Table, *, ordered: bool) -> int:
    offset_key = key.low.offset_key
    r = pair(offset_key[1], offset_key[3]) % 2**126
    s = pair(offset_key[5], offset_key[7]) % 2**126
    elements: list[Value] = [Table(table.labels, []), *table.rows]
    x = 1
    for element in elements:
        f = fingerprint(key, element)
        term = (low(f) + s * high(f)) % P
        x = (x * r + term if ordered else x * (r - term)) % P
    return x
