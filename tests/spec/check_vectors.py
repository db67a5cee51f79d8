"""Checks every line of tests/data/vectors.txt against widehash.py."""

import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path

from widehash import Input, Key, hash64, hash128, mix

DATA = Path(__file__).resolve().parent.parent / "data"
PERIOD = 49152
PATTERN = bytes(mix(i) % 256 for i in range(PERIOD))


# Python keeps the hash of a bytes object, so a repeated chunk is not scanned again.
@cache
def fetch(start: int, size: int) -> bytes:
    return bytes(PATTERN[i % PERIOD] for i in range(start, start + size))


def pattern(n: int) -> Input:
    """The input of the vectors of this length."""
    return Input(n, lambda i, size: fetch(i % PERIOD, size))


@cache
def load_key(name: str) -> Key:
    if name == "full":
        return Key.from_bytes((DATA / "key.bin").read_bytes()[8 : 8 + 3904])
    return Key.from_seed(int(name))


def fault(line: str) -> str | None:
    """Says what is wrong with a vector, if anything."""
    try:
        name, length, want64, want128 = line.split(" ")
        key, n = load_key(name), int(length)
    except ValueError as error:
        return f"malformed: {error}"
    if not 0 <= n < 2**64:
        return "malformed: the length is out of range"
    data = pattern(n)
    got = f"{hash64(key, data):016x} {hash128(key, data):032x}"
    return None if got == f"{want64} {want128}" else f"the spec gives {got}"


def check_file(name: str, fault: Callable[[str], str | None]) -> int:
    """Reports on each vector of a file, and returns the exit code."""
    passed = failed = 0
    lines = (DATA / name).read_text(encoding="utf-8").splitlines()
    for number, line in enumerate(lines, start=1):
        if line.startswith("#"):
            continue
        if reason := fault(line):
            print(f"{name}:{number}: {line}: {reason}")
            failed += 1
        else:
            passed += 1
    if passed + failed == 0:
        print(f"{name} has no vectors")
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(check_file("vectors.txt", fault))
