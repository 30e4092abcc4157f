"""Runs the join of pages to sheets and each query of docs/pages.md, and checks them against a
`Browser`, which reads the same inputs without simdcss."""

import json
import os
import re
import shutil
import subprocess
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import duckdb
import pytest

import simdcss
import simdcss.spark
from page_browser import Browser, links
from page_cases import FILE_ROUTES, ROUTES, SITE, Crawl, write_crawl, write_site
from page_counts import COUNTS
from page_records import resolve

MANUAL = (Path(__file__).parents[3] / "docs/pages.md").read_text(encoding="utf-8")
JOIN_PART, RECIPE_PART = MANUAL.split("\n## Recipes\n")
RECIPES = dict(re.findall(r"^### ([^\n]*)\n.*?```sql\n(.*?)```", RECIPE_PART, re.S | re.M))
PYTHON_EXAMPLE, SPARK_EXAMPLE = re.findall(r"```python\n(.*?)```", JOIN_PART, re.S)

CORPORA = ["cases", "files", "real crawls", "real pages"]
ALL_ROUTES = """
SELECT visits.url, visits.date, via, depth, r.url, r.date, r.status, r.media, alternate, disabled,
  if(r.url IS NULL, NULL, bytes), r.transfer_size
FROM page_routes AS r JOIN visits USING (visit) LEFT JOIN sheets USING (sheet)"""

# A count could share a mistake with its query. So these answers for the cases are spelled out.
ANSWERS = {
    "Links that lead to no sheet": [
        (None, 3, 2),
        (404, 2, 2),
        (200, 2, 2),
        (503, 1, 1),
        (301, 1, 1),
        (302, 1, 1),
    ],
    "Adoption of media features": [
        (it, 1, 1 / 46) for it in ["width", "hover", "color", "orientation"]
    ],
    "Adoption of custom properties": [(2, 2 / 46)],
    "Print stylesheets": [("link", 1, 1 / 46), ("import", 1, 1 / 46), ("@media", 1, 1 / 46)],
    "Formats of images": [("image/png", 4, 4, 1200), ("image/webp", 1, 1, 40)],
    "Source maps": [(1, 1 / 46)],
}


@dataclass
class Corpus:
    paths: list
    folder: Path
    database: duckdb.DuckDBPyConnection
    browser: Browser

    def rows(self, query):
        return Counter(self.database.sql(query).fetchall())


def connect(script):
    return duckdb.connect().execute(script)


@pytest.fixture(scope="module")
def corpus(tmp_path_factory, write_tables):
    """Gives each of `CORPORA` by its name, and makes it only once."""

    def paths_of(name):
        if name in ("cases", "files"):
            return (write_crawl if name == "cases" else write_site)(tmp_path_factory.mktemp(name))
        if not (shared := os.environ.get("SIMDCSS_SHARED")):
            pytest.skip("SIMDCSS_SHARED is not set")
        pattern, count = ("crawls/*.warc.gz", 3) if name == "real crawls" else ("pages/*.tar.gz", 1)
        paths = sorted(Path(shared).resolve().glob(pattern))
        assert len(paths) == count
        return paths

    @cache
    def make(name):
        paths = paths_of(name)
        folder = write_tables("--include", "*", *paths)
        return Corpus(paths, folder, connect(simdcss.sql(folder)), Browser(paths))

    return make


@pytest.fixture(scope="module")
def data_set(corpus, program, tmp_path_factory):
    """The cases, with a part for each file, in a folder whose name means much in SQL."""
    folder = tmp_path_factory.mktemp("parts") / "date=it's [a] *" / "parts"
    for path in corpus("cases").paths:
        subprocess.run([program, "table", "all", "--append", "-o", folder, path], check=True)
    assert len(list(folder.glob("*/pages.parquet"))) == 2
    return folder


def routes_by_page(corpus):
    """The routes of each visit by its URL and date, in the notation of `page_cases`."""
    query = """
    SELECT visits.url, visits.date,
      list(concat_ws(' ', coalesce(text, status::TEXT, 'None'), media)) FILTER (via IS NOT NULL)
    FROM visits LEFT JOIN page_routes USING (visit)
    LEFT JOIN (FROM comments WHERE comment = 0) USING (sheet) GROUP BY visit, 1, 2"""
    return [
        (url, date, sorted(it or [])) for url, date, it in corpus.database.sql(query).fetchall()
    ]


