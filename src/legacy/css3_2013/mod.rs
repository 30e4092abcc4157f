//! The 2013 draft of CSS Syntax 3. A block stays a list of component values until it is parsed in
//! its turn.
//!
//! ```
//! use simdcss::legacy::css3_2013::Item;
//!
//! let (arena, parser) = (simdcss::Arena::new(), simdcss::Parser::new().css3_2013());
//! let mut rules = parser.parse_stylesheet(&arena, "a { --x: 0; top: 0 }")?.value();
//! let Some(Item::Rule(rule)) = rules.next() else { panic!() };
//!
//! // No name starts with `--` yet.
//! let block = parser.parse_declaration_list(&arena, rule.block().unwrap())?;
//! assert!(matches!(block.value().next(), Some(Item::Declaration(it)) if it.name() == "top"));
//! assert!(block.diagnostics().has_errors());
//! # Ok::<(), simdcss::Error>(())
//! ```

mod items;
mod values;

use items::List;
pub use items::{Declaration, Item, Items, Rule};
pub use values::{ComponentValue, ValueIter, Values};

use super::Tokens;
use super::kind::{Syntax, Tag};
use super::links::Linked;
use crate::diagnostic::{Code, Diagnostic, Sink};
use crate::{Arena, Error, Parsed};

/// What a [`Parser`] reads: any [`Input`](crate::Input), or [`Values`] that are already parsed.
///
/// The errors in the tokens and brackets of such values, which the first parse reported, are not
/// repeated.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a>(Source<'a>);

#[derive(Clone, Copy, Debug)]
enum Source<'a> {
    Text(crate::Input<'a>),
    Values(Values<'a>),
}

impl<'a, T: Into<crate::Input<'a>>> From<T> for Input<'a> {
    fn from(text: T) -> Input<'a> {
        Input(Source::Text(text.into()))
    }
}

impl<'a> From<Values<'a>> for Input<'a> {
    fn from(values: Values<'a>) -> Input<'a> {
        Input(Source::Values(values))
    }
}

/// The entry points of the draft. [`Parser::css3_2013`](crate::Parser::css3_2013) makes one.
#[derive(Clone, Copy, Debug)]
pub struct Parser {
    pub(super) limits: crate::Parser,
}

/// Each of these gives `Err` only if a limit is passed.
impl Parser {
    /// Splits `css` into tokens. A bad token is one of them, and no error.
    pub fn tokenize<'a>(&self, arena: &'a Arena, css: &'a str) -> Result<Tokens<'a>, Error> {
        Tokens::scan(&self.limits, arena, Syntax::Css3_2013, css)
    }

