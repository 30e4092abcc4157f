//! The editor: what it writes, what it adds to keep the parse as it was, and what it refuses.

use proptest::prelude::*;
use simdcss::{
    Arena, EditTarget, Editor, Error, ErrorKind, Idents, Node, Parser, Stylesheet, TokenKind,
};

use crate::support::seeded;
use crate::{checks, inputs};

/// The outermost node that is written as `source`, or else such a token.
fn find<'a>(sheet: Stylesheet<'a>, source: &str) -> EditTarget<'a> {
    let node = sheet.walk().find(|node| node.source() == source).map(EditTarget::from);
    let token = || sheet.tokens().iter().find(|it| it.source() == source).map(EditTarget::from);
    node.or_else(token).unwrap_or_else(|| panic!("{source:?} is not in {:?}", sheet.source()))
}

/// `css` after `edits`, each a verb, the source of its target, and the new text.
fn edited(css: &str, edits: &[[&str; 3]]) -> Result<String, Error> {
    let arena = Arena::new();
    let sheet = simdcss::parse_stylesheet(&arena, css)?;
    let block = |source: &str| {
        let block = sheet.walk().find_map(|node| match node {
            Node::Rule(rule) if rule.source() == source => rule.block(),
            _ => None,
        });
        block.unwrap_or(sheet.contents())
    };
    let mut editor = sheet.editor();
    for &[verb, target, text] in edits {
        match verb {
            "replace" => editor.replace(find(sheet, target), text),
            "remove" => editor.remove(find(sheet, target)),
            "before" => editor.insert_before(find(sheet, target), text),
            "after" => editor.insert_after(find(sheet, target), text),
            "prepend" => editor.prepend(block(target), text),
            "append" => editor.append(block(target), text),
            _ => panic!("{verb}"),
        }?;
    }
    editor.to_text()
}

#[track_caller]
fn assert_edits(cases: &[(&str, [&str; 3], &str)]) {
    for (css, edit, expected) in cases {
        assert_eq!(edited(css, &[*edit]).as_deref(), Ok(*expected), "{css:?} {edit:?}");
    }
}

#[test]
fn all_but_the_edit_is_untouched() {
    assert_edits(&[
        ("a{ B : c ;\r\n*d:e }", ["replace", "c", "f(g)"], "a{ B : f(g) ;\r\n*d:e }"),
        ("a{b:c /*d*/; e:f}", ["remove", "b:c", ""], "a{ /*d*/ e:f}"),
        ("a{b:c}", ["replace", "b:c", "d:e"], "a{d:e}"),
        ("a{b:c;}", ["replace", "b:c", "d:e"], "a{d:e;}"),
        ("a{b:c;}", ["replace", "b:c", "d{}"], "a{d{}}"),
        ("a{b:c!important}", ["replace", "c", "d"], "a{b:d!important}"),
        ("a{b:c(d)}", ["replace", "b", "--e"], "a{--e:c(d)}"),
        ("a{b:c(d)}", ["replace", "c(", "e("], "a{b:e(d)}"),
        ("@a b{}", ["replace", "@a", "@c"], "@c b{}"),
        ("a{} /*b*/ c{}", ["replace", "/*b*/", "d{*e:f}"], "a{} d{*e:f} c{}"),
        ("a{unicode-range:U+1-2,U+3}", ["replace", "U+1-2", "U+4?"], "a{unicode-range:U+4?,U+3}"),
        ("@charset \"l1\";a{}", ["prepend", "", "b{}"], "@charset \"l1\";b{}a{}"),
        ("@charset \" l1\t\";", ["prepend", "", "b{}"], "@charset \" l1\t\";b{}"),
    ]);
}

#[test]
fn an_item_is_ended_before_another_follows() {
    assert_edits(&[
        ("a{b:c }", ["after", "b:c", " d:e "], "a{b:c; d:e;  }"),
        ("a{b:c}", ["before", "b:c", "@d"], "a{@d;b:c}"),
        ("@a b", ["append", "", "c{}"], "@a b;c{}"),
        ("a{} b", ["append", "", "c{}"], "a{}c{} b"),
        ("a{b:{} c{}}", ["remove", "c{}", ""], "a{b:{}!; }"),
        ("a{b:'c\n}", ["after", "b:'c", "d:e"], "a{b:'c\n;d:e;\n}"),
    ]);
}

#[test]
fn what_the_source_leaves_open_is_closed_as_far_as_an_insertion_needs() {
    assert_edits(&[
        ("a{b:c('d", ["after", "'d", "e"], "a{b:c('d'e"),
        ("a{b:c('d", ["after", "b:c('d", "e:f"], "a{b:c('d');e:f;"),
        ("a{b:c('d", ["append", "", "e{}"], "a{b:c('d')}e{}"),
        ("a{b:c('d", ["replace", "'d", "e"], "a{b:c(e"),
        ("a{b:c\\", ["append", "", "d{}"], "a{b:c\\fffd }d{}"),
        ("a{/*b", ["append", "", "c{}"], "a{/*b*/}c{}"),
    ]);
}

