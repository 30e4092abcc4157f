import pytest

import simdcss

CSS = r"/* a */ é  { CO\4Cor : f( 1 /**/) ; 9 }"
SHEET = simdcss.parse(CSS)
RULE = SHEET.rules[0]


@pytest.mark.parametrize(
    ("part", "normalized"),
    [
        (SHEET, "é {COLor:f( 1 )}"),
        (SHEET.rules, "é {COLor:f( 1 )}"),
        (RULE, "é {COLor:f( 1 )}"),
        (RULE.prelude, "é "),
        (RULE.block, "COLor:f( 1 )"),
        (RULE.block[0], "COLor:f( 1 )"),
        (RULE.block[0].values, "f( 1 )"),
        (simdcss.tokenize("a/**/b /**/"), "a/**/b "),
        (simdcss.tokenize(r"\61(")[0], "a("),
    ],
)
def test_any_part_is_written_as_it_was_or_from_the_tree(part, normalized):
    assert simdcss.serialize(part) == part.source
    assert simdcss.serialize(part, normalize=True).strip("\n") == normalized


def test_ascii_only_keeps_the_values():
    css = simdcss.serialize(SHEET, ascii_only=True)
    assert css.isascii()
    assert simdcss.parse(css).rules[0].prelude[0].value == "é"


def test_only_nodes_can_be_written():
    with pytest.raises(TypeError, match="got str"):
        simdcss.serialize(CSS)


@pytest.mark.parametrize(
    ("escape", "kind", "expected"),
    [
        (simdcss.escape_identifier, "ident", r"\31 \ \"é\)"),
        (simdcss.escape_string, "string", r'"1 \"é)"'),
        (simdcss.escape_url, "url", r"url(1\ \"é\))"),
    ],
)
def test_an_escaped_value_is_one_token(escape, kind, expected):
    assert escape('1 "é)') == expected
    (token,) = simdcss.tokenize(escape("é\n\ud800</style>\\", ascii_only=True))
    assert (token.type, token.value) == (kind, "é\n\ufffd</style>\\")
    assert token.source.isascii()
    with pytest.raises(TypeError):
        escape(b"a")
