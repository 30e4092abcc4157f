//! Counts one sheet: walks its rules and declarations, and then the tokens of their values.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::marks::Marks;
use super::selectors::{RuleRole, Selectors};
use super::spellings::Spellings;
use super::tally::{Tally, folded};
use super::{Sample, Stats, Table, Total};
use crate::grammar::Specificity;
use crate::scan::{Tag, Tape};
use crate::tree::layout::Entry;
use crate::{
    AtRule, Block, Bracket, ComponentValue, Declaration, Node, Rule, Severity, Text, TokenData,
    Values,
};

pub fn sheet(stats: &mut Stats, sample: &Sample<'_>) {
    let mut tally = Tally::begin(stats);
    tally.total(Total::StyleAttributes, sample.is_attribute.into());
    tally.total(Total::Truncated, sample.is_truncated.into());
    tally.total(Total::Bytes, sample.bytes);
    tally.total(Total::Errors, sample.diagnostics.total(Severity::Error));
    tally.total(Total::Warnings, sample.diagnostics.total(Severity::Warning));
    tally.row(Table::Encodings, sample.encoding.name(), 1);
    for (code, count) in sample.diagnostics.counts() {
        tally.row(Table::Diagnostics, code.name(), count);
    }
    let (marks, source) = (Marks::new(sample.contents.values()), sample.contents.tape().source());
    let mut sheet = Sheet { tally, marks, selectors: Selectors::new(source) };
    let top = if sample.is_attribute { RuleRole::Nested(Specificity::ZERO) } else { RuleRole::Top };
    sheet.contents(sample.contents, top);
    sheet.selectors.finish(&mut sheet.tally);
    sheet.marks.count(&mut sheet.tally);
}

struct Sheet<'s, 'a> {
    tally: Tally<'s>,
    marks: Marks<'a>,
    selectors: Selectors<'a>,
}

impl<'a> Sheet<'_, 'a> {
    /// The entries of a tree are in source order, so this is one loop.
    fn contents(&mut self, contents: Block<'a>, top: RuleRole) {
        let (tree, tape) = (contents.tree, contents.tape());
        let mut properties = Spellings::<_, 4>::new(tape.source());
        let (mut depths, mut important) = (Vec::new(), 0);
        // The entry at which each open block ends, and the place of the rules in it.
        let mut open = Vec::from([(u32::MAX, top)]);
        for index in contents.entries() {
            let entry @ Entry { first, stop, .. } = tree.entry(index);
            if entry.is_declaration() {
                let declaration = Declaration { tree, index };
                if !properties.hold(tape.span(first..first + 1), index) {
                    self.tally.property(declaration.name(), 1);
                }
                if may_be_important(tape, stop) {
                    important += usize::from(declaration.is_important());
                }
                // Trimming would remove nothing that counts, but a `unicode-range` is read anew.
                match tree.ranges {
                    None => self.values(Values::new(tree.linked, first + 1..stop)),
                    Some(_) => self.values(declaration.values()),
                }
                continue;
            }
            while open.pop_if(|(end, _)| *end <= index).is_some() {}
            let depth = open.len() - 1;
            match depths.get_mut(depth) {
                Some(count) => *count += 1,
                None => depths.push(1),
            }
            let (rule, place) = (Rule::at(tree, index), &mut open[depth].1);
            let inside = match rule {
                Rule::At(rule) => self.at_rule(rule, *place),
                Rule::Qualified(rule) => self.selectors.add(rule, place, &mut self.tally),
            };
            open.push((entry.sibling(index), inside));
        }
        let tally = &mut self.tally;
        tally.total(Total::Important, important);
        for (index, count) in properties.counts() {
            tally.property(Declaration { tree, index }.name(), count);
        }
        for (depth, count) in depths.into_iter().enumerate() {
            tally.total(Total::Rules, count);
            tally.row(Table::NestingDepth, &depth.to_string(), count);
        }
    }

    #[inline(always)]
    fn values(&mut self, values: Values<'a>) {
        if !self.marks.mark(values) {
            values.tokens().iter().for_each(|token| self.tally.token(token, 1));
        }
    }

    #[inline(never)]
    fn at_rule(&mut self, rule: AtRule<'a>, place: RuleRole) -> RuleRole {
        let name = rule.name().to_cow();
        let name = folded(&name);
        self.tally.name(Table::AtRules, &name, 1);
        // These have selectors in their preludes, where `:not(` is no function and `2n` no length.
        if !matches!(&*name, "scope" | "custom-selector" | "nest") {
            self.values(rule.prelude());
        }
        match (&*name, place) {
            ("media" | "import", _) => self.media_features(rule.prelude()),
            ("scope", RuleRole::Other) => {}
            ("scope", _) => return RuleRole::Nested(Specificity::ZERO),
            _ if name.ends_with("keyframes") => return RuleRole::Other,
            _ => {}
        }
        place
    }

    /// Their prefixes are counted with those of keywords.
    fn media_features(&mut self, prelude: Values<'_>) {
        let mut walk = prelude.walk();
        while let Some(node) = walk.next() {
            match node {
                Node::Value(ComponentValue::Block(block)) if block.bracket() == Bracket::Paren => {
                    if let Some(name) = feature(block.values()) {
                        self.tally.row(Table::MediaFeatures, &folded(&name.to_cow()), 1);
                    }
                }
                _ => walk.skip_children(),
            }
        }
    }
}

/// A quick test that spares most declarations, which end before the token `stop`, the exact one.
#[inline(always)]
fn may_be_important(tape: &Tape<'_>, stop: u32) -> bool {
    let last = stop - 1 - u32::from(tape.tag(stop - 1) == Tag::Whitespace);
    let (tag, len) = (tape.tag(last), tape.start(last + 1) - tape.start(last));
    tag.is_comment() | (tag == Tag::Ident) & ((len == "important".len()) | tape.is_escaped(last))
}

/// The name in `(name)`, `(name: 1)` or `(1 < name)`. Parentheses around others only group.
fn feature(inside: Values<'_>) -> Option<Text<'_>> {
    if inside.iter().any(|value| matches!(value, ComponentValue::Block(_))) {
        return None;
    }
    inside.iter().find_map(|value| match value.as_token()?.data() {
        TokenData::Ident(name) => Some(name),
        _ => None,
    })
}
