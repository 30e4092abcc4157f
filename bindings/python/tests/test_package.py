import _thread
import contextlib
import doctest
import os
import subprocess
import sys
import threading
from pathlib import Path

import pyarrow as pa
import pytest

import simdcss
from simdcss import _native
from simdcss.arrow import survey

CSS = "a { top: 1px }" * 50_000
SHEET = simdcss.parse(CSS)


def python(code, **variables):
    environment = {**os.environ, **variables}
    return subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)


@pytest.mark.parametrize(
    "work",
    [
        lambda: simdcss.parse(CSS),
        lambda: simdcss.check(CSS),
        lambda: simdcss.tokenize(CSS),
        lambda: simdcss.serialize(SHEET, normalize=True),
        lambda: simdcss.Stats().add(CSS),
        lambda: _native.Batch([CSS.encode()], simdcss.Stats(), is_text=True, by_sheet=False),
    ],
    ids=["parse", "check", "tokenize", "serialize", "stats", "batch"],
)
def test_another_thread_runs_meanwhile(work):
    work()
    start, ran = threading.Event(), threading.Event()
    thread = threading.Thread(target=lambda: start.wait() and ran.set())
    usual = sys.getswitchinterval()
    # The interpreter now never takes the GIL away: only `work` can give it up.
    sys.setswitchinterval(3600)
    try:
        thread.start()
        start.set()
        for _ in range(1000):
            if not ran.is_set():
                work()
        assert ran.is_set()
    finally:
        sys.setswitchinterval(usual)
        thread.join()


def test_threads_can_share_one_stats():
    stats, part = simdcss.Stats(), survey(pa.array(["b{}"])).stats

    def work():
        for _ in range(200):
            stats.add("a{}")
            stats.merge(part)

    threads = [threading.Thread(target=work) for _ in range(4)]
    for step in [threading.Thread.start, threading.Thread.join]:
        for thread in threads:
            step(thread)
    assert stats.totals["rules"] == 1600


def test_ctrl_c_stops_add_path_and_adds_nothing(tmp_path):
    # The pipe never ends, so only the signal can end the call.
    os.mkfifo(pipe := tmp_path / "endless.jsonl")

    def feed():
        with contextlib.suppress(BrokenPipeError), pipe.open("wb", buffering=0) as file:
            _thread.interrupt_main()
            while True:
                file.write(b'{"text": "a{}"}\n' * 1000)

    stats, thread = simdcss.Stats(), threading.Thread(target=feed, daemon=True)
    thread.start()
    with pytest.raises(KeyboardInterrupt):
        stats.add_path(pipe)
    thread.join()
    assert stats == simdcss.Stats()


@pytest.mark.parametrize("extra", ["arrow", "spark"])
def test_the_extras_are_optional(extra):
    hide = "import sys; sys.modules.update(pyarrow=None, pyspark=None, typing_extensions=None)"
    done = python(f"{hide}; import simdcss; print(simdcss.check('')); import simdcss.{extra}")
    assert done.stdout.strip() == b"[]"
    assert f"extra [{extra}]" in done.stderr.decode()


def test_an_unknown_kernel_is_an_error_that_lists_the_others():
    done = python("import simdcss; simdcss.parse('')", SIMDCSS_KERNEL="none")
    assert b"RuntimeError: SIMDCSS_KERNEL" in done.stderr
    assert b"portable" in done.stderr


def test_the_examples_in_the_manual_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (Path(__file__).parents[3] / "docs/python.md").read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(manual.replace("```", ""), {}, "manual", None, 0)
    for failed, attempted in [doctest.DocTestRunner().run(examples), doctest.testmod(simdcss)]:
        assert attempted > 0
        assert failed == 0
