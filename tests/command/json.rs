//! The keys of the JSON, which programs rely on.

use serde_json::{Value, json};

use crate::support::simdcss;

#[test]
fn each_kind_of_token_has_its_keys() {
    let css = r#"a f(@b #c#1"s\41"url(u)>1 -2.5e1% +3px<!---->:;,[]){}url(a b)/*c*/'
"#;
    let bare = |kind: &str| json!({"type": kind});
    let valued = |kind: &str, value: &str| json!({"type": kind, "value": value});
    let expected = [
        valued("ident", "a"),
        json!({"type": "function", "name": "f"}),
        valued("at-keyword", "b"),
        json!({"type": "hash", "value": "c", "id": true}),
        json!({"type": "hash", "value": "1", "id": false}),
        valued("string", "sA"),
        valued("url", "u"),
        valued("delim", ">"),
        json!({"type": "number", "number": 1.0, "raw": "1", "integer": true}),
        json!({"type": "percentage", "number": -25.0, "raw": "-2.5e1"}),
        json!({"type": "dimension", "number": 3.0, "raw": "+3", "integer": true, "unit": "px"}),
    ];
    let rest = ["cdo", "cdc", "colon", "semicolon", "comma", "[", "]", ")", "{", "}", "bad-url"];
    let expected = expected.into_iter().chain(rest.map(bare));
    let expected: Vec<_> = expected.chain([valued("comment", "c"), bare("bad-string")]).collect();

    let mut tokens = simdcss(&["tokens", "--comments"], css).lines();
    tokens.retain(|token| *token != bare("whitespace"));
    assert_eq!(tokens, expected);
    assert!(!simdcss(&["tokens"], css).stdout.contains("comment"));
}

#[test]
fn a_number_too_large_is_the_largest_finite_one() {
    let tokens = simdcss(&["tokens"], "-1e999").lines();
    assert_eq!(tokens[0]["number"], f64::MIN);
}

fn objects(value: &Value) -> Vec<&Value> {
    match value {
        Value::Array(all) => all.iter().flat_map(objects).collect(),
        Value::Object(keys) => [value].into_iter().chain(keys.values().flat_map(objects)).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn spans_are_on_every_object_and_count_bytes() {
    let css = "@é x;a{b: f([1]) !important ;unicode-range:U+1?;*}";
    let line = simdcss(&["parse", "--spans"], css).json();
    let text = |object: &Value| {
        let [start, end] = [0, 1].map(|index| object["span"][index].as_u64().unwrap() as usize);
        &css[start..end]
    };
    let mut texts: Vec<_> = objects(&line).into_iter().map(text).collect();
    let rule = &css[6..];
    let mut expected = [
        css,
        "@é x;",
        " ",
        "x",
        rule,
        "a",
        "b: f([1]) !important",
        "f([1])",
        "[1]",
        "1",
        "unicode-range:U+1?",
        "U+1?",
        "*",
    ];
    texts.sort_unstable();
    expected.sort_unstable();
    assert_eq!(texts, expected);
}

#[test]
fn every_comment_is_in_the_tree_on_request() {
    let css = "/*1*/a/*2*/{/*3*/b/*4*/:/*5*/c/*6*/f(/*7*/)/*8*/!/*9*/important;/*10*/}/*11*/";
    let line = simdcss(&["parse", "--comments"], css);
    let values = line.stdout.split("{\"type\":\"comment\",\"value\":\"").skip(1);
    let numbers: Vec<u32> =
        values.map(|rest| rest.split('"').next().unwrap().parse().unwrap()).collect();
    assert_eq!(numbers, (1..=11).collect::<Vec<_>>());
    assert!(!simdcss(&["parse"], css).stdout.contains("comment"));
}

#[test]
fn each_entry_point_has_its_key() {
    let ident = |value: &str| json!({"type": "ident", "value": value});
    let declaration =
        json!({"type": "declaration", "name": "a", "values": [ident("b")], "important": false});
    let rule = json!({"type": "at-rule", "name": "a", "prelude": [], "block": null});
    for (kind, css, key, expected) in [
        ("stylesheet-contents", "@a", "rules", json!([rule])),
        ("block-contents", "a:b;@a", "block", json!([declaration, rule])),
        ("rule", " @a; ", "rule", rule.clone()),
        ("rule", "@a;@a", "rule", Value::Null),
        ("declaration", "a: b", "declaration", declaration.clone()),
        ("component-value", " a ", "value", ident("a")),
        ("component-value", "", "value", Value::Null),
        ("component-values", "a/**/b", "values", json!([ident("a"), ident("b")])),
        ("comma-separated", "a,,b", "lists", json!([[ident("a")], [], [ident("b")]])),
    ] {
        let line = simdcss(&["parse", "--as", kind], css).json();
        assert_eq!(line.get(key), Some(&expected), "{kind} of {css:?}");
        assert_eq!(line["diagnostics"] != json!([]), expected.is_null(), "{kind} of {css:?}");
    }
}
