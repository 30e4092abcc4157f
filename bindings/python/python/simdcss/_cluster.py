"""Runs Python on Spark's executors by DataFrames alone, so that it also works on Spark Connect. It
takes values for the tasks, and gives a frame of them or the results of a function."""

from __future__ import annotations

import itertools
import pickle
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

import pyarrow as pa
from pyspark import cloudpickle
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

# A result goes back in rows of this size, since Spark Connect limits that of a message.
_PIECE_BYTES = 4 << 20


def cores(spark: SparkSession) -> int:
    """How many tasks the cluster runs at a time.

    Spark Connect does not tell. But a range has that many partitions, and ends in the last.
    """
    last = spark.range(1 << 20).where(sql.col("id") == (1 << 20) - 1)
    return int(last.select(sql.spark_partition_id()).collect()[0][0]) + 1


def frame_of(spark: SparkSession, tasks: Sequence[object]) -> DataFrame:
    """A frame with each of `tasks` in a partition of its own. `tasks_in` reads it."""
    pickles = pa.array(map(_pickled, tasks), pa.binary())
    frame = spark.createDataFrame(pa.table({"number": range(len(tasks)), "task": pickles}))
    return frame.repartitionById(len(tasks), sql.col("number").cast("int"))


def tasks_in(batch: pa.RecordBatch) -> Iterator[Any]:
    return (pickle.loads(task.as_py()) for task in batch["task"])


def run(
    spark: SparkSession, work: Callable[[_Task], _Result], tasks: Sequence[_Task]
) -> list[_Result]:
    """What `work` gives for each of `tasks`, on the executors. Its warnings are repeated here.

    If it raises, Spark tries again. Only the result of one attempt is kept.
    """
    if not tasks:
        return []
    results = map_batches(frame_of(spark, tasks), lambda batch: list(map(work, tasks_in(batch))))
    return [result for some in results for result in some]


def map_batches(frame: DataFrame, work: Callable[[pa.RecordBatch], _Result]) -> list[_Result]:
    """The same for each batch of `frame`, in order."""

    def perform(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", UserWarning)
                result = work(batch)
            notes = [str(it.message) for it in caught if it.category is UserWarning]
            whole = _pickled((result, notes))
            for at in range(0, len(whole), _PIECE_BYTES):
                yield pa.record_batch({"at": [at], "piece": [whole[at : at + _PIECE_BYTES]]})

    wholes: list[bytearray] = []
    for at, piece in frame.mapInArrow(perform, "at long, piece binary").collect():
        if at == 0:
            wholes.append(bytearray())
        wholes[-1] += piece
    outcomes = [pickle.loads(whole) for whole in wholes]
    for note in dict.fromkeys(note for _, notes in outcomes for note in notes):
        warnings.warn(note, stacklevel=_depth_in_package())
    return [result for result, _ in outcomes]


def call(spark: SparkSession, work: Callable[[], _Result]) -> _Result:
    """What `work` gives on one executor. An error of a path or a store is raised here as it is.

    The client of Spark Connect may see neither the files of the cluster nor its stores.
    """

    def attempt(_: pa.RecordBatch) -> _Result | Exception:
        try:
            return work()
        except (OSError, ValueError) as error:
            return error

    (result,) = map_batches(spark.range(1, numPartitions=1), attempt)
    if isinstance(result, Exception):
        raise result
    return result


def _depth_in_package() -> int:
    """The `stacklevel` at which the caller's warning points at the user's own line."""
    modules = (
        frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(sys._getframe(1))
    )
    return 1 + len(list(itertools.takewhile(lambda name: name.startswith("simdcss."), modules)))


def _pickled(value: object) -> bytes:
    """Spark's own pickler also takes a file system whose class is in the user's script."""
    dumps: Callable[[object], bytes] = cloudpickle.dumps
    return dumps(value)
