//! Judges one test of a media query, such as `(min-width: 30em)` or `(30em < width < 60em)`.
//!
//! A feature that is not in `tables/media.txt` may be a vendor's or a new one. So it is taken to be
//! sound, unless it is a slip away from a standard one.

use super::outlook::{Outlook, fault};
use crate::diagnostic::Cause;
use crate::grammar::cursor::lowercase;
use crate::grammar::names::{Quantity, Unit, UnitSize, has_vendor_prefix, nearest};
use crate::scan::Tag;
use crate::token::{Text, TokenData};
use crate::tree::{ComponentValue, SimpleBlock};

/// What a feature is compared with.
#[derive(Clone, Copy, PartialEq)]
enum FeatureKind {
    Length,
    Ratio,
    Resolution,
    Integer,
    Discrete,
}

include!(concat!(env!("OUT_DIR"), "/media.rs"));

/// What a query asks about.
#[derive(Clone, Copy, PartialEq)]
pub enum Queried {
    Device,
    Container,
}

/// The most values in a test: `1 / 2 < = aspect-ratio < = 3 / 4`.
const LONGEST: usize = 11;

const MALFORMED: &str = "a test has the form `(name)`, `(name: value)` or `(name >= value)`, \
                         so this one is never true";

/// How a feature stands to a value: which of less, equal and greater it may be.
#[derive(Clone, Copy)]
struct Relation {
    less: bool,
    equal: bool,
    greater: bool,
}

/// A value that a range feature is compared with.
#[derive(Clone, Copy)]
struct Amount {
    number: f64,
    /// The unit, if its size depends on the device, as that of `em` does. Otherwise `number` is in
    /// the canonical unit.
    unit: Option<Unit>,
}

#[derive(Clone, Copy)]
struct Bound {
    /// Its index in `MEDIA_FEATURES`.
    feature: usize,
    relation: Relation,
    amount: Amount,
}

/// The first few comparisons of tests that must all be true.
#[derive(Default)]
pub struct Bounds([Option<Bound>; 6]);

impl Bounds {
    /// Adds `new`, and says whether it can hold together with the others.
    fn add(&mut self, new: Bound) -> bool {
        let excludes = |old: &Bound| {
            let (a, b) = (old.amount.number, new.amount.number);
            let (low, high) = if a < b { (old, &new) } else { (&new, old) };
            let (low, high) = (low.relation, high.relation);
            // Converting units rounds, and `2.54cm` must still equal `1in`.
            let has_room = if (a - b).abs() <= a.abs() * 1e-9 {
                low.equal && high.equal || low.less && high.less || low.greater && high.greater
            } else {
                low.greater || high.less
            };
            old.feature == new.feature && old.amount.unit == new.amount.unit && !has_room
        };
        let can_hold = !self.0.iter().flatten().any(excludes);
        if let Some(free) = self.0.iter_mut().find(|it| it.is_none()) {
            *free = Some(new);
        }
        can_hold
    }
}

/// The outlook of the feature in `test`, together with the `bounds` of the tests before it.
pub fn judge(test: SimpleBlock<'_>, queried: Queried, bounds: &mut Bounds) -> Outlook {
    let mut all = test.values().iter().skip_whitespace();
    let (mut values, mut len) = ([ComponentValue::Block(test); LONGEST], 0);
    for (slot, value) in values.iter_mut().zip(&mut all) {
        (*slot, len) = (value, len + 1);
    }
    let judged = match all.next() {
        None => FeatureTest { block: test, queried, bounds }.judge(&values[..len]),
        Some(_) => Err(Outlook::Unknown(fault(test.span(), MALFORMED))),
    };
    judged.err().unwrap_or(Outlook::MayMatch)
}

/// One test that is being judged. Its methods give `Err` as soon as its outlook is known.
struct FeatureTest<'a, 'b> {
    block: SimpleBlock<'a>,
    queried: Queried,
    bounds: &'b mut Bounds,
}

impl FeatureTest<'_, '_> {
    fn unknown(&self, words: &'static str) -> Outlook {
        Outlook::Unknown(fault(self.block.span(), words))
    }

