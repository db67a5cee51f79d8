"""A row's hash, bucket and fingerprint as Polars expressions, with the values that a Key gives.

They work row by row, so a query can stream through them and push a filter past them.
"""

try:
    import polars as pl
except ImportError as error:
    raise ImportError("widehash.polars needs Polars: pip install 'widehash[polars]'") from error

from collections.abc import Callable

from widehash import _threads
from widehash._native import Key

__all__ = ["bucket_rows", "fingerprint_rows", "hash_rows"]

# The streaming engine gives each of its threads fewer rows than this at a time.
_WHOLE_COLUMN = 1 << 18


def hash_rows(key: Key, *exprs: pl.Expr | str) -> pl.Expr:
    """Key.hash_rows of these names, expressions and selectors: a UInt64 named "hash"."""
    return _expression(key, exprs, "hash", pl.UInt64(), Key.hash_rows)


def bucket_rows(key: Key, *exprs: pl.Expr | str, count: int) -> pl.Expr:
    """Key.bucket_rows of these: a UInt32 from 0 to count - 1, named "bucket"."""
    expression = _expression(key, exprs, "bucket", pl.UInt32(), Key.bucket_rows, count)
    # A bad count fails here, and not when the query runs.
    key.bucket(b"", count)
    return expression


def fingerprint_rows(key: Key, *exprs: pl.Expr | str) -> pl.Expr:
    """Key.fingerprint_rows of these: a Binary of 16 bytes, named "fingerprint"."""
    return _expression(key, exprs, "fingerprint", pl.Binary(), Key.fingerprint_rows)


def _expression(
    key: Key,
    exprs: tuple[pl.Expr | str, ...],
    name: str,
    dtype: pl.DataType,
    method: Callable[..., pl.Series],
    *arguments: object,
) -> pl.Expr:
    if not isinstance(key, Key):
        raise TypeError(f"key must be a widehash.Key, not {type(key).__name__}")
    if not exprs:
        raise ValueError("exprs must name at least one column")
    columns = [_parse(expr) for expr in exprs]
    is_alone = len(columns) == 1

    def of_batch(rows: pl.Series) -> pl.Series:
        table = rows.struct.unnest() if is_alone else _ungroup(rows)
        return method(key, table, *arguments, threads=_threads_for(len(rows)))

    fields = columns if is_alone else [_group(*each) for each in enumerate(columns)]
    return _named(pl.struct(fields).map_batches(of_batch, dtype, is_elementwise=True), name)


def _threads_for(rows: int) -> int:
    pool = pl.thread_pool_size() if rows >= _WHOLE_COLUMN else 1
    return min(_threads.limit(None) or pool, pool)


def _parse(expr: pl.Expr | str) -> pl.Expr:
    if not isinstance(expr, pl.Expr | str):
        raise TypeError(f"exprs must be expressions or names, not {type(expr).__name__}")
    return pl.col(expr) if isinstance(expr, str) else expr


def _group(number: int, expr: pl.Expr) -> pl.Expr:
    """Two of the expressions may have one name, which two fields may not."""
    if expr.meta.has_multiple_outputs():
        # It may select nothing, of which Polars makes no struct.
        return expr.name.prefix(f"{number}: ")
    return _named(pl.struct(expr), str(number))


def _ungroup(rows: pl.Series) -> pl.DataFrame:
    columns: list[pl.Series] = []
    for field in rows.struct.unnest():
        columns.extend(field.struct.unnest() if field.name.isdecimal() else [field])
    return pl.DataFrame([column.alias(str(number)) for number, column in enumerate(columns)])


def _named(expr: pl.Expr, name: str) -> pl.Expr:
    """A join key may have no alias() anywhere in it."""
    return pl.struct(expr).struct.rename_fields([name]).struct.field(name)
