//! Finds the bytes that an offset in the decoded text came from, by decoding up to it again.

use encoding_rs::{Decoder, DecoderResult, Encoding, ISO_2022_JP};

/// The most text that one step decodes.
const STEP: usize = 4096;

/// Turns offsets in the text into offsets in the bytes. They must be asked for in order.
pub struct ByteOffsets<'a> {
    bytes: &'a [u8],
    text: &'a str,
    decoder: Decoder,
    /// How many bytes have been read, and how much text they gave.
    read: usize,
    written: usize,
    scratch: [u8; STEP + 16],
}

impl<'a> ByteOffsets<'a> {
    /// `bytes` have no byte-order mark, and decode to `text`.
    pub fn new(encoding: &'static Encoding, bytes: &'a [u8], text: &'a str) -> ByteOffsets<'a> {
        let decoder = encoding.new_decoder_without_bom_handling();
        ByteOffsets { bytes, text, decoder, read: 0, written: 0, scratch: [0; STEP + 16] }
    }

    /// The offset just after the last byte of the character that ends at `offset` of the text.
    pub fn find(&mut self, offset: usize) -> usize {
        // Where decoding changed nothing, the text is borrowed from the bytes.
        if core::ptr::eq(self.bytes, self.text.as_bytes()) {
            return offset;
        } else if offset == self.text.len() {
            return self.bytes.len();
        }
        while self.written < offset && self.read < self.bytes.len() {
            // No byte gives more than 4 bytes of text, so this cannot pass the offset.
            self.decode(((offset - self.written).min(STEP) / 4).max(1));
        }
        self.read
    }

    /// Decodes up to `len` more bytes.
    fn decode(&mut self, len: usize) {
        let end = self.bytes.len().min(self.read + len);
        let (input, is_last) = (&self.bytes[self.read..end], end == self.bytes.len());
        let (result, read, written) =
            self.decoder.decode_to_utf8_without_replacement(input, &mut self.scratch, is_last);
        (self.read, self.written) = (self.read + read, self.written + written);

        if let DecoderResult::Malformed(_, read_after) = result {
            self.written += char::REPLACEMENT_CHARACTER.len_utf8();
            // The decoder may have read on past the invalid bytes. A new one starts right after
            // them, except in the one encoding where that would lose the state.
            let encoding = self.decoder.encoding();
            if encoding != ISO_2022_JP {
                self.read -= usize::from(read_after);
                self.decoder = encoding.new_decoder_without_bom_handling();
            }
        }
    }
}
