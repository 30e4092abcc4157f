//! Edits among rules and declarations.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::gaps::{Gap, KEEPS_RULE};
use super::splice::{self, Content, EditAction, Order, Splice};
use super::{Editor, assemble, text};
use crate::error::Error;
use crate::scan::Tag;
use crate::tree::{Block, Values};

/// The source of `block` without what its tree lacks, and with nothing left open.
pub fn kept_text(block: Block<'_>) -> String {
    let mut editor = block.editor();
    editor.remove_dropped();
    // If validation rejects the declaration `a:{}`, it is a rule even with nothing dropped after it.
    let unsure = editor.gaps().0.iter().filter(|gap| gap.terminator == KEEPS_RULE).cloned();
    Vec::from_iter(unsure).iter().for_each(|gap| editor.terminate_before(gap));
    let Editor { positions, splices, .. } = &editor;
    let splices = splice::arrange(splices, positions).expect("no two dropped items overlap");
    assemble::assemble(positions, positions.all_closed(), &splices).text
}

impl Block<'_> {
    /// Its source without what error recovery or validation dropped, as
    /// `simdcss print --lossless --validate` writes it.
    ///
    /// This is the text after [`Editor::remove_dropped`], less a dropped `@charset` that ASCII does not need.
    pub fn kept_source(self) -> Result<String, Error> {
        let mut editor = self.editor();
        editor.remove_dropped();
        let kept = editor.to_text()?;

        // Validation drops a `@charset`, but the editor keeps it so that the text is not read in the
        // encoding of the page. ASCII does not need it. One that the call allows is in the tree, and stays.
        let is_in_tree = self.items().next().is_some_and(|it| it.span().start == self.span().start);
        let after_charset =
            kept.strip_prefix("@charset \"").and_then(|rest| rest.split_once("\";"));
        Ok(match after_charset {
            Some((_, rest)) if kept.is_ascii() && !is_in_tree => rest.into(),
            _ => kept,
        })
    }
}

impl Editor<'_> {
    /// Removes the text of all that error recovery or validation dropped from the tree, with the
    /// whitespace before it. A `@charset` that starts the text stays.
    ///
    /// A program that removes what it does not allow sees only the tree, and so should call this too.
    ///
    /// ```
    /// let arena = simdcss::Arena::new();
    /// let sheet = simdcss::parse_stylesheet(&arena, "a { top: 0; *position: fixed; } b")?;
    /// let mut editor = sheet.editor();
    /// editor.remove_dropped();
    /// assert_eq!(editor.to_text()?, "a { top: 0; }");
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    pub fn remove_dropped(&mut self) {
        let gaps = self.gaps().0.iter();
        let dropped = Vec::from_iter(gaps.filter_map(|it| Some((it.clone(), it.dropped_to?))));
        for (gap, end) in dropped {
            self.terminate_before(&gap);
            self.remove_dropped_after(&gap, end);
        }
    }

    /// Removes the tokens from `gap` up to `end`, but not the comments between two dropped items.
    fn remove_dropped_after(&mut self, gap: &Gap, end: u32) {
        let (linked, tape) = (self.root.tree.linked, self.root.tape());
        let ends_item = |tag| matches!(tag, Tag::Semicolon | Tag::OpenCurly | Tag::Cdo | Tag::Cdc);
        let mut start = gap.positions.end as u32;
        while start < end {
            let mut last = start;
            while !ends_item(tape.tag(last)) && linked.after_value(last) < end {
                last = linked.after_value(last);
            }
            let after = Values::new(linked, start..linked.after_value(last)).trim().end;
            let has_space =
                start as usize > gap.positions.start && tape.tag(start - 1) == Tag::Whitespace;
            let range = self.positions.range(start - u32::from(has_space)..after);
            let (order, content) = (Order::Dropped, Content::Dropped);
            self.splices.push(Splice { range, text: "".into(), order, content });
            start = tape.skip_trivia(after);
        }
    }

    pub(super) fn edit_item(
        &mut self,
        index: u32,
        action: EditAction,
        css: &str,
    ) -> Result<(), Error> {
        let (tree, entry) = (self.root.tree, self.root.tree.entry(index));
        let with_end = self.positions.range(entry.first..tree.after(entry));
        let range = if entry.is_declaration() { self.head(index).all } else { with_end.clone() };
        let semicolon = (entry.is_declaration() && tree.stops_at(entry, Tag::Semicolon))
            .then_some(entry.stop as usize..with_end.end);
        if action != EditAction::Replace || !entry.is_declaration() {
            let target = if semicolon.is_some() { with_end } else { range };
            return self.put_items(action.range(target), action.order_among_items(), css);
        }

        // The new text takes over the `;` of the declaration, or the lack of one.
        let is_unfinished = self.check_items(range.start, css)?.is_some();
        let (order, content) = (Order::Replacement, Content::Items { is_unfinished });
        self.splices.push(Splice { range, text: String::from(css).into(), order, content });
        if let Some(range) = semicolon.filter(|_| !is_unfinished) {
            self.splices.push(Splice { range, text: "".into(), order, content });
        }
        Ok(())
    }

    /// Puts the items of `css`, each with its `;`, in the place of `range`, which starts in a gap.
    pub(super) fn put_items(
        &mut self,
        range: Range<usize>,
        order: Order,
        css: &str,
    ) -> Result<(), Error> {
        let mut text = String::from(css);
        if let Some(offset) = self.check_items(range.start, css)? {
            text.insert(offset, ';');
        }
        let content = Content::Items { is_unfinished: false };
        self.splices.push(Splice { range, text: text.into(), order, content });
        Ok(())
    }

    /// Checks `css` for the gap at `position`, and then ends the item before that gap. Gives the
    /// offset at which `css` lacks its last `;`, if it does.
    fn check_items(&mut self, position: usize, css: &str) -> Result<Option<usize>, Error> {
        let gap = self.gaps().last_from(position).clone();
        let unfinished = text::check_items(self.new_text(position, css), gap.is_top_level)?;
        self.terminate_before(&gap);
        Ok(unfinished)
    }

    fn terminate_before(&mut self, gap: &Gap) {
        if !gap.terminator.is_empty() {
            self.splices.push(Splice {
                range: gap.positions.start..gap.positions.start,
                text: Cow::Borrowed(gap.terminator),
                order: Order::Terminator,
                content: Content::Terminator,
            });
        }
    }
}
