//! Writes the JSON of a reply, from which `JSON.parse` makes many small objects at once.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Write;

/// The text of one JSON value.
pub struct Json(pub String);

/// An object with these keys and values. A value is anything that converts into [`Json`].
macro_rules! object {
    ($($key:literal: $value:expr),* $(,)?) => {
        $crate::json::Json::object(&[$(($key, $value.into())),*])
    };
}
pub(crate) use object;

impl Json {
    pub fn null() -> Json {
        Json("null".into())
    }

    /// A value whose key is left out of an object.
    pub fn absent() -> Json {
        Json(String::new())
    }

    /// The keys must need no escapes.
    pub fn object(fields: &[(&str, Json)]) -> Json {
        let mut text = String::from("{");
        for (index, (key, value)) in fields.iter().filter(|it| !it.1.0.is_empty()).enumerate() {
            text.extend([if index == 0 { "\"" } else { ",\"" }, key, "\":", &value.0]);
        }
        Json(text + "}")
    }

    pub fn list(members: impl IntoIterator<Item: Into<Json>>) -> Json {
        let mut text = String::from("[");
        for (index, member) in members.into_iter().enumerate() {
            text.extend([if index == 0 { "" } else { "," }, &member.into().0]);
        }
        Json(text + "]")
    }
}

impl From<&str> for Json {
    fn from(mut rest: &str) -> Json {
        let mut text = String::with_capacity(rest.len() + 2);
        text.push('"');
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, ..b' ' | b'"' | b'\\')) {
            text.push_str(&rest[..at]);
            write!(text, "\\u{:04x}", rest.as_bytes()[at]).expect("a string takes any text");
            rest = &rest[at + 1..];
        }
        Json(text + rest + "\"")
    }
}

impl From<String> for Json {
    fn from(text: String) -> Json {
        text.as_str().into()
    }
}

impl From<simdcss::Text<'_>> for Json {
    fn from(text: simdcss::Text<'_>) -> Json {
        (*text.to_cow()).into()
    }
}

impl From<f64> for Json {
    /// JSON has no word for infinity, but a number that is too large is read as that.
    fn from(number: f64) -> Json {
        match number {
            f64::INFINITY => Json("1e999".into()),
            f64::NEG_INFINITY => Json("-1e999".into()),
            _ if number.is_nan() => Json::null(),
            _ => Json(format!("{number:e}")),
        }
    }
}

impl<T: Into<Json>> From<Option<T>> for Json {
    fn from(value: Option<T>) -> Json {
        value.map_or_else(Json::null, Into::into)
    }
}

impl<T: Into<Json>, const N: usize> From<[T; N]> for Json {
    fn from(members: [T; N]) -> Json {
        Json::list(members)
    }
}

macro_rules! as_displayed {
    ($($type:ty),*) => {$(
        impl From<$type> for Json {
            fn from(value: $type) -> Json {
                Json(value.to_string())
            }
        }
    )*};
}

as_displayed!(bool, u8, u16, u32, i32, usize);
