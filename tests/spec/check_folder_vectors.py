"""Checks every line of tests/data/folder-vectors.txt against folders.py."""

import sys

from check_vectors import check_file, load_key
from folders import folder_checksum


def fault(line: str) -> str | None:
    algorithm, seed, want, *tokens = line.split(" ")
    pairs = (token.split(":") for token in tokens)
    files = {bytes.fromhex(path): bytes.fromhex(contents) for path, contents in pairs}
    got = folder_checksum(algorithm, load_key("0" if seed == "-" else seed), files)
    return None if got == want else f"the spec gives {got}"


if __name__ == "__main__":
    sys.exit(check_file("folder-vectors.txt", fault))
