//! The parser (section 5). It takes text and gives a tree and diagnostics.
//!
//! After the scanner, `links` matches the brackets, which makes every component value. Then `rules`
//! finds rules and declarations, looking only at `;`, `{`, `}` and the first tokens after each.

mod entry;
pub(crate) mod explain;
mod flat;
mod input;
mod links;
pub(crate) mod ranges;
pub(crate) mod rules;
mod stops;
mod tiny;
mod usual;

use input::InputSource;
pub use input::{Input, Parsed};
use links::Link;
use rules::{Find, Goal};

use crate::arena::{Arena, Region};
use crate::diagnostic::{Policy, Sink};
use crate::error::{Error, ErrorDetail};
use crate::scan::{self, Idents, Kernel, Tape};
use crate::token::Tokens;
use crate::tree::layout::{ReadAs, Tree};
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
        match input.source {
            InputSource::Values(values) => Ok(values),
            InputSource::Text(text, warning) => {
                let tape = self.scan(arena, text)?;
                warning.map_or(Ok(()), |warning| sink.report(warning))?;
                self.link(arena, &tape, sink)
            }
        }
    }

    /// The component values of `tape`.
    #[inline(always)]
    fn link<'a>(
        &self,
        arena: &'a Arena,
        tape: &Tape<'a>,
        sink: &mut Sink<'a>,
    ) -> Result<Values<'a>, Error> {
        if let Some(error) = explain::cut_escape(tape) {
            sink.report(error)?;
        }
        let notice = &mut |index| explain::token(tape, index).map_or(Ok(()), |it| sink.report(it));
        let link = Link { arena, region: Region::Links, tape, max_depth: self.max_depth, notice };
        let linked = self.selected_kernel()?.run(link)?;
        Ok(Values::new(linked, 0..tape.end()))
    }

    /// The rules and declarations of `input`, and the values after them that were not read.
    #[inline(always)]
    pub(crate) fn build<'a>(
        &self,
        arena: &'a Arena,
        input: Values<'a>,
        goal: Goal,
        sink: &mut Sink<'a>,
    ) -> Result<(Block<'a>, Values<'a>), Error> {
        let found = self.selected_kernel()?.run(Find { arena, input, goal, sink })?;
        let Values { linked, start, end } = input;
        let ranges = ranges::read(self, arena, input, found.entries, sink)?;
        let is_stylesheet = goal == Goal::Stylesheet;
        let read_as = ReadAs { idents: self.idents, is_stylesheet, is_validated: false };
        let tree = arena.alloc(Tree { linked, end, entries: found.entries, ranges, read_as })?;
        let block = Block::new(tree, 0..tree.entries.len() as u32, start..end);
        Ok((block, Values::new(linked, found.rest..end)))
    }
}
