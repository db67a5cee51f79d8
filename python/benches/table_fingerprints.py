"""Python's `fingerprint_rows` and `fingerprint_table` on the same lineitem, as a Polars frame. DuckDB
has it in a table of its own, joins the cells with `concat_ws`, and keeps only the largest `md5`.
Polars' sum has 64 bits and no bound.
"""

from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

import duckdb
import lineitem
from lineitem import Work

from widehash import Key

KEY = Key.random()


def works(parquet: Path, threads: int) -> tuple[int, Iterator[Work]]:
    import polars as pl

    frame = pl.read_parquet(parquet).rechunk()

    @cache
    def database() -> duckdb.DuckDBPyConnection:
        connection = duckdb.connect(config={"threads": threads})
        connection.read_parquet(str(parquet)).to_table("lineitem")
        return connection

    def md5() -> object:
        cells = ", ".join(frame.columns)
        return (
            database().execute(f"select max(md5(concat_ws('|', {cells}))) from lineitem").fetchall()
        )

    def each() -> Iterator[Work]:
        rows = partial(KEY.fingerprint_rows, frame)
        yield Work("`fingerprint_rows`", rows, "DuckDB's `md5`", md5, most_rounds=3)
        for mode, ordered in [("in order", True), ("in any order", False)]:
            table = partial(KEY.fingerprint_table, frame, ordered)
            peer = "Polars' `hash_rows().sum()`"
            yield Work(f"`fingerprint_table`, {mode}", table, peer, lambda: frame.hash_rows().sum())

    return len(frame), each()


if __name__ == "__main__":
    lineitem.run(__doc__, works)
