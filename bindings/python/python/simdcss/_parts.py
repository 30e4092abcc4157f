"""The folder of a data set, on a disk or in an object store. It takes finished parts, and gives the
catalog of those that are there.

A store has no lock and cannot rename a folder, and Spark may run a task twice, even at one time.
Four rules keep the data set whole all the same:

1. Every attempt at a task makes the same parts, with the same names and bytes. So a second one can
   only replace a file with its equal.
2. An attempt first stores all of a part as a draft, below `.simdcss/spark/CALL/`. Then it moves the
   files to their place, each at once, and the record last. On a disk it renames the whole folder.
3. A part that has tables but no record was stopped between two moves. The rest of it is in a draft,
   from which the end of the call, or else the next call, moves it. The attempt may still be alive
   then, so either of the two can find that the other has moved a file. No part is ever removed.
4. Another call shares the files out in another way, and so makes other parts. Therefore a call
   removes the `claim` of each earlier one, and a task publishes nothing once its claim is gone.
"""

from __future__ import annotations

import contextlib
import json
import os
import tempfile
import uuid
from collections import defaultdict
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from pyarrow import fs

from simdcss._native import Catalog
from simdcss._stores import Address, Store, join

_RECORD = "inputs.jsonl"
_PROPERTIES = "properties.parquet"
_HIDDEN = ".simdcss"
_CALLS = f"{_HIDDEN}/spark"
# How many records are fetched at a time.
_REQUESTS = 16
_LOCAL = Store("", "", fs.LocalFileSystem())


def scratch_folder() -> str | None:
    """Where Spark lets an executor keep temporary files."""
    folder = os.environ.get("SPARK_LOCAL_DIRS", "").partition(",")[0]
    return folder if os.path.isdir(folder) else None


