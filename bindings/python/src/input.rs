//! A stylesheet as Python passes it, in a form that can be read without the GIL.

use std::ops::Deref;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::PyString;

pub enum Css {
    Text(Text),
    Bytes(PyBackedBytes),
}

impl FromPyObject<'_, '_> for Css {
    type Error = PyErr;

    fn extract(css: Borrowed<'_, '_, PyAny>) -> PyResult<Css> {
        if css.is_instance_of::<PyString>() {
            return css.extract().map(Css::Text);
        }
        match css.extract() {
            Ok(bytes) => Ok(Css::Bytes(bytes)),
            Err(_) => Err(PyTypeError::new_err(format!(
                "expected the stylesheet itself, as str or bytes, but got {}",
                css.get_type().name()?
            ))),
        }
    }
}

/// A `str` in which each surrogate is one U+FFFD (section 3.3), so that its indices stay the same.
pub enum Text {
    Whole(PyBackedStr),
    Mended {
        text: String,
        /// The index of the first surrogate.
        first: usize,
    },
}

impl FromPyObject<'_, '_> for Text {
    type Error = PyErr;

    fn extract(text: Borrowed<'_, '_, PyAny>) -> PyResult<Text> {
        let text = text.cast::<PyString>()?;
        if let Ok(whole) = text.extract() {
            return Ok(Text::Whole(whole));
        }
        let encoded = text.call_method1("encode", ("utf-32-le", "surrogatepass"))?;
        let (units, _) = encoded.extract::<&[u8]>()?.as_chunks();
        let chars = units.iter().map(|&unit| char::from_u32(u32::from_le_bytes(unit)));
        let first = chars.clone().take_while(Option::is_some).count();
        Ok(Text::Mended { text: chars.map(|it| it.unwrap_or('\u{FFFD}')).collect(), first })
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Text::Whole(text) => text,
            Text::Mended { text, .. } => text,
        }
    }
}
