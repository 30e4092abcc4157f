//! Writes the edited text as bytes. What was kept is copied from the original bytes, and only the new
//! text is encoded.

mod carried;
mod offsets;
mod shifts;

use alloc::string::String;
use alloc::vec::Vec;

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use super::Editor;
use super::assemble::Assembled;
use crate::decode::Decoded;
use crate::error::{Error, ErrorKind};
use crate::serialize::verbatim;
use offsets::ByteOffsets;
use shifts::Shifts;

impl Editor<'_> {
    /// The bytes that `decoded` came from, with all edits made. The byte-order mark, the encoding and
    /// every byte outside the edits stay as they were, even those that are not valid. A character of
    /// new text that the encoding lacks is written as an escape.
    ///
    /// Invalid bytes are read as U+FFFD. If new text has as many of those as the text that it replaces,
    /// as when a folder is put before a URL, they are written as those bytes again.
    ///
    /// ```
    /// let decoded = simdcss::Decoder::new().decode(b"@charset \"latin1\"; .\xE9 { mask: url(a) }");
    /// let arena = simdcss::Arena::new();
    /// let mut editor = simdcss::Parser::new().parse_stylesheet(&arena, &decoded)?.editor();
    /// editor.rewrite_urls(|_| Some("à→".into()));
    /// let bytes = editor.to_bytes(&decoded)?;
    /// assert_eq!(bytes, b"@charset \"latin1\"; .\xE9 { mask: url(\xE0\\2192 ) }");
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`to_text`](Self::to_text), and [`ErrorKind::InvalidEdit`] if `decoded` is not just
    /// the editor's source. [`ErrorKind::Unencodable`] if the same [`Decoder`](crate::Decoder) would not read the
    /// result back as the edited text: because an edit changes a `@charset` that the bytes depend on, or
    /// because new text would complete a character that is cut short.
    pub fn to_bytes(&self, decoded: &Decoded<'_>) -> Result<Vec<u8>, Error> {
        if decoded.text() != self.root.source() || self.root.span().start > 0 {
            let message = "these bytes are not those that the editor's tree was parsed from, \
                           or it edits only a part of them";
            return Err(Error::of_edit(ErrorKind::InvalidEdit, message));
        }
        let mut edited = self.assemble()?;
        if decoded.warning().is_some() {
            carried::keep_replacements(&mut edited, decoded.text());
        }
        let Encoded { bytes, text, .. } = encode(&edited, decoded);

        let (old, read_back) = (decoded.encoding(), decoded.decoder.decode(&bytes));
        let refuse = |message| Err(Error::of_edit(ErrorKind::Unencodable, message));
        match read_back.encoding() {
            _ if read_back.text() == text => Ok(bytes),
            new if new != old => refuse(format_args!(
                "the bytes are in {old}, but after the edits they would be read as {new}; \
                 leave the start of the stylesheet as it is, or write it as text"
            )),
            _ => refuse(format_args!(
                "the edited bytes would not be read back as {old}, probably because an edit is \
                 beside bytes that are not valid; write the stylesheet as text"
            )),
        }
    }
}

/// Bytes, and the text that they should be read as.
struct Encoded {
    encoding: &'static Encoding,
    bytes: Vec<u8>,
    text: String,
}

fn encode(edited: &Assembled, decoded: &Decoded<'_>) -> Encoded {
    let (encoding, mark) = decoded.decoder.choose(decoded.original);
    let (encoding, (mark, original)) = (encoding.0, decoded.original.split_at(mark));
    let mut out = Encoded { encoding, bytes: mark.into(), text: String::new() };
    out.bytes.reserve(original.len());
    out.text.reserve(edited.text.len());

    let mut offsets = ByteOffsets::new(encoding, original, decoded.text());
    let mut shifts = Shifts::new(encoding, original);
    let mut written = 0;
    for run in &edited.kept {
        out.add(&edited.text[written..run.offset], &mut shifts);
        let kept = offsets.find(run.source.start)..offsets.find(run.source.end);
        out.bytes.extend(shifts.before_kept(kept.clone()));
        out.bytes.extend(&original[kept]);
        out.text.push_str(&decoded.text()[run.source.clone()]);
        written = run.offset + run.source.len();
    }
    out.add(&edited.text[written..], &mut shifts);
    out
}

impl Encoded {
    /// Writes `new` text.
    fn add(&mut self, new: &str, shifts: &mut Shifts<'_>) {
        if new.is_empty() {
            return;
        }
        self.bytes.extend(shifts.before_ascii());
        let start = self.text.len();
        self.add_escaped(new);
        let new = &self.text[start..];
        match self.encoding {
            it if it == UTF_16LE => {
                self.bytes.extend(new.encode_utf16().flat_map(u16::to_le_bytes))
            }
            it if it == UTF_16BE => {
                self.bytes.extend(new.encode_utf16().flat_map(u16::to_be_bytes))
            }
            it => self.bytes.extend(&*it.encode(new).0),
        }
    }

    /// Adds `new` to the text, with an escape for each character that the encoding lacks.
    fn add_escaped(&mut self, new: &str) {
        let mut written = 0;
        for (at, char) in new.match_indices(|char| !can_hold(self.encoding, char)) {
            // A backslash before the character is escaped away together with it.
            let start = at - usize::from(verbatim::ends_in_escape(&new[written..at]));
            self.text.push_str(&new[written..start]);
            verbatim::write(&mut self.text, char, true).expect("a `String` takes any text");
            written = at + char.len();
        }
        self.text.push_str(&new[written..]);
    }
}

/// Whether `char` can be written in `encoding` and is then read as itself. Shift_JIS writes `¥` as
/// the byte that it reads as a backslash.
fn can_hold(encoding: &'static Encoding, char: char) -> bool {
    if char.is_ascii() || encoding.output_encoding() == UTF_8 {
        return true;
    }
    let buffer = &mut [0; 4];
    let text = &*char.encode_utf8(buffer);
    // New text in ISO-2022-JP is all ASCII, so that it needs no shifts of its own.
    encoding != ISO_2022_JP
        && encoding.decode_without_bom_handling(&encoding.encode(text).0).0 == text
}
