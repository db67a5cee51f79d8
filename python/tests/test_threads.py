"""The interpreter's lock, and hashers that threads share."""

import subprocess
import sys
import sysconfig
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pyarrow as pa
import pytest

from widehash import Key, _native, hash64, hash128, wide64, wide128

KEY = Key.from_seed(7)
TAKE_DATA = [hash64, hash128, KEY.hash64, KEY.hash128, wide64, wide128().update]

needs_the_lock = pytest.mark.skipif(
    bool(sysconfig.get_config_var("Py_GIL_DISABLED")), reason="this CPython has no global lock"
)


def lets_another_thread_run(work: Callable[[], object], tries: int = 2000) -> bool:
    """With switches turned off, a waiting thread runs only if the work lets go of the lock."""
    ticks, stop = [0], threading.Event()

    def tick() -> None:
        while not stop.is_set():
            ticks[0] += 1
            time.sleep(1e-5)

    work()
    thread, interval = threading.Thread(target=tick), sys.getswitchinterval()
    sys.setswitchinterval(1000)
    thread.start()
    try:
        before = ticks[0]
        for _ in range(tries):
            work()
            if ticks[0] != before:
                return True
        return False
    finally:
        stop.set()
        sys.setswitchinterval(interval)
        thread.join()


@needs_the_lock
@pytest.mark.parametrize("function", [*TAKE_DATA, lambda data: KEY.bucket(data, 9)])
@pytest.mark.parametrize("unit", [b"a", "a", bytearray(1)])
def test_only_long_data_releases_the_lock(function: Callable[[Any], object], unit: Any) -> None:
    short, long = unit * 100_000, unit * (8 << 20)
    assert not lets_another_thread_run(lambda: function(short))
    assert lets_another_thread_run(lambda: function(long))


@needs_the_lock
def test_only_long_arrays_release_the_lock() -> None:
    # pyarrow lets go of the lock itself, so it is kept out of this.
    def releases(values: list[str]) -> bool:
        array = _native.plain_array(values)
        assert array is not None
        return lets_another_thread_run(lambda: _native.hash_column(KEY, array))

    assert not releases(["word"] * 1000)
    assert releases(["word"] * 200_000)
    assert releases(["a" * (8 << 20)])


@needs_the_lock
def test_a_stream_releases_the_lock() -> None:
    class Exported:
        def __arrow_c_stream__(self) -> object:
            return capsules.pop()

    table = pa.table({"word": ["word"] * 200_000})
    capsules = [table.__arrow_c_stream__() for _ in range(2001)]
    assert lets_another_thread_run(lambda: _native.hash_table(KEY, Exported(), None))


@pytest.mark.parametrize("hasher", [wide64, wide128])
def test_threads_share_a_hasher_and_lose_nothing(hasher: type[wide64 | wide128]) -> None:
    # The parts repeat one unit, so their order does not matter.
    unit, sizes, shared = b"0123456", [1, 200_000, 300, 50_000] * 25, hasher()

    def update(size: int) -> None:
        shared.update(unit * size)
        shared.copy().digest()
        shared.__reduce__()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(update, sizes))
    assert shared.digest() == hasher(unit * sum(sizes)).digest()


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="it has the lock")
def test_importing_leaves_the_lock_off() -> None:
    program = "import sys, widehash; sys.exit(sys._is_gil_enabled())"
    subprocess.run([sys.executable, "-I", "-W", "error", "-c", program], check=True)
