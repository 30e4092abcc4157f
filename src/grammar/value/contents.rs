//! The productions for the block of a rule.

use crate::tree::{Item, Rule};

/// What a rule's block may hold (section 7.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contents {
    /// `<block-contents>`: anything.
    BlockContents,
    /// `<declaration-list>`: declarations.
    DeclarationList,
    /// `<qualified-rule-list>`: qualified rules.
    QualifiedRuleList,
    /// `<at-rule-list>`: at-rules.
    AtRuleList,
    /// `<declaration-rule-list>`: declarations and at-rules.
    DeclarationRuleList,
    /// `<rule-list>`: rules of both kinds.
    RuleList,
}

impl Contents {
    pub(crate) fn named(name: &str) -> Option<Contents> {
        Some(match name {
            "block-contents" => Contents::BlockContents,
            "declaration-list" => Contents::DeclarationList,
            "qualified-rule-list" => Contents::QualifiedRuleList,
            "at-rule-list" => Contents::AtRuleList,
            "declaration-rule-list" => Contents::DeclarationRuleList,
            "rule-list" => Contents::RuleList,
            _ => return None,
        })
    }

    /// Whether an item of this kind can be valid in such a block.
    pub fn allows(self, item: Item<'_>) -> bool {
        use Contents::*;
        match item {
            Item::Declaration(_) => {
                matches!(self, BlockContents | DeclarationList | DeclarationRuleList)
            }
            Item::Rule(Rule::Qualified(_)) => {
                matches!(self, BlockContents | QualifiedRuleList | RuleList)
            }
            Item::Rule(Rule::At(_)) => !matches!(self, DeclarationList | QualifiedRuleList),
            Item::Comment(_) | Item::Dropped(_) => true,
        }
    }
}
