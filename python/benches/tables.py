"""Python's `hash_rows` and `hash_array` beside Polars' own hashes, on TPC-H's lineitem at scale 0.3:
1.8 million rows, made by tpchgen-cli. Both are given the same Polars frame, in one chunk unless the
row says otherwise. Our times include taking it through Arrow's C interface, and checking it.
"""

from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Literal

import lineitem
from lineitem import Work

from widehash import Key

KEY = Key.random()


def works(parquet: Path, threads: int) -> tuple[int, Iterator[Work]]:
    import numpy as np
    import pandas as pd
    import polars as pl

    from widehash.polars import hash_rows

    as_read = pl.read_parquet(parquet)
    frame = as_read.rechunk()

    def rows(name: str, table: pl.DataFrame) -> Work:
        return Work(name, partial(KEY.hash_rows, table), "`hash_rows`", table.hash_rows)

    def column(name: str, values: pl.Expr | pl.Series) -> Work:
        series = frame.select(values).to_series().rechunk()
        return Work(name, partial(KEY.hash_array, series), "`Series.hash`", series.hash)

    def query(engine: Literal["in-memory", "streaming"]) -> Work:
        ours, theirs = (
            partial(frame.lazy().select(expr).collect, engine=engine)
            for expr in (hash_rows(KEY, pl.all()), pl.struct(pl.all()).hash())
        )
        return Work(f"All 16 as an expression, {engine}", ours, "`struct(all()).hash()`", theirs)

    def in_pandas() -> Work:
        table = cache(lambda: frame.cast({pl.Decimal: pl.Float64}).to_pandas())
        theirs = partial(pd.util.hash_pandas_object, index=False)
        return Work(
            "All 16 in pandas, with floats for decimals",
            lambda: KEY.hash_rows(table()),
            "`hash_pandas_object`",
            lambda: theirs(table()),
            most_rounds=1,
        )

    def each() -> Iterator[Work]:
        yield rows("All 16 columns", frame)
        yield rows("All 16 columns, in the file's chunks", as_read)
        yield rows("Two integer columns", frame.select("l_orderkey", "l_partkey"))
        yield query("in-memory")
        yield query("streaming")
        if threads > 1:
            return
        key, mode, price = pl.col("l_partkey"), pl.col("l_shipmode"), pl.col("l_extendedprice")
        floats = np.random.default_rng(1).random(len(frame), np.float32)
        yield column("Integers", key)
        yield column("Dates", pl.col("l_shipdate"))
        yield column("Decimals", price)
        yield column("Strings of up to 12 B", mode)
        yield column("`l_shipinstruct`", pl.col("l_shipinstruct"))
        yield column("`l_comment`", pl.col("l_comment"))
        yield column("Prices as `Float64`", price.cast(pl.Float64))
        yield column("Random `Float32`", pl.Series(floats))
        yield column("Booleans", pl.col("l_linestatus") == "F")
        yield column("Categoricals", mode.cast(pl.Categorical))
        yield column("A struct of an integer and a short string", pl.struct(key, mode))
        yield column("Lists of three integers", pl.concat_list("l_orderkey", key, "l_suppkey"))
        yield in_pandas()

    return len(frame), each()


if __name__ == "__main__":
    lineitem.run(__doc__, works)
