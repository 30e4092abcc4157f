//! One test of a feature, in any of its forms: `(color)`, `(min-width: 40em)` and
//! `(1px < width <= 2px)` (Media Queries 4, section 2.4).

use super::definition::{Definition, Setting, Takes};
use super::logic::is_word;
use crate::grammar::cursor::lowercase;
use crate::scan::Tag;
use crate::token::TokenData;
use crate::tree::{ComponentValue, Values};
use crate::typed::context::ValueContext;
use crate::typed::error::{INVALID, Result, require};
use crate::typed::numeric::{Numeric, NumericKind, parse_numeric};
use crate::typed::reader::{is_delim, skip_if, words};

/// A test of a media feature or of a container's size.
///
/// All its forms are brought into one, with the feature on the left: `(min-width: 1px)` and
/// `(1px <= width)` both have the name `width` and one comparison, `GreaterOrEqual` to `1px`.
#[derive(Clone, Copy, Debug)]
pub struct Feature<'a> {
    definition: &'static Definition,
    comparisons: [Option<(Comparison, FeatureValue<'a>)>; 2],
}

/// How a [`Feature`] must compare with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`, or the prefix `max-`.
    LessOrEqual,
    /// `=` or `:`
    Equal,
    /// `>=`, or the prefix `min-`.
    GreaterOrEqual,
    /// `>`
    Greater,
}

/// What a [`Feature`] is compared with.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum FeatureValue<'a> {
    /// A number, a length or a resolution.
    Numeric(Numeric<'a>),
    /// `16 / 9`
    Ratio(Numeric<'a>, Numeric<'a>),
    /// One of the feature's keywords, in lower case.
    Keyword(&'static str),
}

impl<'a> Feature<'a> {
    /// The name of the feature in lower case, without `min-` or `max-`.
    pub fn name(&self) -> &'static str {
        self.definition.name
    }

    /// The comparisons that must all hold. A range has two, and `(color)` has none: it asks only
    /// that the feature is not zero or `none`.
    pub fn comparisons(&self) -> impl Iterator<Item = (Comparison, FeatureValue<'a>)> + use<'a> {
        self.comparisons.into_iter().flatten()
    }

    /// Reads a pair of parentheses as a test of one of the `known` features.
    pub(super) fn parse(value: ComponentValue<'a>, known: &'static [Definition]) -> Result<Self> {
        let ComponentValue::Block(block) = value else { return Err(INVALID) };
        let mut rest = words(block.values());
        let name = rest.next().ok_or(INVALID)?;
        match rest.next().map(|it| it.as_token().map(|it| it.tag())) {
            None => Ok(Feature {
                definition: find(name, known).ok_or(INVALID)?,
                comparisons: [None; 2],
            }),
            Some(Some(Tag::Colon)) => {
                let (definition, comparison) = find_with_prefix(name, known).ok_or(INVALID)?;
                let value = FeatureValue::parse(rest.rest(), definition)?;
                Ok(Feature { definition, comparisons: [Some((comparison, value)), None] })
            }
            _ => Feature::parse_range(block.values(), known),
        }
    }

    fn parse_range(inside: Values<'a>, known: &'static [Definition]) -> Result<Self> {
        let range_feature = |values: Values<'a>| {
            let mut rest = words(values);
            find(rest.next()?, known).filter(|it| it.is_range && rest.next().is_none())
        };
        let (left, first, rest) = split_at_comparison(inside).ok_or(INVALID)?;
        let (definition, comparisons) = match (range_feature(left), split_at_comparison(rest)) {
            (Some(definition), _) => (Some(definition), [Some((first, rest)), None]),
            (None, None) => (range_feature(rest), [Some((first.mirrored(), left)), None]),
            (None, Some((middle, second, right))) => {
                require(first.direction() == second.direction() && first != Comparison::Equal)?;
                (range_feature(middle), [Some((first.mirrored(), left)), Some((second, right))])
            }
        };
        let definition = definition.ok_or(INVALID)?;
        let [first, second] = comparisons.map(|it| {
            it.map(|(how, values)| FeatureValue::parse(values, definition).map(|it| (how, it)))
                .transpose()
        });
        Ok(Feature { definition, comparisons: [first?, second?] })
    }

    /// Whether it holds if the feature is `actual`.
    pub(super) fn holds(&self, actual: Setting, context: &ValueContext) -> Result<bool> {
        let has_keyword = |set: u32, wanted: &dyn Fn(&str) -> bool| {
            let mut keywords = self.definition.keywords.iter().enumerate();
            keywords.any(|(index, word)| set >> index & 1 == 1 && wanted(word))
        };
        match (actual, self.comparisons[0]) {
            (Setting::Number(number), None) => Ok(number != 0.0),
            (Setting::Number(number), _) => {
                self.comparisons().try_fold(true, |all, (how, value)| {
                    Ok(all && how.holds(number, value.resolve(self.definition.takes, context)?))
                })
            }
            (Setting::Keywords(set), Some((_, FeatureValue::Keyword(wanted)))) => {
                Ok(has_keyword(set, &|word| word == wanted))
            }
            (Setting::Keywords(set), _) => {
                Ok(has_keyword(set, &|word| !matches!(word, "none" | "no-preference" | "false")))
            }
            (Setting::Unset | Setting::Like(_), _) => Ok(false),
        }
    }
}

fn find(name: ComponentValue<'_>, known: &'static [Definition]) -> Option<&'static Definition> {
    known.iter().find(|definition| is_word(name, definition.name))
}

