"""The two steps of `simdcss.spark.append_tables` that run on executors, without Spark itself.

`plan` takes the addresses of a call, and gives a `Task` for each share of the files that the data
set lacks. `Job.perform` takes one, and publishes its parts. `_parts` tells why it may be repeated.
"""

from __future__ import annotations

import contextlib
import functools
import os
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import pyarrow as pa

from simdcss._listing import File, find, share_out
from simdcss._native import Marks
from simdcss._parts import Parts, scratch_folder
from simdcss._reading import Reading
from simdcss._stores import Address

# A copy of a larger object is kept on the disk.
_IN_MEMORY = 32 << 20


@dataclass(frozen=True, kw_only=True)
class Appended:
    """What `append_tables` did."""

    added: int = 0
    """How many files it added. One that is damaged has a row of `sheets` with a `reason`."""
    present: int = 0
    """How many it passed, because the data set has them."""
    skipped: list[tuple[str, str]] = field(default_factory=list)
    """The `(source, reason)` of each that it left out. These have no rows from this call."""


def total(outcomes: list[Appended]) -> Appended:
    return Appended(
        added=sum(it.added for it in outcomes),
        present=sum(it.present for it in outcomes),
        skipped=[pair for it in outcomes for pair in it.skipped],
    )


@dataclass(frozen=True)
class Task:
    files: list[File]
    parts: list[str]
    """The parts that had any rows of those files when the call began. Later ones must not count, or
    a second attempt would cut its parts elsewhere than the first."""


@dataclass(frozen=True)
class Job:
    """What the tasks of one call have in common."""

    parts: Parts
    reading: Reading
    part_size: int

    def perform(self, task: Task) -> Appended:
        """Adds the files of `task`. It raises if this attempt could differ from another one."""
        parts, outcomes = self.parts, []
        with parts.draft() as draft:
            publish = functools.partial(parts.publish, draft)
            writer = self.reading.writer(
                parts.catalog_of(task.parts), draft, self.part_size, publish
            )
            for file in task.files:
                with _opened(file) as opened:
                    result = writer.add(_marks(file), opened)
                if isinstance(result, str):
                    reason = "it has changed since its rows were added, so it is left out; "
                    reason += f"to replace them, remove {result} and append the inputs again"
                    outcomes.append(Appended(skipped=[(file.address.source, reason)]))
                else:
                    outcomes.append(Appended(added=1) if result else Appended(present=1))
            writer.finish()
        return total(outcomes)


def plan(
    addresses: list[Address], parts: Parts, reading: Reading, part_size: int, cores: int
) -> tuple[Job, list[Task], Appended]:
    """Opens the data set of `parts`. Also gives the outcome for the files that need no task."""
    files = [it for it in find(addresses, reading.selection) if not parts.owns(it.address)]
    if reading.keep:
        earlier = parts.stored_options().get("keep", "").splitlines()
        reading = reading.settled_for_good(map(File.place, files), earlier)
    parts = replace(parts, options=reading.recorded())
    catalog, all_parts = parts.open()
    present, skipped = 0, []
    wanted, needs, seen = [], [], set()
    for file in files:
        try:
            file, marks = _examine(file)
        except OSError as error:
            skipped.append((file.address.source, file.reason or f"cannot read it: {error}"))
            continue
        if marks.location in seen or catalog.has(marks):
            present += 1
            continue
        seen.add(marks.location)
        about = catalog.parts_about(marks)
        wanted.append(file)
        needs.append(all_parts if about is None else about)
    tasks = [
        Task([wanted[at] for at in share], sorted({name for at in share for name in needs[at]}))
        for share in share_out(wanted, cores)
        if share
    ]
    return Job(parts, reading, part_size), tasks, Appended(present=present, skipped=skipped)


def _examine(file: File) -> tuple[File, Marks]:
    """`file` with its size, and its marks. Raises `OSError` if no task could read it."""
    if file.reason is not None:
        raise OSError(file.reason)
    marks = _marks(file)
    if file.address.store is not None:
        return file, marks
    os.close(os.open(file.address.path, os.O_RDONLY))
    return file.measured(), marks


def _marks(file: File) -> Marks:
    if file.address.store is None:
        return Marks.of_file(file.address.path)
    # A store may give fractions of a second when it lists, but not when it is asked for one file.
    modified = file.modified // 10**9 * 10**9
    return Marks.of_object(file.address.source, file.address.location, file.size, modified)


@contextlib.contextmanager
def _opened(file: File) -> Iterator[pa.NativeFile]:
    """The bytes of `file`, if it is still as the plan saw it.

    Its keys come from its digest, so it is read twice. An object is fetched only once, into a copy.
    """
    store, path = file.address
    if store is None:
        with open(path, "rb") as local:
            _check_unchanged(file)
            yield pa.PythonFile(local, "r")
            _check_unchanged(file)
        return
    with tempfile.SpooledTemporaryFile(_IN_MEMORY, dir=scratch_folder()) as copy:
        with store.open(path) as stored:
            shutil.copyfileobj(stored, copy, 8 << 20)
        _check_unchanged(file)
        yield pa.PythonFile(copy, "r")


def _check_unchanged(file: File) -> None:
    now, unit = file.measured(), 1 if file.address.store is None else 10**9
    if (now.size, now.modified // unit) != (file.size, file.modified // unit):
        raise OSError(f"{file.address.source} changed during this call; repeat it to go on")
