"""Fingerprints of Python's values."""

import json
import math
import pickle
import random
import struct
import uuid
from collections import ChainMap, Counter, OrderedDict, defaultdict
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, make_dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from enum import Enum, Flag, IntEnum, StrEnum
from fractions import Fraction
from pathlib import PurePosixPath, PureWindowsPath
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from common import records

from widehash import Key, fingerprint


@dataclass
class User:
    user_id: int
    tags: list[Any] = field(default_factory=list, compare=False, repr=False)


class Point(NamedTuple):
    x: int
    y: int


class Colour(Enum):
    RED = 1


class Level(IntEnum):
    LOW = 1


class Mode(StrEnum):
    FAST = "quick"


class Access(Flag):
    READ = 1
    WRITE = 2


class Pairs(Mapping[Any, Any]):
    """A map whose keys may repeat, and need no hash."""

    def __init__(self, pairs: list[tuple[Any, Any]]) -> None:
        self.pairs = pairs

    def items(self) -> Any:
        return self.pairs

    def __getitem__(self, key: Any) -> Any:
        raise KeyError(key)

    def __iter__(self) -> Iterator[Any]:
        return (key for key, _ in self.pairs)

    def __len__(self) -> int:
        return len(self.pairs)


class Boxed:
    """Keeps equal members of a set apart, until `default` opens it."""

    def __init__(self, value: Any) -> None:
        self.value = value


class NoSuchValue(Exception):
    pass


def value_of(token: str, tokens: Iterator[str]) -> Any:
    def until(end: str) -> list[Any]:
        return [value_of(inner, tokens) for inner in iter(tokens.__next__, end)]

    match token.split(":"):
        case ["null" | "false" | "true"]:
            return json.loads(token)
        case ["["]:
            return until("]")
        case ["<"]:
            return set(map(Boxed, until(">")))
        case ["{"]:
            parts = until("}")
            pairs = list(zip(parts[::2], parts[1::2], strict=True))
            if all(isinstance(key, str) for key, _ in pairs) and len(dict(pairs)) == len(pairs):
                return dict(pairs)
            return Pairs(pairs)
        case ["table("]:
            labels, *rows = until(")")
            if any(isinstance(cell, set | pd.DataFrame) for row in rows for cell in row):
                raise NoSuchValue("cell")
            return pd.DataFrame(rows, columns=np.fromiter(labels, object), dtype=object)
        case ["int", digits]:
            return int(digits)
        case ["f16" | "f32" | "f64" as width, bits]:
            return np.frombuffer(bytes.fromhex(bits), f">f{int(width[1:]) // 8}")[0]
        case ["decimal", digits, scale] if abs(int(scale)) < 10**18:
            return Decimal(f"{digits}e{-int(scale)}")
        case ["instant" | "duration" as kind, count, unit] if int(count) != -(2**63):
            return np.int64(count).view(f"{'M' if kind == 'instant' else 'm'}8[{unit}]")
        case ["date32", days]:
            return np.datetime64(int(days), "D")
        case ["time", count, "ms"] if 0 <= int(count) < 86_400_000:
            return (datetime.min + timedelta(milliseconds=int(count))).time()
        case [text] if text.startswith("x"):
            data = bytes.fromhex(text[1:])
            return data.decode() if data.isascii() else data
    raise NoSuchValue(token.split(":")[0])


def test_the_frozen_values() -> None:
    checked, lacking = 0, set()
    for seed, mode, result, first, *rest in records("fingerprint-vectors.txt"):
        if mode != "value":
            continue
        try:
            value = value_of(first, iter(rest))
        except NoSuchValue as error:
            lacking.add(str(error))
            continue
        key, line = Key.from_seed(int(seed)), " ".join([first, *rest])[:200]
        assert key.fingerprint(value, default=lambda box: box.value) == int(result, 16), line
        assert fingerprint(value, int(seed), default=lambda box: box.value) == int(result, 16)
        checked += 1
    assert checked >= 147
    # Python has no way to write some values of these kinds.
    assert lacking <= {"mark", "interval", "date64", "time", "instant", "decimal", "cell"}


def subclass(base: type, *arguments: Any) -> Any:
    return type("Subclass", (base,), {})(*arguments)


