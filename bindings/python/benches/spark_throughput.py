"""Times `simdcss.spark.stats` on Parquet made from the stylesheets in the folder SIMDCSS_CORPUS.

Spark has two executor processes of one core each. The time covers reading and decompressing the
Parquet, the way to Python, parsing, counting and merging, but not starting Spark.
"""

import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pyspark
from pyspark.sql import SparkSession

import simdcss.spark

CORES = 2
FILES = 4
FILE_BYTES = 256_000_000
ROUNDS = 3


def write_parquet(sheets: list[bytes], folder: str) -> None:
    """Without dictionaries, so that Spark has to read every copy of a sheet."""
    table = pa.table({"css": sheets})
    for number in range(FILES):
        path = Path(folder, f"{number}.parquet")
        with pq.ParquetWriter(path, table.schema, use_dictionary=False) as writer:
            for _ in range(max(1, FILE_BYTES // table.nbytes)):
                writer.write_table(table)


def start_spark() -> SparkSession:
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="localhost",
        SPARK_HOME=str(Path(pyspark.__file__).parent),
        PYSPARK_PYTHON=sys.executable,
    )
    builder = SparkSession.builder.master(f"local-cluster[{CORES},1,1024]")
    builder = builder.config("spark.sql.parquet.columnarReaderBatchSize", 32)
    builder = builder.config("spark.ui.showConsoleProgress", False)
    return builder.config("spark.ui.enabled", False).getOrCreate()


def main() -> None:
    files = sorted(Path(os.environ.get("SIMDCSS_CORPUS", "")).glob("*.css"))
    if not files:
        sys.exit("set SIMDCSS_CORPUS to a folder of .css files")
    with tempfile.TemporaryDirectory() as folder:
        write_parquet([file.read_bytes() for file in files], folder)
        with start_spark() as spark:
            frame, times = spark.read.parquet(folder), []
            for _ in range(1 + ROUNDS):
                start = time.perf_counter()
                totals = simdcss.spark.stats(frame, "css").totals
                times.append(time.perf_counter() - start)

    megabytes, warm = totals["bytes"] / 1e6, statistics.median(times[1:])
    print(f"{totals['sheets']:,} sheets, {megabytes:,.0f} MB, {CORES} cores")
    for name, spent in [("first run", times[0]), (f"median of {ROUNDS} more", warm)]:
        print(f"{name:18}{spent:7.1f} s{megabytes / spent / CORES:8.1f} MB/s a core")


if __name__ == "__main__":
    main()
