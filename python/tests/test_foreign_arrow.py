"""Arrow data from outside is read in place, and is checked first."""

import ctypes
import gc
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pytest
from common import NULL_HASH, ints

from widehash import Key


@pytest.fixture(autouse=True)
def nothing_is_printed(capfd: pytest.CaptureFixture[str]) -> Iterator[None]:
    yield
    assert capfd.readouterr().err == ""


class Exported:
    """Has only Arrow's PyCapsule interface, and gives the same capsules each time."""

    def __init__(self, capsules: Any) -> None:
        self.capsules = capsules

    def __arrow_c_array__(self) -> Any:
        return self.capsules


class Streamed:
    def __init__(self, capsule: Any) -> None:
        self.capsule = capsule

    def __arrow_c_stream__(self) -> Any:
        return self.capsule


def overwrite(array: pa.Array, buffer: int, index: int, value: int, dtype: str = "i4") -> pa.Array:
    """Changes one number in an array's own memory, which pyarrow has already checked."""
    size = np.dtype(dtype).itemsize
    address = array.buffers()[buffer].address + index * size
    ctypes.memmove(address, np.array(value, dtype).tobytes(), size)
    return array


def strings(kind: pa.DataType) -> pa.Array:
    return pa.array(["ant", "a string too long for a view", "bee"], kind)


def dense_union() -> pa.Array:
    ids, offsets = pa.array([0, 1, 0], "int8"), pa.array([0, 0, 1], "int32")
    return pa.UnionArray.from_dense(ids, offsets, [pa.array([1, 2]), pa.array(["a"])])


def runs() -> pa.Array:
    return pa.RunEndEncodedArray.from_arrays(pa.array([1, 3], "int32"), ["a", "b"])


BROKEN: dict[str, Callable[[], pa.Array]] = {
    "offset past the end": lambda: overwrite(strings(pa.string()), 1, 1, 1 << 30),
    "negative offset": lambda: overwrite(strings(pa.string()), 1, 1, -5),
    "negative last offset": lambda: overwrite(strings(pa.string()), 1, 3, -5),
    "large offset": lambda: overwrite(strings(pa.large_string()), 1, 2, 1 << 40, "i8"),
    "view's length": lambda: overwrite(strings(pa.string_view()), 1, 4, 1 << 30),
    "view's buffer": lambda: overwrite(strings(pa.string_view()), 1, 6, 9),
    "view's offset": lambda: overwrite(strings(pa.string_view()), 1, 7, -1),
    "index": lambda: overwrite(strings(pa.string()).dictionary_encode(), 1, 1, 3),
    "negative index": lambda: overwrite(strings(pa.string()).dictionary_encode(), 1, 1, -1),
    "list's offset": lambda: overwrite(pa.array([[1], [2], [3]]), 1, 1, 99),
    "list view's size": lambda: overwrite(pa.array([[1]] * 3, pa.list_view(pa.int8())), 2, 1, 9),
    "offset in a list": lambda: overwrite(pa.array([["a"], ["b"], ["c"]]), 3, 1, 99),
    "view in a list": lambda: overwrite(
        pa.ListArray.from_arrays([0, 1, 2, 3], strings(pa.string_view())), 3, 6, 9
    ),
    "view in a dictionary": lambda: pa.DictionaryArray.from_arrays(
        [1, 1, 0], overwrite(strings(pa.string_view()), 1, 7, 1 << 30)
    ),
    "union's type": lambda: overwrite(dense_union(), 1, 1, 5, "i1"),
    "union's offset": lambda: overwrite(dense_union(), 2, 1, 5),
    "run's end": lambda: overwrite(runs(), 2, 0, 7),
}


@pytest.mark.parametrize("fault", BROKEN)
def test_broken_data_is_refused(key: Key, fault: str) -> None:
    broken = BROKEN[fault]()
    for column in [broken, pa.chunked_array([broken])]:
        with pytest.raises(ValueError, match="^column is not valid Arrow data: "):
            key.hash_array(column)
    if fault != "negative last offset":  # With that one, pyarrow makes no table.
        with pytest.raises(ValueError, match="^column 'bad' is not valid Arrow data: "):
            key.hash_rows(pa.table({"good": [1, 2, 3], "bad": broken}))