    fn judge(&mut self, values: &[ComponentValue<'_>]) -> Result<(), Outlook> {
        match values {
            [name] => self.feature(*name, false).map(drop),
            [name, colon, value @ ..] if colon.source() == ":" => {
                let (feature, relation) = self.feature(*name, true)?;
                self.compare(feature, relation, value)
            }
            _ => self.range(values),
        }
    }

    /// `name < value`, `value < name` or `value < name < value`, with any of the signs.
    fn range(&mut self, values: &[ComponentValue<'_>]) -> Result<(), Outlook> {
        let (left, first, rest) = split_at_sign(values).ok_or_else(|| self.unknown(MALFORMED))?;
        let flipped = Relation { less: first.greater, greater: first.less, ..first };
        let is_name = |it: &ComponentValue<'_>| {
            let is_ident = |data| matches!(data, TokenData::Ident(_));
            it.as_token().is_some_and(|it| is_ident(it.data()) && !it.is_ident("infinite"))
        };
        let (name, comparisons) = match (left, rest, split_at_sign(rest)) {
            ([name], _, None) if is_name(name) => (name, [Some((first, rest)), None]),
            (_, [name], None) => (name, [Some((flipped, left)), None]),
            (_, _, Some(([name], second, right)))
                if first.less && second.less || first.greater && second.greater =>
            {
                (name, [Some((flipped, left)), Some((second, right))])
            }
            _ => return Err(self.unknown(MALFORMED)),
        };
        let (feature, _) = self.feature(*name, false)?;
        if MEDIA_FEATURES[feature].1 == FeatureKind::Discrete {
            return Err(
                self.unknown("this feature has no order, so the test is never true; use `:`")
            );
        }
        let mut comparisons = comparisons.into_iter().flatten();
        comparisons.try_for_each(|(relation, value)| self.compare(feature, relation, value))
    }

    /// The standard feature of `name`, and the relation that its `min-` or `max-` stands for.
    fn feature(
        &self,
        name: ComponentValue<'_>,
        has_colon: bool,
    ) -> Result<(usize, Relation), Outlook> {
        let Some(TokenData::Ident(name)) = name.as_token().map(|token| token.data()) else {
            return Err(self.unknown(MALFORMED));
        };
        let name = lowercase(name);
        let (less, greater) = (name.starts_with("max-"), name.starts_with("min-"));
        let bare = if less || greater { &name[4..] } else { &name };
        let Some(feature) = MEDIA_FEATURES.iter().position(|&(known, ..)| known == bare) else {
            return Err(match is_misspelled(&name, bare) {
                true => self.unknown("this feature is misspelled, so the test is never true"),
                false => Outlook::MayMatch,
            });
        };
        match (self.queried, CONTAINER_FEATURES.contains(&bare)) {
            // It may yet become a media feature.
            (Queried::Device, true) => return Err(Outlook::MayMatch),
            (Queried::Container, false) if !SHARED_FEATURES.contains(&bare) => {
                return Err(
                    self.unknown("a container has no such feature, so the test is never true")
                );
            }
            _ => {}
        }
        if (less || greater) && (!has_colon || MEDIA_FEATURES[feature].1 == FeatureKind::Discrete) {
            return Err(self.unknown(
                "`min-` and `max-` need a feature with an order, a `:` and a value, \
                 so this test is never true",
            ));
        }
        Ok((feature, Relation { less, equal: true, greater }))
    }

    fn compare(
        &mut self,
        feature: usize,
        relation: Relation,
        value: &[ComponentValue<'_>],
    ) -> Result<(), Outlook> {
        let (_, kind, keywords) = MEDIA_FEATURES[feature];
        let is_function = |it: &ComponentValue<'_>| matches!(it, ComponentValue::Function(_));
        if self.queried == Queried::Container && value.iter().any(is_function) {
            // Here even `var()` is allowed.
            return Ok(());
        }
        let amount = amount(kind, keywords, value).map_err(|words| {
            Outlook::Unknown(fault(self.block.span(), words).caused_by(Cause::InvalidValue))
        })?;
        let Some(amount) = amount else { return Ok(()) };
        let words = if amount.number < 0.0 && !relation.greater {
            "this feature is never below zero, so the test is never true"
        } else if !self.bounds.add(Bound { feature, relation, amount }) {
            "no size is within both bounds, so this query never matches"
        } else {
            return Ok(());
        };
        Err(Outlook::NeverTrue(fault(self.block.span(), words).caused_by(Cause::EmptyRange)))
    }
}

/// Whether `name`, which is `bare` without any `min-` or `max-`, is a slip away from a feature.
#[cold]
fn is_misspelled(name: &str, bare: &str) -> bool {
    let features = || MEDIA_FEATURES.iter().map(|&(known, ..)| known);
    // The slip can be in the prefix too, as in `mim-width` or `maxwidth`.
    let has_bad_prefix = features()
        .filter_map(|known| name.strip_suffix(known))
        .any(|prefix| nearest(prefix, ["min-", "max-"].into_iter()).is_some());
    !name.starts_with('-') && (has_bad_prefix || nearest(bare, features()).is_some())
}

/// What is before the first of `<`, `<=`, `>`, `>=` and `=`, that sign, and what is after it.
fn split_at_sign<'v, 'a>(
    values: &'v [ComponentValue<'a>],
) -> Option<(&'v [ComponentValue<'a>], Relation, &'v [ComponentValue<'a>])> {
    let at = values.iter().position(|it| matches!(it.source(), "<" | ">" | "="))?;
    let (less, greater) = (values[at].source() == "<", values[at].source() == ">");
    // A comment may part the two characters of `<=`, but whitespace may not.
    let sign = values[at].as_token()?;
    let is_joined = |next: &ComponentValue<'_>| {
        let is_space = |index| sign.tape.tag(index) == Tag::Whitespace;
        next.as_token().is_some_and(|it| it.is_delim('=') && !(sign.index..it.index).any(is_space))
    };
    let has_two = (less || greater) && values.get(at + 1).is_some_and(is_joined);
    let relation = Relation { less, equal: has_two || !(less || greater), greater };
    Some((&values[..at], relation, &values[at + 1 + usize::from(has_two)..]))
}

