//! Writes rules and declarations in normalized form.

use alloc::vec::Vec;
use core::fmt;

use super::writer::Writer;
use crate::token::{TokenData, TokenKind};
use crate::tree::{Block, Declaration, Item, Rule, Stylesheet};

impl<'a> Writer<'a, '_, '_> {
    /// Writes one rule a line.
    pub fn stylesheet(&mut self, sheet: Stylesheet<'a>) -> fmt::Result {
        sheet.rules().try_for_each(|rule| {
            self.rule(rule)?;
            self.punctuation("\n")
        })
    }

    pub fn rule(&mut self, rule: Rule<'a>) -> fmt::Result {
        let Some(block) = self.head(rule)? else { return Ok(()) };
        self.block(block)?;
        self.punctuation("}")
    }

    /// Writes the items of `block`, and of all the blocks in it.
    pub fn block(&mut self, block: Block<'a>) -> fmt::Result {
        // For each open rule, the items after it and what stands between it and a `}`.
        let mut around = Vec::new();
        let (mut items, mut before_item, mut before_end) = (block.items(), "", "");
        loop {
            let Some(item) = items.next() else {
                self.punctuation(before_end)?;
                let Some(outer) = around.pop() else { return Ok(()) };
                ((items, before_end), before_item) = (outer, "");
                self.punctuation("}")?;
                continue;
            };
            self.punctuation(before_item)?;
            (before_item, before_end) = ("", "");
            match item {
                Item::Declaration(declaration) => {
                    self.declaration(declaration)?;
                    before_item = ";";
                }
                Item::Rule(rule) => {
                    if let Some(inner) = self.head(rule)? {
                        let after = core::mem::replace(&mut items, inner.items());
                        around.push((after, if looks_like_declaration(rule) { "!" } else { "" }));
                    }
                }
                Item::Comment(_) => {}
            }
        }
    }

    /// Writes `rule` through its `;` or `{`, and gives the block that is still to be written.
    fn head(&mut self, rule: Rule<'a>) -> Result<Option<Block<'a>>, fmt::Error> {
        if let Rule::At(rule) = rule {
            self.token(TokenData::AtKeyword(rule.name()), "")?;
        }
        self.values(rule.prelude())?;
        self.punctuation(if rule.block().is_some() { "{" } else { ";" })?;
        Ok(rule.block())
    }

    pub fn declaration(&mut self, declaration: Declaration<'a>) -> fmt::Result {
        let (name, (values, is_important)) = (declaration.name(), declaration.written());
        self.token(TokenData::Ident(name), "")?;
        self.punctuation(":")?;
        if declaration.is_custom_property() || name.eq_ignore_ascii_case("unicode-range") {
            self.values_as_written(values)?;
        } else {
            self.values(values)?;
        }
        self.punctuation(if is_important { "!important" } else { "" })
    }
}

/// Whether `rule` is `name:{…}`. At the end of a block that is a declaration, so it stays a rule
/// only if something for the parser to drop follows it, as it did in the source.
fn looks_like_declaration(rule: Rule<'_>) -> bool {
    let prelude = rule.prelude().iter().skip_whitespace();
    let kinds = prelude.map(|value| value.as_token().map(|token| token.kind()));
    matches!(rule, Rule::Qualified(_)) && kinds.eq([TokenKind::Ident, TokenKind::Colon].map(Some))
}
