"""Runs each query of docs/recipes.md in DuckDB, and checks it against a count from the tree."""

import os
import re
import string
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
import pytest

import simdcss

MANUAL = (Path(__file__).parents[3] / "docs/recipes.md").read_text(encoding="utf-8")
RECIPES = dict(re.findall(r"^### ([^\n]*)\n.*?```sql\n(.*?)```", MANUAL, re.S | re.M))

# Every recipe finds something in this, so the test also works without the outside data.
SAMPLE = """
@import url(//Fonts.example.com/a.css);
*, ::before { box-sizing: Border-Box; -moz-hyphens: none !important; *zoom: 1 }
.menu:not(.open, :hover) { display: GRID; z-index: 10; color: RGB(0 0 0);
  & > a.caf\\e9 { z-index: calc(1 + 2); font-family: Open  Sans, "A, B", var(--c, d) } }
@media (40EM <= width <= 900px) and (min-height: 2px) { p { transition: top .25s 100ms } }
@keyframes spin { to { border-top-color: red; margin: 5% } }
a..b { top: 0 }
@font-face { font-family: Defined; src: url(a), url("b") }
@media (max-device-width: 900px) { q { font-family: inherit; color: inherit; -khtml-opacity: 1;
  border: 1px solid #F00; background: linear-gradient(#f00, rgb(0, 0, 0), rgb(var(--e)), #12345);
  -webkit-transition: top 1.001s, left 1001ms } }
r { margin-top: 1px; margin-left: 1px !important; --p3: color(display-p3 1 0 0); margin: 0;
  margin-bottom: 2px; -moz-transition: background; outline: Highlight; --white: lab(100 0 0) }
"""

# A count could share a mistake with its query. So these answers for the sample are spelled out.
ANSWERS = {
    "Vendor prefixes of properties": [("moz", 2), ("khtml", 1), ("webkit", 1)],
    "Colours": [("#f00", 2), ("rgb(0 0 0)", 2), ("red", 1), ("lab(100 0 0)", 1)],
    "`z-index` values": [(10, 1)],
    "Font families": [("open sans", 1), ("a, b", 1)],
    "Durations and delays": [(250, 1), (100, 1), (1001, 2)],
    "Functions": [
        ("rgb", 3),
        ("var", 2),
        ("url", 2),
        ("calc", 1),
        ("linear-gradient", 1),
        ("color", 1),
        ("lab", 1),
    ],
    "Colour formats": [
        ("rgb", 3, 1),
        ("hex", 2, 1),
        ("named", 1, 1),
        ("system", 1, 1),
        ("color", 1, 1),
        ("lab", 1, 1),
    ],
    "Colours outside sRGB": [("--p3", "color(display-p3 1 0 0)", 1)],
    "Longhands that a later shorthand overrides": [("margin-top", "margin", 1)],
    "Breakpoints": [(40, "em", 1), (900, "px", 2)],
}
WIDE_KEYWORDS = ("inherit", "initial", "unset", "revert", "revert-layer")


@dataclass
class Sheet:
    """The parts of one tree, in flat lists."""

    source: str
    size: int
    tree: simdcss.Stylesheet
    rules: list = field(default_factory=list)
    declarations: list = field(default_factory=list)
    """The name, the node, and the selectors of the rule around."""
    selectors: list = field(default_factory=list)

    def add(self, items, around):
        for item in items:
            if item.type == "declaration":
                self.declarations.append((item.lower_name, item, around))
                continue
            own = selectors_of(item)
            self.rules.append(item)
            self.selectors += own
            self.add(item.block or [], own)


def selectors_of(rule):
    try:
        return rule.selectors if rule.type == "qualified-rule" else []
    except ValueError:
        return []


def components(selector):
    for component in selector.components:
        yield component
        for inner in component.selectors:
            yield from components(inner)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    (sample := tmp_path_factory.mktemp("recipes") / "sample.css").write_text(SAMPLE)
    shared = os.environ.get("SIMDCSS_SHARED")
    sites = sorted(Path(shared, "sites").glob("*.css")) if shared else []
    assert len(sites) == (24 if shared else 0)
    return [sample, *sites]


@pytest.fixture(scope="module")
def folder(files, write_tables):
    return write_tables(*files)


@pytest.fixture(scope="module")
def trees(files):
    found = [Sheet(str(it), it.stat().st_size, simdcss.parse(it.read_bytes())) for it in files]
    for sheet in found:
        sheet.add(sheet.tree.rules, [])
    return found


def declarations(trees, pattern=""):
    wanted = re.compile(pattern).match
    return [node for sheet in trees for name, node, _ in sheet.declarations if wanted(name)]


def within(nodes, *types):
    return [it for it in nodes.walk() if it.type in types]


def values(trees, *types, pattern=""):
    return [value for it in declarations(trees, pattern) for value in within(it.values, *types)]


def at_rules(sheet, ending=""):
    return [it for it in sheet.rules if it.type == "at-rule" and it.lower_name.endswith(ending)]


