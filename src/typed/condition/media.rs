//! Lists of media queries (Media Queries 4, sections 2 and 3).

use alloc::vec::Vec;

use super::definition::MEDIA_FEATURES;
use super::device::Device;
use super::feature::Feature;
use super::logic::{Condition, Truth, combine, if_readable, is_word};
use crate::grammar::cursor::first_bad_token;
use crate::scan::Tag;
use crate::token::Text;
use crate::tree::Values;
use crate::typed::context::ValueContext;
use crate::typed::error::{INVALID, Result, check_size, require};
use crate::typed::reader::{arguments, skip_if, words};

/// Reads the prelude of `@media`, or a `media` attribute. As in a browser, a malformed query is kept
/// as one that never matches, and leaves the others of its list as they are.
///
/// ```
/// use simdcss::typed::{Device, parse_media_queries};
///
/// let arena = simdcss::Arena::new();
/// let sheet = simdcss::parse_stylesheet(&arena, "@media print, (40em <= width < 60em) {}")?;
/// let queries = parse_media_queries(sheet.rules().next().unwrap().prelude())?;
/// assert!(queries.matches(&Device::screen(800.0, 600.0))?);
/// assert!(!queries.matches(&Device::screen(1280.0, 800.0))?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Only if it passes a limit.
pub fn parse_media_queries(values: Values<'_>) -> Result<MediaQueries<'_>> {
    check_size(values)?;
    let mut queries = Vec::new();
    for query in arguments(values).filter(|_| words(values).next().is_some()).map(Values::trim) {
        let malformed =
            MediaQuery { values: query, is_negated: true, media_type: None, condition: None };
        queries.push(if_readable(MediaQuery::parse(query))?.unwrap_or(malformed));
    }
    Ok(MediaQueries { queries })
}

/// A list of media queries.
#[derive(Clone, Debug)]
pub struct MediaQueries<'a> {
    queries: Vec<MediaQuery<'a>>,
}

impl<'a> MediaQueries<'a> {
    /// Each query between the commas.
    pub fn queries(&self) -> &[MediaQuery<'a>] {
        &self.queries
    }

    /// Whether any of the queries matches `device`, or the list is empty.
    ///
    /// # Errors
    ///
    /// If the answer depends on something that `device` was not told, such as its height.
    pub fn matches(&self, device: &Device) -> Result<bool> {
        let context = device.context();
        let truth =
            combine(self.queries.iter().map(|query| query.evaluate(device, &context)), true);
        Ok(self.queries.is_empty() || truth? == Some(true))
    }
}

/// One media query: a media type, a condition, or both.
#[derive(Clone, Debug)]
pub struct MediaQuery<'a> {
    values: Values<'a>,
    is_negated: bool,
    media_type: Option<Text<'a>>,
    condition: Option<Condition<'a, Feature<'a>>>,
}

impl<'a> MediaQuery<'a> {
    /// Where it stands in the tree.
    pub fn values(&self) -> Values<'a> {
        self.values
    }

    /// Whether it breaks the grammar. It then counts as `not all`.
    pub fn is_malformed(&self) -> bool {
        self.media_type.is_none() && self.condition.is_none()
    }

    /// Whether `not` comes before its media type, which negates all of it.
    pub fn is_negated(&self) -> bool {
        self.is_negated
    }

    /// Its media type as it is written. With none, it is for all types.
    pub fn media_type(&self) -> Option<Text<'a>> {
        self.media_type
    }

    /// Its tests of features.
    pub fn condition(&self) -> Option<&Condition<'a, Feature<'a>>> {
        self.condition.as_ref()
    }

    /// Whether it matches `device`. One whose truth is unknown does not.
    ///
    /// # Errors
    ///
    /// If the answer depends on something that `device` was not told.
    pub fn matches(&self, device: &Device) -> Result<bool> {
        Ok(self.evaluate(device, &device.context())? == Some(true))
    }

    fn parse(values: Values<'a>) -> Result<MediaQuery<'a>> {
        require(first_bad_token(values).is_none())?;
        let condition =
            |values| Condition::parse(values, &|it| Feature::parse(it, MEDIA_FEATURES), 0);
        let mut rest = words(values);
        let is_negated = skip_if(&mut rest, |it| is_word(it, "not"));
        let is_only = !is_negated && skip_if(&mut rest, |it| is_word(it, "only"));
        let Some(name) = rest.next().ok_or(INVALID)?.as_token().filter(|it| it.tag() == Tag::Ident)
        else {
            require(!is_only)?;
            return Ok(MediaQuery {
                values,
                is_negated: false,
                media_type: None,
                condition: Some(condition(values)?),
            });
        };
        require(!["only", "not", "and", "or", "layer"].iter().any(|word| name.is_ident(word)))?;
        let condition = match rest.next() {
            Some(and) => {
                // After a type, `or` needs parentheses around it.
                require(is_word(and, "and") && !rest.clone().any(|it| is_word(it, "or")))?;
                Some(condition(rest.rest())?)
            }
            None => None,
        };
        Ok(MediaQuery { values, is_negated, media_type: Some(name.name(0, 0)), condition })
    }

    fn evaluate(&self, device: &Device, context: &ValueContext) -> Truth {
        let is_for_device = self.media_type.is_none_or(|name| {
            name.eq_ignore_ascii_case("all") || name.eq_ignore_ascii_case(&device.media_type)
        });
        let truth = match &self.condition {
            Some(condition) if is_for_device => condition.evaluate(&mut |test| match test {
                Ok(feature) => feature.holds(device.get(feature.name())?, context).map(Some),
                Err(_unknown) => Ok(None),
            })?,
            _ => Some(is_for_device),
        };
        Ok(truth.map(|it| it != self.is_negated))
    }
}
