//! The columns of `values` that describe a colour.
//!
//! A spelling alone does not make one: `background` is a system colour in `color`, and the name of a
//! property in `transition`. So there are three steps, each dearer and rarer than the last. The token
//! [`may_be_color`], it stands where a colour can, and it is read.

use super::row::Cell;
use crate::grammar::{Keyword, Property};
use crate::scan::Tag;
use crate::tree::layout::Linked;
use crate::typed::{ValueErrorKind, parse_color};
use crate::{ComponentValue, Declaration};

// `takes_color` and `is_color_function`, which follow from the standard grammars.
include!(concat!(env!("OUT_DIR"), "/color_places.rs"));

/// The most tokens in a function that is read as a colour. Functions nest and each is a row, so
/// without a limit the time would be quadratic.
const MOST_TOKENS: u32 = 256;

/// The cells of a value that is not a colour.
pub const NO_COLOR: [Cell<'static>; 5] = [Cell::Null; 5];

/// Whether a colour can start with `token`. It depends only on the token's spelling.
#[inline]
pub fn may_be_color(linked: &Linked<'_>, token: u32) -> bool {
    match (linked.tape.tag(token), ComponentValue::at(linked, token)) {
        (Tag::Hash, _) => true,
        (Tag::Ident, name) => parse_color(name).is_ok(),
        (_, ComponentValue::Function(function)) => {
            function.keyword().is_some_and(is_color_function)
        }
        _ => false,
    }
}

/// Whether `token`, which [`may_be_color`], is to be read as one in `declaration`. `function` is the
/// first token of the nearest one around it.
#[inline]
pub fn is_color_place(
    declaration: Declaration<'_>,
    linked: &Linked<'_>,
    function: Option<u32>,
    token: u32,
) -> bool {
    // In the filters of Internet Explorer, as in `startColorstr=#80000000`, the alpha comes first.
    let before = linked.tape.trim_trivia(0, token).checked_sub(1);
    if before.is_some_and(|before| linked.token(before).is_delim('='))
        || function.is_some_and(|function| takes_names(ComponentValue::at(linked, function)))
    {
        return false;
    }
    match linked.tape.tag(token) {
        Tag::Function => linked.closer(token) - token <= MOST_TOKENS,
        Tag::Ident => match declaration.property().or_else(|| unprefixed_property(declaration)) {
            Some(property) => takes_color(property),
            // An unknown property can hold anything. But the names of system colours are common words.
            None => parse_color(ComponentValue::at(linked, token))
                .is_ok_and(|color| color.notation() != "system"),
        },
        _ => true,
    }
}

/// Whether the words in `function` name something else, as a font in `local(Arial Black)`.
fn takes_names(function: ComponentValue<'_>) -> bool {
    use Keyword::{Attr, Counter, Counters, Element, Local};
    let ComponentValue::Function(function) = function else { return false };
    matches!(function.keyword(), Some(Attr | Counter | Counters | Element | Local))
}

/// The standard property that a name such as `-moz-transition` is made from.
fn unprefixed_property(declaration: Declaration<'_>) -> Option<Property> {
    let (vendor, name) = declaration.name().as_str()?.strip_prefix('-')?.split_once('-')?;
    if vendor.is_empty() { None } else { Property::named(name) }
}

/// The cells from `color_notation` to `alpha`.
pub fn color_cells(value: ComponentValue<'_>) -> [Cell<'static>; 5] {
    use ValueErrorKind::{NeedsSubstitution, Unsupported};
    let (notation, srgb) = match (parse_color(value), value) {
        (Ok(color), _) => (Some(color.notation()), color.absolute().map(|it| it.to_srgb())),
        // The notation of `rgb(var(--a))` is known, and only its value is not.
        (Err(error), ComponentValue::Function(function))
            if matches!(error.kind(), NeedsSubstitution | Unsupported) =>
        {
            (function.keyword().map(Keyword::name), None)
        }
        (Err(_), _) => (None, None),
    };
    let [red, green, blue, alpha] = srgb.map_or([Cell::Null; 4], |srgb| srgb.map(Cell::Float));
    [Cell::text_or_null(notation), red, green, blue, alpha]
}
