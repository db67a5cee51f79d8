"""Turns NaN into null in a pyarrow column, however its floats are stored."""

from typing import Any

from widehash._libraries import pyarrow


def as_null(column: Any) -> Any:
    """A NaN inside a list, a struct or a map stays."""
    pa = pyarrow()
    if not _stores_floats(column.type):
        return column
    # Chunks often share one large dictionary, which is to be read once and stay shared.
    dictionaries: dict[object, Any] = {}

    def scrub(array: Any) -> Any:
        kind = array.type
        if not _stores_floats(kind):
            return array
        if isinstance(kind, pa.BaseExtensionType):
            return scrub(array.storage)
        if pa.types.is_dictionary(kind):
            entries = array.dictionary
            place = _place(entries)
            if place not in dictionaries:
                dictionaries[place] = scrub(entries)
            return pa.DictionaryArray.from_arrays(array.indices, dictionaries[place], safe=False)
        if pa.types.is_run_end_encoded(kind):
            runs = pa.RunEndEncodedArray.from_arrays(array.run_ends, scrub(array.values))
            return runs.slice(array.offset, len(array))
        if pa.types.is_union(kind):
            return _with_children(array, [scrub(array.field(i)) for i in range(kind.num_fields)])
        return _floats_without_nan(array)

    if isinstance(column, pa.Array):
        return scrub(column)
    return pa.chunked_array(map(scrub, column.chunks)) if column.num_chunks else column


def _stores_floats(kind: Any) -> bool:
    """Whether a cell of this Arrow type can itself be a float."""
    pa = pyarrow()
    if isinstance(kind, pa.BaseExtensionType):
        return _stores_floats(kind.storage_type)
    if pa.types.is_dictionary(kind) or pa.types.is_run_end_encoded(kind):
        return _stores_floats(kind.value_type)
    if pa.types.is_union(kind):
        return any(_stores_floats(field.type) for field in kind)
    return bool(pa.types.is_floating(kind))


def _place(array: Any) -> object:
    """Where plain floats lie in memory. Any other array gets a place that equals no other."""
    if not pyarrow().types.is_floating(array.type):
        return object()
    addresses = (buffer.address for buffer in array.buffers() if buffer is not None)
    return array.type, array.offset, len(array), *addresses


def _with_children(union: Any, children: list[Any]) -> Any:
    """pyarrow's own type_codes and offsets ignore a union's slice, though field() heeds it."""
    pa, codes = pyarrow(), union.type.type_codes

    def part(kind: Any, buffer: int) -> Any:
        buffers = [None, union.buffers()[buffer]]
        return pa.Array.from_buffers(kind, len(union), buffers, offset=union.offset)

    # Concatenating makes a copy that has no offset.
    ids = pa.concat_arrays([part(pa.int8(), 1)])
    if union.type.mode == "sparse":
        return pa.UnionArray.from_sparse(ids, children, type_codes=codes)
    offsets = pa.concat_arrays([part(pa.int32(), 2)])
    return pa.UnionArray.from_dense(ids, offsets, children, type_codes=codes)


def _floats_without_nan(array: Any) -> Any:
    from pyarrow import compute

    pa = pyarrow()
    array = array.cast(pa.float32()) if pa.types.is_float16(array.type) else array
    is_nan = compute.is_nan(array)
    return compute.if_else(is_nan, None, array) if compute.any(is_nan).as_py() else array
