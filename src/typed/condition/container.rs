//! The size queries of `@container` (CSS Conditional 5, sections 5.4 and 6.1).

use alloc::vec::Vec;

use super::definition::{CONTAINER_FEATURES, Setting};
use super::feature::Feature;
use super::logic::{Condition, combine, is_word};
use crate::grammar::cursor::first_bad_token;
use crate::grammar::names::is_custom_ident;
use crate::token::Text;
use crate::tree::{ComponentValue, Values};
use crate::typed::context::{Size, ValueContext};
use crate::typed::error::{Detail, Result, check_size, require};
use crate::typed::reader::{arguments, words};

/// Reads the prelude of `@container`.
///
/// ```
/// use simdcss::typed::{ValueContext, parse_container_queries};
///
/// let arena = simdcss::Arena::new();
/// let sheet = simdcss::parse_stylesheet(&arena, "@container card (inline-size > 30em) {}")?;
/// let list = parse_container_queries(sheet.rules().next().unwrap().prelude())?;
/// assert_eq!(list.queries()[0].name().unwrap(), "card");
/// assert!(list.matches(&ValueContext::new().container_width(500.0).em(16.0))?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If it is malformed, which makes the rule invalid, or passes a limit.
pub fn parse_container_queries(values: Values<'_>) -> Result<ContainerQueries<'_>> {
    check_size(values)?;
    require(first_bad_token(values).is_none())?;
    Ok(ContainerQueries {
        queries: arguments(values).map(ContainerQuery::parse).collect::<Result<_>>()?,
    })
}

/// A list of container queries. Its rule applies if any of them matches.
#[derive(Clone, Debug)]
pub struct ContainerQueries<'a> {
    queries: Vec<ContainerQuery<'a>>,
}

impl<'a> ContainerQueries<'a> {
    /// Each query between the commas.
    pub fn queries(&self) -> &[ContainerQuery<'a>] {
        &self.queries
    }

    /// Whether any of the queries [matches](ContainerQuery::matches), if all are about one container.
    ///
    /// # Errors
    ///
    /// As for one query.
    pub fn matches(&self, container: &ValueContext) -> Result<bool> {
        let each = self.queries.iter().map(|query| query.matches(container).map(Some));
        Ok(combine(each, true)? == Some(true))
    }
}

/// One container query: the name of a container, a condition, or both.
#[derive(Clone, Debug)]
pub struct ContainerQuery<'a> {
    name: Option<Text<'a>>,
    condition: Option<Condition<'a, Feature<'a>>>,
}

impl<'a> ContainerQuery<'a> {
    /// The name that the container must have. Finding that container is up to the caller.
    pub fn name(&self) -> Option<Text<'a>> {
        self.name
    }

    /// Its tests. `style()` and the other functions are [`Condition::Unknown`].
    pub fn condition(&self) -> Option<&Condition<'a, Feature<'a>>> {
        self.condition.as_ref()
    }

    /// Whether its condition holds for the container that has the `container_width`, the
    /// `container_height`, the fonts and the writing mode of `container`. A query with a term that
    /// no standard defines matches no container.
    ///
    /// # Errors
    ///
    /// If the answer depends on something that `container` lacks, or on `style()`, `scroll-state()`
    /// or `anchored()`, which are not evaluated.
    pub fn matches(&self, container: &ValueContext) -> Result<bool> {
        let Some(condition) = &self.condition else { return Ok(true) };
        if condition.has_unknown(|term| other_kind_of_query(term).is_none()) {
            return Ok(false);
        }
        let truth = condition.evaluate(&mut |test| match test {
            Ok(feature) => feature.holds(measure(feature.name(), container)?, container).map(Some),
            Err(term) => Err(Detail::Unsupported(other_kind_of_query(term).unwrap_or("")).into()),
        });
        Ok(truth? == Some(true))
    }

    fn parse(values: Values<'a>) -> Result<ContainerQuery<'a>> {
        let mut rest = words(values);
        let name = rest.next().filter(|&it| !is_word(it, "not")).and_then(ComponentValue::as_token);
        if let Some(name) = name {
            require(
                is_custom_ident(name) && !["none", "and", "or"].iter().any(|it| name.is_ident(it)),
            )?;
        }
        let parse =
            |values| Condition::parse(values, &|it| Feature::parse(it, CONTAINER_FEATURES), 0);
        let condition = match name {
            None => Some(parse(values)?),
            Some(_) if rest.clone().next().is_none() => None,
            Some(_) => Some(parse(rest.rest())?),
        };
        Ok(ContainerQuery { name: name.map(|it| it.name(0, 0)), condition })
    }
}

/// The name of `term`, if it is a standard query about something other than size.
fn other_kind_of_query(term: ComponentValue<'_>) -> Option<&'static str> {
    let ComponentValue::Function(function) = term else { return None };
    ["style", "scroll-state", "anchored"]
        .into_iter()
        .find(|it| function.name().eq_ignore_ascii_case(it))
}

/// What the size feature `name` is for `container`.
fn measure(name: &str, container: &ValueContext) -> Result<Setting> {
    let side = |size: Size| container.size(size).ok_or(Detail::Missing(size.name()));
    let (width, height) = (side(Size::ContainerWidth), side(Size::ContainerHeight));
    Ok(match (name, container.is_vertical) {
        ("width", _) | ("inline-size", false) | ("block-size", true) => Setting::Number(width?),
        ("aspect-ratio", _) => Setting::Number(width? / height?),
        ("orientation", _) => Setting::orientation(width?, height?),
        _ => Setting::Number(height?),
    })
}