NOON = datetime(2024, 3, 1, 12)
LONG = "é" * 200_000
# The values of a group are equal, and those of different groups are not.
GROUPS: list[list[Any]] = [
    [None, pd.NA, pd.NaT, np.ma.masked, np.datetime64("NaT"), np.timedelta64("NaT", "Y")],
    [0, -0.0, Decimal("-0e-99999"), np.int8(0), np.array(0), Access(0)],
    [1, 1.0, Decimal("1.000"), np.uint64(1), np.float16(1), subclass(int, 1), subclass(float, 1)],
    [True, np.True_, np.array(True)],
    [False],
    [0.1, Decimal.from_float(0.1), np.float64(0.1)],
    [Decimal("0.1"), subclass(Decimal, "10e-2")],
    [math.nan, -math.nan, Decimal("-sNaN7"), np.float32("nan")],
    [-math.inf, Decimal("-Infinity")],
    [math.inf, Decimal("Infinity")],
    [2**64 - 1, np.uint64(2**64 - 1), np.array(2**64 - 1, ">u8")],
    [2**300, 2.0**300],
    [2**256 + 1, Decimal(2**256 + 1)],
    [-(10**5000), Decimal("-1e5000")],
    [Decimal("1e999999999")],
    ["", b"", bytearray()],
    ["é", "é".encode(), memoryview("é".encode()), np.str_("é"), subclass(str, "é")],
    [LONG, LONG.encode(), subclass(bytes, LONG.encode())],
    ["a/b", PurePosixPath("a/b"), PureWindowsPath("a\\b"), memoryview(b"a./.b")[::2]],
    [b"\xff", PurePosixPath("\udcff"), np.void(b"\xff")],
    [uuid.UUID(int=5), (5).to_bytes(16)],
    ["RED", Colour.RED],
    ["LOW", Level.LOW],
    ["FAST", Mode.FAST],
    [3, Access.WRITE | Access.READ],
    [
        NOON,
        NOON.replace(tzinfo=UTC),
        NOON.replace(hour=14, tzinfo=timezone(timedelta(hours=2))),
        np.datetime64("2024-03-01T12"),
        np.array(NOON, ">M8[10s]"),
        pd.Timestamp(NOON, tz="UTC").tz_convert("Asia/Tokyo"),
    ],
    [pd.Timestamp(NOON) + pd.Timedelta(1), np.datetime64("2024-03-01T12:00:00.000000001")],
    [datetime.max, np.datetime64(datetime.max)],
    [date(2024, 3, 1), np.datetime64("2024-03"), np.datetime64("2024-03-01")],
    [datetime(2024, 3, 1)],
    [time(12)],
    [timedelta(hours=12), np.timedelta64(12, "h"), pd.Timedelta(hours=12)],
    [timedelta.min, np.timedelta64(timedelta.min.days, "D")],
    [[], (), np.zeros(0), np.zeros((0, 3))],
    [[[], []], np.zeros((2, 0, 3))],
    [{}, make_dataclass("Empty", [])()],
    [set(), frozenset()],
    [[1, 2], (1, 2.0), Point(1, 2), subclass(list, [1, 2]), np.array([1, 2])],
    [[2, 1], np.array([1, 2], "f4")[::-1], np.array([2, 1], object), pa.array([2, 1])],
    [{1, 2}, frozenset([2.0, 1]), subclass(set, [1, 2])],
    [{1: 2}, Counter([1, 1]), MappingProxyType({1: 2}), defaultdict(int, {1: 2})],
    [{"1": 2}, {b"1": 2}, {np.str_("1"): 2}],
    [[[1, 2]], np.array([[1, 2]]), np.array([[1, 2]]).view(np.matrix)],
    [[[1], [2]], np.array([[1, 2]]).T],
    [[1, None], np.ma.MaskedArray([1, 2], [False, True]), pd.Series([1, None])],
    [["a\0b", None], np.ma.MaskedArray(["a\0b", ""], [False, True])],
    [[[NOON, None]], np.ma.MaskedArray(np.full((1, 2), NOON, "M8[ns]"), [[False, True]])],
    [["ab", "c"], np.array(["ab", "c"]), np.array([b"ab", b"c"])],
    [["a", "bc"]],
    [{"paid": 5}, np.array((5,), [("paid", "i2")]), np.rec.array([(5,)], [("paid", "f8")])[0]],
    [{"owed": 5}, pa.array([{"owed": 5}]).to_pylist()[0]],
    [{"owed": 5, "paid": None}],
    [
        [{"a": 1, "b": None}],
        np.ma.MaskedArray([(1, 2)], [(False, True)], [("a", "i4"), ("b", "i4")]),
    ],
    [
        User(7),
        {"tags": [], "user_id": 7},
        OrderedDict(user_id=7, tags=()),
        ChainMap[str, Any]({"user_id": 7}, {"user_id": 8, "tags": []}),
    ],
    [User(7, ["a field that == leaves out"])],
    [make_dataclass("Group", ["group_id", "tags"], slots=True)(7, [])],
    [{(1, 2): frozenset([None]), None: 0}, {None: 0, (1.0, 2): {None}}],
    [pa.table({"a": [1, 2]}), pd.DataFrame({"a": [1.0, 2.0]})],
    [pa.table({"b": [1, 2]})],
    [pd.DataFrame({"a": [1, 2]}, index=["x", "y"])],
    [{"a": [1, 2]}],
]


