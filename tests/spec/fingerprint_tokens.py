"""Reads a value from the tokens of a vector, as docs/spec/fingerprints.md defines them."""

from collections.abc import Iterator

import cell_tokens
from cells import Interval, Temporal
from fingerprints import Decimal, List, Map, Mark, Set, Table, Value


def read_leaf(token: str) -> Value:
    match token.split(":"):
        case ["mark", k]:
            return Mark(int(k))
        case ["int", n]:
            return Decimal(int(n), 0)
        case ["decimal", n, scale]:
            return Decimal(int(n), -int(scale))
    cell = cell_tokens.read_leaf(token)
    if isinstance(cell, bytes | bool | float | Temporal | Interval | None):
        return cell
    raise ValueError(f"{token!r} is not a value")


def table_of(values: list[Value]) -> Table:
    lists = [value for value in values if isinstance(value, List)]
    if not lists or len(lists) != len(values):
        raise ValueError("a table has a list of labels, and a list for each row")
    return Table(lists[0], lists[1:])


def read_values(tokens: Iterator[str], end: str | None = None) -> list[Value]:
    """Takes values up to the token `end`, or up to the last token."""
    values: list[Value] = []
    while (token := next(tokens, None)) != end:
        match token:
            case None:
                raise ValueError(f"a {end!r} is missing")
            case "[":
                values.append(List(read_values(tokens, "]")))
            case "<":
                values.append(Set(read_values(tokens, ">")))
            case "{":
                flat = read_values(tokens, "}")
                values.append(Map(list(zip(flat[::2], flat[1::2], strict=True))))
            case "table(":
                values.append(table_of(read_values(tokens, ")")))
            case _:
                values.append(read_leaf(token))
    return values
