//! Serialization (section 9). It takes a stylesheet or any part of one, and gives CSS text.

mod buffer;
pub(crate) mod charset;
pub(crate) mod ending;
pub(crate) mod escape;
pub(crate) mod fragment;
pub(crate) mod items;
pub(crate) mod merge;
mod plain;
mod spelling;
#[cfg(test)]
mod tests;
pub(crate) mod verbatim;
pub(crate) mod writer;

use alloc::string::{String, ToString};
use core::fmt;

pub use escape::{Escaped, escape_identifier, escape_string, escape_url};
pub use fragment::Fragment;
use fragment::FragmentPart;
use writer::Writer;

/// Writes a stylesheet, or any node or list of values in one, as CSS. To write several nodes, use
/// the method `join` (feature `edit`): their texts are not safe to join by hand.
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
    pub(crate) is_lossless: bool,
    pub(crate) ascii_only: bool,
}

impl Serializer {
    /// Writes the source, which is the text after decoding, byte for byte.
    ///
    /// - It keeps comments, whitespace, escapes and any `</style`, and also what error recovery or
    ///   validation dropped from the tree.
    /// - It keeps a `@charset`, even if that names the encoding that the text is no longer in.
    /// - It cannot keep what decoding took away: the byte-order mark, the encoding and invalid bytes.
    pub const fn lossless() -> Serializer {
        Serializer { is_lossless: true, ascii_only: false }
    }

    /// Writes from the tree. Parsing the result gives the same tree, except that adjacent
    /// whitespace tokens become one.
    ///
    /// - Comments, and whatever error recovery dropped, are left out. `/**/` stands only between
    ///   tokens that would otherwise merge or spell `</style`.
    /// - Names, strings and urls are escaped afresh, but an escape of a control character or of
    ///   anything beyond ASCII stays. So ASCII in gives ASCII out.
    /// - Numbers stay as they are written, and so do the values of custom properties and of
    ///   `unicode-range`, whose text has a meaning.
    /// - The result never holds `</style`, in any letter case, so it can go in HTML's `style`
    ///   element. In those values it becomes `</\style`, and NUL becomes `\fffd `.
    /// - What the input leaves open is closed, unless it is in one of those values. There the text
    ///   ends as the input did, and would swallow what you put after it. `join` closes those too,
    ///   also in a list of one.
    /// - A `@charset` that does not name UTF-8 gets single quotes, so that it declares nothing, and
    ///   the names, strings and urls after it are written in ASCII.
    /// - If a stylesheet declared its encoding, by `@charset` or a byte-order mark, a result that is
    ///   not ASCII declares UTF-8. Where the tree has no such rule, `@charset "UTF-8";` is added.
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

    /// The text of `fragment`, to stand alone. If other CSS will follow it, use `join`.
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
        if let FragmentPart::Stylesheet(sheet) = part
            && !ascii_only
            && charset::must_be_added(sheet)
        {
            f.write_str(charset::UTF_8_RULE)?;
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
        writer.finish()
    }
}
