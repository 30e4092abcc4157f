import gc

import pytest

import simdcss

CSS = "/* é */ a , b { color : red /* c */; top: 0; 9 }\n@media print { d { e: url(f) 1px } }"


@pytest.fixture
def sheet():
    return simdcss.parse(CSS)


def find(sheet, source):
    return next(it for it in sheet.walk() if it.source == source)


@pytest.mark.parametrize(
    ("edit", "old", "new"),
    [
        (lambda it, at: it.replace(at("1px"), "2em 3em"), "1px", "2em 3em"),
        (lambda it, at: it.replace(at("color : red").values, "blue"), "red", "blue"),
        (lambda it, at: it.replace(at("top: 0"), "left: 1"), "top: 0", "left: 1"),
        (lambda it, at: it.remove(at("1px")), "1px", ""),
        (lambda it, at: it.insert_before(at("1px"), "g "), "1px", "g 1px"),
        (lambda it, at: it.insert_after(at("1px"), "g"), "1px", "1px/**/g"),
        (lambda it, at: it.replace_url(at("e: url(f) 1px").urls()[0], "g h"), "(f)", '("g h")'),
    ],
)
def test_an_edit_leaves_all_else_untouched(sheet, edit, old, new):
    editor = simdcss.Editor(sheet)
    edit(editor, lambda source: find(sheet, source))
    assert editor.to_text() == CSS.replace(old, new)
    assert sheet.source == CSS


def test_blocks_take_items_at_either_end(sheet):
    editor = simdcss.Editor(sheet)
    editor.prepend(sheet.rules, "@import 'g';")
    editor.append(sheet.rules[1].block[0].block, "h: 1")
    editor.remove(sheet.rules[0])
    edited = simdcss.parse(editor.to_text())
    names = [it.name for it in edited.find_all(only={"at-rule", "declaration"})]
    assert (names, edited.diagnostics) == (["import", "media", "e", "h"], [])


def test_a_style_attribute_is_edited_and_cleared_of_what_was_dropped():
    block = simdcss.parse_block_contents("top: red; *a: b; left: 0", validate="all").block
    editor = simdcss.Editor(block)
    editor.append(block, "right: 0")
    editor.remove_dropped()
    del block
    gc.collect()
    edited = simdcss.parse_block_contents(editor.to_text())
    assert ([it.name for it in edited.block], edited.diagnostics) == (["left", "right"], [])


def test_bytes_keep_their_encoding():
    sheet = simdcss.parse(b'@charset "latin1"; /* \xe9 */ a { b: c }')
    editor = simdcss.Editor(sheet)
    editor.replace(find(sheet, "c"), "'è'")
    assert editor.to_bytes() == b"@charset \"latin1\"; /* \xe9 */ a { b: '\xe8' }"
    assert editor.to_text().endswith("/* é */ a { b: 'è' }")
    with pytest.raises(ValueError, match="to_text"):
        simdcss.Editor(simdcss.parse("")).to_bytes()


@pytest.mark.parametrize("css", ["red; position: fixed", "red }", "'", "f(", "/*", "a\\"])
def test_text_that_would_reach_out_is_refused_and_changes_nothing(sheet, css):
    editor = simdcss.Editor(sheet)
    with pytest.raises(simdcss.EditError):
        editor.replace(find(sheet, "red"), css)
    assert editor.to_text() == CSS


def test_a_surrogate_is_refused_and_never_lost(sheet):
    css = b"/* \xc3\xa9\xe9 */ a { b: url(c) }".decode(errors="surrogateescape")
    for call in [
        lambda: simdcss.Editor(simdcss.parse(css)),
        lambda: simdcss.Editor(simdcss.parse_block_contents(css).block),
        lambda: simdcss.rewrite_urls(css, str.upper),
    ]:
        with pytest.raises(simdcss.EditError, match=r"surrogate at index 4.* pass bytes"):
            call()
    editor = simdcss.Editor(sheet)
    for edit in [editor.replace, editor.insert_before, editor.insert_after]:
        with pytest.raises(simdcss.EditError, match="new text has a surrogate"):
            edit(sheet.rules[0], css)
    for edit in [editor.prepend, editor.append]:
        with pytest.raises(simdcss.EditError, match="new text has a surrogate"):
            edit(sheet.rules, css)
    assert editor.to_text() == CSS


def test_overlapping_edits_are_refused(sheet):
    editor = simdcss.Editor(sheet)
    editor.remove(sheet.rules[0])
    editor.replace(find(sheet, "red"), "blue")
    with pytest.raises(simdcss.EditError, match="overlap"):
        editor.to_text()


def test_the_parts_of_another_parse_are_refused(sheet):
    editor, other = simdcss.Editor(sheet), simdcss.parse(CSS)
    again = simdcss.parse_block_contents(sheet.rules[0].block).block
    for edit in [
        lambda: editor.remove(other.rules[0]),
        lambda: editor.remove(again[0]),
        lambda: editor.remove(simdcss.tokenize(CSS)[2]),
        lambda: editor.replace(other.rules[0].prelude, "a"),
        lambda: editor.append(other.rules, "a {}"),
        lambda: editor.append(again, "a: b"),
        lambda: editor.replace_url(other.urls()[0], "a"),
    ]:
        with pytest.raises(simdcss.EditError):
            edit()
    assert editor.to_text() == CSS


def test_a_wrong_type_is_refused(sheet):
    editor, rule = simdcss.Editor(sheet), sheet.rules[0]
    for call in [
        lambda: simdcss.Editor(CSS),
        lambda: simdcss.Editor(rule.block),
        lambda: simdcss.Editor(simdcss.tokenize(CSS)),
        lambda: simdcss.Editor(simdcss.parse_block_contents(rule.block).block),
        lambda: editor.remove(rule.block),
        lambda: editor.remove(None),
        lambda: editor.append(rule.prelude, "a"),
        lambda: editor.replace(rule, b"a {}"),
        lambda: editor.replace_url(rule, "a"),
    ]:
        with pytest.raises(TypeError):
            call()
