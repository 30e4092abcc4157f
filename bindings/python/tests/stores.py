"""A stand-in for an object store, which can fail where a test wants it to."""

import os
from pathlib import Path

import pyarrow as pa
from pyarrow import fs


class Watched(fs.FileSystemHandler):
    """Passes every request on to `system`, after `before(request, path)` has been called."""

    def __init__(self, system, before):
        self.system, self.before = system, before

    def _pass_on(self, request, path, *arguments):
        self.before(request, path)
        return getattr(self.system, request)(path, *arguments)

    def get_type_name(self):
        return "watched"

    def normalize_path(self, path):
        return path

    def get_file_info(self, paths):
        return self.system.get_file_info(paths)

    def get_file_info_selector(self, selector):
        self.before("list", selector.base_dir)
        return self.system.get_file_info(selector)

    def create_dir(self, path, recursive):
        self._pass_on("create_dir", path)

    def delete_dir(self, path):
        self._pass_on("delete_dir", path)

    def delete_file(self, path):
        self._pass_on("delete_file", path)

    def move(self, source, target):
        assert self.system.get_file_info(source).type != fs.FileType.Directory
        self._pass_on("move", source, target)

    def open_input_file(self, path):
        return pa.PythonFile(_Reads(self._pass_on("open_input_file", path), self.before), "r")

    def open_output_stream(self, path, metadata):
        stream = self._pass_on("open_output_stream", path)
        # A failure here leaves the start of a file, as one in the middle of an upload does.
        self.before("write", path)
        return stream

    def _unused(self, *arguments, **keywords):
        raise NotImplementedError

    copy_file = delete_dir_contents = delete_root_dir_contents = _unused
    open_input_stream = open_append_stream = _unused


class _Reads:
    def __init__(self, file, before):
        self.file, self.before = file, before

    def read(self, size=-1):
        self.before("read", min(size, self.file.size() - self.file.tell()))
        return self.file.read(None if size < 0 else size)

    def __getattr__(self, name):
        if name == "read_buffer":
            raise AttributeError(name)
        return getattr(self.file, name)


def watched(system, before):
    return fs.PyFileSystem(Watched(system, before))


def store_in(folder: Path):
    """A file system whose root is `folder`."""
    return fs.SubTreeFileSystem(os.fspath(folder), fs.LocalFileSystem())
