//! The state that the readers of calculations and colours share.
//!
//! A value is read by evaluating it, with no tree of our own in between, so nothing is allocated.
//! Parsing evaluates it in an empty context. Where that lacks something, the reader notes what and
//! goes on with a stand-in, because the rest must still be checked. Such a value keeps its place in
//! the tree, and is evaluated again when the caller has a context.

use super::context::{Size, ValueContext};
use super::error::{Detail, INVALID, MAX_DEPTH, Result};
use crate::grammar::Keyword;
use crate::tree::{ComponentValue, ValueIter, Values};

/// What [`parse_numeric`](super::parse_numeric) and [`parse_color`](super::parse_color) read: a
/// [`ComponentValue`], or [`Values`] that hold one and nothing else but whitespace and comments.
pub trait OneValue<'a>: sealed::Sealed<'a> {}

impl<'a> OneValue<'a> for ComponentValue<'a> {}
impl<'a> OneValue<'a> for Values<'a> {}

pub(super) mod sealed {
    use super::*;

    pub trait Sealed<'a> {
        fn one_value(self) -> Result<ComponentValue<'a>>;
    }

    impl<'a> Sealed<'a> for ComponentValue<'a> {
        #[inline(always)]
        fn one_value(self) -> Result<ComponentValue<'a>> {
            Ok(self)
        }
    }

    impl<'a> Sealed<'a> for Values<'a> {
        #[inline]
        fn one_value(self) -> Result<ComponentValue<'a>> {
            let mut values = words(self);
            match (values.next(), values.next()) {
                (Some(value), None) => Ok(value),
                _ => {
                    crate::typed::error::check_size(self)?;
                    Err(INVALID.unless_substituted(self))
                }
            }
        }
    }
}

pub(super) struct Reader<'c> {
    pub context: &'c ValueContext,
    /// The first thing that was needed and that the context lacks.
    pub missing: Option<&'static str>,
    depth: usize,
}

impl<'c> Reader<'c> {
    #[inline]
    pub fn new(context: &'c ValueContext) -> Reader<'c> {
        Reader { context, missing: None, depth: 0 }
    }

    /// Gives what the context has for `name`, or else notes that it is missing and gives `stand_in`.
    #[inline]
    pub fn need<T>(&mut self, name: &'static str, found: Option<T>, stand_in: T) -> T {
        found.unwrap_or_else(|| {
            self.missing.get_or_insert(name);
            stand_in
        })
    }

    #[inline]
    pub fn size(&mut self, size: Size) -> f64 {
        self.need(size.name(), self.context.size(size), 1.0)
    }

    /// Enters a function or a block. An error ends all reading, so only success needs to
    /// [`ascend`](Self::ascend).
    #[inline]
    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(Detail::TooDeep.into()) } else { Ok(()) }
    }

    #[inline]
    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// `value`, unless a stand-in went into it.
    #[inline]
    pub fn finish<T>(self, value: T) -> Result<T> {
        self.missing.map_or(Ok(value), |name| Err(Detail::Missing(name).into()))
    }
}

/// The component values of `values`, without whitespace.
#[inline]
pub(super) fn words(values: Values<'_>) -> ValueIter<'_> {
    values.iter().skip_whitespace()
}

/// The keyword that `value` is, if it is an ident.
#[inline]
pub(super) fn keyword(value: ComponentValue<'_>) -> Option<Keyword> {
    value.as_token()?.keyword()
}

#[inline]
pub(super) fn is_delim(value: ComponentValue<'_>, char: char) -> bool {
    value.as_token().is_some_and(|token| token.is_delim(char))
}

/// Passes the next of `values` if it is `wanted`, and says whether it was.
#[inline]
pub(super) fn skip_if<'a>(
    values: &mut ValueIter<'a>,
    wanted: impl FnOnce(ComponentValue<'a>) -> bool,
) -> bool {
    let mut ahead = values.clone();
    let is_next = ahead.next().is_some_and(wanted);
    if is_next {
        *values = ahead;
    }
    is_next
}

/// The parts of `values` between commas. Unlike [`Values::split_commas`] it gives the empty part
/// after a last comma, and one for no values at all, so that those are seen to be invalid.
pub(super) fn arguments(values: Values<'_>) -> impl Iterator<Item = Values<'_>> + Clone {
    let mut rest = Some(values);
    core::iter::from_fn(move || {
        let all = rest?;
        let comma = all.linked.find_value(all.extent(), crate::scan::Tag::Comma);
        rest = (comma < all.end).then_some(Values { start: comma + 1, ..all });
        Some(Values { end: comma.min(all.end), ..all })
    })
}
