"""Takes a column of Arrow in any of its forms for strings or binaries, and gives its values."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import pyarrow as pa

_STRINGS = ("string", "large_string", "string_view", "null")
_BINARIES = ("binary", "large_binary", "binary_view", "fixed_size_binary")


def chunked(column: Any) -> pa.ChunkedArray:
    if isinstance(column, pa.ChunkedArray):
        return column
    if isinstance(column, pa.Array):
        return pa.chunked_array([column])
    raise TypeError(
        "expected one pyarrow column, such as table['css'] or pyarrow.array(sheets), "
        f"but got {type(column).__name__}"
    )


def is_text(column: pa.ChunkedArray) -> bool:
    """Whether `column` has strings, and not binaries."""
    if (kind := _kind(column.type)) not in _STRINGS + _BINARIES:
        raise TypeError(f"expected a column of strings or binaries, but got one of {column.type}")
    return kind in _STRINGS


def values(column: pa.ChunkedArray) -> Iterator[bytes | None]:
    """Each value as bytes, since the strings of Spark and Parquet need not be valid UTF-8."""
    return (value.as_py() for chunk in column.chunks for value in _as_binaries(chunk))


def names(sources: Any, count: int) -> Iterator[str | None]:
    """The text of each of `count` sources, which are a column of any type, or None."""
    if sources is None:
        return itertools.repeat(None, count)
    if len(sources := chunked(sources)) != count:
        raise ValueError(f"there are {len(sources)} sources for {count} stylesheets")
    if _kind(sources.type) in _STRINGS + _BINARIES:
        return (None if it is None else it.decode(errors="replace") for it in values(sources))
    return (None if (it := source.as_py()) is None else str(it) for source in sources)


def _kind(kind: pa.DataType) -> str:
    """The name of the type of the values, however they are encoded."""
    if pa.types.is_dictionary(kind) or pa.types.is_run_end_encoded(kind):
        return _kind(kind.value_type)
    # The bytes of a UUID are not its text.
    if isinstance(kind, pa.BaseExtensionType) and kind != pa.uuid():
        return _kind(kind.storage_type)
    return str(kind).partition("[")[0]


def _as_binaries(chunk: pa.Array) -> pa.Array:
    """The same values as binaries. It keeps their encoding, since one may be there many times."""
    if isinstance(chunk, pa.ExtensionArray):
        return _as_binaries(chunk.storage)
    if isinstance(chunk, pa.DictionaryArray):
        return chunk.from_arrays(chunk.indices, _as_binaries(chunk.dictionary), safe=False)
    if isinstance(chunk, pa.RunEndEncodedArray):
        whole = chunk.from_arrays(chunk.run_ends, _as_binaries(chunk.values))
        return whole.slice(chunk.offset, len(chunk))
    return chunk.cast(pa.large_binary())
