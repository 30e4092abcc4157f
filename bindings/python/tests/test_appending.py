"""The steps of `append_tables` without Spark, so that they can be stopped at every request."""

import functools
import itertools
import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from comparing import assert_same, read_parts, without_keys
from conftest import response
from simdcss._appending import plan, total
from simdcss._parts import Parts
from simdcss._reading import Reading
from simdcss._stores import address, addresses
from stores import store_in, watched

EVERYTHING = Reading((["*"], [], None), None, {})


class Call:
    """One call, whose steps a test takes. The data set is in `system`, or else on the disk."""

    def __init__(
        self, inputs, output, system=None, cores=2, reading=EVERYTHING, source=None, part_size=30
    ):
        parts = Parts(address(output, system))
        job, self.tasks, self.outcome = plan(
            addresses(inputs, source), parts, reading, part_size, cores
        )
        self.perform, self.parts = job.perform, job.parts

    def finish(self):
        outcome = total([self.outcome, *map(self.perform, self.tasks)])
        self.parts.close_and_verify()
        return outcome.added, outcome.present, outcome.skipped


class Outage:
    """Fails every request from the one with the number `first` on, until `first` is None."""

    def __init__(self):
        self.first, self.count = None, 0

    def __call__(self, request, path):
        if self.first is not None:
            self.count += 1
            if self.count > self.first:
                raise ConnectionResetError("the store went away")


@pytest.fixture
def inputs(tmp_path):
    (folder := tmp_path / "inputs").mkdir()
    sheets = (response(f"{n}.css", "text/css", b"a { top: %dpx }" % n) for n in range(4))
    page = response("", "text/html", b"<link rel=stylesheet href=1.css><style>/* a */</style>")
    (folder / "a.warc").write_bytes(b"".join(sheets) + page)
    (folder / "b.css").write_text("b { background: url(c.png); 9 }")
    (folder / "c.tar").write_bytes(bytes(1024))
    (folder / "d.css").write_text("(" * 5000)
    return folder


@pytest.fixture
def append(program):
    def run(output, *arguments):
        call = [program, "table", "all", "--append", "-o", output, *arguments]
        return subprocess.run(call, capture_output=True, text=True)

    return run


@pytest.fixture
def expected(append, inputs, tmp_path):
    append(tmp_path / "expected", "--include", "*", inputs)
    return read_parts(tmp_path / "expected")


@pytest.fixture(params=["disk", "store"])
def system(request):
    return None if request.param == "disk" else store_in("/")


def assert_whole(output, expected):
    found = read_parts(output)
    assert_same(without_keys(found), without_keys(expected))
    assert set(found["sheets"]["sheet"].to_pylist()) == set(expected["sheets"]["sheet"].to_pylist())
    assert not list(output.glob(".simdcss/spark/*"))


def test_rows_and_keys_are_those_of_the_command(inputs, system, expected, append, tmp_path):
    output = tmp_path / "parts"
    assert Call([inputs, inputs / "b.css"], output, system).finish() == (4, 1, [])
    assert_whole(output, expected)
    assert len(list(output.glob("part-*"))) > 2
    assert Call(inputs, output, system).tasks == []
    assert "passed 4 inputs" in append(output, "--include", "*", inputs).stderr


def test_it_fills_the_gaps_that_the_command_left(inputs, system, expected, append, tmp_path):
    output = tmp_path / "parts"
    append(output, "--include", "*", "--part-size", "1", inputs / "a.warc", inputs / "b.css")
    records = output.glob("*/inputs.jsonl")
    shutil.rmtree(next(it.parent for it in records if '"first":2' in it.read_text()))
    os.utime(inputs / "b.css", (0, 0))
    assert Call(inputs, output, system).finish() == (3, 1, [])
    assert_whole(output, expected)


def test_every_option_is_recorded_as_the_command_records_it(inputs, append, tmp_path):
    options = {"encoding": "latin1", "environment_encoding": "utf-8", "idents": "any"}
    options |= {"max_size": 9000, "max_depth": 9, "max_diagnostics": 0, "max_steps": 1_000_000}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    flags += ["--include=b*", "--include=*.warc", "--exclude=x", "--field=css", "--validate"]
    options["allow_at_rule"] = ["y", "x"]
    reading = Reading((["b*", "*.warc"], "x", "css"), "rules", options)
    output = tmp_path / "parts"
    with pytest.warns(match="passed over 1 archive"):
        assert Call(inputs, output, reading=reading).finish() == (2, 0, [])
    assert "passed 2 inputs" in append(output, *flags, "--allow-at-rule=x,y", inputs).stderr
    with pytest.raises(OSError, match="validate is `rules` there and not set here"):
        Call(inputs, output)


