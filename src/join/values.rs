//! Lists of component values and tokens.

use alloc::string::String;
use core::{fmt, ptr};

use super::{JoinError, Member, Obstacle, normalized};
use crate::scan::Tag;
use crate::serialize::escape::starts_with_style;
use crate::serialize::fragment::{bracketed, first_token};
use crate::serialize::writer::data_of;
use crate::serialize::{Serializer, ending, merge, verbatim};
use crate::token::{Token, TokenData, TokenKind};
use crate::tree::{ComponentValue, Node};

/// Refuses a `url(` token with no string after it. It would start an unquoted url, which ends at the
/// first `)` even if that is inside a later string.
pub(super) fn check(members: &[Member<'_>]) -> Result<(), JoinError> {
    let is_url = |token: Token<'_>| {
        token.tag() == Tag::Function
            && matches!(token.data(), TokenData::Function(name) if name.eq_ignore_ascii_case("url"))
    };
    for (place, member) in members.iter().enumerate() {
        if member.token().is_some_and(is_url) {
            let mut tags = members[place + 1..].iter().map(|it| it.token().map(Token::tag));
            let next = tags.find(|&tag| tag != Some(Tag::Whitespace)).flatten();
            if !matches!(next, Some(Tag::String | Tag::UnclosedString | Tag::BadString)) {
                return Err(JoinError::new(member.index, Obstacle::UrlWithoutString));
            }
        }
    }
    Ok(())
}

pub(super) fn write(
    serializer: Serializer,
    members: &[Member<'_>],
    text: &mut String,
) -> fmt::Result {
    let values = members.iter().filter_map(|member| match member.node {
        Node::Value(value) => Some(value),
        _ => None,
    });
    if serializer.is_lossless {
        return write_sources(values, serializer.ascii_only, text);
    }
    normalized(serializer, text, |writer| {
        for value in values {
            writer.turn_to(value.source().len());
            writer.value(value)?;
        }
        Ok(())
    })
}

/// Copies the source of each value. Values that were neighbours need nothing between them. Any other
/// two meet at a *seam*, where the first is closed and tokens may merge.
fn write_sources<'a>(
    values: impl Iterator<Item = ComponentValue<'a>>,
    ascii_only: bool,
    text: &mut String,
) -> fmt::Result {
    let mut values = values.peekable();
    // The last value but one, and the last, if they are tokens.
    let mut recent = [None; 2];
    // How many of the next values are near enough to a seam to merge with one before it.
    let mut at_risk = 0_u8;
    while let Some(value) = values.next() {
        if at_risk > 0 && needs_comment(text, recent, first_token(value)) {
            text.push_str("/**/");
        }
        verbatim::write(text, value.source(), ascii_only)?;
        recent = [recent[1], value.as_token()];
        if values.peek().is_some_and(|&next| are_neighbours(value, next)) {
            at_risk = at_risk.saturating_sub(1);
            continue;
        }
        at_risk = 2;
        match bracketed(value) {
            Some(whole) => ending::write(text, whole)?,
            None => text.push_str(ending::of_token(first_token(value))),
        }
    }
    Ok(())
}

/// Whether `next` directly follows `value` in one source, and is read so wherever that text is put.
/// A range ends a token only in a `unicode-range`: elsewhere `u+1url(` holds no url.
fn are_neighbours(value: ComponentValue<'_>, next: ComponentValue<'_>) -> bool {
    first_token(value).kind() != TokenKind::UnicodeRange
        && ptr::eq(first_token(value).tape, first_token(next).tape)
        && value.span().end == next.span().start
}

/// Whether the source of `next` must not directly follow `text`, which ends with the `recent` tokens.
fn needs_comment(text: &str, [before, last]: [Option<Token<'_>>; 2], next: Token<'_>) -> bool {
    merge::would_merge(data_of(before), data_of(last), next.data())
        || (next.tag() == Tag::Whitespace && last.is_some_and(ending::may_take_whitespace))
        || (text.ends_with("</") && starts_with_style(next.source().chars()))
}
