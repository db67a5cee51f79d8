"""Checks every tests/data/perfect-*.bin against perfect.py and saved_maps.py.

What a sample must answer is read from the Samples section of its spec.
"""

import re
import sys
from collections.abc import Callable

from check_vectors import DATA
from saved_maps import SavedMap

from perfect import DEFAULT_WORDS, Function, Refused

SPECS = DATA.parent.parent / "docs" / "spec"
KEYS = 2000
FUNCTION_MEMBERS = 1500
MAP_MEMBERS = 300


def text_key(i: int) -> bytes:
    return b"-" * (i % 311 if i % 5 == 4 else i % 13) + b"%d" % i


def integer_key(i: int) -> bytes:
    return (i * 2**40 + i).to_bytes(8, "little")


def shared_key(i: int) -> bytes:
    if i >= 10:
        return text_key(i)
    return (2**64 - DEFAULT_WORDS[179] + i * 2**64).to_bytes(32, "little")


OTHER_KEYS = {
    "perfect-v2-integers.bin": integer_key,
    "perfect-v2-shared.bin": shared_key,
}
VALUES: dict[str, Callable[[int], bytes]] = {
    "text": lambda i: b"%d" % i * (i % 4),
    "numbers": lambda i: i.to_bytes(2, "little"),
    "": lambda i: b"",
}


def table_row(page: str, name: str) -> list[str]:
    """The cells that follow a sample's name."""
    row = re.search(rf"^\| `{re.escape(name)}` \|(.*)\|$", page, re.MULTILINE)
    if row is None:
        raise LookupError("its spec does not list it")
    return [cell.strip(" `") for cell in row[1].split("|")]


def function_fault(name: str, data: bytes) -> str | None:
    _, want = table_row((SPECS / "perfect.md").read_text(encoding="utf-8"), name)
    function, key = Function.load(data), OTHER_KEYS.get(name, text_key)
    indices = [function.index(key(i)) for i in range(KEYS)]
    if not len(set(indices[:FUNCTION_MEMBERS])) == function.n == FUNCTION_MEMBERS:
        return "the members do not each have an index of their own"
    if max(indices) >= (function.n if function.minimal else function.total):
        return "an index is out of range"
    digest = 0
    for index in indices:
        digest = (digest * 1_000_003 + index) % 2**64
    return None if f"{digest:016x}" == want else f"the spec gives {digest:016x}"


def map_fault(name: str, data: bytes) -> str | None:
    page = (SPECS / "saved-maps.md").read_text(encoding="utf-8")
    kind, keys, values = table_row(page, name)
    saved = SavedMap(data)
    saved.verify()
    kept = f"{8 * saved.check_bytes} check bits" if saved.check_bytes else "kept"
    if (kind, keys, MAP_MEMBERS) != ("set" if saved.is_set else "map", kept, saved.n):
        return "its header is not as listed"
    for i in range(MAP_MEMBERS):
        if (got := saved.get(text_key(i))) != VALUES[values](i):
            return f"the spec gives {got!r} for key {i}"
    listed = re.search(rf"`{re.escape(name)}` passes\s([\d,\s]+)", page)
    want = [int(i) for i in listed[1].split(",")] if listed else []
    passed = [i for i in range(MAP_MEMBERS, KEYS) if saved.get(text_key(i)) is not None]
    return None if passed == want else f"the spec passes {passed}"


def fault(name: str) -> str | None:
    data = (DATA / name).read_bytes()
    try:
        return (map_fault if data.startswith(b"whpm") else function_fault)(name, data)
    except Refused as rule:
        return f"it breaks the rule that {rule}"


def main() -> int:
    names = sorted(path.name for path in DATA.glob("perfect-*.bin"))
    faults = [f"{name}: {reason}" for name in names if (reason := fault(name))]
    print(*faults, f"{len(names) - len(faults)} passed, {len(faults)} failed", sep="\n")
    return 0 if names and not faults else 1


if __name__ == "__main__":
    sys.exit(main())