@pytest.mark.parametrize("wrap", [lambda v: v, lambda v: {"a": [v]}, lambda v: {1: v, 0: None}])
def test_equal_values_meet_and_others_do_not(wrap: Any) -> None:
    key, seen = Key.random(), set()
    for number, group in enumerate(GROUPS):
        found = [key.fingerprint(wrap(value)) for value in group]
        assert found == found[:1] * len(group), number
        seen.add(found[0])
    assert len(seen) == len(GROUPS)


def test_names_sort_as_any_other_keys_do() -> None:
    chance = random.Random(1)
    for _ in range(200):
        lengths = chance.choices([0, 1, 2, 7, 8, 9, 10, 255, 256, 257, 513], k=30)
        names = ["".join(chance.choices("aé\0", [20, 1, 1], k=length)) for length in lengths]
        value = {name: {name[:9]: chance.random(), "b": [name]} for name in names}
        shuffled = chance.sample(list(value.items()), len(value))
        assert fingerprint(value) == fingerprint({name.encode(): v for name, v in shuffled})


def test_a_large_array_counts_in_every_place() -> None:
    array = np.arange(3 * 20_001, dtype="i4").reshape(3, -1)
    for form in [array, array.T, np.asfortranarray(array), array / 8, array[:, ::2] > 9]:
        assert fingerprint(form) == fingerprint(form.tolist())


def test_a_shared_reference_is_no_circle() -> None:
    shared = [[1]]
    assert fingerprint([shared, [shared, [shared]]]) == fingerprint([[[1]], [[[1]], [[[1]]]]])


@pytest.mark.parametrize(
    "unknown",
    [
        object(),
        1j,
        len,
        User,
        Colour,
        range(3),
        iter([]),
        Fraction(1, 3),
        np.array([1j]),
        np.longdouble(1),
        np.timedelta64(1, "M"),
        np.datetime64(1, "ps"),
        np.zeros(1).view(type("Metres", (np.ndarray,), {})),
        memoryview(struct.pack("d", 1)).cast("d"),
        make_dataclass("Both", [], bases=(dict,))(),
    ],
    ids=lambda unknown: type(unknown).__name__,
)
def test_an_unknown_value_is_refused_or_converted(unknown: Any) -> None:
    value = {"config": [0, 1, unknown]}
    name = type(unknown).__name__
    with pytest.raises(TypeError, match=rf"^value\['config'\]\[2\] has the type {name}, "):
        fingerprint(value)
    converted = fingerprint(value, default=lambda found: {"same": found is unknown})
    assert converted == fingerprint({"config": [0, 1, {"same": True}]})


def test_an_error_gives_the_way() -> None:
    for value, kind, start in [
        ([User(7, [1j])], TypeError, "value[0].tags[0] has"),
        ({(1, 2): {1j}}, TypeError, "value[(1, 2)]<a member> has"),
        ({"a": {(0, 1j): 1}}, TypeError, "value['a']<a key>[1] has"),
        (np.array([[0, 1j]], object), TypeError, "value[0][1] has"),
        ({"a": pd.DataFrame({"b": [object()]})}, TypeError, "value['a'] cannot be hashed: "),
        ({"a": "\ud800"}, ValueError, "value['a'] cannot be hashed: "),
        ({"\ud800": 1}, ValueError, "value<a key> cannot be hashed: "),
        ([time(tzinfo=UTC)], ValueError, "value[0] cannot be hashed: a time of day"),
        ([np.datetime64(2**60, "D")], ValueError, "value[0] cannot be hashed: a date"),
        ([np.datetime64(2**60, "Y")], ValueError, "value[0] cannot be hashed: a date"),
    ]:
        with pytest.raises(kind) as caught:
            fingerprint(value)
        assert str(caught.value).startswith(start)


