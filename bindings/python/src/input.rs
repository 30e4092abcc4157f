//! A stylesheet as Python passes it, in a form that can be read without the GIL.

use std::ffi::CStr;
use std::ops::Deref;

use pyo3::exceptions::{PyTypeError, PyUserWarning};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::PyString;

/// Only a decoder removes the mark. In text it is a letter, which spoils the first rule.
const MARK_WARNING: &CStr = c"this str starts with a byte-order mark, which is parsed as part of \
    its first name; pass the file's bytes, or open it with encoding='utf-8-sig'";

pub enum Css {
    Text(Text),
    Bytes(PyBackedBytes),
}

impl FromPyObject<'_, '_> for Css {
    type Error = PyErr;

    fn extract(css: Borrowed<'_, '_, PyAny>) -> PyResult<Css> {
        if css.is_instance_of::<PyString>() {
            let text: Text = css.extract()?;
            if text.starts_with('\u{FEFF}') {
                PyErr::warn(css.py(), &css.py().get_type::<PyUserWarning>(), MARK_WARNING, 1)?;
            }
            return Ok(Css::Text(text));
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
    Mended(String),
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
        let mend = |&unit| char::from_u32(u32::from_le_bytes(unit)).unwrap_or('\u{FFFD}');
        Ok(Text::Mended(units.iter().map(mend).collect()))
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Text::Whole(text) => text,
            Text::Mended(text) => text,
        }
    }
}
