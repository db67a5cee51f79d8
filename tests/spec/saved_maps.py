"""Saved maps and sets, written from docs/spec/saved-maps.md alone, with its names."""

from widehash import mix

from perfect import Fields, Function, ends_in_its_checksum, hash64_with_seed, require

VARIES = 2**64 - 1
HEADER = 56


def split_prefix(record: bytes) -> tuple[int, bytes] | None:
    """A record's prefix and what follows, if the prefix is whole."""
    prefix = 0
    for i, byte in enumerate(record[:9]):
        prefix += (byte % 128) << (7 * i)
        if byte < 128:
            return prefix, record[i + 1 :]
    return None


class SavedMap:
    def __init__(self, data: bytes) -> None:
        self.data = data
        fields = Fields(data)
        require(fields.take(4) == b"whpm", "a map starts with whpm")
        version, kind, self.check_bytes, self.width = fields.take(4)
        length, function_size, records_size = fields.numbers("<3Q")
        self.key_len, self.value_len, _checksum = fields.numbers("<3Q")
        self.is_set = kind == 2
        fixed = VARIES not in (self.key_len, self.value_len)
        require(ends_in_its_checksum(data[:HEADER]), "the header's checksum is right")
        require(version == 1, "the version is 1")
        require(kind in (1, 2), "the kind is 1 or 2")
        require(self.check_bytes in (0, 1, 2, 4), "check_bytes is 0, 1, 2 or 4")
        require(self.width == 0 if fixed else 1 <= self.width <= 8, "width is in range")
        require(length == len(data), "the length is that of the whole")
        require(self.check_bytes in (0, self.key_len), "key_len is check_bytes")
        require(self.value_len == 0 or not self.is_set, "a set has no values")

        self.function_bytes = fields.take(function_size)
        self.function = Function(self.function_bytes)
        require(self.function.minimal, "the function is minimal")
        self.n = self.function.n
        self.records = fields.take(records_size)
        if fixed:
            size = self.key_len + self.value_len
            require(records_size == self.n * size, "there are n records")
        else:
            self.anchors = fields.packed((self.n + 63) // 64, 64)
            self.lows = fields.packed(self.n + 1, 8 * self.width)
        fields.end_with_checksum()

    def start_and_size(self, i: int) -> tuple[int, int]:
        if self.width == 0:
            size = self.key_len + self.value_len
            return i * size, size
        modulus = 1 << (8 * self.width)
        anchor = self.anchors[i // 64]
        start = anchor + (self.lows[i] - anchor) % modulus
        return start, (self.lows[i + 1] - self.lows[i]) % modulus

    def record(self, i: int) -> tuple[bytes, bytes] | None:
        """The key part and the value, unless the record is damaged."""
        start, size = self.start_and_size(i)
        if start + size > len(self.records):
            return None
        record = self.records[start : start + size]
        if self.key_len != VARIES:
            cut = self.key_len
        elif self.value_len != VARIES:
            cut = size - self.value_len
        elif split := split_prefix(record):
            cut, record = split
        else:
            return None
        return (record[:cut], record[cut:]) if 0 <= cut <= len(record) else None

    def key_part(self, key: bytes) -> bytes:
        if self.check_bytes == 0:
            return key
        return mix(hash64_with_seed(key, 0)).to_bytes(8, "little")[: self.check_bytes]

    def get(self, key: bytes) -> bytes | None:
        record = self.record(self.function.index(key)) if self.n else None
        return record[1] if record and record[0] == self.key_part(key) else None

    def verify(self) -> None:
        Function.load(self.function_bytes)
        require(ends_in_its_checksum(self.data), "the last checksum is right")
        end = 0
        for i in range(self.n):
            start, size = self.start_and_size(i)
            record = self.record(i)
            require(record is not None, f"record {i} is whole")
            require(start == end, f"record {i} follows the one before")
            if record and self.check_bytes == 0:
                require(self.function.index(record[0]) == i, f"key {i} is in its place")
            end = start + size
        require(end == len(self.records), "the records end at records_size")
