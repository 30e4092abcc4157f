//! Counts one sheet.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::{Sample, Stats, Table, Total};
use crate::{
    Bracket, ComponentValue, Declaration, Item, Node, Rule, Severity, Text, TokenData, Values,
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
    let mut open = Vec::from([sample.contents.items()]);
    while let Some(items) = open.last_mut() {
        match items.next() {
            Some(Item::Declaration(declaration)) => sheet.declaration(declaration),
            Some(Item::Rule(rule)) => {
                sheet.rule(rule, open.len() - 1);
                open.extend(rule.block().map(|block| block.items()));
            }
            _ => drop(open.pop()),
        }
    }
}

struct Sheet<'s> {
    stats: &'s mut Stats,
    number: u64,
}

impl Sheet<'_> {
    fn total(&mut self, total: Total, more: usize) {
        let total = &mut self.stats.totals[total as usize];
        *total = total.saturating_add(more as u64);
    }

    fn row(&mut self, table: Table, name: &str, count: usize) {
        self.stats.tables[table as usize].add(name, count as u64, self.number);
    }

    fn name(&mut self, table: Table, name: Text<'_>) {
        let name = name.to_cow();
        if name.starts_with("--") {
            return self.row(table, &name, 1);
        }
        self.row(table, &name.to_ascii_lowercase(), 1);
        self.prefix(&name);
    }

    fn prefix(&mut self, name: &str) {
        if let Some((vendor, _)) = name.strip_prefix('-').and_then(|rest| rest.split_once('-'))
            && !vendor.is_empty()
        {
            self.row(Table::VendorPrefixes, &name[..vendor.len() + 2].to_ascii_lowercase(), 1);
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

    fn rule(&mut self, rule: Rule<'_>, depth: usize) {
        self.total(Total::Rules, 1);
        self.row(Table::NestingDepth, &depth.to_string(), 1);
        if let Rule::At(rule) = rule {
            self.name(Table::AtRules, rule.name());
            self.values(rule.prelude());
            if ["media", "import"].iter().any(|name| rule.name().eq_ignore_ascii_case(name)) {
                self.media_features(rule.prelude());
            }
        }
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

    fn media_features(&mut self, prelude: Values<'_>) {
        let mut walk = prelude.walk();
        while let Some(node) = walk.next() {
            match node {
                Node::Value(ComponentValue::Block(block)) if block.bracket() == Bracket::Paren => {
                    if let Some(name) = feature(block.values()) {
                        self.row(Table::MediaFeatures, &name.to_cow().to_ascii_lowercase(), 1);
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
