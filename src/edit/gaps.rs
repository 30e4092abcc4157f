//! The places where a rule or a declaration can be put: the start of each block, and both sides of
//! each item in the tree. A place in the middle of dropped text is none, since new text would become
//! part of what is dropped.

use alloc::vec::Vec;
use core::ops::Range;

use super::positions::Positions;
use crate::scan::Tag;
use crate::tree::{Block, Declaration, Values};

/// In a block, `a:{}` is a rule only while something other than a `;` or a `}` follows it. The `!` is
/// that, and the parser drops it.
pub const KEEPS_RULE: &str = "!;";

/// A run of whitespace and comments, perhaps empty, in which an item may start.
#[derive(Clone)]
pub struct Gap {
    pub positions: Range<usize>,
    /// Whether it is among the rules of a stylesheet, and not in a block.
    pub is_top_level: bool,
    /// What must be put at its start to end the item before it, if the text after that changes.
    pub terminator: &'static str,
    /// The token after the dropped text that follows it, if there is any.
    pub dropped_to: Option<u32>,
}

/// All gaps of a tree, in order. No two share a position.
#[derive(Clone)]
pub struct Gaps(pub Vec<Gap>);

impl Gaps {
    pub fn find(root: Block<'_>, positions: &Positions<'_>) -> Gaps {
        let tree = root.tree;
        let gaps = Vec::with_capacity(root.entries().len() * 3 / 2 + 1);
        let mut finder = GapFinder { root, positions, gaps, open: Vec::new() };

        // Validation drops a `@charset`, but it must stay first all the same.
        let has_first_token = root.entries().next().is_some_and(|it| tree.entry(it).first == 0);
        let start = if has_first_token { root.extent().start } else { start_of(root) };
        finder.push(start, start, "");
        for index in root.entries() {
            finder.leave_rules_before(index);
            finder.enter(index);
        }
        finder.leave_rules_before(root.entries().end);
        finder.note_dropped_before(root.extent().end);
        Gaps(finder.gaps)
    }

    /// The last gap that starts at `position` or before, or else the first.
    pub fn last_from(&self, position: usize) -> &Gap {
        &self.0[self.0.partition_point(|gap| gap.positions.start <= position).saturating_sub(1)]
    }
}

/// Whether `block` is the top level of a stylesheet. The entries of any other come after a rule's.
fn is_top_level(block: Block<'_>) -> bool {
    block.tree.read_as.is_stylesheet && block.entries().start == 0
}

/// The first token of `block` after a `@charset "…";` that can declare an encoding (section 3.2).
pub fn start_of(block: Block<'_>) -> u32 {
    // A label may be padded. With a line break it declares too, but is then no whole rule to keep.
    let is_label = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.: \t".contains(&byte);
    let declares = |rest: &str| {
        // A declaration counts only within the first 1024 bytes.
        let label = rest.bytes().take(1024).take_while(|&byte| is_label(byte)).count();
        rest[label..].starts_with("\";")
    };
    let has_charset = is_top_level(block)
        && block.extent().start == 0
        && block.source().strip_prefix("@charset \"").is_some_and(declares);
    // Its tokens are the name, the space, the string and the semicolon.
    if has_charset { 4 } else { block.extent().start }
}

struct GapFinder<'a, 'p> {
    root: Block<'a>,
    positions: &'p Positions<'p>,
    gaps: Vec<Gap>,
    /// The rules around the next entry.
    open: Vec<u32>,
}

impl GapFinder<'_, '_> {
    /// Adds the gap that starts at the token `start`. See [`Positions::of`] for `closed_from`.
    fn push(&mut self, start: u32, closed_from: u32, terminator: &'static str) {
        let end = self.root.tape().skip_trivia(start).min(self.root.extent().end);
        self.gaps.push(Gap {
            positions: self.positions.of(start, closed_from)..self.positions.of(end, closed_from),
            is_top_level: self.open.is_empty() && is_top_level(self.root),
            terminator,
            dropped_to: None,
        });
    }

    /// Notes the tokens between the last gap and `next` as dropped, and tells whether there are any.
    fn note_dropped_before(&mut self, next: u32) -> bool {
        let last = self.gaps.last_mut().expect("each block starts with a gap");
        last.dropped_to = Some(next).filter(|&next| last.positions.end < next as usize);
        last.dropped_to.is_some()
    }

    fn enter(&mut self, index: u32) {
        let (tree, entry) = (self.root.tree, self.root.tree.entry(index));
        if self.note_dropped_before(entry.first) {
            self.push(self.root.tape().trim_trivia(0, entry.first), entry.first, "");
        }
        if tree.stops_at(entry, Tag::OpenCurly) {
            self.open.push(index);
            self.push(entry.stop + 1, entry.stop + 1, "");
        } else if tree.stops_at(entry, Tag::Semicolon) {
            self.push(entry.stop + 1, entry.first, "");
        } else if entry.is_declaration() {
            self.push(Declaration { tree, index }.extent().end, entry.first, ";");
        } else {
            self.push(entry.stop, entry.first, ";");
        }
    }

    fn leave_rules_before(&mut self, index: u32) {
        let tree = self.root.tree;
        while let Some(rule) = self.open.pop_if(|rule| tree.entry(*rule).next <= index) {
            let rule = tree.entry(rule);
            self.note_dropped_before(tree.linked.closer(rule.stop));

            let is_in_block = !self.open.is_empty() || !is_top_level(self.root);
            let prelude = Values::new(tree.linked, rule.first..rule.stop).iter().skip_whitespace();
            let tags = prelude.map(|value| value.as_token().map(|token| token.tag()));
            let is_like_declaration = is_in_block && tags.eq([Some(Tag::Ident), Some(Tag::Colon)]);
            let terminator = if is_like_declaration { KEEPS_RULE } else { "" };
            self.push(tree.after(rule), rule.first, terminator);
        }
    }
}
