//! All that `simdcss check` does with one stylesheet. It takes text, and gives diagnostics.
//!
//! The text is parsed, searched for mistakes, and perhaps validated and searched for dead CSS. Those
//! passes report all that they see. Most sheets come out clean, and only the others are *revised*:
//! `comments` takes out what the author has silenced, and `excuses` what a dialect accepts.

mod comments;
mod excuses;

use alloc::format;
use alloc::string::String;
use core::fmt;

use comments::Silences;
use excuses::Excuses;

use super::dead::DeadValues;
use super::dialect::{Dialect, Vocabulary};
use super::rule::{Validator, Validity, Watch};
use crate::arena::Arena;
use crate::diagnostic::Diagnostics;
use crate::error::Error;
use crate::parse::{Input, Parsed, Parser};
use crate::tree::Block;

/// What is silenced must take no place among the `max_diagnostics`, so a sheet that has more is
/// checked again with room for so many. Any beyond those are counted even if they are silenced.
const MOST_REVISED: usize = 1 << 20;

/// What [`Parser::check`] looks for. Keep one for all the sheets that a thread checks.
///
/// ```
/// use simdcss::grammar::{Checker, Dialect, Validator};
///
/// let (arena, parser) = (simdcss::Arena::new(), simdcss::Parser::new());
/// let mut checker = Checker::validating(Validator::all()).dialect(Dialect::Tailwind);
/// let css = "a { @apply flex; margin: var(--gap) 10pz }";
///
/// let found = parser.check(&arena, css, &mut checker)?;
/// let found: Vec<_> = found.map(|it| (it.code().name(), &css[it.span()])).collect();
/// assert_eq!(found, [("never-valid-value", "10pz")]);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone)]
pub struct Checker {
    validator: Option<Validator>,
    /// It is there if the validator knows the standard properties.
    dead: Option<DeadValues>,
    /// The same as that of the validator, if there is one.
    vocabulary: Vocabulary,
    name_dialect: fn(Dialect) -> String,
}

impl Default for Checker {
    fn default() -> Checker {
        Checker::new()
    }
}

impl Checker {
    /// Reports parse errors, and [the mistakes that parse](Parser::find_mistakes).
    pub fn new() -> Checker {
        let name_dialect = |dialect| format!("the dialect `{dialect}`");
        Checker { validator: None, dead: None, vocabulary: Vocabulary::default(), name_dialect }
    }

    /// Also reports what `validator` drops. With [`Validator::all`] it warns of dead CSS too: what
    /// is valid, and yet never applies. It starts with the dialects of the validator.
    pub fn validating(validator: Validator) -> Checker {
        Checker {
            dead: validator.knows_standard().then(DeadValues::new),
            vocabulary: validator.vocabulary().clone(),
            validator: Some(validator),
            ..Checker::new()
        }
    }

    /// Accepts what `dialect` accepts, beside the dialects that it has.
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Checker {
        self.change_vocabulary(|vocabulary| vocabulary.add(dialect));
        self
    }

    /// From now on has just these `dialects`. This is cheap, and keeps the grammars that have been
    /// compiled, so each file can have its own: see [`Dialect::of_file`].
    pub fn set_dialects(&mut self, dialects: impl IntoIterator<Item = Dialect, IntoIter: Clone>) {
        let dialects = dialects.into_iter();
        self.change_vocabulary(|vocabulary| {
            vocabulary.clear_dialects();
            dialects.clone().for_each(|dialect| vocabulary.add(dialect));
        });
    }

    /// Where a dialect that is off would accept something, the message ends in "the dialect `vue`
    /// accepts this". A program gives here the words for its own way of turning one on.
    #[must_use]
    pub fn naming_dialects(self, name: fn(Dialect) -> String) -> Checker {
        Checker { name_dialect: name, ..self }
    }

    fn change_vocabulary(&mut self, change: impl Fn(&mut Vocabulary)) {
        change(&mut self.vocabulary);
        if let Some(validator) = &mut self.validator {
            validator.change_vocabulary(change);
        }
    }

