"""The fingerprints of rows and tables, and of frames inside a value."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from common import ints, records
from test_tables import TABLE, forms

from widehash import Key
from widehash._frames import merge_states, table_state


def of_rows(key: Key, rows: list[Any]) -> list[Any]:
    return [key.fingerprint(row).to_bytes(16) for row in rows]


def test_a_rows_fingerprint_is_that_of_its_cells(key: Key) -> None:
    want = of_rows(key, [list(row.values()) for row in TABLE.to_pylist()])
    for number, form in enumerate(forms()):
        assert ints(key.fingerprint_rows(form)) == want, number


def test_the_result_is_of_the_callers_kind(key: Key) -> None:
    for table in [TABLE, TABLE[:0]]:
        assert key.fingerprint_rows(table).type == pa.binary(16)
        polars = key.fingerprint_rows(pl.DataFrame(table))
        assert (polars.name, polars.dtype, len(polars)) == ("fingerprint", pl.Binary, len(table))
    frame = TABLE.to_pandas().set_axis(list("abca"))
    frame["key"] = key.fingerprint_rows(frame)
    assert frame["key"].to_list() == ints(key.fingerprint_rows(TABLE))
    assert len(frame.merge(frame, on="key")) == 4


def test_fields_count_by_name(key: Key) -> None:
    cells: list[Any] = [{"paid": 5}, {"owed": 5}, {"paid": 5, "owed": None}, {"owed": 6, "paid": 5}]
    want = of_rows(key, [[cell] for cell in cells])
    assert ints(key.fingerprint_rows(pd.DataFrame({"cell": cells}))) == want
    for cell, fingerprint in zip(cells, want, strict=True):
        for table in [pa.table({"cell": [cell]}), pl.DataFrame({"cell": [cell]})]:
            assert ints(key.fingerprint_rows(table)) == [fingerprint]


def test_bool8_is_a_boolean(key: Key) -> None:
    flags = pa.ExtensionArray.from_storage(pa.bool8(), pa.array([0, 5], "int8"))
    columns = [flags, pa.DictionaryArray.from_arrays([0, 1], flags)]
    table = pa.table([*columns, pa.ListArray.from_arrays([0, 1, 2], flags)], list("abc"))
    want = of_rows(key, [[flag, flag, [flag]] for flag in (False, True)])
    assert ints(key.fingerprint_rows(table)) == want


def test_two_fields_of_one_name_are_refused(key: Key) -> None:
    schema = pa.schema({"bad": pa.struct([("a", pa.int8()), ("a", pa.int8())])})
    calls: list[Callable[[Any], object]] = [key.fingerprint_rows, key.fingerprint_table]
    for call in calls:
        with pytest.raises(ValueError, match="^column 'bad' has a struct with two fields named"):
            call(pa.RecordBatchReader.from_batches(schema, []))


def read_table(tokens: list[str]) -> pd.DataFrame | None:
    """A vector's table, if it holds only small ints, text and nulls."""
    lists: list[list[Any]] = []
    for token in tokens[1:-1]:
        kind, _, text = token.partition(":")
        if token == "[" and (not lists or lists[-1][-1:] == [...]):
            lists.append([])
        elif token in ("]", "null"):
            lists[-1].append(... if token == "]" else None)
        elif kind == "int" and len(text) < 70:
            lists[-1].append(int(text))
        elif token.startswith("x"):
            lists[-1].append(bytes.fromhex(token[1:]))
        else:
            return None
    labels, *rows = (items[:-1] for items in lists)
    return pd.DataFrame(rows, range(len(rows)), pd.Index(labels, dtype=object), object)


def test_the_vectors() -> None:
    checked = 0
    for seed, mode, want, *tokens in records("fingerprint-vectors.txt"):
        if tokens[0] == "table(" and (frame := read_table(tokens)) is not None:
            key, checked = Key.from_seed(int(seed)), checked + 1
            if mode == "value":
                assert key.fingerprint(frame) == int(want, 16), tokens
            else:
                assert key.fingerprint_table(frame, mode == "ordered") == int(want, 16), tokens
    assert checked >= 10


@pytest.mark.parametrize("ordered", [True, False])
def test_every_library_agrees(key: Key, ordered: bool, tmp_path: Path) -> None:
    pq.write_table(TABLE, tmp_path / "table", row_group_size=3)

    def named() -> list[Any]:
        others = [pl.LazyFrame(pl.DataFrame(TABLE)), pl.scan_parquet(tmp_path / "table")]
        return [form for number, form in enumerate(forms()) if number not in (3, 7)] + others

    assert {key.fingerprint_table(form, ordered) for form in named()} == {
        key.fingerprint_table(TABLE, ordered=ordered)
    }
    assert {key.fingerprint([form]) for form in named()} == {key.fingerprint([TABLE])}


