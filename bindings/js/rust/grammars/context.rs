//! Takes the objects that say what a value depends on and what device a query is asked about, and
//! gives the library's context and device.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use simdcss::Arena;
use simdcss::typed::{
    AbsoluteColor, ColorSpace, Device, ValueContext, ValueErrorKind, parse_color,
};

use super::failure::{camel_case, snake_case};
use super::written::Written;
use crate::message::{Argument, Arguments, Failure};

fn wrong(message: String) -> Failure {
    Failure::new("TypeError", message)
}

/// The context of a number or a colour. Where it `is_container`, `width` and `height` are its sides.
pub fn take_context(
    arguments: &mut Arguments,
    is_container: bool,
) -> Result<ValueContext, Failure> {
    let mut context = ValueContext::new();
    for (name, value) in arguments.entries() {
        match (&*name, value) {
            ("vertical", Argument::Boolean(it)) => context = context.vertical(it),
            ("dark", Argument::Boolean(it)) => context = context.dark(it),
            ("vertical" | "dark", _) => return Err(wrong(format!("`{name}` must be a boolean"))),
            ("currentColor", color) => context = context.current_color(absolute(color)?),
            ("systemColors", colors) => {
                for (name, color) in Arguments::new(alloc::vec![colors]).entries() {
                    let unknown = |_| wrong(format!("`{name}` is no system colour"));
                    context.set_system_color(&name, absolute(color)?).map_err(unknown)?;
                }
            }
            ("width" | "height", size) if is_container => {
                context.set(&format!("container_{name}"), number(&name, &size)?)?;
            }
            (_, size) => {
                let known = || ValueContext::NAMES.iter().map(|it| camel_case(it));
                if name.contains('_') || !ValueContext::NAMES.contains(&&*snake_case(&name)) {
                    return Err(wrong(format!(
                        "a context has no `{name}`; it has {}, vertical, dark, currentColor and \
                         systemColors",
                        Vec::from_iter(known()).join(", ")
                    )));
                }
                context.set(&snake_case(&name), number(&name, &size)?)?;
            }
        }
    }
    Ok(context)
}

fn number(name: &str, value: &Argument) -> Result<f64, Failure> {
    match *value {
        Argument::Number(number) if !number.is_nan() => Ok(number),
        _ => Err(wrong(format!("`{name}` must be a number"))),
    }
}

fn absolute(color: Argument) -> Result<AbsoluteColor, Failure> {
    resolve(color, &ValueContext::new())
}

/// What `color` is in `context`. It is [`Written`], or if it was computed, a list that holds one list of
/// a space, three components, an alpha, and whether it is serialized with `rgb()`.
pub fn resolve(color: Argument, context: &ValueContext) -> Result<AbsoluteColor, Failure> {
    let mut color = Arguments::new(alloc::vec![color]).list();
    let mut parts = match color.any() {
        Argument::Text(text) => {
            let written = Written::new(text, color.boolean());
            return Ok(parse_color(written.read(&Arena::new())?)?.resolve(context)?);
        }
        Argument::List(parts) => Arguments::new(parts),
        _ => panic!("an argument is no colour"),
    };
    let space = ColorSpace::named(&parts.text()).expect("the library gave the name");
    let mut next = || if let Argument::Number(it) = parts.any() { Some(it) } else { None };
    let color = AbsoluteColor::new(space, [next(), next(), next()], next());
    Ok(color.with_legacy(parts.boolean()))
}

/// A device with the media type and the features that are given.
pub fn take_device(arguments: &mut Arguments) -> Result<Device, Failure> {
    let mut device = Device::new();
    for (given, value) in arguments.entries() {
        let name = snake_case(&given);
        let result = match &value {
            Argument::Text(word) => device.set_keyword(&name, word),
            _ => device.set(&name, number(&given, &value)?),
        };
        result.map_err(|error| match error.kind() {
            ValueErrorKind::Unsupported if error.name() == Some(&name) => {
                wrong(format!("no media feature is called `{given}` and takes such a value"))
            }
            _ => wrong(format!("the media feature `{given}` cannot have this value")),
        })?;
    }
    Ok(device)
}
