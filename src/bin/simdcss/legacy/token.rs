//! The JSON of one token, and of lists.

use std::io;
use std::ops::Range;

use simdcss::json::shape;
use simdcss::legacy::{Token, TokenKind};

use crate::json::Json;

/// The object of `token`, without its closing brace.
pub fn begin(json: &mut Json<'_, '_>, token: Token<'_>, span: Range<usize>) {
    json.put("{\"type\":\"");
    json.put(token.name());
    json.put("\"");
    if let Some(value) = token.value() {
        json.put(if token.kind() == TokenKind::Function { ",\"name\":" } else { ",\"value\":" });
        json.text(value);
    } else if token.name() == "DELIM" {
        json.put(",\"value\":");
        json.string(token.source());
    }
    if token.name() == "hash" {
        json.put(",\"id\":");
        json.boolean(token.is_id());
    }
    match token.number() {
        Some(number) if token.kind() == TokenKind::Percentage => shape::number(number, json),
        Some(number) => shape::typed_number(number, json),
        None => {}
    }
    if let Some(unit) = token.unit() {
        json.put(",\"unit\":");
        json.text(unit);
    }
    if let Some((start, end)) = token.bounds() {
        let range = token.code_points().map(|it| format!("[{},{}]", it.start(), it.end()));
        let range = range.as_deref().unwrap_or("null");
        json.put(&format!(",\"start\":{start},\"end\":{end},\"code_points\":{range}"));
    }
    json.span(|| span);
}

/// The object of `token`.
pub fn write(json: &mut Json<'_, '_>, token: Token<'_>) -> io::Result<()> {
    begin(json, token, token.span());
    json.put("}");
    Ok(())
}

/// The array of `items`.
pub fn array<'o, 's, T>(
    json: &mut Json<'o, 's>,
    items: impl Iterator<Item = T>,
    write: impl Fn(&mut Json<'o, 's>, T) -> io::Result<()>,
) -> io::Result<()> {
    let mut is_first = true;
    json.put("[");
    for item in items {
        json.separate(&mut is_first);
        write(json, item)?;
        json.out.spill()?;
    }
    json.put("]");
    Ok(())
}

/// The object of `root`, which may have `values` like itself to any depth. `begin` writes all of
/// an object before those, and gives them.
pub fn nested<T, I: Iterator<Item = T>>(
    json: &mut Json<'_, '_>,
    root: T,
    begin: impl Fn(&mut Json<'_, '_>, T) -> Option<I>,
) -> io::Result<()> {
    let (mut open, mut next, mut is_first) = (Vec::new(), Some(root), true);
    loop {
        if let Some(value) = next {
            json.separate(&mut is_first);
            let inner = begin(json, value);
            is_first = inner.is_some();
            json.put(if is_first { ",\"values\":[" } else { "}" });
            open.extend(inner);
        } else {
            json.put("]}");
            is_first = false;
            open.pop();
        }
        json.out.spill()?;
        let Some(values) = open.last_mut() else { return Ok(()) };
        next = values.next();
    }
}
