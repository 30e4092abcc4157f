//! What the entry points take and give.

use alloc::borrow::Cow;
use alloc::string::String;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::tree::Values;

/// What a [`Parser`](crate::Parser) reads: text, a reference to `Decoded` bytes, or [`Values`] that
/// are already parsed.
///
/// Values are not tokenized again. Their spans stay those of their source, and the errors in their
/// tokens and brackets, which the first parse reported, are not repeated.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub(super) source: InputSource<'a>,
    /// Whether the text was decoded from bytes that started with a byte-order mark.
    pub(crate) is_marked: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum InputSource<'a> {
    /// Text, and a warning from decoding it.
    Text(&'a str, Option<Diagnostic<'a>>),
    Values(Values<'a>),
}

#[allow(dead_code, reason = "only some features keep or cut their input")]
impl<'a> Input<'a> {
    /// Text, and a warning from decoding it.
    pub(crate) fn decoded(text: &'a str, warning: Option<Diagnostic<'a>>) -> Input<'a> {
        Input { source: InputSource::Text(text, warning), is_marked: false }
    }

    /// The inverse of [`Input::decoded`]. Of values it gives the source.
    pub(crate) fn text(self) -> (&'a str, Option<Diagnostic<'a>>) {
        match self.source {
            InputSource::Text(text, warning) => (text, warning),
            InputSource::Values(values) => (values.source(), None),
        }
    }
}

impl<'a> From<&'a str> for Input<'a> {
    #[inline]
    fn from(text: &'a str) -> Input<'a> {
        Input::decoded(text, None)
    }
}

impl<'a> From<&'a String> for Input<'a> {
    #[inline]
    fn from(text: &'a String) -> Input<'a> {
        text.as_str().into()
    }
}

impl<'a> From<&'a Cow<'_, str>> for Input<'a> {
    #[inline]
    fn from(text: &'a Cow<'_, str>) -> Input<'a> {
        Input::from(&**text)
    }
}

#[cfg(feature = "encoding")]
impl<'a> From<&'a crate::decode::Decoded<'_>> for Input<'a> {
    #[inline]
    fn from(decoded: &'a crate::decode::Decoded<'_>) -> Input<'a> {
        let source = InputSource::Text(decoded.text(), decoded.warning());
        Input { source, is_marked: decoded.is_marked }
    }
}

impl<'a> From<Values<'a>> for Input<'a> {
    #[inline]
    fn from(values: Values<'a>) -> Input<'a> {
        Input { source: InputSource::Values(values), is_marked: false }
    }
}

/// What an entry point found, and what was wrong with the input.
#[derive(Clone, Debug)]
pub struct Parsed<'a, T> {
    pub(crate) value: T,
    pub(crate) diagnostics: Diagnostics<'a>,
}

impl<'a, T: Clone> Parsed<'a, T> {
    /// What was found. Where it is an `Option`, `None` is the specification's "syntax error", and
    /// a diagnostic says why.
    #[inline]
    pub fn value(&self) -> T {
        self.value.clone()
    }

    /// The parse errors and warnings, in source order.
    #[inline]
    pub fn diagnostics(&self) -> Diagnostics<'a> {
        self.diagnostics.clone()
    }
}
