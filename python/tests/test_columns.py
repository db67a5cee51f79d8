"""The same column gives the same hashes from every library."""

import uuid
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest
from common import NULL_HASH, ints

from widehash import Key

NAN = float("nan")
COLUMNS: dict[str, list[Any]] = {
    "strings": ["", "ant", None, "é\0x", "a string too long for a view", "ant"],
    "bytes": [b"", None, b"\xff\0", b"x" * 300],
    "ints": [0, -1, None, 2**53, 7],
    "floats": [0.1, -0.0, None, 3.0, float("inf")],
    "bools": [True, None, False],
    "decimals": [Decimal("1.50"), None, Decimal("-0.01")],
    "dates": [date(1, 1, 1), None, date(2024, 2, 29)],
    "naive": [datetime(2024, 3, 31, 2, 30, 0, 1), None, datetime(1969, 1, 1)],
    "aware": [datetime(2024, 3, 31, tzinfo=UTC), None, datetime(2000, 1, 1, tzinfo=UTC)],
    "times": [time(1, 2, 3, 4), None, time()],
    "durations": [timedelta(days=-1), None, timedelta(microseconds=1)],
    "lists": [[1, None], [], None, [None], [2, 3]],
    "lists of strings": [["ab", "c"], None, ["a", "bc", None]],
    "lists of nulls": [[None], None, []],
    "structs": [{"a": 1, "b": "x"}, None, {"a": None, "b": None}],
    "nulls": [None, None],
    "empty": [],
}


@pytest.mark.parametrize("name", COLUMNS)
def test_every_library_agrees(key: Key, name: str) -> None:
    values = COLUMNS[name]
    array = pa.array(values)
    want = ints(key.hash_array(array))
    assert [hash == NULL_HASH for hash in want] == [value is None for value in values]
    assert len(set(want)) == len(set(map(repr, values)))
    forms = [
        values,
        tuple(values),
        np.fromiter(values, object),
        pa.chunked_array([array[:1], array[:0], array[1:]]),
        pa.concat_arrays([array, array])[len(array) :],
        pl.Series(values),
        pl.concat([pl.Series(values)] * 2, rechunk=False)[len(values) :],
        pd.Series(values),
        pd.Series(values, dtype=object),
        pd.Series(values).convert_dtypes() if name != "floats" else values,
        pd.Series(array, dtype=pd.ArrowDtype(array.type)),
        array.to_pandas(),
    ]
    for number, form in enumerate(forms):
        assert ints(key.hash_array(form)) == want, number


def test_every_form_of_strings_gives_hash64(key: Key) -> None:
    values = COLUMNS["strings"]
    want = [NULL_HASH if value is None else key.hash64(value) for value in values]
    forms = [
        *(pa.array(values, kind) for kind in [pa.large_string(), pa.string_view(), pa.binary()]),
        pa.array(values).dictionary_encode(),
        pc.run_end_encode(pa.array(values)),
        pl.Series(values, dtype=pl.Categorical),
        pl.Series(values, dtype=pl.Enum(sorted(set(values) - {None}))),
        pd.Series(values, dtype="category"),
        pd.Series(values, dtype="string[python]"),
        pd.Series(values, dtype="string[pyarrow]"),
        np.array(values, np.dtypes.StringDType(na_object=None)),
    ]
    for number, form in enumerate(forms):
        assert ints(key.hash_array(form)) == want, number
    for fixed in [np.array(["a\0b", "cd"]), np.array([b"a\0b", b"cd"])]:
        assert ints(key.hash_array(fixed)) == [key.hash64("a\0b"), key.hash64("cd")]


def test_numpy_numbers_in_any_layout(key: Key) -> None:
    want = ints(key.hash_array([0, 2, 4]))
    for dtype in ["i1", "u2", ">i4", "u8", "f2", "f4", ">f8"]:
        assert ints(key.hash_array(np.array([0, 2, 4], dtype))) == want
        assert ints(key.hash_array(np.arange(6, dtype=dtype)[::2])) == want
        assert ints(key.hash_array(list(np.array([0, 2, 4], dtype)))) == want
    masked = np.ma.MaskedArray([0, 9, 4], mask=[False, True, False])
    assert ints(key.hash_array(masked)) == [want[0], NULL_HASH, want[2]]


def test_numpy_times_in_any_unit(key: Key) -> None:
    for units, text, value in [
        (["M8[h]", "M8[10s]", "M8[ms]", ">M8[ns]"], "2024-03-01T05", datetime(2024, 3, 1, 5)),
        (["M8[M]", "M8[D]"], "2024-03", date(2024, 3, 1)),
        (["m8[D]", "m8[m]", "m8[us]"], timedelta(days=2), timedelta(days=2)),
    ]:
        for unit in units:
            array = np.array([text, "NaT"], unit)
            assert key.hash_array(array) == key.hash_array([value, None]), unit
            assert key.hash_array(list(array)) == key.hash_array([value, None]), unit


