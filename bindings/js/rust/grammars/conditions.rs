//! The preludes of `@media`, `@container` and `@supports`. One job for each takes text and describes
//! it. Another takes the same text and what to ask it about, and gives whether it matches.

use simdcss::Arena;
use simdcss::typed::{self, Comparison, Condition, Feature, FeatureValue, SupportsTest};

use super::context::{take_context, take_device};
use super::failure::reply_or_null;
use super::values::describe_numeric;
use super::written::Written;
use crate::json::{Json, object};
use crate::message::{Arguments, Failure, Reply, reply};
use crate::options::{Level, Options};
use crate::session::Session;

pub fn media(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (arena, written) = (Arena::new(), Written::take(arguments));
    let list = typed::parse_media_queries(written.read(&arena)?)?;
    reply(Json::list(list.queries().iter().map(|query| {
        object! {
            "source": query.values().source(),
            "isMalformed": query.is_malformed(),
            "isNegated": query.is_negated(),
            "mediaType": query.media_type().map(|it| it.to_cow().to_ascii_lowercase()),
            "condition": query.condition().map(|it| describe(it, describe_feature)),
        }
    })))
}

/// After the device comes the index of one query, or -1 for the whole list.
pub fn media_matches(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (arena, written, device) =
        (Arena::new(), Written::take(arguments), take_device(arguments)?);
    let list = typed::parse_media_queries(written.read(&arena)?)?;
    let query = take_member(arguments, list.queries());
    reply(query.map_or_else(|| list.matches(&device), |it| it.matches(&device))?)
}

pub fn container(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (arena, written) = (Arena::new(), Written::take(arguments));
    let described = typed::parse_container_queries(written.read(&arena)?).map(|list| {
        Json::list(list.queries().iter().map(|query| {
            let condition = query.condition().map(|it| describe(it, describe_feature));
            object! { "name": query.name(), "condition": condition }
        }))
    });
    reply_or_null(described, arguments.boolean())
}

/// After the container comes the index of one query, or -1 for the whole list.
pub fn container_matches(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (arena, written, context) =
        (Arena::new(), Written::take(arguments), take_context(arguments, true)?);
    let list = typed::parse_container_queries(written.read(&arena)?)?;
    let query = take_member(arguments, list.queries());
    reply(query.map_or_else(|| list.matches(&context), |it| it.matches(&context))?)
}

fn take_member<'l, T>(arguments: &mut Arguments, list: &'l [T]) -> Option<&'l T> {
    let index = arguments.number();
    (index >= 0.0).then(|| &list[index as usize])
}

pub fn supports(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (arena, written) = (Arena::new(), Written::take(arguments));
    let condition = typed::parse_supports(written.read(&arena)?);
    reply_or_null(condition.map(|it| describe(&it, describe_test)), arguments.boolean())
}

pub fn supports_matches(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let (arena, written, options) =
        (Arena::new(), Written::take(arguments), Options::take(arguments)?);
    if options.policy.is_some() || options.validation.level.is_some() {
        return Err(Failure::new("TypeError", "matches() takes no `validate`, `allow` or `deny`"));
    }
    let validator = session.tools.validator(Level::All, &options.validation);
    reply(typed::parse_supports(written.read(&arena)?)?.matches(validator)?)
}

/// A condition is at most 64 levels deep.
fn describe<T>(condition: &Condition<'_, T>, leaf: fn(&T) -> Json) -> Json {
    let joining = |word: &str, operands: &[Condition<'_, T>]| {
        object! { "type": word, "operands": Json::list(operands.iter().map(|it| describe(it, leaf))) }
    };
    match condition {
        Condition::Not(operand) => joining("not", core::slice::from_ref(operand)),
        Condition::And(operands) => joining("and", operands),
        Condition::Or(operands) => joining("or", operands),
        Condition::Test(test) => leaf(test),
        Condition::Unknown(term) => object! { "type": "unknown", "text": term.source() },
        _ => unreachable!("the library has no other condition"),
    }
}

fn describe_feature(feature: &Feature<'_>) -> Json {
    let comparisons = feature.comparisons().map(|(comparison, value)| {
        let sign = match comparison {
            Comparison::Less => "<",
            Comparison::LessOrEqual => "<=",
            Comparison::Equal => "=",
            Comparison::GreaterOrEqual => ">=",
            Comparison::Greater => ">",
        };
        let value = match value {
            FeatureValue::Numeric(it) => describe_numeric(it),
            FeatureValue::Ratio(width, height) => [width, height].map(describe_numeric).into(),
            FeatureValue::Keyword(word) => word.into(),
            _ => unreachable!("the library has no other value"),
        };
        [Json::from(sign), value]
    });
    object! { "type": "feature", "name": feature.name(), "comparisons": Json::list(comparisons) }
}

fn describe_test(test: &SupportsTest<'_>) -> Json {
    let (word, inside) = match test {
        SupportsTest::Declaration(inside) => ("declaration", inside),
        SupportsTest::Selector(inside) => ("selector", inside),
        SupportsTest::FontTech(inside) => ("font-tech", inside),
        SupportsTest::FontFormat(inside) => ("font-format", inside),
        SupportsTest::AtRule(inside) => ("at-rule", inside),
        _ => unreachable!("the library has no other test"),
    };
    object! { "type": word, "text": inside.source() }
}
