//! Edits of component values and tokens.

use alloc::string::String;
use core::ops::Range;

use super::splice::{Action, Content, Order, Splice};
use super::target::{Located, covers};
use super::text::{self, NewText};
use super::{Editor, head, refusal};
use crate::error::Error;
use crate::scan::Tag;
use crate::token::TokenData;
use crate::tree::{Declaration, Rule};

impl Editor<'_> {
    pub(super) fn edit_tokens(
        &mut self,
        Located { tokens, is_bracket }: Located,
        action: Action,
        css: &str,
    ) -> Result<(), Error> {
        // An opener alone leaves its block open.
        let closed_from = if is_bracket { tokens.end } else { tokens.start };
        let target =
            self.positions.range(tokens.clone()).start..self.positions.of(tokens.end, closed_from);
        let mut range = action.range(target.clone());
        let (tag, text) = (self.root.tape().tag(tokens.start), self.new_text(range.start, css));
        let is_trivia = tokens.len() == 1 && tag.is_trivia();
        let entry = self.entry_at(tokens.clone());

        let content = if is_trivia && text.is_trivia() {
            text::check_values(text)?;
            let in_head = |&it: &u32| covers(head::range(&self.positions, it), target.clone());
            Content::Trivia { entry: entry.filter(in_head) }
        } else if is_trivia && covers(self.gaps().last_from(target.start).positions.clone(), target)
        {
            return match action {
                Action::Before => self.put_items(range, Order::BeforeItem, css),
                Action::Replace => self.put_items(range, Order::Replacement, css),
                Action::After => self.put_items(range, Order::AfterItem, css),
            };
        } else {
            let outside = || refusal(text.offset, "this is in no value or prelude of the tree");
            let entry = entry.ok_or_else(outside)?;
            let (is_replaced, values) = (action == Action::Replace, self.values_of(entry));
            if tokens.is_empty() {
                // The empty value of `a: ;` lies after the space, and the declaration ends before.
                range = range.start.min(values.end)..range.end.min(values.end);
            }
            let is_name = tokens.len() == 1
                && tokens.start == self.root.tree.entry(entry).first
                && range.start < values.start;
            if is_replaced && (is_name || (is_bracket && tag == Tag::Function)) {
                text::check_name(text, tag)?;
            } else if is_replaced && is_bracket {
                return Err(refusal(text.offset, "a bracket cannot go without its partner"));
            } else if covers(values, range.clone()) {
                text::check_values(text)?;
            } else {
                return Err(outside());
            }
            Content::Values { entry, is_top_level: self.is_top_level(entry) }
        };

        self.check_after_url(range.clone(), text)?;
        let order = self.order_of(tokens, action, entry);
        let splice = Splice { range, text: String::from(css).into(), order, content };
        head::check_early(&self.positions, &splice)?;
        self.splices.push(splice);
        Ok(())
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

    /// The positions of the prelude, or from the colon up to any `!important`.
    fn values_of(&self, index: u32) -> Range<usize> {
        let (tree, tape) = (self.root.tree, self.root.tape());
        let (first, head) = (tree.entry(index).first, head::range(&self.positions, index));
        if !tree.entry(index).is_declaration() {
            return self.positions.range(Rule::at(tree, index).prelude().extent());
        }
        let after_colon = tape.skip_trivia(first + 1) + 1;
        let end = match (Declaration { tree, index }).written() {
            (values, true) => tape.skip_trivia(values.end) as usize,
            (_, false) => head.end,
        };
        self.positions.of(after_colon, first)..end
    }

    fn is_top_level(&mut self, index: u32) -> bool {
        let entry = self.root.tree.entry(index);
        !entry.is_declaration() && self.gaps().last_from(entry.first as usize).is_top_level
    }

    fn order_of(&self, tokens: Range<u32>, action: Action, entry: Option<u32>) -> Order {
        // In the rule `{}`, the empty prelude is after all that is inserted before the rule.
        let starts_rule = entry.is_some_and(|it| self.root.tree.entry(it).first == tokens.start);
        match (action, tokens.is_empty()) {
            (_, true) if starts_rule => Order::BeforeValue,
            (Action::Before, true) => Order::BeforeEmptyList,
            (Action::Replace, true) => Order::EmptyList,
            (Action::After, _) => Order::AfterValue,
            (Action::Before, false) => Order::BeforeValue,
            (Action::Replace, false) => Order::Replacement,
        }
    }

    /// `url(` is a function only if whitespace and a quote follow it. Before anything else, even a
    /// comment, it starts one token that runs to the next `)`.
    fn check_after_url(&self, range: Range<usize>, text: NewText<'_>) -> Result<(), Error> {
        let (linked, tape) = (self.root.tree.linked, self.root.tape());
        let is_space = |index: &u32| tape.tag(*index) == Tag::Whitespace;
        let tokens = self.positions.token(range.start)..self.positions.token(range.end);
        let before = (0..tokens.start).rfind(|index| !is_space(index)).map(|it| linked.token(it));
        let Some(TokenData::Function(name)) = before.map(|token| token.data()) else {
            return Ok(());
        };
        let rest = text.css.trim_ascii_start();
        let keeps_string = rest.is_empty() && tokens.clone().all(|index| is_space(&index));
        if name.eq_ignore_ascii_case("url") && !keeps_string && !rest.starts_with(['"', '\'']) {
            let reason = "`url(` needs a string first; replace the whole function";
            return Err(refusal(text.offset, reason));
        }
        Ok(())
    }
}
