"""The schemas of the tables. It takes the native module's buffers, and gives Arrow's batches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pyarrow as pa

from simdcss._native import kept_columns, table_layouts

if TYPE_CHECKING:
    from simdcss._native import _RowBatch

_FORMAT_VERSION, _LAYOUTS = table_layouts()
_TYPES = {
    "boolean": pa.bool_(),
    "integer": pa.int64(),
    "float": pa.float64(),
    "text": pa.string(),
    "text list": pa.list_(pa.field("element", pa.string(), nullable=False)),
}
SCHEMAS = {
    table: pa.schema(
        [pa.field(name, _TYPES[kind], nullable) for name, kind, nullable in columns],
        {"simdcss.table": table, "simdcss.format_version": str(_FORMAT_VERSION)},
    )
    for table, columns in _LAYOUTS
}


def schemas_with(keep: Sequence[str]) -> dict[str, pa.Schema]:
    """`SCHEMAS`, with the columns of the kept fields in `sheets`."""
    sheets = SCHEMAS["sheets"]
    for name, kind in kept_columns(keep):
        sheets = sheets.append(pa.field(name, _TYPES[kind]))
    return {**SCHEMAS, "sheets": sheets}


def record_batch(batch: _RowBatch, schemas: dict[str, pa.Schema] = SCHEMAS) -> pa.RecordBatch:
    """Wraps the buffers of `batch`, without copying them."""
    name, length, columns = batch
    arrays = []
    for kind, contents in zip(schemas[name].types, columns, strict=True):
        buffers = [None if buffer is None else pa.py_buffer(buffer) for buffer in contents]
        children = None
        if pa.types.is_list(kind):
            # A list has two buffers. The others are those of its texts, whose offsets have four
            # bytes for each text and four more.
            buffers, texts = buffers[:2], buffers[2:]
            count = len(contents[3] or b"") // 4 - 1
            children = [pa.Array.from_buffers(kind.value_type, count, texts)]
        arrays.append(pa.Array.from_buffers(kind, length, buffers, children=children))
    return pa.RecordBatch.from_arrays(arrays, schema=schemas[name])
