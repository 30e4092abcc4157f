//! The parser (section 5). It takes text and gives a tree and diagnostics.
//!
//! There are three ways from the scanner's tape to a tree, and all give the same one:
//!
//! - The *plain passes* take any input, and are the definition. `links` matches the brackets, which
//!   makes every component value. Then `rules` finds rules and declarations, looking only at `;`, `{`,
//!   `}` and the first tokens after each.
//! - `bulk` does the work of both by masks over the tags, for the text of a stylesheet or a block. It
//!   hands anything unusual over to them.
//! - `one_mask` takes a `style` attribute of under 64 tokens, for which `bulk` would take too long to set up.

mod bulk;
mod entry;
pub(crate) mod explain;
mod input;
mod links;
mod one_mask;
pub(crate) mod ranges;
pub(crate) mod rules;

use bulk::Bulk;
use input::InputSource;
pub use input::{Input, Parsed};
use one_mask::ByTags;
use rules::Goal;

use crate::arena::{Arena, Region};
use crate::diagnostic::{Policy, Sink};
use crate::error::{Error, ErrorDetail};
use crate::scan::{self, Idents, Kernel, Tape};
use crate::token::Tokens;
use crate::tree::layout::{Entry, ReadAs, Tree};
use crate::tree::{Block, Stylesheet, Values};

/// Splits `css` into tokens, with the defaults of [`Parser`].
///
/// ```
/// let arena = simdcss::Arena::new();
/// let tokens = simdcss::tokenize(&arena, "a{top:0}")?;
/// let kinds: Vec<_> = tokens.iter().map(|token| token.kind().name()).collect();
/// assert_eq!(kinds, ["ident", "{", "ident", "colon", "number", "}"]);
/// # Ok::<(), simdcss::Error>(())
/// ```
///
/// # Errors
///
/// Only if a limit is passed or `SIMDCSS_KERNEL` is wrong.
pub fn tokenize<'a>(arena: &'a Arena, css: &'a str) -> Result<Tokens<'a>, Error> {
    Parser::new().tokenize(arena, css)
}

/// Parses a stylesheet, with the defaults of [`Parser`].
///
/// # Errors
///
/// Only if a limit is passed or `SIMDCSS_KERNEL` is wrong. Bad CSS gives the tree that a browser
/// would recover, and [diagnostics](Stylesheet::diagnostics).
pub fn parse_stylesheet<'a>(arena: &'a Arena, css: &'a str) -> Result<Stylesheet<'a>, Error> {
    Parser::new().parse_stylesheet(arena, css)
}

/// Options, and all the entry points of the specification.
///
/// ```
/// use simdcss::{Arena, ErrorKind, Parser};
///
/// let (arena, parser) = (Arena::new(), Parser::new().max_depth(2));
/// assert!(parser.parse_stylesheet(&arena, "a { b: f(0) }").is_ok());
/// let error = parser.parse_stylesheet(&arena, "a { b: f(g(0)) }").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::TooDeep);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Parser {
    pub(crate) max_size: usize,
    pub(crate) max_depth: usize,
    pub(crate) max_diagnostics: usize,
    policy: Policy,
    pub(crate) idents: Idents,
    kernel: Option<Kernel>,
}

/// The longest input whose offsets and token indices, with their padding, fit a `u32`.
const LARGEST: usize = u32::MAX as usize - 1023;

impl Default for Parser {
    fn default() -> Parser {
        Parser::new()
    }
}

impl Parser {
    /// A parser with the default limits.
    pub const fn new() -> Parser {
        let (max_size, max_depth, max_diagnostics) = (256 << 20, 4096, 10_000);
        let (policy, idents) = (Policy::new(), Idents::Spec);
        Parser { max_size, max_depth, max_diagnostics, policy, idents, kernel: None }
    }

    /// Refuses an input of more than `bytes`. The default is 256 MiB, and the most is 1 KiB short
    /// of 4 GiB.
    #[must_use]
    pub const fn max_size(self, bytes: usize) -> Parser {
        Parser { max_size: if bytes < LARGEST { bytes } else { LARGEST }, ..self }
    }

    /// Refuses blocks and functions that nest deeper than `levels`. The default is 4,096.
    #[must_use]
    pub const fn max_depth(self, levels: usize) -> Parser {
        Parser { max_depth: levels, ..self }
    }

    /// Keeps the first `count` diagnostics, and only counts the rest. The default is 10,000.
    #[must_use]
    pub const fn max_diagnostics(self, count: usize) -> Parser {
        Parser { max_diagnostics: count, ..self }
    }

    /// Drops the diagnostics that `policy` allows, and makes errors of those that it denies. Those
    /// that are dropped take no place among the [`max_diagnostics`](Self::max_diagnostics). The tree
    /// is the same under any policy.
    #[must_use]
    pub const fn policy(self, policy: Policy) -> Parser {
        Parser { policy, ..self }
    }

    /// Sets which non-ASCII code points may be part of a name.
    #[must_use]
    pub const fn idents(self, idents: Idents) -> Parser {
        Parser { idents, ..self }
    }

    /// Uses `kernel` in place of [`Kernel::selected`].
    #[must_use]
    pub const fn kernel(self, kernel: Kernel) -> Parser {
        Parser { kernel: Some(kernel), ..self }
    }

    #[inline]
    pub(crate) fn selected_kernel(&self) -> Result<Kernel, Error> {
        self.kernel.map_or_else(Kernel::selected, Ok)
    }