#[test]
fn a_comment_keeps_apart_what_would_merge() {
    assert_edits(&[
        ("a{b:1 px}", ["remove", " ", ""], "a{b:1/**/px}"),
        ("a{b:url,(c)}", ["remove", ",", ""], "a{b:url/**/(c)}"),
        ("a{b:/,*}", ["remove", ",", ""], "a{b://**/*}"),
        ("a{b:<!,--c}", ["remove", ",", ""], "a{b:<!/**/--c}"),
        ("a{b:c d}", ["replace", "c", "\\31"], "a{b:\\31/**/ d}"),
        ("a{b:</c}", ["replace", "c", "STYLE"], "a{b:<//**/STYLE}"),
        ("a{unicode-range:U+1,?}", ["remove", ",", ""], "a{unicode-range:U+1/**/?}"),
        ("a{unicode-range:U+1s,(c)}", ["remove", ",", ""], "a{unicode-range:U+1s/**/(c)}"),
        ("a{unicode-range:U+1,U+2}", ["after", ",", "(c)"], "a{unicode-range:U+1,(c)U+2}"),
        ("a{}@charset \"l1\";", ["remove", "a{}", ""], "/**/@charset \"l1\";"),
        ("a{}\u{FEFF}{}", ["remove", "a{}", ""], "/**/\u{FEFF}{}"),
        // These are apart by the specification, but not in a browser.
        ("a{b:×c}", ["replace", "c", "url(/*)"], "a{b:×/**/url(/*)}"),
        ("a{b:@ ×}", ["remove", " ", ""], "a{b:@/**/×}"),
        // These two are what they are only before a line break.
        ("a{b:\\\nc}", ["remove", "\n", ""], "a{b:\\\nc}"),
        ("a{b:'c\nd}", ["replace", "\n", " "], "a{b:'c\n d}"),
    ]);
}

#[test]
fn new_values_do_not_merge_with_what_follows_a_range() {
    let (parser, mut arena) = (Parser::new(), Arena::new());
    let pieces = ["1", "abcdef", "e", "s", "-", "+", ".", "?", "é"];
    let texts = ["(1)", "%", ".5", ">", "1", "+1", "-", "?", "e", "_", "é", "\\:"];
    for value in (1..=3).flat_map(|len| inputs::all_of(&pieces, len)) {
        for text in texts {
            // A comment keeps any two tokens apart.
            let [css, apart] =
                ["", &format!("/**/{text}")].map(|end| format!("unicode-range:U+{value}{end}"));
            let block = |css| parser.parse_block_contents(&arena, css).unwrap().value();
            let values = |css| block(css).declarations().next().unwrap().values();
            let root = block(&css);
            let mut editor = root.editor();
            editor.insert_after(root.declarations().next().unwrap().values(), text).unwrap();
            let edited = editor.to_text().unwrap();
            let sources = |css| Vec::from_iter(values(css).iter().map(|it| it.source()));
            assert_eq!(sources(&edited), sources(&apart), "{edited:?}");
            arena.reset();
        }
    }
}

#[test]
fn an_edit_that_could_change_the_parse_around_it_is_refused() {
    let css = "a{b:c d;e:url('f');g:h!important;*i:j;k:! l}m:n{}";
    let cases = [
        (["replace", "c", "x;position:fixed"], "would not be one declaration"),
        (["replace", "c", "{}"], "would not be one declaration"),
        (["replace", "d", "!important"], "would make the declaration important"),
        (["replace", "l", "important"], "would make the declaration important"),
        (["replace", "m", "--x"], "would not be one rule"),
        (["replace", "m", "@x"], "would not be one rule"),
        (["replace", "c", "x}"], "byte 1 of the new text"),
        (["replace", "c", "x("], "of the new text"),
        (["replace", "c", "'x"], "of the new text"),
        (["replace", "c", "/*"], "of the new text"),
        (["replace", "c", "x\\"], "of the new text"),
        (["replace", "c", "url(x y)"], "of the new text"),
        (["replace", "c", "×url(/*)"], "of the new text"),
        (["replace", "c", "'</Style>'"], "style element"),
        (["replace", "b:c d", "x:y}z{"], "of the new text"),
        (["replace", "b:c d", "x"], "of the new text"),
        (["before", "m:n{}", "x:y"], "of the new text"),
        (["replace", "b", "x:y"], "name of a declaration"),
        (["replace", "'f'", "x"], "needs a string first"),
        (["before", "'f'", "/**/"], "needs a string first"),
        (["remove", ")", ""], "partner"),
        (["remove", "important", ""], "no value or prelude"),
        (["remove", ";", ""], "no value or prelude"),
        (["remove", "j", ""], "no value or prelude"),
    ];
    for (edit, words) in cases {
        let error = edited(css, &[edit]).expect_err(edit[2]);
        assert_eq!(error.kind(), ErrorKind::InvalidEdit);
        assert!(error.to_string().contains(words), "{edit:?}: {error}");
    }
}

