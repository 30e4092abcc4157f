import gc
import threading

import pytest

import simdcss
from simdcss import AtRule, Declaration, QualifiedRule, Token


def as_json(node):
    """What `simdcss parse` prints for a node."""
    keys = ["name", "value", "id", "number", "raw", "unit", "open", "important", "text"]
    found = {key: getattr(node, key, None) for key in ["type", "integer", *keys]}
    found = {key: value for key, value in found.items() if value is not None}
    for key in ["prelude", "block", "values"]:
        if hasattr(node, key):
            nodes = getattr(node, key)
            found[key] = None if nodes is None else [as_json(inner) for inner in nodes]
    if node.type == "percentage":
        del found["integer"]
    if node.type == "unicode-range":
        found["start"], found["end"] = node.range
    if node.type == "function" and isinstance(node, Token):
        found["name"] = found.pop("value")
    return found


def small_files(folder):
    return [file for file in sorted(folder.iterdir()) if file.stat().st_size < 150_000]


def test_trees_and_diagnostics_are_those_of_the_command(command, sheets):
    files = small_files(sheets)
    for file, expected in zip(files, command("parse", *files), strict=True):
        sheet = simdcss.parse(file.read_bytes())
        assert [as_json(rule) for rule in sheet.rules] == expected["rules"], file.name
        assert sheet.encoding == expected["encoding"]
        keys = ["code", "severity", "message", "line", "column"]
        found = [[getattr(it, key) for key in keys] for it in sheet.diagnostics]
        assert found == [[it[key] for key in keys] for it in expected["diagnostics"]]


def test_tokens_are_those_of_the_command(command, sheets):
    files = small_files(sheets)
    found = [
        {**as_json(token), "source": str(file)}
        for file in files
        for token in simdcss.tokenize(file.read_bytes())
    ]
    assert found == command("tokens", "--comments", *files)


def test_tokens_cover_the_source_at_any_depth():
    css = "/* é */a{" + "(" * 5000
    assert "".join(token.source for token in simdcss.tokenize(css)) == css


@pytest.mark.parametrize("padding", range(120, 132))
def test_spans_index_the_str(padding):
    css = "/*" + "x" * padding + "*/@é{unicode-range:U+1,é}"
    css += ".é🌿 { 色: f('🌿') ; 9 }\r\n" * 20
    sheet = simdcss.parse(css)
    for node in [*sheet.walk(), *simdcss.tokenize(css), sheet.rules[-1].block]:
        assert css[slice(*node.span)] == node.source
    assert {css[slice(*it.span)].strip() for it in sheet.diagnostics} == {"9"}
    last = list(sheet.declarations())[-1]
    assert (last.line, last.column) == (20, 7)


def test_a_walk_gives_each_node_before_its_children():
    sheet = simdcss.parse("@m x{a{b:f([1])}}c{}")
    rule = ["@m x{a{b:f([1])}}", " ", "x", "a{b:f([1])}", "a", "b:f([1])", "f([1])", "[1]", "1"]
    assert [node.source for node in sheet.walk()] == [*rule, "c{}", "c"]
    for start, node in enumerate(sheet.rules[0].walk(), 2):
        inside = [] if isinstance(node, Token) else rule[start:]
        assert [it.source for it in node.walk()] == inside


def test_declarations_come_from_every_depth():
    sheet = simdcss.parse("a { b: 1; @media x { c: 2 } d: 3 } @import 'e'; @page { f: {g: 4} }")
    assert [it.name for it in sheet.declarations()] == ["b", "c", "d", "f"]


@pytest.mark.parametrize(
    "nodes", [simdcss.parse("a{}b{}@c;").rules, simdcss.tokenize("a b")], ids=["rules", "tokens"]
)
def test_nodes_index_and_slice_as_a_list_does(nodes):
    plain = list(nodes)
    assert len(nodes) == len(set(plain)) == 3
    for key in [0, 2, -1, -3, slice(1, None), slice(None, None, -2), slice(7, 9)]:
        assert nodes[key] == plain[key]
    assert list(reversed(nodes)) == plain[::-1]
    for key in [3, -4]:
        with pytest.raises(IndexError):
            nodes[key]
    with pytest.raises(TypeError):
        nodes["a"]


def test_a_node_equals_only_itself():
    sheet = simdcss.parse("a{}a{}")
    assert sheet.rules[0] == next(sheet.walk())
    others = [sheet.rules[1], sheet.rules[0].prelude[0], simdcss.parse("a{}").rules[0], "a{}"]
    assert sheet.rules[0] not in others


def test_nodes_work_in_match_statements():
    match list(simdcss.parse("@import 'a'; b { c: 1px }").rules):
        case [AtRule(name="import", block=None), QualifiedRule(block=block)]:
            match block[0]:
                case Declaration(name="c", values=values):
                    assert values[0].unit == "px"
                    return
    pytest.fail("no case matched")


def test_nodes_outlive_their_stylesheet_and_its_bytes():
    css = bytearray(b"a { color: red }")
    node, rest = simdcss.parse(css).rules[0].block[0], simdcss.parse(css).walk()
    css.clear()
    gc.collect()
    assert (node.values.source, next(rest).prelude.source) == ("red", "a ")


def test_the_deepest_nesting_fits_a_small_stack():
    css, found = "a{" * 2048 + "b:" + "f(" * 2048, []

    def work():
        sheet = simdcss.parse(css)
        found.extend([sum(1 for _ in sheet.walk()), simdcss.serialize(sheet, normalize=True)])

    usual = threading.stack_size(256 << 10)
    thread = threading.Thread(target=work)
    thread.start()
    threading.stack_size(usual)
    thread.join()
    assert found == [3 * 2048 + 1, css + ")" * 2048 + "}" * 2048 + "\n"]


def test_a_repr_is_short_and_inert():
    assert repr(simdcss.parse("a{b:\x1b}").rules[0].block[0]) == r"<Declaration 'b:\x1b'>"
    assert repr(simdcss.parse("é" * 99)) == f"<Stylesheet '{'é' * 60}'...>"
