//! Colours, numbers and `var()`.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::{String, ToString};

use simdcss::Arena;
use simdcss::typed::{self, AbsoluteColor, ColorSpace, Numeric};

use super::context::{resolve, take_context};
use super::failure::reply_or_null;
use super::written::Written;
use crate::json::{Json, object};
use crate::message::{Argument, Arguments, Failure, Reply, reply};
use crate::session::Session;

/// Takes text and whether to be strict, and gives what is known of that colour without a context.
pub fn color(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (arena, written) = (Arena::new(), Written::take(arguments));
    let described = typed::parse_color(written.read(&arena)?).map(|color| {
        object! {
            "text": color.to_string(),
            "notation": color.notation(),
            "keyword": color.keyword().map(|it| it.name()),
            "absolute": color.absolute().map(describe_absolute),
        }
    });
    reply_or_null(described, arguments.boolean())
}

/// Takes a colour, a context, and the name of a space or null. It gives the absolute colour.
pub fn color_in_context(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (color, context) = (arguments.any(), take_context(arguments, false)?);
    let mut color = resolve(color, &context)?;
    if let Argument::Text(name) = arguments.any() {
        let unknown = || Failure::new("RangeError", format!("no colour space is called `{name}`"));
        color = color.to_space(ColorSpace::named(&name).ok_or_else(unknown)?);
    }
    reply(object! { "text": color.to_string(), "absolute": describe_absolute(color) })
}

fn describe_absolute(color: AbsoluteColor) -> Json {
    object! {
        "space": color.space().name(),
        "components": color.components(),
        "alpha": color.alpha(),
        "isLegacy": color.is_legacy(),
        "srgb": color.to_srgb(),
        "rgba8": color.to_rgba8(),
    }
}

/// Takes text and whether to be strict, and gives what is known of that number without a context.
pub fn numeric(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (arena, written) = (Arena::new(), Written::take(arguments));
    let described = typed::parse_numeric(written.read(&arena)?).map(describe_numeric);
    reply_or_null(described, arguments.boolean())
}

pub fn describe_numeric(numeric: Numeric<'_>) -> Json {
    object! {
        "text": numeric.to_string(),
        "kind": numeric.kind().name(),
        "value": numeric.value(),
        "unit": numeric.unit().map(|it| it.name()),
        "hasPercentage": numeric.has_percentage(),
    }
}

/// Takes the text of a number and a context, and gives its size.
pub fn numeric_in_context(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (arena, written, context) =
        (Arena::new(), Written::take(arguments), take_context(arguments, false)?);
    reply(typed::parse_numeric(written.read(&arena)?)?.resolve(&context)?)
}

/// Takes text, the variables that the host has looked up, and whether to be strict. It gives the text
/// with each `var()` replaced, or null.
///
/// If it meets other variables, it gives a list of their names instead, and the host calls again with
/// those too. They count as empty meanwhile, so that no fallback is read before it is needed.
pub fn substitute(_: &mut Session, arguments: &mut Arguments) -> Reply {
    let (written, known) = (Written::take(arguments), BTreeMap::from_iter(arguments.entries()));
    let (arena, mut wanted) = (Arena::new(), BTreeSet::<String>::new());
    let result = typed::substitute(&arena, written.read(&arena)?, |name| match known.get(name) {
        Some(Argument::Text(value)) => Some(&**value),
        Some(_) => None,
        None => {
            wanted.insert(name.into());
            Some("")
        }
    });
    if !wanted.is_empty() {
        return reply(Json::list(wanted));
    }
    reply_or_null(result.map(|values| values.source().into()), arguments.boolean())
}
