import doctest
import gc
import pickle
from pathlib import Path
from types import MappingProxyType

import pytest
from pytest import approx

import simdcss
from simdcss import (
    LimitError,
    Property,
    TypedValueError,
    parse_color,
    parse_container_queries,
    parse_media_queries,
    parse_numeric,
    parse_supports,
    substitute,
)


def declaration(css):
    return simdcss.parse_declaration(css).value


def failure(call, *arguments, **keywords):
    with pytest.raises(TypedValueError) as caught:
        call(*arguments, **keywords)
    return caught.value.kind, caught.value.name


@pytest.mark.parametrize(
    ("css", "srgb", "text"),
    [
        (" RED /**/", (1, 0, 0, 1), "rgb(255, 0, 0)"),
        ("#0f08", (0, 1, 0, 0x88 / 255), "rgba(0, 255, 0, 0.533333)"),
        ("color(display-p3 1 0 0)", (1.0931, -0.2267, -0.1501, 1), "color(display-p3 1 0 0)"),
        ("color-mix(in srgb, red 25%, blue)", (0.25, 0, 0.75, 1), "color(srgb 0.25 0 0.75)"),
        ("rgb(from red b calc(r / 2) g / 50%)", (0, 0.5, 0, 0.5), "color(srgb 0 0.5 0 / 0.5)"),
    ],
)
def test_a_color_gives_srgb_that_is_not_clipped(css, srgb, text):
    assert parse_color(css).to_srgb() == approx(srgb, abs=1e-4)
    assert str(parse_color(css)) == text


def test_a_color_keeps_its_own_space():
    color = parse_color("oklch(60% .1 none / .5)")
    assert (color.notation, color.space, color.keyword) == ("oklch", "oklch", None)
    assert (color.components, color.alpha) == ((0.6, 0.1, None), 0.5)
    assert parse_color("color(display-p3 1 0 0)").to_rgba8() == (255, 0, 0, 255)
    assert parse_color("lime").to_space("hsl").components == approx((120, 100, 50))
    assert len({parse_color("red"), parse_color("#f00"), parse_color("blue")}) == 2
    with pytest.raises(ValueError, match="cmyk"):
        color.to_space("cmyk")


def test_a_symbolic_color_waits_for_its_context():
    color = parse_color("light-dark(currentcolor, Window)")
    assert (color.is_absolute, color.space, color.components) == (False, None, None)
    assert failure(color.to_srgb) == ("missing", "dark")
    assert failure(color.to_srgb, dark=True) == ("missing", "canvas")
    assert color.to_rgba8(dark=True, system_colors={"Canvas": "#123"}) == (17, 34, 51, 255)
    assert color.resolve(dark=False, current_color=parse_color("red")) == parse_color("red")
    assert failure(color.resolve, current_color="nope") == ("invalid", None)
    with pytest.raises(ValueError, match="no system colour"):
        color.resolve(system_colors={"red": "blue"})


@pytest.mark.parametrize(
    ("css", "kind", "size"),
    [
        ("calc(50% - 2em + 1rem)", "length", 488),
        ("1in", "length", 96),
        ("10%", "percentage", 100),
        (".5turn", "angle", 180),
        ("max(1s, 1500ms)", "time", 1.5),
        ("192dpi", "resolution", 2),
        ("pow(2, 3)", "number", 8),
    ],
)
def test_a_number_comes_in_its_canonical_unit(css, kind, size):
    number = parse_numeric(css)
    assert (number.kind, number.resolve(em=16, rem=20, percent=1000)) == (kind, approx(size))


def test_a_missing_part_of_the_context_is_named():
    number = parse_numeric("2VW")
    assert (number.value, number.unit, number.has_percentage) == (2, "vw", False)
    assert failure(number.resolve, em=16, viewport_width=None) == ("missing", "viewport_width")
    with pytest.raises(TypeError, match=r"vw: unexpected keyword.*viewport_width"):
        number.resolve(vw=8)
    with pytest.raises(TypeError, match=r"^em: "):
        number.resolve(em="16px")
    with pytest.raises(ValueError, match="NaN"):
        number.resolve(em=float("nan"))


