//! WARC (ISO 28500): records of headers and a block. The stylesheets and pages among the responses
//! and resources become entries. Other records, revisits among them, have none.

use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, BufRead, ErrorKind, Read};

use super::Flow;
use super::compression::Damage;
use super::entry::{Content, Entry, too_large};
use super::headers::{Headers, charset, media_type};
use super::html::Dialect;
use super::http::Codings;
use super::split::{Splitter, inner_source};
use super::stream::read_up_to;

const MALFORMED: &str = "some of it is not a WARC record, and was passed over";

impl Splitter<'_> {
    pub(super) fn warc(&mut self, file: &str, from: &mut dyn BufRead) -> Flow {
        // Whether damage has been reported, and no record found since.
        let mut is_lost = false;
        loop {
            let mut source = String::from(file);
            let result = match next_record(from, is_lost) {
                Ok(Next::End) => return Flow::Continue(()),
                Ok(Next::Junk) => {
                    is_lost = true;
                    self.skip(file, MALFORMED)?;
                    continue;
                }
                Ok(Next::Record(headers, len)) => {
                    is_lost = false;
                    // WARC 1.0 was published with brackets around it.
                    let url = headers.get("WARC-Target-URI").unwrap_or_default();
                    source = inner_source(file, url.trim_start_matches('<').trim_end_matches('>'));
                    self.record(&source, &headers, from, len)
                }
                Err(error) => Err(error),
            };
            // A gzip member's checksum is read only now, so the entry has waited.
            let (entry, error) = match result.map(|entry| (entry, skip_line_ends(from))) {
                Ok((entry, Ok(_))) => (entry, None),
                Ok((_, Err(it))) if Damage::of(&it).is_some_and(|it| it.spoils_earlier) => {
                    (None, Some((&*source, it)))
                }
                Ok((entry, Err(error))) => (entry, Some((file, error))),
                Err(error) => (None, Some((&*source, error))),
            };
            entry.into_iter().try_for_each(&mut self.each)?;
            if let Some((source, error)) = error {
                self.fail(source, &error)?;
                if Damage::of(&error).is_none() {
                    return Flow::Continue(());
                }
                is_lost = true;
            }
        }
    }

    /// Reads a block of `len` bytes to its end.
    fn record(
        &self,
        source: &str,
        headers: &Headers,
        from: &mut dyn BufRead,
        len: u64,
    ) -> io::Result<Option<Entry>> {
        let mut block = from.take(len);
        let entry = self.entry(source, headers, &mut block)?;
        while block.limit() > 0 {
            match block.fill_buf()?.len() {
                0 => return Err(ErrorKind::UnexpectedEof.into()),
                len => block.consume(len),
            }
        }
        Ok(entry)
    }

    fn entry(
        &self,
        source: &str,
        record: &Headers,
        block: &mut io::Take<&mut dyn BufRead>,
    ) -> io::Result<Option<Entry>> {
        let skipped = |reason| Ok(Some(Entry::new(source, Content::Skipped(reason), Vec::new())));
        let is = |kind| record.get("WARC-Type").is_some_and(|it| it.eq_ignore_ascii_case(kind));
        let is_http =
            record.get("Content-Type").is_none_or(|it| media_type(it) == "application/http");
        if !is("response") && !is("resource") || is_http && block.limit() == 0 {
            return Ok(None);
        }
        let (status, http) = match is("response") && is_http {
            false => (200, None),
            true => match response(block)? {
                Some((status, headers)) => (status, Some(headers)),
                None => return skipped("its HTTP headers have no end".into()),
            },
        };
        let content_type = http.as_ref().unwrap_or(record).get("Content-Type").unwrap_or_default();
        let content = match &*media_type(content_type) {
            // A browser shows an error page, but uses no stylesheet that comes with an error.
            "text/css" if (200..300).contains(&status) => Content::Css,
            "text/html" if self.reader.inline => Content::Html(Dialect::Html),
            "application/xhtml+xml" if self.reader.inline => Content::Html(Dialect::Xml),
            _ => return Ok(None),
        };
        // Chunks add to the size. The exact limit is applied once they are joined.
        let limit = self.reader.max_size;
        if block.limit() > (limit as u64).saturating_mul(2).saturating_add(1 << 10) {
            return skipped(too_large(content.noun(), limit));
        }
        let mut bytes = Vec::with_capacity(block.limit().min(1 << 20) as usize);
        read_up_to(block, usize::MAX, &mut bytes)?;
        Ok(Some(Entry {
            encoding: charset(content_type),
            codings: http.as_ref().map(Codings::of).unwrap_or_default(),
            is_truncated: record
                .get("WARC-Truncated")
                .or(record.get("WARC-Segment-Number"))
                .is_some(),
            ..Entry::new(source, content, bytes)
        }))
    }
}

/// The status and the headers of the final response, which may follow a `100 Continue`.
fn response(block: &mut dyn BufRead) -> io::Result<Option<(u16, Headers)>> {
    while let Some(headers) = Headers::read(block)? {
        let status = headers.first().split_whitespace().nth(1).and_then(|it| it.parse().ok());
        if !matches!(status, Some(100 | 102 | 103)) {
            return Ok(Some((status.unwrap_or(200), headers)));
        }
    }
    Ok(None)
}

enum Next {
    /// Its headers, and the length of its block.
    Record(Headers, u64),
    Junk,
    End,
}

/// Reads the headers of the next record. If `is_lost`, it passes over anything before that.
fn next_record(from: &mut dyn BufRead, is_lost: bool) -> io::Result<Next> {
    let mut line = Vec::new();
    while skip_line_ends(from)? {
        line.clear();
        from.take(16).read_until(b'\n', &mut line)?;
        if !line.ends_with(b"\n") {
            from.skip_until(b'\n')?;
        } else if line.starts_with(b"WARC/")
            && let Some(headers) = Headers::read(from)?
            && let Some(len) = headers.get("Content-Length").and_then(|it| it.parse().ok())
        {
            return Ok(Next::Record(headers, len));
        }
        if line.starts_with(&b"WARC/"[..line.len().min(5)]) && from.fill_buf()?.is_empty() {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        if !is_lost {
            return Ok(Next::Junk);
        }
    }
    Ok(Next::End)
}

/// Whether anything follows.
fn skip_line_ends(from: &mut dyn BufRead) -> io::Result<bool> {
    loop {
        match from.fill_buf()? {
            [b'\r' | b'\n', ..] => from.consume(1),
            rest => return Ok(!rest.is_empty()),
        }
    }
}
