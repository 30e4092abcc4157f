//! Quicker and looser ways to read a declaration, for the layers that count or list all of them.

use super::Declaration;
#[cfg(feature = "stats")]
use super::Values;
#[cfg(feature = "stats")]
use crate::scan::Tag;
use crate::token::Token;

impl<'a> Declaration<'a> {
    /// The token of its name.
    #[inline(always)]
    pub(crate) fn name_token(self) -> Token<'a> {
        self.tree.first_token(self.index)
    }

    /// Its value, perhaps still with the colon, the whitespace and the `!important` around it.
    /// This is quicker than [`values`](Self::values), for a reader to whom those mean nothing.
    #[cfg(feature = "stats")]
    #[inline(always)]
    pub(crate) fn untrimmed_values(self) -> Values<'a> {
        let entry = self.tree.entry(self.index);
        match self.tree.ranges {
            None => Values::new(self.tree.linked, entry.first + 1..entry.stop),
            // This may be a `unicode-range`, whose value is on a tape of its own.
            Some(_) => self.values(),
        }
    }

    /// A quick test of its last token, which spares most declarations the exact
    /// [`is_important`](Self::is_important).
    #[cfg(feature = "stats")]
    #[inline(always)]
    pub(crate) fn may_be_important(self) -> bool {
        let (tape, stop) = (&self.tree.linked.tape, self.tree.entry(self.index).stop);
        let last = stop - 1 - u32::from(tape.tag(stop - 1) == Tag::Whitespace);
        let (tag, len) = (tape.tag(last), tape.start(last + 1) - tape.start(last));
        let may_be_the_word = (len == "important".len()) | tape.is_escaped(last);
        tag.is_comment() | ((tag == Tag::Ident) & may_be_the_word)
    }
}

#[cfg(feature = "stats")]
impl Values<'_> {
    /// The token after the component value that starts at the token `index`.
    pub(crate) fn after_value(self, index: u32) -> u32 {
        self.linked.after_value(index)
    }
}