#[test]
fn overlapping_edits_are_an_error_and_adjacent_ones_are_not() {
    let css = "a{b:c(d);e:f}";
    let remove = |target| ["remove", target, ""];
    for edits in [
        [remove("d"), remove("d")],
        [remove("d"), remove("c(d)")],
        [remove("b:c(d)"), ["after", "c(d)", "x"]],
        [remove(css), ["before", "a", "x"]],
        [remove(css), ["append", css, "x:y"]],
    ] {
        assert_eq!(edited(css, &edits).map_err(|it| it.kind()), Err(ErrorKind::OverlappingEdits));
    }
    let edits = [
        ["append", css, "z:5"],
        ["before", "e:f", "x:2"],
        ["replace", "e:f", "y:3"],
        ["after", "e:f", "y:4"],
        ["after", "b:c(d)", "x:1"],
        remove("b:c(d)"),
    ];
    assert_eq!(edited(css, &edits).unwrap(), "a{x:1;x:2;y:3;y:4;z:5;}");
}

#[test]
fn a_refused_call_changes_nothing() {
    let (arena, css) = (Arena::new(), "a{b:;c:d}");
    let [sheet, other] = [css; 2].map(|css| simdcss::parse_stylesheet(&arena, css).unwrap());
    let block = sheet.rules().next().unwrap().block().unwrap();
    let empty = block.declarations().next().unwrap().values();

    let mut editor = sheet.editor();
    assert!(editor.remove(find(other, "c:d")).is_err() && editor.remove(find(other, "d")).is_err());
    assert!(editor.append(other.contents(), "e{}").is_err());
    assert!(editor.append(block, "e").is_err() && editor.replace(empty, "e;f:g").is_err());
    assert!(block.editor().remove(find(sheet, css)).is_err());
    assert_eq!(editor.to_text().unwrap(), css);

    editor.replace(empty, "e").unwrap();
    assert_eq!(editor.to_text().unwrap(), "a{b:e;c:d}");
    editor.replace(empty, "f").unwrap();
    assert_eq!(editor.to_text().unwrap_err().kind(), ErrorKind::OverlappingEdits);
}

#[test]
fn the_editor_of_a_block_writes_that_block_alone() {
    let arena = Arena::new();
    let sheet = simdcss::parse_stylesheet(&arena, "a{--b:c:d} e{f:g('h").unwrap();
    let [first, last] = [0, 1].map(|index| sheet.rules().nth(index).unwrap().block().unwrap());
    let values = first.declarations().next().unwrap().values();
    let in_value = Parser::new().parse_block_contents(&arena, values).unwrap().value();
    for (block, expected) in
        [(first, "--b:c:d;x:y;"), (last, "f:g('h');x:y;"), (in_value, "c:d;x:y;")]
    {
        let mut editor = block.editor();
        assert_eq!(editor.to_text().unwrap(), block.source());
        editor.append(block, "x:y").unwrap();
        assert_eq!(editor.to_text().unwrap(), expected);
    }
}

#[test]
fn an_empty_prelude_is_edited_like_any_other() {
    let arena = Arena::new();
    let sheet = simdcss::parse_stylesheet(&arena, "{}").unwrap();
    let (rule, mut editor) = (sheet.rules().next().unwrap(), sheet.editor());
    editor.insert_after(rule.prelude(), ">").unwrap();
    editor.replace(rule.prelude(), "b").unwrap();
    editor.insert_before(rule, "a{}").unwrap();
    assert_eq!(editor.to_text().unwrap(), "a{}b>{}");
    editor.remove(rule.prelude()).unwrap();
    assert_eq!(editor.to_text().unwrap_err().kind(), ErrorKind::OverlappingEdits);
}

#[test]
fn dropped_text_and_comments_can_be_removed_beside_other_edits() {
    let css = "@charset \"l1\"; a{*b:/**/c;d:e} f{*g:h; /**/ i:j} --k:{} l";
    let arena = Arena::new();
    let sheet = simdcss::parse_stylesheet(&arena, css).unwrap();
    let mut editor = sheet.editor();
    editor.remove_dropped();
    editor.remove(find(sheet, "f{*g:h; /**/ i:j}")).unwrap();
    editor.remove(sheet.tokens().of_kinds(&[TokenKind::Comment]).next().unwrap()).unwrap();
    assert_eq!(editor.to_text().unwrap(), "@charset \"l1\"; a{d:e} ");
}

