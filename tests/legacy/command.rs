//! `--syntax` on `tokens`, `parse` and `check`.

use serde_json::{Value, json};

use crate::support::{Run, simdcss};

fn call(line: &str, css: impl AsRef<[u8]>) -> Run {
    simdcss(&line.split(' ').collect::<Vec<_>>(), css)
}

#[test]
fn tokens_have_the_names_of_their_syntax() {
    assert_eq!(
        call("tokens --syntax css2 --spans", "{/**/1e3#a").lines(),
        [
            json!({"type": "DELIM", "value": "{", "span": [0, 1]}),
            json!({"type": "DIMEN", "number": 1.0, "raw": "1", "integer": true, "unit": "e3", "span": [5, 8]}),
            json!({"type": "HASH", "value": "a", "span": [8, 10]}),
        ]
    );
    assert_eq!(
        call("tokens --syntax css3-2013 --comments", "+.50%/*a*/#1 u+2-1").lines(),
        [
            json!({"type": "percentage", "number": 0.5, "raw": "+.50"}),
            json!({"type": "comment", "value": "a"}),
            json!({"type": "hash", "value": "1", "id": false}),
            json!({"type": "whitespace"}),
            json!({"type": "unicode-range", "start": 2, "end": 1, "code_points": null}),
        ]
    );
}

#[test]
fn css2_gives_its_typed_tree() {
    let css = "@charset 'x'; @import 'a' b; @page :c {} @font-face {} /*!*/
        @media d { e > [f|=g]:h(i).j { k: l(-1, m) !important } }";
    let ident = |value: &str| json!({"type": "IDENT", "value": value});
    let qualifiers = json!([
        {"type": "attribute", "name": "f", "operator": "|=", "value": "g"},
        {"type": "pseudo-function", "name": "h", "value": "i"},
        {"type": "class", "name": "j"},
    ]);
    let selector = json!({"type": "selector", "simple_selectors": [
        {"type": "simple-selector", "combinator": null, "element": ident("e"), "qualifiers": []},
        {"type": "simple-selector", "combinator": ">", "element": null, "qualifiers": qualifiers},
    ]});
    let declaration = json!({"type": "declaration", "name": "k", "important": true, "values": [
        {"type": "FUNCTION", "name": "l", "values": [
            {"type": "NUMBER", "number": 1.0, "raw": "1", "integer": true, "unary": "-"},
            {"type": "IDENT", "value": "m", "operator": ","},
        ]},
    ]});
    let rules = json!([
        {"type": "charset", "encoding": "x"},
        {"type": "import", "url": "a", "media": ["b"]},
        {"type": "page", "name": null, "pseudo": "c", "declarations": []},
        {"type": "font-face", "declarations": []},
        {"type": "media", "media": ["d"], "rules": [
            {"type": "rule-set", "selectors": [selector], "declarations": [declaration]},
        ]},
    ]);
    assert_eq!(
        call("parse --syntax css2 --comments", css).json(),
        json!({
            "source": "-", "encoding": "UTF-8", "rules": rules, "diagnostics": [],
            "comments": [{"type": "COMMENT", "value": "!"}],
        })
    );
}

#[test]
fn the_draft_has_its_entry_points_and_keeps_comments_in_place() {
    let ident = |value: &str| json!({"type": "ident", "value": value});
    let comment = |value: &str| json!({"type": "comment", "value": value});
    let rule = json!({"type": "qualified-rule", "prelude": [{"type": "cdc"}], "block": [
        {"type": "block", "open": "[", "values": [comment("b")]},
    ]});
    let values = json!([comment("b"), ident("c"), comment("d")]);
    let declaration =
        json!({"type": "declaration", "name": "a", "values": values, "important": true});
    let at_rule = json!({"type": "at-rule", "name": "e", "prelude": [], "block": null});
    let cases = [
        ("stylesheet", "-->/*a*/@e", "rules", json!([comment("a"), at_rule])),
        ("rule-list", "-->{[/*b*/]}", "rules", json!([rule])),
        (
            "declaration-list",
            "a/*b*/:c!/*d*/important;@e;",
            "declarations",
            json!([declaration, at_rule]),
        ),
        ("rule", "a{}b{}", "rule", Value::Null),
        ("declaration", "a/*b*/:c!/*d*/important", "declaration", declaration),
        (
            "component-value",
            " f() ",
            "value",
            json!({"type": "function", "name": "f", "values": []}),
        ),
        ("component-values", "a||", "values", json!([ident("a"), {"type": "column"}])),
        ("comma-separated", "a,b,", "lists", json!([[ident("a")], [ident("b")], []])),
    ];
    for (kind, css, key, expected) in cases {
        let line = call(&format!("parse --syntax css3-2013 --comments --as {kind}"), css).json();
        assert_eq!(line.get(key), Some(&expected), "{kind}");
    }
}

