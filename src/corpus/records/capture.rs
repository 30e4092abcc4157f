//! What a crawl says about one response, apart from its body: its URL, date, status and so on. It is
//! noted only for the tables, which [`Details`](crate::corpus::settings::Details) says.

use alloc::string::String;

use super::date;
use super::headers::Headers;
use super::http::{content_length, is_whole_range};
use super::mime::MimeType;

/// All of its URLs are as they are written.
#[derive(Default)]
pub struct Capture {
    /// The kind of its record, in WARC's words: `response`, `revisit`, `resource` or `conversion`.
    pub record: &'static str,
    pub url: String,
    /// Whether it is a request of HAR that got no answer.
    pub has_failed: bool,
    pub date: Option<String>,
    pub status: Option<u16>,
    /// The essence of its MIME type.
    pub mime: Option<String>,
    /// The bytes of its body as that was sent.
    pub transfer_size: Option<u64>,
    /// Whether some of its body is missing, as far as that shows without decoding it.
    pub is_truncated: bool,
    pub payload_digest: Option<String>,
    /// Where it redirects to.
    pub location: Option<String>,
    /// The URL and the date of the capture that has the body of a revisit.
    pub refers_to: Option<String>,
    pub refers_to_date: Option<String>,
}

impl Capture {
    /// What the `headers` of a WARC record say. `url` stands in if they have none.
    pub fn of_record(url: &str, headers: &Headers) -> Capture {
        let kind = headers.get("WARC-Type").unwrap_or_default();
        let kinds = ["revisit", "resource", "conversion"];
        let text = |name| headers.get(name).filter(|it| !it.is_empty());
        Capture {
            record: kinds
                .into_iter()
                .find(|it| kind.eq_ignore_ascii_case(it))
                .unwrap_or("response"),
            url: headers.url("WARC-Target-URI").map_or(url, without_brackets).into(),
            date: text("WARC-Date").and_then(date::in_utc),
            payload_digest: text("WARC-Payload-Digest").map(String::from),
            refers_to: headers
                .url("WARC-Refers-To-Target-URI")
                .map(|it| without_brackets(it).into()),
            refers_to_date: text("WARC-Refers-To-Date").and_then(date::in_utc),
            ..Capture::default()
        }
    }

    /// Notes what the head of an HTTP response says. A record without one has no `status`, and its
    /// own `headers` stand in.
    pub fn note_http(&mut self, status: Option<u16>, headers: &Headers) {
        self.status = status;
        self.mime = MimeType::extract(headers.all("Content-Type")).map(|it| it.essence);
        self.location = headers.url("Location").filter(|_| self.is_redirect()).map(String::from);
        self.is_truncated |= status == Some(206) && !is_whole_range(headers);
    }

    /// Notes that its record has `size` bytes of the body that follows `headers`.
    pub fn note_stored(&mut self, size: u64, headers: &Headers) {
        self.transfer_size = Some(size);
        // The answer to `HEAD` and a 304 have no body, but state the length of one.
        self.is_truncated |=
            size > 0 && content_length(headers).is_some_and(|length| length > size);
    }

    /// Fetch, "redirect status".
    pub fn is_redirect(&self) -> bool {
        matches!(self.status, Some(301 | 302 | 303 | 307 | 308))
    }

    /// Whether it has a row in `responses`. Crawlers also store their own logs as resources, under
    /// URLs such as `metadata:` and `urn:`.
    pub fn is_listed(&self) -> bool {
        let scheme = self.url.split(':').next().unwrap_or_default();
        let is_of_web = ["http", "https"].iter().any(|it| scheme.eq_ignore_ascii_case(it));
        !self.has_failed && (is_of_web || matches!(self.record, "response" | "revisit"))
    }

    /// The bytes of memory that it holds.
    pub fn size(&self) -> usize {
        let texts = [&self.mime, &self.payload_digest, &self.location, &self.refers_to];
        let texts = texts.into_iter().flatten().chain([&self.url]);
        size_of::<Capture>() + texts.map(String::len).sum::<usize>()
    }
}

/// WARC 1.0 was published with brackets around its URLs.
pub fn without_brackets(url: &str) -> &str {
    url.trim_start_matches('<').trim_end_matches('>')
}