def test_every_documented_part_of_the_context_is_taken():
    parts = dict.fromkeys(simdcss.ValueContext.__annotations__, 2)
    parts.update(vertical=True, dark=True, current_color="red", system_colors={})
    assert parse_numeric("calc(1lh + 100cqi)").resolve(**parts) == 4


@pytest.mark.parametrize(
    ("read", "css", "kind"),
    [
        (parse_color, "", "invalid"),
        (parse_color, "red blue", "invalid"),
        (parse_color, "rgb(var(--r) 0 0)", "needs-substitution"),
        (parse_numeric, "calc(1px + 1s)", "invalid"),
        (parse_numeric, "anchor(top)", "unsupported"),
        (parse_supports, "display: grid", "invalid"),
        (parse_container_queries, "a b", "invalid"),
    ],
)
def test_what_cannot_be_read_gives_none_or_if_strict_the_reason(read, css, kind):
    assert read(css) is None
    assert failure(read, css, strict=True)[0] == kind


def test_values_are_read_from_the_tree_and_outlive_it():
    rule = simdcss.parse("@media (width > 1px) { a { color: red; top: 1em 2px } }").rules[0]
    color, top = rule.block[0].block
    read = [parse_color(it) for it in [color, color.values, color.values[0]]]
    number, queries = parse_numeric(top.values[2]), parse_media_queries(rule.prelude)
    assert parse_numeric(top) is None
    assert parse_media_queries(rule).matches(width=2)
    for wrong in [rule.block, b"red", None]:
        with pytest.raises(TypeError, match="component values"):
            parse_color(wrong)
    del rule, color, top, wrong
    gc.collect()
    assert [it.keyword for it in read] == ["red"] * 3
    assert (number.resolve(), queries.matches(width=1)) == (2, False)


@pytest.mark.parametrize(
    ("css", "longhands"),
    [
        ("GAP: 1px 2px !important", [("row-gap", "1px"), ("column-gap", "2px")]),
        ("flex-flow: wrap", [("flex-direction", "row"), ("flex-wrap", "wrap")]),
        ("gap: inherit", [("row-gap", "inherit"), ("column-gap", "inherit")]),
        ("word-wrap: var(--a)", [("overflow-wrap", "var(--a)")]),
        ("--A: 1 2", [("--A", "1 2")]),
        ("gap: red", None),
        ("colour: red", None),
    ],
)
def test_a_declaration_gives_its_longhands(css, longhands):
    assert declaration(css).longhands() == longhands


def test_what_cannot_be_split_yet_says_so():
    assert failure(declaration("gap: var(--a)").longhands) == ("needs-substitution", None)
    assert failure(declaration("font: menu").longhands) == ("system-font", None)
    assert failure(declaration("gap: -moz-calc(1px)").longhands) == ("unsupported", "-moz-calc")


def test_a_property_knows_its_facts():
    gap, color = declaration("grid-gap: 0").property.unaliased, Property("COLOR")
    assert (gap, gap.longhands, gap.initial_value) == (
        Property("gap"),
        ["row-gap", "column-gap"],
        None,
    )
    assert (color.name, color.is_inherited, color.is_shorthand) == ("color", True, False)
    assert (Property("top").initial_value, Property("top").is_inherited) == ("auto", False)
    assert pickle.loads(pickle.dumps(color)) in Property.all()
    assert declaration("--a: 0").property is None
    with pytest.raises(ValueError, match="colour"):
        Property("colour")


@pytest.mark.parametrize(
    ("css", "features", "expected"),
    [
        ("screen and (min-width: 50em)", {}, True),
        ("screen and (min-width: 50em)", {"em": 20}, False),
        ("print", {}, False),
        ("not screen", {"type": "print"}, True),
        ("(400px < width <= 800px) and (orientation: portrait)", {"height": 900}, True),
        ("(prefers-color-scheme: dark)", {"prefers_color_scheme": "dark"}, True),
        ("(min-resolution: 2x)", {"resolution": 2}, True),
        ("not (nonsense)", {}, False),
        ("&, (width)", {}, True),
        ("", {}, True),
    ],
)
def test_media_queries_match_a_device(css, features, expected):
    device = {"type": "screen", "width": 800, **features}
    assert parse_media_queries(css).matches(**device) is expected


