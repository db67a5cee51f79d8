"""Finds the rows that changed between two snapshots of a table, by a hash of each row.

    python changed_rows.py                  on this machine, with Polars
    spark-submit changed_rows.py --spark    and then on Spark, from the same files

The files are written under $TMPDIR, which on a cluster every executor must be able to read.
Each row is compared only with its own past, so 64 bits are enough. If a struct's fields may be
renamed, or rows are compared with all others, use fingerprint_rows.
"""

import sys
import tempfile
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import polars as pl

from widehash import Key

if TYPE_CHECKING:
    from pyspark.sql import SparkSession


class Change(NamedTuple):
    """A row's hash in each snapshot, or None if it is not there."""

    id: int
    old: int | None
    new: int | None


def write_snapshots(old: Path, new: Path) -> None:
    names = ["id", "owner", "balance", "opened"]
    old_rows = [
        (1, "Ada", Decimal("10.50"), date(2020, 1, 1)),
        (2, "Bo", Decimal("0.00"), date(2021, 6, 30)),
        (3, "Cy", Decimal("7.25"), None),
        (4, None, Decimal("1.00"), date(2023, 3, 9)),
    ]
    # Balances have gained two decimal places, which alone changes no hash.
    new_rows = [
        (1, "Ada", Decimal("10.5000"), date(2020, 1, 1)),
        (2, "Bo", Decimal("0.0001"), date(2021, 6, 30)),
        (4, "", Decimal("1.0000"), date(2023, 3, 9)),
        (5, "Eve", Decimal("3.0000"), date(2024, 2, 29)),
    ]
    pl.DataFrame(old_rows, names, orient="row").write_parquet(old)
    pl.DataFrame(new_rows, names, orient="row").write_parquet(new)


def changes_with_polars(key: Key, old: Path, new: Path) -> list[Change]:
    from widehash.polars import hash_rows

    def hashes(path: Path, name: str) -> pl.LazyFrame:
        # Signed, as Spark's are.
        row = hash_rows(key, pl.all()).reinterpret(signed=True)
        return pl.scan_parquet(path).select("id", row.alias(name))

    both = hashes(old, "old").join(hashes(new, "new"), "id", "full", coalesce=True)
    changed = both.filter(pl.col("old").ne_missing(pl.col("new")))
    return sorted(Change(*row) for row in changed.collect().rows())


def changes_with_spark(spark: "SparkSession", key: Key, old: Path, new: Path) -> list[Change]:
    from pyspark.sql import DataFrame

    from widehash.spark import hash_rows

    def hashes(path: Path, name: str) -> DataFrame:
        frame = spark.read.parquet(str(path))
        return frame.select("id", hash_rows(key, *frame.columns).alias(name))

    both = hashes(old, "old").join(hashes(new, "new"), "id", "full")
    changed = both.filter(~both["old"].eqNullSafe(both["new"]))
    return sorted(Change(*row) for row in changed.collect())


def show(engine: str, changes: list[Change]) -> None:
    print(f"With {engine}:")
    for id, old, new in changes:
        print(id, "added" if old is None else "removed" if new is None else "changed")


def main(spark: "SparkSession | None") -> None:
    key = Key.random()
    with tempfile.TemporaryDirectory() as folder:
        old, new = Path(folder, "old.parquet"), Path(folder, "new.parquet")
        write_snapshots(old, new)
        here = changes_with_polars(key, old, new)
        show("Polars", here)
        if spark is not None:
            there = changes_with_spark(spark, key, old, new)
            show("Spark", there)
            if here != there:
                sys.exit("The hashes differ.")
            print("The hashes are the same.")


if __name__ == "__main__":
    if sys.argv[1:] == ["--spark"]:
        from pyspark.sql import SparkSession

        main(SparkSession.builder.getOrCreate())
    else:
        main(None)
