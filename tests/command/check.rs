//! What `check` shows.

use serde_json::json;

use crate::support::simdcss;

#[test]
fn an_error_is_shown_with_its_place_and_its_line() {
    let expected = "\
error[invalid-declaration]: a `:` must follow the property name, so this declaration is dropped
 --> -:2:3
  |
2 |   top 0;
  |   ^^^^^

";
    let result = simdcss(&["check"], "p {\r\n  top 0;\r\n}");
    assert_eq!(result.stdout, expected);
    assert_eq!(result.stderr, "simdcss: 1 error and 0 warnings in 1 stylesheet\n");
}

#[test]
fn common_mistakes_are_explained() {
    for (css, start, words) in [
        ("a{*zoom:1}", "-:1:3: error[invalid-declaration]", "Internet Explorer"),
        ("a{$x:1}", "-:1:3: error[invalid-declaration]", "Sass"),
        ("// note\na{}", "-:1:1: warning[line-comment]", "/* … */"),
        ("a{top:0\nb{top:1}", "-:1:2: warning[unclosed-block]", "missing its `}`"),
        ("<!DOCTYPE html><p>404</p>", "-:1:1: warning[html-document]", "error page"),
        ("color: red;", "-:1:1: error[missing-block]", "inside a rule"),
        ("é🌿.a↗b{}", "-:1:5: warning[non-ascii-delim]", "`idents` to `any`"),
    ] {
        let shown = simdcss(&["check", "--format", "short"], css).stdout;
        let first = shown.lines().next().unwrap_or_default();
        assert!(first.starts_with(start) && first.contains(words), "{css:?} gave {shown}");
    }
    assert_eq!(simdcss(&["check", "--idents", "any"], ".a↗b{}").stdout, "");
    assert_eq!(simdcss(&["check"], "a{--u:https://example.org}").stdout, "");
}

#[test]
fn a_minified_line_is_shown_in_a_window_with_its_true_column() {
    let rules = "a{top:0}".repeat(5000);
    let shown = simdcss(&["check"], format!("{rules}b{{9x:1}}{rules}")).stdout;
    assert!(shown.contains("-:1:40003\n") && shown.contains("b{9x:1}"), "{shown}");
    assert!(shown.lines().all(|line| line.len() < 120), "{shown}");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let css = "a{\x1B]0;x\x07 \u{9B}2J \u{202E}:'\x1B[31m\u{9B}'}b{c:'\x1B\u{9B}\x7F\u{202E}'}";
    for args in [&["check"][..], &["check", "--format", "short"], &["parse"], &["tokens"]] {
        let shown = simdcss(args, css).stdout;
        let is_active = |char: char| char.is_control() && char != '\n' || char == '\u{202E}';
        assert!(!shown.is_empty() && !shown.contains(is_active), "{args:?} gave {shown:?}");
    }
}

#[test]
fn diagnostics_past_the_limit_are_counted() {
    let args = ["check", "--max-diagnostics", "2", "--format", "json"];
    let line = simdcss(&args, "a{1;2;'\n;4;5}").json();
    let columns: Vec<_> =
        line["diagnostics"].as_array().unwrap().iter().map(|it| &it["column"]).collect();
    assert_eq!(json!(columns), json!([3, 5]));
    assert_eq!(line["diagnostics_omitted"], 4);
}
