import gc

import pytest

import simdcss

ENTRY_POINTS = [
    simdcss.parse_stylesheet_contents,
    simdcss.parse_rule,
    simdcss.parse_declaration,
    simdcss.parse_component_value,
    simdcss.parse_component_values,
    simdcss.parse_comma_separated,
]


@pytest.mark.parametrize(
    ("read", "css", "source", "codes"),
    [
        (simdcss.parse_rule, " a { top: 0 } ", "a { top: 0 }", []),
        (simdcss.parse_rule, b"@a b;", "@a b;", []),
        (simdcss.parse_rule, "a {} b {}", None, ["extra-input"]),
        (simdcss.parse_rule, " ", None, ["empty-input"]),
        (simdcss.parse_declaration, "top: 0; left: 0", "top: 0", []),
        (simdcss.parse_declaration, "top", None, ["invalid-declaration"]),
        (simdcss.parse_component_value, " f(a b) ", "f(a b)", []),
        (simdcss.parse_component_value, "a b", None, ["extra-input"]),
    ],
)
def test_one_node_or_the_reason_for_none(read, css, source, codes):
    found = read(css)
    assert (found.value and found.value.source) == source
    assert [it.code for it in found.diagnostics] == codes


def test_lists():
    rules = simdcss.parse_stylesheet_contents("<!-- a {} @b;").value
    assert [it.type for it in rules] == ["qualified-rule", "at-rule"]
    values = simdcss.parse_component_values("a;{b}").value
    assert [it.type for it in values] == ["ident", "semicolon", "block"]
    parts = simdcss.parse_comma_separated("a b, f(c, d) ,,").value
    assert [it.source for it in parts] == ["a b", " f(c, d) ", ""]
    assert (parts[1].trim().source, parts[1].trim().span) == ("f(c, d)", (5, 12))
    assert [it.trim()[0].value for it in parts[1].trim()[0].values.split_commas()] == ["c", "d"]


def test_nodes_are_parsed_again_where_they_stand():
    sheet = simdcss.parse("/* é */\n@supports (gap: 1px) and (9) {}".encode())
    first, second = (it.values for it in sheet.find_all(only={"block"}))
    declaration, bad = simdcss.parse_declaration(first).value, simdcss.parse_declaration(second)
    del sheet, first, second
    gc.collect()
    assert (declaration.source, declaration.span, declaration.line) == ("gap: 1px", (19, 27), 2)
    assert (declaration.verdict, bad.diagnostics[0].column) == ("valid", 27)


@pytest.mark.parametrize("read", [*ENTRY_POINTS, simdcss.parse_block_contents])
def test_any_list_can_be_read_as_anything(read):
    css = "a { b: c(d; unicode-range: U+1-2) ; unicode-range: U+26, {e:f}; g { h: '\n } i: url("
    sheet = simdcss.parse(css)
    lists = [sheet.rules, simdcss.tokenize(css)]
    for name in ["prelude", "block", "values"]:
        lists += [getattr(it, name) for it in sheet.walk() if hasattr(it, name)]
    for nodes in lists:
        found = read(nodes)
        value = found.block if read is simdcss.parse_block_contents else found.value
        for part in filter(None, value if isinstance(value, list) else [value]):
            assert all(css[slice(*it.span)] == it.source for it in [part, *part.walk()])


def test_a_chain_of_parses_has_an_end():
    values = simdcss.parse_component_values("a").value
    with pytest.raises(simdcss.LimitError, match="pass their source"):
        for _ in range(1000):
            values = simdcss.parse_component_values(values).value


@pytest.mark.parametrize("read", [*ENTRY_POINTS, simdcss.parse_an_plus_b])
def test_each_takes_the_options(read):
    with pytest.raises(simdcss.LimitError):
        read("((", max_depth=1)
    with pytest.raises(TypeError, match="got list"):
        read([])
