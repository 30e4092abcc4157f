//! Parses selector lists into an arena, where they live as long as the tree does.

use super::{InvalidSelector, Nesting, Record, SelectorList, SelectorParser, Specificity};
use crate::arena::{Arena, Region};
use crate::error::Error;
use crate::tree::{Rule, Values};

/// The lists that these give do not borrow the parser, so an engine can keep those of all its rules.
/// The outer `Err` of each says that the arena is full.
impl SelectorParser {
    /// As [`parse`](Self::parse), but the list lives in `arena`.
    ///
    /// ```
    /// let arena = simdcss::Arena::new();
    /// let sheet = simdcss::parse_stylesheet(&arena, "#a {} b, .c {}")?;
    /// let mut parser = simdcss::grammar::SelectorParser::new();
    ///
    /// let mut lists = Vec::new();
    /// for rule in sheet.rules() {
    ///     lists.push(parser.parse_in(&arena, rule.prelude())??);
    /// }
    /// assert!(lists[0].specificity() > lists[1].specificity());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_in<'a>(
        &mut self,
        arena: &'a Arena,
        prelude: Values<'a>,
    ) -> Result<Result<SelectorList<'a>, InvalidSelector>, Error> {
        keep(arena, prelude, self.parse(prelude))
    }

    /// As [`parse_nested`](Self::parse_nested), but the list lives in `arena`.
    pub fn parse_nested_in<'a>(
        &mut self,
        arena: &'a Arena,
        prelude: Values<'a>,
        parent: Specificity,
    ) -> Result<Result<SelectorList<'a>, InvalidSelector>, Error> {
        keep(arena, prelude, self.parse_nested(prelude, parent))
    }

    /// As [`parse_rule`](Self::parse_rule), but the list lives in `arena`.
    pub fn parse_rule_in<'a>(
        &mut self,
        arena: &'a Arena,
        rule: Rule<'a>,
        nesting: Nesting,
    ) -> Result<(Option<Result<SelectorList<'a>, InvalidSelector>>, Nesting), Error> {
        let (parsed, inside) = self.parse_rule(rule, nesting);
        let kept = parsed.map(|parsed| keep(arena, rule.prelude(), parsed));
        Ok((kept.transpose()?, inside))
    }
}

/// Copies the records of the list that was `parsed` from `prelude` out of its parser.
fn keep<'a>(
    arena: &'a Arena,
    prelude: Values<'a>,
    parsed: Result<SelectorList<'_>, InvalidSelector>,
) -> Result<Result<SelectorList<'a>, InvalidSelector>, Error> {
    let records = match parsed {
        Ok(list) => list.records,
        Err(invalid) => return Ok(Err(invalid)),
    };
    let copy = arena.filled(Region::Other, records.len(), Record::at(0))?;
    copy.copy_from_slice(records);
    Ok(Ok(SelectorList::new(prelude.linked, copy)))
}
