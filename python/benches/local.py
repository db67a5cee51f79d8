"""Calls beside xxhash, and columns and rows beside Polars and pandas, on one thread."""

import os
import random
from collections.abc import Callable
from functools import partial
from typing import Any

os.environ["POLARS_MAX_THREADS"] = "1"

import pandas as pd
import polars as pl
import xxhash
from race import heading, race, table, words

import widehash

KEY = widehash.Key.random()


def loop(call: str, items: list[Any]) -> Callable[[], object]:
    """A plain loop of its own for each contender, since CPython tunes a call to its callee."""
    names = {**vars(widehash), **vars(xxhash), "key": KEY, "items": items}
    exec(f"def run():\n for x in items: {call}", names)  # noqa: S102
    run: Callable[[], object] = names["run"]
    return run


def calls(texts: list[str]) -> None:
    heading("call")
    word = [text.encode() for text in texts]
    kib, mib = [random.randbytes(1 << 10)] * 20_000, [random.randbytes(1 << 20)] * 50
    cases: list[tuple[str, list[Any], str, str]] = [
        ("a word", word, "hash64(x)", "xxh3_64_intdigest(x)"),
        ("a word", word, "key.hash64(x)", "xxh3_64_intdigest(x)"),
        ("a word", word, "hash64(x, seed=7)", "xxh3_64_intdigest(x, seed=7)"),
        ("a word as a `str`", texts, "hash64(x)", "xxh3_64_intdigest(x.encode())"),
        ("a word", word, "key.bucket(x, 1000)", "xxh3_64_intdigest(x) % 1000"),
        ("a word", word, "hash128(x)", "xxh3_128_intdigest(x)"),
        ("a word", word, "wide64(x).digest()", "xxh3_64(x).digest()"),
        ("1 KiB", kib, "hash64(x)", "xxh3_64_intdigest(x)"),
        ("1 MiB", mib, "hash64(x)", "xxh3_64_intdigest(x)"),
    ]
    for name, items, ours, theirs in cases:
        race(f"`{ours}`, {name}", len(items), loop(ours, items), f"`{theirs}`", loop(theirs, items))


def frames(texts: list[str]) -> None:
    heading("row")
    rows, arrow = len(texts), table(texts)
    polars, pandas = pl.DataFrame(arrow), arrow.to_pandas()
    # Grouping equal values first, as pandas does by default, is slower on distinct words.
    of_pandas = partial(pd.util.hash_pandas_object, index=False, categorize=False)
    for work, column, peer in [
        ("Words, in Polars", polars["word"], polars["word"]),
        ("Words, in pyarrow", arrow["word"], polars["word"]),
        ("`Int64`, in Polars", polars["id"], polars["id"]),
        ("`Float64`, in Polars", polars["price"], polars["price"]),
    ]:
        race(work, rows, partial(KEY.hash_array, column), "`Series.hash`", peer.hash)
    race("Rows, in Polars", rows, partial(KEY.hash_rows, polars), "`hash_rows`", polars.hash_rows)
    for work, ours, data in [
        ("Words, in pandas", KEY.hash_array, pandas["word"]),
        ("`int64`, in pandas", KEY.hash_array, pandas["id"]),
        ("Rows, in pandas", KEY.hash_rows, pandas),
    ]:
        race(work, rows, partial(ours, data), "`hash_pandas_object`", partial(of_pandas, data), 5)


if __name__ == "__main__":
    dictionary = words()
    calls(dictionary[:100_000])
    frames(dictionary)
