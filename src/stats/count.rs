//! Counts one sheet: walks its rules and declarations, and then the tokens of their values.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::marks::Marks;
use super::selectors::{Inside, Selectors};
use super::spellings::Spellings;
use super::tally::{Tally, folded};
use super::{Sample, Stats, Table, Total, media};
use crate::grammar::Nesting;
use crate::{AtRule, Block, Item, Rule, Severity, Values};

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
    let mut sheet = SheetCounter { tally, marks, selectors: Selectors::new(source) };
    let top = if sample.is_attribute { Nesting::STYLE_ATTRIBUTE } else { Nesting::TOP_LEVEL };
    sheet.contents(sample.contents, top);
    sheet.selectors.finish(&mut sheet.tally);
    sheet.marks.count(&mut sheet.tally);
}

struct SheetCounter<'s, 'a> {
    tally: Tally<'s>,
    marks: Marks<'a>,
    selectors: Selectors<'a>,
}

impl<'a> SheetCounter<'_, 'a> {
    fn contents(&mut self, contents: Block<'a>, top: Nesting) {
        let mut properties = Spellings::<_, 4>::new(contents.tape().source());
        let mut important = 0;
        let mut rules_at_depth: Vec<usize> = Vec::new();
        let mut descent = contents.descend(Inside::Known(top));
        while let Some((item, around)) = descent.advance() {
            match item {
                Item::Declaration(declaration) => {
                    if !properties.hold(declaration.name_token().span(), declaration) {
                        self.tally.property(declaration.name(), 1);
                    }
                    if declaration.may_be_important() {
                        important += usize::from(declaration.is_important());
                    }
                    self.values(declaration.untrimmed_values());
                }
                Item::Rule(rule) => {
                    if let Rule::At(rule) = rule {
                        self.at_rule(rule);
                    }
                    let inside = self.selectors.add(rule, around, &mut self.tally);
                    descent.set_inside(inside);
                    match rules_at_depth.get_mut(descent.depth()) {
                        Some(count) => *count += 1,
                        None => rules_at_depth.push(1),
                    }
                }
                Item::Comment(_) | Item::Dropped(_) => {}
            }
        }
        let tally = &mut self.tally;
        tally.total(Total::Important, important);
        for (declaration, count) in properties.counts() {
            tally.property(declaration.name(), count);
        }
        for (depth, count) in rules_at_depth.into_iter().enumerate() {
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
    fn at_rule(&mut self, rule: AtRule<'a>) {
        let name = rule.name().to_cow();
        let name = folded(&name);
        self.tally.name(Table::AtRules, &name, 1);
        // These have selectors in their preludes, where `:not(` is no function and `2n` no length.
        if !matches!(&*name, "scope" | "custom-selector" | "nest" | "page") {
            self.values(rule.prelude());
        }
        if matches!(&*name, "media" | "import") {
            // A feature's prefix is counted with those of keywords.
            media::features(rule.prelude(), |feature| {
                self.tally.row(Table::MediaFeatures, &folded(&feature.to_cow()), 1);
            });
        }
    }
}
