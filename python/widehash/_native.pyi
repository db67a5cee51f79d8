from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol, Self, SupportsIndex, TypeAlias, final

from typing_extensions import Buffer, disjoint_base

__all__ = [
    "ArrowArray",
    "Encodings",
    "Hasher",
    "Key",
    "__version__",
    "fingerprint",
    "fingerprint_rows",
    "hash64",
    "hash128",
    "hash_column",
    "hash_table",
    "header_fingerprint",
    "merge_states",
    "plain_array",
    "table_state",
    "wide64",
    "wide128",
]

__version__: str

class _ArrowArrayExporter(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...

class _ArrowStreamExporter(Protocol):
    def __arrow_c_stream__(self) -> object: ...

class _ArrayLike(Protocol):
    def __array__(self) -> Any: ...

class _ExtensionArray(Protocol):
    def isna(self) -> Any: ...

class _Query(Protocol):
    def collect_schema(self) -> Any: ...

# NumPy's stubs declare the buffer protocol only from Python 3.12 on.
_Data: TypeAlias = str | Buffer | _ArrayLike
_Arrow: TypeAlias = _ArrowArrayExporter | _ArrowStreamExporter
_Column: TypeAlias = list[Any] | tuple[Any, ...] | _ArrayLike | _ExtensionArray | _Arrow
_Table: TypeAlias = _ArrayLike | _Arrow

def hash64(data: _Data, seed: SupportsIndex = 0) -> int:
    """The 64-bit hash of bytes, any contiguous buffer, or a str as UTF-8."""

def hash128(data: _Data, seed: SupportsIndex = 0) -> int:
    """The 128-bit hash, whose low half is hash64(data, seed)."""

def fingerprint(
    value: object, seed: SupportsIndex = 0, *, default: Callable[[Any], object] | None = None
) -> int:
    """The 128-bit identity of a value, for cache keys. default converts unknown values."""

@final
class Key:
    """The key of every hash. It never changes, and its pickle is as secret as it is."""

    @staticmethod
    def random() -> Key:
        """A key from the system's randomness: the kind for which the collision bound is proved."""

    @staticmethod
    def from_seed(seed: SupportsIndex) -> Key:
        """The key of a seed from 0 to 2**64 - 1."""

    @classmethod
    def from_bytes(cls, data: Buffer) -> Key:
        """Loads what to_bytes() or `widesum keygen` saved."""

    def to_bytes(self) -> bytes:
        """The key in the portable form of a key file."""

    def hash64(self, data: _Data) -> int:
        """The 64-bit hash of bytes, any contiguous buffer, or a str as UTF-8."""

    def hash128(self, data: _Data) -> int:
        """The 128-bit hash, whose low half is hash64(data)."""

    def bucket(self, data: _Data, count: SupportsIndex) -> int:
        """The bucket of data, from 0 to count - 1."""

    def fingerprint(self, value: object, *, default: Callable[[Any], object] | None = None) -> int:
        """The 128-bit identity of a value, for cache keys. default converts unknown values."""

    def hash_row(self, values: Sequence[object]) -> int:
        """What hash_rows() gives for this one row: for joins and shards, not for cache keys."""

    def bucket_row(self, values: Sequence[object], count: SupportsIndex) -> int:
        """What bucket_rows() gives for this one row."""

    def hash_windows(self, data: _Data, width: SupportsIndex) -> Any:
        """The hash64 of every run of width bytes, as an Arrow array of uint64."""

    # The results are Any, since naming a library that is not installed would match every argument.
    def hash_array(self, column: _Column, *, threads: SupportsIndex | None = None) -> Any:
        """A uint64 for each value: a Series of the caller's kind, or else an Arrow array."""

    def hash_rows(self, table: _Table, *, threads: SupportsIndex | None = None) -> Any:
        """A uint64 for each row: a Series of the caller's kind, or else an Arrow array."""

    def bucket_rows(
        self, table: _Table, count: SupportsIndex, *, threads: SupportsIndex | None = None
    ) -> Any:
        """A uint32 below count for each row, of the same kind as from hash_rows()."""

    def fingerprint_rows(self, table: _Table, *, threads: SupportsIndex | None = None) -> Any:
        """16 bytes for each row, of the same kind as from hash_rows()."""

    def fingerprint_table(
        self, table: _Table | _Query, ordered: bool = True, *, threads: SupportsIndex | None = None
    ) -> int:
        """One number for a table's column names and all its rows, in their order or in any."""

    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def __reduce__(self) -> tuple[Callable[[bytes], Key], tuple[bytes]]: ...

@disjoint_base
class Hasher:
    """What wide64 and wide128 share: the interface of hashlib's objects."""

    @property
    def name(self) -> str: ...
    @property
    def digest_size(self) -> int: ...
    @property
    def block_size(self) -> int: ...
    def update(self, data: _Data, /) -> None:
        """Appends data."""

    def intdigest(self) -> int:
        """The hash of the input so far."""

    def digest(self) -> bytes:
        """The hash, with its most significant byte first."""

    def hexdigest(self) -> str:
        """The hash as `widesum` prints it."""

    def copy(self) -> Self:
        """A hasher that goes on apart from this one."""

    def __reduce__(self) -> tuple[type[Self], tuple[()], tuple[Key, bytes]]: ...
    def __setstate__(self, state: tuple[Key, bytes], /) -> None: ...

@final
class wide64(Hasher):
    """hash64 of input that comes in parts, under a seed or a key."""

    def __new__(
        cls, data: _Data = b"", *, seed: SupportsIndex | None = None, key: Key | None = None
    ) -> Self: ...

@final
class wide128(Hasher):
    """hash128 of input that comes in parts, under a seed or a key."""

    def __new__(
        cls, data: _Data = b"", *, seed: SupportsIndex | None = None, key: Key | None = None
    ) -> Self: ...

@final
class ArrowArray:
    """The hashes, buckets or fingerprints that a Key returns where pyarrow is not installed."""

    def to_pylist(self) -> list[Any]: ...
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...
    def __len__(self) -> int: ...

@final
class Encodings:
    def __new__(cls, data: _Arrow, cells: bool) -> Self: ...
    @property
    def names(self) -> list[str] | None: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> bytes: ...

def fingerprint_rows(key: Key, table: _Arrow, threads: int | None, rows: int) -> ArrowArray: ...
def table_state(
    key: Key, table: _Arrow, ordered: bool, header: int | None, threads: int | None
) -> bytes: ...
def merge_states(key: Key, states: Iterable[Buffer]) -> tuple[bytes, int]: ...
def hash_column(
    key: Key, column: _Arrow, threads: int | None = None, rows: int = 0
) -> ArrowArray: ...
def hash_table(
    key: Key, table: _Arrow, count: int | None, threads: int | None = None, rows: int = 0
) -> ArrowArray: ...
def header_fingerprint(key: Key, labels: list[Any]) -> int: ...
def plain_array(values: list[Any]) -> ArrowArray | None: ...
