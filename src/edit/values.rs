//! Edits of component values and tokens.

use alloc::string::String;
use core::ops::Range;

use super::splice::{Content, EditAction, Order, Splice};
use super::target::{Located, covers};
use super::text::{self, NewText};
use super::{Editor, head, refusal};
use crate::error::Error;
use crate::scan::Tag;
use crate::token::Token;

impl Editor<'_> {
    /// Makes an edit of `tokens`. What they are decides what `css` must be: see [`super::EditTarget`].
    pub(super) fn edit_tokens(
        &mut self,
        Located { tokens, is_bracket }: Located,
        action: EditAction,
        css: &str,
    ) -> Result<(), Error> {
        let mut target = self.positions.range(tokens.clone());
        if is_bracket {
            // An opener alone leaves its block open.
            target.end = self.positions.of(tokens.end, tokens.end);
        }
        let tag = self.root.tape().tag(tokens.start);
        let text = self.new_text(action.range(target.clone()).start, css);
        let entry = self.entry_at(tokens.clone());

        if tokens.len() == 1 && tag.is_trivia() {
            if text.is_trivia() {
                text::check_values(text)?;
                let entry = entry.filter(|&entry| covers(self.head(entry).all, target.clone()));
                let (range, order) = (action.range(target), self.order_of(tokens, action, entry));
                let splice = self.splice_of(range, text, order, Content::Trivia { entry })?;
                self.splices.push(splice);
                return Ok(());
            }
            if covers(self.gaps().last_from(target.start).positions.clone(), target.clone()) {
                return self.put_items(action.range(target), action.order_among_items(), css);
            }
        }

        let outside = || refusal(text.offset, "this is in no value or prelude of the tree");
        let entry = entry.ok_or_else(outside)?;
        let head = self.head(entry);
        if tokens.is_empty() {
            // The empty value of `a: ;` lies after the space, and the declaration ends before that.
            target = target.start.min(head.room.end)..target.end.min(head.room.end);
        }
        let is_name = match tag {
            Tag::Function => is_bracket,
            _ => {
                tokens.len() == 1
                    && target.start == head.all.start
                    && target.start < head.room.start
            }
        };
        let range = action.range(target);
        match action {
            EditAction::Replace if is_name => text::check_name(text, tag)?,
            EditAction::Replace if is_bracket => {
                return Err(refusal(text.offset, "a bracket cannot go without its partner"));
            }
            _ if covers(head.room.clone(), range.clone()) => text::check_values(text)?,
            _ => return Err(outside()),
        }

        let content = Content::Values { entry, is_top_level: self.is_top_level(entry) };
        let splice =
            self.splice_of(range, text, self.order_of(tokens, action, Some(entry)), content)?;
        head::check_early(&self.positions, head, &splice)?;
        self.splices.push(splice);
        Ok(())
    }

    fn splice_of(
        &self,
        range: Range<usize>,
        text: NewText<'_>,
        order: Order,
        content: Content,
    ) -> Result<Splice, Error> {
        self.check_after_url(range.clone(), text)?;
        Ok(Splice { range, text: String::from(text.css).into(), order, content })
    }

    pub(super) fn new_text<'t>(&self, position: usize, css: &'t str) -> NewText<'t> {
        let (offset, idents) = (self.positions.offset(position), self.root.tree.read_as.idents);
        NewText { css, offset, idents }
    }

    /// The entry that has `tokens` before its stop.
    fn entry_at(&self, tokens: Range<u32>) -> Option<u32> {
        let entries = self.root.tree.entries;
        let index = entries.partition_point(|it| it.first <= tokens.start).checked_sub(1)?;
        let is_own = self.root.entries().contains(&(index as u32));
        (is_own && tokens.end <= entries[index].stop).then_some(index as u32)
    }

    fn is_top_level(&mut self, index: u32) -> bool {
        let entry = self.root.tree.entry(index);
        !entry.is_declaration() && self.gaps().last_from(entry.first as usize).is_top_level
    }

    fn order_of(&self, tokens: Range<u32>, action: EditAction, entry: Option<u32>) -> Order {
        let starts_rule = entry.is_some_and(|it| self.root.tree.entry(it).first == tokens.start);
        match (action, tokens.is_empty()) {
            (EditAction::Before, true) if starts_rule => Order::BeforeValue,
            (EditAction::Replace, true) if starts_rule => Order::EmptyPrelude,
            (EditAction::After, true) if starts_rule => Order::AfterEmptyPrelude,
            (EditAction::Before, true) => Order::BeforeEmptyList,
            (EditAction::Replace, true) => Order::EmptyList,
            (EditAction::After, _) => Order::AfterValue,
            (EditAction::Before, false) => Order::BeforeValue,
            (EditAction::Replace, false) => Order::Replacement,
        }
    }

    /// `url(` is a function only if whitespace and a quote follow it. Before anything else, even a
    /// comment, it starts one token that runs to the next `)`.
    fn check_after_url(&self, range: Range<usize>, text: NewText<'_>) -> Result<(), Error> {
        let (linked, tape) = (self.root.tree.linked, self.root.tape());
        let is_space = |index: &u32| tape.tag(*index) == Tag::Whitespace;
        let tokens = self.positions.token(range.start)..self.positions.token(range.end);
        let mut earlier = self.root.extent().start..tokens.start;
        let before = earlier.rfind(|index| !is_space(index)).map(|index| linked.token(index));
        let is_url =
            |it: Token<'_>| it.tag() == Tag::Function && it.name(0, 1).eq_ignore_ascii_case("url");
        let rest = text.css.trim_ascii_start();
        let keeps_string = rest.is_empty() && tokens.clone().all(|index| is_space(&index));
        if before.is_some_and(is_url) && !keeps_string && !rest.starts_with(['"', '\'']) {
            let reason = "`url(` needs a string first; replace the whole function";
            return Err(refusal(text.offset, reason));
        }
        Ok(())
    }
}