class TestTheJoin:
    def test_each_hard_case_loads_what_it_should(self, corpus):
        months = {"01": "january", "03": "march", "06": "june"}
        found = []
        for url, date, routes in routes_by_page(corpus("cases")):
            name = url.removeprefix(SITE)
            found.append((name if name in ROUTES else f"{name} in {months[date[5:7]]}", routes))
        names = [*ROUTES, "one-second", "one-second"]
        assert sorted(found) == sorted((name, sorted(ROUTES[name])) for name in names)

    def test_pages_in_a_folder_and_in_an_archive_link_by_path(self, corpus):
        found = {url: routes for url, _, routes in routes_by_page(corpus("files"))}
        roots = [path.as_uri() for path in corpus("files").paths]
        assert found == {
            f"{r}/{name}": sorted(it) for r in roots for name, it in FILE_ROUTES.items()
        }

    @pytest.mark.parametrize("name", CORPORA)
    def test_the_routes_agree_with_the_browser(self, name, corpus):
        def row(page, it):
            date, status, size = (
                getattr(it.record, key, None) for key in ("date", "status", "size")
            )
            media, length = "; ".join(it.media) or None, len(it.css.content) if it.css else None
            way = it.via, it.depth, it.url, date, status, media, it.alternate, it.disabled
            return page.url, page.date, *way, length if it.url else None, size

        visits = corpus(name).browser.visits
        expected = Counter(row(visit.record, it) for visit in visits for it in visit.routes)
        assert len(expected) > 10
        assert corpus(name).rows(ALL_ROUTES) == expected

    def test_a_sheet_is_an_alternate_only_if_nothing_else_leads_to_it(self, corpus):
        query = "SELECT url FROM page_sheets WHERE alternate"
        expected = [(SITE + "alternate.css",), (SITE + "plain.css",)]
        assert corpus("cases").rows(query) == Counter(expected)

    def test_a_fault_of_a_page_is_no_style(self, write_tables, tmp_path):
        page = "<html xmlns='http://www.w3.org/1999/xhtml'><style>a {}</style><p><!--"
        with open(tmp_path / "a.warc.gz", "wb") as stream:
            Crawl(stream).add("page", page, "application/xhtml+xml")
        database = connect(simdcss.sql(write_tables(tmp_path / "a.warc.gz")))
        assert database.sql("SELECT page FROM sheets WHERE reason <> ''").fetchall() == [(0,)]
        assert database.sql("SELECT via FROM page_sheets").fetchall() == [("style",)]

    def test_a_data_set_gives_the_same(self, corpus, data_set):
        found = connect(simdcss.sql(data_set)).execute(ALL_ROUTES).fetchall()
        assert Counter(found) == corpus("cases").rows(ALL_ROUTES)

    def test_the_manual_keeps_the_last_visit_of_each_url(self, corpus):
        (script,) = re.findall(r"```sql\n(.*?)```", JOIN_PART, re.S)
        database = connect(simdcss.sql(corpus("cases").folder) + script)
        found = database.sql(RECIPES["Trend by month"]).fetchall()
        assert [row[:2] for row in found] == [("2024-01", 29), ("2024-06", 12)]
        # Only an earlier visit of `versions` had it, beside the three pages with `long`.
        assert ("float", 3, 3 / 41) in database.sql(RECIPES["Adoption of properties"]).fetchall()


@pytest.mark.parametrize("name", CORPORA)
class TestTheTables:
    def test_pages_and_their_links(self, name, corpus):
        expected = Counter()
        for page in corpus(name).browser.records:
            if page.type == "text/html" and page.body is not None:
                urls = tuple(resolve(base, it.get("href")) for it, base in links(page))
                expected[page.url, page.date, page.status, page.size, len(page.body), urls] += 1
        query = """
        SELECT url, date, status, transfer_size, bytes,
          (SELECT list(url ORDER BY link) FROM links WHERE links.page = pages.page)
        FROM pages WHERE status IS NOT NULL OR url LIKE 'file:%'"""
        found = corpus(name).database.sql(query).fetchall()
        assert Counter((*row[:-1], tuple(row[-1] or ())) for row in found) == expected

    def test_responses(self, name, corpus):
        expected = Counter(
            (it.url, it.date, it.status, it.type, it.size, it.digest, it.redirect, it.refers_to)
            for it in corpus(name).browser.records
            if it.status
        )
        query = """
        SELECT url, date, status, type, transfer_size, payload_digest, redirect, refers_to
        FROM responses WHERE status IS NOT NULL"""
        assert corpus(name).rows(query) == expected


