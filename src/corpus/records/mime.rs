//! The type of a response: as Fetch extracts it from `Content-Type`, or else as the MIME Sniffing
//! Standard identifies it from the body.

use alloc::string::String;
use alloc::vec::Vec;

use crate::Encoding;
use crate::corpus::form::Syntax;

/// How much of a body is sniffed.
pub const SNIFFED: usize = 1445;

/// A MIME type, of whose parameters only `charset` matters here.
pub struct MimeType {
    /// `type/subtype` in lower case.
    pub essence: String,
    charset: Option<String>,
}

impl MimeType {
    /// Fetch, "extract a MIME type", from the values of every `Content-Type`. The last valid type
    /// counts, and keeps the charset of an equal one before it. `None` means that it is unknown.
    pub fn extract<'a>(headers: impl Iterator<Item = &'a str>) -> Option<MimeType> {
        let joined = headers.collect::<Vec<_>>().join(", ");
        let types =
            split_list(&joined).filter_map(MimeType::parse).filter(|it| it.essence != "*/*");
        let (mut last, mut first_charset) = (None::<MimeType>, None);
        for mut next in types {
            if last.is_none_or(|last| last.essence != next.essence) {
                first_charset.clone_from(&next.charset);
            } else if next.charset.is_none() {
                next.charset.clone_from(&first_charset);
            }
            last = Some(next);
        }
        last.filter(|it| !matches!(&*it.essence, "unknown/unknown" | "application/unknown"))
    }

    /// MIME Sniffing, "parse a MIME type".
    fn parse(text: &str) -> Option<MimeType> {
        let (essence, mut rest) = text.split_once(';').unwrap_or((text, ""));
        let essence = essence.trim_matches(SPACE);
        essence.split_once('/').filter(|(kind, subtype)| is_token(kind) && is_token(subtype))?;
        let mut charset = None;
        while let Some(end) = rest.find([';', '=']).filter(|_| charset.is_none()) {
            let (name, has_value) =
                (rest[..end].trim_start_matches(SPACE), &rest[end..=end] == "=");
            rest = &rest[end + 1..];
            if has_value {
                let value;
                (value, rest) = parameter_value(rest);
                charset = value.filter(|_| name.eq_ignore_ascii_case("charset"));
            }
        }
        Some(MimeType { essence: essence.to_ascii_lowercase(), charset })
    }

    pub fn encoding(&self) -> Option<Encoding> {
        Encoding::for_label(self.charset.as_ref()?)
    }

    /// What a document of this type is written in, if it can have styles.
    pub fn syntax(&self) -> Option<Syntax> {
        match &*self.essence {
            "text/css" => Some(Syntax::Css),
            "text/html" => Some(Syntax::Html),
            "application/xhtml+xml" | "image/svg+xml" => Some(Syntax::Xhtml),
            "text/xml" | "application/xml" => Some(Syntax::Xml),
            other => other.ends_with("+xml").then_some(Syntax::Xml),
        }
    }
}

const SPACE: [char; 4] = [' ', '\t', '\r', '\n'];

fn is_token(text: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    !text.is_empty() && text.bytes().all(is_allowed)
}

/// Splits at the commas that are not in a quoted string.
fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    list.split(move |char| {
        match char {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = is_quoted,
            '"' => is_quoted = !is_quoted,
            _ => return char == ',' && !is_quoted,
        }
        false
    })
}

/// The value that `text` starts with, unless it is missing, and what follows the next `;`.
fn parameter_value(text: &str) -> (Option<String>, &str) {
    let Some(quoted) = text.strip_prefix('"') else {
        let (value, rest) = text.split_once(';').unwrap_or((text, ""));
        let value = value.trim_end_matches(SPACE);
        return ((!value.is_empty()).then(|| value.into()), rest);
    };
    let (mut value, mut chars) = (String::new(), quoted.chars());
    while let Some(char) = chars.next().filter(|&char| char != '"') {
        value.push(if char == '\\' { chars.next().unwrap_or('\\') } else { char });
    }
    (Some(value), chars.as_str().split_once(';').map_or("", |(_, rest)| rest))
}

/// How a page of unknown type may start. A space or `>` must follow.
const HTML_STARTS: [&str; 17] = [
    "<!DOCTYPE HTML",
    "<HTML",
    "<HEAD",
    "<SCRIPT",
    "<IFRAME",
    "<H1",
    "<DIV",
    "<FONT",
    "<TABLE",
    "<A",
    "<STYLE",
    "<TITLE",
    "<B",
    "<BODY",
    "<BR",
    "<P",
    "<!--",
];

/// MIME Sniffing, "identifying a resource with an unknown MIME type", as far as it gives markup.
pub fn sniff(body: &[u8]) -> Option<Syntax> {
    let text = body[..body.len().min(SNIFFED)].trim_ascii_start();
    let is_html = |start: &&str| match text.split_at_checked(start.len()) {
        Some((tag, [b' ' | b'>', ..])) => tag.eq_ignore_ascii_case(start.as_bytes()),
        _ => false,
    };
    match HTML_STARTS.iter().any(is_html) {
        true => Some(Syntax::Html),
        false => text.starts_with(b"<?xml").then_some(Syntax::Xml),
    }
}