def test_default_works_as_in_json() -> None:
    nested = {Boxed("key"): Boxed(Boxed([Boxed(1)]))}
    assert fingerprint(nested, default=lambda box: box.value) == fingerprint({"key": [1]})
    mine = TypeError("not this one")

    def refuse(_: object) -> None:
        raise mine

    with pytest.raises(TypeError) as caught:
        fingerprint([0, 1j], default=refuse)
    assert caught.value is mine and mine.__notes__ == ["at value[1]"]
    with pytest.raises(ValueError, match=r"^value\[0\] is converted without end"):
        fingerprint([1j], default=lambda same: same)
    with pytest.raises(ValueError, match="nested too deeply"):
        fingerprint(1j, default=lambda same: [same])
    wrong: Any = "repr"
    with pytest.raises(TypeError, match="default must be a function, not str"):
        fingerprint(1, default=wrong)


def test_default_may_empty_what_is_being_read() -> None:
    items: list[Any] = [1j, "a" * 100]
    entries = {"a": items, "b": ["b" * 100]}

    def empty(_: object) -> None:
        items.clear()
        entries.clear()

    assert fingerprint(entries, default=empty) == fingerprint({"a": [None], "b": ["b" * 100]})


def test_circles_and_depth_are_refused() -> None:
    user = User(7)
    user.tags.append({"owner": user})
    with pytest.raises(ValueError) as caught:
        fingerprint([user])
    assert str(caught.value) == "value[0] holds itself, as value[0].tags[0]['owner']"
    array = np.empty(1, object)
    array[0] = array
    with pytest.raises(ValueError):
        fingerprint(array)

    wraps: list[Any] = [lambda v: [v], lambda v: {"a": v}, lambda v: frozenset([v])]
    wraps.append(make_dataclass("One", ["a"]))
    for wrap in wraps:
        value = None
        for _ in range(127):
            value = wrap(value)
        assert fingerprint([value]) != fingerprint(value)
        with pytest.raises(ValueError, match="nested too deeply: the limit is 128 levels"):
            fingerprint([[value]])


def test_threads_may_change_a_value_while_it_is_read() -> None:
    entries: dict[str, Any] = {}
    whole = {str(i): [i] for i in range(20)}
    states = {fingerprint(dict(list(whole.items())[:count])) for count in range(21)}

    def write() -> None:
        for _ in range(2000):
            entries.clear()
            for i in range(20):
                entries[str(i)] = [i]

    with ThreadPoolExecutor(1) as pool:
        writer = pool.submit(write)
        assert {fingerprint(entries) for _ in range(5000)} <= states
        writer.result()


def test_the_function_reaches_a_worker(key: Key) -> None:
    assert pickle.loads(pickle.dumps(fingerprint))([1], seed=7) == key.fingerprint([1])
    assert fingerprint([1]) == Key.from_seed(0).fingerprint([1]) != key.fingerprint([1])


def test_an_object_in_a_frame_is_read_as_it_is_alone() -> None:
    cells: list[Any] = [
        *({"a": 1}, {"a": 1, "b": None}, {"b": 2**53 + 1, "a": 0.5}, {}, {(1, "a"): [{2: 3}]}),
        *(User(7, [Level.LOW]), Mode.FAST, Access(3), PurePosixPath("a/b"), Point(1, 2)),
        *(MappingProxyType({"a": NOON}), np.ones((1, 2), [("paid", "i2")]), np.void(b"a"), None),
    ]
    for some in [cells, *([cell] for cell in cells)]:
        series = pd.Series(np.fromiter(some, object), dtype=object)
        assert fingerprint(series) == fingerprint(some), some
    assert fingerprint(pd.Series([{"a": [math.nan]}])) == fingerprint([{"a": [None]}])
    with pytest.raises(TypeError, match="set"):
        fingerprint(pd.Series([{1}]))
