import pickle

import pytest

import simdcss

FIELDS = ["name", "namespace", "operator", "value", "case", "arguments", "an_plus_b"]


def selectors(text):
    return simdcss.parse(text + "{}").rules[0].selectors


def specificities(nodes):
    rules = nodes.find_all(only={"qualified-rule"})
    return [[selector.specificity for selector in rule.selectors] for rule in rules]


@pytest.mark.parametrize(
    ("css", "expected"),
    [
        ("#a > b:not(.c, #d), ::before, * {}", [[(2, 0, 1), (0, 0, 1), (0, 0, 0)]]),
        (":where(#a) :nth-child(2 of .b) {}", [[(0, 2, 0)]]),
        (
            "#a, b { .c { > d, & & {} } }",
            [[(1, 0, 0), (0, 0, 1)], [(1, 1, 0)], [(1, 1, 1), (2, 2, 0)]],
        ),
        ("#a { @media print { b {} } } c {}", [[(1, 0, 0)], [(1, 0, 1)], [(0, 0, 1)]]),
        ("#a { @scope (.b) { > c {} } }", [[(1, 0, 0)], [(0, 0, 1)]]),
        (".a, #b::after { c {} }", [[(0, 1, 0), (1, 0, 1)], [(0, 1, 1)]]),
        ("@keyframes a { from {} }", [[]]),
        ("a..b { c {} } > d {} {} e {}", [[], [], [], [], [(0, 0, 1)]]),
    ],
)
def test_specificity_counts_the_rules_around(css, expected):
    assert specificities(simdcss.parse(css)) == expected


def test_rules_of_the_other_entry_points_have_selectors():
    assert specificities(simdcss.parse_block_contents("top: 0; > a {}").block) == [[(0, 0, 1)]]
    rule = simdcss.parse_rule("#a { b {} }").value
    assert (rule.selectors[0].specificity, specificities(rule)) == ((1, 0, 0), [[(1, 0, 1)]])


@pytest.mark.parametrize(
    ("text", "kind", "fields"),
    [
        ("A", "type", {"name": "A"}),
        ("svg|a", "type", {"name": "a", "namespace": "svg"}),
        (r"\*|a", "type", {"name": "a", "namespace": r"\*"}),
        ("*|*", "universal", {"namespace": "*"}),
        ("#a", "id", {"name": "a"}),
        (r".a\:b", "class", {"name": "a:b"}),
        ("&", "nesting", {}),
        ("[|a]", "attribute", {"name": "a", "namespace": ""}),
        ("[a='b' I]", "attribute", {"name": "a", "operator": "=", "value": "b", "case": "i"}),
        ("[a$=b s]", "attribute", {"name": "a", "operator": "$=", "value": "b", "case": "s"}),
        (":HOVER", "pseudo-class", {"name": "hover"}),
        (":before", "pseudo-element", {"name": "before"}),
        (
            ":nth-child(odd)",
            "pseudo-class",
            {"name": "nth-child", "arguments": "odd", "an_plus_b": simdcss.AnPlusB(2, 1)},
        ),
    ],
)
def test_a_component_has_the_fields_of_its_type(text, kind, fields):
    (component,) = selectors(text)[0].components
    found = {name: getattr(component, name) for name in FIELDS}
    assert (component.type, found) == (kind, dict.fromkeys(FIELDS) | fields)
    assert component.selectors == []


def test_operators_are_spelled_as_in_css():
    (selector,) = selectors("[a~=b] [a|=b]>[a^=b]+[a*=b]~c")
    found = [it.operator for it in selector.components]
    assert found == ["~=", " ", "|=", ">", "^=", "+", "*=", "~", None]


def test_a_pseudo_class_gives_the_selectors_in_it():
    css = "é, :is( b:not(c), 1, .d ):has(> e)"
    first, second = selectors(css)
    assert (first.source, css[slice(*second.span)]) == ("é", second.source)
    inner = [[it.source for it in pseudo.selectors] for pseudo in second.components]
    assert inner == [["b:not(c)", ".d"], ["> e"]]
    assert second.components[0].selectors[0].components[1].selectors[0].source == "c"
    assert (repr(first), repr(first.components)) == ("<Selector 'é'>", "[<Component 'type é'>]")


def test_deep_nesting_needs_no_recursion():
    *_, innermost = simdcss.parse("a{" * 4000).find_all(only={"qualified-rule"})
    assert innermost.selectors[0].specificity == (0, 0, 4000)
    (selector,) = selectors(":is(" * 4000 + "a" + ")" * 4000)
    for _ in range(4000):
        (selector,) = selector.components[0].selectors
    assert selector.source == "a"


def test_an_plus_b():
    first_three = simdcss.parse_an_plus_b(" -1N + 3")
    assert (first_three.a, first_three.b, str(first_three)) == (-1, 3, "-n+3")
    assert [it for it in range(-2, 9) if it in first_three] == [1, 2, 3]
    assert {pickle.loads(pickle.dumps(first_three))} == {simdcss.AnPlusB(-1, 3)}
    assert simdcss.parse_an_plus_b("2 n") is None
    arguments = simdcss.parse_component_value("f(even)").value.values
    assert repr(simdcss.parse_an_plus_b(arguments)) == "AnPlusB(2, 0)"
