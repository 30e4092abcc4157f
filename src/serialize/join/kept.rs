//! Writes the source of a validated rule without the text that is no longer in its tree.
//!
//! That text is well-formed CSS. Copied with the rest, it would be read back as rules and
//! declarations that the caller's filter never saw.
//!
//! ```text
//! source    a { top: 0; /* why */ behavior: url(b); left: 0 }
//! written   a { top: 0; /* why */ left: 0 }
//! ```

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::scan::Tag;
use crate::serialize::items::looks_like_declaration;
use crate::serialize::{ending, verbatim};
use crate::tree::layout::Tree;
use crate::tree::{Rule, Values};

/// Writes the rule at the entry `root` of `tree`, which has a block, and closes what it leaves open.
pub(super) fn write(
    tree: &Tree<'_>,
    root: u32,
    ascii_only: bool,
    text: &mut String,
) -> fmt::Result {
    let mut copier = KeptCopier { tree, ascii_only, text, next: tree.entry(root).first };
    // The rules around the next entry. A rule comes just before its contents, so one loop takes them
    // at any depth.
    let mut open = Vec::new();
    for index in root..tree.entry(root).next {
        let entry = tree.entry(index);
        let has_block = tree.stops_at(entry, Tag::OpenCurly);
        copier.skip_to(entry.first)?;
        copier.copy(entry.first..if has_block { entry.stop } else { tree.after(entry) })?;
        if has_block {
            copier.bracket("{");
            open.push(index);
        }
        while let Some(rule) = open.pop_if(|rule| tree.entry(*rule).next == index + 1) {
            copier.skip_to(tree.linked.closer(tree.entry(rule).stop))?;
            copier.bracket("}");
            let ends_block = open.last().is_some_and(|&outer| tree.entry(outer).next == index + 1);
            if ends_block && looks_like_declaration(Rule::at(tree, rule)) {
                copier.text.push('!');
            }
        }
    }
    Ok(())
}

struct KeptCopier<'a> {
    tree: &'a Tree<'a>,
    ascii_only: bool,
    text: &'a mut String,
    /// The first token that is neither written nor skipped.
    next: u32,
}

impl KeptCopier<'_> {
    /// Writes the source of `tokens`, and closes what the end of the input leaves open in them.
    fn copy(&mut self, tokens: Range<u32>) -> fmt::Result {
        self.next = tokens.end;
        let values = Values::new(self.tree.linked, tokens);
        verbatim::write(self.text, values.source(), self.ascii_only)?;
        ending::write(self.text, values)
    }

    /// Writes the next token, which is this `bracket` unless the input ends before it.
    fn bracket(&mut self, bracket: &str) {
        self.text.push_str(bracket);
        self.next += u32::from(self.tree.linked.tape.tag(self.next) != Tag::End);
    }

    /// Passes the tokens before `end`, which belong to no entry. Of dropped text, only the comments
    /// before it and the comments and whitespace after it are written.
    fn skip_to(&mut self, end: u32) -> fmt::Result {
        let (start, tape) = (self.next, &self.tree.linked.tape);
        let dropped = tape.skip_trivia(start)..tape.trim_trivia(start, end);
        if dropped.is_empty() {
            return self.copy(start..end);
        }
        let has_space = dropped.start > start && tape.tag(dropped.start - 1) == Tag::Whitespace;
        self.copy(start..dropped.start - u32::from(has_space))?;
        self.copy(dropped.end..end)
    }
}
