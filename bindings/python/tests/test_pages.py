"""The tables of pages, and kept fields, in Arrow."""

import json
import os
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from comparing import read_folder
from conftest import response
from simdcss.arrow import ALL_TABLES, TABLES, schema, tables, tables_of_path
from stores import store_in


@pytest.fixture
def site(tmp_path):
    page = b"<link rel=stylesheet href=a.css><style media=print>/* b */ b { c: url(d) }</style>"
    records = [
        response("", "text/html", page),
        response("bare", "text/html", b"<p>"),
        response("a.css", "text/css", b"a {} /*# sourceMappingURL=a.map */"),
        response("deep.css", "text/css", b"(" * 5000),
        response("d", "image/png", b"\x89PNG"),
    ]
    for name in ["a.warc", "b.warc"]:
        (tmp_path / name).write_bytes(b"".join(records))
    (tmp_path / "index.html").write_bytes(page)
    return tmp_path


def assert_written(found, folder):
    written = read_folder(folder)
    assert found.keys() == written.keys()
    for name, table in found.items():
        table.validate(full=True)
        assert table.schema.equals(written[name].schema, check_metadata=False)
        # Only the command's reasons name its flags.
        compared = [it for it in table.column_names if it != "reason"]
        assert table.select(compared).equals(written[name].select(compared)), name


def test_all_tables_are_those_of_the_command(site, write_tables):
    found = tables_of_path(site, ALL_TABLES, include="*")
    assert_written(found, write_tables("--include", "*", site))
    assert set(ALL_TABLES) - set(TABLES) == {"pages", "links", "responses", "comments"}
    assert found["pages"]["page"].to_pylist() == [0, 1, 2, 3, 4]
    assert found["links"]["url"][0].as_py() == "https://example.com/a.css"


@pytest.mark.skipif("SIMDCSS_SHARED" not in os.environ, reason="needs SIMDCSS_SHARED")
def test_a_real_crawl_in_a_store_has_the_tables_of_the_command(write_tables):
    crawl = Path(os.environ["SIMDCSS_SHARED"], "crawls/iana.warc.gz")
    found = tables_of_path(crawl, ALL_TABLES, filesystem=store_in("/"))
    assert_written(found, write_tables(crawl))
    assert min(len(found[name]) for name in ["pages", "links", "responses"]) > 10


@pytest.mark.filterwarnings("ignore:skipped 2 of the inputs")
@pytest.mark.parametrize("name", ALL_TABLES)
def test_a_table_alone_has_the_keys_that_it_has_among_the_others(site, name):
    alone = tables_of_path(site, name, include="*")[name]
    assert alone.equals(tables_of_path(site, ALL_TABLES, include="*")[name])
    assert alone.schema == schema(name)


def test_a_column_has_comments_and_digests(site):
    css = "/* a */ b {}"
    (site / "a.css").write_text(css)
    found, expected = (
        tables(pa.array([css]), ALL_TABLES),
        tables_of_path(site / "a.css", ALL_TABLES),
    )
    assert found["comments"]["text"].to_pylist() == [" a "]
    assert found["sheets"]["digest"] == expected["sheets"]["digest"]
    assert found["sheets"]["digest"].null_count == 0


@pytest.mark.parametrize("system", [None, store_in("/")], ids=["disk", "store"])
@pytest.mark.parametrize("kind", ["jsonl", "parquet"])
def test_kept_fields_are_columns_of_their_own_types(system, kind, tmp_path, write_tables):
    rows = [{"text": "a{}", "page": f"https://{n}.test/", "rank": n, "top": n < 1} for n in [0, 1]]
    file = tmp_path / f"rows.{kind}"
    if kind == "parquet":
        pq.write_table(pa.Table.from_pylist(rows), file)
    else:
        file.write_text("\n".join(map(json.dumps, rows)))
    found = tables_of_path(file, ALL_TABLES, keep=["site=page", "rank,top"], filesystem=system)
    assert_written(found, write_tables("--keep", "site=page,rank,top", file))
    kept = found["sheets"].select(["site", "rank", "top"]).to_pylist()
    assert kept[1] == {"site": "https://1.test/", "rank": 1, "top": False}


def test_a_kept_field_that_is_missing_or_clashes_is_named(tmp_path):
    (file := tmp_path / "rows.jsonl").write_text('{"text": "a{}"}')
    with pytest.warns(match="no row has a value for the kept field `rnak`"):
        assert tables_of_path(file, keep="rnak")["sheets"]["rnak"].to_pylist() == [None]
    with pytest.raises(ValueError, match="has a column `page` already"):
        tables_of_path(file, keep="page")
