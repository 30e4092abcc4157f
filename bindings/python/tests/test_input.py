import pickle
from pathlib import Path

import pytest

import simdcss

PARSERS = [simdcss.parse, simdcss.check, simdcss.tokenize]
READERS = [*PARSERS, simdcss.Stats().add]


@pytest.mark.parametrize(
    ("css", "options", "encoding", "source"),
    [
        ('@charset "latin1";é', {"encoding": "latin1"}, None, '@charset "latin1";é'),
        (b"\xc3\xa9", {}, "UTF-8", "é"),
        (bytearray(b"\xef\xbb\xbfa"), {"encoding": "latin1"}, "UTF-8", "a"),
        ("é".encode("utf-16"), {}, "UTF-16LE", "é"),
        (b'@charset "latin1";\xe9', {"encoding": None}, "windows-1252", '@charset "latin1";é'),
        (b'@charset "utf-8";\xe9', {"encoding": "latin1"}, "windows-1252", '@charset "utf-8";é'),
        (b"\x90F", {"environment_encoding": "shift_jis"}, "Shift_JIS", "色"),
    ],
)
def test_bytes_are_decoded_and_text_is_not(css, options, encoding, source):
    sheet = simdcss.parse(css, **options)
    assert (sheet.encoding, sheet.source) == (encoding, source)


def test_each_surrogate_becomes_one_replacement_character():
    sheet = simdcss.parse("a { \ud800: '\ud83c\udf3f🌿' }")
    (declaration,) = sheet.declarations()
    assert (declaration.name, declaration.values[0].value) == ("\ufffd", "\ufffd\ufffd🌿")
    assert declaration.span == (4, 12)
    for read in READERS:
        read("\udcff")


def test_check_gives_diagnostics_that_print_and_pickle():
    assert simdcss.check("a { top: 0 }") == []
    (found,) = simdcss.check(b"a{}\n.\xe9{}")
    assert str(found).startswith("2:2: warning[invalid-encoding]: ")
    assert pickle.loads(pickle.dumps(found)) == found
    assert b"_types" not in pickle.dumps(found)


def test_check_finds_mistakes_and_takes_a_policy():
    def found(**policy):
        diagnostics = simdcss.check("a { *zoom: 1; color: red  top: 0 }", **policy)
        return [(it.severity, it.code) for it in diagnostics]

    assert found() == [("error", "invalid-declaration"), ("warning", "missing-semicolon")]
    assert found(allow=["ie-hack"], deny=("warnings",)) == [("error", "missing-semicolon")]
    with pytest.raises(ValueError, match=r'"ie" is no code or cause; .* ie-hack'):
        found(allow=["ie"])
    with pytest.raises(TypeError):
        found(deny="warnings")


def test_a_diagnostic_may_have_a_cause():
    (found,) = simdcss.parse("a { *zoom: 1; color: red  top: 0 }").diagnostics
    assert found.cause == "ie-hack"
    # What was pickled before there were causes has no such field.
    del vars(found)["cause"]
    assert pickle.loads(pickle.dumps(found)).cause is None


def test_diagnostics_past_the_limit_are_counted():
    sheet = simdcss.parse("a{1;2;3;", max_diagnostics=1)
    assert (len(sheet.diagnostics), sheet.error_count, sheet.warning_count) == (1, 3, 1)


def test_idents_any_takes_all_of_unicode():
    assert [len(simdcss.tokenize("a↗b", idents=which)) for which in ["spec", "any"]] == [3, 1]


@pytest.mark.parametrize("limit", ["max_size", "max_depth"])
def test_a_limit_raises_an_error_that_names_it(limit):
    simdcss.parse("(((", **{limit: 3})
    with pytest.raises(simdcss.LimitError, match=limit) as raised:
        simdcss.parse("(((", **{limit: 2})
    assert isinstance(pickle.loads(pickle.dumps(raised.value)), simdcss.LimitError)


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    ("css", "options", "error", "words"),
    [
        (Path("a.css"), {}, TypeError, "str or bytes"),
        (None, {}, TypeError, "NoneType"),
        ([1], {}, TypeError, "list"),
        ("", {"encoding": "klingon"}, ValueError, "encoding must be .* not 'klingon'"),
        ("", {"idents": "all"}, ValueError, "'spec' or 'any'"),
        ("", {"max_size": -1}, ValueError, "max_size must be"),
        ("", {"maxsize": 1}, TypeError, "maxsize"),
    ],
)
def test_a_wrong_call_says_what_is_wrong(read, css, options, error, words):
    with pytest.raises(error, match=words):
        read(css, **options)


@pytest.mark.filterwarnings("error")
def test_stats_remove_the_mark_of_a_str_and_need_no_warning():
    stats = simdcss.Stats()
    stats.add("\ufeff@import 'a';")
    assert stats.rows("at_rules") == [("import", 1, 1)]


@pytest.mark.parametrize("read", [*PARSERS, simdcss.parse_block_contents, simdcss.parse_rule])
@pytest.mark.filterwarnings("error")
def test_a_mark_in_a_str_is_a_warning(read):
    with pytest.warns(UserWarning, match="byte-order mark.*utf-8-sig") as caught:
        read("\ufeffa {}")
    assert [it.filename for it in caught] == [__file__]
    with pytest.raises(UserWarning):
        read("\ufeffa {}")
    read("\ufeffa {}".encode())
    read("a\ufeff {}")