    fn check<'a>(
        &mut self,
        parser: &Parser,
        arena: &'a Arena,
        input: Input<'a>,
        is_stylesheet: bool,
    ) -> Result<Diagnostics<'a>, Error> {
        let (block, mut found) = self.search(parser, arena, input, is_stylesheet)?;
        if found.len() + found.omitted() == 0 {
            return Ok(found);
        }
        let mut sink = parser.sink(arena);
        let mut silences = Silences::read(block.values(), &mut |mistake| sink.report(mistake))?;
        let may_lose_some = !(silences.is_empty() && self.vocabulary.is_empty());
        if found.omitted() > 0 && may_lose_some && parser.max_diagnostics < MOST_REVISED {
            let roomy = parser.max_diagnostics(MOST_REVISED);
            (_, found) = self.search(&roomy, arena, input, is_stylesheet)?;
        }

        let mut excuses = Excuses::new(block, &mut self.vocabulary);
        // Only the first so many can be kept, and the others need no words.
        let mut hints_left = parser.max_diagnostics;
        sink.extend_revised(found, |diagnostic| {
            if silences.cover(diagnostic) || excuses.accepts(diagnostic) {
                return Ok(None);
            }
            if hints_left == 0 {
                return Ok(Some(diagnostic));
            }
            hints_left -= 1;
            let Some(dialect) = excuses.dialect_for(diagnostic) else {
                return Ok(Some(diagnostic));
            };
            let words = with_hint(diagnostic.message(), &(self.name_dialect)(dialect));
            Ok(Some(diagnostic.saying(arena.str(&words)?)))
        })?;
        Ok(sink.finish())
    }

    /// The tree as it was parsed, and the diagnostics of all passes.
    fn search<'a>(
        &mut self,
        parser: &Parser,
        arena: &'a Arena,
        input: Input<'a>,
        is_stylesheet: bool,
    ) -> Result<(Block<'a>, Diagnostics<'a>), Error> {
        let parsed = if is_stylesheet {
            let sheet = parser.find_mistakes(arena, parser.parse_stylesheet(arena, input)?)?;
            Parsed { value: sheet.contents(), diagnostics: sheet.diagnostics() }
        } else {
            parser.find_mistakes_in_block(arena, parser.parse_block_contents(arena, input)?)?
        };
        let block = parsed.value;
        let Some(validator) = &mut self.validator else { return Ok((block, parsed.diagnostics)) };
        let context =
            if is_stylesheet { validator.stylesheet() } else { validator.style_attribute() };
        let found = match &mut self.dead {
            None => parser.rejections(arena, parsed, validator, context)?,
            Some(dead) => {
                let mut watch = Watch::new(parser, arena, validator, dead);
                let rejections = parser.rejections(arena, parsed, &mut watch, context.into())?;
                watch.finish(rejections)?
            }
        };
        Ok((block, found))
    }
}

/// `message`, and that the `dialect` accepts what it is about. That explains a name better than a
/// guess at a slip does, so it takes the place of one.
fn with_hint(message: &str, dialect: &str) -> String {
    let question = message.strip_suffix('?').and_then(|it| it.rsplit_once(';'));
    let guess = question.filter(|(_, last)| last.starts_with(" did you mean"));
    [guess.map_or(message, |(start, _)| start), "; ", dialect, " accepts this"].concat()
}

impl fmt::Debug for Checker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dialects = alloc::vec::Vec::from_iter(self.vocabulary.dialects());
        let mut fields = f.debug_struct("Checker");
        fields.field("validator", &self.validator).field("dialects", &dialects);
        fields.finish_non_exhaustive()
    }
}

/// Each of these gives `Err` only if a limit is passed. They need the feature `grammar`.
impl Parser {
    /// All that is wrong with a stylesheet, as `simdcss check` reports it: its parse errors, and
    /// what `checker` looks for.
    ///
    /// It leaves out what a dialect accepts, and what the comments `simdcss-disable-next-line`,
    /// `simdcss-disable` and `simdcss-enable` silence.
    pub fn check<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
        checker: &mut Checker,
    ) -> Result<Diagnostics<'a>, Error> {
        checker.check(self, arena, input.into(), true)
    }

    /// The same for a block's contents, such as a `style` attribute.
    pub fn check_block_contents<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
        checker: &mut Checker,
    ) -> Result<Diagnostics<'a>, Error> {
        checker.check(self, arena, input.into(), false)
    }
}
