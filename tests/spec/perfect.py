"""Saved perfect functions, written from docs/spec/perfect.md alone, with its names."""

import struct
from dataclasses import dataclass
from functools import cache

from widehash import Input, Key, hash64, high, low, mix

C = 0xD6E8FEB86659FD93
C_INVERSE = 0xCFEE444D8B59A89B
G = 0x9E3779B97F4A7C15

key_of_seed = cache(Key.from_seed)
DEFAULT_WORDS = [*key_of_seed(0).low.k, *key_of_seed(0).high.k]
CODE_KEY = Key([*DEFAULT_WORDS[:145], DEFAULT_WORDS[144], 0, *DEFAULT_WORDS[147:]])


class Refused(ValueError):
    """The bytes break a rule of their format."""


def require(holds: bool, rule: str) -> None:
    if not holds:
        raise Refused(rule)


def number(data: bytes) -> int:
    return int.from_bytes(data, "little")


def hash64_with_seed(key: bytes, seed: int) -> int:
    return hash64(key_of_seed(seed), Input.of(key))


def ends_in_its_checksum(data: bytes) -> bool:
    return hash64_with_seed(data[:-8], 0) == number(data[-8:])


def fold(x: int) -> int:
    return x ^ (x >> 32)


def ror(x: int, r: int) -> int:
    return ((x * 2**32 + x) >> (r % 32)) % 2**32


def byte_code(key: bytes) -> int:
    if len(key) >= 256:
        return hash64_with_seed(key, 0)
    return fold(low(fold(hash64(CODE_KEY, Input.of(key))) * C_INVERSE))


