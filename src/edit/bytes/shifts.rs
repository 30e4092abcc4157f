//! The state of ISO-2022-JP, in which what a byte means depends on the last shift sequence before it.
//! An edit may remove such a sequence, or fall where the bytes are not read as ASCII.

use core::ops::Range;

use encoding_rs::{Encoding, ISO_2022_JP};

const ESCAPE: u8 = 0x1B;
const ASCII: &[u8] = b"\x1B(B";

/// The sequences of the Encoding Standard's decoder (section 12.2.1).
const SEQUENCES: [&[u8]; 5] = [ASCII, b"\x1B(J", b"\x1B(I", b"\x1B$@", b"\x1B$B"];

/// Says which sequence must come before each piece of the output. In other encodings none must.
pub struct Shifts<'a> {
    /// `None` if the encoding has no state.
    original: Option<&'a [u8]>,
    /// How many of the original bytes have been passed, and the sequence that is in force there.
    passed: usize,
    in_original: &'static [u8],
    /// The sequence that is in force at the end of the output.
    in_output: &'static [u8],
}

impl<'a> Shifts<'a> {
    pub fn new(encoding: &'static Encoding, original: &'a [u8]) -> Shifts<'a> {
        let original = (encoding == ISO_2022_JP).then_some(original);
        Shifts { original, passed: 0, in_original: ASCII, in_output: ASCII }
    }

    /// What to write before new text.
    pub fn before_ascii(&mut self) -> &'static [u8] {
        if core::mem::replace(&mut self.in_output, ASCII) == ASCII { b"" } else { ASCII }
    }

    /// What to write before these original bytes, which come after all that were kept so far.
    pub fn before_kept(&mut self, kept: Range<usize>) -> &'static [u8] {
        let Some(original) = self.original else { return b"" };
        let at_start = self.pass(&original[..kept.start]);
        // Two sequences in a row are an error.
        let is_set = at_start == self.in_output || sequence_at(&original[kept.clone()]).is_some();
        self.in_output = self.pass(&original[..kept.end]);
        if is_set { b"" } else { at_start }
    }

    /// The sequence that is in force at the end of `start`, a start of the original bytes.
    fn pass(&mut self, start: &[u8]) -> &'static [u8] {
        let new = &start[self.passed..];
        let last = memchr::memrchr_iter(ESCAPE, new).find_map(|at| sequence_at(&new[at..]));
        (self.passed, self.in_original) = (start.len(), last.unwrap_or(self.in_original));
        self.in_original
    }
}

fn sequence_at(bytes: &[u8]) -> Option<&'static [u8]> {
    SEQUENCES.into_iter().find(|sequence| bytes.starts_with(sequence))
}
