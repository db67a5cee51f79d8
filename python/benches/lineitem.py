"""TPC-H's lineitem, and the options of the benchmarks that hash it."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from race import heading, race

SCALE = "0.3"


class Work(NamedTuple):
    name: str
    ours: Callable[[], object]
    peer: str
    theirs: Callable[[], object]
    most_rounds: int = 100


def run(method: str | None, works: Callable[[Path, int], tuple[int, Iterable[Work]]]) -> None:
    """Prints the method, and a table for each number of threads.

    `works` takes the file and that number, and gives the count of rows and what to time.
    """
    parser = argparse.ArgumentParser(description=method)
    parser.add_argument("pattern", nargs="?", default="", help="times only the rows that match")
    parser.add_argument("--parquet", type=Path, help="lineitem, if it has been made already")
    parser.add_argument("--threads", type=int, help="makes only the table for this many")
    parser.add_argument("--rounds", type=int, default=11)
    options = parser.parse_args()

    if options.parquet and options.threads:
        # Polars reads its setting once, when it is imported.
        os.environ["POLARS_MAX_THREADS"] = os.environ["WIDEHASH_THREADS"] = str(options.threads)
        rows, all_works = works(options.parquet, options.threads)
        print(f"\n### {options.threads} thread{'s' * (options.threads > 1)} each")
        heading("row")
        for name, ours, peer, theirs, most_rounds in all_works:
            if re.search(options.pattern, name, re.IGNORECASE):
                race(name, rows, ours, peer, theirs, min(options.rounds, most_rounds))
        return

    print(method, end="", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        parquet = options.parquet or generate(Path(folder))
        for threads in [options.threads] if options.threads else [1, 2]:
            settings = [f"--parquet={parquet}", f"--threads={threads}"]
            subprocess.run([sys.executable, *sys.argv, *settings], check=True)


def generate(folder: Path) -> Path:
    program = Path(sys.executable).with_name("tpchgen-cli")
    options = [f"--scale-factor={SCALE}", "--tables=lineitem", f"--output-dir={folder}"]
    subprocess.run([program, "parquet", *options], check=True, capture_output=True)
    return folder / "lineitem.parquet"
