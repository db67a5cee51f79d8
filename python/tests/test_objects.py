"""Keys and hashers: copies, pickles, and what they show."""

import copy
import inspect
import multiprocessing
import pickle
import random
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import pytest

from widehash import Hasher, Key, wide64, wide128

DATA = random.Random(1).randbytes(40_000)
each_hasher = pytest.mark.parametrize("hasher", [wide64, wide128])


def test_keys_compare_by_value_and_show_no_secret() -> None:
    one, other = Key.random(), Key.random()
    assert one != other and one.hash128(b"") != other.hash128(b"")
    assert len({one, Key.from_bytes(bytearray(one.to_bytes())), other}) == 2
    assert repr(one) == str(other) == "<widehash.Key>"
    assert repr(wide128(b"secret", key=one)) == "<widehash.wide128>"


def test_a_damaged_key_is_refused(key: Key) -> None:
    saved = key.to_bytes()
    for damaged in [b"", saved[:-1], saved + b"\n", saved[:99] + bytes(8) + saved[107:]]:
        with pytest.raises(ValueError, match="data is not a key: "):
            Key.from_bytes(damaged)
    path: Any = "backup.key"
    with pytest.raises(TypeError, match="data must be the bytes of a saved key, not str"):
        Key.from_bytes(path)


def test_hashers_have_the_attributes_of_hashlib() -> None:
    attributes = [(h.name, h.digest_size, h.block_size) for h in [wide64(), wide128()]]
    assert attributes == [("wide64", 8, 1024), ("wide128", 16, 1024)]


@each_hasher
def test_a_hasher_takes_a_seed_or_a_key(hasher: Any, key: Key) -> None:
    assert hasher(seed=7).digest() == hasher(key=key).digest() != hasher().digest()
    with pytest.raises(ValueError, match="a seed or a key, not both"):
        hasher(seed=0, key=key)
    with pytest.raises(TypeError, match="key must be a widehash.Key, not bytes"):
        hasher(key=b"secret")


@each_hasher
@pytest.mark.parametrize("split", [0, 3, 1024, 2049, 16_384, 40_000])
def test_copies_and_pickles_go_on_apart(hasher: Any, split: int) -> None:
    key = Key.random()
    first = hasher(DATA[:split], key=key)
    before = first.digest()
    protocols = range(pickle.HIGHEST_PROTOCOL + 1)
    pickled = [pickle.loads(pickle.dumps(first, protocol)) for protocol in protocols]
    for second in [first.copy(), copy.copy(first), copy.deepcopy(first), *pickled]:
        second.update(DATA[split:])
        assert type(second) is hasher
        assert second.intdigest() == key.hash128(DATA) % 256**first.digest_size
    assert first.digest() == before


def test_a_wrong_state_is_refused_and_changes_nothing(key: Key) -> None:
    hasher = wide64(b"kept")
    _, _, (_, saved64) = wide64(key=key).__reduce__()
    _, _, (_, saved128) = wide128(key=key).__reduce__()
    for state in [(Key.random(), saved64), (key, saved128), (key, saved64[:-1])]:
        with pytest.raises(ValueError, match="^state: "):
            hasher.__setstate__(state)
    assert hasher.digest() == wide64(b"kept").digest()


def test_keys_and_hashers_reach_a_worker() -> None:
    key = Key.random()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(key.hash64, DATA).result() == key.hash64(DATA)
        assert pool.submit(wide128(DATA, key=key).intdigest).result() == key.hash128(DATA)


@each_hasher
def test_short_input_meets_the_stream_at_any_split(hasher: Any, key: Key) -> None:
    for end in [0, 1, 255, 256, 257, 600, 4096, 4097]:
        for split in [*range(0, end, 1 + end // 9), end, min(end, 256)]:
            for name, origin in [("seed", 7), ("key", key)]:
                parts = hasher(DATA[:split], **{name: origin})
                parts.update(DATA[split:end])
                want = key.hash128(DATA[:end]) % 256**parts.digest_size
                assert parts.intdigest() == pickle.loads(pickle.dumps(parts)).intdigest() == want
                assert parts.intdigest() == want


@each_hasher
def test_every_way_to_call_a_hashers_class(hasher: Any, key: Key) -> None:
    want = hasher(b"a", seed=7).digest()
    for call in [hasher, partial(hasher.__new__, hasher)]:
        assert call(b"a", seed=7, key=None).digest() == want
        assert call(key=key, data="a", seed=None).digest() == want
        wrong: list[Any] = [((b"", 7), {}), ((b"",), {"data": b""}), ((), {"salt": 1})]
        for positional, keywords in wrong:
            with pytest.raises(TypeError, match=hasher.__name__):
                call(*positional, **keywords)
    assert str(inspect.signature(hasher)) == "(data=b'', *, seed=None, key=None)"


def test_no_hasher_is_made_but_by_its_constructor() -> None:
    class Mine(Hasher):
        pass

    untyped: Any = wide64
    attempts: list[Callable[[], object]] = [
        Hasher,
        Mine,
        lambda: object.__new__(Mine),
        lambda: object.__new__(wide64),
        lambda: untyped.__new__(wide128),
        lambda: untyped.digest(b"no hasher"),
        lambda: type("Sub", (wide64,), {}),
        lambda: setattr(wide64(), "__class__", wide128),
    ]
    for attempt in attempts:
        with pytest.raises(TypeError):
            attempt()