def uses(keys):
    """A row for each key, with its count."""
    return [(*key, n) if isinstance(key, tuple) else (key, n) for key, n in Counter(keys).items()]


def uses_and_sheets(trees, keys_of):
    found = defaultdict(list)
    for sheet in trees:
        for key in keys_of(sheet):
            found[key].append(sheet.source)
    return [(key, len(sources), len(set(sources))) for key, sources in found.items()]


def sheets_with(trees, keys_of):
    return [(key, sheets) for key, _, sheets in uses_and_sheets(trees, keys_of)]


def says(declaration, *words):
    return declaration.values.source.lower() in words


def sizes(trees):
    return [
        (it.source, it.size, len(it.rules), len(it.selectors), len(it.declarations)) for it in trees
    ]


def errors(trees):
    found = [(sheet.source, it) for sheet in trees for it in sheet.tree.diagnostics]
    return uses((source, it.code) for source, it in found if it.severity == "error")


def grid(trees):
    def has_grid(sheet):
        return any(says(it, "grid", "inline-grid") for it in declarations([sheet], "display$"))

    return [(sheet.source,) for sheet in trees if has_grid(sheet)]


def hosts(trees):
    urls = [it.value for it in values(trees, "url")]
    quoted = [it for it in values(trees, "function") if it.lower_name == "url"]
    urls += [it.values.trim()[0].value for it in quoted]
    for rule in (it for sheet in trees for it in at_rules(sheet, "import")):
        urls.append(within(rule.prelude, "url", "string")[0].value)
    found = [re.match(r"(?:https?:)?//([^/?#]*)", url.lower()) for url in urls]
    return uses(match[1] for match in found if match)


def important(trees):
    every = Counter(it.lower_name for it in declarations(trees))
    marked = uses(it.lower_name for it in declarations(trees) if it.important)
    return [(name, count, every[name]) for name, count in marked]


def border_boxes(sheet):
    for name, declaration, selectors in sheet.declarations:
        if name == "box-sizing" and says(declaration, "border-box"):
            yield from (selector.source for selector in selectors)


def colours(trees):
    for it in values(trees, "hash"):
        if len(it.value) in (3, 4, 6, 8) and set(it.value) <= set(string.hexdigits):
            yield "#" + it.value
    for it in values(trees, "function"):
        if it.lower_name in ["rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch"]:
            parts = [part for part in it.values if part.type not in ("whitespace", "comma")]
            numeric = ("number", "percentage", "dimension")
            if parts and all(part.type in numeric or part.source == "/" for part in parts):
                yield f"{it.lower_name}({' '.join(part.source for part in parts)})"
    for declaration in declarations(trees, ".*color$"):
        names = (it.lower_value for it in declaration.values if it.type == "ident")
        yield from (name for name in names if name not in (*WIDE_KEYWORDS, "auto", "none"))


# The tables find these in the grammars. This list is by hand, and so checks that.
COLOURED = re.compile(
    r".*(color|shadow|filter|image)|background|outline|fill|stroke|mask|content|list-style"
    r"|border(-(top|right|bottom|left))?|text-(decoration|emphasis|stroke)|column-rule"
)
STANDARD = {it.name for it in simdcss.Property.all()}


def read_colours(sheet):
    """The name of the property, the declaration, the notation and the colour, if it is known."""
    for name, declaration, _ in sheet.declarations:
        plain = re.sub(r"^-[a-z]+-", "", name)
        is_standard = bool({name, plain} & STANDARD)
        names = ["ident"] if not is_standard or COLOURED.fullmatch(plain) else []
        for it in within(declaration.values, "hash", "function", *names):
            if f"={it.source}" in declaration.source:
                continue
            if re.match(r"(rgb|hsl)a?\(.*var\(", it.source, re.S):
                yield name, declaration, it.lower_name, None
            colour = simdcss.parse_color(it.source)
            if colour and (is_standard or colour.notation != "system"):
                yield name, declaration, colour.notation, colour


def outside_srgb(sheet):
    for name, declaration, notation, colour in read_colours(sheet):
        is_fixed = colour and notation not in ("system", "currentcolor")
        if is_fixed and any(not -0.002 <= channel <= 1.002 for channel in colour.to_srgb()):
            yield name, declaration.values.source


def overridden(trees):
    longhands = {it.name: it.longhands for it in simdcss.Property.all()}
    for rule in (it for sheet in trees for it in sheet.rules):
        own = [it for it in rule.block or [] if it.type == "declaration"]
        for place, earlier in enumerate(own):
            later = {it.lower_name for it in own[place + 1 :] if it.important >= earlier.important}
            name = earlier.lower_name
            yield from ((name, it) for it in later if name in longhands.get(it, ()))


def family_lists(sheet):
    blocks = (rule.block or [] for rule in at_rules(sheet, "font-face"))
    defining = {item.span for block in blocks for item in block}
    found = declarations([sheet], "font-family$")
    return [it.values for it in found if it.span not in defining and not says(it, *WIDE_KEYWORDS)]


