//! Generated stylesheets, and descriptions of trees that can be compared.

use proptest::prelude::*;
use proptest::sample::select;
use simdcss::{Diagnostic, Node, Rule};

/// Pieces that leave the text after them as it is.
#[rustfmt::skip]
const PLAIN: &[&str] = &[
    "a", "b:c", "b:c;", "a{b:c}", "a{b{c:d}}", "@m x;", "@m{a{}}", "--x:", "--x:{}", " ", "\n",
    "\r\n", "\r", "\x0C", ";", ":", ",", "{}", "()", "f(1)", "[a]", "1.5em", "1e", "3", "+", ".",
    "-", "#", "@", "%", "!important", "é", "中", "🌿", "↗", "\u{FEFF}", "\0", "'}'", "\"{;\"",
    "/*}*/", "url(})", "url( '}' )", "\\}", "\\;", "\\7d ", "<!--", "-->", "<p", "//", "/", "*",
    "unicode-range:u+1-2", "U+2?", "u",
];

/// Pieces that open or close something.
#[rustfmt::skip]
const WILD: &[&str] = &[
    "{", "{", "}", "}", "}", "(", ")", ")", "[", "]", "f(", "'", "\"", "\\", "\\\n", "\\41", "/*",
    "*/", "url(", "URL( ", "u\\72 l(", "\\75rl(", "<", "!", "<!", "--", "@m",
];

/// Text that is dense in whatever decides where a token or a rule ends.
pub fn text() -> impl Strategy<Value = String> {
    (1..20u32).prop_flat_map(|weight| {
        let piece = prop_oneof![weight => select(PLAIN), 1 => select(WILD)];
        prop::collection::vec(piece, 0..60).prop_map(|pieces| pieces.concat())
    })
}

/// A line for `rule` and for each node in it, with `offset` added to the spans.
pub fn describe_rule(rule: Rule<'_>, offset: usize) -> Vec<String> {
    let inside = rule.prelude().walk().chain(rule.block().into_iter().flat_map(|it| it.walk()));
    let line = |node: Node<'_>| {
        let debug = format!("{node:?}");
        let kind = debug.split(|char: char| char.is_ascii_digit()).next().unwrap();
        format!("{kind} {} {:?}", node.span().start + offset, node.source())
    };
    [Node::Rule(rule)].into_iter().chain(inside).map(line).collect()
}

pub fn describe_diagnostic(diagnostic: Diagnostic<'_>, offset: usize) -> String {
    let span = diagnostic.span();
    format!("{}..{} {diagnostic}", span.start + offset, span.end + offset)
}

/// The rules and the diagnostics of `sheet`.
pub fn describe(sheet: simdcss::Stylesheet<'_>) -> (Vec<String>, Vec<String>) {
    let rules = sheet.rules().flat_map(|rule| describe_rule(rule, 0));
    (rules.collect(), sheet.diagnostics().map(|it| describe_diagnostic(it, 0)).collect())
}
