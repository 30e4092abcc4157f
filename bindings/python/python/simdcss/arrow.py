"""Surveys and tables of stylesheets, in Arrow. It needs the extra `simdcss[arrow]`."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from simdcss._native import Batch, ColumnTabulator, Stats, property_batches, usual_tables

try:
    import pyarrow as pa
    import pyarrow.compute as pc
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}; install simdcss with its extra [arrow]", name=error.name
    ) from error

from simdcss import _columns
from simdcss._batches import SCHEMAS, record_batch, schemas_with
from simdcss._listing import find
from simdcss._reading import Reading
from simdcss._stores import Paths, addresses

if TYPE_CHECKING:
    from pyarrow.fs import FileSystem
    from typing_extensions import Unpack

    from simdcss._native import _Level, _RowBatch
    from simdcss._types import Options

__all__ = [
    "ALL_TABLES",
    "TABLES",
    "Survey",
    "properties",
    "schema",
    "survey",
    "tables",
    "tables_of_path",
]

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

TABLES = tuple(usual_tables())
"""The names of the tables that a call gives unless it is asked for others."""
ALL_TABLES = tuple(name for name in SCHEMAS if name != "properties")
"""Those and the rest that come from inputs: `pages`, `links`, `responses` and `comments`."""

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

    No value raises: a null, a container, binary data or a sheet past a limit is a row with a
    reason. `sources` is a column that names the rows for `stats.skipped`. With `by_sheet`, `counts`
    lists each sheet apart.
    """
    stats = Stats()
    sheets, counts = _read(column, stats, sources, by_sheet, options)
    if not by_sheet:
        rows = [(table, *row) for table in Stats.TABLES for row in stats.rows(table)]
        counts = _table(rows, _COUNTS)
    return Survey(sheets, counts, stats)


def schema(name: str, /) -> pa.Schema:
    """The columns of one of `ALL_TABLES`, or of `properties`."""
    if name not in SCHEMAS:
        raise ValueError(f"there is no table {name!r}; there are {', '.join(ALL_TABLES)}")
    return SCHEMAS[name]


def properties() -> pa.Table:
    """The table `properties`: each standard property, with its initial value and its longhands."""
    return pa.Table.from_batches(map(record_batch, property_batches()), SCHEMAS["properties"])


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
    the values are `style` attributes. No value raises: a null, a container, binary data or a sheet
    past a limit is a row of `sheets` with a reason, or a warning if that is not among `names`.
    """
    names = _table_names(names)
    tabulator = ColumnTabulator(names, validate, **options)
    return _collect(names, _tabulate(tabulator, column, None, sources, attributes))


def tables_of_path(
    path: Paths,
    /,
    names: Sequence[str] = TABLES,
    *,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    field: str | None = None,
    keep: Sequence[str] = (),
    filesystem: FileSystem | None = None,
    validate: _Level = None,
    **options: Unpack[Options],
) -> dict[str, pa.Table]:
    """The tables `names` of files of any stored form, as the command gives them.

    `path` is a file, a folder or a glob, on this machine or as a URI such as `s3://bucket/crawl`,
    or a list of those. With `filesystem`, the paths are in that. `keep` has the fields of JSON or
    Parquet rows that become columns of `sheets`, each as `[NAME=]FIELD[:TYPE]`.
    """
    names, reading = (
        _table_names(names),
        Reading((include, exclude, field), validate, options, keep),
    )
    reading.check(names)
    places = [file.place() for file in find(addresses(path, filesystem), reading.selection)]
    reading = reading.settled(places)
    return _collect(names, reading.batches(((None, it) for it in places), names), reading.keep)


def _table_names(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _tabulate(
    tabulator: ColumnTabulator, column: Any, keys: Any, sources: Any, attributes: bool
) -> Iterator[_RowBatch]:
    """The rows of `column`. Without a column of `keys`, the key of a sheet is its index."""
    column = _columns.chunked(column)
    is_text, names = _columns.is_text(column), _columns.names(sources, len(column))
    first = 0
    for step in _steps(column):
        rows = range(first, first + len(step))
        numbers = rows if keys is None else keys[rows.start : rows.stop].to_pylist()
        named = [_source(next(names), number) for number in numbers]
        sheets = list(zip(numbers, named, step, strict=True))
        yield from tabulator.batches(sheets, is_text=is_text, is_attribute=attributes)
        first = rows.stop


def _collect(
    names: list[str], batches: Iterable[_RowBatch], keep: Sequence[str] = ()
) -> dict[str, pa.Table]:
    """The tables `names`. Without `sheets` among them, its batches hold only the skipped inputs."""
    schemas = schemas_with(keep)
    found: dict[str, list[pa.RecordBatch]] = {name: [] for name in ALL_TABLES}
    for batch in batches:
        found[batch[0]].append(record_batch(batch, schemas))
    if "sheets" not in names and (skipped := found["sheets"]):
        count, first = sum(map(len, skipped)), skipped[0].slice(0, 1).to_pylist()[0]
        warnings.warn(
            f"skipped {count} of the inputs, first {first['source']!r}: {first['reason']}; "
            'the table "sheets" lists them all',
            stacklevel=3,
        )
    return {name: pa.Table.from_batches(found[name], schemas[name]) for name in names}


def _read(
    column: Any, stats: Stats, sources: Any, by_sheet: bool, options: Options
) -> tuple[pa.Table, pa.Table]:
    """Adds `column` to `stats`, and gives the table of its sheets and that of counts by sheet."""
    column = _columns.chunked(column)
    is_text, names = _columns.is_text(column), _columns.names(sources, len(column))

    sheets, counts, first = [], [], 0
    for step in _steps(column):
        batch = Batch(step, stats, is_text=is_text, by_sheet=by_sheet, **options)
        columns = {"row": range(first, first + len(step)), **batch.columns()}
        sheets.append(pa.table(columns, schema=_SHEETS))
        named = _table(batch.counts, _COUNTS_BY_SHEET)
        counts.append(named.set_column(0, "row", pc.add(named["row"], first)))
        for row, (sheet, reason) in enumerate(zip(step, columns["reason"], strict=True), first):
            name = next(names)
            if reason is not None and sheet is not None:
                stats.skip(_source(name, row), reason)
        first += len(step)
    return pa.concat_tables(sheets), pa.concat_tables(counts)


def _steps(column: pa.ChunkedArray) -> Iterator[list[bytes | None]]:
    """The values in short lists. There is always one, so that wrong options are always seen."""
    step: list[bytes | None] = []
    size = 0
    for value in _columns.values(column):
        step.append(value)
        size += len(value or b"")
        if size >= _STEP_BYTES or len(step) == _STEP_ROWS:
            yield step
            step, size = [], 0
    yield step


def _source(name: str | None, number: int) -> str:
    """A row without a name is called by its `number`."""
    return f"row {number}" if name is None else name


def _table(rows: Sequence[tuple[Any, ...]], schema: pa.Schema) -> pa.Table:
    columns = list(zip(*rows, strict=True)) or [()] * len(schema)
    return pa.table(dict(zip(schema.names, columns, strict=True)), schema=schema)