def test_kept_fields_keep_the_types_that_the_data_set_has(system, append, tmp_path):
    output = tmp_path / "parts"
    for name, rank in [("a", 1.5), ("b", 2), ("c", 3)]:
        (tmp_path / f"{name}.jsonl").write_text(f'{{"text": "", "rank": {rank}, "page": "{name}"}}')
    reading = Reading(([], [], None), None, {}, "site=page,rank")
    for name in ["a.jsonl", "b.jsonl"]:
        assert Call(tmp_path / name, output, system, reading=reading).finish() == (1, 0, [])
    assert append(output, "--keep", "site=page,rank", tmp_path / "c.jsonl").returncode == 0
    found = read_parts(output)["sheets"].sort_by("site").select(["site", "rank"]).to_pydict()
    assert found == {"site": ["a", "b", "c"], "rank": [1.5, 2.0, 3.0]}


def test_a_misspelled_field_does_not_become_a_column_for_good(system, tmp_path):
    (file := tmp_path / "a.jsonl").write_text('{"text": "", "rank": 1}')
    output, keeping = tmp_path / "parts", functools.partial(Reading, ([], [], None), None, {})
    with pytest.raises(ValueError, match=r"a value for `rnak`.* as in `a=rnak:text`"):
        Call(file, output, system, reading=keeping("rank,a=rnak"))
    assert not output.exists()
    with pytest.warns(match="no row has a value for the kept field `rnak`"):
        assert Call(file, output, system, reading=keeping("a=rnak:text")).finish() == (1, 0, [])


def test_a_task_that_runs_twice_doubles_no_row(inputs, system, expected, tmp_path):
    call = Call(inputs, tmp_path / "parts", system)
    for task in call.tasks:
        call.perform(task)
    assert call.finish() == (4, 0, [])
    assert_whole(tmp_path / "parts", expected)


@pytest.mark.parametrize("then", ["retry", "new call"])
def test_a_task_can_stop_between_any_two_requests(then, inputs, expected, tmp_path):
    # Most requests are the same for each of the eleven tables, and a step of five meets every kind.
    for first in itertools.count(step=5):
        output, outage = tmp_path / f"parts-{first}", Outage()
        call = Call(inputs, output, watched(store_in("/"), outage))
        outage.first = first
        try:
            call.perform(call.tasks[0])
            break
        except OSError as error:
            assert "went away" in str(error)
        outage.first = None
        # A call for another cluster makes other parts.
        (call if then == "retry" else Call(inputs, output, store_in("/"), cores=1)).finish()
        assert_whole(output, expected)
    assert first > 40


def test_a_second_attempt_can_overtake_the_first_at_any_move(inputs, expected, tmp_path):
    def before(request, _):
        if request == "move" and next(moves) == number:
            overtaken.append(call.perform(call.tasks[0]))

    for number in itertools.count(step=5):
        moves, overtaken, output = itertools.count(), [], tmp_path / f"parts-{number}"
        call = Call(inputs, output, watched(store_in("/"), before), cores=1)
        call.finish()
        assert_whole(output, expected)
        if not overtaken:
            break
    assert number > 10


def test_a_later_call_stops_the_tasks_of_an_earlier_one(inputs, system, expected, tmp_path):
    output = tmp_path / "parts"
    earlier = Call(inputs, output, system)
    earlier.perform(earlier.tasks[0])
    later = Call(inputs, output, system, cores=1)
    with pytest.raises(OSError, match="a later one has taken over"):
        earlier.perform(earlier.tasks[1])
    earlier.parts.close()
    later.finish()
    assert_whole(output, expected)


@pytest.mark.parametrize("moved", [0, 5])
def test_a_later_call_can_take_over_while_an_attempt_moves_its_files(
    moved, inputs, expected, tmp_path
):
    """The attempt moves one more file after the later call has seen its draft."""
    output, moves = tmp_path / "parts", itertools.count()
    waits, is_seen, has_moved, is_over = (Event() for _ in range(4))

    def in_the_attempt(request, _):
        if request == "move" and 0 <= (turn := next(moves) - moved) < 2:
            (waits, has_moved)[turn].set()
            assert (is_seen, is_over)[turn].wait(600)

    def in_the_later_call(request, _):
        if request in ("move", "delete_dir") and not is_seen.is_set():
            is_seen.set()
            assert has_moved.wait(600)

    earlier = Call(inputs, output, watched(store_in("/"), in_the_attempt))
    with ThreadPoolExecutor() as pool:
        attempt = pool.submit(earlier.perform, earlier.tasks[0])
        try:
            assert waits.wait(600)
            later = Call(inputs, output, watched(store_in("/"), in_the_later_call), cores=1)
        finally:
            is_seen.set()
            is_over.set()
    assert "a later one has taken over" in str(attempt.exception())
    later.finish()
    assert_whole(output, expected)


