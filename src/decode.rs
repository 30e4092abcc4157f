//! Decoding (section 3.2). It takes bytes and gives text, borrowed if the bytes are valid UTF-8.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

use encoding_rs::{DecoderResult, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE};

use crate::diagnostic::{Code, Diagnostic};

/// An encoding of the [Encoding Standard](https://encoding.spec.whatwg.org/).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    /// UTF-8.
    pub const UTF_8: Encoding = Encoding(UTF_8);

    /// The encoding with this label, such as `latin1` or `Shift_JIS`.
    pub fn for_label(label: &str) -> Option<Encoding> {
        encoding_rs::Encoding::for_label(label.as_bytes()).map(Encoding)
    }

    /// The standard name, such as `UTF-8` or `windows-1252`.
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Decodes stylesheets. The first of these decides the encoding: a byte-order mark, the
/// [protocol](Decoder::protocol), `@charset`, the [environment](Decoder::environment), UTF-8.
///
/// ```
/// let decoded = simdcss::Decoder::new().decode(b"@charset \"latin1\"; .caf\xE9 {}");
/// assert_eq!(decoded.encoding().name(), "windows-1252");
///
/// let arena = simdcss::Arena::new();
/// let sheet = simdcss::Parser::new().parse_stylesheet(&arena, &decoded)?;
/// assert_eq!(sheet.rules().last().unwrap().source(), ".café {}");
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Decoder {
    protocol: Option<Encoding>,
    environment: Option<Encoding>,
}

impl Decoder {
    /// A decoder that goes by the bytes alone.
    pub fn new() -> Decoder {
        Decoder::default()
    }

    /// Sets the encoding that came with the bytes, as in HTTP's `charset`.
    #[must_use]
    pub fn protocol(self, encoding: impl Into<Option<Encoding>>) -> Decoder {
        Decoder { protocol: encoding.into(), ..self }
    }

    /// Sets the encoding of the document that refers to the stylesheet.
    #[must_use]
    pub fn environment(self, encoding: impl Into<Option<Encoding>>) -> Decoder {
        Decoder { environment: encoding.into(), ..self }
    }

    /// The encoding of `bytes`, and the length of their byte-order mark.
    pub(crate) fn choose(&self, bytes: &[u8]) -> (Encoding, usize) {
        if let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(bytes) {
            return (Encoding(encoding), mark);
        }
        let named = self.protocol.or_else(|| declared(bytes)).or(self.environment);
        (named.unwrap_or(Encoding::UTF_8), 0)
    }

    /// Decodes `bytes`. What is not valid becomes U+FFFD, and the parse then has a warning.
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Decoded<'a> {
        let (encoding, mark) = self.choose(bytes);
        let (original, bytes) = (bytes, &bytes[mark..]);
        let (text, replaced) = encoding.0.decode_without_bom_handling(bytes);
        let warning = match unmarked_utf16(encoding, bytes) {
            Some(message) => Some((0..0, message)),
            None => replaced.then(|| (first_replacement(encoding, bytes), invalid(encoding))),
        };
        Decoded { text, encoding, is_marked: mark > 0, warning, original, decoder: *self }
    }
}

/// Decoded text. Pass a reference to it to a [`Parser`](crate::Parser), and any warning about the
/// bytes is among the diagnostics.
#[derive(Clone, Debug)]
pub struct Decoded<'a> {
    text: Cow<'a, str>,
    encoding: Encoding,
    /// Whether the bytes started with a byte-order mark.
    pub(crate) is_marked: bool,
    warning: Option<(Range<usize>, String)>,
    /// The bytes with their mark, and what read them. The editor writes bytes from these.
    #[cfg_attr(not(feature = "edit"), allow(dead_code))]
    pub(crate) original: &'a [u8],
    #[cfg_attr(not(feature = "edit"), allow(dead_code))]
    pub(crate) decoder: Decoder,
}

impl<'a> Decoded<'a> {
    /// The text, without a byte-order mark. Spans count its bytes.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, which is borrowed if the bytes were valid UTF-8.
    pub fn into_text(self) -> Cow<'a, str> {
        self.text
    }

    /// The encoding that was used.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// A warning if the bytes do not seem to be in that encoding.
    pub fn warning(&self) -> Option<Diagnostic<'_>> {
        let (span, message) = self.warning.as_ref()?;
        Some(Diagnostic::new(Code::InvalidEncoding, span.clone()).saying(message))
    }
}

/// The encoding that the bytes name, if they start with exactly `@charset "…";`.
fn declared(bytes: &[u8]) -> Option<Encoding> {
    let rest = bytes[..bytes.len().min(1024)].strip_prefix(b"@charset \"")?;
    let (label, rest) = rest.split_at(memchr::memchr(b'"', rest)?);
    let encoding = encoding_rs::Encoding::for_label(label).filter(|_| rest.starts_with(b"\";"))?;
    // The declaration was just read as ASCII, so it cannot be right about UTF-16.
    Some(Encoding(if is_utf16(encoding) { UTF_8 } else { encoding }))
}

fn is_utf16(encoding: &'static encoding_rs::Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

/// A warning if the first bytes are ASCII in UTF-16, which is also valid in most other encodings.
pub(crate) fn unmarked_utf16(encoding: Encoding, bytes: &[u8]) -> Option<String> {
    let label = match bytes {
        _ if is_utf16(encoding.0) => return None,
        [1..=127, 0, 1..=127, 0, ..] => "utf-16le",
        [0, 1..=127, 0, 1..=127, ..] => "utf-16be",
        _ => return None,
    };
    Some(format!(
        "this was read as {encoding}, but looks like UTF-16 without a byte-order mark; \
         save it as UTF-8, or set the option `encoding` to {label}"
    ))
}

/// The warning for bytes that are not valid in `encoding`.
pub(crate) fn invalid(encoding: Encoding) -> String {
    let (cause, label) = match encoding.0 {
        used if used == UTF_8 => ("Latin-1 or another legacy encoding", "windows-1252"),
        used if used == REPLACEMENT => ("an encoding that browsers refuse to read", "utf-8"),
        _ => ("another encoding", "utf-8"),
    };
    format!(
        "bytes that are not valid {encoding} were replaced with U+FFFD, first here; the file is \
         probably in {cause}: set the option `encoding` to the right one, such as {label}"
    )
}

/// The span in the decoded text of the U+FFFD that stands for the first invalid bytes.
fn first_replacement(encoding: Encoding, mut bytes: &[u8]) -> Range<usize> {
    let mut decoder = encoding.0.new_decoder_without_bom_handling();
    let mut offset = 0;
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(bytes, &mut [0; 1024], true);
        (bytes, offset) = (&bytes[read..], offset + written);
        if result != DecoderResult::OutputFull {
            return offset..offset + char::REPLACEMENT_CHARACTER.len_utf8();
        }
    }
}
