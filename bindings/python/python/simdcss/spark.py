"""Surveys and tables on Spark, through `mapInArrow`. It needs the extra `simdcss[spark]`."""

from __future__ import annotations

import contextlib
import functools
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from simdcss._native import ColumnTabulator, PathBatches, Stats, check, list_files

try:
    import pyarrow as pa
    from pyspark.sql import Column, DataFrame, SparkSession
    from pyspark.sql import functions as sql
    from pyspark.sql.pandas.types import from_arrow_schema
    from pyspark.sql.types import BinaryType, IntegralType, StringType, StructType
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}; install simdcss with its extra [spark]", name=error.name
    ) from error

from simdcss._views import create_views
from simdcss.arrow import _SHEETS, TABLES, _read, _record_batch, _tabulate, schema

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from simdcss._native import _Level, _RowBatch
    from simdcss._types import Options

__all__ = ["create_views", "stats", "stats_of_path", "survey", "tables", "tables_of_path"]

_RESULTS = _SHEETS.remove(_SHEETS.get_field_index("row"))

# 10,000 stylesheets, a batch by rows, can pass the 2 GiB that an Arrow string column holds.
_BATCH_SETTING = "spark.sql.execution.arrow.maxBytesPerBatch"
_BATCH_BYTES = 16 << 20
# How much of the files a task reads, once there are enough of them for every core.
_TASK_BYTES = 128 << 20
# The counts of all tasks are merged into this many before the driver collects them.
_MERGERS = 8
# The key of a sheet has the number of its file above this many bits, and its place there in them.
_PLACE_BITS = 32


