"""A standalone cluster with two executors, Spark Connect on that cluster, and an S3 server.

The executors' Python lacks simdcss. It gets there by the lines that the manual shows.
"""

import contextlib
import json
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pyarrow as pa
import pytest
import servers
from pyarrow import fs
from pyspark import TaskContext, cloudpickle
from pyspark.sql import SparkSession

import simdcss.arrow
import simdcss.spark
import stores
from comparing import assert_same, read_folder, read_parts, without_keys
from conftest import ROOT, response

SETTINGS = {
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.executor.memory": "1g",
    "spark.sql.shuffle.partitions": "2",
    "spark.locality.wait": "0",
    "spark.scheduler.minRegisteredResourcesRatio": "1",
    "spark.scheduler.maxRegisteredResourcesWaitingTime": f"{servers.PATIENCE}s",
    "spark.python.authenticate.socketTimeout": f"{servers.PATIENCE}s",
    "spark.cores.max": "2",
    # Only a task that a test holds up takes this long after its sibling has ended.
    "spark.speculation": "true",
    "spark.speculation.quantile": "0.5",
    "spark.speculation.multiplier": "1",
    "spark.speculation.minTaskRuntime": "5s",
    "spark.speculation.efficiency.enabled": "false",
}
EVERYTHING = {"include": "*", "keep": ["site=page", "rank:integer"]}
FLAGS = ["--include", "*", "--keep", "site=page,rank:integer"]

pytestmark = pytest.mark.filterwarnings("ignore:.*the kept field")
cloudpickle.register_pickle_by_value(stores)


