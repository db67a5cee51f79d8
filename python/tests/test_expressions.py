"""widehash.polars gives a Key's values inside a query, and leaves its plan free."""

from datetime import date
from pathlib import Path
from typing import Any

import polars as pl
import polars.selectors as cs
import pytest
from common import ints

from widehash import Key
from widehash.polars import bucket_rows, fingerprint_rows, hash_rows

FRAME = pl.DataFrame(
    {
        "id": [1, None, 3, 1],
        "name": ["ant", "a name too long for a view", None, "ant"],
        "day": [date(2024, 1, 1), None, date(1900, 1, 1), date(2024, 1, 1)],
        "kind": pl.Series(["x", None, "y", "x"], dtype=pl.Categorical),
        "pair": [{"a": 1}, None, {"a": None}, {"a": 1}],
    }
)
ENGINES: list[Any] = ["in-memory", "streaming"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "exprs",
    [
        ["id"],
        ["pair"],
        ["name", "id"],
        ["*"],
        ["^(id|day)$", "id"],
        [pl.all()],
        [pl.all(), pl.all()],
        [cs.string(), cs.exclude("name")],
        [cs.float(), "id"],
        ["id", pl.col("id") + 1, pl.lit("salt"), pl.lit(None)],
        [pl.col("id", "day").cast(pl.Int64) * 2, pl.col("name").alias("id")],
        [pl.col("pair").struct.field("*"), "id"],
    ],
)
def test_the_values_are_the_keys(key: Key, exprs: list[Any], engine: Any) -> None:
    parts = [column for expr in exprs for column in FRAME.select(expr, _=pl.col("id"))[:, :-1]]
    table = pl.DataFrame({str(number): column for number, column in enumerate(parts)})
    query = FRAME.lazy().select(hash_rows(key, *exprs), bucket_rows(key, *exprs, count=1000))
    result = query.collect(engine=engine)
    assert result.schema == query.collect_schema() == {"hash": pl.UInt64, "bucket": pl.UInt32}
    assert ints(result["hash"]) == ints(key.hash_rows(table))
    assert ints(result["bucket"]) == ints(key.bucket_rows(table, 1000))
    fingerprints = FRAME.lazy().select(fingerprint_rows(key, *exprs)).collect(engine=engine)
    assert fingerprints["fingerprint"].equals(key.fingerprint_rows(table), check_dtypes=True)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("rows", [0, 600_000])
def test_a_file_streams_through(key: Key, engine: Any, rows: int, tmp_path: Path) -> None:
    frame = pl.select(a=pl.int_range(rows)).with_columns(b=pl.col("a").cast(pl.String))
    frame.write_parquet(tmp_path / "rows", row_group_size=70_000)
    query = pl.scan_parquet(tmp_path / "rows").select(hash_rows(key, pl.all()))
    assert query.collect(engine=engine)["hash"].equals(key.hash_rows(frame))


@pytest.mark.parametrize("engine", ENGINES)
def test_groups_windows_and_joins(key: Key, engine: Any) -> None:
    lazy, row = FRAME.lazy(), hash_rows(key, "id", "name")
    one, null, three, _ = hashes = ints(key.hash_rows(FRAME.select("id", "name")))
    counts = lazy.group_by(row).len().collect(engine=engine)
    assert dict(counts.rows()) == {one: 2, null: 1, three: 1}
    lists = lazy.group_by("id").agg(row, least=row.min()).collect(engine=engine)
    assert set(lists["least"]) == set(hashes)
    assert sorted(lists["hash"].to_list()) == sorted([[one, one], [null], [three]])
    assert ints(lazy.select(row.over("day")).collect(engine=engine)["hash"]) == hashes

    other = pl.LazyFrame({"n": [3.0, None], "text": [None, FRAME["name"][1]], "v": [30, 20]})
    joined = lazy.join(other, left_on=row, right_on=hash_rows(key, "n", "text"))
    assert joined.select("id", "v").sort("v").collect(engine=engine).rows() == [(None, 20), (3, 30)]


def test_a_filter_and_a_projection_reach_the_scan(key: Key, tmp_path: Path) -> None:
    FRAME.write_parquet(tmp_path / "rows")
    query = pl.scan_parquet(tmp_path / "rows").with_columns(hash_rows(key, "name"))
    plan = query.filter(pl.col("id") > 2).select("hash").explain()
    assert "FILTER" not in plan and "SELECTION" in plan and "PROJECT 2/5" in plan


def test_the_key_shows_in_no_plan_and_is_never_mistaken() -> None:
    keys = [Key.random(), Key.random()]
    one, other = (FRAME.lazy().select(hash_rows(key, pl.all())) for key in keys)
    assert one.explain() == other.explain()
    assert one.explain(optimized=False) == other.explain(optimized=False)
    assert str(hash_rows(keys[0], "id")) == str(hash_rows(keys[1], "id"))
    # Polars computes expressions that it takes for equal only once.
    both = FRAME.lazy().select(a=hash_rows(keys[0], "id"), b=hash_rows(keys[1], "id")).collect()
    assert [ints(column) for column in both] == [ints(key.hash_array(FRAME["id"])) for key in keys]


def test_bad_arguments_fail_before_the_query(key: Key) -> None:
    wrong: Any = 7
    with pytest.raises(TypeError, match="^key must be"):
        hash_rows(wrong, "id")
    with pytest.raises(TypeError, match="^exprs must be"):
        hash_rows(key, wrong)
    with pytest.raises(ValueError, match="^exprs must name"):
        hash_rows(key)
    with pytest.raises(ValueError, match="^count must be"):
        bucket_rows(key, "id", count=0)
