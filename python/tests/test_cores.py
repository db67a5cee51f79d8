"""Large input is shared among threads, which change no value and outlive no call."""

import os
import signal
import subprocess
import sys
import threading
import types
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, repeat
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pytest

from widehash import Key

ROWS = 600_001
NUMBERS = pa.table({"number": np.arange(ROWS)})
CORES = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 0

needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks at Linux's processes")
needs_cores = pytest.mark.skipif(CORES < 2, reason="needs Linux, and two cores")


@pytest.fixture(autouse=True)
def no_setting(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("WIDEHASH_THREADS", raising=False)


def layouts() -> dict[str, pa.Array]:
    """Each has a period of 1,001 rows."""
    row = np.arange(ROWS + 3) % 1001
    numbers = pa.array(row, mask=row % 7 == 0)
    words, ends = numbers.cast(pa.string()), np.arange(len(row) + 1, dtype="i4")
    ids = pa.array(row % 2, "int8")
    columns = {
        "numbers": numbers,
        "booleans": pa.array(row % 3 == 0, mask=row % 5 == 0),
        "words": words,
        "views": words.cast(pa.string_view()),
        "dictionary": words.dictionary_encode(),
        "struct": pa.StructArray.from_arrays([numbers, words], "ab", mask=pa.array(row % 3 == 0)),
        "list": pa.ListArray.from_arrays(ends, words),
        "list view": pa.ListViewArray.from_arrays(row.astype("i4"), (row % 3).astype("i4"), words),
        "fixed list": pa.FixedSizeListArray.from_arrays(words, 1),
        "map": pa.MapArray.from_arrays(ends, row, words),
        "sparse union": pa.UnionArray.from_sparse(ids, [numbers, words]),
        "dense union": pa.UnionArray.from_dense(ids, pa.array(row, "int32"), [numbers, words]),
        "runs": pa.RunEndEncodedArray.from_arrays(ends[1:], words),
    }
    return {name: column[3:] for name, column in columns.items()}


def test_every_layout_can_be_cut_anywhere(key: Key) -> None:
    for name, column in layouts().items():
        want = pa.array(np.resize(key.hash_array(column[:1001]).to_numpy(), ROWS))
        table = pa.table({name: column})
        assert key.hash_array(column) == key.hash_array(column, threads=1) == want, name
        assert key.hash_rows(table.to_reader(max_chunksize=777)) == want, name


def test_chunks_of_any_size(key: Key) -> None:
    table = NUMBERS.append_column("again", NUMBERS[0])
    cuts = [0, 0, 1, 513, 300_000, 300_000, 300_001, ROWS - 1, ROWS]
    chunked = pa.concat_tables(table[start:end] for start, end in pairwise(cuts))
    hashes, buckets = key.hash_rows(table, threads=1), key.bucket_rows(table, 99, threads=1)
    for threads in [None, 2, 3, 2**70]:
        for form in [lambda: chunked, chunked.to_reader]:
            assert key.hash_rows(form(), threads=threads) == hashes
            assert key.bucket_rows(form(), 99, threads=threads) == buckets


def helpers() -> int:
    def name_of(task: Path) -> str:
        try:
            return (task / "comm").read_text()
        except OSError:
            return "gone"

    return [name_of(task) for task in Path("/proc/self/task").iterdir()].count("widehash\n")


def has_helpers(call: Callable[[Any], object], rows: int = ROWS) -> bool:
    """Whether any is seen between the batches of a stream, which only the caller's thread reads."""
    caller, seen = threading.get_ident(), []

    def batches() -> Iterator[pa.RecordBatch]:
        for batch in NUMBERS[:rows].to_batches() * 20:
            assert threading.get_ident() == caller
            seen.append(helpers())
            yield batch

    call(pa.RecordBatchReader.from_batches(NUMBERS.schema, batches()))
    assert max(seen) < CORES
    return any(seen)


@needs_cores
def test_only_large_input_starts_threads(key: Key) -> None:
    assert not has_helpers(key.hash_rows, rows=5000)
    assert not has_helpers(lambda table: key.hash_rows(table, threads=1))
    assert has_helpers(key.hash_rows)
    assert has_helpers(lambda table: key.bucket_rows(table, 9))


@needs_cores
def test_the_argument_comes_before_the_setting(key: Key, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("WIDEHASH_THREADS", "1")
    assert not has_helpers(key.hash_rows)
    assert has_helpers(lambda table: key.hash_rows(table, threads=2))


@needs_cores
def test_a_spark_task_has_one_thread(key: Key, monkeypatch: pytest.MonkeyPatch) -> None:
    context = pytest.importorskip("pyspark").TaskContext
    monkeypatch.setattr(context, "_taskContext", types.SimpleNamespace())
    assert not has_helpers(key.hash_rows)
    monkeypatch.setenv("WIDEHASH_THREADS", "2")
    assert has_helpers(key.hash_rows)


def test_bad_limits_are_refused(key: Key, monkeypatch: pytest.MonkeyPatch) -> None:
    wrongs: list[Any] = [(0, ValueError), (-1, ValueError), (1.0, TypeError), ("2", TypeError)]
    for wrong, error in wrongs:
        with pytest.raises(error, match="^threads must be"):
            key.hash_array([1], threads=wrong)
    for setting in ["0", "-1", "many"]:
        monkeypatch.setenv("WIDEHASH_THREADS", setting)
        with pytest.raises(ValueError, match="^WIDEHASH_THREADS must be"):
            key.hash_rows(NUMBERS[:1])


def test_many_callers_at_once(key: Key) -> None:
    want = key.hash_rows(NUMBERS, threads=1)
    with ThreadPoolExecutor(6) as pool:
        assert all(hashes == want for hashes in pool.map(key.hash_rows, [NUMBERS] * 24))


def test_a_fault_on_any_thread_is_raised(key: Key) -> None:
    for row in [0, ROWS // 2, ROWS - 1]:
        indices = pa.array((np.arange(ROWS) == row).astype("i1"))
        broken = pa.DictionaryArray.from_arrays(indices, ["a"], safe=False)
        with pytest.raises(ValueError, match="^column 'bad' is not valid Arrow data: an index"):
            key.hash_rows(NUMBERS.append_column("bad", broken))


def test_a_stream_holds_a_few_batches(key: Key) -> None:
    column = pa.array([b"x" * 10_000] * 1000)
    schema, before, held = pa.schema({"text": column.type}), pa.total_allocated_bytes(), []

    def batches() -> Iterator[pa.RecordBatch]:
        for _ in range(40):
            held.append((pa.total_allocated_bytes() - before) // column.nbytes)
            yield pa.record_batch([pa.concat_arrays([column])], schema)

    key.hash_rows(pa.RecordBatchReader.from_batches(schema, batches()), threads=2)
    assert max(held) <= 5


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signal")
@pytest.mark.parametrize("threads", [1, None])
@pytest.mark.parametrize("form", ["one chunk", "stream", "generator"])
def test_ctrl_c_stops_it(key: Key, form: str, threads: int | None) -> None:
    # Each row is the same long list, so that this would take hours.
    starts, sizes = np.zeros(ROWS, "i4"), np.full(ROWS, 300, "i4")
    items = pa.array([b"x" * 10_000] * 300)
    slow = pa.record_batch({"slow": pa.ListViewArray.from_arrays(starts, sizes, items)})
    table = {
        "one chunk": slow,
        "stream": pa.RecordBatchReader.from_batches(slow.schema, repeat(slow[:10])),
        "generator": pa.RecordBatchReader.from_batches(slow.schema, (slow[:0] for _ in repeat(0))),
    }[form]
    handler = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            key.hash_rows(table, threads=threads)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)


PRELUDE = """
import os, sys
sys.modules["pyarrow"] = None
import widehash
key, column = widehash.Key.random(), [os.urandom(1 << 20) for _ in range(40)]
want = list(map(key.hash64, column))
assert key.hash_array(column).to_pylist() == want
"""


@needs_linux
def test_a_forked_child_hashes() -> None:
    program = """
if os.fork() == 0:
    os._exit(key.hash_array(column).to_pylist() != want)
sys.exit(os.wait()[1] != 0)
"""
    subprocess.run([sys.executable, "-P", "-c", PRELUDE + program], check=True, timeout=600)


@needs_linux
def test_it_goes_on_when_no_thread_can_start() -> None:
    # No system can give a stack of this size.
    settings = {**os.environ, "RUST_MIN_STACK": str(1 << 60)}
    subprocess.run([sys.executable, "-P", "-c", PRELUDE], check=True, timeout=600, env=settings)
