import subprocess

import pytest

import simdcss

CSS = "a { color: 12px; top: 0 } b..c { left: 0 } @unknown;"


@pytest.mark.parametrize(
    ("level", "names", "codes"),
    [
        (None, ["color", "top", "left"], []),
        ("rules", ["color", "top"], ["invalid-selector", "unknown-at-rule"]),
        ("all", ["top"], ["rejected-declaration", "invalid-selector", "unknown-at-rule"]),
    ],
)
def test_each_level_drops_more(level, names, codes):
    sheet = simdcss.parse(CSS, validate=level)
    assert [it.name for it in sheet.declarations()] == names
    assert [it.code for it in sheet.diagnostics] == codes
    assert simdcss.check(CSS, validate=level) == sheet.diagnostics


@pytest.mark.parametrize(
    ("level", "kept"), [("rules", ["top: red", "top: 0"]), ("all", ["top: 0"])]
)
def test_a_style_attribute_keeps_only_declarations(level, kept):
    style = simdcss.parse_block_contents("top: red; a {} top: 0", validate=level)
    assert [it.source for it in style.block] == kept
    assert len(style.diagnostics) == 3 - len(kept)


@pytest.mark.parametrize(
    ("css", "verdicts"),
    [
        ("a { top: 0; top: red; top: var(--a); -moz-a: b }", "valid invalid unchecked unchecked"),
        ("@font-face { src: url(a); top: 0 } a { src: url(a) }", "valid invalid invalid"),
        ("@keyframes a { to { top: 0; top: 0 !important } }", "valid invalid"),
        ("a..b { top: 0; c { top: 0 } } d { @media print { top: 0 } }", "invalid invalid valid"),
        ("@namespace a 'b'; a|b { top: 0 } c|d { top: 0 }", "valid invalid"),
    ],
)
def test_a_verdict_depends_on_the_place(css, verdicts):
    assert [it.verdict for it in simdcss.parse(css).declarations()] == verdicts.split()


def test_the_other_entry_points_give_verdicts():
    assert simdcss.parse_declaration("top: 0").value.verdict == "valid"
    assert simdcss.parse_block_contents("top: red").block[0].verdict == "invalid"
    assert simdcss.parse_rule("@font-face { src: url(a) }").value.block[0].verdict == "valid"


def test_validation_keeps_what_is_not_invalid(sheets):
    for file in sheets.iterdir():
        css = file.read_bytes()
        kept = [it.span for it in simdcss.parse(css).declarations() if it.verdict != "invalid"]
        assert kept == [it.span for it in simdcss.parse(css, validate="all").declarations()], file


@pytest.mark.parametrize("ascii_only", [False, True])
@pytest.mark.parametrize("level", ["rules", "all"])
def test_a_validated_sheet_is_written_as_the_command_prints_it(level, ascii_only, sheets, program):
    # The large sheets of the corpus would only take long.
    files = [it for it in sorted(sheets.iterdir()) if it.stat().st_size < 100_000]
    call = [program, "print", "--lossless", f"--validate={level}", *["--ascii"] * ascii_only]
    printed = subprocess.run([*call, *files], capture_output=True).stdout.decode()
    parsed = [simdcss.parse(it.read_bytes(), validate=level) for it in files]
    assert "".join(simdcss.serialize(it, ascii_only=ascii_only) for it in parsed) == printed
    assert printed != "".join(it.source for it in parsed)


def test_each_part_of_a_validated_tree_is_written_without_what_was_dropped():
    sheet = simdcss.parse(
        "@media print { a { top: red; /* é */ top : 0 } b..c {} }", validate="all"
    )
    outer = sheet.rules[0]
    inner = outer.block[0]
    parts = [
        sheet,
        sheet.rules,
        outer,
        outer.block,
        inner,
        inner.block,
        inner.block[0],
        outer.prelude,
    ]
    assert [simdcss.serialize(it).strip() for it in parts] == [
        *["@media print { a { /* é */ top : 0 } }"] * 3,
        *["a { /* é */ top : 0 }"] * 2,
        "/* é */ top : 0",
        "top : 0",
        "print",
    ]
    assert "top: red" in outer.source
    for css in ["top: red; left: 0", simdcss.parse("a {top: red; left: 0}").rules[0].block]:
        style = simdcss.parse_block_contents(css, validate="all")
        assert simdcss.serialize(style.block).strip() == "left: 0"