/// The feature `name`, which may have `min-` or `max-` after any vendor's prefix.
fn find_with_prefix(
    name: ComponentValue<'_>,
    known: &'static [Definition],
) -> Option<(&'static Definition, Comparison)> {
    if let Some(definition) = find(name, known) {
        return Some((definition, Comparison::Equal));
    }
    let name = lowercase(name.as_token().filter(|it| it.tag() == Tag::Ident)?.name(0, 0));
    let vendor = if name.starts_with("-webkit-") { "-webkit-" } else { "" };
    let (comparison, bare) = match name[vendor.len()..].split_once('-')? {
        ("min", bare) if !bare.starts_with('-') => (Comparison::GreaterOrEqual, bare),
        ("max", bare) if !bare.starts_with('-') => (Comparison::LessOrEqual, bare),
        _ => return None,
    };
    let is_it = |it: &&Definition| it.is_range && it.name.strip_prefix(vendor) == Some(bare);
    Some((known.iter().find(is_it)?, comparison))
}

/// The first comparison in `values`, with what comes before and after it.
fn split_at_comparison(values: Values<'_>) -> Option<(Values<'_>, Comparison, Values<'_>)> {
    let mut rest = values.iter();
    loop {
        let before = Values { end: rest.rest().start, ..values };
        let (strict, or_equal) = match rest.next()?.as_token().map(|token| token.data()) {
            Some(TokenData::Delim('<')) => (Comparison::Less, Comparison::LessOrEqual),
            Some(TokenData::Delim('>')) => (Comparison::Greater, Comparison::GreaterOrEqual),
            Some(TokenData::Delim('=')) => return Some((before, Comparison::Equal, rest.rest())),
            _ => continue,
        };
        let comparison = if skip_if(&mut rest, |it| is_delim(it, '=')) { or_equal } else { strict };
        return Some((before, comparison, rest.rest()));
    }
}

impl Comparison {
    /// What it becomes when its two sides change places.
    fn mirrored(self) -> Comparison {
        use Comparison::*;
        [Greater, GreaterOrEqual, Equal, LessOrEqual, Less][self as usize]
    }

    fn direction(self) -> core::cmp::Ordering {
        (self as u8).cmp(&(Comparison::Equal as u8))
    }

    fn holds(self, actual: f64, wanted: f64) -> bool {
        // `2.54cm` is `96px`, although the conversion may be off in its last digit.
        let is_equal = actual == wanted || (actual - wanted).abs() < 1e-12 * actual.abs();
        match self {
            Comparison::Less => !is_equal && actual < wanted,
            Comparison::LessOrEqual => is_equal || actual < wanted,
            Comparison::Equal => is_equal,
            Comparison::GreaterOrEqual => is_equal || actual > wanted,
            Comparison::Greater => !is_equal && actual > wanted,
        }
    }
}

impl<'a> FeatureValue<'a> {
    /// Reads all of `values` as a value of `feature`.
    fn parse(values: Values<'a>, feature: &Definition) -> Result<Self> {
        let mut rest = words(values);
        match [(); 4].map(|()| rest.next()) {
            [Some(only), None, ..] => {
                match feature.keywords.iter().find(|word| is_word(only, word)) {
                    Some(word) => Ok(FeatureValue::Keyword(word)),
                    None => numeric(only, feature.takes).map(FeatureValue::Numeric),
                }
            }
            [Some(width), Some(slash), Some(height), None] => {
                require(feature.takes == Takes::Ratio && is_delim(slash, '/'))?;
                Ok(FeatureValue::Ratio(
                    numeric(width, Takes::Ratio)?,
                    numeric(height, Takes::Ratio)?,
                ))
            }
            _ => Err(INVALID),
        }
    }

    fn resolve(self, takes: Takes, context: &ValueContext) -> Result<f64> {
        // A calculation is rounded or clamped to what the feature takes (CSS Values 4, section 10.12).
        let fitted = |value: Numeric<'_>| {
            value.resolve(context).map(|size| match takes {
                Takes::Integer | Takes::MqBoolean => libm::floor(size + 0.5),
                Takes::Ratio | Takes::Resolution => size.max(0.0),
                _ => size,
            })
        };
        Ok(match self {
            FeatureValue::Numeric(value) => fitted(value)?,
            FeatureValue::Ratio(width, height) => match fitted(height)? {
                0.0 => f64::INFINITY,
                height => fitted(width)? / height,
            },
            // The one keyword of a feature that has numbers is the resolution `infinite`.
            FeatureValue::Keyword(_) => f64::INFINITY,
        })
    }
}

/// Reads `value` as a number of the type that a feature `takes`.
fn numeric(value: ComponentValue<'_>, takes: Takes) -> Result<Numeric<'_>> {
    let numeric = parse_numeric(value)?;
    // A calculation is valid outside the range too, and with a fraction.
    let is_negative = numeric.value().is_some_and(|it| it < 0.0);
    let is_fraction = matches!(value.as_token().map(|it| it.data()), Some(TokenData::Number(it)) if !it.is_integer());
    let suits = match (takes, numeric.kind()) {
        (Takes::Length, NumericKind::Length) | (Takes::Number, NumericKind::Number) => true,
        (Takes::Length, NumericKind::Number) => numeric.value() == Some(0.0),
        (Takes::Resolution, NumericKind::Resolution) | (Takes::Ratio, NumericKind::Number) => {
            !is_negative
        }
        (Takes::Integer, NumericKind::Number) => !is_fraction,
        (Takes::MqBoolean, NumericKind::Number) => {
            !is_fraction && matches!(numeric.value(), None | Some(0.0 | 1.0))
        }
        _ => false,
    };
    require(suits && !numeric.has_percentage()).map(|()| numeric)
}
