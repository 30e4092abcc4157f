//! Resolves references by the URL Standard, for the tables. Every URL that it gives is in one *normal
//! form*, so that two columns name the same resource just if their texts are equal:
//!
//! - It is serialized as the standard says, without its fragment.
//! - A `data:` URL has none, since it names nothing else, and would be a second copy of a font.
//! - A `file:` URL has no query, and one spelling of each character. A server of that folder would
//!   give the same file for `a b.css`, `a%20b.css` and `%61%20b.css?v=1`.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::OnceCell;

use encoding_rs::{EncoderResult, Encoding, UTF_8};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use url::Url;

/// The most bytes in a base, without its query. Each URL that is resolved repeats it, so without a
/// limit the tables could be larger than their input by any factor.
const LONGEST_BASE: usize = 2048;

/// What a parser of URLs would drop from a name, or take for something else.
const SPECIAL_IN_NAME: &AsciiSet = &CONTROLS.add(b' ').add(b'%').add(b'#').add(b'?').add(b'\\');

/// The URL that references are relative to. It is parsed when the first of them is resolved.
#[derive(Default)]
pub struct Base<'a> {
    text: Option<Cow<'a, str>>,
    parsed: OnceCell<Option<Url>>,
}

impl<'a> Base<'a> {
    /// Without a `url`, or with one that is too long, only absolute references can be resolved.
    pub fn new(url: Option<&'a str>) -> Base<'a> {
        // The query of a base shows only in references that are empty or a fragment.
        let text = url.and_then(|url| {
            let start = &url.as_bytes()[..url.len().min(LONGEST_BASE + 1)];
            let len = memchr::memchr(b'?', start).unwrap_or(url.len());
            (len <= LONGEST_BASE).then(|| &url[..len])
        });
        Base { text: text.map(Cow::from), parsed: OnceCell::new() }
    }

    /// The normal form of `reference`. There is none if it is not a valid URL, or if it is empty or
    /// only a fragment, and so loads nothing.
    pub fn resolve(&self, reference: &str) -> Option<String> {
        self.resolve_in(UTF_8, reference)
    }

    /// The same for a page, which writes a query in its own `encoding`.
    pub fn resolve_in(&self, encoding: &'static Encoding, reference: &str) -> Option<String> {
        let start = reference.trim_start_matches(|char| char <= ' ').as_bytes();
        let is_data = start.get(..5).is_some_and(|it| it.eq_ignore_ascii_case(b"data:"));
        if is_data || matches!(start, [] | [b'#', ..]) {
            return None;
        }
        let base = self.parsed.get_or_init(|| Url::parse(self.text.as_ref()?).ok());
        let encoding = encoding.output_encoding();
        let encode: &dyn Fn(&str) -> Cow<'_, [u8]> = &|query| encode_query(encoding, query).into();
        let options = Url::options().encoding_override((encoding != UTF_8).then_some(encode));
        normal_form(options.base_url(base.as_ref()).parse(reference).ok()?)
    }
}

#[cfg(feature = "corpus")]
impl Base<'_> {
    /// What [`new`](Self::new) makes the same base of.
    pub fn as_str(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The base of a page that has this one by default, and `href` in its first `base` element.
    pub fn changed_by(&self, href: Option<&str>) -> Base<'static> {
        let changed = href.and_then(|href| self.resolve(href));
        let changed = changed.filter(|url| !url.starts_with("javascript:"));
        let url = changed.as_deref().or(self.as_str());
        let text = Base::new(url).text.map(|text| text.into_owned().into());
        Base { text, parsed: OnceCell::new() }
    }
}

/// The normal form of an absolute `url`.
pub fn absolute(url: &str) -> Option<String> {
    Base::default().resolve(url)
}

/// The URL of the file at `path`, whose parts are separated by `/`. A relative path is taken to
/// start at the root, so that the URL does not depend on where a corpus is kept.
pub fn of_file(path: &[u8]) -> Option<String> {
    let mut url = String::from("file://");
    let mut parts = path.split(|&byte| byte == b'/');
    let name = parts.next_back()?;
    for part in parts.filter(|part| !part.is_empty()).chain([name]) {
        url.push('/');
        url.extend(percent_encode(part, SPECIAL_IN_NAME));
    }
    Url::parse(&url).ok().map(String::from)
}

fn normal_form(mut url: Url) -> Option<String> {
    match url.scheme() {
        "data" => None,
        "file" if !url.has_host() && (url.path().contains('%') || url.path().contains("//")) => {
            of_file(&Cow::from(percent_decode_str(url.path())))
        }
        scheme => {
            if scheme == "file" && !url.has_host() {
                url.set_query(None);
            }
            url.set_fragment(None);
            Some(url.into())
        }
    }
}

/// URL Standard, "percent-encode after encoding", up to the escapes that the parser adds itself.
fn encode_query(encoding: &'static Encoding, mut query: &str) -> Vec<u8> {
    let (mut encoder, mut bytes, mut piece) = (encoding.new_encoder(), Vec::new(), [0; 256]);
    loop {
        let (result, read, written) =
            encoder.encode_from_utf8_without_replacement(query, &mut piece, true);
        bytes.extend_from_slice(&piece[..written]);
        query = &query[read..];
        match result {
            EncoderResult::InputEmpty => return bytes,
            EncoderResult::OutputFull => {}
            EncoderResult::Unmappable(char) => {
                bytes.extend(alloc::format!("%26%23{}%3B", u32::from(char)).bytes());
            }
        }
    }
}