def test_a_wrong_device_is_refused():
    queries = parse_media_queries("(height > 1px)")
    assert failure(queries.matches, width=1) == ("missing", "height")
    with pytest.raises(TypeError, match="widht"):
        queries.matches(widht=1)
    for wrong in [{"hover": "yes"}, {"hover": 1}, {"width": "1px"}]:
        with pytest.raises(ValueError, match="cannot be"):
            queries.matches(**wrong)


def test_a_query_is_a_tree_that_can_be_read():
    css = "not Print and (2em < width) and ((aspect-ratio: 16/9) or (not (hover: none)) or f(x)), &"
    query, malformed = parse_media_queries(css).queries
    assert (query.is_negated, query.media_type, query.condition.type) == (True, "print", "and")
    assert (malformed.is_malformed, malformed.source, malformed.matches()) == (True, "&", False)
    width, (ratio, negated, unknown) = (
        query.condition.operands[0],
        query.condition.operands[1].operands,
    )
    [(sign, length)] = width.comparisons
    assert (width.type, width.name, sign, length.resolve(em=10)) == ("feature", "width", ">", 20)
    assert [it.value for it in ratio.comparisons[0][1]] == [16, 9]
    assert (negated.type, negated.operands[0].comparisons) == ("not", (("=", "none"),))
    assert (unknown.type, unknown.text) == ("unknown", "f(x)")


def test_container_queries_match_a_box():
    queries = parse_container_queries("card (inline-size > 30em), style(--a: 1)")
    card, style = queries.queries
    assert (card.name, card.condition.name, style.name) == ("card", "inline-size", None)
    assert queries.matches(width=500, em=16)
    assert not card.matches(container_width=500, height=10, vertical=True, em=16)
    assert failure(style.matches) == ("unsupported", "style")


def test_supports_asks_a_validator_or_the_caller():
    supports = parse_supports("(display: grid) and (not selector(:nope))")
    assert supports.matches()
    assert not supports.matches(allow_pseudo=[":nope"])
    assert supports.condition.operands[0].text == "display: grid"
    assert supports.matches_with(lambda test: test.type == "declaration")
    assert not supports.matches_with(lambda test: True)
    with pytest.raises(ZeroDivisionError):
        supports.matches_with(lambda test: 1 / 0)


def test_variables_come_from_a_mapping_or_a_function():
    variables = {"--a": "calc(var(--b) * 2)", "--b": declaration("--b: 4px").values, "--c": None}
    for source in [variables, MappingProxyType(variables), variables.get]:
        result = substitute("var(--a) var(--c, var(--d, 0))", source)
        assert Property("gap").split(result) == [("row-gap", "calc(4px * 2)"), ("column-gap", "0")]
        assert parse_numeric(result[0]).resolve() == 8
    assert Property("top").split(substitute("var(--a)px", {"--a": "1"})) is None


def test_a_variable_without_a_value_is_named():
    variables = {"--a": "var(--b)", "--b": "var(--a)"}
    assert substitute("var(--a)", variables) is None
    assert substitute("var(--a, 1)", variables).source == "1"
    assert failure(substitute, "var(--a)", variables, strict=True) == ("cycle", "--a")
    assert failure(substitute, "var(--c)", variables, strict=True) == ("undefined-variable", "--c")
    with pytest.raises(ZeroDivisionError):
        substitute("var(--a, 1)", lambda name: 1 / 0)
    for wrong in [["--a"], {"--a": 1}]:
        with pytest.raises(TypeError):
            substitute("var(--a)", wrong)


@pytest.mark.parametrize(
    "call",
    [
        lambda: parse_numeric("calc(" * 100 + "1"),
        lambda: parse_color("light-dark(red," * 100_000),
        lambda: parse_media_queries("(" * 100),
        lambda: Property("transition").split("a," * 100_000),
        lambda: substitute("var(--a)", lambda it: f"var({it}a)" * 2),
    ],
)
def test_deep_and_huge_values_are_refused(call):
    with pytest.raises(LimitError):
        call()


def test_the_examples_in_the_manual_run():
    manual = (Path(__file__).parents[3] / "docs/python-values.md").read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(manual.replace("```", ""), {}, "manual", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 0) == (0, True)
