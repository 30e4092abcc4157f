//! `multipart/byteranges` (RFC 9110, section 14.6), the body of a 206 with several ranges:
//!
//! ```text
//! --boundary
//! Content-Type: text/css
//! Content-Range: bytes 0-2/9
//!
//! a{}
//! --boundary--
//! ```

use alloc::vec::Vec;

use memchr::{memchr, memmem};

use super::headers::Headers;
use super::mime::MimeType;

/// A line end, two dashes, and a boundary of up to 70 characters (RFC 2046).
const LONGEST_DELIMITER: usize = 74;

/// The type that the first range states, and the data of all the ranges end to end.
pub fn join(body: &[u8]) -> Option<(MimeType, Vec<u8>)> {
    let mut rest = &body[memmem::find(body, b"--")?..];
    let delimiter = [b"\r\n", rest[..memchr(b'\n', rest)?].trim_ascii_end()].concat();
    if delimiter.len() > LONGEST_DELIMITER {
        return None;
    }
    let (mut mime, mut joined) = (None, Vec::new());
    // The line with the boundary is read with the headers. After the last one, none follow.
    while let Ok(Some(headers)) = Headers::read(&mut rest)
        && headers.get("Content-Range").is_some()
    {
        mime = mime.or_else(|| MimeType::extract(headers.all("Content-Type")));
        // A body that was cut can end in the first bytes of a delimiter.
        let cut = || (1..delimiter.len()).rfind(|&len| rest.ends_with(&delimiter[..len]));
        let end = memmem::find(rest, &delimiter).unwrap_or_else(|| rest.len() - cut().unwrap_or(0));
        joined.extend_from_slice(&rest[..end]);
        rest = rest[end..].trim_ascii_start();
    }
    Some((mime?, joined))
}
