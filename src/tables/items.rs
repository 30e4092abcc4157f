//! One pass over the rules and declarations of a sheet, which gives their rows and has the rows of
//! their selectors, values and URLs given.

use super::names::canonical;
use super::odometer::Odometer;
use super::row::{Cell, Key};
use super::schema::Table;
use super::selectors::SelectorRows;
use super::sink::{Rows, Sink};
use super::urls::UrlRows;
use super::values::{Owner, ValueMemory, ValueRows};
use super::verdicts::VerdictReader;
use crate::grammar::Nesting;
use crate::{AtRule, Block, Declaration, Item, QualifiedRule, Rule};

/// How many there have been of each. Those of rules, selectors and declarations are also the key
/// of the next one.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub rules: usize,
    pub selectors: usize,
    pub invalid_selectors: usize,
    pub declarations: usize,
    pub important: usize,
}

/// What the items of a block take from the rule that it belongs to.
#[derive(Clone, Copy)]
struct Enclosing {
    /// The key of that rule, or null at the top level.
    rule: Key,
    nesting: Nesting,
}

pub struct Pass<'p, 'a, S> {
    rows: &'p mut Rows<S>,
    selectors: &'p mut SelectorRows,
    values: ValueRows<'p, 'a>,
    urls: UrlRows<'p, 'a>,
    verdicts: Option<VerdictReader<'p>>,
    contents: Block<'a>,
    odometer: Odometer<'a>,
    counts: Counts,
}

impl<'p, 'a, E, S: Sink<Error = E>> Pass<'p, 'a, S> {
    pub fn new(
        rows: &'p mut Rows<S>,
        selectors: &'p mut SelectorRows,
        values: &'p mut ValueMemory,
        urls: UrlRows<'p, 'a>,
        verdicts: Option<VerdictReader<'p>>,
        contents: Block<'a>,
    ) -> Self {
        let odometer = Odometer::new(contents.tape());
        let values = ValueRows::new(values, contents.tree);
        let counts = Counts::default();
        Pass { rows, selectors, values, urls, verdicts, contents, odometer, counts }
    }

    #[inline(never)]
    pub fn run(mut self, is_attribute: bool) -> Result<Counts, E> {
        let nesting = if is_attribute { Nesting::STYLE_ATTRIBUTE } else { Nesting::TOP_LEVEL };
        if self.wants(Table::Urls) {
            self.urls.advance();
        }
        let mut descent = self.contents.descend(Enclosing { rule: Key::NULL, nesting });
        while let Some((item, &mut around)) = descent.advance() {
            match item {
                Item::Declaration(declaration) => self.declaration(declaration, around.rule)?,
                Item::Rule(rule) => descent.set_inside(self.rule(rule, around, descent.depth())?),
                Item::Comment(_) | Item::Dropped(_) => {}
            }
        }
        self.values.flush(self.rows)?;
        Ok(self.counts)
    }

    #[inline(always)]
    fn source(&self) -> &'a str {
        self.contents.tape().source()
    }

    #[inline(always)]
    fn wants(&self, table: Table) -> bool {
        self.rows.wanted.has(table)
    }

    #[inline(always)]
    fn validity(&mut self, start: usize) -> Cell<'static> {
        Cell::text_or_null(self.verdicts.as_mut().map(|verdicts| verdicts.at(start)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn rule(&mut self, rule: Rule<'a>, around: Enclosing, depth: usize) -> Result<Enclosing, E> {
        let mut inside = Enclosing { rule: Key::new(self.counts.rules), ..around };
        self.counts.rules += 1;
        let (start, mut selector_error) = (start_of(rule), None);
        if self.wants(Table::Sheets) || self.wants(Table::Rules) || self.wants(Table::Selectors) {
            selector_error = self.selectors(rule, &mut inside)?;
        }
        if self.wants(Table::Rules) {
            let name = match rule {
                Rule::At(rule) => Some(canonical(rule.name(), self.source())),
                Rule::Qualified(_) => None,
            };
            let [line, column] = self.odometer.line_and_column(start);
            let cells = [
                Cell::Integer(self.rows.key),
                inside.rule.cell(),
                around.rule.cell(),
                Cell::count(depth),
                Cell::text_or_null(name.as_deref()),
                Cell::Text(rule.prelude().trim().source()),
                Cell::Boolean(rule.block().is_some()),
                Cell::text_or_null(selector_error),
                self.validity(start),
                line,
                column,
            ];
            self.rows.give(Table::Rules, cells)?;
        }
        if let Rule::At(rule) = rule {
            let owner = Owner { rule: inside.rule, declaration: Key::NULL };
            if self.wants(Table::Values) {
                self.values.add(self.rows, owner, rule.prelude())?;
            }
            self.urls(owner, start)?;
        }
        Ok(inside)
    }

    /// Counts the selectors of `rule` and gives their rows, or says why they are not valid. The
    /// nesting in `enclosing` is that around the rule before the call, and that inside it after.
    fn selectors(
        &mut self,
        rule: Rule<'a>,
        enclosing: &mut Enclosing,
    ) -> Result<Option<&'static str>, E> {
        let (parsed, nesting) = self.selectors.parser.parse_rule(rule, enclosing.nesting);
        enclosing.nesting = nesting;
        match parsed {
            None => {}
            Some(Err(invalid)) => {
                self.counts.invalid_selectors += 1;
                return Ok(Some(invalid.message()));
            }
            Some(Ok(list)) => {
                for selector in list.iter() {
                    if self.rows.wanted.has(Table::Selectors) {
                        let key = self.counts.selectors;
                        let (rule, source) = (enclosing.rule, self.contents.tape().source());
                        self.selectors.names.give(self.rows, key, rule, selector, source)?;
                    }
                    self.counts.selectors += 1;
                }
            }
        }
        Ok(None)
    }

    #[inline]
    fn declaration(&mut self, declaration: Declaration<'a>, rule: Key) -> Result<(), E> {
        let owner = Owner { rule, declaration: Key::new(self.counts.declarations) };
        let (mut values, is_important) = declaration.written();
        // Only a `unicode-range` has other values than those that are written.
        if declaration.tree.ranges.is_some() {
            values = declaration.values();
        }
        self.counts.declarations += 1;
        self.counts.important += usize::from(is_important);
        let start = declaration.name_token().span().start;
        if self.wants(Table::Declarations) {
            let property = canonical(declaration.name(), self.source());
            let [line, column] = self.odometer.line_and_column(start);
            let cells = [
                Cell::Integer(self.rows.key),
                owner.declaration.cell(),
                rule.cell(),
                Cell::Text(&property),
                Cell::Text(values.source()),
                Cell::Boolean(is_important),
                self.validity(start),
                line,
                column,
            ];
            self.rows.give(Table::Declarations, cells)?;
        }
        if self.wants(Table::Values) {
            self.values.begin_declaration(declaration);
            self.values.add(self.rows, owner, values)?;
        }
        self.urls(owner, start)
    }

    /// Gives the URLs of the declaration or at-rule that starts at the offset `start`.
    #[inline(always)]
    fn urls(&mut self, owner: Owner, start: usize) -> Result<(), E> {
        match self.urls.has_any_at(start) {
            true => self.urls.give(self.rows, &mut self.odometer, owner, start),
            false => Ok(()),
        }
    }
}

/// The start of its span, without the search for its end.
#[inline(always)]
fn start_of(rule: Rule<'_>) -> usize {
    let (Rule::At(AtRule { tree, index }) | Rule::Qualified(QualifiedRule { tree, index })) = rule;
    tree.first_token(index).span().start
}
