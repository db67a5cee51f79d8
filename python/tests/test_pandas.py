"""pandas' other containers, and its nulls under every storage."""

from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from common import NULL_HASH, ints

from widehash import Key

NAN = float("nan")


@pytest.mark.parametrize("kind", ["integer", "block"])
@pytest.mark.parametrize(
    ("subtype", "gap", "value"),
    [
        ("int8", NAN, 0),
        ("uint64", NAN, 2**64 - 1),
        ("int64", pd.NA, 2**53 + 1),
        ("bool", NAN, False),
        ("float32", NAN, 0.5),
        ("object", NAN, "a"),
        ("M8[ns]", pd.NaT, datetime(2024, 1, 1)),
        ("m8[ns]", pd.NaT, timedelta(0)),
    ],
)
def test_a_sparse_gap_is_null(key: Key, kind: Any, subtype: str, gap: Any, value: Any) -> None:
    objects = np.array([None, value, None, None, value], object)
    array = pd.arrays.SparseArray(objects, kind=kind).astype(pd.SparseDtype(subtype, gap))
    want = ints(key.hash_array([None, value, None, None, value]))
    assert ints(key.hash_array(pd.Series(array))) == want
    assert ints(key.hash_rows(pd.DataFrame({"a": array}))) == want
    assert ints(key.hash_array(array[2:4])) == [NULL_HASH] * 2


def test_a_sparse_column_keeps_its_fill_value(key: Key) -> None:
    gaps = pd.Series([None, 0]).astype(pd.SparseDtype("int8", NAN))
    assert ints(key.hash_array(gaps)) == ints(key.hash_array([None, 0]))
    filled = pd.Series([7, NAN, 1], dtype=pd.SparseDtype("float64", 7))
    assert ints(key.hash_array(filled)) == ints(key.hash_array([7, None, 1]))


def storages(floats: Any) -> list[Any]:
    """Arrays with the values of these four floats."""
    order, ids = pa.array(range(4), pa.int32()), pa.array([5] * 4, pa.int8())
    dictionary = pa.DictionaryArray.from_arrays(order, floats)
    return [
        dictionary,
        pa.DictionaryArray.from_arrays(order, dictionary),
        pa.RunEndEncodedArray.from_arrays(pa.array([1, 2, 3, 4]), floats),
        pa.UnionArray.from_sparse(ids, [pa.array(list("abcd")), floats], type_codes=[2, 5]),
        pa.UnionArray.from_dense(ids, order, [pa.array(["a"]), floats], type_codes=[2, 5]),
        pa.ExtensionArray.from_storage(pa.opaque(floats.type, "metres", "tests"), floats),
    ]


@pytest.mark.parametrize("width", ["f2", "f4", "f8"])
def test_nan_is_null_under_every_storage(key: Key, width: str) -> None:
    values = [1, None, 0.5, None]
    want = ints(key.hash_array(values + values[1:3] + values[2:]))
    others = storages(pa.array(np.array([NAN, NAN, 0.5, NAN], width)))
    arrays = storages(pa.array(np.array([1, NAN, 0.5, NAN], width)))
    for array, other in zip(arrays, others, strict=True):
        chunks = pa.chunked_array([array, array[1:3], array[:0], other[2:]])
        series = pd.Series(pd.arrays.ArrowExtensionArray(chunks))
        assert ints(key.hash_array(series)) == want, array.type


def test_nan_inside_an_arrow_list_is_a_value(key: Key) -> None:
    series = pd.Series(pd.arrays.ArrowExtensionArray(pa.array([[NAN]])))
    assert ints(key.hash_array(series)) == ints(key.hash_array([[NAN]]))


@pytest.mark.parametrize(
    "series",
    [
        pd.Series(["b", "a", None]),
        pd.Series(["b", "a", None], dtype="category"),
        pd.Series(["b", 1, NAN], dtype=object),
        pd.Series([2, 1, None], dtype="Int8"),
        pd.Series([2.5, 1, None]),
        pd.Series([True, False, None], dtype="boolean"),
        pd.Series([2, 1, None], dtype="int64[pyarrow]"),
        pd.Series(pd.to_datetime([2, 1, NAN])),
        pd.Series(pd.to_datetime([2, 1, NAN], utc=True)),
        pd.Series(pd.to_timedelta([2, 1, NAN])),
        pd.Series(pd.period_range("2024-01", periods=3, freq="M")),
        pd.Series(pd.interval_range(0, 3)),
    ],
    ids=lambda series: str(series.dtype),
)
def test_an_index_or_an_array_hashes_as_its_series(key: Key, series: Any) -> None:
    want = ints(key.hash_array(series))
    assert len(set(want)) == 3
    for other in [series.array, pd.Index(series), pd.Index(series).unique()]:
        assert ints(key.hash_array(other)) == want
    if not isinstance(series.unique(), np.ndarray):
        assert ints(key.hash_array(series.unique())) == want


def test_the_hashes_of_an_index_line_up_with_its_frame(key: Key) -> None:
    pairs = pd.MultiIndex.from_tuples([("b", 1), ("a", None), ("b", 1)])
    cases: list[tuple[Any, list[Any]]] = [
        (pd.Index(["b", None, "b"]), ["b", None, "b"]),
        (pd.RangeIndex(9, 3, -2), [9, 7, 5]),
        (pairs, [["b", 1], ["a", None], ["b", 1]]),
    ]
    for index, values in cases:
        frame = pd.DataFrame(index=index)
        frame["hash"] = key.hash_array(frame.index)
        assert ints(frame["hash"]) == ints(key.hash_array(values))


def test_masked_is_null(key: Key) -> None:
    assert key.hash_array([1, np.ma.masked]) == key.hash_array([1, None])
    assert ints(key.hash_array(pd.Series([np.ma.masked], dtype=object))) == [NULL_HASH]
    times = np.ma.MaskedArray(np.array([0, 0], "M8[ns]"), mask=[False, True])
    assert key.hash_array([times]) == key.hash_array([[datetime(1970, 1, 1), None]])
