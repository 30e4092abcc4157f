"""Surveys and tables on Spark, through `mapInArrow`. It needs the extra `simdcss[spark]`."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from simdcss._native import ColumnTabulator, Stats, count_places

try:
    import pyarrow as pa
    from pyspark.sql import Column, DataFrame, SparkSession
    from pyspark.sql import functions as sql
    from pyspark.sql.pandas.types import from_arrow_schema
    from pyspark.sql.types import IntegralType, StructType
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}; install simdcss with its extra [spark]", name=error.name
    ) from error

from simdcss import _cluster
from simdcss._appending import Appended, plan, total
from simdcss._frames import (
    column_of,
    keyed_files,
    prepare,
    shares_of_path,
    table_frames,
    total_stats,
)
from simdcss._parts import Parts
from simdcss._reading import Reading
from simdcss._stores import Path, Paths, address, addresses
from simdcss._views import create_views
from simdcss.arrow import _SHEETS, ALL_TABLES, TABLES, _read, _table_names, _tabulate

if TYPE_CHECKING:
    from pyarrow.fs import FileSystem
    from typing_extensions import Unpack

    from simdcss._native import _Level, _RowBatch
    from simdcss._types import Options

__all__ = [
    "Appended",
    "append_tables",
    "create_views",
    "stats",
    "stats_of_path",
    "survey",
    "tables",
    "tables_of_files",
    "tables_of_path",
]

_RESULTS = _SHEETS.remove(_SHEETS.get_field_index("row"))

# The key of a sheet has the number of its file above this many bits, and its place there in them.
_PLACE_BITS = 32


def survey(frame: DataFrame, column: str, /, **options: Unpack[Options]) -> DataFrame:
    """Replaces a column of stylesheets with the results for each, and keeps the other columns.

    The new columns are those of `simdcss.arrow.Survey.sheets`, without `row`. A null, or a sheet
    past a limit, is a row with a `reason`.
    """
    sheets = prepare(frame, column, options)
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
    sheets = prepare(frame, column, options)
    if source is None:
        source = sql.concat(sql.lit("row "), sql.monotonically_increasing_id())
    names = column_of(frame, source).cast("string")

    def add(counts: Stats, batch: pa.RecordBatch) -> None:
        _read(batch["css"], counts, batch["source"], False, options)

    return total_stats(frame.select(sheets.alias("css"), names.alias("source")), add)


def stats_of_path(
    spark: SparkSession,
    path: Paths,
    /,
    *,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    field: str | None = None,
    filesystem: FileSystem | None = None,
    **options: Unpack[Options],
) -> Stats:
    """Does what `Stats.add_path` does, with the files shared out among the executors.

    `path` and `filesystem` are as in `tables_of_path`.
    """
    reading = Reading((include, exclude, field), None, options)

    def add(counts: Stats, batch: pa.RecordBatch) -> None:
        places = [file.place() for _, files in _cluster.tasks_in(batch) for file in files]
        counts.merge(count_places(places, reading.selection, **options))

    return total_stats(shares_of_path(spark, path, filesystem, reading)[0], add)


def tables(
    frame: DataFrame,
    column: str,
    /,
    names: Sequence[str] = TABLES,
    *,
    key: str | Column | None = None,
    source: str | Column | None = None,
    attributes: bool = False,
    validate: _Level = None,
    **options: Unpack[Options],
) -> dict[str, DataFrame]:
    """A DataFrame for each of the tables `names` of a column. Each is computed only if it is used.

    `key` is a column of distinct integers, which become `sheet`. Without it the rows are numbered,
    and are kept on the executors at once, so that every table sees the same numbers. `source` is a
    column that names the rows. With `attributes` the values are `style` attributes.
    """
    sheets = prepare(frame, column, options)
    names = _table_names(names)
    ColumnTabulator(names, validate, **options)  # Refuses a wrong call here, not in every task.
    keys = sql.monotonically_increasing_id() if key is None else column_of(frame, key)
    if not isinstance(kind := frame.select(keys).schema[0].dataType, IntegralType):
        raise TypeError(f"the key must be an integer, not {kind.simpleString()}")
    sources = (sql.lit(None) if source is None else column_of(frame, source)).cast("string")
    rows = frame.select(sheets.alias("css"), keys.alias("key"), sources.alias("source"))

    def read(name: str, batches: Iterable[pa.RecordBatch]) -> Iterator[_RowBatch]:
        tabulator = ColumnTabulator([name], validate, **options)
        for batch in batches:
            if batch["key"].null_count:
                raise ValueError("the key of a stylesheet is null")
            yield from _tabulate(tabulator, batch["css"], batch["key"], batch["source"], attributes)

    # Spark computes a frame anew for each use, and after a shuffle its order can differ each time.
    return table_frames(rows.localCheckpoint() if key is None else rows, read, names)


def tables_of_path(
    spark: SparkSession,
    path: Paths,
    /,
    *,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    field: str | None = None,
    keep: Sequence[str] = (),
    filesystem: FileSystem | None = None,
    validate: _Level = None,
    **options: Unpack[Options],
) -> dict[str, DataFrame]:
    """A DataFrame for each table of files of any stored form. Each is computed only if it is used.

    `path` is a file, a folder or a glob, as a URI such as `s3://bucket/crawl` or as a path that all
    executors see, or a list of those. With `filesystem`, the paths are in that. The files are
    listed now, and streamed at each use. `keep` is as in `simdcss.arrow.tables_of_path`.
    """
    reading = Reading((include, exclude, field), validate, options, keep)
    tasks, reading = shares_of_path(spark, path, filesystem, reading)

    def read(name: str, batches: Iterable[pa.RecordBatch]) -> Iterator[_RowBatch]:
        shares = (share for batch in batches for share in _cluster.tasks_in(batch))
        files = (numbered for first, files in shares for numbered in enumerate(files, first))
        return reading.batches(((at << _PLACE_BITS, it.place()) for at, it in files), [name])

    return table_frames(tasks, read, ALL_TABLES, reading.keep)


def tables_of_files(
    frame: DataFrame,
    /,
    *,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    field: str | None = None,
    keep: Sequence[str] = (),
    validate: _Level = None,
    **options: Unpack[Options],
) -> dict[str, DataFrame]:
    """A DataFrame for each table of whole files of any stored form, as `binaryFile` gives them.

    `frame` has the columns `path` and `content`. The keys are those of a data set, which follow
    from these two alone. `include` and `exclude` choose among the members of archives.
    """
    reading = Reading((include, exclude, field), validate, options, keep)
    reading.check([])
    if missing := {"path", "content"} - {name.lower() for name in frame.columns}:
        raise ValueError(f"the frame lacks the column {min(missing)}, which binaryFile gives")
    contents = prepare(frame, "content", options).cast("binary")
    files = frame.select(frame["path"].alias("path"), contents.alias("content"))

    def settle(batch: pa.RecordBatch) -> Reading:
        return reading.settled((place for _, place in keyed_files(batch)), warn=True)

    settled = next(iter(_cluster.map_batches(files.limit(1), settle) if keep else []), reading)

    def read(name: str, batches: Iterable[pa.RecordBatch]) -> Iterator[_RowBatch]:
        for batch in batches:
            yield from settled.batches(keyed_files(batch), [name])

    return table_frames(files, read, ALL_TABLES, settled.keep)


def append_tables(
    spark: SparkSession,
    path: Paths,
    output: Path,
    /,
    *,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    field: str | None = None,
    keep: Sequence[str] = (),
    filesystem: FileSystem | None = None,
    output_filesystem: FileSystem | None = None,
    part_size: int = 128 << 20,
    validate: _Level = None,
    **options: Unpack[Options],
) -> Appended:
    """Adds all tables of the files at `path` to the data set `output`, in one pass.

    It does what `simdcss table all --append` does, and either can extend what the other wrote. A
    task that Spark repeats doubles no row, and a call that failed is resumed by repeating it.
    `output` is a URI, a folder that all executors see, or a path in `output_filesystem`. A part
    ends after `part_size` bytes of CSS.
    """
    reading = Reading((include, exclude, field), validate, options, keep)
    reading.check([])
    if not isinstance(part_size, int) or part_size < 1:
        raise ValueError(f"part_size must be an int of 1 or more, not {part_size!r}")
    inputs = [it.absolute() for it in addresses(path, filesystem)]
    parts = Parts(address(output, output_filesystem).absolute())
    cores = _cluster.cores(spark)
    job, tasks, passed = _cluster.call(
        spark, lambda: plan(inputs, parts, reading, part_size, cores)
    )
    try:
        outcome = total([passed, *_cluster.run(spark, job.perform, tasks)])
    except Exception:
        # If this fails too, the next call does it.
        with contextlib.suppress(Exception):
            _cluster.call(spark, job.parts.close)
        raise
    _cluster.call(spark, job.parts.close_and_verify)
    if outcome.skipped:
        count, (source, reason) = len(outcome.skipped), outcome.skipped[0]
        warnings.warn(f"left out {count} of the inputs, first {source!r}: {reason}", stacklevel=2)
    return outcome
