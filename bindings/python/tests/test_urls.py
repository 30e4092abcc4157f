import functools
from urllib.parse import quote

import pytest

import simdcss

CSS = """/* é url(no) */ @import 'a'; @namespace url(no); @supports (b: url(no)) {
    c { d: url(\\62 ) url("c"); --e: src('d') image-set('e' 2x, url(f) type('no')) } }"""


def test_each_url_has_its_kind_and_its_place():
    urls = simdcss.parse(CSS).urls()
    assert [(it.kind, it.value, CSS[slice(*it.span)], it.item.name) for it in urls] == [
        ("import", "a", "'a'", "import"),
        ("url", "b", r"url(\62 )", "d"),
        ("url", "c", '"c"', "d"),
        ("src", "d", "'d'", "--e"),
        ("image-set", "e", "'e'", "--e"),
        ("url", "f", "url(f)", "--e"),
    ]
    assert (urls[1].token, repr(urls[1])) == (urls[1].item.values[0], "<Url 'b'>")


def test_a_block_and_a_declaration_have_urls():
    block = simdcss.parse_block_contents("a: url(b); c: url(d)").block
    assert [[url.value for url in it.urls()] for it in [block, block[1]]] == [["b", "d"], ["d"]]
    with pytest.raises(TypeError, match="for rules and declarations"):
        block[0].values.urls()


def test_rewriting_keeps_the_quoting_and_all_else():
    rewritten = simdcss.rewrite_urls(CSS, {"a": "A'", "c": "C", "f": "F"}.get)
    expected = CSS.replace("'a'", r"'A\''").replace('"c"', '"C"').replace("url(f)", "url(F)")
    assert rewritten == expected


def with_kind(url, kind):
    return f"{kind}/{url}"


@pytest.mark.parametrize(
    "function", [with_kind, functools.cache(with_kind), functools.partial(with_kind)]
)
def test_a_function_that_requires_two_arguments_gets_the_kind(function):
    found = simdcss.parse(simdcss.rewrite_urls(CSS, function)).urls()
    expected = ["import/a", "url/b", "url/c", "src/d", "image-set/e", "url/f"]
    assert [it.value for it in found] == expected


@pytest.mark.parametrize(
    "function",
    [
        quote,
        {}.get,
        lambda url, folder="": folder + url,
        lambda *arguments: "".join(arguments),
        functools.wraps(with_kind)(lambda url: with_kind(url, "")[1:]),
    ],
)
def test_a_function_that_takes_a_url_alone_gets_no_more(function):
    css = "a { b: url(c/d) url(e) }"
    assert simdcss.rewrite_urls(css, function) == css


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (b"\xef\xbb\xbf/*\xff*/a{b:url(c)}", b"\xef\xbb\xbf/*\xff*/a{b:url(C)}"),
        (bytearray(b"a{b:url(c)}"), b"a{b:url(C)}"),
        ("é{b:url(c)}".encode("utf-16"), "é{b:url(C)}".encode("utf-16")),
        ("\ufffd{b:url(c)}", "\ufffd{b:url(C)}"),
    ],
)
def test_bytes_give_bytes_and_text_gives_text(before, after):
    rewritten = simdcss.rewrite_urls(before, str.upper)
    assert (rewritten, type(rewritten)) == (after, type(after))


@pytest.mark.parametrize("url", ["", "a b", "\"');}*/", "\\", "\n", "色", "</style>"])
def test_any_url_reads_back(url):
    css = b"@import 'a'; b { c: url(d) url(\"e\") } f {}"
    rewritten = simdcss.rewrite_urls(css, lambda _: url, encoding="latin1")
    sheet = simdcss.parse(rewritten, encoding="latin1")
    assert [it.value for it in sheet.urls()] == [url] * 3
    assert (len(sheet.rules), sheet.diagnostics, b"</style" in rewritten) == (3, [], False)


def test_a_style_attribute_is_rewritten_on_request():
    assert simdcss.rewrite_urls("a: url(b)", str.upper, attribute=True) == "a: url(B)"


@pytest.mark.parametrize(
    ("function", "error", "words"),
    [
        (int, ValueError, "invalid literal"),
        (str.encode, TypeError, "must return a str or None, but returned bytes"),
        (lambda url: url + "\udce9", simdcss.EditError, "new text has a surrogate at index 1"),
        (lambda url, kind=None: len(kind), TypeError, "has no len"),
        (lambda url, kind: url + 1, TypeError, "can only concatenate"),
        (lambda url, kind, more: url, TypeError, "missing 2 required"),
        (None, TypeError, "expected a function, but got NoneType"),
    ],
)
def test_a_function_that_fails_ends_the_call(function, error, words):
    with pytest.raises(error, match=words):
        simdcss.rewrite_urls(CSS, function)


def test_the_function_may_rewrite_and_change_the_input():
    css = bytearray(b"a{b:url('c{d:url(e)}')}")

    def rewrite(url):
        css.clear()
        return simdcss.rewrite_urls(url, str.upper)

    assert simdcss.rewrite_urls(css, rewrite) == b"a{b:url('c{d:url(E)}')}"
