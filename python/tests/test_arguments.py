"""What counts as data, a seed and a count, and the errors for all else."""

import array
import ctypes
import inspect
import mmap
import pickle
from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pytest

import widehash
from widehash import Key, hash64, hash128, wide64, wide128

KEY = Key.from_seed(7)
TAKE_DATA: list[Callable[[Any], object]] = [
    hash64,
    hash128,
    KEY.hash64,
    KEY.hash128,
    lambda data: hash64(data, 5),
    lambda data: KEY.bucket(data, 1000),
    lambda data: KEY.hash_windows(data, 3),
    lambda data: wide64(data).digest(),
    lambda data: wide128(data).digest(),
]
TAKE_SEED: list[Callable[[Any], object]] = [
    lambda seed: hash64(b"a", seed),
    lambda seed: hash64(b"a", seed=seed),
    lambda seed: hash128(b"a", seed),
    lambda seed: wide64(seed=seed).digest(),
    lambda seed: widehash.fingerprint(1, seed),
    Key.from_seed,
]
TAKE_COUNT: list[Callable[[Any], object]] = [
    lambda count: KEY.bucket(b"a", count),
    lambda count: KEY.bucket_row([7], count),
    lambda count: KEY.bucket_rows(pa.table({"a": ["a"]}), count),
]


@pytest.mark.parametrize("function", TAKE_DATA)
def test_a_str_is_its_utf8(function: Callable[[Any], object]) -> None:
    class Text(str):
        pass

    for text in ["", "a\0b", "é", "日本語", "🦀" * 100_000]:
        assert function(text) == function(Text(text)) == function(text.encode())


@pytest.mark.parametrize("function", TAKE_DATA)
def test_a_contiguous_buffer_is_its_bytes(function: Callable[[Any], object]) -> None:
    mapped = mmap.mmap(-1, 1 << 20)
    mapped.write(b"mapped")
    buffers: list[Any] = [
        bytearray(),
        bytearray(b"abc"),
        memoryview(b"abcdef")[1:4],
        array.array("d", [1.5, 2.5]),
        (ctypes.c_int * 3)(1, 2, 3),
        np.arange(12).reshape(3, 4),
        np.array(5),
        np.ones(2, dtype=[("Order", "i4")]),
        pa.py_buffer(b"arrow"),
        mapped,
    ]
    for buffer in buffers:
        assert function(buffer) == function(memoryview(buffer).tobytes())
    # This fails if a view was not released.
    mapped.close()


@pytest.mark.parametrize("function", TAKE_DATA)
def test_other_data_is_refused(function: Callable[[Any], object]) -> None:
    grid = np.arange(12).reshape(3, 4)
    for scattered in [memoryview(b"abcdef")[::2], memoryview(b"abc")[::-1], grid[:, 1], grid.T]:
        with pytest.raises(ValueError, match="data is not contiguous"):
            function(scattered)
    for wrong in [None, 5, [1], np.array(["a"], object), np.zeros(1, [("a", "O")])]:
        with pytest.raises(TypeError, match="^data "):
            function(wrong)
    released = memoryview(b"a")
    released.release()
    for broken in ["lone \ud800", released]:
        with pytest.raises(ValueError, match="^data "):
            function(broken)


@pytest.mark.parametrize("function", TAKE_SEED)
def test_a_seed_never_wraps(function: Callable[[Any], object]) -> None:
    for seed in [-1, -(2**63), 2**64, 2**64 + 1, 10**5000]:
        with pytest.raises(ValueError, match="seed must be from 0 to 2"):
            function(seed)
    for wrong in [1.0, "1", b"1"]:
        with pytest.raises(TypeError, match="seed must be an int"):
            function(wrong)
    assert function(np.uint64(2**64 - 1)) == function(2**64 - 1) != function(0)


@pytest.mark.parametrize("function", TAKE_COUNT)
def test_a_count_never_wraps(function: Callable[[Any], object]) -> None:
    for count in [0, -1, 2**32, 2**32 + 1, 2**64]:
        with pytest.raises(ValueError, match="count must be from 1 to 2"):
            function(count)
    for wrong in [2.0, None]:
        with pytest.raises(TypeError, match="count must be an int"):
            function(wrong)
    assert function(np.int8(9)) == function(9)


def test_wrong_calls_are_type_errors() -> None:
    functions: list[Any] = [hash64, KEY.hash64, KEY.bucket, Key.hash64, Key]
    for function in functions:
        for positional, keywords in [((), {}), ((b"", 1, 2), {}), ((b"",), {"salt": 1})]:
            with pytest.raises(TypeError):
                function(*positional, **keywords)


def test_functions_look_like_any_other() -> None:
    assert str(inspect.signature(hash64)) == "(data, seed=0)"
    assert str(inspect.signature(KEY.bucket)) == "(data, count)"
    assert pickle.loads(pickle.dumps(hash64)) is hash64
    assert pickle.loads(pickle.dumps(KEY.hash64))(b"a") == KEY.hash64(b"a")
    for owner in [widehash, Key, widehash.Hasher]:
        public = [name for name in dir(owner) if not name.startswith("_")]
        assert all(getattr(owner, name).__doc__ for name in public)
