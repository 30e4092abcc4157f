//! HAR 1.2, the JSON in which browsers and proxies save what they loaded. It is streamed, so only
//! one of its `log.entries` is held at a time.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, BufRead, BufReader};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use super::capture::Capture;
use super::date;
use super::entry::{Content, Entries, Origin};
use super::headers::Headers;
use super::http::{Response, content_length};
use super::json::{self, NOT_UTF_8, cut_value, has_item, not_json, peek, takes};
use crate::Encoding;
use crate::corpus::bytes::stream::{BUFFER, Peeked};
use crate::corpus::bytes::text::is_utf16;
use crate::corpus::containers::inner_source;
use crate::corpus::settings::Flow;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// The most bytes that are read of a URL or a name. Chromium allows no longer URL.
const LONGEST: usize = 2 << 20;

/// After this many items in a row that are no entries, the rest is given up. Each gets a message,
/// which a caller may keep, and that is fifty times as long as the `0,` that it can be for.
const MOST_MALFORMED: usize = 1000;

pub fn split(file: &str, from: Peeked<'_>, entries: &mut Entries<'_>) -> Flow {
    if is_utf16(from.head()) {
        return entries.skip(file, NOT_UTF_8);
    }
    let read = logs(file, &mut BufReader::with_capacity(BUFFER, from), entries);
    read.unwrap_or_else(|error| entries.fail(file, &error))
}

/// Reads the log, and any others that were joined to it.
fn logs(file: &str, from: &mut dyn BufRead, entries: &mut Entries<'_>) -> io::Result<Flow> {
    let mut number = 0_u64;
    loop {
        for key in ["\"log\"", "\"entries\""] {
            enter(from, b'{')?;
            if !find_key(from, Some(key))? {
                return Err(not_har());
            }
        }
        enter(from, b'[')?;
        let (first, mut malformed) = (number, 0);
        while has_item(from, b']', number == first)? {
            if malformed == MOST_MALFORMED {
                let words = "items in a row are no HAR entries, so the rest was not read";
                return Ok(entries.skip(file, format!("{MOST_MALFORMED} {words}")));
            }
            number += 1;
            let place = || format!("{file}#{number}");
            let flow = match cut_value(from, entries.settings.max_record())? {
                Some(entry) => {
                    let added = add(file, &entry, entries);
                    malformed = if added.is_ok() { 0 } else { malformed + 1 };
                    added.unwrap_or_else(|fault| {
                        entries.skip(&place(), format!("it is not a HAR entry: {fault}"))
                    })
                }
                None => entries.skip(&place(), entries.settings.too_large("entry")),
            };
            if flow.is_break() {
                return Ok(flow);
            }
        }
        // The rest of the log, and then of the object around it.
        find_key(from, None)?;
        find_key(from, None)?;
        if peek(from)?.is_none() {
            return Ok(Flow::Continue(()));
        }
    }
}

fn not_har() -> io::Error {
    io::Error::other("it is not HAR, which has an array at \"log\".\"entries\"")
}

fn enter(from: &mut dyn BufRead, bracket: u8) -> io::Result<()> {
    if takes(from, bracket)? { Ok(()) } else { Err(not_har()) }
}

/// Passes over the members of an object: from its start up to the value of the quoted `key`, or
/// without a key, from the end of a member past the end of the object.
fn find_key(from: &mut dyn BufRead, key: Option<&str>) -> io::Result<bool> {
    let mut is_first = key.is_some();
    while has_item(from, b'}', core::mem::take(&mut is_first))? {
        let found = cut_value(from, key.map_or(0, str::len))?;
        if !takes(from, b':')? {
            return Err(not_json());
        }
        if found.is_some_and(|found| Some(&found[..]) == key.map(str::as_bytes)) {
            return Ok(true);
        }
        peek(from)?;
        cut_value(from, 0)?;
    }
    Ok(false)
}

/// Adds the response of `entry` if it may have styles, or if all are wanted. An error is what is wrong with its JSON.
fn add(file: &str, entry: &[u8], entries: &mut Entries<'_>) -> Result<Flow, String> {
    let url = string(entry, "request.url")?.unwrap_or_default();
    // A request that failed has the status 0 or -1.
    let status = json::member::<i64>(entry, "response.status")?.ok_or("it has no response")?;
    let (status, headers) = (u16::try_from(status).unwrap_or(0), headers(entry)?);
    // For "not modified", a browser saves the body that it had in its cache.
    let as_if = if status == 304 { 200 } else { status };
    let response = Response::new(&url, as_if, &headers, entries.settings).map(Response::decoded);
    let is_css = response.as_ref().is_some_and(Response::is_css);
    let found = match response {
        _ if headers.is_too_large() => skipped("it has more than 1 MiB of headers")?,
        Some(response) => body(entry, response, status, &headers)?,
        None => None,
    };
    let details = entries.settings.details;
    let Some((content, bytes)) =
        found.or(details.responses.then_some((Content::Nothing, Vec::new())))
    else {
        return Ok(Flow::Continue(()));
    };
    let source = inner_source(file, &url);
    let origin = match details.origins {
        true => Origin::Crawl { capture: capture(entry, url, status, &headers).into(), is_css },
        false => Origin::Unknown,
    };
    Ok(entries.add_from(origin, source, content, bytes))
}

