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
    schema = StructType([*numbered.schema.fields[:-1], *from_arrow_schema(_RESULTS)])
    return numbered.mapInArrow(add_results, schema).toDF(*others.columns, *_RESULTS.names)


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
    names = (_column(frame, source) if isinstance(source, str) else source).cast("string")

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
        wanted = max(spark.sparkContext.defaultParallelism, _size(files) // _TASK_BYTES)
        # As bytes, since the name of a file need not be text.
        paths = spark.createDataFrame([(os.fsencode(file),) for file in files], "path binary")
        total = _total(paths.repartition(min(wanted, len(files))), add)
    for source, reason in unlisted:
        total.skip(source, reason)
    return total


def _column(frame: DataFrame, name: str) -> Column:
    """The column of that very name, or else what Spark takes it for, such as a struct's field."""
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