@dataclass(frozen=True)
class Packed:
    data: bytes
    count: int
    w: int

    def __getitem__(self, i: int) -> int:
        if not 0 <= i < self.count:
            raise IndexError(f"number {i} of {self.count}")
        first = i * self.w
        covering = self.data[first // 8 : (first + self.w + 7) // 8]
        return (number(covering) >> (first % 8)) % (1 << self.w)


class Fields:
    """Gives the fields of some bytes in turn."""

    def __init__(self, data: bytes) -> None:
        self.rest = data

    def take(self, size: int) -> bytes:
        require(size <= len(self.rest), "the bytes hold all their fields")
        field, self.rest = self.rest[:size], self.rest[size:]
        return field

    def numbers(self, layout: str) -> tuple[int, ...]:
        return struct.unpack(layout, self.take(struct.calcsize(layout)))

    def packed(self, count: int, w: int) -> Packed:
        return Packed(self.take((count * w + 7) // 8), count, w)

    def end_with_checksum(self) -> None:
        require(len(self.rest) == 8, "only the checksum follows the fields")


class Level:
    def __init__(self, fields: Fields) -> None:
        self.seed, self.buckets, self.slots = fields.numbers("<3I")
        self.reads_key_or_spacing, self.pilot_bits, self.slice_bits = fields.take(3)
        require(self.buckets >= 1, "a level has a bucket")
        require(self.slots <= 64 * self.buckets, "slots is at most 64 for each bucket")
        require(8 <= self.pilot_bits <= 16, "pilot_bits is 8 to 16")
        require(self.slice_bits <= 16, "slice_bits is at most 16")

    def read_pilots(self, fields: Fields) -> Packed:
        return fields.packed(self.buckets, self.pilot_bits)


class Version1:
    @staticmethod
    def later_hash(level: Level, key: bytes, code: int) -> int:
        if level.seed == 0:
            return fold(low(fold(code) * C))
        return hash64_with_seed(key, level.seed)

    @staticmethod
    def slot(level: Level, h: int, bucket: int, pilot: int) -> int:
        scattered = h * (2 * (pilot >> 8) + 1) % 2**32
        in_slice = ror(scattered, 4 * pilot) % (1 << level.slice_bits)
        return bucket * level.reads_key_or_spacing + in_slice + pilot % 256


class Version2:
    @staticmethod
    def later_hash(level: Level, key: bytes, code: int) -> int:
        if level.reads_key_or_spacing == 0:
            return mix(low(code + level.seed * G))
        return hash64_with_seed(key, level.seed)

    @staticmethod
    def slot(level: Level, h: int, bucket: int, pilot: int) -> int:
        half_slice = (1 << level.slice_bits) // 2
        spacing = max(level.slots - half_slice, 0) * 2**32 // level.buckets
        scattered = (h % 2**32) ^ (low(h * (pilot >> 8) * C) >> 32)
        phase = (ror(scattered, 4 * pilot) + pilot * 2**24) % 2**32
        return ((bucket * spacing) >> 32) + (phase >> (32 - level.slice_bits))


class Remap1:
    def __init__(self, fields: Fields, m: int, step_bits: int) -> None:
        self.anchors = fields.packed((m + 15) // 16, 32)
        self.steps = fields.packed(m, step_bits)

    def entry(self, i: int) -> int:
        return self.anchors[i >> 4] + self.steps[i]


class Remap2:
    def __init__(self, fields: Fields, m: int, n: int) -> None:
        self.low_bits = max(n // max(m, 1), 1).bit_length() - 1
        self.samples = fields.packed((m + 31) // 32, 32)
        self.lows = fields.packed(m, self.low_bits)
        self.marks = fields.packed(m + (n >> self.low_bits) + 64, 1)

    def entry(self, i: int) -> int:
        to_pass = i % 32
        for place in range(self.samples[i // 32] + 32 * (i // 32), self.marks.count):
            to_pass -= self.marks[place]
            if to_pass < 0:
                return ((place - i) << self.low_bits) + self.lows[i]
        return 0  # Forged, so any number will do.


class Function:
    """Opens a function. A saved map leaves out the checksum, which `load` adds."""

    def __init__(self, data: bytes) -> None:
        fields = Fields(data)
        require(fields.take(4) == b"whpf", "a function starts with whpf")
        self.version, kind, level_count, coding_or_step_bits = fields.take(4)
        length, self.n = fields.numbers("<QI")
        require(self.version in (1, 2), "the version is 1 or 2")
        require(kind in (1, 2), "the kind is 1 or 2")
        require(level_count >= 1, "there is a level")
        require(length == len(data), "the length is that of the whole")
        require(self.n <= 2**31, "n is at most 2^31")
        self.minimal = kind == 1

        self.levels: list[Level] = []
        self.pilots: list[Packed] = []
        if self.version == 1:
            self.coding, step_bits = 0, coding_or_step_bits
            require(step_bits <= (32 if self.minimal else 0), "step_bits is in range")
            for _ in range(level_count):
                self.levels.append(Level(fields))
                self.pilots.append(self.levels[-1].read_pilots(fields))
        else:
            self.coding = coding_or_step_bits
            require(self.coding <= 1, "coding is 0 or 1")
            self.levels = [Level(fields) for _ in range(level_count)]
            self.pilots = [level.read_pilots(fields) for level in self.levels]
            reads_key = [level.reads_key_or_spacing for level in self.levels]
            require(reads_key[0] == 0 and max(reads_key) <= 1, "reads_key is in range")

        first, n = self.levels[0], self.n
        self.total = sum(level.slots for level in self.levels)
        require(first.seed == 0, "the first seed is 0")
        require(first.slots == n or not self.minimal, "the first level has n slots")
        require(self.total >= n if n else self.total == 0, "the slots suit n")

        self.remap: Remap1 | Remap2 | None = None
        if self.minimal and self.version == 1:
            self.remap = Remap1(fields, self.total - n, coding_or_step_bits)
        elif self.minimal:
            self.remap = Remap2(fields, self.total - n, n)
        fields.end_with_checksum()

    @staticmethod
    def load(data: bytes) -> "Function":
        function = Function(data)
        require(ends_in_its_checksum(data), "the function's checksum is right")
        return function

    def code(self, key: bytes) -> int:
        if self.coding == 1 and len(key) == 8:
            p = number(key) * C
            return low((high(p) ^ low(p)) * C)
        return byte_code(key)

    def index(self, key: bytes) -> int:
        version = Version1() if self.version == 1 else Version2()
        code = self.code(key)
        earlier = 0
        for level, pilots in zip(self.levels, self.pilots, strict=True):
            is_first = level is self.levels[0]
            h = code if is_first else version.later_hash(level, key, code)
            bucket = high(h * level.buckets)
            pilot = pilots[bucket]
            slot = version.slot(level, h, bucket, pilot)
            if pilot != 0 and slot < level.slots:
                s = earlier + slot
                if self.remap is None or s < self.n:
                    return s
                return min(self.remap.entry(s - self.n), self.n - 1)
            earlier += level.slots
        return 0
