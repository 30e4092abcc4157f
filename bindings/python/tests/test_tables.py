"""The tables in Arrow, and the command's files as pyarrow and DuckDB read them."""

import _thread
import contextlib
import doctest
import os
import subprocess
import threading
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.dataset as ds
import pyarrow.parquet as pq
import pytest

import simdcss.arrow
from simdcss.arrow import TABLES, properties, schema, tables, tables_of_path

ROOT = Path(__file__).parents[3]
STORED = ROOT / "tests/corpora/data/tables-version-1"


def test_a_path_gives_the_rows_of_the_commands_parquet(crawl, write_tables):
    # The large sheets fill many batches, but are slow to validate in a debug build.
    for flags, options in [
        (["--include", "*"], {"include": "*"}),
        (["--validate=all", "--max-size", "9000"], {"validate": "all", "max_size": 9000}),
    ]:
        folder = write_tables(*flags, crawl)
        with contextlib.nullcontext() if "include" in options else pytest.warns(match="2 crawls"):
            found = tables_of_path(crawl, **options)
        assert tuple(found) == TABLES
        for name, table in found.items():
            table.validate(full=True)
            written = pq.read_table(folder / f"{name}.parquet")
            assert table.schema.equals(written.schema)
            assert table.schema.metadata == written.schema.metadata
            if name == "sheets":
                # Only the command's reasons name its flags.
                assert table["reason"].is_null().equals(written["reason"].is_null())
                table, written = table.drop_columns("reason"), written.drop_columns("reason")
            assert table.num_rows > 0
            assert table.equals(written), name


@pytest.mark.parametrize("kind", ["parquet", "jsonl"])
def test_duckdb_reads_the_same_rows(kind, write_tables):
    folder = write_tables("--validate=all", "--format", kind, STORED / "input.css")
    for name, table in tables_of_path(STORED / "input.css", validate="all").items():
        found = duckdb.connect().sql(f"FROM '{folder / name}.{kind}'")
        assert found.columns == table.column_names
        assert found.fetchall() == [tuple(row.values()) for row in table.to_pylist()]


def test_the_properties_are_those_of_the_command_and_of_the_ids(write_tables):
    table = properties()
    table.validate(full=True)
    assert table.equals(pq.read_table(write_tables(STORED / "input.css") / "properties.parquet"))
    rows = [(it["property"], it["inherited"], it["longhands"]) for it in table.to_pylist()]
    assert rows == [(it.name, it.is_inherited, it.longhands) for it in simdcss.Property.all()]


def test_duckdb_and_pyarrow_read_a_data_set(program, crawl, write_tables, tmp_path):
    flags = ["--include", "*", "--max-size", "30000"]
    for inputs in [sorted(crawl.iterdir())[::2], [crawl]]:
        call = [program, "table", "all", "--append", "--part-size", "2K", "-o", tmp_path]
        subprocess.run([*call, *flags, *inputs], capture_output=True)
    whole = write_tables(*flags, crawl)

    def rows(folder, name):
        keys = "sheet, page" if name == "sheets" else "sheet"
        query = f"""SELECT origin, t.* EXCLUDE ({keys}) FROM '{folder}/{name}.parquet' AS t
            JOIN (SELECT sheet AS key, source AS origin FROM '{folder}/sheets.parquet')
            ON sheet = key ORDER BY ALL"""
        return duckdb.connect().sql(query).fetchall()

    for name in TABLES:
        files = list(tmp_path.glob(f"*/{name}.parquet"))
        found = rows(tmp_path / "*", name)
        assert found == rows(whole, name), name
        assert len(files) > 2
        assert ds.dataset(files).to_table().num_rows == len(found) > 0


def test_duckdb_reads_the_csv(write_tables):
    folder = write_tables("--format", "csv", STORED / "input.css")
    query = f"SELECT property, value, important FROM '{folder}/declarations.csv' WHERE line = 5"
    assert duckdb.connect().sql(query).fetchall() == [
        ("'--Gap", "calc((1px + 50%) * -2)", False),
        ("top", "red", False),
    ]


