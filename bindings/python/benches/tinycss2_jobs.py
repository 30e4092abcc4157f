"""Times the two examples beside the same jobs done on tinycss2.

    python tinycss2_jobs.py STYLE_ATTRIBUTES FOLDER

The first is a file with a `style` attribute on each line, and the second holds `.css` files. Both
sides use the examples' own allow-lists and URL function, and their answers are compared first. They
take turns, with the garbage collector off, which spares tinycss2 most.
"""

import gc
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import tinycss2
from tinycss2.bytes import decode_stylesheet_bytes
from tinycss2.serializer import serialize_string_value, serialize_url

import simdcss

sys.path.insert(0, str(Path(__file__).parents[1] / "examples"))
from absolute_urls import make_absolute, resolve
from sanitize_style import (
    ESCAPED_PUNCTUATION,
    FUNCTIONS,
    HARMLESS,
    MARGINS,
    NUMBERS,
    PROPERTIES,
    sanitize,
)

BASE = "https://example.com/css/site.css"
# The two take turns at a job for at least this many rounds, and this many seconds.
ROUNDS, SHORTEST = 3, 5.0
SKIP = {"skip_comments": True, "skip_whitespace": True}
# The functions whose strings are URLs.
HOLDERS = {"url", "src", "image", "image-set", "-webkit-image-set"}

Input = TypeVar("Input", str, bytes)


def is_harmless(nodes: Iterable[Any], is_margin: bool) -> bool:
    for node in nodes:
        kind = node.type
        if kind in HARMLESS:
            if is_margin and kind in NUMBERS and node.representation[0] == "-":
                return False
        elif kind == "function":
            if node.lower_name not in FUNCTIONS or not is_harmless(node.arguments, is_margin):
                return False
        elif kind != "literal" or node.value not in ",/":
            return False
    return True


def their_sanitize(style: str) -> str:
    """`parse_declaration_list` is older than `parse_blocks_contents`, and a little faster."""
    kept = [
        it
        for it in tinycss2.parse_declaration_list(style, skip_comments=True, skip_whitespace=True)
        if it.type == "declaration"
        and it.lower_name in PROPERTIES
        and not it.important
        and is_harmless(it.value, it.lower_name in MARGINS)
    ]
    css: str = tinycss2.serialize(kept)
    return "" if "\\" in css and ESCAPED_PUNCTUATION.search(css) else css


def url_tokens(nodes: Iterable[Any], takes_strings: bool, found: list[Any]) -> list[Any]:
    for node in nodes:
        kind = node.type
        if kind == "url" or (takes_strings and kind == "string"):
            found.append(node)
        elif kind == "function":
            url_tokens(node.arguments, node.lower_name in HOLDERS, found)
        elif kind.endswith("block"):
            url_tokens(node.content, False, found)
    return found


def references(items: Iterable[Any], found: list[Any]) -> list[Any]:
    """Only a block that holds a URL is parsed, to leave out conditions and what a browser drops."""
    for item in items:
        if item.type == "declaration":
            url_tokens(item.value, False, found)
        elif item.type == "at-rule" and item.lower_at_keyword == "import":
            found += url_tokens(item.prelude, True, [])[:1]
        elif item.type != "error" and item.content and url_tokens(item.content, False, []):
            references(tinycss2.parse_blocks_contents(item.content, **SKIP), found)
    return found


def their_make_absolute(css: bytes) -> bytes:
    """Changes tokens in place and writes them all, which keeps the most of the source."""
    text, encoding = decode_stylesheet_bytes(css)
    tokens = tinycss2.parse_component_value_list(text)
    for token in references(tinycss2.parse_stylesheet(tokens, **SKIP), []):
        if (url := resolve(BASE, token.value)) is None:
            continue
        elif token.type == "url":
            token.representation = f"url({serialize_url(url)})"
        else:
            token.representation = f'"{serialize_string_value(url)}"'
    return bytes(encoding.codec_info.encode(tinycss2.serialize(tokens))[0])


def our_make_absolute(css: bytes) -> bytes:
    return make_absolute(css, BASE)


def declarations(style: str) -> str:
    """The two libraries space their output differently, and this removes the difference."""
    return simdcss.serialize(simdcss.parse_block_contents(style).block, normalize=True)


def urls(css: bytes) -> list[str]:
    return [url.value for url in simdcss.parse(css).urls()]


def seconds(work: Callable[[Input], object], inputs: Sequence[Input]) -> float:
    gc.collect()
    start = time.perf_counter()
    for css in inputs:
        work(css)
    return time.perf_counter() - start


def compare(
    job: str,
    inputs: Sequence[Input],
    works: list[Callable[[Input], Input]],
    answer: Callable[[Input], object],
) -> None:
    ours, theirs = works
    for number, css in enumerate(inputs, 1):
        if answer(ours(css)) != answer(theirs(css)):
            sys.exit(f"{job}: the two give different answers for input {number}")
    rounds: list[list[float]] = []
    while len(rounds) < ROUNDS or sum(map(sum, rounds)) < SHORTEST:
        rounds.append([seconds(work, inputs) for work in works])
    our_time, their_time = (statistics.median(times) for times in zip(*rounds, strict=True))
    times = f"{our_time * 1e3:12.1f}{their_time * 1e3:13.1f}{their_time / our_time:7.1f}x"
    print(f"{job:14}{len(inputs):7}{times}", flush=True)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit("usage: tinycss2_jobs.py STYLE_ATTRIBUTES FOLDER")
    styles = Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()
    sheets = [file.read_bytes() for file in sorted(Path(sys.argv[2]).glob("*.css"))]
    if not styles or not sheets:
        sys.exit("there are no style attributes, or no .css files")
    gc.disable()
    print(f"{'':14}{'inputs':>7}{'simdcss ms':>12}{'tinycss2 ms':>13}{'ratio':>8}")
    compare("sanitize", styles, [sanitize, their_sanitize], declarations)
    compare("rewrite URLs", sheets, [our_make_absolute, their_make_absolute], urls)


if __name__ == "__main__":
    main()
