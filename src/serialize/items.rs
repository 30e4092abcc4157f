//! Writes rules and declarations in normalized form.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::writer::Writer;
use crate::scan::Tag;
use crate::token::{Token, TokenKind};
use crate::tree::layout::Tree;
use crate::tree::{AtRule, Block, Declaration, QualifiedRule, Rule, Stylesheet, Values};

/// What the outermost entries are in.
#[derive(Clone, Copy, PartialEq)]
enum Around {
    /// Each gets a line.
    Stylesheet,
    Block,
    Nothing,
}

impl<'a> Writer<'a, '_> {
    pub fn stylesheet(&mut self, sheet: Stylesheet<'a>) -> fmt::Result {
        self.entries(sheet.contents.tree, sheet.contents.entries(), Around::Stylesheet)
    }

    pub fn block(&mut self, block: Block<'a>) -> fmt::Result {
        self.entries(block.tree, block.entries(), Around::Block)
    }

    pub fn rule(&mut self, rule: Rule<'a>) -> fmt::Result {
        let (Rule::At(AtRule { tree, index }) | Rule::Qualified(QualifiedRule { tree, index })) =
            rule;
        self.entries(tree, index..tree.entry(index).next, Around::Nothing)
    }

    /// Writes the `entries` of `tree`, which are whole rules and declarations. A rule comes just
    /// before its contents, so one loop takes them at any depth.
    fn entries(&mut self, tree: &'a Tree<'a>, entries: Range<u32>, around: Around) -> fmt::Result {
        // For each open rule: its entry, and where the block around it ends.
        let mut open = Vec::new();
        // The next entry, and the one at which the innermost block ends.
        let Range { start: mut index, mut end } = entries;
        loop {
            if index == end {
                let Some((rule, outer_end)) = open.pop() else { return Ok(()) };
                end = outer_end;
                self.punctuation("}")?;
                let is_in_block = !open.is_empty() || around == Around::Block;
                if is_in_block && index == end && looks_like_declaration(Rule::at(tree, rule)) {
                    self.punctuation("!")?;
                }
            } else if tree.entry(index).is_declaration() {
                self.declaration(Declaration { tree, index })?;
                index += 1;
                if index < end {
                    self.punctuation(";")?;
                }
                continue;
            } else {
                // The name of an at-rule is the token before its prelude.
                let entry = tree.entry(index);
                self.values(Values::new(tree.linked, entry.first..entry.stop))?;
                index += 1;
                if tree.stops_at(entry, Tag::OpenCurly) {
                    self.punctuation("{")?;
                    open.push((index - 1, end));
                    end = entry.next;
                    continue;
                }
                self.punctuation(";")?;
            }
            if around == Around::Stylesheet && open.is_empty() {
                self.punctuation("\n")?;
            }
        }
    }

    #[inline(always)]
    pub fn declaration(&mut self, declaration: Declaration<'a>) -> fmt::Result {
        let (values, is_important) = declaration.written();
        let name = declaration.tree.first_token(declaration.index);
        let (tape, name_span, value_span) = (values.tape(), name.span(), values.span());
        if tape.tag(values.end) != Tag::End && self.is_plain(tape, name_span.start..value_span.end)
        {
            self.out.copy(tape.source(), name_span)?;
            self.punctuation(":")?;
            self.out.copy(tape.source(), value_span)?;
        } else {
            self.name_and_value(name, values)?;
        }
        if is_important { self.punctuation("!important") } else { Ok(()) }
    }

    #[inline(never)]
    fn name_and_value(&mut self, name: Token<'a>, values: Values<'a>) -> fmt::Result {
        self.token(name)?;
        self.punctuation(":")?;
        let name = name.name(0, 0);
        if name.starts_with("--") || name.eq_ignore_ascii_case("unicode-range") {
            self.values_as_written(values)
        } else {
            self.values(values)
        }
    }
}

/// Whether `rule` is `name:{…}`. At the end of a block that is a declaration, so it stays a rule
/// only if something for the parser to drop follows it, as it did in the source.
pub fn looks_like_declaration(rule: Rule<'_>) -> bool {
    let prelude = rule.prelude().iter().skip_whitespace();
    let kinds = prelude.map(|value| value.as_token().map(|token| token.kind()));
    matches!(rule, Rule::Qualified(_)) && kinds.eq([TokenKind::Ident, TokenKind::Colon].map(Some))
}
