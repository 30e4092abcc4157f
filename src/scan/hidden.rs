//! Finds the bytes of a window that do not mean what they say: those in strings, comments and
//! escapes (sections 4.3.2, 4.3.5, 4.3.7).
//!
//! Two kinds of quote and comments hide one another, so parity finds them only in a window that
//! has just one of the three. Otherwise they are taken in order, a few instructions for each.

use super::class::{
    self, BACKSLASH, DOUBLE_QUOTE, HEX_DIGIT, NEWLINE, SINGLE_QUOTE, SLASH, STAR, UNCOMMON,
};
use super::kernel::{Simd, WIDTH};
use super::mask::{lowest, skip_run};
use super::roles::Classes;

#[derive(Default)]
pub struct Hidden {
    /// The bytes of strings and comments.
    pub enclosed: u64,
    /// All of those but the first of each.
    pub continues: u64,
    /// The last byte of each string.
    pub strings: u64,
    /// The last byte of each comment.
    pub comments: u64,
    /// The backslashes that are not in comments.
    pub backslashes: u64,
    /// In names: each backslash and the byte that it escapes.
    pub escapes: u64,
    /// In names: the bytes of non-ASCII code points.
    pub wide: u64,
    pub hard: u64,
    /// The first byte of a comment that goes on beyond the window.
    pub open_comment: u64,
}

impl Hidden {
    /// `warned` marks the bytes that may be part of `url(` or `-->`.
    #[cfg_attr(optimized, inline(always))]
    pub fn find<S: Simd>(simd: S, block: S::Block, classes: &Classes<u64>, warned: u64) -> Hidden {
        let backslash = simd.class(block, &BACKSLASH);
        let escaped = escaped(backslash);
        let (double, single) = (simd.class(block, &DOUBLE_QUOTE), simd.class(block, &SINGLE_QUOTE));
        let (quote, double, single) = (double | single, double & !escaped, single & !escaped);
        let (slash, star) = (simd.class(block, &SLASH), simd.class(block, &STAR));

        let mut hidden = Hidden::default();
        let comment_openers = slash & star >> 1 & !escaped;
        let mut in_comments = 0;
        if comment_openers != 0 || double != 0 && single != 0 {
            in_comments = hidden.in_order([double, single], comment_openers, slash & star << 1);
        } else if double | single != 0 {
            hidden.by_parity(double | single);
        }

        let open = !hidden.enclosed;
        hidden.backslashes = backslash & !in_comments;
        hidden.escapes = (backslash | escaped) & open;
        hidden.wide = simd.non_ascii(block) & open;

        let newline = simd.class(block, &NEWLINE);
        // What is left of the uncommon bytes is `<`, and NUL, which is a name code point.
        let odd = simd.class(block, &UNCOMMON) & !(backslash | quote | slash);
        let mut in_open_text = odd | slash & slash >> 1;
        if hidden.escapes != 0 {
            let hex = simd.class(block, &HEX_DIGIT);
            let takes_space = skip_run(escaped & hex, hex) & classes.space | newline & escaped;
            // The name of a function may be an escaped `url`.
            let name_ends = skip_run(hidden.escapes, classes.name | hidden.escapes);
            in_open_text |= takes_space >> 1 | name_ends & classes.open_paren();
        }
        if warned != 0 {
            let unquoted_url = classes.letter_u() & (classes.open_paren() & !(quote >> 1)) >> 3;
            in_open_text |= unquoted_url | classes.minus() & classes.greater_than() >> 1;
        }
        let in_strings = (newline | odd & classes.name) & hidden.enclosed & !in_comments;
        hidden.hard = in_open_text & open | in_strings;
        hidden
    }

    /// Finds the strings between `quotes` of one kind, where there is no comment.
    ///
    /// ```text
    /// text     a"bc"d"e
    /// quotes   .1..1.1.
    /// odd      .111..11
    /// ```
    #[inline(always)]
    fn by_parity(&mut self, quotes: u64) {
        let odd = [1, 2, 4, 8, 16, 32].into_iter().fold(quotes, |odd, by| odd ^ odd << by);
        (self.enclosed, self.continues, self.strings) = (odd | quotes, odd ^ quotes, quotes & !odd);
    }

    /// Finds strings and comments one after another, and gives the bytes of the comments. `begins`
    /// and `ends` mark the slash of each `/*` and `*/`.
    #[inline(always)]
    fn in_order(&mut self, [double, single]: [u64; 2], begins: u64, ends: u64) -> u64 {
        // Mostly there are only comments, which begin and end in turn, so a subtraction fills them.
        let filled = (ends << 1).wrapping_sub(begins);
        let misplaced = (filled & !(filled << 1) ^ begins) | (filled & !(filled >> 1) ^ ends) << 1;
        if misplaced | (begins | begins << 2) & ends | (double | single | ends) & !filled == 0 {
            (self.enclosed, self.continues, self.comments) = (filled, filled ^ begins, ends);
            self.open_comment = (filled & !ends & 1 << 63).unbounded_shr(begins.leading_zeros());
            return filled;
        }

        let mut in_comments = 0;
        let mut openers = double | single | begins;
        while openers != 0 {
            let opener = lowest(openers);
            let comment = if opener & begins != 0 { u64::MAX } else { 0 };
            let quotes = if opener & double != 0 { double } else { single };
            // The star of `/*/` is not the closer's.
            let ends = ends & (opener << 3).wrapping_neg();
            let closer = lowest(ends & comment | quotes & (opener << 1).wrapping_neg() & !comment);
            // Without a closer, this runs to the end of the window.
            let whole = (closer << 1).wrapping_sub(opener);
            self.enclosed |= whole;
            self.continues |= whole ^ opener;
            self.strings |= closer & !comment;
            self.comments |= closer & comment;
            self.open_comment = if closer == 0 { opener & comment } else { 0 };
            in_comments |= whole & comment;
            openers &= !whole;
        }
        in_comments
    }

    /// Marks as hard the code points among `wide` that the specification keeps out of names.
    /// `text` starts with the window.
    #[inline(always)]
    pub fn check_wide(&mut self, text: &str) {
        self.hard |= first_non_ident(text, self.wide);
    }
}

/// The bytes that a backslash escapes.
///
/// ```text
/// text       a\:b\\\"c
/// backslash  .1..111..
/// escaped    ..1..1.1.
/// ```
#[inline(always)]
fn escaped(mut backslash: u64) -> u64 {
    if backslash & backslash << 1 == 0 {
        return backslash << 1;
    }
    let mut escaped = 0;
    while backslash != 0 {
        let first = lowest(backslash);
        escaped |= first << 1;
        backslash &= !(first | first << 1);
    }
    escaped
}

fn first_non_ident(text: &str, mut wide: u64) -> u64 {
    while wide != 0 {
        let position = wide.trailing_zeros() as usize;
        let Some(char) = text[position..].chars().next() else { break };
        if !class::is_non_ascii_ident(char) {
            return 1 << position;
        }
        let next = position + char.len_utf8();
        wide = if next < WIDTH { wide >> next << next } else { 0 };
    }
    0
}