/// Whether `written` cannot be a keyword of a feature that has these `keywords`.
fn is_wrong_keyword(written: Text<'_>, keywords: &[&str]) -> bool {
    let name = lowercase(written);
    let is_slip = || nearest(&name, keywords.iter().copied()).is_some();
    let is_growing = keywords.last() == Some(&"...");
    !keywords.contains(&&*name) && !has_vendor_prefix(written) && (!is_growing || is_slip())
}

/// The amount of `value`, if that can be known, or the words for a value that is not of `kind` or
/// not among the `keywords`.
fn amount(
    kind: FeatureKind,
    keywords: &[&str],
    value: &[ComponentValue<'_>],
) -> Result<Option<Amount>, &'static str> {
    let misfit = match kind {
        FeatureKind::Length => {
            "this feature needs a length such as `30em`, so the test is never true"
        }
        FeatureKind::Ratio => {
            "this feature needs a ratio such as `16/9`, so the test is never true"
        }
        FeatureKind::Resolution => {
            "this feature needs a resolution such as `2dppx`, so the test is never true"
        }
        FeatureKind::Integer => "this feature needs a whole number, so the test is never true",
        FeatureKind::Discrete => "this feature needs one keyword, so the test is never true",
    };
    for part in value {
        if let ComponentValue::Function(function) = part {
            // Any other function, such as `calc()` or `env()`, may give a value that fits.
            return match function.name().eq_ignore_ascii_case("var") {
                true => Err("`var()` does not work in a media query, so this test is never true"),
                false => Ok(None),
            };
        }
    }
    let plain = |number| Ok(Some(Amount { number, unit: None }));
    let token = match value {
        [single] => single.as_token().ok_or(misfit)?,
        [dividend, slash, divisor] if kind == FeatureKind::Ratio && slash.source() == "/" => {
            let [a, b] = [dividend, divisor].map(|it| match it.as_token()?.data() {
                TokenData::Number(number) => Some(number.value()),
                _ => None,
            });
            let (a, b) = a.zip(b).ok_or(misfit)?;
            return if b > 0.0 { plain(a / b) } else { Ok(None) };
        }
        _ => return Err(misfit),
    };
    match (kind, token.data()) {
        (FeatureKind::Length | FeatureKind::Resolution, TokenData::Dimension { number, .. }) => {
            let wanted =
                if kind == FeatureKind::Length { Quantity::Length } else { Quantity::Resolution };
            let unit = token.unit().filter(|unit| unit.quantity() == wanted).ok_or(misfit)?;
            match unit.size() {
                UnitSize::Fixed(size) => plain(number.value() * size),
                _ => Ok(Some(Amount { number: number.value(), unit: Some(unit) })),
            }
        }
        (FeatureKind::Length, TokenData::Number(number)) if number.value() == 0.0 => plain(0.0),
        (FeatureKind::Ratio, TokenData::Number(number)) => plain(number.value()),
        (FeatureKind::Integer, TokenData::Number(it)) if it.is_integer() => plain(it.value()),
        (FeatureKind::Resolution, _) if token.is_ident("infinite") => Ok(None),
        (FeatureKind::Discrete, TokenData::Ident(name)) if is_wrong_keyword(name, keywords) => {
            Err("this feature has no such keyword, so the test is never true")
        }
        (FeatureKind::Discrete, TokenData::Ident(_)) => Ok(None),
        (FeatureKind::Discrete, TokenData::Number(number)) if keywords == ["0", "1"] => {
            let is_boolean = number.value() == 0.0 || number.value() == 1.0;
            is_boolean
                .then_some(None)
                .ok_or("this feature is only ever 0 or 1, so the test is never true")
        }
        _ => Err(misfit),
    }
}