@pytest.fixture(scope="module", autouse=True)
def _environment(spark_environment, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AWS_EC2_METADATA_DISABLED", "true")
        python = servers.python_without_simdcss(tmp_path_factory.mktemp("python"))
        patch.setenv("PYSPARK_PYTHON", str(python))
        patch.delenv("PYTHONPATH", raising=False)
        patch.chdir(tmp_path_factory.mktemp("client"))
        yield


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """A folder with a crawl, a site and every stored form; with SIMDCSS_SHARED, real crawls too."""
    folder = tmp_path_factory.mktemp("cluster") / "corpus"
    shutil.copytree(ROOT / "tests/corpora/data/stored", folder / "stored")
    page = b"<link rel=stylesheet href='a b.css'><style>/* a */ p { top: url(b); 9 }</style>"
    records = [response("", "text/html", page), response("a b.css", "text/css", b"a { top: 0 }")]
    (folder / "made.warc").write_bytes(b"".join(records * 20))
    (folder / "index.html").write_bytes(page)
    (folder / "a b.css").write_text("b { left: 1px }")
    (folder / "image.css").write_bytes(b"\x89PNG\r\n\x1a\n")
    (folder / "export.jsonl").write_text('{"text": "c {}", "page": "https://a.test/", "rank": 7}')
    if shared := os.environ.get("SIMDCSS_SHARED"):
        for name in ["iana.warc.gz", "dupes.warc.gz"]:
            shutil.copyfile(Path(shared, "crawls", name), folder / name)
    return folder


@pytest.fixture(scope="module")
def written(corpus, write_tables):
    return read_folder(write_tables(*FLAGS, corpus))


@pytest.fixture(scope="module")
def expected(written, corpus):
    """The command's rows, with each path and URL of a file from the corpus on."""
    assert all(len(table) > 0 for table in written.values())
    return rows(written, corpus.parent)


def rows(tables, parent):
    """The rows of tables or frames whose corpus lies in the folder or bucket `parent`."""
    tables = {name: it if isinstance(it, pa.Table) else it.toArrow() for name, it in tables.items()}
    # In the URL of a file, a bucket counts as a folder.
    return without_keys(tables, [str(parent), "/s3:/crawls"])


class Bucket:
    """A bucket of the S3 server, with the corpus in it."""

    def __init__(self, endpoint, corpus):
        self.query = f"?endpoint_override={endpoint}&scheme=http&region=us-east-1"
        self.system, _ = fs.FileSystem.from_uri(self.uri("") + "&allow_bucket_creation=true")
        # The server listens before its volumes are ready.
        deadline = time.monotonic() + servers.PATIENCE
        while True:
            try:
                self._upload(corpus)
                break
            except OSError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(1)

    def _upload(self, corpus):
        self.system.create_dir("crawls")
        for file in filter(Path.is_file, corpus.rglob("*")):
            path = f"crawls/corpus/{file.relative_to(corpus)}"
            with self.system.open_output_stream(path, compression=None) as stream:
                stream.write(file.read_bytes())

    def uri(self, path):
        return f"s3://{servers.KEY}:{servers.SECRET}@crawls/{path}{self.query}"

    def download(self, path, folder):
        for info in self.system.get_file_info(fs.FileSelector(f"crawls/{path}", recursive=True)):
            if info.is_file:
                file = folder / info.path.removeprefix(f"crawls/{path}/")
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(self.system.open_input_file(info.path).read())
        return folder


@pytest.fixture(scope="module")
def bucket(corpus, tmp_path_factory):
    if not shutil.which("weed"):
        pytest.skip("S3 is not tested, since SeaweedFS (weed) is not installed")
    with servers.s3_server(tmp_path_factory.mktemp("s3")) as endpoint:
        yield Bucket(endpoint, corpus)


@pytest.fixture(scope="module")
def master(tmp_path_factory):
    with servers.standalone_cluster(tmp_path_factory.mktemp("spark")) as url:
        yield url


def send_the_package(spark):
    def find(batches):
        import importlib.util

        for _ in batches:
            yield pa.record_batch({"found": [importlib.util.find_spec("simdcss") is not None]})

    assert not spark.range(1, numPartitions=1).mapInArrow(find, "found boolean").first().found
    manual = (ROOT / "docs/spark.md").read_text(encoding="utf-8")
    (lines,) = [it for it in re.findall(r"```python\n(.*?)```", manual, re.S) if "Artifact" in it]
    exec(lines, {"spark": spark})


def test_arrow_reads_a_folder_in_s3(bucket, expected):
    found = simdcss.arrow.tables_of_path(bucket.uri("corpus"), list(expected), **EVERYTHING)
    assert_same(rows(found, "s3://crawls"), expected)
    assert servers.SECRET not in str(found["sheets"].to_pydict())


def test_arrow_takes_globs_and_lists_in_s3(bucket):
    paths = [bucket.uri(it) for it in ["corpus/? b.css", "*/**/export.*", "corpus/none.css"]]
    found = simdcss.arrow.tables_of_path(paths)["sheets"].to_pydict()
    names = ["a b.css", "export.jsonl#1", "none.css"]
    assert found["source"] == [f"s3://crawls/corpus/{name}" for name in names]
    assert found["rules"] == [1, 1, None]
    with pytest.raises(OSError, match="ACCESS_DENIED"):
        simdcss.arrow.tables_of_path(bucket.uri("corpus").replace(servers.SECRET, "wrong"))


class AnySession:
    """What holds both for a driver in this process and for Spark Connect."""

    def test_the_tables_of_binary_files(self, spark, corpus, program, tmp_path):
        files = [str(it) for it in corpus.iterdir() if it.is_file()]
        subprocess.run([program, "table", "all", "--append", "-o", tmp_path, *files])
        frame, stored = spark.read.format("binaryFile").load(files), read_parts(tmp_path)
        found = simdcss.spark.tables_of_files(frame)
        assert found.keys() == stored.keys()
        for name in ["sheets", "links"]:
            # These have even the keys of the command.
            pair = [{"any": it} for it in [found[name].toArrow(), stored[name]]]
            assert_same(*map(without_keys, pair))

        crawls = frame.where("path LIKE '%.warc%'")
        reasons = simdcss.spark.tables(crawls, "content")["sheets"].select("reason").collect()
        assert reasons
        assert all(re.search("gzip|WARC", row.reason) for row in reasons)

    def test_the_stats_of_a_list(self, spark, corpus, command):
        paths = [corpus / "made.warc", corpus / "stored", f"{corpus}/*.css"]
        found = simdcss.spark.stats_of_path(spark, paths, include="*")
        arguments = [*paths[:2], *corpus.glob("*.css")]
        assert [json.loads(found.to_json())] == command(
            "stats", "--format=json", "--include=*", *arguments
        )


class TestStandalone(AnySession):
    @pytest.fixture(scope="class")
    @staticmethod
    def spark(master):
        with SparkSession.builder.master(master).config(map=SETTINGS).getOrCreate() as session:
            send_the_package(session)
            yield session

    def test_the_tables_of_a_glob_in_s3(self, spark, bucket, expected):
        found = simdcss.spark.tables_of_path(spark, bucket.uri("cor*"), **EVERYTHING)
        assert_same(rows(found, "s3://crawls"), expected)

    def test_a_data_set_on_a_disk_is_shared_with_the_command(
        self, spark, corpus, expected, program, tmp_path
    ):
        append = [program, "table", "all", "--append", *FLAGS, "-o", tmp_path]
        subprocess.run([*append, corpus / "export.jsonl", corpus / "made.warc"], check=True)
        with pytest.warns(match="left out 1 of the inputs, first .*none"):
            inputs = [corpus, corpus / "none"]
            done = simdcss.spark.append_tables(spark, inputs, tmp_path, **EVERYTHING)
        assert (done.present, len(done.skipped)) == (2, 1)
        assert_same(rows(read_parts(tmp_path), corpus.parent), expected)
        again = subprocess.run([*append, corpus], capture_output=True, text=True)
        assert f"passed {done.added + 2} inputs" in again.stderr
        assert spark.read.parquet(f"{tmp_path}/*/pages.parquet").count() == len(expected["pages"])
        with pytest.raises(OSError, match="other options"):
            simdcss.spark.append_tables(spark, corpus, tmp_path, include="*")

    def test_a_data_set_in_s3_survives_the_death_of_its_tasks(
        self, spark, bucket, expected, tmp_path
    ):
        (deaths := tmp_path / "deaths").mkdir()
        moves = []

        def die_amid_the_moves(request, path):
            task = TaskContext.get()
            if request == "move" and task.attemptNumber() == 0:
                moves.append(path)
                if len(moves) == 7:
                    (deaths / str(task.partitionId())).touch()
                    os._exit(1)

        output, system = "died", stores.watched(bucket.system, die_amid_the_moves)
        call = {"output_filesystem": system, "part_size": 20_000, **EVERYTHING}
        first = simdcss.spark.append_tables(spark, bucket.uri("corpus"), f"crawls/{output}", **call)
        assert any(deaths.iterdir())
        parts = bucket.download(output, tmp_path / "parts")
        assert_same(rows(read_parts(parts), "s3://crawls"), expected)
        assert not (parts / ".simdcss").exists()

        # These name the same objects as the URI of the first call.
        hadoop = bucket.uri("corpus").replace("s3:", "s3a:")
        for path, system in [(hadoop, None), ("crawls/corpus", bucket.system)]:
            call = {"filesystem": system, **EVERYTHING}
            again = simdcss.spark.append_tables(spark, path, bucket.uri(output), **call)
            assert (again.added, again.present) == (0, first.added)

    def test_a_data_set_in_s3_survives_a_task_that_runs_twice_at_once(
        self, spark, bucket, expected, tmp_path
    ):
        # The executors cannot import `servers`.
        moves, hosts, patience = [], tmp_path / "hosts", servers.PATIENCE
        hosts.mkdir()

        def hold_up_the_first_task(request, path):
            task = TaskContext.get()
            if request != "move" or task.partitionId() != 0:
                return
            (hosts / os.environ["SPARK_LOCAL_IP"]).touch()
            moves.append(path)
            # The first attempt goes on when its copy has come as far, so that their moves mix.
            deadline = time.monotonic() + patience
            while len(moves) == 5 and len(list(hosts.iterdir())) < 2:
                assert time.monotonic() < deadline
                time.sleep(0.05)

        system = stores.watched(bucket.system, hold_up_the_first_task)
        call = {"output_filesystem": system, **EVERYTHING}
        simdcss.spark.append_tables(spark, bucket.uri("corpus"), "crawls/twice", **call)
        assert sorted(it.name for it in hosts.iterdir()) == servers.WORKERS
        found = read_parts(bucket.download("twice", tmp_path / "parts"))
        assert_same(rows(found, "s3://crawls"), expected)


class TestConnect(AnySession):
    @pytest.fixture(scope="class")
    @staticmethod
    def spark(master, tmp_path_factory):
        with contextlib.ExitStack() as stack:
            folder = tmp_path_factory.mktemp("connect")
            url = stack.enter_context(servers.connect_server(folder, master, SETTINGS))
            session = SparkSession.builder.remote(url).getOrCreate()
            stack.callback(session.stop)
            assert type(session).__module__ == "pyspark.sql.connect.session"
            send_the_package(session)
            yield session

    def test_the_tables_of_a_folder_in_s3(self, spark, bucket, expected):
        found = simdcss.spark.tables_of_path(spark, bucket.uri("corpus"), **EVERYTHING)
        some = ["sheets", "pages", "responses"]
        found = rows({name: found[name] for name in some}, "s3://crawls")
        assert_same(found, {name: expected[name] for name in some})

    def test_a_data_set_in_s3(self, spark, bucket, expected, tmp_path):
        simdcss.spark.append_tables(spark, bucket.uri("corpus"), bucket.uri("parts"), **EVERYTHING)
        assert_same(rows(read_parts(bucket.download("parts", tmp_path)), "s3://crawls"), expected)

    def test_a_column_has_the_results_of_arrow(self, spark):
        table = pa.table({"css": ["a { top: 0; 9 }", None, "(" * 5000], "row": [0, 1, 2]})
        frame, expected = spark.createDataFrame(table), simdcss.arrow.survey(table["css"])
        found = simdcss.spark.survey(frame, "css").toArrow().sort_by("row")
        assert found.to_pylist() == expected.sheets.to_pylist()
        assert simdcss.spark.stats(frame, "css").totals == expected.stats.totals
