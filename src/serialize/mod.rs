//! Serialization (section 9). It takes a stylesheet or any part of one, and gives CSS text.

mod buffer;
mod escape;
mod fragment;
mod items;
mod merge;
mod plain;
#[cfg(test)]
mod tests;
mod verbatim;
mod writer;

use alloc::string::{String, ToString};
use core::fmt;

pub use escape::{Escaped, escape_identifier, escape_string, escape_url};
pub use fragment::Fragment;
use fragment::FragmentPart;
use writer::Writer;

/// Writes a stylesheet, or any node or list of values in one, as CSS.
///
/// ```
/// use simdcss::Serializer;
///
/// let css = r"li:nth-child(4n+3)  { /* new */ CO\4Cor : red; content: 'é' }";
/// let arena = simdcss::Arena::new();
/// let sheet = simdcss::parse_stylesheet(&arena, css)?;
/// assert_eq!(Serializer::lossless().to_string(sheet), css);
///
/// let ascii = Serializer::normalized().ascii_only(true);
/// let rule = sheet.rules().next().unwrap();
/// assert_eq!(ascii.to_string(rule), r#"li:nth-child(4n+3) {COLor:red;content:"\e9 "}"#);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Serializer {
    is_lossless: bool,
    ascii_only: bool,
}

impl Serializer {
    /// Writes the source, byte for byte. That includes a `@charset`, even if it names the encoding
    /// that the text was decoded from and is no longer in.
    pub const fn lossless() -> Serializer {
        Serializer { is_lossless: true, ascii_only: false }
    }

    /// Writes from the tree. Parsing the result gives the same tree, except that adjacent
    /// whitespace tokens become one.
    ///
    /// - Comments, and whatever error recovery dropped, are left out. `/**/` stands only between
    ///   tokens that would otherwise merge or spell `</style`.
    /// - Names, strings and urls are escaped afresh. Numbers stay as they are written, and so do
    ///   the values of custom properties and of `unicode-range`, whose text has a meaning.
    /// - What the input leaves open is closed, unless it is in one of those values.
    /// - A `@charset` that does not name UTF-8 gets single quotes, so that it declares nothing, and
    ///   the names, strings and urls after it are written in ASCII.
    pub const fn normalized() -> Serializer {
        Serializer { is_lossless: false, ascii_only: false }
    }

    /// Writes every code point beyond ASCII as an escape.
    ///
    /// Names, strings and urls keep their values. The text of a comment or a custom property does
    /// change, and a [non-ASCII delim](crate::Code::NonAsciiDelim), which has no escape, becomes
    /// part of a name, as under [`Idents::Any`](crate::Idents::Any).
    #[must_use]
    pub const fn ascii_only(self, ascii_only: bool) -> Serializer {
        Serializer { ascii_only, ..self }
    }

    /// The text of `fragment`.
    pub fn to_string<'a>(&self, fragment: impl Into<Fragment<'a>>) -> String {
        self.display(fragment).to_string()
    }

    /// The text of `fragment`, for `write!` to send to a file or a buffer piece by piece.
    pub fn display<'a, F: Into<Fragment<'a>>>(
        &self,
        fragment: F,
    ) -> impl fmt::Display + use<'a, F> {
        Serialized(*self, fragment.into())
    }
}

struct Serialized<'a>(Serializer, Fragment<'a>);

impl fmt::Display for Serialized<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Serialized(Serializer { is_lossless, ascii_only }, Fragment { source, part }) = *self;
        if is_lossless {
            return verbatim::write(f, source, ascii_only);
        }
        let mut writer = Writer::new(f, source.len(), ascii_only);
        match part {
            FragmentPart::Stylesheet(sheet) => writer.stylesheet(sheet),
            FragmentPart::Block(block) => writer.block(block),
            FragmentPart::Rule(rule) => writer.rule(rule),
            FragmentPart::Declaration(declaration) => writer.declaration(declaration),
            FragmentPart::Values(values) => writer.values(values),
            FragmentPart::Value(value) => writer.value(value),
        }?;
        writer.out.flush()
    }
}
