import pytest

import simdcss


@pytest.mark.parametrize(
    ("css", "names", "codes", "normalized"),
    [
        ("", [], [], ""),
        ("top: 0; left: 0 !important", ["top", "left"], [], "top:0;left:0!important"),
        (b"\xef\xbb\xbftop: 0", ["top"], [], "top:0"),
        ("top 0; left: 0", ["left"], ["invalid-declaration"], "left:0"),
    ],
)
def test_a_style_attribute_gives_its_declarations(css, names, codes, normalized):
    style = simdcss.parse_block_contents(css)
    assert [it.name for it in style.block] == names
    assert [it.code for it in style.diagnostics] == codes
    assert simdcss.serialize(style.block, normalize=True) == normalized


def test_rules_stand_among_declarations_and_spans_slice_the_text():
    css = "é: 0; a { top: 0 } left: 0"
    block = simdcss.parse_block_contents(css).block
    assert [css[slice(*it.span)] for it in block] == ["é: 0", "a { top: 0 }", "left: 0"]
    assert simdcss.serialize(block) == block.source == css


def test_limits_apply():
    with pytest.raises(simdcss.LimitError):
        simdcss.parse_block_contents("a: (())", max_depth=1)