def test_nan_is_null_in_pandas_alone(key: Key) -> None:
    one, nan = ints(key.hash_array(pa.array([1.0, NAN])))
    assert nan != NULL_HASH
    forms: list[Any] = [
        [1, NAN],
        [Decimal(1), Decimal("NaN")],
        np.array([1, NAN]),
        pl.Series([1.0, NAN]),
    ]
    for form in forms:
        assert ints(key.hash_array(form)) == [one, nan]
    for series in [
        pd.Series([1, None]),
        pd.Series([1, None], dtype="Int8"),
        pd.Series([1, None], dtype="category"),
        pd.Series([1, NAN], dtype="Sparse[float]"),
        pd.Series(pd.arrays.ArrowExtensionArray(pa.array([1, NAN]))),
        pd.Series(pd.arrays.FloatingArray(np.array([1, NAN]), np.zeros(2, bool))),
        *(pd.Series([1, gap], dtype=object) for gap in [NAN, pd.NaT, pd.NA, Decimal("NaN")]),
    ]:
        assert ints(key.hash_array(series)) == [one, NULL_HASH]


def test_no_value_of_a_list_depends_on_its_neighbours(key: Key) -> None:
    noon = datetime(2024, 1, 1, 12, tzinfo=timezone(timedelta(hours=2)))
    precise = pd.Timestamp("2024-01-01 00:00:00.000000001+01:00")
    alone = [
        *(pa.array([value]) for value in [2**53 + 1, 0.5, True, "a", b"b", None, [1], noon]),
        *(pa.array([value]) for value in [noon.replace(tzinfo=None), noon.date(), [0.5]]),
        pa.array([2**64 - 1], pa.uint64()),
        pa.array([precise.value], pa.timestamp("ns")),
        pa.array([uuid.UUID(int=5).bytes], pa.uuid()),
    ]
    values = [array[0].as_py() for array in alone]
    want = [ints(key.hash_array(array))[0] for array in alone]
    assert ints(key.hash_array(values)) == want
    assert ints(key.hash_array(pd.Series(values, dtype=object))) == want
    assert ints(key.hash_array(pd.Series([0.5, "a", None], dtype="category"))) == [
        want[1],
        want[3],
        NULL_HASH,
    ]
    assert key.hash_array([-(10**70)]) == key.hash_array([Decimal(-(10**70))])
    assert ints(key.hash_array([pd.NaT, pd.NA, noon]))[:2] == [NULL_HASH] * 2


def test_the_result_is_of_the_callers_kind(key: Key) -> None:
    polars = key.hash_array(pl.Series("city", ["Lima"]))
    assert (type(polars), polars.name, polars.dtype) == (pl.Series, "city", pl.UInt64)

    pandas = key.hash_array(pd.Series(["Lima", "Oslo"], index=[9, 9], name="city"))
    assert (type(pandas), pandas.name, pandas.dtype) == (pd.Series, "city", np.uint64)
    assert list(pandas.index) == [9, 9]
    pandas.iloc[0] = 0

    others: list[Any] = [["Lima"], np.array([1]), pa.array([1]), pa.chunked_array([], pa.int8())]
    for other in others:
        assert type(key.hash_array(other)) is pa.UInt64Array


def test_what_cannot_be_hashed_is_refused(key: Key) -> None:
    cycle: list[Any] = []
    cycle.append(cycle)
    wrong_types: list[Any] = [
        None,
        "text",
        {1},
        [{1, 2}],
        [[object()]],
        [1j],
        np.array([1j]),
        np.array([1], "m8[Y]"),
        pd.Series([object()]),
        pl.Series([object()], dtype=pl.Object),
        pd.DataFrame({"a": [1]}),
        pl.DataFrame({"a": [1]}),
        pa.table({"a": [1]}),
        pa.table({"a": [1]}).to_reader(),
    ]
    for column in wrong_types:
        with pytest.raises(TypeError, match="^column "):
            key.hash_array(column)
    wrong_values: list[Any] = [
        np.zeros((2, 2)),
        ["\ud800"],
        [10**80],
        [timedelta.max],
        np.array([2**32], "M8[D]"),
        [time(tzinfo=UTC)],
        [{"a": 1}, {"b": 1}],
        cycle,
    ]
    for column in wrong_values:
        with pytest.raises(ValueError, match="^column "):
            key.hash_array(column)