@pytest.mark.parametrize("ordered", [True, False])
def test_what_counts_in_a_table(key: Key, ordered: bool) -> None:
    table = pa.table({"a": [1, 2], "b": [3, 4]})
    tables = [
        table,
        table.rename_columns(["a", "c"]),
        table.rename_columns(["a", "b\0c"]),
        table.select(["b", "a"]),
        table.take([0, 1, 1]),
        table.take([0, 1, 1, 1]),
        table[:0],
        table[:0].select(["a"]),
        pa.table({"a": [1, 2], "b": [4, 3]}),
        pa.table({}),
        pd.DataFrame(index=range(2)),
        pd.DataFrame({0: [1]}),
        pd.DataFrame({"0": [1]}),
    ]
    assert len({key.fingerprint_table(each, ordered) for each in tables}) == len(tables)
    turned = key.fingerprint_table(table.take([1, 0]), ordered)
    assert (turned == key.fingerprint_table(table, ordered)) != ordered
    nothing = pl.LazyFrame({"a": [1], "b": [2]}).filter(pl.col("a") > 1)
    assert key.fingerprint_table(nothing, ordered) == key.fingerprint_table(table[:0], ordered)


def test_an_index_counts_unless_it_is_unnamed_integers(key: Key) -> None:
    of, frame = key.fingerprint_table, pd.DataFrame({"a": [1, 2], "b": ["x", None], "c": [3.5, 4]})
    for levels in [["a"], ["a", "b"], ["a", "b", "c"]]:
        assert of(frame.set_index(levels)) == of(frame)
    numbered = frame.set_axis([1, 0, 2], axis="columns")
    assert of(numbered.set_index([1, 0])) == of(numbered) != of(frame)
    ignored: list[Any] = [
        [9, 7],
        pd.Index([9, None], dtype="UInt8"),
        pd.MultiIndex.from_arrays([[9, 7]]),
    ]
    for index in ignored:
        assert of(frame.set_axis(index)) == of(frame)
    counted: list[Any] = [[0.0, 1.0], ["x", "y"], pd.CategoricalIndex([0, 1])]
    for index in counted:
        flat = frame.copy()
        flat.insert(0, np.nan, list(index))
        assert of(frame.set_axis(index)) == of(flat) != of(frame)


def test_columns_inside_a_value_are_lists(key: Key) -> None:
    class Foreign:
        def __arrow_c_stream__(self, requested_schema: object = None) -> object:
            return pa.chunked_array([[1], [None]]).__arrow_c_stream__()

    numbers, structs = [1, None], [{"a": 1}, None]
    columns: list[Callable[[Any], Any]] = [pa.array, pl.Series, pd.Series, pd.Index, pd.array]
    columns.append(lambda values: pa.chunked_array([values]))
    for values in [numbers, structs]:
        for column in columns:
            assert key.fingerprint({"x": column(values)}) == key.fingerprint({"x": values})
    assert key.fingerprint(Foreign()) == key.fingerprint(numbers)
    series = pd.Series([5], pd.Index(["x"], name="id"), name="n")
    assert key.fingerprint(series) == key.fingerprint(pa.table({"id": ["x"], "n": [5]}))
    many = list(range(100_000))
    assert key.fingerprint(pl.Series(many)) == key.fingerprint(many)


@pytest.mark.parametrize("ordered", [True, False])
def test_threads_and_parts_change_nothing(key: Key, ordered: bool) -> None:
    numbers = np.arange(1_100_000)
    table = pa.table({"a": numbers, "b": pa.array(numbers % 3).cast("string").dictionary_encode()})
    want, polars = key.fingerprint_table(table, ordered, threads=1), pl.DataFrame(table)
    for form in [table, table.to_reader(5000), table.to_pandas(), polars, polars.lazy()]:
        assert key.fingerprint_table(form, ordered) == want
    parts = [table_state(key, part, ordered) for part in (table[:7], table[:0], polars[7:])]
    assert merge_states(key, parts) == want
    assert (merge_states(key, parts[::-1]) == want) != ordered
    rows = key.fingerprint_rows(table)
    assert rows == key.fingerprint_rows(table, threads=1)
    assert ints(rows[-1:]) == of_rows(key, [[1_099_999, "1"]])


def test_states_that_do_not_belong_together_are_refused(key: Key) -> None:
    state = table_state(key, TABLE, True)
    for other in [table_state(key, TABLE, False), table_state(key, TABLE.select([0]), True), b""]:
        with pytest.raises(ValueError):
            merge_states(key, [state, other])
    for states in [[], [state]]:
        with pytest.raises(ValueError):
            merge_states(Key.random(), states)


def test_a_failing_query_gives_its_own_error(key: Key) -> None:
    with pytest.raises(pl.exceptions.InvalidOperationError):
        key.fingerprint_table(pl.LazyFrame({"a": ["x"]}).cast(pl.Int8))

    def batches() -> Iterator[pa.RecordBatch]:
        yield from TABLE.to_batches()
        raise OSError("the disk is gone")

    with pytest.raises(ValueError, match="the disk is gone"):
        key.fingerprint_table(pa.RecordBatchReader.from_batches(TABLE.schema, batches()))


def test_duckdb_in_another_order(key: Key) -> None:
    query: Any = duckdb.sql("select range as n, n::text as text from range(5000) order by hash(n)")
    frame = pl.select(n=pl.int_range(5000)).with_columns(text=pl.col("n").cast(pl.String))
    assert key.fingerprint_table(query, ordered=False) == key.fingerprint_table(frame, False)
