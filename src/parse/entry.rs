//! The entry points (section 5.4).

use super::input::InputSource;
use super::one_mask::{ByBytes, Progress};
use super::rules::Goal;
use super::{Input, Parsed, Parser, explain, whole};
use crate::arena::Arena;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Sink};
use crate::error::Error;
use crate::scan::Tape;
use crate::scan::kernel::WIDTH;
use crate::token::Tokens;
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
        let sink = &mut self.sink(arena);
        let contents = self.read_items(arena, &input, Goal::Stylesheet, sink)?;
        if first && let Some(warning) = explain::html(contents.values()) {
            sink.report(warning)?;
        }
        let diagnostics =
            if sink.is_empty() { &Diagnostics::NONE } else { &*arena.alloc(sink.finish())? };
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
        let mut scanned = None;
        if let InputSource::Text(text, None) = input.source
            && text.len() < WIDTH.min(self.max_size)
        {
            match self.parse_by_bytes(arena, text)? {
                Progress::Parsed(tree) => {
                    return Ok(Parsed { value: whole(tree), diagnostics: Diagnostics::default() });
                }
                Progress::Scanned(tape) => scanned = Some(tape),
                Progress::Unscanned => {}
            }
        }
        let (value, diagnostics) = self.parse_longer_block(arena, &input, scanned)?;
        Ok(Parsed { value, diagnostics: diagnostics.cloned().unwrap_or_default() })
    }

    /// Tries the shortest way, for a `text` of under 64 bytes.
    #[inline(never)]
    fn parse_by_bytes<'a>(&self, arena: &'a Arena, text: &'a str) -> Result<Progress<'a>, Error> {
        let kernel = self.selected_kernel()?;
        kernel.run(&ByBytes { parser: self, arena, text, kernel })
    }

    /// `scanned` is the tape of `input`, if the shortest way has made one and then given up.
    ///
    /// The diagnostics are behind a reference so that the result is small, and the caller need not
    /// keep a place for it in memory.
    fn parse_longer_block<'a>(
        &self,
        arena: &'a Arena,
        input: &Input<'a>,
        scanned: Option<&Tape<'a>>,
    ) -> Result<(Block<'a>, Option<&'a Diagnostics<'a>>), Error> {
        let sink = &mut self.sink(arena);
        let block = match scanned {
            Some(tape) => self.build_by_masks(arena, tape, Goal::BlockContents, sink)?,
            None => self.read_items(arena, input, Goal::BlockContents, sink)?,
        };
        if sink.is_empty() {
            return Ok((block, None));
        }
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