@pytest.mark.parametrize(("field", "value"), [(0, -1), (1, 2), (2, -1), (3, 1), (4, 1)])
def test_a_broken_header_is_refused(key: Key, field: int, value: int) -> None:
    """The fields are the length, the count of nulls, the offset, and those of buffers and children."""
    capsules = pa.array(["a", None, "b"]).__arrow_c_array__()
    get_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )
    header = (ctypes.c_int64 * 5).from_address(get_pointer(capsules[1], b"arrow_array"))
    if field == 4:
        # Children that are not there could not be released, so the type gains one instead.
        capsules = (pa.struct({"a": pa.int8()}).__arrow_c_schema__(), capsules[1])
    else:
        header[field] = value
    with pytest.raises(ValueError, match="^column is not valid Arrow data: "):
        key.hash_array(Exported(capsules))


def test_wrong_and_spent_capsules_are_refused(key: Key) -> None:
    schema, array = pa.array(["a"]).__arrow_c_array__()
    wrongs: list[Any] = [Exported(None), Exported((1, 2)), Exported((array, schema))]
    for wrong in [*wrongs, Streamed(array)]:
        with pytest.raises(TypeError, match="^column did not export Arrow's capsules"):
            key.hash_array(wrong)
    onces: list[Any] = [
        Exported((schema, array)),
        Streamed(pa.chunked_array([["a"]]).__arrow_c_stream__()),
    ]
    for once in onces:
        assert ints(key.hash_array(once)) == [key.hash64("a")]
        with pytest.raises(ValueError, match="read already"):
            key.hash_array(once)


def test_what_lies_under_a_null_is_ignored(key: Key) -> None:
    values, want = ["a", None], [key.hash64("a"), NULL_HASH]
    views = overwrite(overwrite(pa.array(values, pa.string_view()), 1, 4, 100), 1, 7, 0x70000000)
    indices = overwrite(pa.array(values).dictionary_encode(), 1, 1, 1 << 30)
    assert ints(key.hash_array(views)) == ints(key.hash_array(indices)) == want


@pytest.mark.parametrize("row", [0, 700, 999])
@pytest.mark.parametrize(
    ("field", "value"),
    [(0, 10_001), (0, -1), (0, 2**31 - 1), (2, 2), (2, -1), (3, 9981), (3, -20), (3, 2**31 - 1)],
)
def test_one_stray_view_among_many_is_found(key: Key, row: int, field: int, value: int) -> None:
    """The fields are the length, the prefix, the buffer and the offset. A buffer has 10,000 bytes."""
    views = pa.concat_arrays([pa.array(["x" * 20] * 500).cast(pa.string_view())] * 2)
    assert ints(key.hash_array(views)) == [key.hash64("x" * 20)] * 1000
    overwrite(views, 1, 4 * row + field, value)
    with pytest.raises(ValueError, match=f"the view of row {row} points outside"):
        key.hash_array(views)
    assert len(key.hash_array(views[row + 1 :])) == 999 - row


def test_a_stray_view_among_inline_ones_is_found(key: Key) -> None:
    views = pa.array(["short"] * 500 + ["x" * 20] + ["short"] * 500, pa.string_view())
    with pytest.raises(ValueError, match="the view of row 500 points outside"):
        key.hash_array(overwrite(views, 1, 4 * 500 + 3, 1 << 30))


def test_bytes_past_a_short_view_are_ignored(key: Key) -> None:
    views = pa.array(["ab"] * 64, pa.string_view())
    for row in range(64):
        overwrite(views, 1, 16 * row + 6 + row % 10, 1, "i1")
    assert ints(key.hash_array(views)) == [key.hash64("ab")] * 64


