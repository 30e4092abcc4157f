//! The rows of `urls`. The pass over a sheet asks for those of each declaration and at-rule in turn.

use super::odometer::Odometer;
use super::row::Cell;
use super::schema::Table;
use super::sink::{Rows, Sink};
use super::values::Owner;
use crate::grammar::{Context, Validator, Validity, queries_of_import};
use crate::urls::resolve::Base;
use crate::{Block, Item, Items, Rule, Url, UrlKind, Urls};

pub struct UrlRows<'p, 'a> {
    urls: Urls<'a>,
    /// The next URL that needs a row, and the offset of the declaration or rule that holds it.
    next: Option<(Url<'a>, usize)>,
    base: &'p Base<'p>,
    imports: ImportJudge<'p, 'a>,
}

impl<'p, 'a> UrlRows<'p, 'a> {
    /// It gives no row until it has [advanced](Self::advance) to the first URL.
    pub fn new(contents: Block<'a>, base: &'p Base<'p>, imports: ImportJudge<'p, 'a>) -> Self {
        UrlRows { urls: contents.urls(), next: None, base, imports }
    }

    pub fn advance(&mut self) {
        self.next = self.urls.next().map(|url| (url, url.item().span().start));
    }

    /// Whether the declaration or at-rule that starts at the offset `start` has any.
    #[inline(always)]
    pub fn has_any_at(&self, start: usize) -> bool {
        matches!(self.next, Some((_, item)) if item == start)
    }

    /// Gives the rows of that item, which is `owner`.
    #[inline(never)]
    pub fn give<E>(
        &mut self,
        rows: &mut Rows<impl Sink<Error = E>>,
        odometer: &mut Odometer<'_>,
        owner: Owner,
        start: usize,
    ) -> Result<(), E> {
        while let Some((url, _)) = self.next.take_if(|(_, item)| *item == start) {
            let value = url.value().to_cow();
            let resolved = self.base.resolve(&value);
            let (media, is_ignored) = match url.item() {
                Item::Rule(rule) if url.kind() == UrlKind::Import => {
                    let media = queries_of_import(rule.prelude()).trim().source();
                    let is_ignored = Cell::Boolean(self.imports.is_ignored(rule));
                    (Some(media).filter(|it| !it.is_empty()), is_ignored)
                }
                _ => (None, Cell::Null),
            };
            let [line, column] = odometer.line_and_column(url.span().start);
            let cells = [
                Cell::Integer(rows.key),
                owner.rule.cell(),
                owner.declaration.cell(),
                Cell::Text(url.kind().name()),
                Cell::Text(&value),
                line,
                column,
                Cell::text_or_null(resolved.as_deref()),
                Cell::text_or_null(media),
                is_ignored,
            ];
            rows.give(Table::Urls, cells)?;
            self.advance();
        }
        Ok(())
    }
}

/// Tells whether a browser ignores an `@import`. That depends on which rules before it are valid, so
/// it has those validated, but only as far as the last import that it is asked about.
pub struct ImportJudge<'p, 'a> {
    /// It is made for the first import of any sheet, and kept for the others.
    validator: &'p mut Option<Validator>,
    /// The items at the top level that are not yet validated, and the context after the others.
    rest: core::iter::Peekable<Items<'a>>,
    context: Option<Context>,
}

impl<'p, 'a> ImportJudge<'p, 'a> {
    pub fn new(
        validator: &'p mut Option<Validator>,
        contents: Block<'a>,
        is_attribute: bool,
    ) -> Self {
        let context = is_attribute.then_some(Context::STYLE_ATTRIBUTE);
        ImportJudge { validator, rest: contents.items().peekable(), context }
    }

    /// It must be asked in source order.
    fn is_ignored(&mut self, import: Rule<'a>) -> bool {
        let validator = self.validator.get_or_insert_with(Validator::all);
        let context = self.context.get_or_insert_with(|| validator.stylesheet());
        let start = import.span().start;
        while let Some(item) = self.rest.next_if(|item| item.span().start <= start) {
            let Item::Rule(rule) = item else { continue };
            let is_valid = validator.rule(context, rule).is_ok();
            if rule.span().start == start {
                return !is_valid;
            }
        }
        // It is inside another rule.
        true
    }
}
