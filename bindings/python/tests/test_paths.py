"""Lists, globs, URIs and file systems as the inputs of `tables_of_path`."""

import gzip
import random
import shutil
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from comparing import assert_same, read_folder, without_keys
from conftest import ROOT
from simdcss._listing import File, share_out
from simdcss._stores import Address, address
from simdcss.arrow import tables_of_path
from stores import store_in, watched

NAMES = ["a.css", "a/b.css", "a/c/d.css", "a/c/e.txt", "a/.f.css", "a-/g.css", "h [1]/i j%41.css"]


@pytest.fixture(params=["disk", "store"])
def sheets_at(request, tmp_path, monkeypatch):
    """Gives the table `sheets` for paths among `NAMES`, which are on the disk or in a store."""
    for name in NAMES:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("a{}")
    system = store_in(tmp_path) if request.param == "store" else None
    monkeypatch.chdir(tmp_path if system is None else ROOT)
    return lambda path, **more: tables_of_path(path, "sheets", filesystem=system, **more)["sheets"]


@pytest.mark.parametrize(
    ("path", "keywords", "sources"),
    [
        ("a", {}, ["a/.f.css", "a/b.css", "a/c/d.css"]),
        ("a/", {"exclude": ["c", ".*"]}, ["a/b.css"]),
        ("a", {"include": "*.txt"}, ["a/c/e.txt"]),
        (["a/c/e.txt", "a-", "a.css"], {}, ["a/c/e.txt", "a-/g.css", "a.css"]),
        (iter([]), {}, []),
        ("a/*.css", {}, ["a/b.css"]),
        ("a/.*", {}, ["a/.f.css"]),
        ("a*/?.css", {}, ["a/b.css", "a-/g.css"]),
        ("*/c/[e-z].*", {}, ["a/c/e.txt"]),
        ("a/**/*.css", {}, ["a/b.css", "a/c/d.css"]),
        ("a/**/*", {}, ["a/b.css", "a/c/d.css", "a/c/e.txt"]),
        ("a/*/", {}, ["a/c/d.css"]),
        ("*/c/d.css", {}, ["a/c/d.css"]),
        ("**/c", {}, ["a/c/d.css"]),
        ("h [1]", {}, ["h [1]/i j%41.css"]),
        ("h [1]/*.css", {}, ["h [1]/i j%41.css"]),
    ],
)
def test_a_path_names_the_same_files_on_the_disk_and_in_a_store(sheets_at, path, keywords, sources):
    found = sheets_at(path, **keywords).to_pydict()
    assert found["source"] == sources
    assert (found["sheet"], found["rules"]) == (list(range(len(sources))), [1] * len(sources))


def test_what_is_missing_or_matches_nothing_is_a_row_with_a_reason(sheets_at):
    found = sheets_at(["x.css", "a/*.warc", "x/*/y", "a.css/*", "a.css"]).to_pydict()
    assert found["source"] == ["x.css", "a/*.warc", "x/*/y", "a.css/*", "a.css"]
    assert "cannot read it" in found["reason"][0]
    assert found["reason"][1:] == [*["no file or folder matches it"] * 3, None]