def test_what_is_kept_may_be_longer_than_the_limit_of_the_source():
    sheet = simdcss.parse("@t{a:{}b}", validate="rules", allow_at_rule="t", max_size=9)
    assert simdcss.serialize(sheet) == "@t{a:{}!;}"


@pytest.mark.parametrize("level", ["rules", "all"])
def test_allowed_at_rules_are_kept_for_one_call(level):
    def kept(**options):
        sheet = simdcss.parse("@tailwind a; @Theme { b: c } @d;", validate=level, **options)
        return [it.lower_name for it in sheet.rules]

    assert kept(allow_at_rule=["@tailwind", "theme"]) == ["tailwind", "theme"]
    assert kept(allow_at_rule="d") == ["d"]
    assert kept() == []
    assert simdcss.check("a { @apply b }", validate=level, allow_at_rule=("apply",)) == []


def test_a_verdict_knows_the_allowed_at_rules():
    (declaration,) = simdcss.parse("@theme { top: red }", allow_at_rule="theme").declarations()
    assert declaration.verdict == "unchecked"


@pytest.mark.parametrize("names", ["a,b", ["a b"], ["@"], [1], True])
def test_what_is_no_name_of_an_at_rule_is_refused(names):
    with pytest.raises(ValueError, match="allow_at_rule must be names of at-rules"):
        simdcss.parse("", allow_at_rule=names)


def test_the_budget_holds_for_one_call():
    css = "@layer a, b, c, d, e, f;"
    with pytest.raises(simdcss.LimitError, match="max_steps"):
        simdcss.parse(css, validate="rules", max_steps=2)
    assert len(simdcss.parse(css, validate="rules").rules) == 1


def test_there_is_no_verdict_inside_a_rule_that_passes_the_budget():
    css = "@layer a.b.c.d.e.f { @media print { a { top: 0 } } } b { top: 0 } c..d { top: 0 }"
    nodes = simdcss.parse(css, max_steps=3).walk()
    inside, *others = (it for it in nodes if isinstance(it, simdcss.Declaration))
    with pytest.raises(simdcss.LimitError, match="max_steps"):
        _ = inside.verdict
    assert [it.verdict for it in others] == ["valid", "invalid"]


@pytest.mark.parametrize("level", [True, "none", b"all"])
def test_an_unknown_level_is_refused(level):
    with pytest.raises(ValueError, match="validate must be 'rules', 'all' or None"):
        simdcss.parse("", validate=level)


@pytest.mark.parametrize(
    ("css", "dialect", "one_name"),
    [
        ("@theme { --color-*: initial }", "tailwind", {"allow_at_rule": "theme"}),
        ("a { color: theme(colors.red) }", "tailwind", {"allow_function": ["theme()"]}),
        (".a { composes: b }", "modules", {"allow_property": ["composes"]}),
        (":host ::ng-deep .b {}", "angular", {"allow_pseudo": "::ng-deep"}),
    ],
)
def test_a_dialect_or_its_one_name_is_accepted_for_one_call(css, dialect, one_name):
    assert simdcss.check(css, validate="all", dialect=dialect) == []
    assert simdcss.check(css, validate="all", dialect=["svelte", dialect]) == []
    assert simdcss.check(css, validate="all", **one_name) == []
    found = simdcss.check(css, validate="all")
    assert found[0].message.endswith(f'`dialect="{dialect}"` accepts this')


def test_validation_keeps_a_dialect():
    sheet = simdcss.parse(":global(.a) { composes: b; c: d }", validate="all", dialect="modules")
    assert [(it.name, it.verdict) for it in sheet.declarations()] == [("composes", "unchecked")]
    with pytest.raises(ValueError, match="dialect must be one or several of tailwind, modules"):
        simdcss.check("", dialect="sass")


def test_only_check_warns_of_dead_css_and_obeys_comments():
    css = "a { color: rbg(var(--a)) }"
    assert [it.code for it in simdcss.check(css, validate="all")] == ["never-valid-value"]
    assert simdcss.parse(css, validate="all").diagnostics == []
    assert simdcss.check("/* simdcss-disable-next-line */\n" + css, validate="all") == []
