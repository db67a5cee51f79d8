"""Python's `hash_array` of a pyarrow column in many slices, which share their children or their
dictionary, on one thread. The peer is the same column whole, or else decoded by pyarrow and then
hashed.
"""

from functools import partial

import numpy as np
import pyarrow as pa
from race import heading, race

from widehash import Key

ROWS = 1_000_000
HASH = partial(Key.random().hash_array, threads=1)


def main() -> None:
    words = pa.array(np.arange(ROWS)).cast(pa.string())
    indices = np.random.default_rng(1).integers(ROWS // 2, size=ROWS, dtype="i4")
    dictionary = pa.DictionaryArray.from_arrays(indices, words[: ROWS // 2])
    columns = {
        "Strings in a struct": pa.StructArray.from_arrays([words], ["word"]),
        "Strings in lists": pa.ListArray.from_arrays(np.arange(ROWS + 1, dtype="i4"), words),
        "A dictionary of 500,000": dictionary,
    }
    print(f"{__doc__}\n### A million rows")
    heading("row")
    for name, column in columns.items():
        for size in [1024, 65_536]:
            work = f"{name}, in slices of {size:,}"
            slices = pa.chunked_array(column[start:][:size] for start in range(0, ROWS, size))
            race(work, ROWS, partial(HASH, slices), "whole", partial(HASH, column), rounds=7)
            if column is dictionary:
                race(
                    work,
                    ROWS,
                    partial(HASH, slices),
                    "decoded",
                    lambda: HASH(dictionary.dictionary_decode()),
                    rounds=7,
                )


if __name__ == "__main__":
    main()
