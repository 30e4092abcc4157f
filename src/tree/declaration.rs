//! Declarations. The last steps of section 5.5.6, which trim the value, are taken on request.

use core::ops::Range;

use super::layout::{DECLARATION, Entry, Tree};
use super::{Values, located};
use crate::scan::{Tag, Tape};
use crate::token::{Text, Tokens};

/// `name: value`, perhaps with `!important`.
#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub(crate) tree: &'a Tree<'a>,
    pub(crate) index: u32,
}

located!(Declaration, "Its bytes in the source, from its name through its value or `!important`.");

impl<'a> Declaration<'a> {
    #[inline(always)]
    fn entry(self) -> Entry {
        self.tree.entry(self.index)
    }

    #[inline(always)]
    fn tape(self) -> &'a Tape<'a> {
        &self.tree.linked.tape
    }

    pub(crate) fn extent(self) -> Range<u32> {
        let Entry { first, stop, .. } = self.entry();
        Values::new(self.tree.linked, first..stop).trim().extent()
    }

    /// Its name.
    #[inline]
    pub fn name(self) -> Text<'a> {
        self.tree.first_token(self.index).name(0, 0)
    }

    /// Whether its name starts with `--`.
    #[inline]
    pub fn is_custom_property(self) -> bool {
        self.name().starts_with("--")
    }

    /// Its value, without `!important` and the whitespace and comments around it.
    #[inline(always)]
    pub fn values(self) -> Values<'a> {
        match (self.entry().next - DECLARATION).checked_sub(1).zip(self.tree.ranges.as_ref()) {
            Some((place, ranges)) => {
                let firsts = &ranges.firsts[place as usize..];
                Values::new(ranges.linked, firsts[0]..firsts[1] - 1)
            }
            None => self.written().0,
        }
    }

    /// Whether it ends with `!important`.
    #[inline]
    pub fn is_important(self) -> bool {
        self.written().1
    }

    /// For a custom property, its value as it is written, with comments and escapes left in. Line
    /// breaks and NUL are replaced as in section 3.3.
    pub fn original_text(self) -> Option<Text<'a>> {
        self.is_custom_property().then(|| Text::verbatim(self.values().source()))
    }

    /// Its tokens as they were scanned, from its name up to the `;` or `}` that ends it. The
    /// comments that are not within its value are found here.
    pub fn tokens(self) -> Tokens<'a> {
        Tokens::new(self.tape(), self.entry().first..self.entry().stop)
    }

    /// The value on the main tape, and whether it is important.
    #[inline(always)]
    pub(crate) fn written(self) -> (Values<'a>, bool) {
        match self.usual_value() {
            Some(tokens) => (Values::new(self.tree.linked, tokens), false),
            None => self.any_value(),
        }
    }

    /// The tokens of the value, if it is plain from a few tags at each end: the colon follows the
    /// name, a `;` or `}` follows the value, and no comment or `!` is near.
    #[inline(always)]
    fn usual_value(self) -> Option<Range<u32>> {
        const SPACE: u8 = Tag::Whitespace.byte();
        let Entry { first, stop, .. } = self.entry();
        let tags = self.tape().tags();
        let head @ [_, colon, after_colon, _] = *tags.get(first as usize..)?.first_chunk()?;
        let (&end_byte, tail) = tags.get(..=stop as usize)?.split_last()?;
        // At most `! important ` comes before the stop, so these four would hold the `!`.
        let tail: &[u8; 4] = tail.last_chunk()?;

        let start = first + 2 + u32::from(after_colon == SPACE);
        let end = stop - u32::from(tail[3] == SPACE);
        let has_comment = holds(head, Tag::Comment) | holds(*tail, Tag::Comment);
        let is_usual = (colon == Tag::Colon.byte())
            & (end_byte != Tag::End.byte())
            & !(has_comment | holds(*tail, Tag::Delim))
            & (start < end);
        is_usual.then_some(start..end)
    }

    #[inline(never)]
    fn any_value(self) -> (Values<'a>, bool) {
        let (linked, tape) = (self.tree.linked, self.tape());
        let Entry { first, stop, .. } = self.entry();
        let colon =
            if tape.tag(first + 1) == Tag::Colon { first + 1 } else { tape.skip_trivia(first + 1) };
        let start = tape.skip_trivia(colon + 1).min(stop);
        if linked.ends_open(start..stop) {
            return (Values::new(linked, start..stop), false);
        }
        let end = tape.trim_trivia(start, stop);
        // In a value of fewer than two tokens this falls on the name or the colon, and fails.
        let before_last = tape.trim_trivia(start, end - 1) - 1;
        let important = tape.tag(before_last) == Tag::Delim
            && linked.token(before_last).source() == "!"
            && linked.token(end - 1).is_ident("important");
        let end = if important { tape.trim_trivia(start, before_last) } else { end };
        (Values::new(linked, start..end), important)
    }
}

/// Whether any of four `bytes` of a tape is `tag`. Subtracting 1 from a byte sets its high bit only
/// if it was 0, since no byte of a tape has that bit.
#[inline(always)]
fn holds(bytes: [u8; 4], tag: Tag) -> bool {
    let differences = u32::from_le_bytes(bytes) ^ u32::from_le_bytes([tag.byte(); 4]);
    (differences.wrapping_sub(0x0101_0101) & 0x8080_8080) != 0
}