    /// A place for the diagnostics of one parse.
    #[inline(always)]
    pub(crate) fn sink<'a>(&self, arena: &'a Arena) -> Sink<'a> {
        Sink::new(arena, self.max_diagnostics, self.policy)
    }

    pub(crate) fn check_size(&self, len: usize) -> Result<(), Error> {
        if len > self.max_size {
            return Err(ErrorDetail::TooLarge { limit: self.max_size }.into());
        }
        Ok(())
    }

    #[inline(always)]
    fn scan<'a>(&self, arena: &'a Arena, text: &'a str) -> Result<Tape<'a>, Error> {
        self.check_size(text.len())?;
        scan::tokenize(self.selected_kernel()?, arena, text, self.idents)
    }

    /// Normalizes `input` into component values, and has `read` make something of them.
    #[inline(always)]
    pub(crate) fn run<'a, T>(
        &self,
        arena: &'a Arena,
        input: Input<'a>,
        read: impl FnOnce(Values<'a>, &mut Sink<'a>) -> Result<T, Error>,
    ) -> Result<Parsed<'a, T>, Error> {
        let mut sink = self.sink(arena);
        let value = read(self.normalize(arena, input, &mut sink)?, &mut sink)?;
        Ok(Parsed { value, diagnostics: sink.finish() })
    }

    #[inline(always)]
    fn normalize<'a>(
        &self,
        arena: &'a Arena,
        input: Input<'a>,
        sink: &mut Sink<'a>,
    ) -> Result<Values<'a>, Error> {
        let (text, warning) = match input.source {
            InputSource::Values(values) => return Ok(values),
            InputSource::Text(text, warning) => (text, warning),
        };
        let tape = &self.scan(arena, text)?;
        warning.map_or(Ok(()), |warning| sink.report(warning))?;
        explain::cut_escape(tape).map_or(Ok(()), |error| sink.report(error))?;
        let notice = &mut |index| explain::token(tape, index).map_or(Ok(()), |it| sink.report(it));
        let linked = links::link_all(arena, Region::Links, tape, self.max_depth, notice)?;
        Ok(Values::new(linked, 0..tape.end()))
    }

    /// The rules and declarations of `input`, which is a stylesheet or the contents of a block.
    #[inline(always)]
    fn read_items<'a>(
        &self,
        arena: &'a Arena,
        input: &Input<'a>,
        goal: Goal,
        sink: &mut Sink<'a>,
    ) -> Result<Block<'a>, Error> {
        match &input.source {
            InputSource::Values(values) => Ok(self.build(arena, *values, goal, sink)?.0),
            InputSource::Text(text, warning) => {
                // A move of the tape would wait for all stores of the scanner to finish.
                let scanned = self.scan(arena, text);
                let tape = scanned.as_ref().map_err(Error::clone)?;
                warning.map_or(Ok(()), |warning| sink.report(warning))?;
                self.build_by_masks(arena, tape, goal, sink)
            }
        }
    }

    /// The rules and declarations of all of `tape`.
    #[inline(always)]
    fn build_by_masks<'a>(
        &self,
        arena: &'a Arena,
        tape: &Tape<'a>,
        goal: Goal,
        sink: &mut Sink<'a>,
    ) -> Result<Block<'a>, Error> {
        let mut short = None;
        if goal == Goal::BlockContents && one_mask::fits(tape) {
            short = tape.kernel.run(&ByTags { parser: self, arena, tape })?;
        }
        let tree = match short {
            Some(tree) => tree,
            None => tape.kernel.run(&mut Bulk { parser: self, arena, tape, goal, sink })?,
        };
        explain::cut_escape(tape).map_or(Ok(()), |error| sink.report(error))?;
        Ok(whole(tree))
    }

    /// The rules and declarations of `input` by the plain pass, and the values after them that were
    /// not read.
    pub(crate) fn build<'a>(
        &self,
        arena: &'a Arena,
        input: Values<'a>,
        goal: Goal,
        sink: &mut Sink<'a>,
    ) -> Result<(Block<'a>, Values<'a>), Error> {
        let Values { linked, start, end } = input;
        let mut entries = rules::room_for_entries_of(arena, input)?;
        let rest = rules::find(input, goal, &mut entries, sink)?;
        let tree = self.make_tree(arena, input, entries.into_slice(), (goal, None), sink)?;
        let block = Block::new(tree, 0..tree.entries.len() as u32, start..end);
        Ok((block, Values::new(linked, rest..end)))
    }

    /// Reads the values of `unicode-range` again, and gives the tree of `input`. The pair is what it
    /// was read as, and [`Tree::known_drops`].
    #[inline(always)]
    fn make_tree<'a>(
        &self,
        arena: &'a Arena,
        input: Values<'a>,
        entries: &'a mut [Entry],
        (goal, parser_drops): (Goal, Option<&'a [u64]>),
        sink: &mut Sink<'a>,
    ) -> Result<&'a Tree<'a>, Error> {
        let (idents, is_stylesheet) = (self.idents, goal == Goal::Stylesheet);
        let read_as = ReadAs { idents, is_stylesheet, is_validated: false };
        let Values { linked, end, .. } = input;
        let tree = arena.alloc_with(|| Tree {
            linked,
            end,
            entries: &[],
            ranges: None,
            read_as,
            parser_drops,
        })?;
        if linked.tape.may_have_ranges() {
            tree.ranges = ranges::read(self, arena, input, entries, sink)?;
        }
        tree.entries = entries;
        Ok(tree)
    }
}

/// All of a `tree` that starts with its tape.
#[inline(always)]
fn whole<'a>(tree: &'a Tree<'a>) -> Block<'a> {
    Block::new(tree, 0..tree.entries.len() as u32, 0..tree.end)
}