def test_every_stored_column_of_version_1_is_still_there():
    files = list(STORED.glob("*.parquet"))
    assert len(files) == 7
    for file in files:
        for field in pq.read_schema(file):
            assert schema(file.stem).field(field.name) == field


def test_the_key_of_a_sheet_is_its_index_in_the_column(monkeypatch):
    monkeypatch.setattr(simdcss.arrow, "_STEP_ROWS", 2)
    column = pa.chunked_array([["a { top: 0 }"], [None, "(" * 5000, "", ".b.c { left: 0 }"]])
    found = tables(column, sources=pa.array(["v", "w", None, "y", "z"]))
    sheets = found["sheets"].to_pydict()
    assert sheets["sheet"] == [0, 1, 2, 3, 4]
    assert sheets["source"] == ["v", "w", "row 2", "y", "z"]
    assert sheets["rules"] == [1, None, None, 0, 1]
    assert sheets["reason"][1] == "the value is null"
    assert "4096" in sheets["reason"][2]
    assert found["selectors"].select(["sheet", "classes"]).to_pylist() == [
        {"sheet": 0, "classes": []},
        {"sheet": 4, "classes": ["b", "c"]},
    ]
    assert found["urls"].equals(schema("urls").empty_table())


def test_without_the_table_sheets_a_skipped_input_is_a_warning(tmp_path):
    with pytest.warns(match=r"skipped 1 of the inputs, first '.*missing\.css'"):
        assert list(tables_of_path(tmp_path / "missing.css", "rules")) == ["rules"]
    with pytest.warns(match="skipped 2 of the inputs, first 'row 1': .*4096") as caught:
        found = tables(pa.array(["a {}", "(" * 5000, None]), "rules")
    assert (found["rules"].num_rows, caught[0].filename) == (1, __file__)


def test_binaries_are_decoded_and_strings_are_not():
    css = '@charset "latin1"; .é {}'
    for value, name in [(css, "é"), (css.encode(), "Ã©"), (css.encode("latin1"), "é")]:
        found = tables(pa.array([value]), "selectors", idents="any")
        assert list(found) == ["selectors"]
        assert found["selectors"]["classes"].to_pylist() == [[name]]


def test_a_column_can_hold_style_attributes():
    found = tables(pa.array(["top: 0 !important"]), attributes=True)
    assert found["sheets"]["attribute"].to_pylist() == [True]
    (row,) = found["declarations"].to_pylist()
    assert (row["rule"], row["property"], row["important"]) == (None, "top", True)


def test_a_wrong_call_is_refused_also_without_any_sheet(tmp_path):
    for call, given in [(tables, pa.array([], pa.string())), (tables_of_path, tmp_path)]:
        with pytest.raises(ValueError, match="there are sheets, rules"):
            call(given, ["colours"])
        with pytest.raises(ValueError, match="validate must be"):
            call(given, validate="some")
        with pytest.raises(TypeError, match="max_width"):
            call(given, max_width=1)
    with pytest.raises(ValueError, match="2 sources for 1"):
        tables(pa.array([""]), sources=pa.array(["a", "b"]))


def test_ctrl_c_stops_the_reading(tmp_path):
    # The pipe never ends and gives no row, so only the signal can end the call and its thread.
    os.mkfifo(pipe := tmp_path / "endless.jsonl")

    def feed():
        with contextlib.suppress(BrokenPipeError), pipe.open("wb", buffering=0) as file:
            _thread.interrupt_main()
            while True:
                file.write(b'{"text": "a{}"}\n' * 1000)

    thread = threading.Thread(target=feed, daemon=True)
    thread.start()
    with contextlib.suppress(KeyboardInterrupt):
        tables_of_path(pipe, ["urls"])
        pytest.fail("the call returned")
    thread.join(60)
    assert not thread.is_alive()


def test_the_example_in_the_manual_runs():
    manual = (ROOT / "docs/spark.md").read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(manual.replace("```", ""), {}, "manual", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted) == (0, 6)
