"""Where files are. It takes a path or a URI, and gives its store and the means to open it."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import quote, unquote

import pyarrow as pa
from pyarrow import fs

Path: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = Path | Iterable[Path]

# A `?` is also a wildcard, so only one that a `name=` follows begins the options.
_URI = re.compile(
    r"(?P<scheme>[a-z][a-z0-9+.-]+)://(?P<host>[^/?]*)/?(?P<path>.*?)(?P<query>\?\w+=[^?]*)?",
    re.IGNORECASE | re.DOTALL,
)
_FILE_URI = re.compile(r"file:(?://(?:localhost)?)?(?=/)", re.IGNORECASE)
# The other names of a scheme. Spark's users know S3 by those of Hadoop's clients.
_SCHEMES = {"s3a": "s3", "s3n": "s3", "gcs": "gs"}
# The scheme for each `type_name` of a file system whose paths start with a bucket.
_BUCKET_SCHEMES = {"s3": "s3://", "gcs": "gs://"}
WILDCARD = re.compile(r"[*?[]")


@dataclass(frozen=True)
class Store:
    """A file system of pyarrow, or one bucket of it. It can be pickled before it is connected."""

    shown: str
    """What comes before a path in a source, such as `s3://bucket/`. It has no secret."""
    home: str
    """The same in one spelling, whichever way the call has named the store."""
    origin: Any = field(repr=False)
    """The file system, or else the URI of the store's root, with any credentials and options."""

    def locate(self, path: str) -> tuple[fs.FileSystem, str]:
        """The file system, and its name for `path`."""
        if not isinstance(self.origin, str):
            return self.origin, _tidy(path)
        system, root = _connect(self.origin)
        return system, _tidy(join(root, path))

    def info(self, path: str) -> Entry:
        system, name = self.locate(path)
        return Entry.of(_tidy(path), system.get_file_info(name))

    def entries(self, folder: str, *, recursive: bool = False) -> list[Entry]:
        """What is in `folder`, in the order in which the command walks one."""
        system, name = self.locate(folder)
        try:
            found = system.get_file_info(fs.FileSelector(name, True, recursive))
        except NotADirectoryError:
            return []
        start = len(name.strip("/"))
        entries = (Entry.of(join(folder, it.path.strip("/")[start:]), it) for it in found)
        return sorted(entries, key=lambda it: it.path.split("/"))

    def open(self, path: str) -> pa.NativeFile:
        system, name = self.locate(path)
        return system.open_input_file(name)


class Entry(NamedTuple):
    """A file or a folder of a store. If it is neither, it does not exist."""

    path: str
    is_file: bool
    is_folder: bool
    size: int
    modified: int
    """In nanoseconds, or 0 if the store does not tell."""

    @staticmethod
    def of(path: str, info: fs.FileInfo) -> Entry:
        is_folder = info.type == fs.FileType.Directory
        return Entry(path, info.is_file, is_folder, info.size or 0, info.mtime_ns or 0)

    @property
    def exists(self) -> bool:
        return self.is_file or self.is_folder

    def path_from(self, folder: str) -> str:
        """The rest of its path, which starts with `folder`."""
        return self.path[len(folder) :].lstrip("/")


class Address(NamedTuple):
    """A path in a store, or on this machine if `store` is None."""

    store: Store | None
    path: str

    @property
    def source(self) -> str:
        return self.path if self.store is None else self.store.shown + self.path

    @property
    def location(self) -> str:
        """A name that all addresses of one file have in common."""
        if self.store is not None:
            return self.store.home + self.path
        folder, name = os.path.split(self.path)
        return os.path.join(os.path.realpath(folder), name)

    def absolute(self) -> Address:
        """The same for a process that runs in another folder."""
        if self.store is not None:
            return self
        path = os.path.abspath(self.path)
        # `abspath` only drops the name before a `..`, which is wrong if that is a link or a glob.
        if os.pardir in self.path.split(os.sep) and not _is_same(path, self.path):
            path = os.path.join(os.getcwd(), self.path)
        return Address(None, os.path.join(path, "") if _wants_folders(self.path) else path)


def addresses(paths: Paths, filesystem: fs.FileSystem | None) -> list[Address]:
    """The address of one path or URI, or of each of several. Nothing is asked of any store."""
    several = [paths] if isinstance(paths, str | bytes | os.PathLike) else paths
    return [address(path, filesystem) for path in several]


def address(path: Path, filesystem: fs.FileSystem | None) -> Address:
    text = os.fsdecode(path)
    uri = _URI.fullmatch(text)
    if filesystem is not None:
        if not isinstance(filesystem, fs.FileSystem):
            raise TypeError(f"expected a pyarrow.fs.FileSystem, not {type(filesystem).__name__}")
        scheme = f"{uri['scheme']}://" if uri else ""
        store = Store(scheme, _BUCKET_SCHEMES.get(filesystem.type_name, scheme), filesystem)
        return _in_store(store, text.removeprefix(scheme))
    # wget makes folders with names such as `https:`.
    if os.path.lexists(text):
        return Address(None, text)
    if _FILE_URI.match(text):
        return Address(None, unquote(without_file_scheme(text), errors="surrogateescape"))
    if not uri:
        return Address(None, text)
    scheme, host = uri["scheme"].lower(), uri["host"]
    user, _, bare_host = host.rpartition("@")
    # Without a password, what comes before the `@` can be the container of Azure.
    bucket, usual = bare_host if ":" in user else host, _SCHEMES.get(scheme, scheme)
    root = f"{usual}://{quote(host, safe='@:%[]+=')}/{uri['query'] or ''}"
    return _in_store(Store(f"{scheme}://{bucket}/", f"{usual}://{bucket}/", root), uri["path"])


def without_file_scheme(uri: str) -> str:
    """`/a.css` for `file:/a.css` or `file:///a.css`. Anything else stays as it is."""
    scheme = _FILE_URI.match(uri)
    return uri[scheme.end() :] if scheme else uri


def join(folder: str, name: str) -> str:
    return f"{folder.rstrip('/')}/{name.lstrip('/')}" if folder else name.lstrip("/")


def _in_store(store: Store, path: str) -> Address:
    return Address(store, path if _wants_folders(path) else _tidy(path))


def _wants_folders(path: str) -> bool:
    """Whether it is a glob with a `/` at its end, which matches no file."""
    return path.endswith("/") and WILDCARD.search(path) is not None


def _is_same(first: str, second: str) -> bool:
    """Whether two local paths lead to the same place, and there is something."""
    return os.path.lexists(second) and os.path.realpath(first) == os.path.realpath(second)


def _tidy(path: str) -> str:
    return path.rstrip("/") or path[:1]


@functools.lru_cache(maxsize=16)
def _connect(uri: str) -> tuple[fs.FileSystem, str]:
    """The file system of `uri`, and its path there. A list of many URIs needs only one client."""
    system, root = fs.FileSystem.from_uri(uri)
    return system, root