def test_the_draft_of_an_attempt_that_outlived_its_call_is_not_published(
    inputs, expected, tmp_path
):
    output, later = tmp_path / "parts", []

    def before(request, _):
        if request == "create_dir" and later:
            later.pop()()

    earlier = Call(inputs, output, watched(store_in("/"), before))
    # Its larger parts have other names.
    later.append(lambda: Call(inputs, output, store_in("/"), part_size=1000).finish())
    with pytest.raises(OSError, match="a later one has taken over"):
        earlier.perform(earlier.tasks[0])
    assert list(output.glob(".simdcss/spark/*/*/*.whole"))
    assert Call(inputs, output, store_in("/")).finish() == (0, 4, [])
    assert_whole(output, expected)


def test_two_attempts_at_the_plan_do_not_stop_each_other(inputs, system, expected, tmp_path):
    arguments = addresses(inputs, None), Parts(address(tmp_path / "parts", system)), EVERYTHING
    (job, tasks, _), _ = (plan(*arguments, 30, 2) for _ in range(2))
    assert total(list(map(job.perform, tasks))).added == 4
    job.parts.close_and_verify()
    assert_whole(tmp_path / "parts", expected)


def test_a_call_with_other_options_stops_no_one(inputs, system, expected, tmp_path):
    call = Call(inputs, tmp_path / "parts", system)
    call.perform(call.tasks[0])
    with pytest.raises(OSError, match="other options"):
        Call(inputs, tmp_path / "parts", system, reading=Reading(("*", [], None), "all", {}))
    call.finish()
    assert_whole(tmp_path / "parts", expected)


def test_rows_that_the_command_added_meanwhile_are_named(inputs, append, tmp_path):
    call = Call(inputs, tmp_path / "parts")
    append(tmp_path / "parts", "--include", "*", inputs / "a.warc")
    with pytest.raises(OSError, match=r"both have rows of .*a\.warc"):
        call.finish()


@pytest.mark.parametrize("source", [None, store_in("/")], ids=["disk", "store"])
def test_an_input_that_is_missing_or_has_changed_is_left_out(inputs, source, tmp_path):
    output = tmp_path / "parts"
    Call(inputs, output, source=source).finish()
    before = without_keys(read_parts(output))
    (inputs / "b.css").write_text("c {}")
    os.utime(inputs / "d.css", (0, 0))
    added, present, skipped = Call([inputs, inputs / "x"], output, source=source).finish()
    assert (added, present) == (0, 3)
    assert [name for name, _ in skipped] == [str(inputs / "x"), str(inputs / "b.css")]
    assert "cannot read it" in skipped[0][1]
    assert "remove part-" in skipped[1][1]
    assert without_keys(read_parts(output)) == before


@pytest.mark.parametrize("source", [None, store_in("/")], ids=["disk", "store"])
def test_an_input_that_changes_between_two_attempts_fails_the_second(inputs, source, tmp_path):
    call = Call(inputs, tmp_path / "parts", cores=1, source=source)
    call.perform(call.tasks[0])
    (inputs / "b.css").write_text("c {}")
    with pytest.raises(OSError, match=r"b\.css changed during this call"):
        call.perform(call.tasks[0])
    call.parts.close_and_verify()


def test_a_data_set_among_its_inputs_is_not_read(inputs, system, expected):
    for counts in [(4, 0, []), (0, 4, [])]:
        assert Call(inputs, inputs / "parts", system).finish() == counts
    assert_whole(inputs / "parts", expected)


def test_a_data_set_among_its_inputs_is_known_through_a_link(inputs, expected, tmp_path):
    (link := tmp_path / "link").symlink_to(inputs)
    for counts in [(4, 0, []), (0, 4, [])]:
        assert Call(inputs, link / "parts").finish() == counts
    assert_whole(inputs / "parts", expected)


def test_what_is_no_whole_data_set_is_refused_and_kept(inputs, system, write_tables, tmp_path):
    with pytest.raises(OSError, match="the tables of a single run"):
        Call(inputs, write_tables(inputs / "b.css"), system)
    Call(inputs, output := tmp_path / "parts", system).finish()
    (record := next(output.glob("*/inputs.jsonl"))).unlink()
    with pytest.raises(OSError, match=r"has tables but no inputs\.jsonl"):
        Call(inputs, output, system)
    assert (record.parent / "sheets.parquet").exists()