@dataclass(frozen=True)
class Parts:
    """One call's access to the data set at `root`."""

    root: Address
    options: dict[str, str] = field(default_factory=dict)
    """As a record has them."""
    call: str = field(default_factory=lambda: uuid.uuid4().hex)
    """A name that no other call has. The driver chooses it, so that two attempts at opening the
    data set do not take it over from one another."""

    def stored_options(self) -> dict[str, str]:
        """The options of any one part. What is wrong with that part shows when this is opened."""
        for entry in self._store.entries(self.root.path):
            if entry.is_folder and (record := self._store.info(join(entry.path, _RECORD))).is_file:
                with (
                    self._store.open(record.path) as file,
                    contextlib.suppress(ValueError, LookupError, TypeError),
                ):
                    return dict(json.loads(file.read().partition(b"\n")[0])["options"])
        return {}

    def open(self) -> tuple[Catalog, list[str]]:
        """Takes the data set over from any earlier call. Gives its catalog, and its parts."""
        # A call with the wrong options must not stop one that is at work.
        folders = self._folders("")
        self._catalog(folders, [name for name in _tops(folders) if _RECORD in folders[name]][:1])

        calls = (it.path.rpartition("/")[2] for it in self._store.entries(self._path(_CALLS)))
        for call in set(calls) - {self.call}:
            self._end(call)
        self._write(f"{_CALLS}/{self.call}/claim", [])
        return self._whole_catalog()

    def close(self) -> None:
        """Ends this call, whether its tasks have succeeded or not."""
        self._end(self.call)

    def close_and_verify(self) -> None:
        """Also raises `OSError` if a part is incomplete, or has the same rows as another."""
        self.close()
        self._whole_catalog()

    def catalog_of(self, names: Iterable[str]) -> Catalog:
        """The catalog of only the parts `names`."""
        folders = {name: self._folders(name)[""] for name in names}
        return self._catalog(folders, list(folders))

    def owns(self, file: Address) -> bool:
        """Whether `file` belongs to the data set, which may lie in a folder of inputs."""
        # This spares nearly all files the search for links in their paths.
        if not any(mark in file.path for mark in ["part-", _HIDDEN, _PROPERTIES]):
            return False
        root = Address(self.root.store, join(self.root.path, "")).location
        path = file.location.removeprefix(root)
        is_own = path.startswith(("part-", _HIDDEN)) if "/" in path else path == _PROPERTIES
        return is_own and file.location.startswith(root)

    @contextlib.contextmanager
    def draft(self) -> Iterator[str]:
        """The path of a local folder, not yet made, in which an attempt can write its parts."""
        is_local = self.root.store is None
        self._check_claim()
        parent = self._path(f"{_CALLS}/{self.call}") if is_local else scratch_folder()
        with tempfile.TemporaryDirectory(dir=parent, ignore_cleanup_errors=True) as folder:
            yield os.path.join(folder, "part")

    def publish(self, draft: str, name: str) -> None:
        """Makes the local folder `draft` the part `name`, unless another attempt has done so."""
        if self._has(f"{name}/{_RECORD}"):
            return
        self._check_claim()
        if self.root.store is None:
            self._rename(draft, name)
            return
        stored = f"{_CALLS}/{self.call}/{uuid.uuid4().hex}/{name}"
        files = os.listdir(draft)
        for file in files:
            with open(os.path.join(draft, file), "rb") as local:
                self._write(f"{stored}/{file}", iter(lambda: local.read(4 << 20), b""))
        # A write that fails can leave the start of a file, so the record does not show this.
        self._write(f"{stored}.whole", [])
        self._check_claim()
        self._move(stored, name, files)

    @property
    def _store(self) -> Store:
        return self.root.store or _LOCAL

    def _path(self, path: str) -> str:
        return join(self.root.path, path) if path else self.root.path

    def _locate(self, path: str) -> tuple[fs.FileSystem, str]:
        return self._store.locate(self._path(path))

    def _has(self, file: str) -> bool:
        return self._store.info(self._path(file)).is_file

    def _check_claim(self) -> None:
        if not self._has(f"{_CALLS}/{self.call}/claim"):
            raise OSError(f"this call has ended, or a later one has taken over {self.root.source}")

    def _folders(self, top: str) -> defaultdict[str, dict[str, int]]:
        """The size of each file below `top`, by the path of its folder from there and its name."""
        folders = defaultdict[str, dict[str, int]](dict)
        for entry in self._store.entries(self._path(top), recursive=True):
            if entry.is_file:
                folder, _, name = entry.path_from(self._path(top)).rpartition("/")
                folders[folder][name] = entry.size
        return folders

    def _whole_catalog(self) -> tuple[Catalog, list[str]]:
        folders = self._folders("")
        return self._catalog(folders, _tops(folders)), _tops(folders)

    def _catalog(self, folders: dict[str, dict[str, int]], names: list[str]) -> Catalog:
        def record(name: str) -> bytes:
            if _RECORD not in folders[name]:
                return b""
            with self._store.open(self._path(f"{name}/{_RECORD}")) as file:
                return bytes(file.read())

        try:
            catalog = Catalog(self.options, folders.get("", {}))
            with ThreadPoolExecutor(_REQUESTS) as pool:
                for name, text in zip(names, pool.map(record, names), strict=True):
                    catalog.enter(name, folders[name], text)
        except OSError as error:
            raise OSError(f"cannot append to {self.root.source}: {error}") from error
        return catalog

    def _end(self, call: str) -> None:
        """Stops the tasks of `call`, completes the parts that they left, and removes the drafts."""
        own = f"{_CALLS}/{call}"
        system, path = self._locate(own)
        try:
            system.delete_file(f"{path}/claim")
            was_at_work = True
        except FileNotFoundError:
            was_at_work = False
        drafts = self._folders(own)
        for draft, files in drafts.items():
            attempt, _, name = draft.partition("/")
            if f"{name}.whole" not in drafts.get(attempt, {}):
                continue
            arrived = self._folders(name)[""]
            # An attempt that has just seen the claim is about to move its first file. But one that
            # has outlived its call can have left a draft of rows that other parts have by now.
            if _RECORD not in arrived and (arrived or was_at_work):
                self._move(f"{own}/{draft}", name, files)
        # This can fail while an attempt still writes there. The next call then removes the rest.
        with contextlib.suppress(OSError):
            system.delete_dir(path)

    def _write(self, path: str, blocks: Iterable[bytes]) -> None:
        system, name = self._locate(path)
        _make_folder(system, name.rpartition("/")[0])
        with system.open_output_stream(name, compression=None) as file:
            for block in blocks:
                file.write(block)

    def _move(self, draft: str, name: str, files: Iterable[str]) -> None:
        (system, source), (_, target) = self._locate(draft), self._locate(name)
        _make_folder(system, target)
        for file in sorted(files, key=lambda it: (it == _RECORD, it)):
            try:
                system.move(f"{source}/{file}", f"{target}/{file}")
            except OSError:
                if not self._has(f"{name}/{file}"):
                    raise

    def _rename(self, draft: str, name: str) -> None:
        try:
            os.rename(draft, self._path(name))
        except OSError:
            if not self._has(f"{name}/{_RECORD}"):
                raise


def _tops(folders: Iterable[str]) -> list[str]:
    """Those of the data set's `folders` that can be parts."""
    return [path for path in folders if path and "/" not in path and path != _HIDDEN]


def _make_folder(system: fs.FileSystem, path: str) -> None:
    """These stores need no folders, and each level of one would cost a request."""
    if system.type_name not in ("s3", "gcs"):
        system.create_dir(path)
