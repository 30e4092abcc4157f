//! Tells which rules stand in a list of rules: at the top level of a stylesheet, or in group rules
//! such as `@media` that stand there.
//!
//! A `;` between the rules of a style rule is harmless. In a list of rules, browsers read it as the
//! start of the next rule. The newest draft, and so the parser, does that only at the top level.

use crate::tree::{Block, Rule};

/// The at-rules whose block is a list of rules if they stand in one.
const GROUPS: [&str; 7] =
    ["media", "supports", "layer", "container", "starting-style", "keyframes", "-webkit-keyframes"];

/// A walk along the lists of rules of a stylesheet.
pub struct RuleLists<'a> {
    sheet: Block<'a>,
    /// The first entry in a list that has not been passed.
    next: u32,
}

impl<'a> RuleLists<'a> {
    pub fn new(sheet: Block<'a>) -> RuleLists<'a> {
        RuleLists { sheet, next: sheet.entries().start }
    }

    /// Whether the entry `index` is in a list of rules. Entries must come in order.
    pub fn has(&mut self, index: u32) -> bool {
        let tree = self.sheet.tree;
        let is_group = |entry| match Rule::at(tree, entry) {
            Rule::At(rule) => GROUPS.iter().any(|it| rule.name().eq_ignore_ascii_case(it)),
            Rule::Qualified(_) => false,
        };
        while self.next < index {
            // A rule comes just before what it contains, and its sibling just after that.
            let sibling = tree.entry(self.next).sibling(self.next);
            self.next =
                if sibling > index && is_group(self.next) { self.next + 1 } else { sibling };
        }
        self.next == index
    }
}
