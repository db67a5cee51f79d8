"""Checks every line of tests/data/arrow-vectors.txt against cells.py."""

import sys

from cell_tokens import read_cells
from cells import partition, row_hash
from check_vectors import check_file, load_key


def fault(line: str) -> str | None:
    seed, count, want_hash, want_partition, *tokens = line.split(" ")
    key, row = load_key(seed), read_cells(iter(tokens))
    got = f"{row_hash(key, row):016x} {partition(key, row, int(count))}"
    return None if got == f"{want_hash} {want_partition}" else f"the spec gives {got}"


if __name__ == "__main__":
    sys.exit(check_file("arrow-vectors.txt", fault))
