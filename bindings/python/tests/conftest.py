import gzip
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pyspark
import pytest
from pyspark.sql import SparkSession

ROOT = Path(__file__).parents[3]
HOME = Path(pyspark.__file__).parent
# The tests in `cluster` have executors that are processes of their own.
MASTER = "local[2]"
SETTINGS = {
    "spark.ui.enabled": "false",
    # On a busy machine, Python can take longer to start than the 15 s that Spark allows.
    "spark.python.authenticate.socketTimeout": "240s",
    "spark.task.maxFailures": "1",
    "spark.sql.shuffle.partitions": "2",
}


@pytest.fixture(autouse=True)
def _ctrl_c_interrupts():
    """A background job starts with Ctrl-C ignored, and Spark leaves its own handler behind."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def spark_environment():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_LOCAL_HOSTNAME", "localhost")
        patch.setenv("SPARK_HOME", str(HOME))
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        # These runs are too short to repay Java's optimizing compiler.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
        yield


@pytest.fixture(scope="session")
def spark(spark_environment):
    """Spark in local mode, on the loopback address."""
    with SparkSession.builder.master(MASTER).config(map=SETTINGS).getOrCreate() as session:
        yield session


@pytest.fixture(scope="session")
def program():
    """The path of the `simdcss` command."""
    path = os.environ.get("SIMDCSS_COMMAND", ROOT / "target/debug/simdcss")
    if not Path(path).exists():
        pytest.fail(f"{path} is missing: run `cargo build`, or set SIMDCSS_COMMAND")
    return path


@pytest.fixture(scope="session")
def write_tables(program, tmp_path_factory):
    """Runs `simdcss table all`, and gives the folder that it wrote."""

    def run(*arguments):
        folder = tmp_path_factory.mktemp("tables")
        call = [program, "table", "all", "-o", folder, *arguments]
        done = subprocess.run(call, capture_output=True)
        assert any(folder.iterdir()), done.stderr
        return folder

    return run


@pytest.fixture(scope="session")
def command(program):
    """Runs the `simdcss` command, and gives the JSON of each line that it prints."""

    def run(*arguments):
        done = subprocess.run([program, *arguments], capture_output=True)
        assert done.stdout, done.stderr
        return [json.loads(line) for line in done.stdout.splitlines()]

    return run


@pytest.fixture(scope="session")
def sheets(tmp_path_factory):
    """A folder of stylesheets: the recovery cases, and the corpus if SIMDCSS_SHARED is set."""
    folder = tmp_path_factory.mktemp("sheets")
    for line in (ROOT / "tests/data/recovery.jsonl").read_bytes().splitlines():
        case = json.loads(line)
        (folder / f"{case['name']}.css").write_bytes(case["css"].encode())
    shutil.copy(ROOT / "examples/sample.css", folder)
    (folder / "_empty.CSS").touch()
    (folder / "latin1.css").write_bytes(b'@charset "latin1"; .caf\xe9 { --\xe9: 1 }')
    if shared := os.environ.get("SIMDCSS_SHARED"):
        for file in Path(shared, "corpus").iterdir():
            shutil.copyfile(file, folder / file.name)
    return folder


@pytest.fixture(scope="session")
def crawl(sheets, tmp_path_factory):
    """The same with WARC files, one of them cut short, and a sheet that nests too deep."""
    folder = shutil.copytree(sheets, tmp_path_factory.mktemp("crawl") / "a [b]")
    page = b"<style>p { top: 0 }</style><p style='left: 1px !important'>"
    records = [
        response("a.css", "text/css; charset=shift_jis", "a { --色: red }".encode("shift_jis")),
        response("b.css", "text/css\r\nContent-Encoding: gzip", gzip.compress(b"b { gap: 0 }")),
        response("index.html", "text/html", page),
    ]
    (folder / "whole.warc.gz").write_bytes(b"".join(map(gzip.compress, records)))
    (folder / "cut.warc").write_bytes(records[0] + records[2][:-30])
    (folder / "deep.css").write_text("(" * 5000)
    return folder


def response(name, content_type, body):
    http = f"HTTP/1.1 200 OK\r\nContent-Type: {content_type}\r\n\r\n".encode() + body
    head = (
        f"WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: https://example.com/{name}\r\n"
        f"Content-Type: application/http; msgtype=response\r\nContent-Length: {len(http)}\r\n\r\n"
    )
    return head.encode() + http + b"\r\n\r\n"
