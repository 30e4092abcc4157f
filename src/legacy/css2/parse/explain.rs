//! The words for what a grammar does not derive, with the reason where it is a common one.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use crate::diagnostic::{Code, Diagnostic};
use crate::legacy::Token;
use crate::legacy::css2::layout::Role;
use crate::legacy::kind::{Syntax, Tag};
use crate::legacy::tape::Tape;

/// The most code points of the source that a message repeats.
const QUOTED: usize = 32;

/// The warning for a comment that the input ends in, which the scanner of CSS 2.2 ignores.
pub fn unclosed_comment(tape: &Tape<'_>) -> Option<Diagnostic<'static>> {
    let last = tape.end().checked_sub(1).filter(|&last| tape.tag(last) == Tag::UnclosedComment)?;
    let start = tape.span_of(last).start;
    let warning = Diagnostic::new(Code::UnclosedBlock, start..start + 2);
    Some(warning.saying(Code::UnclosedComment.description()))
}

/// The bytes of `token`, with the name after it if it is an `@` that the scanner does not know.
pub fn culprit(token: Token<'_>) -> Range<usize> {
    let Token { tape, index } = token;
    if token.source() != "@" {
        return token.span();
    }
    let name = index + 1 + u32::from(tape.text(index + 1) == "-");
    tape.span(index..if tape.tag(name) == Tag::Ident { name + 1 } else { index + 1 })
}

/// The message for a `token` within `role`, where the grammar has `expected` something else.
pub fn unexpected(token: Token<'_>, role: Role, expected: &str) -> String {
    let text = &token.tape.source[culprit(token)];
    let found = match token.tag() {
        Tag::End => "the end of the input".into(),
        Tag::Whitespace => "whitespace".into(),
        _ => format!("`{}`", shortened(text)),
    };
    match reason(token, text, role) {
        Some(reason) => format!("expected {expected}, found {found}: {reason}"),
        None => format!("expected {expected}, found {found}"),
    }
}

fn reason(token: Token<'_>, text: &str, role: Role) -> Option<String> {
    let (syntax, is_css2) = (token.tape.syntax.name(), token.tape.syntax == Syntax::Css2);
    let (before, rest) = token.tape.source.split_at(token.span().start);
    let is_in_name = role != Role::Term;
    let reason = match (token.tag(), role) {
        (tag, Role::RuleSet) if tag.is_numeric() && text.starts_with('.') => {
            let (digit, name) = (&text[1..2], shortened(&text[2..]));
            return Some(format!(
                "{syntax} reads this as a number, though CSS1 let a class name start with a \
                 digit; escape the digit: `.\\3{digit} {name}`"
            ));
        }
        (Tag::Dimension, Role::Term) => {
            let unit = shortened(&text[token.number()?.source().len()..]);
            let unknown = format!("{syntax} has no unit `{unit}`");
            // The line height in `font` is where old sheets leave the space out.
            if !before.trim_end().ends_with('/') {
                return Some(unknown);
            }
            return Some(format!(
                "{unknown}; if this is a number and a name, as CSS1 read it, put a space between \
                 them"
            ));
        }
        (Tag::CharsetSym, Role::Root) => "it must be the very first thing in the sheet",
        (Tag::ImportSym, Role::Root) => "imports must come before all other rules",
        (Tag::Delim, Role::Root) if text.eq_ignore_ascii_case("@charset") => {
            "exactly one space must follow it"
        }
        (Tag::Delim | Tag::AtKeyword, Role::Root) => {
            return Some(format!("{syntax} has no such at-rule"));
        }
        (Tag::BadString, _) => "this string is not closed on its line",
        (Tag::BadUrl, _) => "a url is one string, or has no spaces, quotes or `(`, and ends in `)`",
        (Tag::Delim, _) => match text {
            "\"" | "'" => "this string is not closed on its line, or holds a control character",
            "/" if rest.starts_with("/*") => "this comment is never closed",
            "*" if !is_in_name && token.tape.text(token.index - 1) == "/" => {
                "this comment is never closed"
            }
            "_" => "a name cannot hold `_` in CSS2, unless it is escaped",
            "-" if rest.starts_with("--") || before.ends_with('-') => "no name can start with `--`",
            "-" if is_css2 && is_in_name => "no name can start with `-` in CSS2",
            _ => return None,
        },
        (Tag::Ident, Role::Term) if before.ends_with('-') => "no name can start with `-` in CSS2",
        _ => return None,
    };
    Some(reason.into())
}

/// As much of `text` as fits a message of one line.
fn shortened(text: &str) -> String {
    let is_break = |char: char| matches!(char, '\n' | '\r' | '\x0C');
    let mut short: String = text.chars().take_while(|&char| !is_break(char)).take(QUOTED).collect();
    if short.len() < text.len() {
        short.push('…');
    }
    short
}
