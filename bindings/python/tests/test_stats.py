import copy
import json
import pickle
from pathlib import Path

import pytest

from simdcss import LimitError, Stats


def stats_of(*sheets, **keywords):
    stats = Stats(**keywords)
    for css in sheets:
        stats.add(css)
    return stats


def test_rows_count_occurrences_and_sheets():
    stats = stats_of("a { COLOR: red } b { color: blue !important }", b"c { color: red; top: 0 }")
    assert stats.rows("properties") == [("color", 3, 2), ("top", 1, 1)]
    assert [stats.totals[key] for key in ["sheets", "rules", "important"]] == [2, 3, 1]
    with pytest.raises(ValueError, match="use one of: properties"):
        stats.rows("colors")


def test_text_is_not_decoded_again():
    stats = stats_of('@charset "latin1"; a { --é: 0 }')
    assert stats.rows("custom_properties") == [("--é", 1, 1)]


def test_a_full_table_counts_what_it_leaves_out():
    stats = stats_of("a { top: 0; left: 0; left: 1 }", max_rows=1)
    assert (stats.rows("properties"), stats.unlisted("properties")) == ([("top", 1, 1)], 2)


def test_a_refused_sheet_adds_nothing():
    stats = Stats()
    with pytest.raises(LimitError):
        stats.add("a { top: 0 }", max_size=5)
    assert stats == Stats()


def test_merging_equals_adding_all_to_one():
    sheets = ["a { top: 0 }", "@media print { b { top: 1px } }", "c { 9 }"]
    a, b, c = map(stats_of, sheets)
    assert (a + b) + c == c + (b + a) == stats_of(*sheets) != a
    a.merge(b)
    a += a
    assert a == stats_of(*sheets[:2] * 2)


def test_pickles_and_copies_are_equal_and_apart():
    stats = stats_of("a { --é: 1px }")
    stats.skip("\udcff.css", "why")
    for other in [pickle.loads(pickle.dumps(stats)), copy.copy(stats)]:
        assert other == stats
        other.add("")
        assert other != stats


def test_a_pickle_from_release_0_1_still_loads():
    stats = pickle.loads((Path(__file__).parent / "data/stats-0.1.pickle").read_bytes())
    assert (stats.totals["sheets"], stats.totals["important"]) == (2, 1)
    assert stats.rows("properties") == [("color", 3, 2), ("top", 1, 1)]
    assert stats.skipped == [("big.css", "too large")]


@pytest.mark.parametrize(
    ("text", "words"), [("[", "not saved stats"), ('{"format_version": 99}', "upgrade")]
)
def test_other_json_is_refused(text, words):
    with pytest.raises(ValueError, match=words):
        Stats.from_json(text)


def test_a_path_has_the_counts_of_the_command(command, crawl):
    stats = Stats()
    stats.add_path(crawl, include=["*"], exclude="tailwind.css")
    globs = ["--include", "*", "--exclude", "tailwind.css"]
    (expected,) = command("stats", "--format", "json", *globs, crawl)
    found = json.loads(stats.to_json())
    for counts in [found, expected]:
        # The command's reasons also name its flags.
        counts["skipped"] = [it["source"] for it in counts["skipped"]]
    assert found == expected
    assert found["style_attributes"] == 1
    assert str(crawl / "deep.css") in found["skipped"]


def test_a_missing_path_is_skipped_with_a_reason(tmp_path):
    stats = Stats()
    stats.add_path(tmp_path / "none.css")
    assert [source for source, _ in stats.skipped] == [str(tmp_path / "none.css")]
