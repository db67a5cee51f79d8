"""Each of Polars' types gives the hashes of its values, in every version that is supported."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

import polars as pl
import pytest
from common import NULL_HASH, ints

from widehash import Key

LEAVES: dict[str, tuple[Any, list[Any]]] = {
    "null": (pl.Null, [None, None]),
    "bool": (pl.Boolean, [True, False]),
    "int": (pl.Int16, [-7, 300]),
    "float": (pl.Float32, [0.5, 2.0]),
    "text": (pl.String, ["ant", "a string too long for a view"]),
    "bytes": (pl.Binary, [b"\xff", b""]),
    "decimal": (pl.Decimal(10, 2), [Decimal("1.50"), Decimal("-0.01")]),
    "date": (pl.Date, [date(2020, 1, 1), date(1900, 2, 3)]),
    "time": (pl.Time, [time(1, 2, 3, 4), time()]),
    "instant": (pl.Datetime("ms", "UTC"), [datetime(y, 1, 1, tzinfo=UTC) for y in (1969, 2020)]),
    "duration": (pl.Duration("ns"), [timedelta(days=-1), timedelta(microseconds=1)]),
    "categorical": (pl.Categorical, ["bee", "ant"]),
    "enum": (pl.Enum(["ant", "bee", "cow"]), ["cow", "ant"]),
    "Int128": (getattr(pl, "Int128", None), [-(2**127), 2**127 - 1, -1, 10**38, 2**63]),
    "UInt128": (getattr(pl, "UInt128", None), [2**128 - 1, 2**127, 7, 10**38, 2**64]),
}
X = pl.col("x")
NESTINGS: dict[str, Any] = {
    "plain": (X, lambda x: x),
    "struct": (pl.struct(X, y=X), lambda x: {"x": x, "y": x}),
    "list": (pl.concat_list(X, X), lambda x: [x, x]),
    "array": (pl.concat_list(X, X).list.to_array(2), lambda x: [x, x]),
    "list of structs": (pl.concat_list(pl.struct(X)), lambda x: [{"x": x}]),
    "struct of lists": (pl.struct(pl.concat_list(X)), lambda x: {"x": [x]}),
}


@pytest.mark.parametrize("nesting", NESTINGS)
@pytest.mark.parametrize("leaf", LEAVES)
def test_every_type_at_every_depth(key: Key, leaf: str, nesting: str) -> None:
    (dtype, leaves), (nest, nest_value) = LEAVES[leaf], NESTINGS[nesting]
    if dtype is None:
        pytest.skip(f"this Polars has no {leaf}")
    leaves = [*leaves, None]
    try:
        column = pl.Series("x", leaves, dtype).to_frame().select(nest).to_series()
    except pl.exceptions.InvalidOperationError as error:
        pytest.skip(f"this Polars cannot make it: {error}")
    want = ints(key.hash_array([nest_value(value) for value in leaves]))
    assert ints(key.hash_array(column)) == ints(key.hash_rows(column.to_frame())) == want
    assert ints(key.hash_array(pl.concat([column[1:], column], rechunk=False))) == want[1:] + want
    after_nulls = column.gather(pl.Series([None, None, *range(len(column))], dtype=pl.UInt32))
    assert ints(key.hash_array(after_nulls[1:])) == [NULL_HASH, *want]
    assert ints(key.hash_array(column[:0])) == []


@pytest.mark.parametrize("distinct", [0, 3, 30_000])
@pytest.mark.parametrize("kind", ["categorical", "enum"])
def test_long_columns_of_categories(key: Key, kind: str, distinct: int) -> None:
    names = [f"name {number}" for number in range(distinct)]
    text = pl.Series("text", ([*names, None] * (40_000 // (distinct + 1) + 1)), pl.String)
    categories = text.cast(pl.Categorical if kind == "categorical" else pl.Enum(names[::-1]))
    frame = pl.DataFrame([text, categories.alias("categories")])
    assert ints(key.hash_array(categories[1:])) == ints(key.hash_array(text[1:]))
    assert ints(key.hash_rows(frame)) == ints(key.hash_rows(frame.cast(pl.String)))
    assert frame.dtypes == [pl.String, categories.dtype]


@pytest.mark.parametrize("leaf", ["date", "text", "decimal", "categorical", "enum"])
def test_long_chunks_are_left_as_they_are(key: Key, leaf: str) -> None:
    dtype, leaves = LEAVES[leaf]
    whole = pl.Series([*leaves, None] * 12_000, dtype=dtype)
    frame = pl.DataFrame(
        {str(cut): pl.concat([whole[:cut], whole[cut:]], rechunk=False) for cut in (7, 20_000)}
    ).with_columns(nested=pl.concat_list("7"), flag=True)
    chunks = frame.n_chunks("all")
    assert key.hash_rows(frame).equals(key.hash_rows(frame.rechunk()))
    assert frame.n_chunks("all") == chunks


def test_a_nul_in_a_name_does_not_abort(key: Key) -> None:
    column = pl.Series("a\0b", [1])
    assert ints(key.hash_array(column)) == ints(key.hash_array([1]))
    assert key.fingerprint_table(column.to_frame()) != key.fingerprint_table(pl.select(a=1))
    with pytest.raises(TypeError, match="^column has a field whose name holds a NUL"):
        key.hash_array(column.to_frame().to_struct("rows").implode())


def test_threads_share_a_frame_whose_chunks_differ(key: Key) -> None:
    numbers = pl.int_range(200_000, eager=True)
    want = key.hash_rows(pl.DataFrame({"a": numbers, "b": numbers}))
    frame = numbers.to_frame("a")
    frame.insert_column(1, pl.concat([numbers[:7], numbers[7:]], rechunk=False).alias("b"))
    with ThreadPoolExecutor(4) as pool:
        assert all(hashes.equals(want) for hashes in pool.map(key.hash_rows, [frame] * 16))
