"""Expands a glob as a shell does, on the disk or in a store. It takes a pattern, and gives the
files and folders that match."""

from __future__ import annotations

import os
from collections.abc import Iterator
from fnmatch import fnmatchcase

from simdcss._stores import WILDCARD, Entry, Store, join


class Disk:
    """This machine, with the two methods of a `Store` that a glob needs. It measures no file.

    The file system of pyarrow would do, but it follows every link to a folder, even round a circle,
    and refuses names that are not UTF-8.
    """

    def __init__(self) -> None:
        self.unlisted: dict[str, OSError] = {}
        """The folders that could hide a match, since they cannot be listed."""

    def info(self, path: str) -> Entry:
        is_folder = os.path.isdir(path)
        return Entry(path, os.path.lexists(path) and not is_folder, is_folder, 0, 0)

    def entries(self, folder: str, *, recursive: bool = False) -> list[Entry]:
        """With `recursive`, it leaves out links to folders, whose files would be read twice."""
        try:
            names = sorted(os.listdir(folder or os.curdir))
        except (FileNotFoundError, NotADirectoryError):
            return []
        except OSError as error:
            self.unlisted[folder] = error
            return []
        found = []
        for entry in (self.info(join(folder, name)) for name in names):
            if not (recursive and entry.is_folder):
                found.append(entry)
            elif not os.path.islink(entry.path):
                found += [entry, *self.entries(entry.path, recursive=True)]
        return found


def matches(tree: Store | Disk, pattern: str) -> Iterator[Entry]:
    """What matches `pattern`, in the order of the names."""
    names = [name for name in pattern.replace(os.sep, "/").split("/") if name]
    found = _matches(tree, "/" if pattern.startswith("/") else "", names)
    return (entry for entry in found if entry.is_folder or not pattern.endswith("/"))


def _matches(tree: Store | Disk, folder: str, patterns: list[str]) -> Iterator[Entry]:
    """What matches `patterns` below `folder`, where each is for one name of a path.

    A bucket can be huge, so only a folder that a wildcard needs is listed.
    """
    first, *rest = patterns
    if first == "**":
        below = tree.entries(folder, recursive=True)
        yield from (it for it in below if _fits(it.path_from(folder).split("/"), patterns))
    elif rest and not WILDCARD.search(first):
        yield from _matches(tree, join(folder, first), rest)
    else:
        for entry in _named(tree, folder, first):
            if not rest:
                yield entry
            elif entry.is_folder:
                yield from _matches(tree, entry.path, rest)


def _named(tree: Store | Disk, folder: str, pattern: str) -> list[Entry]:
    """The entry of that very name in `folder`, such as a working folder `a [b]`, or else each one
    whose name matches."""
    if not WILDCARD.search(pattern):
        return [it for it in [tree.info(join(folder, pattern))] if it.exists]
    entries = {it.path_from(folder): it for it in tree.entries(folder)}
    if pattern in entries:
        return [entries[pattern]]
    return [entry for name, entry in entries.items() if _fits([name], [pattern])]


def _fits(names: list[str], patterns: list[str]) -> bool:
    """Whether a path matches. No wildcard matches a dot that starts a name."""
    if not names or not patterns:
        return not names and not patterns
    if names[0].startswith(".") and not patterns[0].startswith("."):
        return patterns[0] == "**" and _fits(names, patterns[1:])
    if patterns[0] == "**":
        is_last = len(names) == len(patterns) == 1
        return is_last or _fits(names, patterns[1:]) or _fits(names[1:], patterns)
    return fnmatchcase(names[0], patterns[0]) and _fits(names[1:], patterns[1:])
