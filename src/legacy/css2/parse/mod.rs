//! The parser for both grammars. It takes text and gives a tree and diagnostics.
//!
//! It descends by production and looks one token ahead. This file has the cursor that the
//! productions share.

mod declarations;
mod explain;
mod rules;
mod selectors;

use super::Parser;
use super::layout::{Entry, Node, Role, Tree};
use crate::arena::{Arena, List, Region};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Sink};
use crate::legacy::Token;
use crate::legacy::kind::{Syntax, Tag};
use crate::legacy::links::Linked;
use crate::{Error, Input};

/// What the input is.
pub enum Goal {
    Stylesheet,
    Declarations,
}

/// Gives the root of the tree, and the diagnostics.
pub fn parse<'a>(
    &Parser { ref limits, syntax }: &Parser,
    arena: &'a Arena,
    input: Input<'a>,
    goal: Goal,
) -> Result<(Node<'a>, Diagnostics<'a>), Error> {
    let mut sink = limits.sink(arena);
    let linked = Linked::read(limits, arena, syntax, input, &mut sink)?;
    let tape = &linked.tape;
    explain::unclosed_comment(tape).map_or(Ok(()), |warning| sink.report(warning))?;
    let mut reader = Reader {
        arena,
        linked,
        is_css2: syntax == Syntax::Css2,
        at: tape.skip(0, Tag::is_comment),
        taken: 0,
        entries: arena.list(Region::Nodes),
        sink,
        messages_left: limits.max_diagnostics,
        blamed: None,
    };
    let root = reader.open(Role::Root, None)?;
    match goal {
        Goal::Stylesheet => reader.stylesheet()?,
        Goal::Declarations => reader.declaration_list()?,
    }
    reader.close(root);
    let tree = arena.alloc(Tree { tape, entries: reader.entries.into_slice() })?;
    Ok((Node { tree, index: root as u32 }, reader.sink.finish()))
}

struct Reader<'a> {
    arena: &'a Arena,
    linked: &'a Linked<'a>,
    is_css2: bool,
    /// The next token, which is never a comment.
    at: u32,
    /// The token after the last one taken that is not whitespace.
    taken: u32,
    entries: List<'a, Entry>,
    sink: Sink<'a>,
    /// Errors come in source order, so those after this many more are only counted.
    messages_left: usize,
    /// The token of the last error.
    blamed: Option<u32>,
}

/// Why a production stopped.
enum Stop {
    /// The grammar does not allow the next token. This says what it does.
    Expected(&'static str),
    InvalidColor,
    Limit(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Limit(error)
    }
}

type Step = Result<(), Stop>;

impl<'a> Reader<'a> {
    fn token(&self) -> Token<'a> {
        Token { tape: &self.linked.tape, index: self.at }
    }

    fn tag(&self) -> Tag {
        self.token().tag()
    }

    /// The next token, if it is one of the characters `wanted`.
    fn delim(&self, wanted: &[u8]) -> Option<u8> {
        let is_delim = matches!(self.tag(), Tag::Delim | Tag::Comma);
        is_delim.then(|| self.token().source().as_bytes()[0]).filter(|byte| wanted.contains(byte))
    }

    fn advance(&mut self) {
        self.taken = self.at + 1;
        self.at = self.linked.tape.skip(self.taken, Tag::is_comment);
    }

    /// `S*`. Gives whether there was any.
    fn spaces(&mut self) -> bool {
        let before = self.at;
        self.at = self.linked.tape.skip(before, Tag::is_trivia);
        self.at > before
    }

    /// Takes the next token and `S*`.
    fn advance_spaced(&mut self) {
        self.advance();
        self.spaces();
    }

    /// Takes the next token if it is a `tag`.
    fn take(&mut self, tag: Tag) -> bool {
        let is_next = self.tag() == tag;
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Takes the next token, which must be one of `tags`.
    fn expect(&mut self, tags: &[Tag], expected: &'static str) -> Step {
        self.look_for(tags, expected).map(|()| self.advance())
    }

    /// The same, but leaves it.
    fn look_for(&self, tags: &[Tag], expected: &'static str) -> Step {
        if tags.contains(&self.tag()) { Ok(()) } else { Err(Stop::Expected(expected)) }
    }

    /// Begins an entry at the next token, and gives its index.
    fn open(&mut self, role: Role, mark: Option<u8>) -> Result<usize, Error> {
        self.entries.push(Entry { role, mark, first: self.at, end: self.at, next: 0 })?;
        Ok(self.entries.len() - 1)
    }

    /// Ends an entry after the last token taken.
    fn close(&mut self, index: usize) {
        let next = self.entries.len() as u32;
        let entry = &mut self.entries[index];
        (entry.end, entry.next) = (self.taken.max(entry.first), next);
    }

    /// Passes on to the first of `stops` from `start` on that is in no further brackets.
    fn recover(&mut self, start: u32, stops: &[Tag]) {
        self.at = self.linked.find(start..self.linked.tape.end(), stops);
        self.taken = self.at;
    }

    /// Reports why a production within `role` stopped at the next token.
    #[cold]
    fn report(&mut self, role: Role, stop: Stop) -> Result<(), Error> {
        let token = self.token();
        let (code, expected) = match stop {
            Stop::Limit(error) => return Err(error),
            // The end of the input ends all that is open, and is one error.
            _ if self.blamed == Some(self.at) => return Ok(()),
            Stop::Expected(expected) => (Code::UnexpectedToken, Some(expected)),
            Stop::InvalidColor => (Code::InvalidColor, None),
        };
        self.blamed = Some(self.at);
        let mut diagnostic = Diagnostic::new(code, explain::culprit(token));
        if let Some(expected) = expected.filter(|_| self.messages_left > 0) {
            let message = explain::unexpected(token, role, expected);
            diagnostic = diagnostic.saying(self.arena.str(&message)?);
            self.messages_left -= 1;
        }
        self.sink.report(diagnostic)
    }
}
