"""Checks every line of tests/data/bucket-vectors.txt against widehash.py."""

import sys

from check_vectors import check_file, load_key, pattern
from widehash import bucket


def fault(line: str) -> str | None:
    name, length, count, want = line.split(" ")
    got = str(bucket(load_key(name), pattern(int(length)), int(count)))
    return None if got == want else f"the spec gives {got}"


if __name__ == "__main__":
    sys.exit(check_file("bucket-vectors.txt", fault))