#[test]
fn a_url_keeps_its_quoting_where_it_can() {
    let cases = [
        ("URL( a )", "b?c=é", "URL( b?c=é )"),
        ("url('a')", "b'\"", "url('b\\'\"')"),
        ("url(\"a\")", "b'\"\n", "url(\"b'\\\"\\a \")"),
        ("url(a)", "b (1)", "url(\"b (1)\")"),
        ("url(a)", "</style>", "url(<\\/style>)"),
        ("url(a)", "", "url()"),
        ("url(\\e9)", "/é", "url(/\\e9 )"),
        ("url(\\61)", "a", "url(\\61)"),
        ("image-set('a' 1x)", "b", "image-set('b' 1x)"),
        ("url(a", "b", "url(b)"),
        ("\u{A0}url(a)", "/*/b", "\u{A0}url(\"/*/b\")"),
    ];
    for (old, url, new) in cases {
        let rewritten = simdcss::rewrite_urls(&format!("a{{b:{old}"), |_| Some(url.into()));
        assert_eq!(rewritten.unwrap(), format!("a{{b:{new}"));
    }
}

#[test]
fn an_editor_can_move_to_another_thread_and_to_a_shorter_lifetime() {
    fn shorten<'short, 'long: 'short>(editor: Editor<'long>) -> Editor<'short> {
        editor
    }
    let arena = Arena::new();
    let editor = shorten(simdcss::parse_stylesheet(&arena, "a{}").unwrap().editor());
    let text = std::thread::scope(|scope| scope.spawn(|| editor.to_text()).join().unwrap());
    assert_eq!(text.unwrap(), "a{}");
}

#[test]
fn the_kept_source_of_an_inner_block_has_the_charset_that_its_tree_has() {
    for inside in ["@charset \"a\"; b:c", "@charset \"a\" {b:\"c\";} d{}"] {
        let (arena, css) = (Arena::new(), format!("@e{{{inside}}}"));
        let rule = simdcss::parse_stylesheet(&arena, &css).unwrap().rules().next().unwrap();
        assert_eq!(rule.block().unwrap().kept_source().unwrap(), inside);
    }
}

#[test]
fn most_random_edits_of_a_plain_sheet_are_written() {
    let css = "@m a{b>c{d:e f(g,1px)!important;h:i}}/*j*/k{}";
    let written = (0..300).filter(|&seed| checks::edits(css, Idents::Spec, seed)).count();
    assert!(written > 240, "{written}");
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_edited_text_parses_to_the_edited_tree(
        css in prop_oneof![4 => inputs::near_css(), 1 => inputs::attribute()],
        idents in inputs::idents(),
        seed: u64,
    ) {
        checks::edits(&css, idents, seed);
    }

    #[test]
    #[cfg(feature = "grammar")]
    fn without_dropped_text_a_validated_tree_is_what_a_plain_parse_gives(css in inputs::near_css()) {
        let (arena, parser) = (Arena::new(), Parser::new());
        let sheet = parser.parse_stylesheet(&arena, &css).unwrap();
        let valid = parser.validate(&arena, sheet, &mut simdcss::grammar::Validator::new()).unwrap();
        let mut editor = valid.editor();
        editor.remove_dropped();
        let kept = editor.to_text().unwrap();

        let print = |sheet: Stylesheet<'_>| simdcss::Serializer::normalized().to_string(sheet.contents());
        let mut parsed = parser.parse_stylesheet(&arena, &kept).unwrap();
        if kept.starts_with("@charset") {
            parsed = parser.parse_stylesheet(&arena, kept.split_once(';').unwrap().1).unwrap();
        }
        prop_assert_eq!(print(parsed), print(valid), "{:?}", kept);
    }

    #[test]
    fn a_rewritten_url_reads_back_as_what_was_given(
        old in prop::sample::select(&["url(a)", "url( a\\  )", "url('a')", "src(\"a\")"][..]),
        url in inputs::text(),
        idents in inputs::idents(),
    ) {
        let (arena, parser, css) = (Arena::new(), Parser::new().idents(idents), format!("a:{old};b:c"));
        let mut editor = parser.parse_block_contents(&arena, &css).unwrap().value().editor();
        editor.rewrite_urls(|_| Some(url.clone()));
        let text = editor.to_text().unwrap();

        let parsed = parser.parse_block_contents(&arena, &text).unwrap();
        let found: Vec<_> = parsed.value().urls().map(|it| it.value().to_string()).collect();
        prop_assert_eq!(found, [url.replace('\0', "\u{FFFD}")]);
        prop_assert_eq!((parsed.value().items().count(), parsed.diagnostics().len()), (2, 0));
        prop_assert!(!text.to_ascii_lowercase().contains("</style"));
    }
}
