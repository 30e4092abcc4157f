"""The steps that the calls of `simdcss.spark` share. They take a frame or paths, and give the
frames that executors read, or the tables and counts made of those."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import pyarrow as pa
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_schema
from pyspark.sql.types import BinaryType, StringType

from simdcss import _cluster, _columns
from simdcss._batches import record_batch, schemas_with
from simdcss._listing import File, find_and_measure, share_out
from simdcss._native import Stats, check, first_key
from simdcss._reading import Reading
from simdcss._stores import Paths, addresses, without_file_scheme

if TYPE_CHECKING:
    from pyarrow.fs import FileSystem

    from simdcss._native import _Place, _RowBatch
    from simdcss._types import Options

# 10,000 stylesheets, a batch by rows, can pass the 2 GiB that an Arrow string column holds.
_BATCH_SETTING = "spark.sql.execution.arrow.maxBytesPerBatch"
_BATCH_BYTES = 16 << 20
# The counts of all tasks are merged into this many before the driver collects them.
_MERGERS = 8


def shares_of_path(
    spark: SparkSession, path: Paths, filesystem: FileSystem | None, reading: Reading
) -> tuple[DataFrame, Reading]:
    """A frame of tasks for the files at `path`, and `reading` with the types of its kept fields.

    Each task is the number of its first file, and a list of `File`.
    """
    reading.check([])
    inputs = [it.absolute() for it in addresses(path, filesystem)]

    def look() -> tuple[list[File], Reading]:
        files = find_and_measure(inputs, reading.selection)
        return files, reading.settled(map(File.place, files), warn=True)

    files, settled = _cluster.call(spark, look)
    # What could not be listed comes last, so that it does not shift the keys of the files.
    files.sort(key=lambda file: file.reason is not None)
    tasks = [
        (it.start, files[it.start : it.stop]) for it in share_out(files, _cluster.cores(spark))
    ]
    return _cluster.frame_of(spark, tasks), settled


def keyed_files(batch: pa.RecordBatch) -> Iterator[tuple[int, _Place]]:
    """The first key and the place of each row of `path` and `content`."""
    paths = _columns.names(batch["path"], len(batch))
    for path, content in zip(
        paths, _columns.values(_columns.chunked(batch["content"])), strict=True
    ):
        if path is None:
            raise ValueError("the path of a file is null")
        source = without_file_scheme(path)
        access = (
            "the value is null" if content is None else functools.partial(pa.BufferReader, content)
        )
        yield first_key(source, content or b""), (source, access)


def table_frames(
    frame: DataFrame,
    read: Callable[[str, Iterable[pa.RecordBatch]], Iterator[_RowBatch]],
    names: Sequence[str],
    keep: Sequence[str] = (),
) -> dict[str, DataFrame]:
    """For each table, the rows that `read` makes of its name and the batches of `frame`."""
    schemas = schemas_with(keep)

    def rows(name: str, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        # Skipped inputs come as rows of `sheets`, whichever table is read.
        yield from (record_batch(it, schemas) for it in read(name, batches) if it[0] == name)

    return {
        name: frame.mapInArrow(functools.partial(rows, name), from_arrow_schema(schemas[name]))
        for name in names
    }


def column_of(frame: DataFrame, name: str | Column) -> Column:
    """The column of that very name, or else what Spark takes it for, such as a struct's field."""
    if not isinstance(name, str):
        return name
    quoted = "`" + name.replace("`", "``") + "`"
    return frame[quoted if name in frame.columns else name]


def prepare(frame: DataFrame, column: str, options: Options) -> Column:
    """Finds the column. Refuses a wrong call here and not in every task, and sizes the batches."""
    check("", **options)
    sheets = column_of(frame, column)
    kind = frame.select(sheets).schema[0].dataType
    if not isinstance(kind, StringType | BinaryType):
        raise TypeError(f"the column {column} must be string or binary, not {kind.simpleString()}")
    settings = frame.sparkSession.conf
    if settings.get(_BATCH_SETTING, None) is None:
        settings.set(_BATCH_SETTING, _BATCH_BYTES)
    return sheets


def total_stats(frame: DataFrame, add: Callable[[Stats, pa.RecordBatch], None]) -> Stats:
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
