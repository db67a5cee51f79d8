"""`widehash.spark` beside Spark's own `xxhash64`, on one core (`local[1]`). A job reads
TPC-H's lineitem from Parquet, hashes it and folds the hashes; all of that is in the times, with its
planning. The file has 1.8 million rows, and narrow jobs read it several times. Both jobs run three
times before the rounds. The fold is `max`, but where a row says `bit_xor`, for which Spark
generates either hash's code twice.
"""

import argparse
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import lineitem
import pyspark
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F
from race import heading, race

from widehash import Key
from widehash.spark import fingerprint_table, hash_rows

KEY = Key.random()
INTEGERS = ["l_orderkey", "l_partkey"]
WARM_UPS = 3


class Work(NamedTuple):
    name: str
    frame: DataFrame
    ours: Callable[[], object]
    theirs: Callable[[], object]


def job(frame: DataFrame, fold: Callable[[Column], Column], column: Column) -> Callable[[], object]:
    return lambda: frame.select(fold(column)).collect()


def works(copies: Callable[[int], DataFrame]) -> Iterator[Work]:
    whole, comments, pairs = copies(1), copies(2).select("l_comment"), copies(4).select(INTEGERS)

    def work(
        name: str, frame: DataFrame, ours: Column, fold: Callable[[Column], Column] = F.max
    ) -> Work:
        theirs = job(frame, fold, F.xxhash64(*frame.columns))
        return Work(name, frame, job(frame, fold, ours), theirs)

    main_jobs = {"All 16 columns": whole, "`l_comment`": comments, "Two integers": pairs}
    for name, frame in main_jobs.items():
        yield work(name, frame, hash_rows(KEY, *frame.columns))
    for name, frame in main_jobs.items():
        yield work(f"{name}, by `bit_xor`", frame, hash_rows(KEY, *frame.columns), F.bit_xor)

    in_sql = F.expr("wide.hash_rows(struct(*))")
    yield work('All 16, in SQL or as `"*"`', whole, in_sql)
    yield work("Two integers, in SQL", pairs, in_sql)
    table = partial(fingerprint_table, KEY, whole)
    yield work("`fingerprint_table` of all 16", whole, in_sql)._replace(ours=table)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jar")
    parser.add_argument("pattern", nargs="?", default="", help="times only the rows that match")
    parser.add_argument("--parquet", type=Path, help="lineitem, if it has been made already")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()

    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    settings: dict[str, str | int | float | bool | None] = {
        "spark.jars": options.jar,
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
        "spark.sql.catalog.wide": "widehash.spark.WidehashCatalog",
    }
    builder = SparkSession.builder.master("local[1]").config(map=settings)
    with builder.getOrCreate() as spark, tempfile.TemporaryDirectory() as folder:
        parquet = options.parquet or lineitem.generate(Path(folder))

        def copies(count: int) -> DataFrame:
            paths = [Path(folder, f"{copy}.parquet") for copy in range(count)]
            for path in paths:
                if not path.exists():
                    path.symlink_to(parquet.resolve())
            return spark.read.parquet(*map(str, paths))

        print(f"{__doc__}\n### Spark {pyspark.__version__}")
        heading("row")
        for name, frame, ours, theirs in works(copies):
            if re.search(options.pattern, name, re.IGNORECASE):
                for _ in range(WARM_UPS - 1):
                    ours(), theirs()
                race(name, frame.count(), ours, "`xxhash64`", theirs, options.rounds)


if __name__ == "__main__":
    main()
