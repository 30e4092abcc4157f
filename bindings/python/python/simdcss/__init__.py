"""An exact parser for CSS Syntax Level 3.

>>> sheet = parse("a { color: red !important; 9bad: 1 }")
>>> [(it.name, it.values.source, it.important) for it in sheet.declarations()]
[('color', 'red', True)]
>>> [it.code for it in sheet.diagnostics]
['invalid-declaration']

`simdcss.arrow` takes columns of stylesheets, and `simdcss.spark` takes DataFrames.
"""

from simdcss._native import (
    AnPlusB,
    AtRule,
    Component,
    Declaration,
    EditError,
    Editor,
    Function,
    LimitError,
    Node,
    Nodes,
    QualifiedRule,
    Selector,
    SimpleBlock,
    Stats,
    Stylesheet,
    Token,
    Url,
    __version__,
    check,
    escape_identifier,
    escape_string,
    escape_url,
    parse,
    parse_an_plus_b,
    parse_block_contents,
    parse_comma_separated,
    parse_component_value,
    parse_component_values,
    parse_declaration,
    parse_rule,
    parse_stylesheet_contents,
    rewrite_urls,
    serialize,
    tokenize,
)
from simdcss._types import BlockContents, Diagnostic, Options, Parsed

__all__ = [
    "AnPlusB",
    "AtRule",
    "BlockContents",
    "Component",
    "Declaration",
    "Diagnostic",
    "EditError",
    "Editor",
    "Function",
    "LimitError",
    "Node",
    "Nodes",
    "Options",
    "Parsed",
    "QualifiedRule",
    "Selector",
    "SimpleBlock",
    "Stats",
    "Stylesheet",
    "Token",
    "Url",
    "__version__",
    "check",
    "escape_identifier",
    "escape_string",
    "escape_url",
    "parse",
    "parse_an_plus_b",
    "parse_block_contents",
    "parse_comma_separated",
    "parse_component_value",
    "parse_component_values",
    "parse_declaration",
    "parse_rule",
    "parse_stylesheet_contents",
    "rewrite_urls",
    "serialize",
    "tokenize",
]
