"""Surveys a folder of stylesheets, Parquet files or crawls on Spark, and prints the top properties.

python spark_stats.py FOLDER                     on this machine
spark-submit --master URL spark_stats.py FOLDER  on a cluster whose machines all see FOLDER
"""

import argparse
import os
import re
import sys
from collections import defaultdict
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import SparkSession
from pyspark.sql import functions as sql

import simdcss.spark
from simdcss import Stats

CRAWLS = ["*.warc", "*.warc.gz", "*.warc.zst", "*.arc", "*.arc.gz", "*.wacz", "*.har"]
FILES = ["*.[cC][sS][sS]", *CRAWLS]
COLUMNS = ["content", "text", "response_body", "css"]
# Spark reads 4,096 rows of Parquet at once, and that many stylesheets can fill its heap.
ROWS = 32


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", metavar="FOLDER", type=Path)
    parser.add_argument("--column", help=f"the Parquet column (default: {', '.join(COLUMNS)})")
    parser.add_argument("--top", type=int, default=20, help="how many properties (default: 20)")
    parser.add_argument("--json", type=Path, metavar="FILE", help="also save all the counts")
    arguments = parser.parse_args()
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")

    columns = [arguments.column] if arguments.column else COLUMNS
    with start_spark() as spark:
        stats = simdcss.spark.stats_of_path(
            spark, arguments.folder, include=FILES, exclude=["*.parquet"]
        )
        stats += parquet_stats(spark, arguments.folder, columns)

    show(stats, arguments.top)
    if arguments.json:
        arguments.json.write_text(stats.to_json() + "\n")
    return 2 if stats.skipped else 0


def start_spark() -> SparkSession:
    builder = SparkSession.builder.appName("simdcss stats")
    # spark-submit sets this variable, and then the master and the network are its to choose.
    if "PYSPARK_GATEWAY_PORT" not in os.environ:
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
        builder = builder.master("local[*]").config("spark.ui.enabled", False)
    spark = builder.getOrCreate()
    spark.sparkContext.setLogLevel("WARN")
    spark.conf.set("spark.sql.parquet.columnarReaderBatchSize", ROWS)
    return spark


def parquet_stats(spark: SparkSession, folder: Path, columns: list[str]) -> Stats:
    """Counts the Parquet files. One that is damaged or has no fitting column is skipped."""
    stats = Stats()
    groups = defaultdict(list)
    files = sorted(file for file in folder.absolute().rglob("*.parquet") if not file.is_dir())
    findings = spark.sparkContext.parallelize(files).map(lambda file: examine(file, columns))
    for file, found in zip(files, findings.collect() if files else [], strict=True):
        if isinstance(found, str):
            stats.skip(str(file), found)
        else:
            groups[found].append(file)

    source = sql.concat_ws("#", "_metadata.file_path", sql.col("_metadata.row_index") + 1)
    for (name, kind), files in groups.items():
        frame = spark.read.schema(f"`{name}` {kind}").parquet(*map(literal_path, files))
        stats += simdcss.spark.stats(frame, f"`{name}`", source=source)
    return stats


def examine(file: Path, columns: list[str]) -> tuple[str, str] | str:
    """The `css_column` of a file, or why it cannot be counted.

    On a damaged page Spark either fails the job or drops rows in silence, so all are read first.
    """
    try:
        name, kind = css_column(file, columns)
        with pq.ParquetFile(file, buffer_size=1 << 20, page_checksum_verification=True) as reader:
            for _ in reader.iter_batches(ROWS, columns=[name], use_threads=False):
                pass
    except (OSError, ValueError, pa.ArrowException) as error:
        return str(error).strip()
    return name, kind


def css_column(file: Path, columns: list[str]) -> tuple[str, str]:
    """The name and Spark type of the first of `columns` that has strings or binaries."""
    if file.name.startswith(("_", ".")):
        raise ValueError("Spark passes over a file whose name starts with _ or a dot; rename it")
    schema = pq.read_metadata(file).schema
    kinds = {
        column.path: "string" if column.logical_type.type == "STRING" else "binary"
        for column in map(schema.column, range(len(schema)))
        if column.physical_type == "BYTE_ARRAY"
    }
    for name in columns:
        if name in kinds:
            return name, kinds[name]
    raise ValueError(f"it has no stylesheets in {' or '.join(columns)}; --column names the column")


def literal_path(file: Path) -> str:
    """Spark takes a path as a glob, and without a scheme as one on the cluster's file system."""
    return "file:" + re.sub(r"[][{}*?\\]", r"\\\g<0>", str(file))


def show(stats: Stats, top: int) -> None:
    print(
        "{sheets:,} stylesheets, {bytes:,} bytes, {declarations:,} declarations".format(
            **stats.totals
        )
    )
    print(f"{'count':>14} {'sheets':>12}  property")
    for name, count, sheets in stats.rows("properties")[:top]:
        print(f"{count:14,} {sheets:12,}  {inert(name)}")
    for source, reason in stats.skipped:
        print(f"skipped {inert(source)}: {inert(reason)}", file=sys.stderr)


def inert(text: str) -> str:
    """Text from a stylesheet can hold characters that control a terminal."""
    return text if text.isprintable() else ascii(text)


if __name__ == "__main__":
    sys.exit(main())
