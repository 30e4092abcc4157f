"""Times simdcss beside tinycss2 on the stylesheets in the folder SIMDCSS_CORPUS.

Both get a `str`, take turns, and free their trees within the time. tinycss2 skips comments and
whitespace, and the garbage collector is off, which spares it most.

`simdcss.parse` builds no Python objects, so "parse" alone flatters it. "Visit" is the like-for-like
job: both give the name, the priority and the names, strings and numbers of every declaration.
"""

import gc
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import tinycss2

import simdcss

SKIP = {"skip_comments": True, "skip_whitespace": True}
TEXTS = {"ident", "hash", "string", "url"}
NUMBERS = {"number", "percentage", "dimension"}
ROUNDS = 3
# A call is repeated for at least this many seconds, so that the clock can time it.
SHORTEST = 0.02

Visit = tuple[str, bool, list[object]]


def their_parse(css: str) -> Any:
    """This leaves each block as tokens, so it is less work than `simdcss.parse` does."""
    return tinycss2.parse_stylesheet(css, **SKIP)


def their_declarations(nodes: Iterable[Any]) -> Iterator[Any]:
    for node in nodes:
        if node.type == "declaration":
            yield node
        elif node.type != "error" and node.content is not None:
            yield from their_declarations(tinycss2.parse_blocks_contents(node.content, **SKIP))


def their_values(nodes: Iterable[Any], found: list[object]) -> list[object]:
    for node in nodes:
        kind = node.type
        if kind == "function":
            their_values(node.arguments, found)
        elif kind in TEXTS or kind in NUMBERS:
            found.append(node.value)
        elif kind.endswith("block"):
            their_values(node.content, found)
    return found


def their_visit(css: str) -> list[Visit]:
    declarations = their_declarations(their_parse(css))
    return [(it.name, it.important, their_values(it.value, [])) for it in declarations]


def our_values(nodes: Iterable[Any], found: list[object]) -> list[object]:
    for node in nodes:
        kind = node.type
        if kind in TEXTS:
            found.append(node.value)
        elif kind in NUMBERS:
            found.append(node.number)
        elif kind in ("function", "block"):
            our_values(node.values, found)
    return found


def our_visit(css: str) -> list[Visit]:
    declarations = simdcss.parse(css).declarations()
    return [(it.name, it.important, our_values(it.values, [])) for it in declarations]


def seconds(work: Callable[[str], object], css: str) -> float:
    calls, start = 0, time.perf_counter()
    while (spent := time.perf_counter() - start) < SHORTEST or calls == 0:
        work(css)
        calls += 1
    return spent / calls


def speeds(css: str) -> list[float]:
    """MB/s of ours and of theirs, to parse and to visit."""
    works: list[Callable[[str], object]] = [simdcss.parse, their_parse, our_visit, their_visit]
    rounds = [[seconds(work, css) for work in works] for _ in range(ROUNDS)]
    megabytes = len(css.encode()) / 1e6
    return [megabytes / statistics.median(times) for times in zip(*rounds, strict=True)]


def show(name: str, row: list[float]) -> None:
    pairs = (
        f"{ours:9.1f}{theirs:9.2f}{ours / theirs:7.0f}x" for ours, theirs in [row[:2], row[2:]]
    )
    print(f"{name:20}", *pairs, flush=True)


def main() -> None:
    files = sorted(Path(os.environ.get("SIMDCSS_CORPUS", "")).glob("*.css"))
    if not files:
        sys.exit("set SIMDCSS_CORPUS to a folder of .css files")
    gc.disable()
    print(f"{'':20} {'parse':>26} {'parse and visit':>26}")
    print(f"{'MB/s':20}", *[f"{'simdcss':>9}{'tinycss2':>9}{'ratio':>8}"] * 2)
    rows = []
    for file in files:
        css = file.read_text(encoding="utf-8")
        if our_visit(css) != their_visit(css):
            sys.exit(f"the two find different declarations in {file.name}")
        rows.append(speeds(css))
        show(file.name, rows[-1])
    show("geometric mean", [statistics.geometric_mean(it) for it in zip(*rows, strict=True)])


if __name__ == "__main__":
    main()
