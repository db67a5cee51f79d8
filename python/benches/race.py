"""Times contenders in turns, and makes the data that they hash."""

import random
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pyarrow as pa

DICTIONARY = Path("/usr/share/dict/american-english-insane")


def words() -> list[str]:
    """Debian's wamerican-insane, shuffled, as new strings that lie in order in memory."""
    lines = DICTIONARY.read_text().splitlines()
    random.Random(1).shuffle(lines)
    return "\n".join(lines).split("\n")


def table(texts: list[str]) -> pa.Table:
    rows, numbers = len(texts), np.random.default_rng(1)
    return pa.table(
        {
            "id": numbers.integers(1 << 40, size=rows),
            "word": texts,
            "at": numbers.integers(1 << 50, size=rows).astype("M8[us]"),
            "price": numbers.integers(100_000, size=rows) / 100,
        }
    )


def race(
    work: str,
    items: int,
    ours: Callable[[], object],
    peer: str,
    theirs: Callable[[], object],
    rounds: int = 41,
) -> None:
    """Prints a row of a table: the median times for an item, and the median of the ratios."""

    def time_of(contender: Callable[[], object]) -> float:
        start = time.perf_counter_ns()
        contender()
        return (time.perf_counter_ns() - start) / items

    ours(), theirs()
    times = [(time_of(ours), time_of(theirs)) for _ in range(rounds)]
    our_time, their_time = (statistics.median(column) for column in zip(*times, strict=True))
    ratio = statistics.median(their / our for our, their in times)
    print(f"| {work} | {our_time:.2f} | {peer} | {their_time:.2f} | {ratio:.2f}× |", flush=True)


def heading(unit: str) -> None:
    print(f"\n| Work | ns a {unit} | Peer | ns a {unit} | Speed |\n|---|---|---|---|---|")
