"""Surveys and tables of stylesheets, in Arrow. It needs the extra `simdcss[arrow]`."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from simdcss._native import (
    Batch,
    ColumnTabulator,
    PathBatches,
    Stats,
    property_batches,
    table_layouts,
)

try:
    import pyarrow as pa
    import pyarrow.compute as pc
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}; install simdcss with its extra [arrow]", name=error.name
    ) from error

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from simdcss._native import _Level, _RowBatch
    from simdcss._types import Options

__all__ = ["TABLES", "Survey", "properties", "schema", "survey", "tables", "tables_of_path"]

_TOTALS = "bytes rules selectors invalid_selectors declarations important errors warnings"
_SHEETS = pa.schema(
    [
        ("row", pa.int64()),
        ("encoding", pa.string()),
        *((total, pa.int64()) for total in _TOTALS.split()),
        ("reason", pa.string()),
    ]
)
_NAMES = [("table", pa.string()), ("name", pa.string()), ("count", pa.int64())]
_COUNTS = pa.schema([*_NAMES, ("sheets", pa.int64())])
_COUNTS_BY_SHEET = pa.schema([("row", pa.int64()), *_NAMES])

_FORMAT_VERSION, _LAYOUTS = table_layouts()
_TYPES = {
    "boolean": pa.bool_(),
    "integer": pa.int64(),
    "float": pa.float64(),
    "text": pa.string(),
    "text list": pa.list_(pa.field("element", pa.string(), nullable=False)),
}
_SCHEMAS = {
    table: pa.schema(
        [pa.field(name, _TYPES[kind], nullable) for name, kind, nullable in columns],
        {"simdcss.table": table, "simdcss.format_version": str(_FORMAT_VERSION)},
    )
    for table, columns in _LAYOUTS
}

TABLES = tuple(name for name in _SCHEMAS if name != "properties")
"""The names of the tables of `simdcss table` that have the rows of sheets."""

# Sheets are copied out of a column this much at a time, since its buffers could change while the
# GIL is released. Ctrl-C is heard between two steps.
_STEP_BYTES = 4 << 20
_STEP_ROWS = 8192


@dataclass(frozen=True)
class Survey:
    """What `survey` found."""

    sheets: pa.Table
    """A row for each row of the column, in order. One that was not counted has a `reason`."""
    counts: pa.Table
    """`table`, `name`, `count` and `sheets`; or by sheet, `row`, `table`, `name` and `count`."""
    stats: Stats
    """The counts of the whole column, to merge with those of others."""


def survey(
    column: pa.Array | pa.ChunkedArray,
    /,
    *,
    sources: pa.Array | pa.ChunkedArray | None = None,
    by_sheet: bool = False,
    **options: Unpack[Options],
) -> Survey:
    """Parses and counts every stylesheet in a column of strings or binaries.

    No value raises: a null, or a sheet past a limit, is a row with a reason. `sources` is a column
    that names the rows for `stats.skipped`. With `by_sheet`, `counts` lists each sheet apart.
    """
    stats = Stats()
    sheets, counts = _read(column, stats, sources, by_sheet, options)
    if not by_sheet:
        rows = [(table, *row) for table in Stats.TABLES for row in stats.rows(table)]
        counts = _table(rows, _COUNTS)
    return Survey(sheets, counts, stats)


def schema(name: str, /) -> pa.Schema:
    """The columns of one of `TABLES`, or of `properties`."""
    if name not in _SCHEMAS:
        raise ValueError(f"there is no table {name!r}; there are {', '.join(TABLES)}")
    return _SCHEMAS[name]


def properties() -> pa.Table:
    """The table `properties`: each standard property, with its initial value and its longhands."""
    return pa.Table.from_batches(map(_record_batch, property_batches()), _SCHEMAS["properties"])


def tables(
    column: pa.Array | pa.ChunkedArray,
    /,
    names: Sequence[str] = TABLES,
    *,
    sources: pa.Array | pa.ChunkedArray | None = None,
    attributes: bool = False,
    validate: _Level = None,
    **options: Unpack[Options],
) -> dict[str, pa.Table]:
    """The tables `names` of a column of strings or binaries, in one pass.

    `sheet` is the index in the column, and `sources` gives the `source` of each. With `attributes`
    the values are `style` attributes. No value raises: a null, or a sheet past a limit, is a row
    of `sheets` with a reason, or a warning if that table is not among `names`.
    """
    names = _table_names(names)
    tabulator = ColumnTabulator(names, validate, **options)
    return _collect(names, _tabulate(tabulator, column, None, sources, attributes))


def tables_of_path(
    path: str | os.PathLike[str],
    /,
    names: Sequence[str] = TABLES,
    *,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    field: str | None = None,
    validate: _Level = None,
    **options: Unpack[Options],
) -> dict[str, pa.Table]:
    """The tables `names` of a folder or a file of any stored form, as the command gives them."""
    names = _table_names(names)
    places = [(0, os.fspath(path), None)]
    batches = PathBatches(places, names, validate, include, exclude, field, **options)
    return _collect(names, batches)


def _table_names(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _tabulate(
    tabulator: ColumnTabulator, column: Any, keys: Any, sources: Any, attributes: bool
) -> Iterator[_RowBatch]:
    """The rows of `column`. Without a column of `keys`, the key of a sheet is its index."""
    column = _chunked(column)
    is_text, sources = _is_text(column.type), _sources_for(column, sources)
    first = 0
    for step in _steps(column):
        rows = range(first, first + len(step))
        numbers = rows if keys is None else keys[rows.start : rows.stop].to_pylist()
        named = [_source(sources, row, key) for row, key in zip(rows, numbers, strict=True)]
        sheets = list(zip(numbers, named, step, strict=True))
        yield from tabulator.batches(sheets, is_text=is_text, is_attribute=attributes)
        first = rows.stop


def _collect(names: list[str], batches: Iterable[_RowBatch]) -> dict[str, pa.Table]:
    """The tables `names`. Without `sheets` among them, its batches hold only the skipped inputs."""
    found: dict[str, list[pa.RecordBatch]] = {name: [] for name in TABLES}
    for batch in batches:
        found[batch[0]].append(_record_batch(batch))
    if "sheets" not in names and (skipped := found["sheets"]):
        count, first = sum(map(len, skipped)), skipped[0].slice(0, 1).to_pylist()[0]
        warnings.warn(
            f"skipped {count} of the inputs, first {first['source']!r}: {first['reason']}; "
            'the table "sheets" lists them all',
            stacklevel=3,
        )
    return {name: pa.Table.from_batches(found[name], _SCHEMAS[name]) for name in names}


def _record_batch(batch: _RowBatch) -> pa.RecordBatch:
    """Wraps the buffers of `batch`, without copying them."""
    name, length, columns = batch
    arrays = []
    for kind, contents in zip(_SCHEMAS[name].types, columns, strict=True):
        buffers = [None if buffer is None else pa.py_buffer(buffer) for buffer in contents]
        children = None
        if pa.types.is_list(kind):
            # A list has two buffers. The others are those of its texts, whose offsets have four
            # bytes for each text and four more.
            buffers, texts = buffers[:2], buffers[2:]
            count = len(contents[3] or b"") // 4 - 1
            children = [pa.Array.from_buffers(kind.value_type, count, texts)]
        arrays.append(pa.Array.from_buffers(kind, length, buffers, children=children))
    return pa.RecordBatch.from_arrays(arrays, schema=_SCHEMAS[name])


def _read(
    column: Any, stats: Stats, sources: Any, by_sheet: bool, options: Options
) -> tuple[pa.Table, pa.Table]:
    """Adds `column` to `stats`, and gives the table of its sheets and that of counts by sheet."""
    column = _chunked(column)
    is_text, sources = _is_text(column.type), _sources_for(column, sources)

    sheets, counts, first = [], [], 0
    for step in _steps(column):
        batch = Batch(step, stats, is_text=is_text, by_sheet=by_sheet, **options)
        columns = {"row": range(first, first + len(step)), **batch.columns()}
        sheets.append(pa.table(columns, schema=_SHEETS))
        named = _table(batch.counts, _COUNTS_BY_SHEET)
        counts.append(named.set_column(0, "row", pc.add(named["row"], first)))
        for row, (sheet, reason) in enumerate(zip(step, columns["reason"], strict=True), first):
            if reason is not None and sheet is not None:
                stats.skip(_source(sources, row, row), reason)
        first += len(step)
    return pa.concat_tables(sheets), pa.concat_tables(counts)


def _chunked(column: Any) -> pa.ChunkedArray:
    if isinstance(column, pa.ChunkedArray):
        return column
    if isinstance(column, pa.Array):
        return pa.chunked_array([column])
    raise TypeError(
        "expected one pyarrow column, such as table['css'] or pyarrow.array(sheets), "
        f"but got {type(column).__name__}"
    )


def _is_text(kind: pa.DataType) -> bool:
    values = kind.value_type if pa.types.is_dictionary(kind) else kind
    if str(values) in ("string", "large_string", "string_view", "null"):
        return True
    if str(values) in ("binary", "large_binary", "binary_view"):
        return False
    raise TypeError(f"expected a column of strings or binaries, but got one of {kind}")


def _steps(column: pa.ChunkedArray) -> Iterator[list[bytes | None]]:
    """The values in short lists. There is always one, so that wrong options are always seen."""
    step: list[bytes | None] = []
    size = 0
    for chunk in column.chunks:
        for value in _values(chunk):
            step.append(value)
            size += len(value or b"")
            if size >= _STEP_BYTES or len(step) == _STEP_ROWS:
                yield step
                step, size = [], 0
    yield step


def _values(chunk: pa.Array) -> Iterator[bytes | None]:
    """Each value as bytes, since the strings of Spark and Parquet need not be valid UTF-8."""
    if pa.types.is_dictionary(chunk.type):
        values = chunk.dictionary.cast(pa.large_binary())
        chunk = pa.DictionaryArray.from_arrays(chunk.indices, values, safe=False)
    else:
        chunk = chunk.cast(pa.large_binary())
    return (value.as_py() for value in chunk)


def _sources_for(column: pa.ChunkedArray, sources: Any) -> pa.ChunkedArray | None:
    if sources is not None and len(sources := _chunked(sources)) != len(column):
        raise ValueError(f"there are {len(sources)} sources for {len(column)} stylesheets")
    return sources


def _source(sources: pa.ChunkedArray | None, row: int, number: int) -> str:
    """The source of `row`. Where there is none, the row is called by its `number`."""
    if sources is None or not (source := sources[row]).is_valid:
        return f"row {number}"
    if isinstance(source, pa.BinaryScalar):
        return str(source.as_buffer(), "utf-8", "replace")
    return str(source)


def _table(rows: Sequence[tuple[Any, ...]], schema: pa.Schema) -> pa.Table:
    columns = list(zip(*rows, strict=True)) or [()] * len(schema)
    return pa.table(dict(zip(schema.names, columns, strict=True)), schema=schema)
