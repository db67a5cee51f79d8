"""Uses an installed widehash where there is no other package. CI runs it after each install."""

import importlib.util
import pickle
from datetime import date
from decimal import Decimal
from importlib import import_module, metadata, resources
from pathlib import Path

import widehash

assert not any(importlib.util.find_spec(name) for name in ["numpy", "pyarrow", "pyspark"])
assert widehash.__version__ == metadata.version("widehash")
assert all((resources.files("widehash") / name).is_file() for name in ["py.typed", "_native.pyi"])
licences = [file for file in metadata.files("widehash") or [] if file.name.startswith("LICENSE")]
assert len(licences) == 2 and all(len(file.read_text()) > 500 for file in licences)

assert widehash.hash64(b"") == 0x53677075FA8461A0
assert widehash.wide128().hexdigest() == "aa3ae068cbbe488653677075fa8461a0"

key = pickle.loads(pickle.dumps(widehash.Key.random()))
hashes = key.hash_array(["ant", b"bee"])
assert isinstance(hashes, widehash.ArrowArray) and len(hashes) == 2
assert hashes.to_pylist() == [key.hash64("ant"), key.hash64("bee")]
assert key.hash_array([1, None]).to_pylist() == key.hash_array([1.0, None]).to_pylist()
assert key.hash_windows("ants", 3).to_pylist() == [key.hash64("ant"), key.hash64("nts")]
assert [key.hash_row([7])] == key.hash_array([7]).to_pylist()
assert key.bucket_row([Decimal(7), date.min], 2**31) == key.bucket_row([7, date.min], 2**31)
assert key.fingerprint({"a": Path("b"), 1: {2}}) == key.fingerprint({1: {2}, "a": "b"})
assert key.fingerprint(1j, default=str) == key.fingerprint("1j")

for needs_more, advice in [
    (lambda: key.hash_array([1, "a"]), "pip install pyarrow"),
    (lambda: import_module("widehash.spark"), "widehash[spark]"),
]:
    try:
        needs_more()  # type: ignore[no-untyped-call]
    except ImportError as error:
        assert advice in str(error)
    else:
        raise AssertionError(f"nothing said {advice}")
