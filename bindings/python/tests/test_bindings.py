"""Python answers the cases that the tests of Rust, the command, C and JavaScript answer too."""

from pathlib import Path

import pytest

import simdcss

LINES = (Path(__file__).parents[3] / "tests/data/bindings.tsv").read_text("utf-8").splitlines()


def with_commas(numbers):
    return ",".join(map(str, numbers))


def declarations(css):
    for it in simdcss.parse(css).declarations():
        yield f"{it.name}: {it.values.source}{' !important' if it.important else ''}"


def specificity(css):
    for rule in simdcss.parse(css).find_all(only={"qualified-rule"}):
        yield from (f"{it.source} {with_commas(it.specificity)}" for it in rule.selectors)


def check(css, **options):
    found = simdcss.check(css, validate="all", **options)
    return [f"{it.line}:{it.column} {it.code}" for it in found]


def write_valid(css, **options):
    return simdcss.serialize(simdcss.parse(css, validate="all"), **options).splitlines()


def color(css):
    parsed = simdcss.parse_color(css)
    return ["invalid" if parsed is None else with_commas(parsed.to_rgba8())]


def length(css):
    parsed = simdcss.parse_numeric(css)
    return ["invalid" if parsed is None else f"{parsed.resolve(em=16, percent=1000):g}"]


def media(css):
    return [str(simdcss.parse_media_queries(css).matches(type="screen", width=800)).lower()]


def edit(css):
    sheet = simdcss.parse(css)
    editor = simdcss.Editor(sheet)
    for it in sheet.declarations():
        editor.replace(it.values, "blue")
    return [editor.to_text()]


JOBS = {
    "tokens": lambda css: [it.type for it in simdcss.tokenize(css)],
    "declarations": declarations,
    "specificity": specificity,
    "urls": lambda css: [f"{it.kind} {it.value}" for it in simdcss.parse(css).urls()],
    "check": check,
    "check-tailwind": lambda css: check(css, dialect="tailwind"),
    "normalize": lambda css: write_valid(css, normalize=True),
    "keep-valid": write_valid,
    "color": color,
    "length": length,
    "longhands": lambda css: map(": ".join, simdcss.parse_declaration(css).value.longhands()),
    "media": media,
    "rewrite": lambda css: [simdcss.rewrite_urls(css, lambda url: "/v 2/" + url)],
    "edit": edit,
}


@pytest.mark.parametrize("line", [it for it in LINES if not it.startswith("#")])
def test_a_case_of_all_bindings(line):
    job, css, expected = line.split("\t")
    assert " | ".join(JOBS[job](css)) == expected
