"""`add_path` on every stored form, and on Parquet as pyarrow writes it."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import simdcss

DATA = Path(__file__).parents[3] / "tests/corpora/data"
CASES = [json.loads(line) for line in (DATA / "stored.jsonl").read_bytes().splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["path"])
def test_a_stored_form_has_the_counts_of_the_command(command, case):
    path, arguments = DATA / "stored" / case["path"], case.get("args", [])
    options = zip(arguments[::2], arguments[1::2], strict=True)
    stats = simdcss.Stats()
    stats.add_path(path, **{name.lstrip("-"): value for name, value in options})
    assert [json.loads(stats.to_json())] == command("stats", "--format", "json", *arguments, path)


@pytest.mark.parametrize("compression", ["none", "snappy", "gzip", "brotli", "zstd", "lz4"])
@pytest.mark.parametrize("version", ["1.0", "2.0"])
@pytest.mark.parametrize("encoding", [None, "PLAIN", "DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"])
def test_parquet_is_read_however_it_is_written(tmp_path, compression, version, encoding):
    # The long names make page headers that are longer than usual.
    texts = [None if row == 7 else f"a {{ --{'x' * row * 9}: {row}px }}" for row in range(300)]
    pq.write_table(
        pa.table({"id": range(len(texts)), "text": texts}),
        tmp_path / "rows",
        compression=compression,
        data_page_version=version,
        use_dictionary=encoding is None,
        column_encoding=encoding and {"text": encoding},
        row_group_size=200,
        write_batch_size=16,
        data_page_size=4096,
        write_page_checksum=True,
    )
    found, expected = simdcss.Stats(), simdcss.Stats()
    found.add_path(tmp_path / "rows")
    for text in filter(None, texts):
        expected.add(text)
    assert [source for source, _ in found.skipped] == [f"{tmp_path / 'rows'}#8"]
    expected.skip(*found.skipped[0])
    assert found == expected


def test_what_is_passed_over_is_a_warning(tmp_path):
    (tmp_path / "a.warc").touch()
    with pytest.warns(UserWarning, match="passed over 1 crawl; include="):
        simdcss.Stats().add_path(tmp_path)
