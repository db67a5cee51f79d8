"""pandas to Arrow and back. In pandas NaN, NaT, NA and None all mean null."""

from typing import Any

from widehash import _nan, _values
from widehash._libraries import pyarrow


def to_arrow(column: Any, for_fingerprint: bool = False) -> Any:
    """A Series, an Index or an extension array as a pyarrow array, which may be chunked."""
    import pandas

    if isinstance(column, pandas.api.extensions.ExtensionArray):
        column = _series_of(column)
    pa, dtype = pyarrow(), column.dtype
    if isinstance(dtype, pandas.CategoricalDtype):
        return _dictionary(column.array.codes, dtype.categories, for_fingerprint)
    if isinstance(dtype, pandas.SparseDtype):
        return _sparse(column.array, for_fingerprint)
    if isinstance(dtype, pandas.api.extensions.ExtensionDtype):
        # pandas' nullable floats can hold NaN beside NA.
        return _nan.as_null(pa.array(column))
    if dtype.kind == "O":
        scrub = _fingerprinted_or_none if for_fingerprint else _missing_as_none
        return pa.array(_values.from_list(column.tolist(), scrub))
    return _values.from_numpy(column.to_numpy(), nan_is_null=True)


def series(result: Any, index: Any, name: Any) -> Any:
    import pandas

    values = pyarrow().array(result).to_numpy(zero_copy_only=False, writable=True)
    return pandas.Series(values, index=index, name=name, copy=False)


def _series_of(array: Any) -> Any:
    """With no dtype given, pandas would infer one for objects."""
    import pandas

    return pandas.Series(array, dtype=array.dtype, copy=False)


def _dictionary(codes: Any, entries: Any, for_fingerprint: bool) -> Any:
    """A negative code is null."""
    pa, entries = pyarrow(), to_arrow(entries, for_fingerprint)
    if isinstance(entries, pa.ChunkedArray):
        entries = entries.combine_chunks()
    return pa.DictionaryArray.from_arrays(pa.array(codes, mask=codes < 0), entries, safe=False)


def _sparse(array: Any, for_fingerprint: bool) -> Any:
    import numpy
    import pandas

    if not pandas.isna(array.fill_value):
        return to_arrow(_series_of(array.to_dense()), for_fingerprint)
    # A dense array of ints or bools has no room for a gap.
    codes = numpy.full(len(array), -1)
    codes[array.sp_index.to_int_index().indices] = numpy.arange(array.npoints)
    return _dictionary(codes, _series_of(array.sp_values), for_fingerprint)


def _missing_as_none(values: list[Any]) -> list[Any]:
    import numpy
    import pandas

    objects = numpy.fromiter(values, object, len(values))
    objects[pandas.isna(objects)] = None
    return list(objects)


def _fingerprinted_or_none(values: list[Any]) -> list[Any]:
    return _values.as_fingerprinted(_missing_as_none(values))
