"""Checks every line of tests/data/fingerprint-vectors.txt against fingerprints.py."""

import sys

from check_vectors import check_file, load_key
from fingerprint_tokens import read_values
from fingerprints import Table, fingerprint, fingerprint_table


def result_of(seed: str, mode: str, tokens: list[str]) -> int:
    key = load_key(seed)
    match mode, read_values(iter(tokens)):
        case "value", [value]:
            return fingerprint(key, value)
        case "ordered" | "unordered", [Table() as table]:
            return fingerprint_table(key, table, ordered=mode == "ordered")
    raise ValueError(f"{mode!r} does not go with {' '.join(tokens)!r}")


def fault(line: str) -> str | None:
    seed, mode, want, *tokens = line.split(" ")
    got = f"{result_of(seed, mode, tokens):032x}"
    return None if got == want else f"the spec gives {got}"


if __name__ == "__main__":
    sys.exit(check_file("fingerprint-vectors.txt", fault))