#[test]
fn with_spans_every_object_has_one_within_its_parent() {
    fn check(value: &Value, around: [u64; 2]) -> usize {
        match value {
            Value::Array(items) => items.iter().map(|item| check(item, around)).sum(),
            Value::Object(keys) => {
                let [start, end] = [0, 1].map(|side| keys["span"][side].as_u64().unwrap());
                assert!(around[0] <= start && start <= end && end <= around[1], "{value}");
                1 + keys.values().map(|item| check(item, [start, end])).sum::<usize>()
            }
            _ => 0,
        }
    }
    let css = "@import 'a'; @media b { c.d > e { f: g(1) /**/; h } }";
    for syntax in ["css3-2013", "css22", "css2"] {
        let line = call(&format!("parse --spans --comments --syntax {syntax}"), css).json();
        assert!(check(&line, [0, css.len() as u64]) > 12, "{line}");
    }
}

#[test]
fn a_style_attribute_is_a_list_of_declarations() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    std::fs::write(&page, "<!doctype html><p style='top: 0'>").unwrap();
    for syntax in ["css3-2013", "css22", "css2"] {
        let on_page = |command| simdcss(&[command, "--syntax", syntax, page.to_str().unwrap()], "");
        let alone =
            call(&format!("parse --syntax {syntax} --as declaration-list"), "top: 0").json();
        assert_eq!(alone["declarations"][0]["name"], "top");
        assert_eq!(on_page("parse").json()["rules"], alone["declarations"]);
        assert_eq!(on_page("check").status, 0);
    }
}

#[test]
fn check_says_where_and_exits_with_one() {
    let run = call("check --syntax css22 --format short", "a { b: 1 }\nc { d }\ne {");
    let expected = "-:2:7: error[unexpected-token]: expected `:` after the property name, found `}`\n\
                    -:3:4: error[unexpected-token]: expected `}`, found the end of the input\n";
    assert_eq!((run.status, &*run.stdout), (1, expected));
}

#[test]
fn a_message_cannot_act_on_the_terminal() {
    for format in ["human", "short", "json"] {
        let run = call(&format!("check --syntax css22 --format {format}"), "'\x1B[2J' {}");
        assert!(run.stdout.contains("[2J") && !run.stdout.contains('\x1B'), "{run:?}");
    }
}

#[test]
fn bytes_are_decoded_as_under_the_default_syntax() {
    for syntax in ["css3-2013", "css22", "css2"] {
        let check = format!("check --format json --syntax {syntax}");
        let line = call(&check, b"@charset \"latin1\"; \xE9 {}").json();
        assert_eq!((&line["encoding"], &line["diagnostics"]), (&json!("windows-1252"), &json!([])));
        assert_eq!(call(&check, b"\xE9 {}").json()["diagnostics"][0]["code"], "invalid-encoding");
    }
}

#[test]
fn a_wrong_call_or_a_passed_limit_exits_with_two() {
    let cases = [
        ("check --syntax css1", "css3-2013"),
        ("tokens --syntax css2 --idents any", "'--idents' has no meaning for '--syntax css2'"),
        ("check --idents spec --syntax css3-2013", "'--idents' has no meaning"),
        (
            "parse --syntax css22 --as rule",
            "'--syntax css22' has no '--as rule'; it has: stylesheet, declaration-list\n",
        ),
        ("parse --syntax css3-2013 --as block-contents", "declaration-list"),
        ("check --syntax css22 --validate", "'--validate' has no meaning"),
        ("parse --syntax css3-2013 --validate", "'--validate' has no meaning"),
        ("parse --as rule-list", "'--syntax css3' has no '--as rule-list'"),
        ("parse --syntax css2 --max-depth 1", "--max-depth"),
        ("tokens --syntax css22 --max-size 3", "the option `max-size`"),
    ];
    for (line, complaint) in cases {
        let run = call(line, "a { b: f(c) }");
        assert!(
            run.status == 2 && run.stdout.is_empty() && run.stderr.contains(complaint),
            "{line}: {run:?}"
        );
    }
    assert_eq!(call("check --syntax css3 --idents any", "a↗ {}").status, 0);
}
