//! The fields of a row of JSON or Parquet that are kept beside its stylesheet.

use alloc::boxed::Box;
use alloc::string::String;

use serde_json::value::RawValue;

use super::json;
use crate::corpus::bytes::text::unmarked;

/// What a value was in its row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ValueKind {
    /// A string, or what is none of the others, such as a date or an object.
    Text,
    Integer,
    Float,
    Boolean,
    /// A list or a struct of Parquet, which is not read. Its text is empty.
    Nested,
    /// A value of Parquet that is damaged or out of range. Its text is empty.
    Unreadable,
}

/// A value that is not null, written as text.
#[derive(Debug)]
pub struct KeptValue {
    pub kind: ValueKind,
    pub text: String,
}

impl KeptValue {
    /// The value of `field` in a `row` of JSON. A list or an object is its JSON.
    pub fn of_json(row: &[u8], field: &str) -> Option<KeptValue> {
        let row = unmarked(row).trim_ascii_end();
        if let Ok(text) = json::text(row, &[field]) {
            let text = String::from_utf8_lossy(&text?).into_owned();
            return Some(KeptValue { kind: ValueKind::Text, text });
        }
        let text = String::from(json::member::<Box<RawValue>>(row, field).ok()??.get());
        Some(match text.as_bytes() {
            b"true" | b"false" => KeptValue { kind: ValueKind::Boolean, text },
            [b'-' | b'0'..=b'9', ..] => KeptValue::of_number(text),
            _ => KeptValue { kind: ValueKind::Text, text },
        })
    }

    /// The number that is written as `text`.
    pub fn of_number(text: String) -> KeptValue {
        let kind = match text.parse::<i64>() {
            Ok(_) => ValueKind::Integer,
            Err(_) if text.contains(['.', 'e', 'E']) => ValueKind::Float,
            // A longer integer would lose digits as a float.
            Err(_) => ValueKind::Text,
        };
        KeptValue { kind, text }
    }
}
