//! The one way from stored bytes to counts, for single sheets, columns and files alike.

use simdcss::corpus::{Body, Reader};
use simdcss::stats::{Sample, Stats};
use simdcss::{Arena, Encoding, Error};

use crate::input::Css;
use crate::options::Options;

/// A stylesheet that is not yet decoded.
#[derive(Clone, Copy)]
pub struct Stored<'a> {
    pub bytes: &'a [u8],
    pub encoding: Option<Encoding>,
    pub is_attribute: bool,
    pub is_truncated: bool,
}

impl<'a> Stored<'a> {
    /// Text is UTF-8, whatever its `@charset` says.
    pub fn new(bytes: &'a [u8], is_text: bool) -> Stored<'a> {
        let encoding = is_text.then_some(Encoding::UTF_8);
        Stored { bytes, encoding, is_attribute: false, is_truncated: false }
    }

    /// The sheet in a `value` of a column, or the reason why there is none.
    pub fn of_value(
        value: Option<&'a [u8]>,
        is_text: bool,
        reader: &Reader,
    ) -> Result<Stored<'a>, String> {
        let stored = Stored::new(value.ok_or("the value is null")?, is_text);
        reader.refusal(stored.bytes, stored.encoding).map_or(Ok(stored), Err)
    }
}

impl<'a> From<&'a Css> for Stored<'a> {
    fn from(css: &'a Css) -> Stored<'a> {
        match css {
            Css::Text(text) => Stored::new(text.as_bytes(), true),
            Css::Bytes(bytes) => Stored::new(bytes, false),
        }
    }
}

impl<'a> From<Body<'a>> for Stored<'a> {
    fn from(body: Body<'a>) -> Stored<'a> {
        let (is_attribute, is_truncated) = (body.is_attribute(), body.is_truncated());
        Stored { bytes: body.bytes(), encoding: body.encoding(), is_attribute, is_truncated }
    }
}

/// Counts one sheet after another in the same memory.
pub struct Counter {
    options: Options,
    arena: Arena,
}

impl Counter {
    pub fn new(options: Options) -> Counter {
        Counter { options, arena: Arena::new() }
    }

    /// Adds `sheet` to `stats`, and gives the encoding that it was read in.
    pub fn add(&mut self, stats: &mut Stats, sheet: Stored<'_>) -> Result<Encoding, Error> {
        self.arena.reset();
        let decoded = self.options.decoder(sheet.encoding).decode(sheet.bytes);
        let sample: Sample<'_> = if sheet.is_attribute {
            self.options.parser.parse_block_contents(&self.arena, &decoded)?.into()
        } else {
            self.options.parser.parse_stylesheet(&self.arena, &decoded)?.into()
        };
        let encoding = decoded.encoding();
        stats.add(sample.decoded_from(sheet.bytes.len(), encoding).truncated(sheet.is_truncated));
        Ok(encoding)
    }
}
