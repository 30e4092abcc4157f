//! The public suite under the 2013 draft. Most of its cases hold for that draft, and some for no
//! later one.

use serde_json::{Value, json};

use crate::support::{shared, simdcss};

/// Each file, with its entry point and the key of the result.
const FILES: [(&str, &str, &str); 7] = [
    ("component_value_list", "component-values", "values"),
    ("one_component_value", "component-value", "value"),
    ("declaration_list", "declaration-list", "declarations"),
    ("one_declaration", "declaration", "declaration"),
    ("one_rule", "rule", "rule"),
    ("rule_list", "rule-list", "rules"),
    ("stylesheet", "stylesheet", "rules"),
];

/// Whether `css` has something that a later draft changed. `draft` has the results of 2013 for these.
fn is_later(css: &str) -> bool {
    let starts_name = |(at, _): (usize, &str)| {
        !css[..at].ends_with(['!', 'd', '-']) && !css[at + 2..].starts_with('>')
    };
    let is_quoted = |(at, _): (usize, &str)| css[at + 4..].trim_start().starts_with(['"', '\'']);
    css.match_indices("--").any(starts_name)
        || css.contains("<!------>")
        || css.match_indices("url(").any(is_quoted)
        || css.ends_with('\\')
}

/// A node in the suite's notation.
fn notation(node: &Value) -> Value {
    let all = |key: &str| notation(&node[key]);
    let with_values = |mut head: Vec<Value>| {
        head.extend(all("values").as_array().unwrap().iter().cloned());
        Value::Array(head)
    };
    if let Some(nodes) = node.as_array() {
        return nodes.iter().map(notation).collect();
    }
    let Some(kind) = node["type"].as_str() else { return Value::Null };
    let is_integer = node["raw"].as_str().is_some_and(|raw| raw.parse::<i64>().is_ok());
    let flag = if node["integer"].as_bool().unwrap_or(is_integer) { "integer" } else { "number" };
    match kind {
        "at-rule" => json!([kind, node["name"], all("prelude"), all("block")]),
        "qualified-rule" => json!(["qualified rule", all("prelude"), all("block")]),
        "declaration" => json!([kind, node["name"], all("values"), node["important"]]),
        "function" => with_values(vec![json!(kind), node["name"].clone()]),
        "block" => {
            let pair = ["()", "[]", "{}"].into_iter().find(|pair| node["open"] == pair[..1]);
            with_values(vec![json!(pair)])
        }
        "ident" | "at-keyword" | "string" | "url" => json!([kind, node["value"]]),
        "hash" => {
            json!([kind, node["value"], if node["id"] == true { "id" } else { "unrestricted" }])
        }
        "number" | "percentage" => json!([kind, node["raw"], node["number"], flag]),
        "dimension" => json!([kind, node["raw"], node["number"], flag, node["unit"]]),
        "unicode-range" => json!([kind, node["start"].as_f64(), node["end"].as_f64()]),
        "bad-string" | "bad-url" | ")" | "]" | "}" => json!(["error", kind]),
        "delim" => node["value"].clone(),
        _ => json!(SPELLINGS.iter().find(|(name, _)| *name == kind).unwrap().1),
    }
}

#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 12] = [
    ("whitespace", " "), ("colon", ":"), ("semicolon", ";"), ("comma", ","), ("cdo", "<!--"),
    ("cdc", "-->"), ("include-match", "~="), ("dash-match", "|="), ("prefix-match", "^="),
    ("suffix-match", "$="), ("substring-match", "*="), ("column", "||"),
];

/// The suite's result with all numbers as floats. The errors that are diagnostics here, and no
/// part of the tree, are moved to `errors`.
fn expected(node: &Value, errors: &mut Vec<String>) -> Option<Value> {
    Some(match node {
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(nodes) => match nodes.get(1).and_then(Value::as_str) {
            Some(error) if nodes[0] == "error" && error.len() > 1 && !error.starts_with("bad-") => {
                errors.push(error.to_owned());
                return None;
            }
            _ => nodes.iter().filter_map(|node| expected(node, errors)).collect(),
        },
        _ => node.clone(),
    })
}

fn errors(line: &Value) -> Vec<&'static str> {
    let errors = line["diagnostics"].as_array().unwrap().iter().filter_map(|diagnostic| {
        Some(match diagnostic["code"].as_str().unwrap() {
            "missing-block" | "invalid-declaration" => "invalid",
            "empty-input" => "empty",
            "extra-input" => "extra-input",
            "unclosed-string" => "eof-in-string",
            "unclosed-url" => "eof-in-url",
            _ => return None,
        })
    });
    errors.collect()
}

#[test]
#[ignore = "needs the public suite"]
fn every_case_that_no_later_draft_changed_passes() {
    let (mut passed, mut later) = (0, 0);
    for (file, kind, key) in FILES {
        let path = shared(&format!("conformance/css-parsing-tests/{file}.json"));
        let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        for [css, result] in cases.as_chunks().0 {
            let (css, mut wanted_errors) = (css.as_str().unwrap(), Vec::new());
            let wanted = expected(result, &mut wanted_errors).unwrap_or(Value::Null);
            let line = simdcss(&["parse", "--syntax", "css3-2013", "--as", kind], css).json();
            if is_later(css) {
                assert_ne!(notation(&line[key]), wanted, "{file}: {css:?}");
                later += 1;
            } else {
                assert_eq!(notation(&line[key]), wanted, "{file}: {css:?}");
                assert_eq!(errors(&line), wanted_errors, "{file}: {css:?}");
                passed += 1;
            }
        }
    }
    assert_eq!((passed, later), (121, 15));
}
