import random
import subprocess
import sys
from pathlib import Path

import absolute_urls
import pytest
import sanitize_style
import tinycss2
from sanitize_style import sanitize

EXAMPLES = Path(sanitize_style.__file__).parent


@pytest.mark.parametrize(
    ("style", "kept"),
    [
        ("COLOR : Red; position: fixed; margin: 0 auto", "COLOR:Red;margin:0 auto"),
        ("font: 1em/2 'A B', serif /* a */", 'font:1em/2 "A B", serif'),
        (r"c\6flor: RGB(0 0 0 / 50%); p\6fsition: fixed", "color:RGB(0 0 0 / 50%)"),
        (r"font-family: \5B8B\4F53, A\ B", r"font-family:\5B8B\4F53, A\ B"),
        ("color: rgb(0 0 0", "color:rgb(0 0 0)"),
        ("font-family: 'a; position: fixed", 'font-family:"a; position: fixed"'),
        ('font-family:"a\n;width:";position:fixed;x:"', 'width:";position:fixed;x:"'),
        ("color: red } body { color: blue", "color:red"),
        ("font-family:'A \"B\"';color:red", "color:red"),
        ("color:red;font-family:'\"Times New Roman\"',serif", "color:red"),
        ("a { color: red } @import 'a'; width: 0", "width:0"),
    ],
)
def test_the_sanitizer_keeps_what_is_harmless(style, kept):
    assert sanitize(style) == kept


@pytest.mark.parametrize(
    "style",
    [
        "background: url(a)",
        r"background: \75rl(a)",
        "background: URL('a')",
        "background: url(a b)",
        "background: image-set('a' 1x)",
        "background: rgb(rgb(src('a')))",
        "background: \u00d7url(/*)*/)",
        "width: expression(alert(1))",
        "width: expression/**/(alert(1))",
        r"width: expression\28 alert\28 1\29\29",
        r"color: a\;position\:fixed",
        r"font-family: '\22;position:fixed;'",
        pytest.param("color: " + "(" * 5000, id="too-deep"),
        "color: var(--secret)",
        "width: attr(value px)",
        "color: red !important",
        "color: red !ie",
        "color: {position: fixed}",
        "color: </style>",
        "--a: b",
        "*width: 0",
        "bac\u212aground: red",
        "margin: 0 -9em",
        "margin-top: calc(0px - 9em)",
        "color: red\\\n",
    ],
)
def test_the_sanitizer_drops_all_else(style):
    assert sanitize(style) == ""


def test_another_parser_finds_nothing_harmful_in_what_is_kept():
    pieces = [
        "color:",
        "width:",
        ";",
        ";color:",
        "position:fixed",
        "url(",
        "rgb(",
        "var(",
        "a",
        "1",
    ]
    pieces += [*"\"'()[]{}\\/*! \n\0\ud800\u00d7", "/*", "*/", "\\\n", "</style>", r"\3c /style"]
    pieces += [r"\75rl(", r"\;", r"\22", "1e", r"\65 1", "#", "-"]
    chance, declarations = random.Random(1), 0
    for _ in range(10_000):
        style = "color:" + "".join(chance.choices(pieces, k=chance.randrange(8)))
        kept = sanitize(style)
        assert "</style" not in kept, style
        assert sanitize(kept).split() == kept.split(), style
        for declaration in tinycss2.parse_blocks_contents(kept, skip_comments=True):
            assert declaration.lower_name in sanitize_style.PROPERTIES, style
            assert not declaration.important, style
            declarations += 1
            nodes = list(declaration.value)
            while nodes:
                node = nodes.pop()
                if node.type == "function":
                    assert node.lower_name == "rgb", style
                    nodes += node.arguments
                else:
                    assert node.type in sanitize_style.HARMLESS or node in ["/", ","], style
    assert declarations > 1000


def test_the_rewriter_changes_only_what_is_relative():
    css = b"""@charset "latin1"; @import 'a.css'; /* url(b) \xe9 */
        a { b: url( ../c.png ) url("") url(#d) url(data:,e) url(http://f/) }"""
    expected = css.replace(b"a.css", b"https://x.test/y/a.css")
    expected = expected.replace(b"../", b"https://x.test/y/../")
    assert absolute_urls.make_absolute(css, "https://x.test/y/z.css") == expected


@pytest.mark.parametrize(
    ("url", "absolute"),
    [
        ("f.eot?#iefix", "https://x.test/2020/http://y.test/f.eot?#iefix"),
        (" a//b\n;", "https://x.test/2020/http://y.test/a//b;"),
        ("?a", "https://x.test/2020/http://y.test/z.css?a"),
        ("/a", "https://x.test/a"),
        ("\\a", "https://x.test\\a"),
        ("//a/b", "https://a/b"),
        ("HTTPS:a", "https://x.test/2020/http://y.test/a"),
        ("https:#a", "https://x.test/2020/http://y.test/z.css?v=/1#a"),
        ("https://x.test/a?", None),
        ("DATA:,a", None),
        (" #a", None),
    ],
)
def test_the_rewriter_resolves_as_a_browser_does(url, absolute):
    assert absolute_urls.resolve("https://x.test/2020/http://y.test/z.css?v=/1", url) == absolute


def test_an_odd_name_hides_no_url_from_the_rewriter():
    css = "a { b: \u00d7url(/*)'*/); c: url(d) /*'*/ }".encode()
    assert b"url(http://x.test/d)" in absolute_urls.make_absolute(css, "http://x.test")


def test_both_run_as_commands(tmp_path):
    def run(name, *arguments):
        return subprocess.check_output([sys.executable, EXAMPLES / name, *arguments]).strip()

    (file := tmp_path / "a.css").write_text("a{b:url(c)}")
    assert run("absolute_urls.py", "http://x.test/", file) == b"a{b:url(http://x.test/c)}"
    assert run("sanitize_style.py", "top: 0; color: red") == b"color:red"
