"""Surveys stylesheets on Spark, through `mapInArrow`. It needs the extra `simdcss[spark]`."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from simdcss._native import Stats, check, list_files

try:
    import pyarrow as pa
    from pyspark.sql import Column, DataFrame, SparkSession
    from pyspark.sql import functions as sql
    from pyspark.sql.pandas.types import from_arrow_schema
    from pyspark.sql.types import BinaryType, StringType, StructType
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}; install simdcss with its extra [spark]", name=error.name
    ) from error

from simdcss.arrow import _SHEETS, _read

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from simdcss._types import Options

__all__ = ["stats", "stats_of_path", "survey"]

_RESULTS = _SHEETS.remove(_SHEETS.get_field_index("row"))

# 10,000 stylesheets, a batch by rows, can pass the 2 GiB that an Arrow string column holds.
_BATCH_SETTING = "spark.sql.execution.arrow.maxBytesPerBatch"
_BATCH_BYTES = 16 << 20
# How much of the files a task reads, once there are enough of them for every core.
_TASK_BYTES = 128 << 20
# The counts of all tasks are merged into this many before the driver collects them.
_MERGERS = 8


def survey(frame: DataFrame, column: str, /, **options: Unpack[Options]) -> DataFrame:
    """Replaces a column of stylesheets with the results for each, and keeps the other columns.

    The new columns are those of `simdcss.arrow.Survey.sheets`, without `row`. A null, or a sheet
    past a limit, is a row with a `reason`.
    """
    _prepare(frame, column, options)
    others = frame.drop(frame[column])
    if taken := [name for name in others.columns if name.lower() in _RESULTS.names]:
        raise ValueError(f"the results need the column names {taken}; rename or drop those")

    def add_results(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            *kept, sheets = batch.columns
            results, _ = _read(sheets, Stats(), None, False, options)
            columns = [*kept, *results.select(_RESULTS.names).columns]
            yield from pa.table(columns, batch.schema.names[:-1] + _RESULTS.names).to_batches()

    schema = StructType([*others.schema, *from_arrow_schema(_RESULTS)])
    return frame.select(*others.columns, column).mapInArrow(add_results, schema)


def stats(
    frame: DataFrame,
    column: str,
    /,
    *,
    source: str | Column | None = None,
    **options: Unpack[Options],
) -> Stats:
    """Counts a column of stylesheets. `source` is a column that names the rows in `skipped`."""
    _prepare(frame, column, options)
    if source is None:
        source = sql.concat(sql.lit("row "), sql.monotonically_increasing_id())
    names = (frame[source] if isinstance(source, str) else source).cast("string")

    def add(counts: Stats, batch: pa.RecordBatch) -> None:
        _read(batch["css"], counts, batch["source"], False, options)

    return _total(frame.select(frame[column].alias("css"), names.alias("source")), add)


def stats_of_path(
    spark: SparkSession,
    path: str | os.PathLike[str],
    /,
    *,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    **options: Unpack[Options],
) -> Stats:
    """Does what `Stats.add_path` does, with the files shared out among the executors.

    Each streams its files from the file system, so all must see them at the same path.
    """
    check("", **options)
    files, unlisted = list_files(os.path.abspath(path), include, exclude)

    def add(counts: Stats, batch: pa.RecordBatch) -> None:
        for file in batch["path"].to_pylist():
            counts.add_path(os.fsdecode(file), include=include, exclude=exclude, **options)

    total = Stats()
    if files:
        wanted = max(spark.sparkContext.defaultParallelism, _size(files) // _TASK_BYTES)
        # As bytes, since the name of a file need not be text.
        paths = spark.createDataFrame([(os.fsencode(file),) for file in files], "path binary")
        total = _total(paths.repartition(min(wanted, len(files))), add)
    for source, reason in unlisted:
        total.skip(source, reason)
    return total


def _prepare(frame: DataFrame, column: str, options: Options) -> None:
    """Refuses a wrong call here and not in every task, and has batches sized by bytes."""
    check("", **options)
    kind = frame.select(column).schema[0].dataType
    if not isinstance(kind, StringType | BinaryType):
        raise TypeError(f"the column {column} must be string or binary, not {kind.simpleString()}")
    settings = frame.sparkSession.conf
    if settings.get(_BATCH_SETTING, None) is None:
        settings.set(_BATCH_SETTING, _BATCH_BYTES)


def _size(files: Iterable[str]) -> int:
    size = 0
    for file in files:
        # The task that cannot read it says why.
        with contextlib.suppress(OSError):
            size += os.path.getsize(file)
    return size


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
