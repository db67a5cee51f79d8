"""Calls from Python beside xxhash's, on one thread. Times include the `for` loop. The words are
50,000 shuffled ones from wamerican-insane, as `bytes` unless a row says otherwise. The JSON
documents are made up, and were parsed by `json.loads`. `dumps` is a compact `json.JSONEncoder` with
`sort_keys`, made once. orjson sorts its keys too.
"""

import json
import platform
import random
from collections.abc import Callable
from datetime import date
from importlib.metadata import version
from typing import Any

import orjson
import xxhash
from race import heading, race, words

import widehash

NAMES = {
    **vars(widehash),
    **vars(xxhash),
    "key": widehash.Key.random(),
    "dumps": json.JSONEncoder(sort_keys=True, separators=(",", ":"), check_circular=False).encode,
    "orjson": orjson.dumps,
    "SORT": orjson.OPT_SORT_KEYS,
}
ROUNDS = 15


def loop(call: str, items: list[Any]) -> Callable[[], object]:
    """A plain loop of its own for each contender, since CPython tunes a call to its callee."""
    names = {**NAMES, "items": items}
    exec(f"def run():\n for x in items: {call}", names)  # noqa: S102
    run: Callable[[], object] = names["run"]
    return run


def compare(name: str, items: list[Any], ours: str, theirs: str) -> None:
    our_loop, their_loop = loop(ours, items), loop(theirs, items)
    race(f"`{ours}`, {name}", len(items), our_loop, f"`{theirs}`", their_loop, ROUNDS)


def strings(texts: list[str]) -> None:
    word = [text.encode() for text in texts]
    kib, mib = [random.randbytes(1 << 10)] * 20_000, [random.randbytes(1 << 20)] * 50
    compare("a word", word, "hash64(x)", "xxh3_64_intdigest(x)")
    compare("a word", word, "key.hash64(x)", "xxh3_64_intdigest(x)")
    compare("a word", word, "hash64(x, seed=7)", "xxh3_64_intdigest(x, seed=7)")
    compare("a word as a `str`", texts, "hash64(x)", "xxh3_64_intdigest(x.encode())")
    compare("a word", word, "key.bucket(x, 1000)", "xxh3_64_intdigest(x) % 1000")
    compare("a word", word, "hash128(x)", "xxh3_128_intdigest(x)")
    compare("1 KiB", kib, "hash64(x)", "xxh3_64_intdigest(x)")
    compare("1 MiB", mib, "hash64(x)", "xxh3_64_intdigest(x)")
    compare("a word", word, "wide64(x).digest()", "xxh3_64(x).digest()")
    compare("a word", word, "wide64(x, seed=7).digest()", "xxh3_64(x, seed=7).digest()")
    compare("a word", word, "wide128(x).hexdigest()", "xxh3_128(x).hexdigest()")
    compare("1 KiB", kib, "wide64(x).digest()", "xxh3_64(x).digest()")
    each_window = "[xxh3_64_intdigest(x[i : i + 21]) for i in range(len(x) - 20)]"
    compare("1 KiB", kib[:50], "key.hash_windows(x, 21)", each_window)


def rows(texts: list[str]) -> None:
    joined = "xxh3_64_intdigest(f'{x[0]},{x[1]}'.encode()) % 1000"
    compare("an int and a word", list(enumerate(texts)), "key.bucket_row(x, 1000)", joined)
    dated = [(i, date.fromordinal(730_000 + i)) for i in range(10_000)]
    compare("an int and a date", dated, "key.bucket_row(x, 1000)", joined)


def documents(texts: list[str]) -> None:
    chance = random.Random(1)

    def phrase(count: int) -> str:
        return " ".join(chance.choices(texts, k=count))

    def order() -> dict[str, Any]:
        return {
            "id": chance.getrandbits(40),
            "customer": {"name": phrase(2), "email": phrase(1), "verified": chance.random() < 0.5},
            "status": chance.choice(["open", "paid", "shipped"]),
            "coupon": None,
            "items": [
                {"sku": phrase(1), "quantity": i + 1, "price": chance.randrange(10_000) / 100}
                for i in range(chance.randrange(1, 5))
            ],
            "tags": phrase(3).split(),
            "comment": phrase(8),
        }

    cases: list[tuple[str, list[Any]]] = [
        ("three fields", [{"query": phrase(2), "page": i, "exact": True} for i in range(5000)]),
        ("an order", [order() for _ in range(1000)]),
        ("1,000 orders", [[order() for _ in range(1000)]]),
        ("20,000 words and their counts", [{text: len(text) for text in texts[:20_000]}]),
    ]
    for name, values in cases:
        parsed = [json.loads(json.dumps(value)) for value in values]
        for text in ["dumps(x).encode()", "orjson(x, option=SORT)"]:
            compare(name, parsed, "key.fingerprint(x)", f"xxh3_128_intdigest({text})")


if __name__ == "__main__":
    peers = f"xxhash {version('xxhash')} and orjson {version('orjson')}"
    print(f"{__doc__}With CPython {platform.python_version()}, {peers}.")
    dictionary = words()[:50_000]
    for title, table in [("Bytes", strings), ("One row", rows), ("Parsed JSON", documents)]:
        print(f"\n### {title}")
        heading("call")
        table(dictionary)
