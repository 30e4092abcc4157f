"""Finds the inputs of a call. It takes addresses of files, folders and globs, and gives files."""

from __future__ import annotations

import contextlib
import functools
import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from simdcss._globs import Disk, matches
from simdcss._native import choose_files, list_files
from simdcss._stores import WILDCARD, Address, Entry, Store

if TYPE_CHECKING:
    from simdcss._native import _Place, _Selection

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
    disk = Disk()
    tree = store or disk

    def files_of(entry: Entry) -> list[File]:
        if store is not None:
            return _stored_files(store, entry, selection)
        listed = list_files(entry.path, selection)
        return [File(Address(None, name), reason=why) for name, why in listed]

    if (entry := tree.info(path)).exists:
        return files_of(entry)
    if not WILDCARD.search(path):
        # For a local one, the reader finds the reason by itself.
        return [File(address, reason=None if store is None else _MISSING)]
    # With `**`, a glob matches both a folder and the files in it.
    found = [file for entry in matches(tree, path) for file in files_of(entry)]
    for folder, error in disk.unlisted.items():
        found.append(File(Address(None, folder), reason=f"cannot read it: {error.strerror}"))
    distinct = {file.address.path: file for file in found}
    return distinct.values() or [File(address, reason=_UNMATCHED)]


def _stored_files(store: Store, entry: Entry, selection: _Selection) -> list[File]:
    """`entry` itself, or the chosen files below it if it is a folder."""
    if not entry.is_folder:
        return [File.in_store(store, entry)]
    below = [it for it in store.entries(entry.path, recursive=True) if it.is_file]
    paths = [it.path_from(entry.path) for it in below]
    chosen = choose_files(store.shown + entry.path, paths, selection)
    return [File.in_store(store, it) for it, is_in in zip(below, chosen, strict=True) if is_in]