class TestTheRecipes:
    def test_each_has_a_count(self):
        assert list(RECIPES) == list(COUNTS)
        assert len(RECIPES) == RECIPE_PART.count("```sql") == 13

    @pytest.mark.parametrize("name", CORPORA)
    @pytest.mark.parametrize("title", RECIPES)
    def test_one_agrees_with_the_browser(self, title, name, corpus):
        found = corpus(name).rows(RECIPES[title])
        assert found == Counter(COUNTS[title](corpus(name).browser))
        assert name != "cases" or any(row[-1] for row in found)

    @pytest.mark.parametrize("title", ANSWERS)
    def test_one_gives_the_answer_for_the_cases(self, title, corpus):
        assert corpus("cases").rows(RECIPES[title]) == Counter(ANSWERS[title])


class TestTheScript:
    def test_the_command_prints_the_same(self, program, corpus, data_set):
        for folder in [[], [corpus("cases").folder], [data_set], ["s3://bucket/parts/*"]]:
            done = subprocess.run([program, "sql", *folder], capture_output=True, check=True)
            assert done.stdout.decode() == simdcss.sql(*folder)

    def test_a_folder_without_tables_is_refused(self, program, tmp_path):
        for folder, why in [(tmp_path, "has no sheets.parquet"), (tmp_path / "a", "not a folder")]:
            with pytest.raises(FileNotFoundError, match=why):
                simdcss.sql(folder)
            done = subprocess.run([program, "sql", folder], capture_output=True, text=True)
            assert (done.returncode, done.stdout, why in done.stderr) == (2, "", True)

    def test_duckdbs_own_command_loads_it(self, corpus, tmp_path):
        """That is how the manual does it, and it is often another version than the module."""
        if not shutil.which("duckdb"):
            pytest.skip("the command duckdb is not installed")
        recipes = "".join(f"CREATE OR REPLACE TABLE answer AS {it}" for it in RECIPES.values())
        (script := tmp_path / "pages.sql").write_text(simdcss.sql(corpus("cases").folder) + recipes)
        call = ["duckdb", "-init", script, "-json", "-c", RECIPES["Formats of images"]]
        done = subprocess.run(call, capture_output=True, text=True, stdin=subprocess.DEVNULL)
        assert done.returncode == 0, done.stderr
        found = [(row["type"], row["images"]) for row in json.loads(done.stdout)]
        assert found == [("image/png", 4), ("image/webp", 1)]

    def test_the_example_in_the_manual(self, corpus, tmp_path, monkeypatch, capfd):
        (tmp_path / "tables").symlink_to(corpus("cases").folder)
        monkeypatch.chdir(tmp_path)
        exec(PYTHON_EXAMPLE, {})
        assert re.search(r"attribute\W+1\b", capfd.readouterr().out)


class TestOnSpark:
    @pytest.fixture(autouse=True)
    def _interpret(self, spark):
        """The join has hundreds of stages of a few rows, which do not repay compiling."""
        settings = {
            "spark.sql.codegen.wholeStage": "false",
            "spark.sql.codegen.factoryMode": "NO_CODEGEN",
            "spark.sql.shuffle.partitions": "1",
            "spark.sql.adaptive.enabled": "false",
        }
        usual = {name: spark.conf.get(name) for name in settings}
        for name, value in settings.items():
            spark.conf.set(name, value)
        yield
        for name, value in usual.items():
            spark.conf.set(name, value)

    def test_the_join_and_each_recipe_give_the_same(self, spark, program, corpus, tmp_path, capsys):
        paths = [*corpus("cases").paths, *corpus("files").paths]
        call = [program, "table", "all", "--append", "--include", "*", "-o", tmp_path / "parts"]
        subprocess.run([*call, *paths], check=True)
        # Spark keeps the folder in which it was started.
        exec(SPARK_EXAMPLE.replace('"parts/', f'"{tmp_path}/parts/'), {})
        assert re.search(r"attribute\W+1\b", capsys.readouterr().out)

        database = connect(simdcss.sql(tmp_path / "parts"))
        for query in [ALL_ROUTES, *RECIPES.values()]:
            found = Counter(map(tuple, spark.sql(query).collect()))
            assert found == Counter(database.sql(query).fetchall()), query

    def test_missing_tables_are_named(self, spark):
        with pytest.raises(ValueError, match="also needs the tables links, responses, urls"):
            simdcss.spark.create_views({"pages": spark.range(1), "sheets": spark.range(1)})
