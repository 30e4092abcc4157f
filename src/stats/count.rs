//! Counts one sheet: walks its rules and declarations, and names what is in them.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::{Sample, Stats, Table, Total};
use crate::grammar::{SelectorParser, Specificity};
use crate::{
    AtRule, Block, Bracket, ComponentValue, Declaration, Item, Node, Rule, Severity, Text,
    TokenData, Values,
};

pub fn sheet(stats: &mut Stats, sample: &Sample<'_>) {
    let mut sheet = Sheet { number: stats.total(Total::Sheets).wrapping_add(1), stats };
    sheet.total(Total::Sheets, 1);
    sheet.total(Total::StyleAttributes, sample.is_attribute.into());
    sheet.total(Total::Truncated, sample.is_truncated.into());
    sheet.total(Total::Bytes, sample.bytes);
    sheet.total(Total::Errors, sample.diagnostics.total(Severity::Error));
    sheet.total(Total::Warnings, sample.diagnostics.total(Severity::Warning));
    sheet.row(Table::Encodings, sample.encoding.name(), 1);
    for (code, count) in sample.diagnostics.counts() {
        sheet.row(Table::Diagnostics, code.name(), count);
    }
    let top = if sample.is_attribute { Place::Nested(Specificity::ZERO) } else { Place::Top };
    sheet.contents(sample.contents, top);
}

/// What a qualified rule is in a block.
#[derive(Clone, Copy)]
enum Place {
    /// A style rule that is in no other.
    Top,
    /// A style rule whose `&` has this specificity.
    Nested(Specificity),
    /// No style rule: a keyframe, or a part of a rule that is not valid.
    Other,
}

/// The tables whose names are numbers. They are spelled out only once for a sheet.
#[derive(Default)]
struct Numbers {
    depths: Vec<usize>,
    weights: HashMap<Specificity, usize, foldhash::fast::RandomState>,
}

struct Sheet<'s> {
    stats: &'s mut Stats,
    number: u64,
}

impl Sheet<'_> {
    fn contents(&mut self, contents: Block<'_>, place: Place) {
        let (mut parser, mut numbers) = (SelectorParser::new(), Numbers::default());
        let (mut current, mut around) = ((contents.items(), place), Vec::new());
        loop {
            match current.0.next() {
                Some(Item::Declaration(declaration)) => self.declaration(declaration),
                Some(Item::Rule(rule)) => {
                    match numbers.depths.get_mut(around.len()) {
                        Some(count) => *count += 1,
                        None => numbers.depths.push(1),
                    }
                    let inside = match rule {
                        Rule::At(rule) => self.at_rule(rule, current.1),
                        _ => self.selectors(&mut parser, rule.prelude(), current.1, &mut numbers),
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
        for (depth, count) in numbers.depths.into_iter().enumerate() {
            self.total(Total::Rules, count);
            self.row(Table::NestingDepth, &depth.to_string(), count);
        }
        for (weight, count) in numbers.weights {
            self.total(Total::Selectors, count);
            let name = format!("{},{},{}", weight.ids(), weight.classes(), weight.types());
            self.row(Table::Specificity, &name, count);
        }
    }

    fn total(&mut self, total: Total, more: usize) {
        let total = &mut self.stats.totals[total as usize];
        *total = total.saturating_add(more as u64);
    }

    fn row(&mut self, table: Table, name: &str, count: usize) {
        self.stats.tables[table as usize].add(name, count as u64, self.number);
    }

    /// Counts a name in which case matters only if the author made it up, and its prefix.
    fn name(&mut self, table: Table, name: Text<'_>) {
        let name = name.to_cow();
        let name = if name.starts_with("--") { name } else { lower(name) };
        self.row(table, &name, 1);
        self.prefix(&name);
    }

    fn prefix(&mut self, name: &str) {
        if let Some((vendor, _)) = name.strip_prefix('-').and_then(|rest| rest.split_once('-'))
            && !vendor.is_empty()
        {
            self.row(Table::VendorPrefixes, &lower(name[..vendor.len() + 2].into()), 1);
        }
    }

    fn declaration(&mut self, declaration: Declaration<'_>) {
        self.total(Total::Declarations, 1);
        self.total(Total::Important, declaration.is_important().into());
        let is_custom = declaration.is_custom_property();
        let table = if is_custom { Table::CustomProperties } else { Table::Properties };
        self.name(table, declaration.name());
        self.values(declaration.values());
    }

    fn values(&mut self, values: Values<'_>) {
        for token in values.tokens() {
            match token.data() {
                TokenData::Function(name) => self.name(Table::Functions, name),
                TokenData::Url(_) => self.row(Table::Functions, "url", 1),
                TokenData::Dimension { unit, .. } => self.name(Table::Units, unit),
                TokenData::Percentage(_) => self.row(Table::Units, "%", 1),
                TokenData::Ident(name) => self.prefix(&name.to_cow()),
                _ => {}
            }
        }
    }

    fn selectors(
        &mut self,
        parser: &mut SelectorParser,
        prelude: Values<'_>,
        place: Place,
        numbers: &mut Numbers,
    ) -> Place {
        let parsed = match place {
            Place::Top => parser.parse(prelude),
            Place::Nested(parent) => parser.parse_nested(prelude, parent),
            Place::Other => return Place::Other,
        };
        let Ok(list) = parsed else {
            self.total(Total::InvalidSelectors, 1);
            return Place::Other;
        };
        for selector in list.iter() {
            *numbers.weights.entry(selector.specificity()).or_default() += 1;
        }
        for pseudo in list.pseudos() {
            let is_element = pseudo.is_element();
            let table = if is_element { Table::PseudoElements } else { Table::PseudoClasses };
            self.name(table, pseudo.name());
        }
        Place::Nested(list.specificity())
    }

    fn at_rule(&mut self, rule: AtRule<'_>, place: Place) -> Place {
        self.name(Table::AtRules, rule.name());
        let name = lower(rule.name().to_cow());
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

    fn media_features(&mut self, prelude: Values<'_>) {
        let mut walk = prelude.walk();
        while let Some(node) = walk.next() {
            match node {
                Node::Value(ComponentValue::Block(block)) if block.bracket() == Bracket::Paren => {
                    // Its prefix was counted with the keywords.
                    if let Some(name) = feature(block.values()).map(Text::to_cow) {
                        let name = if name.starts_with("--") { name } else { lower(name) };
                        self.row(Table::MediaFeatures, &name, 1);
                    }
                }
                _ => walk.skip_children(),
            }
        }
    }
}

fn lower(name: Cow<'_, str>) -> Cow<'_, str> {
    let has_upper = name.bytes().fold(false, |any, byte| any | byte.is_ascii_uppercase());
    if has_upper { name.to_ascii_lowercase().into() } else { name }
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
