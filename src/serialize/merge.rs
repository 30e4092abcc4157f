//! Says which tokens need a comment between them. The table in section 9 goes by kinds alone and
//! would split `4n+3`; this also looks at how the second token starts.

use super::escape::starts_with_style;
use crate::token::TokenData::{self, *};

/// Whether `next` would not be read back as itself directly after `last`, which follows `before`.
/// With only two tokens behind it this is exact, as any longer clash has a shorter one in it.
pub fn would_merge(before: TokenData<'_>, last: TokenData<'_>, next: TokenData<'_>) -> bool {
    let starts_ident =
        matches!(next, Ident(_) | Function(_) | Url(_) | BadUrl | Cdc | UnicodeRange { .. });
    let digits = match next {
        Number(number) | Percentage(number) | Dimension { number, .. } => number.source(),
        _ => "",
    };
    let starts_digit = |text: &str| text.starts_with(|char: char| char.is_ascii_digit());
    let continues_name = starts_ident
        || starts_digit(digits)
        || digits.starts_with('-')
        || matches!(next, Delim('-'));

    match last {
        Ident(name) => {
            continues_name
                || matches!(next, OpenParen)
                || matches!(next, Delim('>') if name == "--")
        }
        AtKeyword(_) | Hash { .. } | Delim('#') => continues_name,
        Dimension { number, unit } => {
            let makes_exponent = digits.strip_prefix('+').is_some_and(starts_digit)
                && unit.eq_ignore_ascii_case("e")
                && !number.source().contains(['e', 'E']);
            continues_name || makes_exponent
        }
        Number(number) => {
            let continues =
                starts_digit(digits) || (digits.starts_with('.') && number.is_integer());
            starts_ident || continues || matches!(next, Delim('%'))
        }
        UnicodeRange { .. } => continues_name || matches!(next, Delim('?')),
        Delim('-') => continues_name || digits.starts_with('.'),
        Delim('+') => starts_digit(digits) || digits.starts_with('.'),
        Delim('.') => starts_digit(digits),
        Delim('@') => starts_ident,
        Delim('/') => match (before, next) {
            (Delim('<'), Ident(name) | Function(name)) => starts_with_style(name.chars()),
            _ => matches!(next, Delim('*')),
        },
        Delim('!') => match (before, next) {
            (Delim('<'), Ident(name) | Function(name)) => name.starts_with("--"),
            _ => matches!((before, next), (Delim('<'), Cdc)),
        },
        _ => false,
    }
}
