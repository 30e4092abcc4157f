//! Matches one layer of a shorthand against its pattern, and so finds the value of each part.
//!
//! A part takes the longest run of values that its grammar allows, and gives none of it back. What
//! is tried again is only which part comes next. In `font: normal italic 1em a`, the style first
//! takes `normal`; then nothing takes `italic`, so `normal` is offered to the variant instead. The
//! recursion is as deep as the pattern, whatever the value.

use super::longhand::Piece;
use super::rule::{Fallback, MAX_PARTS, Pattern, Source};
use crate::error::Error;
use crate::grammar::Property;
use crate::grammar::value::StandardGrammars;
use crate::tree::Values;

/// What a part has been given. Only a match that has reached the end of the layer gives anything.
#[derive(Clone, Copy)]
enum Given<'a> {
    Nothing,
    Run(Values<'a>),
    Text(&'static str),
}

pub struct Matcher<'g, 'a> {
    grammars: &'g mut StandardGrammars,
    parts: &'static [Property],
    layer: Values<'a>,
    given: [Given<'a>; MAX_PARTS],
}

/// Matches all that follows a pattern, from the token that it is given.
type Rest<'r, 'g, 'a> = &'r dyn Fn(&mut Matcher<'g, 'a>, u32) -> Result<bool, Error>;

impl<'g, 'a> Matcher<'g, 'a> {
    pub fn new(
        grammars: &'g mut StandardGrammars,
        parts: &'static [Property],
        layer: Values<'a>,
    ) -> Self {
        Matcher { grammars, parts, layer, given: [Given::Nothing; MAX_PARTS] }
    }

    /// The value of each part, if the whole layer matches `pattern`.
    pub fn run(
        mut self,
        pattern: &'static Pattern,
        fallbacks: &[Fallback],
    ) -> Result<Option<impl Iterator<Item = Piece<'a>> + use<'a>>, Error> {
        if !self.matches(pattern, self.layer.start, &|this, at| Ok(at == this.layer.end))? {
            return Ok(None);
        }
        for fallback in fallbacks {
            self.fall_back(fallback)?;
        }
        Ok(Some(self.given.into_iter().map(|given| match given {
            Given::Nothing => Piece::Omitted,
            Given::Run(values) => Piece::Written(values),
            Given::Text(text) => Piece::Text(text.into()),
        })))
    }

    /// Whether `pattern` matches from the token `at` in a way after which `rest` matches too. If it
    /// does not, the parts are left as they were.
    fn matches(
        &mut self,
        pattern: &'static Pattern,
        at: u32,
        rest: Rest<'_, 'g, 'a>,
    ) -> Result<bool, Error> {
        let token = (at < self.layer.end).then(|| self.layer.linked.token(at));
        match *pattern {
            Pattern::Optional(inner) => Ok(self.matches(inner, at, rest)? || rest(self, at)?),
            Pattern::Sequence(operands) => self.sequence(operands, at, rest),
            Pattern::AnyOrder(operands) => self.any_order(operands, 0, at, rest),
            Pattern::OneOf(operands) => {
                for operand in operands {
                    if self.matches(operand, at, rest)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Pattern::Slash if token.is_some_and(|it| it.is_delim('/')) => {
                rest(self, self.next(at + 1))
            }
            Pattern::Keyword(name, settings) if token.and_then(|it| it.keyword()) == Some(name) => {
                let is_match = rest(self, self.next(at + 1))?;
                for &(part, text) in settings.iter().filter(|_| is_match) {
                    self.given[part] = Given::Text(text);
                }
                Ok(is_match)
            }
            Pattern::Part(part, syntax) if token.is_some() => {
                let root = match syntax {
                    Some(syntax) => self.grammars.root_of(syntax),
                    None => self.grammars.root(self.parts[part] as u16),
                };
                let Some(run) =
                    self.grammars.longest_run(root, Values { start: at, ..self.layer })?
                else {
                    return Ok(false);
                };
                let is_match = rest(self, self.next(run.end))?;
                if is_match {
                    self.given[part] = Given::Run(run);
                }
                Ok(is_match)
            }
            _ => Ok(false),
        }
    }

    fn sequence(
        &mut self,
        operands: &'static [Pattern],
        at: u32,
        rest: Rest<'_, 'g, 'a>,
    ) -> Result<bool, Error> {
        match operands {
            [] => rest(self, at),
            [first, others @ ..] => {
                self.matches(first, at, &|this, at| this.sequence(others, at, rest))
            }
        }
    }

    /// `used` has a bit for each of the `operands` that has matched already.
    fn any_order(
        &mut self,
        operands: &'static [Pattern],
        used: u32,
        at: u32,
        rest: Rest<'_, 'g, 'a>,
    ) -> Result<bool, Error> {
        if at < self.layer.end {
            for (index, operand) in operands.iter().enumerate() {
                let with_it = used | 1 << index;
                if with_it != used
                    && self.matches(operand, at, &|this, at| {
                        this.any_order(operands, with_it, at, rest)
                    })?
                {
                    return Ok(true);
                }
            }
        }
        Ok(used != 0 && rest(self, at)?)
    }

    /// The first token from `at` on that is no whitespace or comment, or the end of the layer.
    fn next(&self, at: u32) -> u32 {
        self.layer.tape().skip_trivia(at).min(self.layer.end)
    }

    fn fall_back(&mut self, fallback: &Fallback) -> Result<(), Error> {
        if !matches!(self.given[fallback.part], Given::Nothing) {
            return Ok(());
        }
        if let Some((other, syntax)) = fallback.condition {
            let Given::Run(values) = self.given[other] else { return Ok(()) };
            let root = self.grammars.root_of(syntax);
            if !self.grammars.takes(root, values)? {
                return Ok(());
            }
        }
        self.given[fallback.part] = match fallback.value {
            Source::Text(text) => Given::Text(text),
            Source::Copy(other) => self.given[other],
            Source::FirstOf(other) => match self.given[other] {
                Given::Run(run) => {
                    Given::Run(Values { end: run.linked.after_value(run.start), ..run })
                }
                whole => whole,
            },
        };
        Ok(())
    }
}
