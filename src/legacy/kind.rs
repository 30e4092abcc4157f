//! The kinds of token, and what each syntax calls them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Css3_2013,
    Css22,
    Css2,
}

impl Syntax {
    pub fn name(self) -> &'static str {
        match self {
            Syntax::Css3_2013 => "the 2013 draft",
            Syntax::Css22 => "CSS 2.2",
            Syntax::Css2 => "CSS2",
        }
    }
}

macro_rules! kinds {
    ($($kind:ident $(| $tag:ident)*, $draft:literal, $css2:literal, $example:literal;)*) => {
        /// The kind of a [`Token`](super::Token). No syntax has them all.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum TokenKind {
            $(#[doc = $example] $kind,)*
        }

        /// A token's kind, as finely as the parsers need it. The rule tables name these.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Tag {
            $($kind, $($tag,)*)*
        }

        impl Tag {
            pub fn kind(self) -> TokenKind {
                match self {
                    $(Tag::$kind $(| Tag::$tag)* => TokenKind::$kind,)*
                }
            }

            pub fn name(self, syntax: Syntax) -> &'static str {
                match (self.kind(), syntax) {
                    (TokenKind::Dimension, Syntax::Css2) => "DIMEN",
                    $((TokenKind::$kind, Syntax::Css3_2013) => $draft,)*
                    $((TokenKind::$kind, _) => $css2,)*
                }
            }
        }
    };
}

// The tags, the name in the 2013 draft, and the name in CSS 2.2 and CSS2.
kinds! {
    // No handle points at the end of a tape.
    Whitespace | End, "whitespace", "S", "A run of spaces, tabs and line breaks.";
    Comment | UnclosedComment, "comment", "COMMENT", "`/* text */`";
    Ident, "ident", "IDENT", "`red`";
    Function, "function", "FUNCTION", "`rgb(`";
    AtKeyword, "at-keyword", "ATKEYWORD", "`@name`. CSS 2.2 has none.";
    Hash, "hash", "HASH", "`#fff`";
    String | UnclosedString, "string", "STRING", "`\"text\"`";
    BadString, "bad-string", "BAD_STRING", "A string that is cut short. CSS2 has none.";
    Url | UnclosedUrl, "url", "URI", "`url(a.png)` or `url(\"a.png\")`";
    BadUrl, "bad-url", "BAD_URI", "A malformed url. CSS2 has none.";
    Number, "number", "NUMBER", "`1.5`";
    Percentage, "percentage", "PERCENTAGE", "`50%`";
    Dimension, "dimension", "DIMENSION", "A number with a unit that has no token of its own.";
    UnicodeRange, "unicode-range", "UNICODERANGE", "`U+0-7F`. CSS 2.2 has none.";
    Cdo, "cdo", "CDO", "`<!--`";
    Cdc, "cdc", "CDC", "`-->`";
    IncludeMatch, "include-match", "INCLUDES", "`~=`";
    DashMatch, "dash-match", "DASHMATCH", "`|=`";
    Colon, "colon", "DELIM", "`:`";
    Semicolon, "semicolon", "DELIM", "`;`";
    Comma, "comma", "DELIM", "`,`";
    OpenSquare, "[", "DELIM", "`[`";
    CloseSquare, "]", "DELIM", "`]`";
    OpenParen, "(", "DELIM", "`(`";
    CloseParen, ")", "DELIM", "`)`";
    OpenCurly, "{", "DELIM", "`{`";
    CloseCurly, "}", "DELIM", "`}`";
    Delim, "delim", "DELIM", "Any other one code point, such as `>`.";

    PrefixMatch, "prefix-match", "", "`^=`, in the 2013 draft.";
    SuffixMatch, "suffix-match", "", "`$=`, in the 2013 draft.";
    SubstringMatch, "substring-match", "", "`*=`, in the 2013 draft.";
    Column, "column", "", "`||`, in the 2013 draft.";

    ImportSym, "", "IMPORT_SYM", "`@import`, in CSS 2.2 and CSS2.";
    PageSym, "", "PAGE_SYM", "`@page`, in CSS 2.2 and CSS2.";
    MediaSym, "", "MEDIA_SYM", "`@media`, in CSS 2.2 and CSS2.";
    FontFaceSym, "", "FONT_FACE_SYM", "`@font-face`, in CSS2.";
    CharsetSym, "", "CHARSET_SYM", "`@charset` in CSS2, and with one space after it in CSS 2.2.";
    ImportantSym, "", "IMPORTANT_SYM", "`!important`, in CSS 2.2 and CSS2.";
    Ems, "", "EMS", "`2em`, in CSS 2.2 and CSS2.";
    Exs, "", "EXS", "`2ex`, in CSS 2.2 and CSS2.";
    Length, "", "LENGTH", "A number with `px`, `cm`, `mm`, `in`, `pt` or `pc`, in CSS 2.2 and CSS2.";
    Angle, "", "ANGLE", "A number with `deg`, `rad` or `grad`, in CSS 2.2 and CSS2.";
    Time, "", "TIME", "A number with `ms` or `s`, in CSS 2.2 and CSS2.";
    Freq, "", "FREQ", "A number with `Hz` or `kHz`, in CSS 2.2 and CSS2.";
}

impl Tag {
    pub fn is_comment(self) -> bool {
        matches!(self, Tag::Comment | Tag::UnclosedComment)
    }

    /// Whitespace or a comment.
    pub fn is_trivia(self) -> bool {
        self == Tag::Whitespace || self.is_comment()
    }

    /// A number with a unit.
    pub fn has_unit(self) -> bool {
        use Tag::{Angle, Dimension, Ems, Exs, Freq, Length, Time};
        matches!(self, Dimension | Ems | Exs | Length | Angle | Time | Freq)
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Tag::Number | Tag::Percentage) || self.has_unit()
    }

    /// The tag that closes this one.
    pub fn closer(self) -> Option<Tag> {
        match self {
            Tag::Function | Tag::OpenParen => Some(Tag::CloseParen),
            Tag::OpenSquare => Some(Tag::CloseSquare),
            Tag::OpenCurly => Some(Tag::CloseCurly),
            _ => None,
        }
    }
}
