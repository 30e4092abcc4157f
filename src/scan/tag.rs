//! What the tape records about a token: one byte, a [`Tag`] and an escape flag.

macro_rules! tags {
    ($($(#[$doc:meta])* $tag:ident,)*) => {
        /// A token's kind, as finely as the parser needs it. The order matters: the parser finds
        /// all tags from [`Tag::NOTABLE`] or [`Tag::STOP`] on with one vector comparison, and
        /// `words` adds up the numbers of some.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(u8)]
        pub enum Tag {
            $($(#[$doc])* $tag,)*
        }

        impl Tag {
            /// The tag in a byte of the tape. This compiles to a shift and a mask.
            #[inline(always)]
            pub const fn of(byte: u8) -> Tag {
                match (byte >> 1) & 31 {
                    $(number if number == Tag::$tag as u8 => Tag::$tag,)*
                    _ => unreachable!(),
                }
            }
        }
    };
}

tags! {
    Delim,
    Ident,
    AtKeyword,
    Hash,
    Number,
    Percentage,
    Dimension,
    String,
    Url,
    UnicodeRange,
    Cdo,
    Cdc,
    Colon,
    Comma,
    Whitespace,
    Comment,
    UnclosedComment,
    OpenParen,
    UnclosedString,
    UnclosedUrl,
    BadString,
    BadUrl,
    /// A delim that is a backslash or not ASCII.
    OddDelim,
    /// A delim that is the first slash of `//`.
    DoubleSlash,
    Function,
    OpenSquare,
    CloseParen,
    CloseSquare,
    Semicolon,
    OpenCurly,
    CloseCurly,
    /// Follows the last token and holds its end.
    End,
}

/// Set in the byte of a token that holds a backslash or NUL, whose value so differs from its text.
pub const ESCAPED: u8 = 1;

impl Tag {
    /// The first of the tags that are brackets, stops or worth a diagnostic.
    pub const NOTABLE: Tag = Tag::UnclosedComment;
    /// The first of the tags that can end a declaration or a prelude.
    pub const STOP: Tag = Tag::Semicolon;

    /// The set of both kinds of comment.
    pub const COMMENTS: u32 = Tag::Comment.bit() | Tag::UnclosedComment.bit();
    pub const CLOSERS: u32 = Tag::CloseParen.bit() | Tag::CloseSquare.bit() | Tag::CloseCurly.bit();

    /// The set of this tag alone.
    #[inline(always)]
    pub const fn bit(self) -> u32 {
        1 << self as u8
    }

    #[inline(always)]
    pub const fn is_in(self, set: u32) -> bool {
        (set >> self as u8) & 1 == 1
    }

    /// The byte of the tape for this tag, without [`ESCAPED`].
    #[inline(always)]
    pub const fn byte(self) -> u8 {
        (self as u8) << 1
    }

    #[inline(always)]
    pub const fn is_comment(self) -> bool {
        matches!(self, Tag::Comment | Tag::UnclosedComment)
    }

    /// Whitespace or a comment.
    #[inline(always)]
    pub const fn is_trivia(self) -> bool {
        matches!(self, Tag::Whitespace | Tag::Comment | Tag::UnclosedComment)
    }

    /// The same for a byte of the tape. These tokens never have the escape flag.
    #[inline(always)]
    pub const fn is_trivia_byte(byte: u8) -> bool {
        Tag::Whitespace.byte() <= byte && byte <= Tag::UnclosedComment.byte()
    }

    #[inline(always)]
    pub const fn is_opener(self) -> bool {
        self.is_in(
            Tag::Function.bit()
                | Tag::OpenParen.bit()
                | Tag::OpenSquare.bit()
                | Tag::OpenCurly.bit(),
        )
    }

    #[inline(always)]
    pub const fn is_closer(self) -> bool {
        self.is_in(Tag::CLOSERS)
    }

    /// The tag that closes this one.
    #[inline(always)]
    pub const fn closer(self) -> Option<Tag> {
        match self {
            Tag::Function | Tag::OpenParen => Some(Tag::CloseParen),
            Tag::OpenSquare => Some(Tag::CloseSquare),
            Tag::OpenCurly => Some(Tag::CloseCurly),
            _ => None,
        }
    }
}

/// One token that was taken by itself, and is not yet on a tape.
#[derive(Clone, Copy)]
pub struct Single {
    pub len: usize,
    /// Its byte for the tape.
    pub byte: u8,
}