def survey(frame: DataFrame, column: str, /, **options: Unpack[Options]) -> DataFrame:
    """Replaces a column of stylesheets with the results for each, and keeps the other columns.

    The new columns are those of `simdcss.arrow.Survey.sheets`, without `row`. A null, or a sheet
    past a limit, is a row with a `reason`.
    """
    sheets = _prepare(frame, column, options)
    others = frame.drop(sheets)
    if taken := [name for name in others.columns if name.lower() in _RESULTS.names]:
        raise ValueError(f"the results need the column names {taken}; rename or drop those")

    def add_results(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            *kept, texts = batch.columns
            results, _ = _read(texts, Stats(), None, False, options)
            columns = [*kept, *results.select(_RESULTS.names).columns]
            yield from pa.table(columns, batch.schema.names[:-1] + _RESULTS.names).to_batches()

    # Spark looks columns up by name, which fails for one that is repeated or has a dot. So they
    # are numbered on the way through, and get their names back at the end.
    numbers = [f"_{index}" for index in range(len(others.columns))]
    numbered = frame.select("*", sheets.alias("css")).drop(sheets).toDF(*numbers, "css")
    fields = StructType([*numbered.schema.fields[:-1], *from_arrow_schema(_RESULTS)])
    return numbered.mapInArrow(add_results, fields).toDF(*others.columns, *_RESULTS.names)


def stats(
    frame: DataFrame,
    column: str,
    /,
    *,
    source: str | Column | None = None,
    **options: Unpack[Options],
) -> Stats:
    """Counts a column of stylesheets. `source` is a column that names the rows in `skipped`."""
    sheets = _prepare(frame, column, options)
    if source is None:
        source = sql.concat(sql.lit("row "), sql.monotonically_increasing_id())
    names = _column(frame, source).cast("string")

    def add(counts: Stats, batch: pa.RecordBatch) -> None:
        _read(batch["css"], counts, batch["source"], False, options)

    return _total(frame.select(sheets.alias("css"), names.alias("source")), add)


def stats_of_path(
    spark: SparkSession,
    path: str | os.PathLike[str],
    /,
    *,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    field: str | None = None,
    **options: Unpack[Options],
) -> Stats:
    """Does what `Stats.add_path` does, with the files shared out among the executors.

    Each streams its files from the file system, so all must see them at the same path.
    """
    check("", **options)
    files, unlisted = list_files(os.path.abspath(path), include, exclude, field)

    def add(counts: Stats, batch: pa.RecordBatch) -> None:
        for file in batch["path"].to_pylist():
            name = os.fsdecode(file)
            counts.add_path(name, include=include, exclude=exclude, field=field, **options)

    total = Stats()
    if files:
        # As bytes, since the name of a file need not be text.
        paths = spark.createDataFrame([(os.fsencode(file),) for file in files], "path binary")
        total = _total(paths.repartition(_tasks(spark, files)), add)
    for source, reason in unlisted:
        total.skip(source, reason)
    return total


def tables(
    frame: DataFrame,
    column: str,
    /,
    *,
    key: str | Column | None = None,
    source: str | Column | None = None,
    attributes: bool = False,
    validate: _Level = None,
    **options: Unpack[Options],
) -> dict[str, DataFrame]:
    """A DataFrame for each table of a column of stylesheets. Each is computed only if it is used.

    `key` is a column of distinct integers, which become `sheet`. Without it the rows are numbered,
    and are kept on the executors at once, so that every table sees the same numbers. `source` is a
    column that names the rows. With `attributes` the values are `style` attributes.
    """
    sheets = _prepare(frame, column, options)
    ColumnTabulator([], validate, **options)  # Refuses a wrong level here, and not in every task.
    keys = sql.monotonically_increasing_id() if key is None else _column(frame, key)
    if not isinstance(kind := frame.select(keys).schema[0].dataType, IntegralType):
        raise TypeError(f"the key must be an integer, not {kind.simpleString()}")
    names = (sql.lit(None) if source is None else _column(frame, source)).cast("string")
    rows = frame.select(sheets.alias("css"), keys.alias("key"), names.alias("source"))

    def read(name: str, batches: Iterable[pa.RecordBatch]) -> Iterator[_RowBatch]:
        tabulator = ColumnTabulator([name], validate, **options)
        for batch in batches:
            if batch["key"].null_count:
                raise ValueError("the key of a stylesheet is null")
            yield from _tabulate(tabulator, batch["css"], batch["key"], batch["source"], attributes)

    # Spark computes a frame anew for each use, and after a shuffle its order can differ each time.
    return _frames(rows.localCheckpoint() if key is None else rows, read)


def tables_of_path(
    spark: SparkSession,
    path: str | os.PathLike[str],
    /,
    *,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    field: str | None = None,
    validate: _Level = None,
    **options: Unpack[Options],
) -> dict[str, DataFrame]:
    """A DataFrame for each table of a folder or a file. Each is computed only if it is used.

    The files are listed now. The executors stream them, so all must see them at the same path.
    """
    ColumnTabulator([], validate, **options)  # Refuses a wrong call here, and not in every task.
    files, unlisted = list_files(os.path.abspath(path), include, exclude, field)
    listed = [*((file, None) for file in files), *unlisted]
    # The paths are bytes, since the name of a file need not be text.
    rows = [(at << _PLACE_BITS, os.fsencode(name), why) for at, (name, why) in enumerate(listed)]
    frame = spark.createDataFrame(rows, "key long, path binary, reason string")

    def read(name: str, batches: Iterable[pa.RecordBatch]) -> Iterator[_RowBatch]:
        own = (row for batch in batches for row in batch.to_pylist())
        places = [(row["key"], os.fsdecode(row["path"]), row["reason"]) for row in own]
        return PathBatches(places, [name], validate, include, exclude, field, **options)

    return _frames(frame.repartition(_tasks(spark, files)), read)


def _frames(
    frame: DataFrame, read: Callable[[str, Iterable[pa.RecordBatch]], Iterator[_RowBatch]]
) -> dict[str, DataFrame]:
    """For each table, the rows that `read` makes of its name and the batches of `frame`."""

    def rows(name: str, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        # Skipped inputs come as rows of `sheets`, whichever table is read.
        yield from (_record_batch(batch) for batch in read(name, batches) if batch[0] == name)

    return {
        name: frame.mapInArrow(functools.partial(rows, name), from_arrow_schema(schema(name)))
        for name in TABLES
    }


def _column(frame: DataFrame, name: str | Column) -> Column:
    """The column of that very name, or else what Spark takes it for, such as a struct's field."""
    if not isinstance(name, str):
        return name
    quoted = "`" + name.replace("`", "``") + "`"
    return frame[quoted if name in frame.columns else name]


def _prepare(frame: DataFrame, column: str, options: Options) -> Column:
    """Finds the column. Refuses a wrong call here and not in every task, and sizes the batches."""
    check("", **options)
    sheets = _column(frame, column)
    kind = frame.select(sheets).schema[0].dataType
    if not isinstance(kind, StringType | BinaryType):
        raise TypeError(f"the column {column} must be string or binary, not {kind.simpleString()}")
    settings = frame.sparkSession.conf
    if settings.get(_BATCH_SETTING, None) is None:
        settings.set(_BATCH_SETTING, _BATCH_BYTES)
    return sheets


def _tasks(spark: SparkSession, files: Sequence[str]) -> int:
    """How many tasks should share `files`."""
    size = 0
    for file in files:
        # The task that cannot read it says why.
        with contextlib.suppress(OSError):
            size += os.path.getsize(file)
    wanted = max(spark.sparkContext.defaultParallelism, size // _TASK_BYTES)
    return max(1, min(wanted, len(files)))


def _total(frame: DataFrame, add: Callable[[Stats, pa.RecordBatch], None]) -> Stats:
    """The counts that `add` makes of all the batches of `frame`."""

    def merge(counts: Stats, batch: pa.RecordBatch) -> None:
        for json in batch["json"]:
            counts.merge(Stats.from_json(json.as_py()))

    merged = _fold(_fold(frame, add).repartition(_MERGERS), merge)
    return sum((Stats.from_json(row.json) for row in merged.collect()), Stats())


def _fold(frame: DataFrame, add: Callable[[Stats, pa.RecordBatch], None]) -> DataFrame:
    """A row for each partition, with the JSON of its counts."""

    def fold(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        counts = Stats()
        for batch in batches:
            add(counts, batch)
        yield pa.record_batch({"json": [counts.to_json()]})

    return frame.mapInArrow(fold, "json string")
