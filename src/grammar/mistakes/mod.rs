//! Mistakes that are no parse error. It takes a tree, and gives it back with more warnings.
//!
//! Nearly every rule and declaration is free of them, so two passes in bulk pick out the few that
//! could hold one: `suspects` looks at the tags, and `characters` at the text. Only those few are
//! read: by `punctuation`, and by `queries` and `features` if they have a media query, and by
//! `supports`.

mod characters;
mod features;
mod lists;
mod outlook;
mod punctuation;
mod queries;
mod supports;
mod suspects;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use lists::RuleLists;
#[cfg(feature = "tables")]
pub use queries::queries_of_import;

use crate::arena::Arena;
use crate::diagnostic::{Code, Diagnostic, Sink};
use crate::error::Error;
use crate::parse::{Parsed, Parser};
use crate::tree::{AtRule, Block, Declaration, Rule, Stylesheet};

/// Each of these gives `Err` only if the arena is full. They need the feature `grammar`.
impl Parser {
    /// The same stylesheet, with a warning for each mistake that parses but cannot be what its
    /// author meant: a missed or a stray `;`, a stray `!`, a byte-order mark in a name, the markers
    /// of a merge conflict, and a query or a condition that can never be true.
    ///
    /// Call it once, and before [`validate`](Self::validate), which drops much of what it looks at.
    ///
    /// ```
    /// let (arena, parser) = (simdcss::Arena::new(), simdcss::Parser::new());
    /// let sheet = parser.parse_stylesheet(&arena, "a { color: red  top: 0 }")?;
    /// assert_eq!(sheet.diagnostics().len(), 0);
    ///
    /// let mistake = parser.find_mistakes(&arena, sheet)?.diagnostics().next().unwrap();
    /// assert_eq!(mistake.code().name(), "missing-semicolon");
    /// assert_eq!(&sheet.source()[mistake.span()], "red");
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    pub fn find_mistakes<'a>(
        &self,
        arena: &'a Arena,
        sheet: Stylesheet<'a>,
    ) -> Result<Stylesheet<'a>, Error> {
        let mut sink = self.sink(arena);
        sink.extend(sheet.diagnostics())?;
        Search::new(sheet.contents(), true, &mut sink).run(self)?;
        Ok(Stylesheet { diagnostics: arena.alloc(sink.finish())?, ..sheet })
    }

    /// The same for a block's contents, such as a `style` attribute.
    pub fn find_mistakes_in_block<'a>(
        &self,
        arena: &'a Arena,
        parsed: Parsed<'a, Block<'a>>,
    ) -> Result<Parsed<'a, Block<'a>>, Error> {
        let mut sink = self.sink(arena);
        sink.extend(parsed.diagnostics)?;
        Search::new(parsed.value, false, &mut sink).run(self)?;
        Ok(Parsed { value: parsed.value, diagnostics: sink.finish() })
    }
}

/// Takes each mistake that is found.
type Report<'r> = &'r mut dyn FnMut(Diagnostic<'static>) -> Result<(), Error>;

/// How many sound at-rules a search remembers.
const REMEMBERED: usize = 32;

/// One search of a block.
struct Search<'a, 's> {
    block: Block<'a>,
    /// It is `None` if the block is no stylesheet.
    lists: Option<RuleLists<'a>>,
    /// The text of some at-rules up to their `{` or `;`, which had no mistake. A sheet repeats a few
    /// media queries hundreds of times, and each is judged only once.
    sound: [&'a str; REMEMBERED],
    sink: &'s mut Sink<'a>,
}

impl<'a, 's> Search<'a, 's> {
    fn new(block: Block<'a>, is_stylesheet: bool, sink: &'s mut Sink<'a>) -> Search<'a, 's> {
        let lists = is_stylesheet.then(|| RuleLists::new(block));
        Search { block, lists, sound: [""; REMEMBERED], sink }
    }

    fn run(mut self, parser: &Parser) -> Result<(), Error> {
        let (values, kernel) = (self.block.values(), parser.selected_kernel()?);
        let found = kernel.run(suspects::FindSuspects(values));
        let mut tokens: Vec<u32> = found.stops;
        let report = &mut |mistake| self.sink.report(mistake);
        characters::conflict_markers(values, &found.delim_runs, report)?;
        characters::scan(kernel, values, &mut tokens, report)?;
        tokens.sort_unstable();

        let (tree, mut entries) = (self.block.tree, self.block.entries());
        for token in tokens {
            // Entries are in source order, and so are their stops.
            let rest = &tree.entries[entries.start as usize..entries.end as usize];
            entries.start += gallop(rest, |entry| entry.stop < token) as u32;
            if !entries.is_empty() && tree.entry(entries.start).first <= token {
                self.read(entries.start)?;
                entries.start += 1;
            }
        }
        Ok(())
    }

    /// Reports the mistakes in the declaration, or in the prelude of the rule, at the entry `index`.
    /// Entries must come in order.
    fn read(&mut self, index: u32) -> Result<(), Error> {
        let tree = self.block.tree;
        let Search { block, lists, sink, .. } = self;
        let report: Report<'_> = &mut |mistake| sink.report(mistake);
        if tree.entry(index).is_declaration() {
            return punctuation::declaration(Declaration { tree, index }, report);
        }
        let is_in_list = &mut || lists.as_mut().is_some_and(|it| it.has(index));
        if let Some(mistake) = punctuation::semicolon_before(*block, index, is_in_list) {
            report(mistake)?;
        }
        match Rule::at(tree, index) {
            Rule::At(rule) => {
                punctuation::semicolon_before_block(rule).map_or(Ok(()), report)?;
                self.read_at_rule(rule)
            }
            Rule::Qualified(rule) => {
                punctuation::qualified_rule(rule, is_in_list).map_or(Ok(()), report)
            }
        }
    }

    fn read_at_rule(&mut self, rule: AtRule<'a>) -> Result<(), Error> {
        let (tape, entry) = (self.block.tape(), rule.tree.entry(rule.index));
        let head = &tape.source()[tape.span(entry.first..tape.end().min(entry.stop + 1))];
        // Queries differ mostly in a number near their end.
        let hash = head
            .bytes()
            .rev()
            .take(12)
            .fold(head.len(), |hash, byte| hash.wrapping_mul(5).wrapping_add(byte.into()));
        if self.sound[hash % REMEMBERED] == head {
            return Ok(());
        }
        let mut is_sound = true;
        let report: Report<'_> = &mut |mistake| {
            is_sound = false;
            self.sink.report(mistake)
        };
        match punctuation::unended_statement(rule) {
            Some(span) => report(Diagnostic::new(Code::MissingSemicolon, span))?,
            None if rule.name().eq_ignore_ascii_case("supports") => {
                supports::condition(rule.prelude(), report)?
            }
            None => queries::at_rule(rule, report)?,
        }
        if is_sound {
            self.sound[hash % REMEMBERED] = head;
        }
        Ok(())
    }
}

/// As `partition_point`, but quicker when the answer is near the start.
fn gallop<T>(items: &[T], is_before: impl Fn(&T) -> bool) -> usize {
    let (mut start, mut end) = (0, 8);
    while end < items.len() && is_before(&items[end]) {
        (start, end) = (end, 2 * end);
    }
    start + items[start..end.min(items.len())].partition_point(is_before)
}
