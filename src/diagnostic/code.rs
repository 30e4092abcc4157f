//! The kinds of diagnostic: a stable name, a severity and plain words for each.

use core::fmt;

/// How serious a [`Diagnostic`](crate::Diagnostic) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// A parse error, as the specification defines it.
    Error,
    /// Something that the specification passes in silence, but an author wants to know.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

macro_rules! codes {
    ($($code:ident, $name:literal, $severity:ident, $message:literal;)*) => {
        /// The kind of a [`Diagnostic`](crate::Diagnostic). Its name is stable; its words are not.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!(stringify!($severity), " `", $name, "`: ", $message, ".")] $code,)*
        }

        impl Code {
            pub(super) const ALL: &[Code] = &[$(Code::$code,)*];

            /// The name in the command's output, such as `bad-string`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$code => $name,)*
                }
            }

            /// Whether this is an error or a warning, unless a [`Policy`](crate::Policy) denies it.
            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$code => Severity::$severity,)*
                }
            }

            /// What a diagnostic of this code means, in one line. Most have more exact words.
            pub fn description(self) -> &'static str {
                match self {
                    $(Code::$code => $message,)*
                }
            }
        }
    };
}

codes! {
    // Decoding.
    InvalidEncoding, "invalid-encoding", Warning,
        "some bytes are not valid in the stylesheet's encoding";

    // Tokens.
    HtmlDocument, "html-document", Warning,
        "this looks like HTML, not CSS; perhaps an error page was saved in place of the stylesheet";
    UnclosedComment, "unclosed-comment", Error,
        "this comment has no closing `*/`, so it hides the rest of the input";
    UnclosedString, "unclosed-string", Error,
        "the input ends inside this string; add the closing quote";
    UnclosedUrl, "unclosed-url", Error,
        "the input ends inside this `url(`; add the closing `)`";
    BadString, "bad-string", Error,
        "the line ends inside this string; add the closing quote, or `\\` before the line break";
    BadUrl, "bad-url", Error,
        "an unquoted url cannot hold spaces, quotes, `(` or control characters; put it in quotes";
    InvalidEscape, "invalid-escape", Error,
        "this backslash escapes nothing: a line break or the end of the input follows it";
    NonAsciiDelim, "non-ascii-delim", Warning,
        "the specification does not allow this character in a name, though Chromium does; \
         escape it, or set the option `idents` to `any` to read it as Chromium does";
    LineComment, "line-comment", Warning,
        "`//` does not start a comment in CSS, and spoils the rule or declaration after it; \
         write `/* … */`";

    // Brackets.
    UnmatchedCloser, "unmatched-closer", Error,
        "this closing bracket matches no opening one";
    UnclosedBlock, "unclosed-block", Warning,
        "this bracket is never closed, so the rest of the input is inside it";

    // Rules and declarations.
    MissingBlock, "missing-block", Error,
        "the input ends before this rule has a `{ … }` block, so the rule is dropped";
    InvalidDeclaration, "invalid-declaration", Error,
        "this is neither a declaration (`name: value`) nor a rule with a `{ … }` block, \
         so it is dropped";
    CustomPropertyRule, "custom-property-rule", Warning,
        "a rule cannot start like a custom property (`--name:`), so this one is dropped";

    // The entry points that want exactly one thing.
    EmptyInput, "empty-input", Error,
        "the input holds only whitespace and comments";
    ExtraInput, "extra-input", Error,
        "only one rule or value was expected, but more follows";

    // Validation against grammars.
    InvalidSelector, "invalid-selector", Error,
        "this selector is not valid, so its rule is dropped";
    UnknownAtRule, "unknown-at-rule", Error,
        "no standard at-rule has this name, so the rule is dropped";
    InvalidRule, "invalid-rule", Error,
        "this rule does not match its grammar, so it is dropped";
    MisplacedRule, "misplaced-rule", Error,
        "this rule is not allowed here, so it is dropped";
    RejectedDeclaration, "rejected-declaration", Error,
        "this declaration is not valid here, so it is dropped";

    // The grammars of CSS2 and CSS 2.2.
    UnexpectedToken, "unexpected-token", Error,
        "the grammar does not allow this token here";
    InvalidColor, "invalid-color", Error,
        "a color must have 3 or 6 hexadecimal digits";

    // Mistakes that are no parse error, which only `Parser::find_mistakes` looks for.
    MissingSemicolon, "missing-semicolon", Warning,
        "a `;` is missing after this, so what follows is read as part of it";
    StraySemicolon, "stray-semicolon", Warning,
        "this `;` ends nothing, so it becomes part of the next rule's selector and spoils that \
         rule";
    StrayExclamation, "stray-exclamation", Warning,
        "a value can have a `!` only in `!important` at its end, so browsers drop this \
         declaration";
    StrayBom, "stray-bom", Warning,
        "an invisible byte-order mark (U+FEFF) is read as part of a name here; it was probably \
         left when files were joined";
    MergeConflict, "merge-conflict", Warning,
        "this is a marker of a merge conflict that was not resolved";
    UnmatchableMediaQuery, "unmatchable-media-query", Warning,
        "this media query can never match";
    UnmatchableSupports, "unmatchable-supports", Warning,
        "without a space before its `(` this word is a function, and as a test that is always false";

    // Dead CSS, which only `Parser::check` looks for.
    NeverValidValue, "never-valid-value", Warning,
        "no value of its variables makes this declaration valid, so browsers unset the property";
    DraftOnlyValue, "draft-only-value", Warning,
        "only a draft allows this value, and Chromium drops the declaration";
    IgnoredSelector, "ignored-selector", Warning,
        "this selector is not valid, so `:is()` or `:where()` leaves it out";
    NestedInPseudoElement, "nested-in-pseudo-element", Warning,
        "`&` cannot stand for the pseudo-element of the rule around, so this rule never applies; \
         write its whole selector outside that rule";
    MixedVendorSelectors, "mixed-vendor-selectors", Warning,
        "a browser that does not know one vendor's pseudo drops the whole rule, with its other \
         selectors";

    // The comments that `Parser::check` obeys.
    InvalidDisableComment, "invalid-disable-comment", Warning,
        "this comment for simdcss has a word that means nothing";
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
