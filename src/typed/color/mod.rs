//! Colours (CSS Color 4 and 5). It takes one component value, and gives a colour in its own space,
//! or one that stays symbolic until there is a context.
//!
//! `read` evaluates every notation, with `channels` for the functions that list components and
//! `mix` for `color-mix()`. The result is an [`AbsoluteColor`].

mod channels;
mod mix;
mod read;

use core::fmt;

use read::Notation;

use super::absolute_color::AbsoluteColor;
use super::context::{EMPTY, ValueContext};
use super::error::{INVALID, Result, check_size, other_function};
use super::reader::{OneValue, Reader};
use crate::grammar::Keyword;
use crate::tree::{ComponentValue, Function};

/// Reads a colour in any notation. It allocates nothing.
///
/// ```
/// use simdcss::typed::{AbsoluteColor, ValueContext, parse_color};
///
/// let arena = simdcss::Arena::new();
/// let values = |css| simdcss::Parser::new().parse_component_values(&arena, css).map(|it| it.value());
/// assert_eq!(parse_color(values("hsl(120 100% 25%)")?)?.to_rgba8()?, [0, 128, 0, 255]);
///
/// let faded = parse_color(values("rgb(from currentcolor r g b / 50%)")?)?;
/// assert_eq!(faded.to_srgb().unwrap_err().name(), Some("current_color"));
/// let context = ValueContext::new().current_color(AbsoluteColor::from_rgba8([255, 0, 0, 255]));
/// assert_eq!(faded.resolve(&context)?.to_string(), "color(srgb 1 0 0 / 0.5)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If it is anything else, has `var()` in it, or passes a limit.
#[inline(always)]
pub fn parse_color<'a>(value: impl OneValue<'a>) -> Result<Color<'a>> {
    let (value, mut reader) = (value.one_value()?, Reader::new(&EMPTY));
    let color = match value {
        ComponentValue::Token(token) => reader.color_token(token)?,
        ComponentValue::Function(function) => read_function(&mut reader, function)?,
        ComponentValue::Block(_) => return Err(INVALID),
    };
    Ok(Color { value, absolute: reader.missing.is_none().then_some(color) })
}

fn read_function(reader: &mut Reader<'_>, function: Function<'_>) -> Result<AbsoluteColor> {
    let notation = Notation::of(function).ok_or_else(|| other_function(function))?;
    check_size(function.values())?;
    let color = reader.color_function(notation, function.values());
    color.map_err(|error| error.unless_substituted(function.values()))
}

/// A colour as it is written. It may depend on a context, as `currentcolor`, the system colours and
/// `light-dark()` do, and whatever is made from them.
///
/// `Display` serializes it. One that depends on a context is written as it stands in the source,
/// but a lone keyword in lower case.
#[derive(Clone, Copy, Debug)]
pub struct Color<'a> {
    value: ComponentValue<'a>,
    absolute: Option<AbsoluteColor>,
}

impl Color<'_> {
    /// The colour itself, if it depends on nothing.
    #[inline]
    pub fn absolute(self) -> Option<AbsoluteColor> {
        self.absolute
    }

    /// How it is written: `hex`, `named`, `currentcolor`, `system`, or the name of its function in
    /// lower case, such as `rgba` or `color-mix`.
    pub fn notation(self) -> &'static str {
        match (self.value, self.keyword()) {
            (ComponentValue::Function(function), _) => function.keyword().map_or("", Keyword::name),
            (_, None) => "hex",
            (_, Some(Keyword::Currentcolor)) => "currentcolor",
            _ if self.absolute.is_some() => "named",
            _ => "system",
        }
    }

    /// Its name, if it is a named colour, a system colour or `currentcolor`.
    pub fn keyword(self) -> Option<Keyword> {
        super::reader::keyword(self.value)
    }

    /// What it is in `context`.
    ///
    /// # Errors
    ///
    /// If `context` lacks something that it depends on.
    #[inline]
    pub fn resolve(self, context: &ValueContext) -> Result<AbsoluteColor> {
        if let Some(color) = self.absolute {
            return Ok(color);
        }
        let mut reader = Reader::new(context);
        let color = reader.color(self.value)?;
        reader.finish(color)
    }

    /// [`AbsoluteColor::to_srgb`] of a colour that depends on nothing.
    ///
    /// # Errors
    ///
    /// If it needs a context. The error names what it needs first.
    #[inline]
    pub fn to_srgb(self) -> Result<[f64; 4]> {
        self.resolve(&EMPTY).map(AbsoluteColor::to_srgb)
    }

    /// [`AbsoluteColor::to_rgba8`] of a colour that depends on nothing.
    ///
    /// # Errors
    ///
    /// If it needs a context. The error names what it needs first.
    #[inline]
    pub fn to_rgba8(self) -> Result<[u8; 4]> {
        self.resolve(&EMPTY).map(AbsoluteColor::to_rgba8)
    }
}

impl fmt::Display for Color<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let ComponentValue::Function(function) = self.value
            && let Some(written) = channels::write_profiled(function, f)
        {
            return written;
        }
        match (self.absolute, self.keyword()) {
            (Some(color), _) => color.fmt(f),
            (None, Some(name)) => f.write_str(name.name()),
            (None, None) => f.write_str(self.value.source()),
        }
    }
}
