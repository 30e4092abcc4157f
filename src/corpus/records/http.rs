//! An HTTP response, from any kind of crawl: whether it is a stylesheet or a page, in which
//! encoding, and whether all of it is there.

use alloc::borrow::Cow;
use alloc::string::String;

use super::codings::{Codings, refuse_binary};
use super::headers::Headers;
use super::mime::{MimeType, sniff};
use super::ranges;
use crate::Encoding;
use crate::corpus::bytes::Compression;
use crate::corpus::form::{CSS, Name, Syntax};
use crate::corpus::settings::Settings;

/// A stylesheet or a page, with every coding undone.
pub struct Document<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub syntax: Syntax,
    /// The encoding that came with it.
    pub encoding: Option<Encoding>,
    pub is_truncated: bool,
}

/// What the status and the headers say about a body.
pub struct Response {
    /// `None` if it has no type, and so its first bytes decide whether it is a page.
    syntax: Option<Syntax>,
    /// Whether it is several ranges of a resource, which state its type themselves.
    has_ranges: bool,
    pub encoding: Option<Encoding>,
    codings: Codings,
    /// How long the stored body should be.
    length: Option<u64>,
    pub is_truncated: bool,
}

impl Response {
    /// `None` means that the body is neither a stylesheet nor a page that is wanted.
    pub fn new(url: &str, status: u16, headers: &Headers, settings: &Settings) -> Option<Response> {
        let mime = MimeType::extract(headers.all("Content-Type"));
        let has_ranges =
            status == 206 && mime.as_ref().is_some_and(|it| it.essence == "multipart/byteranges");
        let syntax = match &mime {
            Some(_) if has_ranges => None,
            Some(mime) => Some(mime.syntax()?),
            None if forbids_sniffing(headers) => return None,
            // A link to a stylesheet takes a response without a type to be CSS. The link is not at
            // hand, so the URL stands in for it.
            None if names_a_stylesheet(url) => Some(Syntax::Css),
            None => None,
        };
        // A browser shows an error page, but uses no stylesheet that comes with an error.
        let is_css = syntax == Some(Syntax::Css);
        let is_wanted =
            if is_css { (200..300).contains(&status) } else { settings.inline || has_ranges };
        is_wanted.then(|| Response {
            syntax,
            has_ranges,
            encoding: mime.and_then(|it| it.encoding()),
            length: content_length(headers).filter(|_| !matches!(status, 204 | 205 | 304)),
            codings: Codings::of(headers),
            is_truncated: status == 206 && !is_whole_range(headers),
        })
    }

    /// For the bytes of a stylesheet that were kept without headers, and so may be compressed.
    #[cfg(feature = "parquet")]
    pub fn of_css() -> Response {
        let (syntax, codings) = (Some(Syntax::Css), Codings::default());
        Response {
            syntax,
            has_ranges: false,
            encoding: None,
            codings,
            length: None,
            is_truncated: false,
        }
    }

    /// Takes the body to be stored with its codings already undone, and so in another length.
    pub fn decoded(self) -> Response {
        Response { codings: Codings::default(), length: None, ..self }
    }

    /// Whether the headers alone say that it is a stylesheet or a page.
    pub fn has_type(&self) -> bool {
        self.syntax.is_some()
    }

    /// Whether they say that it is a stylesheet.
    pub fn is_css(&self) -> bool {
        self.syntax == Some(Syntax::Css)
    }

    /// Whether the first bytes of the body show that it has no styles, so that the rest, perhaps a
    /// film, need not be held.
    pub fn is_ruled_out_by(&self, head: &[u8]) -> bool {
        let is_plain = !self.codings.any() && Compression::of_bytes(head).is_none();
        let sniffed = || if self.has_ranges { ranges::join(head)?.0.syntax() } else { sniff(head) };
        self.syntax.is_none() && is_plain && sniffed().is_none()
    }

    /// What to call the body in a message.
    pub fn noun(&self) -> &'static str {
        self.syntax.map_or("response", Syntax::noun)
    }

    /// The document in `body`, if it is one, or the reason why it cannot be read.
    pub fn document<'a>(
        &self,
        body: &'a [u8],
        settings: &Settings,
    ) -> Result<Option<Document<'a>>, String> {
        let is_short = self.length.is_some_and(|it| self.codings.falls_short(body, it));
        let is_truncated = self.is_truncated || is_short;
        let (bytes, is_truncated) = self.codings.undo(body, is_truncated, settings.max_size)?;
        let (syntax, encoding, bytes) = match self.has_ranges {
            true if bytes.len() > settings.max_size => return Err(settings.too_large(self.noun())),
            true => match ranges::join(&bytes) {
                Some((mime, joined)) => (mime.syntax(), mime.encoding(), joined.into()),
                None => return Ok(None),
            },
            false => (self.syntax.or_else(|| sniff(&bytes)), self.encoding, bytes),
        };
        let is_wanted = |syntax: &Syntax| settings.inline || *syntax == Syntax::Css;
        let Some(syntax) = syntax.filter(is_wanted) else { return Ok(None) };
        let is_wide =
            encoding.or(settings.encoding).is_some_and(|it| it.name().starts_with("UTF-16"));
        if syntax != Syntax::Xml && !is_wide {
            refuse_binary(&bytes)?;
        }
        Ok(Some(Document { bytes, syntax, encoding, is_truncated }))
    }
}

fn names_a_stylesheet(url: &str) -> bool {
    Name::new(url.split(['?', '#']).next().unwrap_or(url)).form() == Some(CSS)
}

/// Fetch, "determine nosniff".
fn forbids_sniffing(headers: &Headers) -> bool {
    let first = headers.all("X-Content-Type-Options").flat_map(|list| list.split(',')).next();
    first.is_some_and(|it| it.trim().eq_ignore_ascii_case("nosniff"))
}

/// Fetch, "extract a length": all the values must agree.
pub fn content_length(headers: &Headers) -> Option<u64> {
    let mut values = headers.all("Content-Length").flat_map(|list| list.split(',')).map(str::trim);
    let first = values.next()?;
    values.all(|it| it == first).then(|| first.parse().ok())?
}

/// Whether a partial response is in fact all of the resource: `Content-Range: bytes 0-99/100`.
pub fn is_whole_range(headers: &Headers) -> bool {
    let ends = || {
        let range = headers.get("Content-Range")?.rsplit([' ', '=']).next()?;
        let (last, total) = range.strip_prefix("0-")?.split_once('/')?;
        Some((last.parse::<u64>().ok()?, total.parse::<u64>().ok()?))
    };
    ends().is_some_and(|(last, total)| total.checked_sub(1) == Some(last))
}
