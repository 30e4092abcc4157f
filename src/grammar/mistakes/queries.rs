//! Finds the media queries that can never match (Media Queries 4, section 3), and the container
//! queries, which have the same conditions.
//!
//! There are two ways. A query that breaks the grammar is replaced by `not all`. And a test that a
//! browser cannot read, such as `(min-width: 30)`, is *unknown*: neither it nor its negation is true.

use super::Report;
use super::features::{self, Bounds, IMPORT_WORDS, MEDIA_TYPES, Queried};
use super::outlook::{Outlook, fault};
use crate::diagnostic::{Cause, Diagnostic};
use crate::error::Error;
use crate::grammar::cursor::lowercase;
use crate::grammar::names::has_vendor_prefix;
use crate::scan::Tag;
use crate::token::TokenData;
use crate::tree::{AtRule, Bracket, ComponentValue, ValueIter, Values};

/// Conditions in more parentheses than this are taken to be sound, which bounds the recursion.
const DEEPEST: usize = 8;

/// Where a condition stands.
#[derive(Clone, Copy)]
struct Place {
    queried: Queried,
    /// How many parentheses are around it.
    depth: usize,
}

impl Place {
    fn top(queried: Queried) -> Place {
        Place { queried, depth: 0 }
    }

    /// Whether `value` is a test such as the `style(…)` of a container. Those are not looked into.
    fn is_functional_test(self, value: ComponentValue<'_>) -> bool {
        self.queried == Queried::Container
            && matches!(value, ComponentValue::Function(_))
            && !is_operator_call(value)
    }
}

/// The outlook of a condition, or the place where it breaks the grammar.
type Judgement = Result<Outlook, Diagnostic<'static>>;