def test_text_that_is_not_utf8_hashes_as_its_bytes(key: Key) -> None:
    assert ints(key.hash_array(pa.array([b"\xff"]).view(pa.string()))) == [key.hash64(b"\xff")]


def test_slices_of_every_nested_layout(key: Key) -> None:
    ids = pa.array([0, 1, 0], "int8")
    for array in [
        dense_union(),
        pa.UnionArray.from_sparse(ids, [pa.array([1, 2, 3]), pa.array(["a", "b", "c"])]),
        runs(),
        pa.array([[1, 2], None, [3, 4]], pa.list_(pa.int8(), 2)),
        pa.array([["a"], None, ["b"]], pa.large_list_view(pa.string_view())),
        pa.array([[("a", 1)], None, [("b", 2)]], pa.map_(pa.string(), pa.int8())),
        pa.array([{"a": {"b": "x"}}, None, {"a": {"b": "y"}}]),
    ]:
        whole = ints(key.hash_array(array))
        for start in range(4):
            assert ints(key.hash_array(array[start:])) == whole[start:]


def test_a_slice_is_checked_only_where_it_lies(key: Key) -> None:
    """Else a column in many slices would take quadratic time."""
    words = pa.array(["ant"] * 100)
    columns = [
        pa.StructArray.from_arrays([words], ["word"]),
        pa.ListArray.from_arrays(range(101), words),
        pa.FixedSizeListArray.from_arrays(words, 1),
        pa.RunEndEncodedArray.from_arrays(range(1, 101), words),
        pa.DictionaryArray.from_arrays(pa.array(range(100), "int8"), words),
    ]
    overwrite(words, 1, 50, 1 << 30)
    for column in columns:
        assert ints(key.hash_array(column[90:])) == ints(key.hash_array(column[:10]))
        with pytest.raises(ValueError, match="^column is not valid Arrow data: its offsets"):
            key.hash_array(column[45:55])


def test_each_batch_has_its_own_dictionary(key: Key) -> None:
    """A dictionary that is freed leaves its address to the next."""
    schema = pa.schema({"word": pa.dictionary(pa.int32(), pa.string())})
    words = [f"{number:03}" for number in range(200)]
    batches = (pa.record_batch([pa.array([word]).dictionary_encode()], schema) for word in words)
    stream = pa.RecordBatchReader.from_batches(schema, batches)
    assert ints(key.hash_rows(stream)) == [key.hash64(word) for word in words]


@pytest.mark.parametrize("kind", [pa.int64(), pa.decimal128(9), pa.decimal256(9)], ids=str)
def test_buffers_need_not_be_aligned(key: Key, kind: pa.DataType) -> None:
    numbers = pa.array([1, 2, 3], kind)
    shifted = pa.py_buffer(b"." + numbers.buffers()[1].to_pybytes())[1:]
    column = pa.Array.from_buffers(kind, 2, [None, shifted], offset=1)
    assert ints(key.hash_array(column)) == ints(key.hash_array([2, 3]))


@pytest.mark.skipif(sys.platform != "linux", reason="relies on how Linux counts memory")
def test_data_is_not_copied(key: Key) -> None:
    import resource

    # Pages of zeros that are only read take no memory, but a copy of them would.
    zeros = np.zeros(1 << 30, np.uint8)
    offsets = pa.py_buffer(np.array([0, len(zeros)], np.int64))
    column = pa.Array.from_buffers(pa.large_binary(), 1, [None, offsets, pa.py_buffer(zeros)])
    peak_kib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    assert ints(key.hash_rows(pa.table({"zeros": column}))) == [key.hash64(zeros)]
    assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - peak_kib < 100_000


def test_data_is_not_kept(key: Key) -> None:
    gc.collect()
    before = pa.total_allocated_bytes()
    results = [key.hash_array(strings(pa.string())), key.hash_rows(pa.table({"a": runs()}))]
    with pytest.raises(ValueError):
        key.hash_array(BROKEN["index"]())
    gc.collect()
    assert pa.total_allocated_bytes() == before and len(results[0]) == 3