    /// Parses the rules of a stylesheet, between which `<!--` and `-->` are ignored.
    pub fn parse_stylesheet<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Items<'a>>, Error> {
        self.list(arena, input.into(), List::Stylesheet)
    }

    /// Parses a list of rules, as in the block of `@media`.
    pub fn parse_rule_list<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Items<'a>>, Error> {
        self.list(arena, input.into(), List::Rules)
    }

    /// Parses a list of declarations and at-rules, as in a `style` attribute.
    pub fn parse_declaration_list<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Items<'a>>, Error> {
        self.list(arena, input.into(), List::Declarations)
    }

    /// Parses exactly one rule.
    pub fn parse_rule<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Option<Rule<'a>>>, Error> {
        self.one(arena, input.into(), Rule::read)
    }

    /// Parses all of the input as one declaration. A `;` is part of its value.
    pub fn parse_declaration<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Option<Declaration<'a>>>, Error> {
        self.one(arena, input.into(), |first, values| {
            let whole = Values { start: first.index, ..values.rest };
            values.rest.start = whole.end;
            Declaration::read(whole)
        })
    }

    /// Parses exactly one component value.
    pub fn parse_component_value<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Option<ComponentValue<'a>>>, Error> {
        self.one(arena, input.into(), |first, _| Ok(first))
    }

    /// Parses a list of component values. [`Values::split_commas`] makes it a comma-separated one.
    pub fn parse_component_values<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Parsed<'a, Values<'a>>, Error> {
        let (value, mut sink) = self.normalize(arena, input.into())?;
        Ok(Parsed { value, diagnostics: sink.finish() })
    }

    fn list<'a>(
        &self,
        arena: &'a Arena,
        input: Input<'a>,
        list: List,
    ) -> Result<Parsed<'a, Items<'a>>, Error> {
        let (values, mut sink) = self.normalize(arena, input)?;
        let mut items = Items::new(values, list);
        while let Some(item) = items.read() {
            item.map_or_else(|dropped| sink.report(dropped), |_| Ok(()))?;
        }
        Ok(Parsed { value: Items::new(values, list), diagnostics: sink.finish() })
    }

    /// Has `read` make one thing of the first significant value and those after it.
    fn one<'a, T>(
        &self,
        arena: &'a Arena,
        input: Input<'a>,
        read: impl FnOnce(ComponentValue<'a>, &mut ValueIter<'a>) -> Result<T, Diagnostic<'static>>,
    ) -> Result<Parsed<'a, Option<T>>, Error> {
        let (values, mut sink) = self.normalize(arena, input)?;
        let mut rest = values.iter();
        let first = rest.find(|value| !value.token().tag().is_trivia());
        let found = (first.ok_or_else(|| Diagnostic::new(Code::EmptyInput, values.span())))
            .and_then(|first| read(first, &mut rest))
            .and_then(|found| match rest.rest.significant().next() {
                Some(extra) => Err(Diagnostic::new(Code::ExtraInput, extra.span())),
                None => Ok(found),
            });
        if let Err(diagnostic) = found {
            sink.report(diagnostic)?;
        }
        Ok(Parsed { value: found.ok(), diagnostics: sink.finish() })
    }

    /// The component values of `input`, and what is wrong with its tokens and brackets.
    fn normalize<'a>(
        &self,
        arena: &'a Arena,
        input: Input<'a>,
    ) -> Result<(Values<'a>, Sink<'a>), Error> {
        let mut sink = self.limits.sink(arena);
        let linked = match input.0 {
            Source::Values(values) => return Ok((values, sink)),
            Source::Text(text) => {
                Linked::read(&self.limits, arena, Syntax::Css3_2013, text, &mut sink)?
            }
        };
        let tokens = 0..linked.tape.end();
        tokens.clone().filter_map(|it| flaw(linked, it)).try_for_each(|it| sink.report(it))?;
        Ok((Values::new(linked, tokens), sink))
    }
}

/// What is wrong with the token at `index`, if anything.
fn flaw(linked: &Linked<'_>, index: u32) -> Option<Diagnostic<'static>> {
    let tape = &linked.tape;
    let plain = |code: Code| Diagnostic::new(code, tape.span_of(index));
    Some(match tape.tag(index) {
        Tag::UnclosedComment => plain(Code::UnclosedComment),
        Tag::UnclosedString => plain(Code::UnclosedString),
        Tag::UnclosedUrl => plain(Code::UnclosedUrl),
        Tag::BadString if index + 1 == tape.end() => plain(Code::BadString)
            .saying("the input ends after a backslash in this string; add the closing quote"),
        Tag::BadString => plain(Code::BadString),
        Tag::BadUrl => plain(Code::BadUrl).saying(
            "a url is one string, or has no spaces, quotes, `(` or control characters in it",
        ),
        Tag::Delim if tape.text(index) == "\\" => plain(Code::InvalidEscape),
        Tag::CloseParen | Tag::CloseSquare | Tag::CloseCurly if linked.is_stray(index) => {
            plain(Code::UnmatchedCloser)
        }
        tag if tag.closer().is_some() && linked.closer(index) == tape.end() => {
            plain(Code::UnclosedBlock)
        }
        _ => return None,
    })
}
