import gzip
import json

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from simdcss import Stats
from simdcss.arrow import survey, tables

VALUES = ["a { top: 0 !important; 9 }", None, "", "(" * 5000, "b { top: 1px } é { left: 0 }"]
TYPES = ["string", "large_string", "string_view", "binary", "large_binary", "binary_view"]
SHAPES = {
    "plain": lambda kind: pa.array(VALUES, kind),
    "sliced": lambda kind: pa.array([None, "x{y:z}", *VALUES, "x{y:z}"], kind)[2:-1],
    "chunked": lambda kind: pa.chunked_array([VALUES[:2], [], VALUES[2:]], kind),
    "dictionary": lambda kind: pa.DictionaryArray.from_arrays(
        pa.array([4, None, 2, 1, 0]), pa.array(VALUES[::-1], kind)
    ),
    "null in the dictionary": lambda kind: pa.DictionaryArray.from_arrays(
        pa.array(range(5), pa.uint8()), pa.array(VALUES, kind)
    ),
    "runs": lambda kind: pa.RunEndEncodedArray.from_arrays([3, 4, 5, 6, 9], pa.array(VALUES, kind))[
        2:7
    ],
    "extension": lambda kind: pa.opaque(kind, "css", "test").wrap_array(pa.array(VALUES, kind)),
}


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("shape", SHAPES)
def test_every_kind_of_column_gives_a_row_for_each_value(kind, shape):
    found = survey(SHAPES[shape](pa.type_for_alias(kind)))
    sheets = found.sheets.to_pydict()
    reasons = sheets.pop("reason")
    assert sheets == {
        "row": [0, 1, 2, 3, 4],
        "encoding": ["UTF-8", None, "UTF-8", None, "UTF-8"],
        "bytes": [26, None, 0, None, 29],
        "rules": [1, None, 0, None, 2],
        "selectors": [1, None, 0, None, 2],
        "invalid_selectors": [0, None, 0, None, 0],
        "declarations": [1, None, 0, None, 2],
        "important": [1, None, 0, None, 0],
        "errors": [1, None, 0, None, 0],
        "warnings": [0, None, 0, None, 0],
    }
    assert reasons[::2] == [None] * 3
    assert "null" in reasons[1]
    assert "max_depth" in reasons[3]
    assert found.stats.skipped == [("row 3", reasons[3])]
    top = {"table": "properties", "name": "top", "count": 2, "sheets": 2}
    assert found.counts.to_pylist()[0] == top


@pytest.mark.parametrize("values", [[], [None]])
@pytest.mark.parametrize("by_sheet", [False, True])
def test_a_column_without_sheets_gives_the_same_schemas(values, by_sheet):
    empty, full = (survey(pa.array(it), by_sheet=by_sheet) for it in [values, VALUES])
    assert (empty.sheets.schema, empty.counts.schema) == (full.sheets.schema, full.counts.schema)
    assert (len(empty.sheets), len(empty.counts), empty.stats) == (len(values), 0, Stats())


@pytest.mark.parametrize(
    ("kind", "name", "warnings"), [(pa.binary(), "--é", 0), (pa.string(), "--\ufffd", 1)]
)
def test_binaries_are_decoded_and_strings_are_utf8_even_if_invalid(kind, name, warnings):
    found = survey(pa.array([b'@charset "latin1"; a { --\xe9: 0 }']).view(kind))
    assert found.stats.rows("custom_properties") == [(name, 1, 1)]
    assert found.sheets["warnings"].to_pylist() == [warnings]


def test_rows_keep_their_numbers_in_a_long_column():
    column = pa.array(["a{top:0}"] * 20_000 + ["a{gap:0;gap:1}", "a{}" * 9])
    sources = pa.array(range(100, 100 + len(column)))
    found = survey(column, sources=sources, by_sheet=True, max_size=20)
    assert found.sheets["row"].to_pylist() == list(range(len(column)))
    gap = {"row": 20_000, "table": "properties", "name": "gap", "count": 2}
    assert [it for it in found.counts.to_pylist() if it["name"] == "gap"] == [gap]
    assert [source for source, _ in found.stats.skipped] == ["20101"]
    assert found.stats == survey(column, sources=sources, max_size=20).stats


