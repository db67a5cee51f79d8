"""pandas to Arrow and back. In pandas NaN, NaT, NA and None all mean null."""

from typing import Any

from widehash import _values
from widehash._libraries import pyarrow


def to_arrow(column: Any) -> Any:
    """A Series or an Index as a pyarrow array, which may be chunked."""
    import pandas

    pa, dtype = pyarrow(), column.dtype
    if isinstance(dtype, pandas.CategoricalDtype):
        codes, entries = column.array.codes, to_arrow(dtype.categories)
        if isinstance(entries, pa.ChunkedArray):
            entries = entries.combine_chunks()
        return pa.DictionaryArray.from_arrays(pa.array(codes, mask=codes < 0), entries, safe=False)
    if isinstance(dtype, pandas.SparseDtype):
        return to_arrow(pandas.Series(column.array.to_dense()))
    if pandas.api.types.is_object_dtype(dtype):
        return pa.array(_values.from_list(column.tolist(), _missing_as_none))
    if not isinstance(dtype, pandas.api.extensions.ExtensionDtype):
        return _values.from_numpy(column.to_numpy(), nan_is_null=True)
    return _nan_as_null(pa.array(column))


def series(result: Any, index: Any, name: Any) -> Any:
    import pandas

    values = pyarrow().array(result).to_numpy(zero_copy_only=False, writable=True)
    return pandas.Series(values, index=index, name=name, copy=False)


def _missing_as_none(values: list[Any]) -> list[Any]:
    import numpy
    import pandas

    objects = numpy.fromiter(values, object, len(values))
    objects[pandas.isna(objects)] = None
    return list(objects)


def _nan_as_null(array: Any) -> Any:
    """pandas' nullable floats can hold NaN beside NA."""
    pa = pyarrow()
    if not pa.types.is_floating(array.type):
        return array
    from pyarrow import compute

    array = array.cast(pa.float32()) if pa.types.is_float16(array.type) else array
    is_nan = compute.is_nan(array)
    return compute.if_else(is_nan, None, array) if compute.any(is_nan).as_py() else array
