//! A block as CSSOM sees it: rules, and runs of declarations between them (section 5.5.5).

use core::iter::FusedIterator;
use core::ops::Range;

use crate::grammar::cursor::Cursor;
use crate::scan::Tag;
use crate::tree::layout::Linked;
use crate::tree::{Block, Rule, Values};

/// One of [`ChildRules`].
#[derive(Clone, Copy, Debug)]
pub enum ChildRule<'a> {
    /// A rule.
    Rule(Rule<'a>),
    /// A run of declarations, which is a `CSSNestedDeclarations` rule.
    Declarations(Block<'a>),
}

/// The rules of a block and the runs of declarations between them. A rule that validation has
/// dropped still ends a run; a dropped declaration does not.
///
/// ```
/// use simdcss::grammar::{ChildRule, ChildRules, parse_css_stylesheet};
///
/// let arena = simdcss::Arena::new();
/// let sheet = parse_css_stylesheet(&arena, "a { top: 0; @unknown; left: 0; right: 0 }")?;
/// let mut children = ChildRules::new(sheet.rules().next().unwrap().block().unwrap());
///
/// assert_eq!(children.leading_declarations().source(), "top: 0");
/// let Some(ChildRule::Declarations(nested)) = children.next() else { panic!() };
/// assert_eq!(nested.declarations().count(), 2);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ChildRules<'a> {
    block: Block<'a>,
    rest: Range<u32>,
}

impl<'a> ChildRules<'a> {
    /// All of `block`, as a nested `@media` rule has it.
    pub fn new(block: Block<'a>) -> ChildRules<'a> {
        ChildRules { block, rest: block.entries() }
    }

    /// Takes the run of declarations that comes next, which may be empty. Call it first for a style
    /// rule: that run is its `style`, and the others are its `cssRules`.
    pub fn leading_declarations(&mut self) -> Block<'a> {
        let (tree, first) = (self.block.tree, self.rest.start);
        let mut tokens: Option<Range<u32>> = None;
        while let Some(entry) = self.rest.clone().next().map(|index| tree.entry(index))
            && entry.is_declaration()
            && tokens.as_ref().is_none_or(|run| !holds_rule(tree.linked, run.end..entry.first))
        {
            tokens = Some(tokens.map_or(entry.first, |run| run.start)..entry.stop);
            self.rest.start += 1;
        }
        let start = self.block.extent().start;
        Block::new(tree, first..self.rest.start, tokens.unwrap_or(start..start))
    }
}

impl<'a> Iterator for ChildRules<'a> {
    type Item = ChildRule<'a>;

    fn next(&mut self) -> Option<ChildRule<'a>> {
        let (tree, index) = (self.block.tree, self.rest.clone().next()?);
        if tree.entry(index).is_declaration() {
            return Some(ChildRule::Declarations(self.leading_declarations()));
        }
        self.rest.start = tree.entry(index).next;
        Some(ChildRule::Rule(Rule::at(tree, index)))
    }
}

impl FusedIterator for ChildRules<'_> {}

/// Whether any of the dropped items in `gap` was a rule: it has an at-keyword first or a `{}`
/// block, and is no custom property.
fn holds_rule<'a>(linked: &'a Linked<'a>, mut gap: Range<u32>) -> bool {
    while !gap.is_empty() {
        let end = linked.find_value(gap.clone(), Tag::Semicolon);
        let mut item = Cursor::new(Values::new(linked, gap.start..end));
        item.skip_whitespace();
        let has_block = linked.find_value(item.at..end, Tag::OpenCurly) < end;
        if item.tag == Tag::AtKeyword || has_block && !is_custom_property(item) {
            return true;
        }
        gap.start = end + 1;
    }
    false
}

/// Whether `item` starts with `--name:`.
fn is_custom_property(mut item: Cursor<'_>) -> bool {
    if item.tag != Tag::Ident || !item.linked.token(item.at).name(0, 0).starts_with("--") {
        return false;
    }
    item.take();
    item.skip_whitespace();
    item.tag == Tag::Colon
}
