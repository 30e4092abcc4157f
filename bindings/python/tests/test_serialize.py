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
