"""An exact parser for CSS Syntax Level 3.

>>> sheet = parse("a { color: red !important; 9bad: 1 }")
>>> [(it.name, it.values.source, it.important) for it in sheet.declarations()]
[('color', 'red', True)]
>>> [it.code for it in sheet.diagnostics]
['invalid-declaration']

`simdcss.arrow` takes columns of stylesheets, and `simdcss.spark` takes DataFrames.
"""

from simdcss._native import (
    AtRule,
    Declaration,
    Function,
    LimitError,
    Node,
    Nodes,
    QualifiedRule,
    SimpleBlock,
    Stats,
    Stylesheet,
    Token,
    __version__,
    check,
    parse,
    parse_block_contents,
    serialize,
    tokenize,
)
from simdcss._types import BlockContents, Diagnostic, Options

__all__ = [
    "AtRule",
    "BlockContents",
    "Declaration",
    "Diagnostic",
    "Function",
    "LimitError",
    "Node",
    "Nodes",
    "Options",
    "QualifiedRule",
    "SimpleBlock",
    "Stats",
    "Stylesheet",
    "Token",
    "__version__",
    "check",
    "parse",
    "parse_block_contents",
    "serialize",
    "tokenize",
]
