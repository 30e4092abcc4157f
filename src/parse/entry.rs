//! The entry points (section 5.4).

use super::input::InputSource;
use super::rules::Goal;
use super::tiny::{Progress, TinyAttribute};
use super::{Input, Parsed, Parser, explain, flat};
use crate::arena::Arena;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Sink};
use crate::error::Error;
use crate::scan::Tape;
use crate::scan::kernel::WIDTH;
use crate::token::Tokens;
use crate::tree::layout::Tree;
use crate::tree::{
    Block, CommaSeparated, ComponentValue, Declaration, Rule, Rules, Stylesheet, Values,
};

/// Each of these gives `Err` only if a limit is passed or `SIMDCSS_KERNEL` is wrong.
impl Parser {
    /// Splits `css` into tokens (section 4). A bad token is one of them, and no error.
    pub fn tokenize<'a>(&self, arena: &'a Arena, css: &'a str) -> Result<Tokens<'a>, Error> {
        let tape = arena.alloc(self.scan(arena, css)?)?;
        Ok(Tokens::new(tape, 0..tape.end()))
    }

    /// Parses a stylesheet (section 5.4.3). [`Stylesheet::with_location`] gives it a location.
    pub fn parse_stylesheet<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Stylesheet<'a>, Error> {
        self.parse_part(arena, input.into(), true)
    }

    /// Parses whole top-level rules. They are `first` if only whitespace and comments come before.
    #[inline]
    pub(crate) fn parse_part<'a>(
        &self,
        arena: &'a Arena,
        input: Input<'a>,
        first: bool,
    ) -> Result<Stylesheet<'a>, Error> {
        let Parsed { value: contents, diagnostics } = self.run(arena, input, |values, sink| {
            explain::html(values).filter(|_| first).map_or(Ok(()), |it| sink.report(it))?;
            Ok(self.build(arena, values, Goal::Stylesheet, sink)?.0)
        })?;
        let diagnostics = arena.alloc(diagnostics)?;
        Ok(Stylesheet { contents, diagnostics, location: None, is_marked: input.is_marked })
    }

    /// Parses the rules of a stylesheet (section 5.4.4), as CSSOM's `replace()` does.
    pub fn parse_stylesheet_contents<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Rules<'a>>, Error> {
        let sheet = self.parse_stylesheet(arena, input)?;
        Ok(Parsed { value: sheet.rules(), diagnostics: sheet.diagnostics() })
    }

    /// Parses declarations and rules (section 5.4.5), as in a `style` attribute. A `}` that closes
    /// nothing ends them.
    ///
    /// ```
    /// let arena = simdcss::Arena::new();
    /// let style = simdcss::Parser::new().parse_block_contents(&arena, "top: 0; left: 0")?;
    /// assert_eq!(style.value().declarations().count(), 2);
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    #[inline]
    pub fn parse_block_contents<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Block<'a>>, Error> {
        let input = input.into();
        let mut not_flat = None;
        if let InputSource::Text(text, None) = input.source
            && text.len() < WIDTH.min(self.max_size)
        {
            match self.parse_tiny_block(arena, text)? {
                Progress::Parsed(tree) => {
                    return Ok(Parsed { value: whole(tree), diagnostics: Diagnostics::default() });
                }
                Progress::Scanned(tape) => not_flat = Some(tape),
                Progress::Unscanned => {}
            }
        }
        let (value, diagnostics) = self.parse_longer_block(arena, input, not_flat)?;
        Ok(Parsed { value, diagnostics: diagnostics.cloned().unwrap_or_default() })
    }

    #[inline(never)]
    fn parse_tiny_block<'a>(&self, arena: &'a Arena, text: &'a str) -> Result<Progress<'a>, Error> {
        self.selected_kernel()?.run(&TinyAttribute { arena, text, parser: self })
    }

    /// `not_flat` is the tape of `input`, if the short ways have made one and then given up.
    ///
    /// The diagnostics are behind a reference so that the result is small, and the caller need not
    /// keep a place for it in memory.
    fn parse_longer_block<'a>(
        &self,
        arena: &'a Arena,
        input: Input<'a>,
        not_flat: Option<&Tape<'a>>,
    ) -> Result<(Block<'a>, Option<&'a Diagnostics<'a>>), Error> {
        let sink = &mut self.sink(arena);
        let values = if let Some(tape) = not_flat {
            self.link(arena, tape, sink)?
        } else if let InputSource::Text(text, None) = input.source {
            let tape = &self.scan(arena, text)?;
            if let Some(tree) = flat::tree(self, arena, tape)? {
                return Ok((whole(tree), None));
            }
            self.link(arena, tape, sink)?
        } else {
            self.normalize(arena, input, sink)?
        };
        let (block, _) = self.build(arena, values, Goal::BlockContents, sink)?;
        Ok((block, Some(arena.alloc(sink.finish())?)))
    }

    /// Parses exactly one rule (section 5.4.6), as CSSOM's `insertRule()` does.
    pub fn parse_rule<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Option<Rule<'a>>>, Error> {
        self.run(arena, input.into(), |values, sink| {
            report_if_empty(values, sink)?;
            let (block, rest) = self.build(arena, values, Goal::Rule, sink)?;
            alone(block.rules().next(), rest, sink)
        })
    }

    /// Parses one declaration (section 5.4.7), as in `@supports`. It ends at the first `;`, and
    /// what follows that is not read.
    pub fn parse_declaration<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Option<Declaration<'a>>>, Error> {
        self.run(arena, input.into(), |values, sink| {
            report_if_empty(values, sink)?;
            Ok(self.build(arena, values, Goal::Declaration, sink)?.0.declarations().next())
        })
    }

    /// Parses exactly one component value (section 5.4.8).
    pub fn parse_component_value<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Option<ComponentValue<'a>>>, Error> {
        self.run(arena, input.into(), |values, sink| {
            report_if_empty(values, sink)?;
            let mut values = values.iter().skip_whitespace();
            alone(values.next(), values.rest(), sink)
        })
    }

    /// Parses a list of component values (section 5.4.9).
    pub fn parse_component_values<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Values<'a>>, Error> {
        self.run(arena, input.into(), |values, _| Ok(values))
    }

    /// Parses a comma-separated list of component values (section 5.4.10).
    pub fn parse_comma_separated<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, CommaSeparated<'a>>, Error> {
        self.run(arena, input.into(), |values, _| Ok(values.split_commas()))
    }
}

/// All of `tree`.
#[inline(always)]
fn whole<'a>(tree: &'a Tree<'a>) -> Block<'a> {
    Block::new(tree, 0..tree.entries.len() as u32, 0..tree.end)
}

fn report_if_empty<'a>(values: Values<'a>, sink: &mut Sink<'a>) -> Result<(), Error> {
    match values.iter().skip_whitespace().next() {
        Some(_) => Ok(()),
        None => sink.report(Diagnostic::new(Code::EmptyInput, values.span())),
    }
}

/// `found`, unless anything but whitespace is in the `rest`.
fn alone<'a, T>(
    found: Option<T>,
    rest: Values<'a>,
    sink: &mut Sink<'a>,
) -> Result<Option<T>, Error> {
    match rest.iter().skip_whitespace().next() {
        Some(extra) => sink.report(Diagnostic::new(Code::ExtraInput, extra.span())).map(|()| None),
        None => Ok(found),
    }
}
