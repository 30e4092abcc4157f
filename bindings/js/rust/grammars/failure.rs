//! Turns a value without a meaning into null or into an exception.

use alloc::string::{String, ToString};

use simdcss::typed::{ValueError, ValueErrorKind};

use crate::json::{Json, object};
use crate::message::{Failure, Reply, reply};

fn is_limit(error: &ValueError) -> bool {
    matches!(error.kind(), ValueErrorKind::TooDeep | ValueErrorKind::TooLarge)
}

impl From<ValueError> for Failure {
    fn from(error: ValueError) -> Failure {
        if is_limit(&error) {
            return Failure::new("LimitError", error);
        }
        let (mut message, mut subject) = (error.to_string(), error.name().map(String::from));
        // What is missing is a part of the context, whose name the user must spell as JavaScript does.
        if let (ValueErrorKind::Missing, Some(name)) = (error.kind(), error.name()) {
            message = message.replace(name, &camel_case(name));
            subject = Some(camel_case(name));
        }
        let kind = error.kind().name();
        Failure(
            object! { "class": "TypedValueError", "message": message, "kind": kind, "subject": subject },
        )
    }
}

/// Replies with what was read, or with null if it could not be. A limit always fails, and if `strict`,
/// so does any other error.
pub fn reply_or_null(result: Result<Json, ValueError>, strict: bool) -> Reply {
    match result {
        Err(error) if strict || is_limit(&error) => Err(error.into()),
        result => reply(result.ok()),
    }
}

/// `viewportWidth` for `viewport_width`.
pub fn camel_case(name: &str) -> String {
    let mut words = name.split(['_', '-']);
    let mut joined = String::from(words.next().unwrap_or_default());
    for mut letters in words.map(str::chars) {
        joined.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        joined.extend(letters);
    }
    joined
}

/// `viewport_width` for `viewportWidth`.
pub fn snake_case(name: &str) -> String {
    let mut joined = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() {
            joined.push('_');
        }
        joined.push(letter.to_ascii_lowercase());
    }
    joined
}
