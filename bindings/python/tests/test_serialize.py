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


@pytest.mark.parametrize("normalize", [False, True])
def test_a_list_of_declarations_reads_back_as_those(normalize):
    block = simdcss.parse_block_contents('font-family:"a\n;width:";position:fixed;x:"').block
    open_ended = [simdcss.parse_declaration(it).value for it in ["a: f('b", "--c: [/*", "d: url("]]
    css = simdcss.serialize([*open_ended, *block, RULE], normalize=normalize)
    *declarations, rule = simdcss.parse_block_contents(css).block
    assert [it.name for it in declarations] == ["a", "--c", "d", "font-family", "width"]
    assert rule.block[0].name == "COLor"


def test_any_iterable_of_nodes_is_a_list():
    assert simdcss.serialize([]) == ""
    assert simdcss.serialize(simdcss.tokenize("a b").iter(whitespace=False)) == "a/**/b"
    twice = simdcss.serialize((SHEET, SHEET.rules), normalize=True)
    assert twice.splitlines() == ["é {COLor:f( 1 )}"] * 2


@pytest.mark.parametrize(
    ("nodes", "error", "words"),
    [
        ([RULE, "a {}"], TypeError, "only nodes in the iterable, but got str"),
        ([[RULE]], TypeError, "got list"),
        ("", TypeError, "got str"),
        (None, TypeError, "got NoneType"),
        ([RULE, RULE.prelude[0]], ValueError, "node at index 1"),
        (map(int, "a"), ValueError, "invalid literal"),
    ],
)
def test_a_wrong_list_is_refused(nodes, error, words):
    with pytest.raises(error, match=words):
        simdcss.serialize(nodes)