def families(trees):
    for names in (it for sheet in trees for it in family_lists(sheet)):
        for part in names.split_commas():
            if words := [it.value for it in part if it.type in ("ident", "string")]:
                yield " ".join(words).lower()


def milliseconds(trees):
    for time in values(trees, "dimension", pattern="(-[a-z]+-)?(transition|animation)"):
        if scale := {"s": 1000, "ms": 1}.get(time.lower_unit):
            yield round(time.number * scale, 3)


def breakpoints(trees):
    for rule in (it for sheet in trees for it in at_rules(sheet) if it.lower_name == "media"):
        for block in within(rule.prelude, "block"):
            names = {it.lower_value for it in block.values if it.type == "ident"}
            features = {name.removeprefix("min-").removeprefix("max-") for name in names}
            if features & {"width", "device-width"}:
                lengths = (it for it in block.values if it.type == "dimension")
                yield from ((it.number, it.lower_unit) for it in lengths)


def keyframe_names(sheet):
    preludes = (rule.prelude for rule in at_rules(sheet, "keyframes"))
    return [it.value for prelude in preludes for it in within(prelude, "ident", "string")]


def class_names(sheet):
    return [it.name for each in sheet.selectors for it in components(each) if it.type == "class"]


def pseudos(trees):
    colons = {"pseudo-class": ":", "pseudo-element": "::"}
    found = (it for sheet in trees for each in sheet.selectors for it in components(each))
    return uses(colons[it.type] + it.name.lower() for it in found if it.type in colons)


COUNTS = {
    "Size of each sheet": sizes,
    "Parse errors in each sheet": errors,
    "Sheets that use grid": grid,
    "Hosts that sheets load from": hosts,
    "Most used properties": lambda trees: uses_and_sheets(
        trees, lambda sheet: [name for name, _, _ in sheet.declarations]
    ),
    "Vendor prefixes of properties": lambda trees: uses(
        it.lower_name.split("-")[1] for it in declarations(trees, "-[a-z]+-")
    ),
    "`!important` by property": important,
    "Selectors that get `box-sizing: border-box`": lambda trees: sheets_with(trees, border_boxes),
    "Longhands that a later shorthand overrides": lambda trees: uses(overridden(trees)),
    "Colours": lambda trees: uses(colour.lower() for colour in colours(trees)),
    "Colour formats": lambda trees: uses_and_sheets(
        trees, lambda sheet: [notation for _, _, notation, _ in read_colours(sheet)]
    ),
    "Colours outside sRGB": lambda trees: uses(it for each in trees for it in outside_srgb(each)),
    "`z-index` values": lambda trees: uses(
        it.number for z in declarations(trees, "z-index$") for it in z.values if it.type == "number"
    ),
    "Font families": lambda trees: uses(families(trees)),
    "Durations and delays": lambda trees: uses(milliseconds(trees)),
    "Units": lambda trees: uses(
        it.lower_unit or "%" for it in values(trees, "dimension", "percentage")
    ),
    "Functions": lambda trees: uses(
        it.lower_name if it.type == "function" else "url" for it in values(trees, "function", "url")
    ),
    "Most used at-rules": lambda trees: uses_and_sheets(
        trees, lambda sheet: [rule.lower_name for rule in at_rules(sheet)]
    ),
    "Breakpoints": lambda trees: uses(breakpoints(trees)),
    "Keyframe names": lambda trees: sheets_with(trees, keyframe_names),
    "Class names": lambda trees: [
        (name, sheets, count) for name, count, sheets in uses_and_sheets(trees, class_names)
    ],
    "Pseudo-classes and pseudo-elements": pseudos,
    "Specificity": lambda trees: uses(it.specificity for sheet in trees for it in sheet.selectors),
}


def test_each_recipe_has_a_count():
    assert list(RECIPES) == list(COUNTS)
    assert len(RECIPES) == MANUAL.count("```sql") == 23


@pytest.mark.parametrize("title", RECIPES)
def test_a_recipe_agrees_with_the_tree(title, folder, trees, monkeypatch):
    monkeypatch.chdir(folder)
    found = duckdb.connect().sql(RECIPES[title]).fetchall()
    assert found
    assert Counter(found) == Counter(COUNTS[title](trees))


def test_the_query_in_the_readme_answers_its_question(write_tables):
    root = Path(__file__).parents[3]
    (query,) = re.findall(r'duckdb -c "(.*)"', (root / "README.md").read_text(encoding="utf-8"))
    folder = write_tables(root / "examples")
    found = duckdb.connect().sql(query.replace("survey", str(folder))).fetchall()
    assert found[0] == ("padding", 2)


def test_the_answers_for_the_sample(files, write_tables, monkeypatch):
    monkeypatch.chdir(write_tables(files[0]))
    found = {title: sorted(duckdb.connect().sql(RECIPES[title]).fetchall()) for title in ANSWERS}
    assert found == {title: sorted(rows) for title, rows in ANSWERS.items()}
