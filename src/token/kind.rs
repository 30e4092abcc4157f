//! The kinds of token (section 4), and the value that each kind carries.

use core::fmt;

use super::{Number, Text};
use crate::scan::Tag;

macro_rules! kinds {
    ($($kind:ident, $name:literal, $example:literal, $($tag:ident)|+;)*) => {
        /// The kind of a [`Token`](crate::Token).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum TokenKind {
            $(#[doc = $example] $kind,)*
        }

        impl TokenKind {
            /// The `type` in the command's JSON, such as `at-keyword` or `{`.
            pub fn name(self) -> &'static str {
                match self {
                    $(TokenKind::$kind => $name,)*
                }
            }

            /// The set of its tags.
            pub(crate) fn tags(self) -> u32 {
                match self {
                    $(TokenKind::$kind => $(Tag::$tag.bit())|+,)*
                }
            }

            #[inline(always)]
            pub(crate) fn of(tag: Tag) -> TokenKind {
                match tag {
                    $($(Tag::$tag)|+ => TokenKind::$kind,)*
                }
            }
        }
    };
}

kinds! {
    Ident, "ident", "`red`", Ident;
    Function, "function", "`rgb(`", Function;
    AtKeyword, "at-keyword", "`@media`", AtKeyword;
    Hash, "hash", "`#fff`", Hash;
    String, "string", "`\"text\"`", String | UnclosedString;
    BadString, "bad-string", "A string that a line break cuts short.", BadString;
    Url, "url", "`url(a.png)`. With quotes it is a function and a string.", Url | UnclosedUrl;
    BadUrl, "bad-url", "`url(a b)`", BadUrl;
    Delim, "delim", "Any other one code point, such as `>`.", Delim | OddDelim | DoubleSlash;
    Number, "number", "`1.5`", Number;
    Percentage, "percentage", "`50%`", Percentage;
    Dimension, "dimension", "`2em`", Dimension;
    UnicodeRange, "unicode-range", "`U+0-7F`, only in a `unicode-range` value.", UnicodeRange;
    // No handle points at the end of a tape.
    Whitespace, "whitespace", "A run of spaces, tabs and line breaks.", Whitespace | End;
    Comment, "comment", "`/* text */`", Comment | UnclosedComment;
    Cdo, "cdo", "`<!--`", Cdo;
    Cdc, "cdc", "`-->`", Cdc;
    Colon, "colon", "`:`", Colon;
    Semicolon, "semicolon", "`;`", Semicolon;
    Comma, "comma", "`,`", Comma;
    OpenSquare, "[", "`[`", OpenSquare;
    CloseSquare, "]", "`]`", CloseSquare;
    OpenParen, "(", "`(`", OpenParen;
    CloseParen, ")", "`)`", CloseParen;
    OpenCurly, "{", "`{`", OpenCurly;
    CloseCurly, "}", "`}`", CloseCurly;
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A token's kind together with its value. Nothing in it is decoded until it is read.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum TokenData<'a> {
    /// A name.
    Ident(Text<'a>),
    /// The name before `(`.
    Function(Text<'a>),
    /// The name after `@`.
    AtKeyword(Text<'a>),
    /// `#` and a name.
    Hash {
        /// The name after `#`.
        value: Text<'a>,
        /// Whether that is an identifier, so that the token can be an ID selector.
        id: bool,
    },
    /// The text between the quotes.
    String(Text<'a>),
    /// A string that a line break cuts short.
    BadString,
    /// The text of an unquoted url, without the whitespace around it.
    Url(Text<'a>),
    /// An unquoted url with something in it that needs quotes.
    BadUrl,
    /// A code point that is no other token.
    Delim(char),
    /// A number.
    Number(Number<'a>),
    /// The number before `%`.
    Percentage(Number<'a>),
    /// A number with a unit.
    Dimension {
        /// The number.
        number: Number<'a>,
        /// The unit.
        unit: Text<'a>,
    },
    /// An inclusive range of code points. It may be empty, or reach beyond Unicode.
    UnicodeRange {
        /// The first.
        start: u32,
        /// The last.
        end: u32,
    },
    /// A run of whitespace.
    Whitespace,
    /// The text between `/*` and `*/`.
    Comment(Text<'a>),
    /// `<!--`
    Cdo,
    /// `-->`
    Cdc,
    /// `:`
    Colon,
    /// `;`
    Semicolon,
    /// `,`
    Comma,
    /// `[`
    OpenSquare,
    /// `]`
    CloseSquare,
    /// `(`
    OpenParen,
    /// `)`
    CloseParen,
    /// `{`
    OpenCurly,
    /// `}`
    CloseCurly,
}
