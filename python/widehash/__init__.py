"""A fast hash with a proven collision bound and one value on every machine.

It is not cryptographic: use it for neither passwords nor signatures.

    hash64, hash128    one call, under a seed
    wide64, wide128    objects like hashlib's, for input in parts
    Key                a random or saved key; also hashes columns and tables
    widehash.spark     the same values as Spark columns
"""

from widehash._native import (
    ArrowArray,
    Hasher,
    Key,
    __version__,
    hash64,
    hash128,
    wide64,
    wide128,
)

__all__ = ["ArrowArray", "Hasher", "Key", "__version__", "hash64", "hash128", "wide64", "wide128"]
