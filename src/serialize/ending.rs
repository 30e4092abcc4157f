//! What must follow the source of a node to end it. The end of the input can cut a token or a block
//! short, and a bad string is ended by a line break that is no part of it. Any other text put after
//! such a source would be read as part of the node.

use core::fmt::{self, Write};

use super::verbatim::ends_in_escape;
use crate::scan::Tag;
use crate::token::Token;
use crate::tree::{ComponentValue, Values};

/// Writes what ends the last token of `values`, and then the brackets that they leave open.
pub fn write(f: &mut impl Write, values: Values<'_>) -> fmt::Result {
    f.write_str(values.tokens().iter().next_back().map_or("", of_token))?;
    closers(values).try_for_each(|closer| f.write_str(closer))
}

/// What ends `token` and leaves its value as it is. For nearly all tokens that is nothing.
pub fn of_token(token: Token<'_>) -> &'static str {
    let source = token.source();
    // A backslash at the end of the input is nothing in a string, and U+FFFD in a name or a url.
    match (token.tag(), ends_in_escape(source)) {
        // The first LF only makes a CRLF of the CR, which is part of an escape.
        (Tag::BadString, _) if source.ends_with('\r') => "\n\n",
        _ if needs_line_break(token) => "\n",
        (Tag::UnclosedComment, _) => "*/",
        (Tag::UnclosedString, false) if source.starts_with('"') => "\"",
        (Tag::UnclosedString, false) => "'",
        (Tag::UnclosedString, true) if source.starts_with('"') => "\n\"",
        (Tag::UnclosedString, true) => "\n'",
        (Tag::UnclosedUrl, false) => ")",
        (Tag::UnclosedUrl, true) => "fffd )",
        (Tag::BadUrl, false) if source.strip_suffix(')').is_none_or(ends_in_escape) => ")",
        (Tag::BadUrl, true) => "))",
        (_, true) => "fffd ",
        (_, false) => "",
    }
}

/// The brackets that close what the end of the input leaves open in `values`, innermost first.
pub fn closers(values: Values<'_>) -> impl Iterator<Item = &'static str> {
    let reaches_end = values.tape().tag(values.end) == Tag::End;
    (values.tokens().iter().rev())
        .take_while(move |_| reaches_end)
        .filter(move |it| it.tag().is_opener() && values.linked.closer(it.index) == values.end)
        .map(|opener| match opener.tag() {
            Tag::OpenSquare => "]",
            Tag::OpenCurly => "}",
            _ => ")",
        })
}

/// Whether `token` is what it is only because a line break follows it.
pub fn needs_line_break(token: Token<'_>) -> bool {
    token.tag() == Tag::BadString || token.is_delim('\\')
}

/// Whether the input ends in the middle of `value`, so that any text after it would be inside it.
pub fn is_cut(value: ComponentValue<'_>) -> bool {
    let inside = match value {
        ComponentValue::Function(function) => function.values(),
        ComponentValue::Block(block) => block.values(),
        ComponentValue::Token(token) => {
            return !needs_line_break(token) && !of_token(token).is_empty();
        }
    };
    inside.span().end == value.span().end
}

/// Whether whitespace after `token` could be read as the end of an escape in it: after hex digits,
/// or after a CR that ends them and that an LF would join.
#[cfg(feature = "edit")]
pub fn may_take_whitespace(token: Token<'_>) -> bool {
    let source = token.source().strip_suffix('\r').unwrap_or(token.source());
    let before_digits = source.trim_end_matches(|char: char| char.is_ascii_hexdigit());
    (1..=6).contains(&(source.len() - before_digits.len())) && ends_in_escape(before_digits)
}
