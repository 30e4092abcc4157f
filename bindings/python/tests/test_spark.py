"""Spark in local mode, on the loopback address."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import simdcss.arrow
import simdcss.spark
from conftest import HOME, MASTER, ROOT, SETTINGS

EXAMPLE = Path(__file__).parents[1] / "examples/spark_stats.py"
VALUES = ["a { top: 0 !important; 9 }", None, "", "(" * 5000, "b { top: 1px } é { left: 0 }"]

pytestmark = pytest.mark.usefixtures("spark_environment")


def sorted_rows(frame):
    """The rows in the order of their first two columns."""
    return [row.asDict() for row in sorted(frame.collect(), key=lambda row: row[:2])]


class TestHelpers:
    @pytest.mark.parametrize("kind", ["string", "binary"])
    def test_each_sheet_is_a_row_beside_the_other_columns(self, spark, kind):
        column = pa.array(VALUES, kind)
        frame = spark.createDataFrame(pa.table({"css": column, "row": range(len(column))}))
        found = simdcss.spark.survey(frame.repartition(2), "css").collect()
        expected = simdcss.arrow.survey(column).sheets.to_pylist()
        assert [row.asDict() for row in sorted(found)] == expected

    def test_other_columns_may_have_any_names(self, spark):
        names = ["a.b", "id", "the.css", "id", "`", "css"]
        frame = spark.createDataFrame([(1, 2, "a{}b{}", 3, 4, "c{}")]).toDF(*names)
        for column, kept, rules in [("the.css", "c{}", 2), ("CSS", "a{}b{}", 1)]:
            found = simdcss.spark.survey(frame, column)
            assert found.columns[:5] == [name for name in names if name != column.lower()]
            (row,) = found.collect()
            assert (set(row[:5]), row["rules"]) == ({1, 2, 3, 4, kept}, rules)
        assert simdcss.spark.stats(frame, "the.css", source="a.b").totals["rules"] == 2

    def test_what_spark_writes_is_read_back(self, spark, tmp_path):
        rows = spark.range(6, numPartitions=2).selectExpr("struct('a{top:0}' as css) as body")
        rows.write.json(str(tmp_path / "plain"))
        rows.write.json(str(tmp_path / "packed"), compression="gzip")
        rows.write.parquet(str(tmp_path / "columns"))
        found = simdcss.spark.stats_of_path(spark, tmp_path, include=["*"], field="body.css")
        assert (found.totals["declarations"], found.skipped) == (18, [])

    def test_the_tables_of_a_column_are_those_of_arrow(self, spark):
        table = pa.table({"text": VALUES, "id": pa.array(range(len(VALUES)), pa.int32())})
        frame = spark.createDataFrame(table)
        found = simdcss.spark.tables(frame, "text", key="id", validate="all")
        expected = simdcss.arrow.tables(table["text"], validate="all")
        assert list(found) == list(expected)
        for name in ["sheets", "selectors", "values"]:
            assert sorted_rows(found[name]) == expected[name].to_pylist()
        with pytest.raises(TypeError, match="key must be an integer"):
            simdcss.spark.tables(frame, "text", key="text")

    def test_tables_without_a_key_join_though_the_order_of_the_rows_changes(self, spark):
        frame = spark.range(40).selectExpr("id", "concat('a{top:', id, '}') AS css")

        def shuffle(batches):
            return (it.take(random.sample(range(len(it)), len(it))) for it in batches)

        shuffled = frame.mapInArrow(shuffle, frame.schema)
        found = simdcss.spark.tables(shuffled, "css", source="id")
        pairs = found["sheets"].join(found["declarations"], "sheet").select("source", "value")
        assert sorted(map(tuple, pairs.collect())) == sorted((str(n), str(n)) for n in range(40))

    def test_the_tables_of_a_path_are_those_that_the_command_writes(
        self, spark, write_tables, tmp_path
    ):
        (tmp_path / "a.jsonl").write_text('{"text": ".a.b, c {}"}\n{}\n{"text": "#d { e: 1.5 }"}')
        (tmp_path / "b.css").write_text("f:hover { g: h(2px) }")
        found = simdcss.spark.tables_of_path(spark, tmp_path, include=["*"])
        folder = write_tables("--include", "*", tmp_path)
        keys = [0, 1, 2, 1 << 32]
        for name in ["sheets", "selectors", "values"]:
            written = sorted_rows(spark.read.parquet(str(folder / f"{name}.parquet")))
            assert len(written) >= 3
            assert sorted_rows(found[name]) == [it | {"sheet": keys[it["sheet"]]} for it in written]

    def test_the_program_in_the_manual_runs(self, spark, monkeypatch, capsys):
        monkeypatch.chdir(ROOT)
        manual = (ROOT / "docs/spark.md").read_text(encoding="utf-8")
        exec(re.findall(r"```python\n(.*?)```", manual, re.S)[0], {})
        printed = capsys.readouterr().out
        assert "padding|    2|" in printed
        assert "|b.css|     1|" in printed

    def test_kept_fields_of_binary_files_take_the_types_of_the_first(self, spark):
        rows = [("a.jsonl", b'{"text": "a{}", "rank": 7}'), ("b.css", None)]
        frame = spark.createDataFrame(rows, "path string, content binary")
        with pytest.warns(match="no value for the kept field `rnak`"):
            sheets = simdcss.spark.tables_of_files(frame, keep="rank,rnak")["sheets"]
        found = sorted(map(tuple, sheets.select("source", "rank", "rnak", "reason").collect()))
        assert found == [("a.jsonl#1", 7, None, None), ("b.css", None, None, "the value is null")]
        with pytest.raises(ValueError, match="lacks the column content"):
            simdcss.spark.tables_of_files(frame.drop("content"))

    def test_a_folder_without_files_has_empty_tables(self, spark, tmp_path):
        (tmp_path / "a.warc").touch()
        with pytest.warns(match="passed over 1 crawl") as caught:
            assert simdcss.spark.tables_of_path(spark, tmp_path)["pages"].collect() == []
        assert [it.filename for it in caught if "passed over" in str(it.message)] == [__file__]

    def test_stats_name_what_they_skip(self, spark):
        table = pa.table({"text": VALUES, "url": list("abcde")})
        found = simdcss.spark.stats(spark.createDataFrame(table), "text", source="url")
        assert found == simdcss.arrow.survey(table["text"], sources=table["url"]).stats
        assert [source for source, _ in found.skipped] == ["d"]

    def test_fewer_than_10_000_rows_can_hold_more_than_2_gib(self, spark):
        css = "concat('a{top:', id % 10, '}/*', repeat('x', 250000), '*/') as css"
        # The rows only need to reach Python. With the limit, a debug build need not scan them.
        frame = spark.range(9000, numPartitions=1).selectExpr(css)
        found = simdcss.spark.stats(frame, "css", max_size=250_011)
        assert len(found.skipped) == 9000
        assert all("250011" in reason for _, reason in found.skipped)

    def test_a_wrong_call_is_refused_before_any_task(self, spark):
        frame = spark.range(1).selectExpr("id", "'' as css", "0 as Rules")
        with pytest.raises(TypeError, match="bigint"):
            simdcss.spark.stats(frame, "id")
        with pytest.raises(ValueError, match="idents"):
            simdcss.spark.stats(frame, "css", idents="all")
        with pytest.raises(ValueError, match="Rules"):
            simdcss.spark.survey(frame, "css")


def run_example(launcher, folder, saved):
    arguments = [*launcher, EXAMPLE, folder, "--json", saved]
    done = subprocess.run(arguments, capture_output=True, text=True, cwd=saved.parent)
    assert saved.exists(), done.stdout + done.stderr
    return done, json.loads(saved.read_text())


def test_the_example_starts_spark_and_prints_the_top_properties(
    command, sheets, tmp_path, monkeypatch
):
    for name in [name for name in os.environ if "SPARK" in name]:
        monkeypatch.delenv(name)
    done, found = run_example([sys.executable], sheets, tmp_path / "stats.json")
    assert [found] == command("stats", "--format", "json", sheets)
    name, top = next(iter(found["properties"].items()))
    assert done.stdout.splitlines()[2].split() == [f"{top['count']:,}", f"{top['sheets']:,}", name]
    assert done.returncode == 0


def test_the_example_under_spark_submit_has_the_counts_of_the_command(command, crawl, tmp_path):
    (expected,) = command("stats", "--format", "json", "--include", "*", crawl)

    # Half of the stylesheets move into Parquet files, whose columns differ.
    folder = shutil.copytree(crawl, tmp_path / crawl.name)
    moved = sorted(folder.glob("[e-z]*.css"))
    text = [file.read_bytes().decode() for file in moved if file.name == "sample.css"]
    binary = [file.read_bytes() for file in moved if file.name != "sample.css"]
    for file in moved:
        file.unlink()
    pq.write_table(pa.table({"content": [*binary, None]}), folder / "binary.parquet")
    pq.write_table(pa.table({"id": [1, 2], "text": [*text, "(" * 5000]}), folder / "text.parquet")
    (folder / "damaged.parquet").write_bytes(b"PAR1")
    whole = (folder / "text.parquet").read_bytes()
    (folder / "page.parquet").write_bytes(whole[:4] + b"\xff" * 400 + whole[404:])
    assert pq.read_metadata(folder / "page.parquet").num_rows == 2

    settings = [f"--conf={key}={value}" for key, value in SETTINGS.items()]
    launcher = [HOME / "bin/spark-submit", "--master", MASTER, *settings]
    done, found = run_example(launcher, folder, tmp_path / "stats.json")

    def skipped(counts):
        return {it["source"].rsplit("/", 1)[1] for it in counts.pop("skipped")}

    damaged = {"damaged.parquet", "page.parquet", "text.parquet#2"}
    assert skipped(found) == skipped(expected) | damaged
    assert found == expected
    assert done.returncode == 2
