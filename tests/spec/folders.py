"""The checksum of a folder, written from docs/spec/folders.md and check-files.md."""

import unicodedata
from collections.abc import Mapping

from widehash import Input, Key, hash64, hash128

# The width and the reflected polynomial. Each starts from all ones, and ends inverted.
CRCS = {
    "crc32": (32, 0xEDB88320),
    "crc32c": (32, 0x82F63B78),
    "crc64": (64, 0xC96C5795D7870F42),
    "crc64nvme": (64, 0x9A6C9329AC4BC9B5),
}


def checksum(algorithm: str, key: Key, data: bytes) -> str:
    if algorithm == "wide128":
        return f"{hash128(key, Input.of(data)):032x}"
    if algorithm == "wide64":
        return f"{hash64(key, Input.of(data)):016x}"
    width, polynomial = CRCS[algorithm]
    crc = ones = (1 << width) - 1
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ polynomial * (crc & 1)
    return f"{crc ^ ones:0{width // 4}x}"


def composed(part: bytes) -> bytes:
    try:
        return unicodedata.normalize("NFC", part.decode()).encode()
    except UnicodeDecodeError:
        return part


def folder_checksum(algorithm: str, key: Key, files: Mapping[bytes, bytes]) -> str:
    """`files` has the contents under each stored path."""
    named = sorted(
        (b"/".join(map(composed, path.split(b"/"))), contents)
        for path, contents in files.items()
    )
    listing = b"".join(
        checksum(algorithm, key, contents).encode() + b"  " + name + b"\0"
        for name, contents in named
    )
    return checksum(algorithm, key, listing)