def test_two_stars_follow_no_link_to_a_folder(tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a/b.css").touch()
    (tmp_path / "a/circle").symlink_to(tmp_path)
    (tmp_path / "c").symlink_to("a")
    for pattern, names in [("**/*.css", ["a"]), ("**", ["a"]), ("*/*.css", ["a", "c"])]:
        found = tables_of_path(tmp_path / pattern)["sheets"]["source"].to_pylist()
        assert found == [f"{tmp_path}/{name}/b.css" for name in names]


def test_a_folder_that_a_glob_cannot_list_is_a_row_with_a_reason(tmp_path):
    # A permission would not stop root, but a link to itself does.
    (tmp_path / "a").symlink_to("a")
    (row,) = tables_of_path(tmp_path / "a/*.css")["sheets"].to_pylist()
    assert row["source"] == f"{tmp_path}/a"
    assert "cannot read it" in row["reason"]


def test_a_path_names_the_same_files_on_an_executor(tmp_path, monkeypatch):
    (tmp_path / "a/b").mkdir(parents=True)
    for name in ["a/c.css", "a/b/d.css", "e.css"]:
        (tmp_path / name).write_text(f"{name} {{}}")
    (tmp_path / "link").symlink_to("a/b")
    for path in ["a/*/", "link/../c.css", "link/../*.css", "a/../e.css", "."]:
        monkeypatch.chdir(tmp_path)
        here, absolute = tables_of_path(path)["rules"], address(path, None).absolute()
        monkeypatch.chdir(ROOT)
        assert len(here) > 0
        assert tables_of_path(absolute.path)["rules"] == here, path


def test_a_file_uri_is_a_path(tmp_path):
    (file := tmp_path / "a b.css").write_text("a{}")
    uris = [file.as_uri(), f"file:{tmp_path}/*.css", f"file://localhost{tmp_path}"]
    assert tables_of_path(uris)["sheets"]["source"].to_pylist() == [str(file)] * 3


@pytest.mark.parametrize(
    ("uri", "source", "root"),
    [
        ("s3://b/a b/%20.css", "s3://b/a b/%20.css", "s3://b/"),
        ("S3A://b/?.css", "s3a://b/?.css", "s3://b/"),
        (
            "s3://id:secret@b/a/?region=r&scheme=http",
            "s3://b/a",
            "s3://id:secret@b/?region=r&scheme=http",
        ),
        ("s3://b?region=r", "s3://b/", "s3://b/?region=r"),
        ("s3://b/a.css?v=1?region=r", "s3://b/a.css?v=1", "s3://b/?region=r"),
        ("abfs://box@account/a", "abfs://box@account/a", "abfs://box@account/"),
    ],
)
def test_a_source_has_neither_the_secret_nor_the_options_of_its_uri(uri, source, root):
    found = address(uri, None)
    assert (found.source, found.store.origin) == (source, root)
    assert "secret" not in repr(found)


@pytest.mark.parametrize(
    "uri", ["s3://b/a.css", "S3A://b/a.css", "s3n://id:secret@b/a.css?region=r"]
)
def test_an_object_has_one_location_however_it_is_named(uri):
    assert address(uri, None).location == "s3://b/a.css"


def test_an_unknown_scheme_and_a_wrong_file_system_are_refused():
    with pytest.raises(ValueError, match="nowhere"):
        tables_of_path("nowhere://a/b.css")
    with pytest.raises(TypeError, match=r"pyarrow\.fs\.FileSystem"):
        tables_of_path("a.css", filesystem="s3")


def test_every_stored_form_in_a_store_has_the_rows_of_the_command(tmp_path, write_tables):
    folder = shutil.copytree(ROOT / "tests/corpora/data/stored", tmp_path / "stored")
    expected = without_keys(read_folder(write_tables("--include", "*", folder)))
    found = tables_of_path(folder, list(expected), include="*", filesystem=store_in("/"))
    assert_same(without_keys(found), expected)
    assert len(expected["sheets"]) > 20


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """A folder with a zip archive, a Parquet file and a stream, each of several blocks."""
    folder, noise = tmp_path_factory.mktemp("large"), random.Random(1).randbytes
    with zipfile.ZipFile(folder / "a.zip", "w") as archive:
        archive.writestr("first.css", "a{}")
        archive.writestr("film.mp4", noise(30 << 20))
        archive.writestr("last.css", "b{}")
    table = pa.table({"film": [noise(30 << 20), b""], "text": ["a{}", "b{}"]})
    pq.write_table(table, folder / "a.parquet", compression="none")
    rows = (b'{"text": "a{}", "film": "%s"}\n' % noise(1 << 18).hex().encode() for _ in range(20))
    (folder / "a.jsonl.gz").write_bytes(gzip.compress(b"".join(rows), 0))
    return folder


@pytest.mark.parametrize("name", ["a.zip", "a.parquet"])
def test_of_a_file_with_an_index_only_what_is_needed_is_fetched(large, name):
    reads = []
    system = watched(
        store_in(large), lambda request, size: request == "read" and reads.append(size)
    )
    # A stream would have to be held in memory, which this limit does not allow.
    found = tables_of_path(name, filesystem=system, max_size=1000)
    assert found["rules"]["prelude"].to_pylist() == ["a", "b"]
    assert len(reads) <= 3
    assert 0 < sum(reads) <= 8 << 20


@pytest.mark.parametrize("failing", [1, 2, 3, 4])
def test_a_lost_connection_raises_and_does_not_pass_for_a_damaged_file(large, failing):
    requests = []

    def before(request, _):
        requests.append(request)
        if len(requests) == failing:
            raise ConnectionResetError("the store went away")

    with pytest.raises(OSError, match="went away"):
        tables_of_path("a.jsonl.gz", filesystem=watched(store_in(large), before))


@pytest.mark.parametrize(
    ("megabytes", "cores", "lengths"),
    [
        ([], 4, [0]),
        ([0] * 8, 4, [2, 2, 2, 2]),
        ([1, 1], 4, [1, 1]),
        ([1, 1, 900, 1, 1], 2, [2, 1, 2]),
        ([60] * 8, 1, [2, 2, 2, 2]),
    ],
)
def test_files_are_shared_out_by_their_sizes(megabytes, cores, lengths):
    shares = share_out([File(Address(None, ""), it << 20) for it in megabytes], cores)
    assert list(map(len, shares)) == lengths
    assert [at for share in shares for at in share] == list(range(len(megabytes)))