/// Reports each query of `rule` that can never match, if it is an at-rule that has queries.
pub fn at_rule(rule: AtRule<'_>, report: Report<'_>) -> Result<(), Error> {
    let (list, judge): (_, fn(Values<'_>) -> Judgement) = match &*lowercase(rule.name()) {
        "media" => (rule.prelude(), judge_query),
        "import" => (queries_of_import(rule.prelude()), judge_query),
        "custom-media" => (queries_of_custom_media(rule.prelude()), judge_query),
        "container" => (rule.prelude(), judge_container_query),
        _ => return Ok(()),
    };
    let (linked, mut start) = (list.linked, list.start);
    while start <= list.end {
        let comma = linked.find_value(start..list.end, Tag::Comma);
        let query = Values::new(linked, start..comma);
        let found = if query.iter().skip_whitespace().next().is_some() {
            judge(query).map_or_else(Some, Outlook::fault)
        } else {
            // An empty list matches everything, but an empty query in a list nothing.
            let beside =
                (comma < list.end).then_some(comma).or((start > list.start).then(|| start - 1));
            beside.map(|comma| {
                fault(linked.token(comma).span(), "a media query is missing beside this comma")
            })
        };
        if let Some(found) = found {
            // `\0screen`, `screen\9` and `(min-width: 0\0)` each select some old versions.
            let is_hack = ["\\0", "\\9"].iter().any(|it| query.source().contains(it));
            report(if is_hack { found.caused_by(Cause::IeHack) } else { found })?;
        }
        start = comma + 1;
    }
    Ok(())
}

/// What follows the url, words such as `layer`, and functions such as `supports()`.
pub fn queries_of_import(prelude: Values<'_>) -> Values<'_> {
    let mut values = prelude.iter().skip_whitespace();
    values.next();
    loop {
        let rest = values.rest();
        match values.next() {
            Some(value @ ComponentValue::Function(_)) if !is_operator_call(value) => {}
            value if IMPORT_WORDS.iter().any(|word| is_word(value, word)) => {}
            _ => return rest,
        }
    }
}

/// What follows the name, unless that is `true` or `false`.
fn queries_of_custom_media(prelude: Values<'_>) -> Values<'_> {
    let mut values = prelude.iter().skip_whitespace();
    values.next();
    let rest = values.rest();
    let first = values.next();
    if is_word(first, "true") || is_word(first, "false") { values.rest() } else { rest }
}

fn is_word(value: Option<ComponentValue<'_>>, word: &str) -> bool {
    value.and_then(ComponentValue::as_token).is_some_and(|token| token.is_ident(word))
}

/// Whether `value` is `and(…)`, `or(…)` or `not(…)`, which for want of a space is a function.
pub fn is_operator_call(value: ComponentValue<'_>) -> bool {
    let ComponentValue::Function(function) = value else { return false };
    ["and", "or", "not"].iter().any(|word| function.name().eq_ignore_ascii_case(word))
}

/// The fault for a `value` that the grammar does not allow, in `words` unless better ones are known.
fn unexpected(value: ComponentValue<'_>, words: &'static str) -> Diagnostic<'static> {
    let unspaced = "a space must come between `and`, `or` or `not` and its `(`, \
                    so this query never matches";
    fault(value.span(), if is_operator_call(value) { unspaced } else { words })
}

/// `<media-query>`, which must not be empty.
fn judge_query(query: Values<'_>) -> Judgement {
    let mut values = query.iter().skip_whitespace();
    let whole = values.clone();
    let mut medium = values.next();
    let is_negated = is_word(medium, "not");
    let is_only = is_word(medium, "only");
    if is_negated || is_only {
        medium = values.next();
    }
    let name = match medium.and_then(ComponentValue::as_token).map(|token| token.data()) {
        Some(TokenData::Ident(name)) => name,
        _ if is_only => {
            let words = "a media type such as `screen` must follow `only`, \
                         so this query never matches";
            return Err(fault(query.trim().span(), words));
        }
        _ => return judge_condition(whole, None, Place::top(Queried::Device)),
    };
    let span = || medium.map_or(0..0, ComponentValue::span);
    let outlook = match &*lowercase(name) {
        known if MEDIA_TYPES.contains(&known) || has_vendor_prefix(name) => Outlook::MayMatch,
        "only" | "not" | "and" | "or" | "layer" => {
            let words = "a media type or a `(` must come here, so this query never matches";
            return Err(fault(span(), words));
        }
        _ => {
            let words = "this is no media type, so the query never matches; \
                         the types are `screen`, `print` and `all`";
            Outlook::NeverTrue(fault(span(), words).caused_by(Cause::UnknownMediaType))
        }
    };
    let outlook = match values.next() {
        None => outlook,
        and if is_word(and, "and") => {
            outlook.and(judge_condition(values, and, Place::top(Queried::Device))?)
        }
        Some(other) => {
            let words = "`and` or a comma must follow a media type, \
                         so this query never matches";
            return Err(unexpected(other, words));
        }
    };
    Ok(if is_negated { outlook.negated() } else { outlook })
}

/// `<container-condition>`, which must not be empty: a name, a condition, or both.
fn judge_container_query(query: Values<'_>) -> Judgement {
    let mut values = query.iter().skip_whitespace();
    let first = values.clone().next();
    let is_ident =
        first.and_then(ComponentValue::as_token).is_some_and(|it| it.tag() == Tag::Ident);
    if is_ident && !is_word(first, "not") {
        values.next();
    }
    match values.clone().next() {
        None => Ok(Outlook::MayMatch),
        Some(_) => judge_condition(values, None, Place::top(Queried::Container)),
    }
}

/// `<media-condition>`. If it follows a media type and the word `and`, it cannot have `or`.
fn judge_condition(
    mut values: ValueIter<'_>,
    and: Option<ComponentValue<'_>>,
    place: Place,
) -> Judgement {
    let mut bounds = Bounds::default();
    let first = values.next();
    if is_word(first, "not") {
        let outlook = judge_test(values.next(), first, &mut bounds, place)?;
        let words = "nothing can follow `not (…)` unless that is in parentheses itself, \
                     so this query never matches";
        return values.next().map_or(Ok(outlook.negated()), |more| Err(unexpected(more, words)));
    }
    let mut outlook = judge_test(first, and, &mut bounds, place)?;
    let is_or = and.is_none() && is_word(values.clone().next(), "or");
    while let Some(operator) = values.next() {
        if !is_word(Some(operator), if is_or { "or" } else { "and" }) {
            let is_mixed = is_word(Some(operator), "and") || is_word(Some(operator), "or");
            return Err(unexpected(
                operator,
                if is_mixed {
                    "`and` and `or` cannot be mixed without more parentheses, \
                     so this query never matches"
                } else {
                    "`and`, `or` or a comma must come before this, \
                     so the query never matches"
                },
            ));
        }
        if is_or {
            bounds = Bounds::default();
        }
        let next = judge_test(values.next(), Some(operator), &mut bounds, place)?;
        outlook = if is_or { outlook.or(next) } else { outlook.and(next) };
    }
    Ok(outlook)
}

/// `<media-in-parens>`, which follows the word `after`. It must hold together with the `bounds` of
/// the tests before it, and adds its own.
fn judge_test(
    test: Option<ComponentValue<'_>>,
    after: Option<ComponentValue<'_>>,
    bounds: &mut Bounds,
    place: Place,
) -> Judgement {
    const WANTED: &str = "a test in parentheses, such as `(min-width: 30em)`, is needed here, \
                          so this query never matches";
    match test {
        Some(ComponentValue::Block(block)) if block.bracket() == Bracket::Paren => {
            let values = block.values().iter().skip_whitespace();
            let first = values.clone().next();
            let is_condition = is_word(first, "not")
                || matches!(first, Some(ComponentValue::Block(_)))
                || first.is_some_and(is_operator_call)
                || first.is_some_and(|it| place.is_functional_test(it));
            Ok(match is_condition {
                false => features::judge(block, place.queried, bounds),
                true if place.depth == DEEPEST => Outlook::MayMatch,
                // In parentheses, what breaks the grammar is only unknown.
                true => {
                    let inside = Place { depth: place.depth + 1, ..place };
                    judge_condition(values, None, inside).unwrap_or_else(Outlook::Unknown)
                }
            })
        }
        Some(test) if place.is_functional_test(test) => Ok(Outlook::MayMatch),
        Some(function @ ComponentValue::Function(_)) => {
            Ok(Outlook::Unknown(unexpected(function, WANTED)))
        }
        _ => Err(fault(test.or(after).map_or(0..0, ComponentValue::span), WANTED)),
    }
}
