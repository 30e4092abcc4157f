//! The standard properties, and the splitting of shorthands.

use simdcss::Arena;
use simdcss::grammar::Property;
use simdcss::typed::ValueErrorKind;

use super::written::Written;
use crate::json::{Json, object};
use crate::message::{Arguments, Reply, reply};
use crate::session::Session;

/// Takes a name, and gives the facts of that property, or null if it is no standard one.
pub fn property(_: &mut Session, arguments: &mut Arguments) -> Reply {
    reply(Property::named(&arguments.text()).map(|property| {
        object! {
            "name": property.name(),
            "unaliased": property.unaliased().name(),
            "isInherited": property.is_inherited(),
            "initialValue": property.initial_value(),
            "isShorthand": property.is_shorthand(),
            "longhands": Json::list(property.longhands().iter().map(|it| it.name())),
        }
    }))
}

/// Gives the name of every standard property.
pub fn property_names(_: &mut Session, _: &mut Arguments) -> Reply {
    reply(Json::list(Property::ALL.iter().map(|it| it.name())))
}

/// Takes the name of a property and the text of a value. It gives the name and the text of each
/// longhand, or null if the value is invalid.
pub fn split(session: &mut Session, arguments: &mut Arguments) -> Reply {
    let property = Property::named(&arguments.text()).expect("the library gave the name");
    let (arena, written) = (Arena::new(), Written::take(arguments));
    match session.tools.splitter().split(property, written.read(&arena)?) {
        Ok(all) => reply(Json::list(all.iter().map(|it| [it.property().name(), it.text()]))),
        Err(error) if error.kind() == ValueErrorKind::Invalid => reply(Json::null()),
        Err(error) => Err(error.into()),
    }
}
