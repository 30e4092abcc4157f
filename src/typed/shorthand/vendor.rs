//! Values with a vendor's own words, which match no standard grammar.
//!
//! Three of them are common in old stylesheets and still work in Chromium: `-webkit-gradient()`,
//! `-webkit-calc()` and `-webkit-focus-ring-color`. Each is swapped for a standard value of its type,
//! which carries its number in a comment. That text is split, and the originals are swapped back:
//!
//! ```text
//! outline: 5px auto -webkit-focus-ring-color   is split as   5px auto rgb(/*0*/0 0 0)
//! ```

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Splitter;
use super::longhand::{Longhand, Output, Piece};
use crate::arena::Arena;
use crate::grammar::names::has_vendor_prefix;
use crate::grammar::{Keyword, Property};
use crate::parse::Parser;
use crate::token::TokenData;
use crate::tree::{ComponentValue, Values};
use crate::typed::error::{Detail, INVALID, Result};
use crate::typed::numeric::{NumericKind, parse_numeric};

impl Splitter {
    /// Splits `values`, which the grammar of `property` rejects, if that is only because of the three
    /// words. As in validation, any other word with a vendor's prefix keeps them from being called
    /// invalid, since some browser may well take it. A longhand then gives itself.
    #[cold]
    pub(super) fn split_nonstandard<'a>(
        &mut self,
        property: Property,
        values: Values<'a>,
    ) -> Result<Vec<Longhand<'a>>> {
        if values.iter().all(|value| stand_in(value).is_none()) {
            let word = vendors_word(values).ok_or(INVALID)?;
            if property.is_shorthand() {
                return Err(Detail::UnknownName(word.into()).into());
            }
            let mut output = Output::with_capacity(1);
            output.put(property.unaliased(), Piece::Written(values));
            return Ok(output.longhands);
        }
        let (mut text, mut originals) = (String::new(), Vec::new());
        for value in values.iter().with_comments() {
            match stand_in(value) {
                Some((name, arguments)) => {
                    text += &format!("{name}(/*{}*/{arguments})", originals.len());
                    originals.push(value.source());
                }
                // A space keeps the author's own comment from being taken for a number of ours.
                None if number_of(value).is_some() => {
                    text += &value.source().replacen("/*", " /*", 1)
                }
                None => text += value.source(),
            }
        }
        let (arena, parser) = (Arena::new(), Parser::new());
        let longhands =
            self.split(property, parser.parse_component_values(&arena, &*text)?.value())?;
        let mut output = Output::with_capacity(longhands.len());
        for longhand in longhands {
            let original =
                |value| number_of(value).and_then(|number| originals.get(number).copied());
            let parts = longhand.values(&arena)?.iter().with_comments();
            let text: String =
                parts.map(|value| original(value).unwrap_or(value.source())).collect();
            output.put(
                longhand.property(),
                if longhand.is_reset() { Piece::Omitted } else { Piece::Text(text.into()) },
            );
        }
        Ok(output.longhands)
    }
}

/// The name and the arguments of a standard function that has the type of `value`, if that is one of
/// the three.
fn stand_in(value: ComponentValue<'_>) -> Option<(&'static str, &'static str)> {
    match value {
        ComponentValue::Token(it) if it.is_ident("-webkit-focus-ring-color") => {
            Some(("rgb", "0 0 0"))
        }
        ComponentValue::Function(it) if it.name().eq_ignore_ascii_case("-webkit-gradient") => {
            Some(("linear-gradient", "red, red"))
        }
        ComponentValue::Function(it) if it.name().eq_ignore_ascii_case("-webkit-calc") => {
            let numeric = parse_numeric(value).ok()?;
            Some((
                "calc",
                match numeric.kind() {
                    NumericKind::Length if numeric.has_percentage() => "1px + 1%",
                    NumericKind::Length => "1px",
                    NumericKind::Percentage => "1%",
                    NumericKind::Number => "1",
                    NumericKind::Angle => "1deg",
                    NumericKind::Time => "1s",
                    _ => return None,
                },
            ))
        }
        _ => None,
    }
}

/// The number in the comment with which the function `value` begins.
fn number_of(value: ComponentValue<'_>) -> Option<usize> {
    let ComponentValue::Function(function) = value else { return None };
    function.values().source().strip_prefix("/*")?.split_once("*/")?.0.parse().ok()
}

/// The first name in `values` that has a vendor's prefix and is in no standard.
fn vendors_word(values: Values<'_>) -> Option<Cow<'_, str>> {
    values.tokens().iter().find_map(|token| match token.data() {
        TokenData::Ident(name) | TokenData::Function(name) if has_vendor_prefix(name) => {
            Some(name.to_cow()).filter(|it| Keyword::named(it).is_none())
        }
        _ => None,
    })
}
