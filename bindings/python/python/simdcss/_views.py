"""Runs the SQL that joins pages to their sheets on Spark. `simdcss.spark` exports it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from simdcss._native import sql

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

_NEEDED = ("pages", "links", "responses", "sheets", "urls")
_STATEMENT = re.compile(r"^CREATE OR REPLACE TEMP (TABLE|VIEW) (\w+) AS$(.*?);$", re.M | re.S)
_ROW_LIMIT = "spark.sql.cteRecursionRowLimit"


def create_views(tables: Mapping[str, DataFrame], /) -> None:
    """Makes a temporary view of each of `tables`, and joins each page to its stylesheets.

    That adds the views `visits`, `page_sheets`, `page_routes` and `page_urls`. The join runs now,
    and its results are kept on the executors. It reads each table many times, so give it tables
    that are stored or cached.
    """
    if missing := [name for name in _NEEDED if name not in tables]:
        raise ValueError(f"the join also needs the tables {', '.join(missing)}")
    for name, table in tables.items():
        table.createOrReplaceTempView(name)

    spark = tables["pages"].sparkSession
    # Spark stops a recursive query at a million rows. Ours have limits on their depth instead.
    limit = spark.conf.get(_ROW_LIMIT)
    spark.conf.set(_ROW_LIMIT, -1)
    try:
        for kind, name, query in _STATEMENT.findall(sql()):
            frame = spark.sql(query)
            # Spark has no temporary tables. A checkpoint also keeps the plans of later steps short.
            (frame.localCheckpoint() if kind == "TABLE" else frame).createOrReplaceTempView(name)
    finally:
        spark.conf.set(_ROW_LIMIT, str(limit))
