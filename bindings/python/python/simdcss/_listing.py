"""Finds the inputs of a call. It takes addresses of files, folders and globs, and gives files."""

from __future__ import annotations

import contextlib
import functools
import glob
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, NamedTuple

from simdcss._native import choose_files, list_files
from simdcss._stores import Address, Entry, Store, join

if TYPE_CHECKING:
    from simdcss._native import _Place, _Selection

_WILDCARD = re.compile(r"[*?[]")
_MISSING = "cannot read it: there is no such file or folder"
_UNMATCHED = "no file or folder matches it"

# How much of the files a task reads, once there are enough of them for every core.
_TASK_BYTES = 128 << 20
# To open a file takes about as long as to read this much of it.
_OPENING_BYTES = 64 << 10


class File(NamedTuple):
    """One input. It has a `reason` if it is only to be named as skipped."""

    address: Address
    size: int = 0
    modified: int = 0
    reason: str | None = None

    @staticmethod
    def in_store(store: Store, entry: Entry) -> File:
        return File(Address(store, entry.path), entry.size, entry.modified)

    def measured(self) -> File:
        """The same with its present size and time. Raises `OSError` if a local one is missing."""
        store, path = self.address
        if store is not None:
            return File.in_store(store, store.info(path))
        status = os.stat(path)
        return File(self.address, status.st_size, status.st_mtime_ns)

    def place(self) -> _Place:
        """What the native module reads it by."""
        store, path = self.address
        opener = None if store is None else functools.partial(store.open, path)
        return self.address.source, self.reason or opener


def find(addresses: Iterable[Address], selection: _Selection) -> list[File]:
    """The chosen files at `addresses`, in order. Those of this machine are not measured."""
    return [file for address in addresses for file in _files_at(address, selection)]


def find_and_measure(addresses: Iterable[Address], selection: _Selection) -> list[File]:
    """The same, each with its size."""
    files = find(addresses, selection)
    for index, file in enumerate(files):
        if file.address.store is None and file.reason is None:
            # The task that cannot read it says why.
            with contextlib.suppress(OSError):
                files[index] = file.measured()
    return files


def share_out(files: Sequence[File], cores: int) -> list[range]:
    """Cuts the indices of `files` into the tasks for a cluster, of about equal work."""
    costs = [file.size + _OPENING_BYTES for file in files]
    share = min(_TASK_BYTES, sum(costs) // cores)
    tasks, first, filled = [], 0, 0
    for index, cost in enumerate(costs):
        # A file goes to the next task if most of it would lie beyond the share of this one.
        if filled and filled + cost // 2 > share:
            tasks.append(range(first, index))
            first, filled = index, 0
        filled += cost
    return [*tasks, range(first, len(files))]


def _files_at(address: Address, selection: _Selection) -> Iterable[File]:
    """A name that exists is never taken for a glob."""
    store, path = address
    is_pattern = _WILDCARD.search(path)
    if store is None:
        if not is_pattern or os.path.lexists(path):
            return _local_files(path, selection)
        found = [file for it in _local_matches(path) for file in _local_files(it, selection)]
    else:
        entry = store.info(path)
        if entry.is_file or entry.is_folder:
            return _stored_files(store, entry, selection)
        if not is_pattern:
            return [File(address, reason=_MISSING)]
        matches = _stored_matches(store, "/" * path.startswith("/"), path.lstrip("/").split("/"))
        found = [file for it in matches for file in _stored_files(store, it, selection)]
    # With `**`, a glob matches both a folder and the files in it.
    distinct = {file.address.path: file for file in found}
    return distinct.values() or [File(address, reason=_UNMATCHED)]


def _local_files(path: str, selection: _Selection) -> list[File]:
    return [File(Address(None, name), reason=why) for name, why in list_files(path, selection)]


def _local_matches(pattern: str) -> list[str]:
    # The folders that exist are taken as they are, such as a working folder `a [b]`.
    folder = pattern
    while folder and not os.path.lexists(folder) and os.path.dirname(folder) != folder:
        folder = os.path.dirname(folder)
    matches = glob.glob(glob.escape(folder) + pattern[len(folder) :], recursive=True)
    return sorted(matches, key=lambda path: path.split(os.sep))


def _stored_files(store: Store, entry: Entry, selection: _Selection) -> list[File]:
    """`entry` itself, or the chosen files below it if it is a folder."""
    if not entry.is_folder:
        return [File.in_store(store, entry)]
    below = [it for it in store.entries(entry.path, recursive=True) if it.is_file]
    paths = [_relative(it, entry.path) for it in below]
    chosen = choose_files(store.shown + entry.path, paths, selection)
    return [File.in_store(store, it) for it, is_in in zip(below, chosen, strict=True) if is_in]


def _stored_matches(store: Store, folder: str, patterns: list[str]) -> Iterator[Entry]:
    """What matches `patterns` below `folder`, where each is for one name of a path.

    A bucket can be huge, so only a folder that a wildcard needs is listed.
    """
    first, *rest = patterns
    if first == "**":
        below = store.entries(folder, recursive=True)
        yield from (it for it in below if _fits(_relative(it, folder).split("/"), patterns))
    elif rest and not _WILDCARD.search(first):
        yield from _stored_matches(store, join(folder, first), rest)
    else:
        for entry in store.entries(folder):
            name = _relative(entry, folder)
            if name != first and not _fits([name], [first]):
                continue
            if not rest:
                yield entry
            elif entry.is_folder:
                yield from _stored_matches(store, entry.path, rest)


def _fits(names: list[str], patterns: list[str]) -> bool:
    """Whether a path matches. As in a shell, no wildcard matches a dot that starts a name."""
    if not names or not patterns:
        return not names and not patterns
    if names[0].startswith(".") and not patterns[0].startswith("."):
        return patterns[0] == "**" and _fits(names, patterns[1:])
    if patterns[0] == "**":
        is_last = len(names) == len(patterns) == 1
        return is_last or _fits(names, patterns[1:]) or _fits(names[1:], patterns)
    return fnmatchcase(names[0], patterns[0]) and _fits(names[1:], patterns[1:])


def _relative(entry: Entry, folder: str) -> str:
    return entry.path[len(folder) :].lstrip("/")
