"""Format 1 of widehash, written from docs/spec/hash.md alone and with its names."""

import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass

KEY_WORDS = 488
SUBKEY_WORDS = KEY_WORDS // 2
ROW = 128
BLOCK = 8 * ROW
CHUNK = 16 * BLOCK


@dataclass(frozen=True)
class Input:
    """An input that need not be in memory: `fetch(i, size)` gives its bytes from i."""

    n: int
    fetch: Callable[[int, int], bytes]

    @staticmethod
    def of(data: bytes) -> "Input":
        return Input(len(data), lambda i, size: data[i : i + size])

    def read(self, i: int, size: int) -> int:
        return int.from_bytes(self.fetch(i, size), "little")


def low(p: int) -> int:
    return p % 2**64


def high(p: int) -> int:
    return p // 2**64


def pair(a: int, b: int) -> int:
    return a + b * 2**64


class Subkey:
    def __init__(self, k: Sequence[int]) -> None:
        if len(k) != SUBKEY_WORDS:
            raise ValueError(f"a subkey has {SUBKEY_WORDS} words, not {len(k)}")
        self.k = k
        self.row_key = [struct.pack("<16Q", *k[16 * i : 16 * i + 16]) for i in range(9)]
        self.close_key = k[144:147]
        self.offset_key = k[147:179]
        self.pair_key = [pair(k[179 + 2 * i], k[180 + 2 * i]) for i in range(15)]
        self.block_key = [pair(k[209 + 2 * i], k[210 + 2 * i]) for i in range(16)]
        self.point = pair(k[241], k[242]) % 2**126
        self.length_key = k[243]


class Key:
    def __init__(self, words: Sequence[int]) -> None:
        self.low = Subkey(words[:SUBKEY_WORDS])
        self.high = Subkey(words[SUBKEY_WORDS:])

    @staticmethod
    def from_bytes(data: bytes) -> "Key":
        return Key(struct.unpack(f"<{KEY_WORDS}Q", data))

    @staticmethod
    def from_seed(seed: int) -> "Key":
        if not 0 <= seed < 2**64:
            raise ValueError(f"a seed is a 64-bit number, not {seed}")
        states = (mix(seed) + (i + 1) * 0x9E3779B97F4A7C15 for i in range(KEY_WORDS))
        return Key([mix(state % 2**64) for state in states])


def mix(z: int) -> int:
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB % 2**64
    return z ^ (z >> 31)


def nh64(p: int, q: int) -> int:
    return ((low(p) + low(q)) % 2**64) * ((high(p) + high(q)) % 2**64)


def short_total(data: Input) -> int:
    n, read = data.n, data.read
    if n == 0:
        return 0
    if n <= 3:
        return pair(0, read(0, 1) + read(n // 2, 1) * 2**8 + read(n - 1, 1) * 2**16)
    if n <= 7:
        return pair(0, read(0, 4) + read(n - 4, 4) * 2**32)
    return pair(read(0, 8), read(n - 8, 8))


def pairs_to_cover(size: int) -> int:
    return (size + 15) // 16


def medium_total(subkey: Subkey, data: Input) -> int:
    keyed = sum(
        nh64(data.read(16 * i, 16), subkey.pair_key[i])
        for i in range(pairs_to_cover(data.n) - 1)
    )
    return (data.read(data.n - 16, 16) + keyed) % 2**128


def cut(data: bytes, size: int) -> list[bytes]:
    return [data[i : i + size] for i in range(0, len(data), size)]


def nh32(row: bytes, row_key: bytes) -> int:
    w: tuple[int, ...] = struct.unpack("<32I", row)
    r: tuple[int, ...] = struct.unpack("<32I", row_key)
    return sum(
        ((w[j] + r[j]) % 2**32) * ((w[j + 16] + r[j + 16]) % 2**32) for j in range(16)
    )


def block_sums(subkey: Subkey, block: bytes) -> int:
    s1 = s2 = 0
    parity_row = bytes(ROW)
    for i, row in enumerate(cut(block, ROW)):
        s1 = (s1 + nh32(row, subkey.row_key[i])) % 2**64
        s2 = (s2 + s1) % 2**64
        parity_row = bytes(a ^ b for a, b in zip(parity_row, row, strict=True))
    s2 = (s2 + nh32(parity_row, subkey.row_key[8])) % 2**64
    return pair(s1, s2)


def chunk_sum(subkey: Subkey, chunk: bytes) -> int:
    products = (
        nh64(block_sums(subkey, block), subkey.block_key[i])
        for i, block in enumerate(cut(chunk, BLOCK))
    )
    return sum(products) % 2**128


def long_total(subkey: Subkey, data: Input) -> int:
    n = data.n
    chunks_end = n - n % CHUNK
    rows_end = n - n % ROW

    # Summing each distinct chunk once brings the 4 GiB vector down to seconds.
    sums: dict[bytes, int] = {}
    polynomial = 0
    for i in range(0, chunks_end, CHUNK):
        chunk = data.fetch(i, CHUNK)
        if chunk not in sums:
            sums[chunk] = chunk_sum(subkey, chunk)
        polynomial = (polynomial + sums[chunk] % 2**126) * subkey.point % (2**127 - 1)

    partial = 0
    if rows_end > chunks_end:
        partial = chunk_sum(subkey, data.fetch(chunks_end, rows_end - chunks_end))

    tail_sum = sum(
        nh64(data.read(n - 16 * (i + 1), 16), subkey.pair_key[i])
        for i in range(pairs_to_cover(n % ROW))
    )
    return (polynomial + partial + tail_sum + n * subkey.length_key) % 2**128


def close(subkey: Subkey, total: int, n: int) -> int:
    p = pair(low(total), (high(total) + subkey.offset_key[n % 32]) % 2**64)
    first = nh64(p, pair(subkey.close_key[0], 0))
    second = nh64(p, pair(subkey.close_key[1], subkey.close_key[2]))
    return (high(first) + low(second)) % 2**64


def finalise(h: int) -> int:
    h = (h ^ (h >> 32)) * 0xD6E8FEB86659FD93 % 2**64
    h = (h ^ (h >> 32)) * 0xD6E8FEB86659FD93 % 2**64
    return h ^ (h >> 32)


def total_of(subkey: Subkey, data: Input) -> int:
    if data.n <= 16:
        return short_total(data)
    if data.n <= 255:
        return medium_total(subkey, data)
    return long_total(subkey, data)


def hash(subkey: Subkey, data: Input) -> int:
    return finalise(close(subkey, total_of(subkey, data), data.n))


def hash64(key: Key, data: Input) -> int:
    return hash(key.low, data)


def hash128(key: Key, data: Input) -> int:
    return pair(hash(key.low, data), hash(key.high, data))


def bucket_of(key: Key, h: int, count: int) -> int:
    if not 1 <= count < 2**32:
        raise ValueError(f"a count is from 1 to 2^32 - 1, not {count}")
    a, b, c = key.high.offset_key[1:4]
    m = finalise(count) | 1
    g = h * m % 2**64
    u = (((g % 2**32 + a) * ((g >> 32) + b) + c) % 2**64) >> 32
    return (u * count) >> 32


def bucket(key: Key, data: Input, count: int) -> int:
    return bucket_of(key, hash64(key, data), count)
