"""The same table gives the same hashes and buckets from every library."""

import signal
from collections.abc import Iterator
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import repeat
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from common import ints

from widehash import Key

TABLE = pa.table(
    {
        "id": [1, None, 3, 1],
        "name": ["ant", "a name too long for a view", None, "ant"],
        "kind": pa.array(["x", None, "y", "x"]).dictionary_encode(),
        "price": [Decimal("1.50"), None, Decimal("2.00"), Decimal("1.51")],
        "day": [date(2024, 1, 1), None, date(1900, 1, 1), date(2024, 1, 1)],
        "at": [datetime(2024, 1, 1, tzinfo=UTC), None, None, datetime(2024, 1, 1, tzinfo=UTC)],
        "tags": [[1, None], [], None, [1, None]],
        "nothing": [None] * 4,
    }
)
DATABASE = duckdb.connect()


def forms() -> list[Any]:
    DATABASE.execute("set TimeZone = 'Asia/Tokyo'")
    return [
        TABLE.to_batches()[0],
        TABLE.to_reader(max_chunksize=3),
        pa.concat_tables([TABLE, TABLE]).combine_chunks()[4:],
        TABLE.rename_columns(["same"] * TABLE.num_columns),
        pl.DataFrame(TABLE),
        TABLE.to_pandas(),
        TABLE.to_pandas(types_mapper=pd.ArrowDtype),
        TABLE.to_pandas().set_axis([0] * TABLE.num_columns, axis="columns"),
        DATABASE.from_arrow(TABLE),
    ]


def test_every_library_agrees(key: Key) -> None:
    hashes, buckets = ints(key.hash_rows(TABLE)), ints(key.bucket_rows(TABLE, 1000))
    assert len(set(hashes)) == len(set(buckets)) == 4 and max(buckets) < 1000
    for number, (one, other) in enumerate(zip(forms(), forms(), strict=True)):
        assert ints(key.hash_rows(one)) == hashes, number
        assert ints(key.bucket_rows(other, 1000)) == buckets, number


def test_duckdb_maps_and_unions(key: Key) -> None:
    query = "select map {'a': 1, 'b': 2}, union_value(n := 5)::union(n int, s text)"
    entries = pa.array([[("b", 2), ("a", 1)]], pa.map_(pa.string(), pa.int8()))
    relation: Any = duckdb.sql(query)
    assert key.hash_rows(relation) == key.hash_rows(pa.table({"m": entries, "u": [5]}))


def test_order_counts_and_one_column_is_hash_array(key: Key) -> None:
    assert key.hash_rows(TABLE.select([0, 1])) != key.hash_rows(TABLE.select([1, 0]))
    assert key.hash_rows(TABLE.select(["name"])) == key.hash_array(TABLE["name"])


@pytest.mark.parametrize(
    "index",
    [[9, 9, 2, 0], pd.Index(list("abcd"), name="id"), pd.MultiIndex.from_product([[1, 2]] * 2)],
)
def test_the_index_is_kept_and_not_hashed(key: Key, index: Any) -> None:
    frame = TABLE.to_pandas().set_axis(index)
    frame["hash"] = key.hash_rows(frame)
    assert frame["hash"].to_list() == ints(key.hash_rows(TABLE))


def test_the_result_is_of_the_callers_kind(key: Key) -> None:
    for table in [TABLE, TABLE[:0]]:
        frame = pl.DataFrame(table)
        frame = frame.with_columns(key.hash_rows(frame), key.bucket_rows(frame, 9))
        assert frame["hash"].dtype == pl.UInt64 and frame["bucket"].dtype == pl.UInt32
        assert key.hash_rows(table.to_pandas()).dtype == np.uint64
        assert key.bucket_rows(table.to_pandas(), 9).dtype == np.uint32
        assert table.append_column("hash", key.hash_rows(table))["hash"].type == pa.uint64()
        assert type(key.bucket_rows(table, 9)) is pa.UInt32Array


def test_errors_name_the_column(key: Key) -> None:
    tables: list[Any] = [
        pd.DataFrame({"good": [1], "bad": [object()]}),
        pl.DataFrame({"good": [1], "bad": pl.Series([object()], dtype=pl.Object)}),
    ]
    for table in tables:
        with pytest.raises(TypeError, match="^column 'bad' "):
            key.hash_rows(table)


@pytest.mark.parametrize("levels", [129, 1000])
def test_deep_nesting_names_the_column(key: Key, levels: int) -> None:
    kind = pa.int8()
    for _ in range(levels):
        kind = pa.list_(kind)
    with pytest.raises(ValueError, match="^column 'bad' is nested too deeply"):
        key.hash_rows(pa.table({"good": [1], "bad": pa.nulls(1, kind)}))


def test_what_is_no_table_is_refused(key: Key) -> None:
    others: list[Any] = [None, [[1]], pa.array([1]), pl.Series([1]), pd.Series([1]), pl.LazyFrame()]
    for other in others:
        with pytest.raises(TypeError, match="^table "):
            key.hash_rows(other)
    for empty in [pa.table({}), pl.DataFrame(), pd.DataFrame(index=[1])]:
        with pytest.raises(ValueError, match="^table has no columns"):
            key.hash_rows(empty)
    with pytest.raises(ValueError, match="^table has rows that are null"):
        key.hash_rows(pa.array([{"a": 1}, None]))


def test_a_stream_that_fails_gives_its_cause(key: Key) -> None:
    def batches() -> Iterator[pa.RecordBatch]:
        yield from TABLE.to_batches()
        raise OSError("the disk is gone")

    with pytest.raises(ValueError, match="^table could not be read: .*the disk is gone"):
        key.hash_rows(pa.RecordBatchReader.from_batches(TABLE.schema, batches()))


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signal")
def test_an_endless_stream_can_be_interrupted(key: Key) -> None:
    # repeat() runs no Python code, which would see the signal by itself.
    endless = pa.RecordBatchReader.from_batches(TABLE.schema, repeat(TABLE.to_batches()[0]))
    handler = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            key.hash_rows(endless)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
