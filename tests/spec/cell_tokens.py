"""Reads cells from the tokens of a vector, as docs/spec/cells.md defines them."""

import struct
from collections.abc import Iterator
from fractions import Fraction

from cells import Clock, Interval, List, Map, Struct, Temporal, Value

NAMED = {"null": None, "false": False, "true": True}
FLOAT_FORMATS = {"f16": ">e", "f32": ">f", "f64": ">d"}
NANOSECONDS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}


def read_leaf(token: str) -> Value:
    match token.split(":"):
        case [name] if name in NAMED:
            return NAMED[name]
        case [string] if string.startswith("x"):
            return bytes.fromhex(string[1:])
        case ["int", n]:
            return Fraction(int(n))
        case [width, bits] if width in FLOAT_FORMATS:
            return float(struct.unpack(FLOAT_FORMATS[width], bytes.fromhex(bits))[0])
        case ["decimal", n, scale]:
            return int(n) * Fraction(10) ** -int(scale)
        case ["instant" | "time" | "duration" as kind, n, unit]:
            return Temporal(Clock[kind.upper()], int(n) * NANOSECONDS[unit])
        case ["date32", n]:
            return Temporal(Clock.DATE, int(n) * 86_400_000)
        case ["date64", n]:
            return Temporal(Clock.DATE, int(n))
        case ["interval", months, days, nanoseconds]:
            return Interval(int(months), int(days), int(nanoseconds))
    raise ValueError(f"{token!r} is not a cell")


def read_cells(tokens: Iterator[str], end: str | None = None) -> list[Value]:
    """Takes cells up to the token `end`, or up to the last token."""
    cells: list[Value] = []
    while (token := next(tokens, None)) != end:
        match token:
            case None:
                raise ValueError(f"a {end!r} is missing")
            case "[":
                cells.append(List(read_cells(tokens, "]")))
            case "(":
                cells.append(Struct(read_cells(tokens, ")")))
            case "{":
                flat = read_cells(tokens, "}")
                cells.append(Map(list(zip(flat[::2], flat[1::2], strict=True))))
            case _:
                cells.append(read_leaf(token))
    return cells
