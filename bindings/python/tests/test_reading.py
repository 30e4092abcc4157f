import itertools

import pytest

import simdcss

SHEET = simdcss.parse("/*1*/ a /*2*/ b { /*3*/ top: /*4*/ f(1px /*5*/ url(c)); d {} }")
RULE = SHEET.rules[0]


def sources(nodes):
    return [it.source for it in nodes]


def test_comments_are_given_on_request():
    assert [it.value for it in SHEET.comments()] == list("12345")
    assert sources(SHEET.rules.iter(comments=True)) == ["/*1*/", RULE.source]
    assert [it.type for it in RULE.block.iter(comments=True)][:2] == ["comment", "declaration"]
    assert sources(RULE.prelude.iter(comments=True, whitespace=False)) == ["a", "/*2*/", "b"]
    assert list(RULE.prelude.iter()) == list(RULE.prelude)


@pytest.mark.parametrize(
    ("comments", "whitespace", "text"),
    [(False, False, "f("), (False, True, "f( "), (True, False, "f(/**/"), (True, True, "f( /**/")],
)
def test_tokens_are_chosen_in_the_same_way(comments, whitespace, text):
    tokens = simdcss.tokenize("f( /**/").iter(comments=comments, whitespace=whitespace)
    assert "".join(sources(tokens)) == text


@pytest.mark.parametrize("parent", [SHEET, SHEET.rules, RULE, RULE.block, RULE.block[0].values])
def test_find_all_gives_the_types_that_are_asked_for(parent):
    types, every = {"url", "function", "declaration"}, list(parent.walk())
    assert parent.find_all(only=types) == [it for it in every if it.type in types] != []
    assert parent.find_all(skip=frozenset(types)) == [it for it in every if it.type not in types]
    assert sources(parent.find_all(only={"url", "function"}, skip={"function"})) == ["url(c)"]


@pytest.mark.parametrize("kind", [set, frozenset])
def test_find_all_knows_every_type_and_no_other(kind):
    css = "@a #b 'c' url(d) url(e f) 1 2% 3g <!-- --> :,*/**/[](h()); i { unicode-range: U+1 } '\n"
    types = set()
    for nodes in [simdcss.parse(css).rules, simdcss.tokenize(css)]:
        every = list(nodes.walk())
        types |= {it.type for it in every}
        # There are more pairs than sets are remembered.
        for pair in itertools.combinations(sorted(types), 2):
            assert nodes.find_all(only=kind(pair)) == [it for it in every if it.type in pair]
    for keyword in ["only", "skip"]:
        with pytest.raises(ValueError, match='no node has the type "literal"') as raised:
            SHEET.find_all(**{keyword: kind(["url", "literal"])})
        assert set(str(raised.value).split(": ")[1].split()) == types


def test_find_declarations_gives_a_block_s_own_by_their_lower_names():
    block = simdcss.parse_block_contents(r"T\4fP: 1; @top; a { top: 2 } --A: 3; --a: 4; b: 5").block
    assert [it.values.source for it in block.find_declarations({"top", "--a"})] == ["1", "4"]


def test_wrong_calls_are_refused():
    with pytest.raises(TypeError, match="a set of names"):
        SHEET.find_all(only="url")
    for method in [RULE.block.trim, simdcss.tokenize("f(a, b)").split_commas]:
        with pytest.raises(TypeError, match="is for component values"):
            method()


def test_an_old_name_of_a_property_stays_itself():
    block = simdcss.parse_block_contents("Word-Wrap: a; overflow-wrap: b; -WEBKIT-order: 1").block
    assert [it.lower_name for it in block] == ["word-wrap", "overflow-wrap", "-webkit-order"]
    assert block.find_declarations({"overflow-wrap"}) == [block[1]]


def test_lower_case_is_that_of_css():
    kelvin = "\u212a"
    rule = simdcss.parse(rf"@MEDIA {{ CO\4Cor: RGB(1PX RED) --F(--G 'S'); --A: 1; A{kelvin}: 1 }}")
    nodes = rule.find_all(skip={"whitespace", "number"})
    names = [it.lower_name for it in nodes if not isinstance(it, simdcss.Token)]
    assert names == ["media", "color", "rgb", "--F", "--A", f"a{kelvin}"]
    tokens = [(it.lower_value, it.lower_unit) for it in nodes if isinstance(it, simdcss.Token)]
    assert tokens == [(None, "px"), ("red", None), ("--G", None), (None, None)]