/// What `entry` says about its response. What is malformed in that is left out, and costs no sheet.
fn capture(entry: &[u8], url: String, status: u16, headers: &Headers) -> Capture {
    let text = |path| string(entry, path).ok().flatten().filter(|it| !it.is_empty());
    // A size that is not known is -1.
    let size = |path| u64::try_from(json::member::<i64>(entry, path).ok()??).ok();
    let date = text("startedDateTime").and_then(|date| date::in_utc(&date));
    let mut capture = Capture { record: "response", url, date, ..Capture::default() };
    capture.has_failed = status == 0;
    capture.note_http((status != 0).then_some(status), headers);
    if capture.is_redirect() && capture.location.is_none() {
        capture.location = text("response.redirectURL");
    }
    // For HTTP/2, Chromium knows only the size of the headers and the body together.
    let has_no_body = || status == 304 || text("request.method").is_some_and(|it| it == "HEAD");
    capture.transfer_size = size("response.bodySize")
        .or_else(|| has_no_body().then_some(0))
        .or_else(|| content_length(headers))
        .or_else(|| size("response._transferSize"));
    capture
}

/// What an entry holds and its bytes, unless it has no styles. An error is what is wrong with its JSON.
type Body = Result<Option<(Content, Vec<u8>)>, String>;

fn skipped(reason: &str) -> Body {
    Ok(Some((Content::Skipped(reason.into()), Vec::new())))
}

fn body(entry: &[u8], mut response: Response, status: u16, headers: &Headers) -> Body {
    let text = json::text(entry, &["response.content.text"])?.filter(|it| !it.is_empty());
    let size = json::member::<i64>(entry, "response.content.size")?;
    let Some(text) = text else {
        let is_head = string(entry, "request.method")?.is_some_and(|it| it == "HEAD");
        return match size {
            _ if is_head || !(200..300).contains(&status) || !response.has_type() => Ok(None),
            Some(0) if !falls_short(0, 0, headers) => {
                Ok(Some((Content::Response(response), Vec::new())))
            }
            _ => skipped("the HAR file was saved without its body"),
        };
    };
    let is_wide = response.encoding.is_some_and(|it| it.name().starts_with("UTF-16"));
    let encoding = string(entry, "response.content.encoding")?.unwrap_or_default();
    let encoding = format!("{encoding:.40}");
    let bytes = match &*encoding.to_ascii_lowercase() {
        // It was decoded when it was saved, so its charset no longer applies.
        "" | "utf8" | "utf-8" => {
            response.encoding = Some(Encoding::UTF_8);
            text.into_owned()
        }
        "base64" => {
            let mut digits = text;
            if digits.iter().any(u8::is_ascii_whitespace) {
                digits.to_mut().retain(|it| !it.is_ascii_whitespace());
            }
            let Ok(bytes) = BASE64.decode(digits) else { return skipped("its base64 is corrupt") };
            bytes
        }
        _ => return skipped(&format!("its encoding {encoding} is not supported")),
    };
    response.is_truncated |= !is_wide && falls_short(bytes.len(), size.unwrap_or(0), headers);
    Ok(Some((Content::Response(response), bytes)))
}

/// Whether a body of `len` bytes lacks some of its `size`, as when the browser saved only its start,
/// or of its `Content-Length`, as when the connection broke.
fn falls_short(len: usize, size: i64, headers: &Headers) -> bool {
    let (size, length) = (size.try_into().unwrap_or(0), content_length(headers).unwrap_or(0));
    // A whole body can lack its byte-order mark. A tiny one is longer when it is compressed, above
    // all with a file's name in the gzip header, and some proxies state that size too.
    let is_coded = headers.get("Content-Encoding").is_some();
    let (size_slack, length_slack) = if is_coded { (32, 320) } else { (3, 3) };
    size > len as u64 + size_slack || length > len as u64 + length_slack
}

/// The headers of the response. If they have no type, the one that the browser noted stands in.
fn headers(entry: &[u8]) -> Result<Headers, String> {
    let mut headers = json::member::<Headers>(entry, "response.headers")?.unwrap_or_default();
    if headers.get("Content-Type").is_none() {
        headers
            .push("Content-Type", &string(entry, "response.content.mimeType")?.unwrap_or_default());
    }
    Ok(headers)
}

/// The start of the string at `path`: a name or a URL, for which a huge one need not be copied.
fn string(entry: &[u8], path: &str) -> Result<Option<String>, String> {
    let start = |it: Cow<'_, [u8]>| String::from_utf8_lossy(&it[..it.len().min(LONGEST)]).into();
    Ok(json::text(entry, &[path])?.map(start))
}
