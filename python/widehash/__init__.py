"""A fast hash with a proven collision bound and one value on every machine.

It is not cryptographic: use it for neither passwords nor signatures.

    hash64, hash128    one call, under a seed
    wide64, wide128    objects like hashlib's, for input in parts
    fingerprint        the 128-bit identity of a value, for cache keys
    Key                a random or saved key; also hashes rows and columns, for joins and shards
    widehash.polars    the same values as Polars expressions
    widehash.spark     the same values as Spark columns
"""

from widehash._native import (
    ArrowArray,
    Hasher,
    Key,
    __version__,
    fingerprint,
    hash64,
    hash128,
    wide64,
    wide128,
)

__all__ = [
    "ArrowArray",
    "Hasher",
    "Key",
    "__version__",
    "fingerprint",
    "hash64",
    "hash128",
    "wide64",
    "wide128",
]
