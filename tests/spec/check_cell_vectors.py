"""Checks every line of tests/data/cell-vectors.txt against cells.py."""

import sys

from cell_tokens import read_cells
from cells import row_hash
from check_vectors import check_file, load_key
from widehash import bucket_of


def fault(line: str) -> str | None:
    seed, count, want_hash, want_bucket, *tokens = line.split(" ")
    key = load_key(seed)
    value = row_hash(key, read_cells(iter(tokens)))
    got = f"{value:016x} {bucket_of(key, value, int(count))}"
    return None if got == f"{want_hash} {want_bucket}" else f"the spec gives {got}"


if __name__ == "__main__":
    sys.exit(check_file("cell-vectors.txt", fault))
