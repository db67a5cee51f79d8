"""Every value equals Rust's: the frozen vectors, the saved forms, and what widesum prints."""

import hashlib
import random
import subprocess
from functools import cache
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest
from common import DATA, program, records

import widehash
from widehash import Key, wide64, wide128

PERIOD = 49_152
FULL_KEY = Key.from_bytes((DATA / "key.bin").read_bytes())


@cache
def period() -> bytes:
    def mix(z: int) -> int:
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return z ^ z >> 31

    return bytes(mix(i) % 256 for i in range(PERIOD))


def vector_input(length: int) -> bytes:
    return (period() * (length // PERIOD + 1))[:length]


def test_every_form_gives_the_frozen_values() -> None:
    vectors = [vector for vector in records("vectors.txt") if int(vector[1]) <= 1 << 20]
    assert len(vectors) > 300
    for name, length, hex64, hex128 in vectors:
        data, want64, want128 = vector_input(int(length)), int(hex64, 16), int(hex128, 16)
        key = FULL_KEY if name == "full" else Key.from_seed(int(name))
        assert key.hash64(data) == key.hash64(data=data) == key.hash64(bytearray(data)) == want64
        assert key.hash128(data) == want128
        assert wide64(data, key=key).hexdigest() == hex64
        assert wide128(data, key=key).hexdigest() == hex128
        if name != "full":
            seed = int(name)
            assert widehash.hash64(data, seed) == widehash.hash64(data, seed=seed) == want64
            assert widehash.hash64(seed=seed, data=data) == want64
            assert widehash.hash128(data, seed) == want128
            assert wide64(data, seed=seed).intdigest() == want64
            assert wide128(data, seed=seed).digest() == bytes.fromhex(hex128)
        if name == "0":
            assert (widehash.hash64(data), widehash.hash128(data)) == (want64, want128)


def test_rows_of_strings_give_the_frozen_values() -> None:
    vectors = records("arrow-vectors.txt")
    assert len(vectors) > 100
    for seed, _, row_hash, _, *cells in vectors:
        values = [None if cell == "null" else bytes.fromhex(cell[1:]) for cell in cells]
        table = pa.table({str(i): pa.array([value], pa.binary()) for i, value in enumerate(values)})
        assert Key.from_seed(int(seed)).hash_rows(table).to_pylist() == [int(row_hash, 16)]


def test_rows_of_numbers_give_the_frozen_hashes_and_buckets() -> None:
    def value(cell: str) -> int | bytes | None:
        if cell == "null":
            return None
        return int(cell[4:]) if cell.startswith("int:") else bytes.fromhex(cell[1:])

    checked = 0
    for seed, count, row_hash, bucket, *cells in records("cell-vectors.txt"):
        if all(cell.startswith(("null", "int:", "x")) for cell in cells):
            key = Key.from_seed(int(seed))
            table = pd.DataFrame([[value(cell) for cell in cells]], dtype=object)
            assert key.hash_rows(table).to_list() == [int(row_hash, 16)]
            assert key.bucket_rows(table, int(count)).to_list() == [int(bucket)]
            checked += 1
    assert checked > 10


@pytest.mark.parametrize("count", [1, 7, 2**31, 2**32 - 1])
def test_a_string_has_the_bucket_of_its_row(key: Key, count: int) -> None:
    words = [f"word {i}" for i in range(100)]
    buckets = key.bucket_rows(pa.table({"word": words}), count).to_pylist()
    assert [key.bucket(word, count) for word in words] == buckets
    assert [key.bucket(count=count, data=word) for word in words] == buckets


@pytest.mark.parametrize("hasher", [wide64, wide128])
def test_a_stream_that_rust_saved_goes_on(hasher: type[wide64 | wide128]) -> None:
    saved = dict(records("saved.txt"))[hasher().name.replace("wide", "stream")]
    resumed, data = hasher(), vector_input(20_000)
    resumed.__setstate__((FULL_KEY, bytes.fromhex(saved)))
    resumed.update(data[17_413:])
    assert resumed.digest() == hasher(data, key=FULL_KEY).digest()


@pytest.mark.parametrize("hasher", [wide64, wide128])
def test_file_digest_equals_widesum(hasher: type[wide64 | wide128], tmp_path: Path) -> None:
    def widesum(*arguments: str | Path) -> str:
        return subprocess.check_output([program("WIDESUM"), *arguments], text=True).split(" ")[0]

    sample, key_file = tmp_path / "sample", tmp_path / "key"
    sample.write_bytes(random.Random(1).randbytes(1_000_003))
    with sample.open("rb") as file:
        digest = hashlib.file_digest(file, hasher)
    assert digest.hexdigest() == widesum("-a", digest.name, sample)

    widesum("keygen", key_file)
    key = Key.from_bytes(key_file.read_bytes())
    assert key.to_bytes() == key_file.read_bytes()
    printed = widesum("-a", digest.name, "--key-file", key_file, sample)
    assert hasher(sample.read_bytes(), key=key).hexdigest() == printed


@pytest.mark.parametrize("width", [1, 5, 16, 21, 300, 5000, 5001, 2**64 - 1])
def test_each_window_has_its_hash64(key: Key, width: int) -> None:
    data = vector_input(5000)
    hashes = key.hash_windows(memoryview(data), width)
    assert type(hashes) is pa.UInt64Array
    assert hashes.to_pylist() == [key.hash64(data[i : i + width]) for i in range(5001 - width)]


def test_a_window_has_a_width(key: Key) -> None:
    for width in [0, -1, 2**64]:
        with pytest.raises(ValueError, match="width must be from 1 to"):
            key.hash_windows(b"abc", width)
