//! Counts one sheet: walks its rules and declarations, and then the tokens of their values.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::marks::Marks;
use super::selectors::{Place, Selectors};
use super::spellings::Spellings;
use super::tally::{Tally, folded};
use super::{Sample, Stats, Table, Total};
use crate::grammar::Specificity;
use crate::{
    AtRule, Block, Bracket, ComponentValue, Item, Node, Rule, Severity, Text, TokenData, Values,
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
    let (all, source) = (sample.contents.values(), sample.contents.source());
    let mut sheet = Sheet { tally, marks: Marks::new(all), selectors: Selectors::new(source) };
    let top = if sample.is_attribute { Place::Nested(Specificity::ZERO) } else { Place::Top };
    sheet.contents(sample.contents, top);
    sheet.selectors.finish(&mut sheet.tally);
    sheet.marks.count(source, &mut sheet.tally);
}

struct Sheet<'s, 'a> {
    tally: Tally<'s>,
    marks: Marks<'a>,
    selectors: Selectors<'a>,
}

impl<'a> Sheet<'_, 'a> {
    fn contents(&mut self, contents: Block<'a>, place: Place) {
        let mut properties = Spellings::<6>::new(contents.source());
        // Only the value of a `unicode-range` is other than it is written.
        let has_ranges = contents.tree.ranges.is_some();
        let (mut depths, mut important) = (Vec::new(), 0);
        let (mut current, mut around) = ((contents.items(), place), Vec::new());
        loop {
            match current.0.next() {
                Some(Item::Declaration(declaration)) => {
                    properties.add(declaration.name(), |it, count| self.tally.property(it, count));
                    let (written, is_important) = declaration.written();
                    important += usize::from(is_important);
                    self.values(if has_ranges { declaration.values() } else { written });
                }
                Some(Item::Rule(rule)) => {
                    match depths.get_mut(around.len()) {
                        Some(count) => *count += 1,
                        None => depths.push(1),
                    }
                    let inside = match rule {
                        Rule::At(rule) => self.at_rule(rule, current.1),
                        Rule::Qualified(rule) => {
                            self.selectors.add(rule.prelude(), current.1, &mut self.tally)
                        }
                    };
                    if let Some(block) = rule.block() {
                        around.push(core::mem::replace(&mut current, (block.items(), inside)));
                    }
                }
                _ => match around.pop() {
                    Some(outer) => current = outer,
                    None => break,
                },
            }
        }
        let tally = &mut self.tally;
        tally.total(Total::Important, important);
        properties.drain(|name, count| tally.property(name, count));
        for (depth, count) in depths.into_iter().enumerate() {
            tally.total(Total::Rules, count);
            tally.row(Table::NestingDepth, &depth.to_string(), count);
        }
    }

    #[inline(always)]
    fn values(&mut self, values: Values<'a>) {
        if !self.marks.mark(values) {
            values.tokens().iter().for_each(|token| self.tally.token(token));
        }
    }

    #[inline(never)]
    fn at_rule(&mut self, rule: AtRule<'a>, place: Place) -> Place {
        let name = rule.name().to_cow();
        let name = folded(&name);
        self.tally.name(Table::AtRules, &name, 1);
        // These have selectors in their preludes, where `:not(` is no function and `2n` no length.
        if !matches!(&*name, "scope" | "custom-selector" | "nest") {
            self.values(rule.prelude());
        }
        match (&*name, place) {
            ("media" | "import", _) => self.media_features(rule.prelude()),
            ("scope", Place::Top | Place::Nested(_)) => return Place::Nested(Specificity::ZERO),
            _ if name.ends_with("keyframes") => return Place::Other,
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
