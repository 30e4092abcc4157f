//! The keyword arguments that say what a value depends on, and what device a query is asked about.
//! A keyword whose value is `None` counts as not given.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping, PyString};
use simdcss::typed::{AbsoluteColor, Device, ValueContext, ValueErrorKind};

use super::color::Color;
use super::failure::raise;

pub type Keywords<'py> = Bound<'py, PyDict>;

/// Calls `set` with each keyword, and puts its name into a `TypeError` that `set` gives.
fn each<'py>(
    keywords: Option<&Keywords<'py>>,
    mut set: impl FnMut(&str, &Bound<'py, PyAny>) -> PyResult<()>,
) -> PyResult<()> {
    for (name, value) in keywords.into_iter().flatten().filter(|(_, value)| !value.is_none()) {
        let (py, name) = (name.py(), name.extract::<&str>()?);
        set(name, &value).map_err(|error| match error.is_instance_of::<PyTypeError>(py) {
            true => PyTypeError::new_err(format!("{name}: {}", error.value(py))),
            false => error,
        })?;
    }
    Ok(())
}

/// The context of a number or a colour. `simdcss.ValueContext` has the types of its keywords.
pub fn value_context(keywords: Option<&Keywords<'_>>) -> PyResult<ValueContext> {
    let mut context = ValueContext::new();
    each(keywords, |name, value| set_part(&mut context, name, value))?;
    Ok(context)
}

/// The same for a container, whose sides may be called plain `width` and `height`.
pub fn container(keywords: Option<&Keywords<'_>>) -> PyResult<ValueContext> {
    let mut context = ValueContext::new();
    each(keywords, |name, value| match name {
        "width" => set_part(&mut context, "container_width", value),
        "height" => set_part(&mut context, "container_height", value),
        _ => set_part(&mut context, name, value),
    })?;
    Ok(context)
}

fn set_part(context: &mut ValueContext, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    match name {
        "vertical" => *context = context.clone().vertical(value.extract()?),
        "dark" => *context = context.clone().dark(value.extract()?),
        "current_color" => *context = context.clone().current_color(absolute(value)?),
        "system_colors" => {
            for item in value.cast::<PyMapping>()?.items()? {
                let (name, color): (String, Bound<'_, PyAny>) = item.extract()?;
                let unknown = |_| PyValueError::new_err(format!("{name:?} is no system colour"));
                context.set_system_color(&name, absolute(&color)?).map_err(unknown)?;
            }
        }
        _ if ValueContext::NAMES.contains(&name) => {
            context.set(name, number(name, value)?).expect("it is one of the names");
        }
        _ => {
            return Err(PyTypeError::new_err(format!(
                "unexpected keyword; the context has {}, vertical, dark, current_color and \
                 system_colors",
                ValueContext::NAMES.join(", ")
            )));
        }
    }
    Ok(())
}

fn number(name: &str, value: &Bound<'_, PyAny>) -> PyResult<f64> {
    match value.extract::<f64>()? {
        number if number.is_nan() => Err(PyValueError::new_err(format!("{name} is NaN"))),
        number => Ok(number),
    }
}

/// A `Color`, or the text of one, that depends on nothing itself.
fn absolute(color: &Bound<'_, PyAny>) -> PyResult<AbsoluteColor> {
    let nothing = ValueContext::new();
    let resolved = match color.cast::<Color>() {
        Ok(color) => color.get().resolved(&nothing),
        Err(_) => Color::read(color.extract()?).and_then(|color| color.resolved(&nothing)),
    };
    resolved.map_err(raise)
}

/// A device with the media type and the features that `keywords` name.
pub fn device(keywords: Option<&Keywords<'_>>) -> PyResult<Device> {
    let mut device = Device::new();
    each(keywords, |name, value| {
        let result = match value.cast::<PyString>() {
            Ok(word) => device.set_keyword(name, word.to_str()?),
            Err(_) => device.set(name, number(name, value)?),
        };
        result.map_err(|error| match error.kind() {
            ValueErrorKind::Unsupported if error.name() == Some(name) => {
                PyTypeError::new_err("no media feature has this name and takes such a value")
            }
            _ => PyValueError::new_err(format!("the feature {name} cannot be {value:?}")),
        })
    })?;
    Ok(device)
}