@pytest.mark.parametrize("kind", TYPES)
def test_any_source_can_name_a_skipped_row(kind):
    sources = pa.array([b"a", b"b\xff", None], pa.type_for_alias(kind.replace("string", "binary")))
    found = survey(pa.array(["x"] * 3), sources=sources.view(kind), max_size=0)
    assert [source for source, _ in found.stats.skipped] == ["a", "b\ufffd", "row 2"]


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("shape", SHAPES)
def test_every_kind_of_column_can_hold_the_sources(kind, shape):
    column, sources = pa.array(["x"] * 5), SHAPES[shape](pa.type_for_alias(kind))
    expected = [VALUES[0], "row 1", *VALUES[2:]]
    assert tables(column, sources=sources)["sheets"]["source"].to_pylist() == expected
    skipped = survey(column, sources=sources, max_size=0).stats.skipped
    assert [source for source, _ in skipped] == sorted(expected)


@pytest.mark.parametrize(
    ("sources", "expected"),
    [
        (pa.array([b"ab", None], pa.binary(2)), "ab"),
        (pa.DictionaryArray.from_arrays([0, 1], pa.array([7, None])), "7"),
        (pa.array([bytes(16), None], pa.uuid()), "00000000-0000-0000-0000-000000000000"),
    ],
)
def test_a_source_of_another_type_is_its_text(sources, expected):
    found = tables(pa.array(["", ""]), sources=sources)
    assert found["sheets"]["source"].to_pylist() == [expected, "row 1"]


@pytest.mark.parametrize("kind", [pa.binary(), pa.string()])
def test_a_container_or_binary_data_has_a_reason_and_no_rows(kind):
    values = {
        "gzip": gzip.compress(b"a{}"),
        "WARC": b"WARC/1.1\r\n\r\na{}",
        "zip": b"PK\x03\x04a{}",
        "PNG": b"\x89PNG\r\n\x1a\na{}",
        "binary data": bytes(range(256)),
    }
    column = pa.array([*values.values(), b"b{c:\0}"]).view(kind)
    found, surveyed = tables(column), survey(column)
    *reasons, last = found["sheets"]["reason"].to_pylist()
    assert all(word in reason for word, reason in zip(values, reasons, strict=True))
    assert (last, found["rules"]["prelude"].to_pylist()) == (None, ["b"])
    assert surveyed.sheets["reason"].to_pylist() == [*reasons, None]
    assert [reason for _, reason in surveyed.stats.skipped] == reasons


def test_parquet_has_the_counts_of_the_command(command, sheets, tmp_path):
    contents = [file.read_bytes() for file in sheets.iterdir()]
    pq.write_table(pa.table({"css": contents}), tmp_path / "in.parquet", row_group_size=7)
    found = survey(pq.read_table(tmp_path / "in.parquet")["css"])
    assert [json.loads(found.stats.to_json())] == command("stats", "--format", "json", sheets)
    for table in [found.sheets, found.counts]:
        pq.write_table(table, tmp_path / "out.parquet")
        assert pq.read_table(tmp_path / "out.parquet") == table


@pytest.mark.parametrize(
    ("column", "keywords", "error", "words"),
    [
        (["a{}"], {}, TypeError, "one pyarrow column"),
        (pa.table({"css": ["a{}"]}), {}, TypeError, "got Table"),
        (pa.array([1]), {}, TypeError, "int64"),
        (pa.array([]), {"idents": "all"}, ValueError, "idents"),
        (pa.array([""]), {"sources": pa.array([1, 2])}, ValueError, "2 sources for 1"),
    ],
)
def test_a_wrong_call_says_what_is_wrong(column, keywords, error, words):
    with pytest.raises(error, match=words):
        survey(column, **keywords)
