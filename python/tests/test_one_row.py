"""One row of plain values has the hash and the bucket that it has in a table."""

import sqlite3
import uuid
from contextlib import closing
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from enum import EnumCheck
from http import HTTPStatus
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from common import ints

from widehash import Key

VALUES: list[Any] = [
    *(None, pd.NA, pd.NaT, np.ma.masked, True, np.False_),
    *(7, -(2**63), 2**64 - 1, 2**64, -(10**70) - 1, np.int8(7), HTTPStatus.OK),
    *(0.1, -0.0, float("nan"), np.float32(0.1), Decimal("2.50"), Decimal("-Infinity")),
    *("", "é", "x" * 300_000, b"\xff", bytearray(b"a"), memoryview(b"a"), uuid.UUID(int=5)),
    EnumCheck.UNIQUE,
    *(date.min, datetime.max, datetime(2024, 1, 1, tzinfo=timezone(timedelta(hours=-3)))),
    *(time(23, 59, 59, 1), timedelta(days=-1, microseconds=1)),
    *(pd.Timestamp("2024-01-01 00:00:00.000000001+01:00"), pd.Timedelta(1)),
    *(np.datetime64("2024-03"), np.datetime64("2024-03-01T05"), np.timedelta64(2, "W")),
    *([], [1, "a", None], (1, [2.5]), ["x" * 2000], {}, {"b": 1, "a": {"c": [date.max]}}),
    *(np.arange(6).reshape(2, 3), np.array(["a"]), np.array([1, "NaT"], "M8[ns]")),
    np.ma.MaskedArray([1, 2], [False, True]),
]


def test_a_row_of_one_value_has_its_cells_hash(key: Key) -> None:
    for number, value in enumerate(VALUES):
        assert [key.hash_row([value])] == ints(key.hash_array([value])), number


@pytest.mark.parametrize("width", [1, 2, 5, 40])
def test_a_row_meets_its_table(width: int) -> None:
    key = Key.random()
    kinds = [[7, None], ["Lima", ""], [date.min, None], [Decimal("2.5"), Decimal(3)], [[1], []]]
    columns = (kinds * 8)[:width]
    table = pa.table(columns, names=list(map(str, range(width))))
    rows = list(zip(*columns, strict=True))
    assert [key.hash_row(row) for row in rows] == ints(key.hash_rows(table))
    for count in [1, 1000, 2**32 - 1]:
        buckets = [key.bucket_row(list(row), count) for row in rows]
        assert buckets == ints(key.bucket_rows(table, count))


def test_a_databases_row_is_a_row(key: Key) -> None:
    with closing(sqlite3.connect(":memory:")) as database:
        database.row_factory = sqlite3.Row
        row = database.execute("select 7, 'Lima', null").fetchone()
    assert key.hash_row(row) == key.hash_row(values=(7, "Lima", None))


def test_bucket_still_hashes_a_numpy_scalars_bytes(key: Key) -> None:
    seven = np.int64(7)
    assert key.bucket(seven, 2**31) == key.bucket(seven.tobytes(), 2**31)
    assert key.bucket(seven, 2**31) != key.bucket_row([seven], 2**31) == key.bucket_row([7], 2**31)


def test_what_is_no_row_is_refused(key: Key) -> None:
    others: list[Any] = [7, "ab", b"ab", {"a": 1}, {1}, iter([1]), pd.Series([1])]
    for other in others:
        with pytest.raises(TypeError, match="^values must be a list or a tuple"):
            key.hash_row(other)
    with pytest.raises(ValueError, match="^values is empty"):
        key.bucket_row([], 9)
    with pytest.raises(TypeError, match=r"^values\[1\]\[0\] has the type set"):
        key.hash_row([1, [{2}]])
    circle: list[Any] = []
    circle.append(circle)
    for value in [10**80 + 1, "\ud800", time(tzinfo=UTC), {1: 2}, circle]:
        with pytest.raises(ValueError, match=r"^values\[1\] "):
            key.hash_row([1, value])
